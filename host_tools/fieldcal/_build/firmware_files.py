"""The files that go onto a board: the modules compiled by mpy-cross and packed into one, and the data."""

import ast
import functools
import re
import subprocess
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath

import mpy_cross

import calibrator
from fieldcal._build.shared_names import with_shared_names
from fieldcal._errors import FieldcalError

_IN_WHEEL = Path(__file__).parents[1] / "_device_files"
_CHECKOUT = Path(__file__).parents[3]
_ROOT = _CHECKOUT if (_CHECKOUT / "firmware/boot.py").exists() else _IN_WHEEL

BOARDS = _ROOT / "boards"
PACKAGE = Path(calibrator.__file__).parent
DATA = PACKAGE / "data"
FONT = DATA / "font.bin"
PACK = "calibrator/modules.pack"


def compile_module(source: Path, name: str) -> bytes:
    """Bytecode for any port. `name` is what tracebacks show."""
    with tempfile.TemporaryDirectory() as folder:
        output, copy = Path(folder, "module.mpy"), Path(folder, source.name)
        text = source.read_bytes()
        copy.write_bytes(_without_typing(text) if source.is_relative_to(PACKAGE) else text)
        command = [mpy_cross.mpy_cross, "-s", name, "-o", str(output), str(copy)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise FieldcalError(f"{source}: mpy-cross failed: {done.stderr.strip()}")
        return output.read_bytes()


def _without_typing(source: bytes) -> bytes:
    """Only CPython and mypy need `const` and `TYPE_CHECKING` as names. Every line keeps its number."""
    source = re.sub(rb"(?m)^(from calibrator import const|TYPE_CHECKING = .*?)\r?$", b"", source)
    source = re.sub(rb"(?m)^(from calibrator import .*?)(\bconst, |, const\b)", rb"\1", source)
    return source.replace(b"\nif TYPE_CHECKING:", b"\nif False:")


def firmware_files(board: str = "pico") -> dict[str, bytes]:
    """Contents by path on the board's flash."""
    # MicroPython starts these two from source only. Without its comments main.py is small enough to need no block.
    files = {name: (_ROOT / "firmware" / name).read_bytes() for name in ("boot.py", "main.py")}
    files["main.py"] = re.sub(rb' *#.*|""".*"""', b"", files["main.py"])
    files["board.mpy"] = compile_module(BOARDS / board / "board.py", "board")
    files["packed.mpy"] = compile_module(_ROOT / "firmware/packed.py", "packed")
    beside_the_pack = {path.replace("/data/", "/"): data for path, data in data_files().items()}
    return files | {PACK: pack(compiled_modules())} | beside_the_pack


def data_files() -> dict[str, bytes]:
    return {f"calibrator/data/{path.name}": path.read_bytes() for path in sorted(DATA.glob("*.bin"))}


def _sources() -> dict[str, Path]:
    """A package whose __init__.py is only a docstring needs none, which spares an import."""
    return {
        path.relative_to(PACKAGE.parent).with_suffix(".mpy").as_posix(): path
        for path in sorted(PACKAGE.rglob("*.py"))
        if path.name != "__init__.py" or len(path.read_text("utf-8").split('"""')[-1].strip())
    }


def _dotted(path: str) -> str:
    return path.removesuffix(".mpy").removesuffix("/__init__").replace("/", ".")


@functools.cache
def _imports() -> dict[str, list[str]]:
    """By a module's name: what it imports of the firmware, and last its package, which is loaded first."""
    sources, imports = _sources(), {}
    known = {_dotted(path) for path in sources}
    for path, source in sources.items():
        names: list[str] = []
        for statement in ast.parse(source.read_text("utf-8")).body:
            if isinstance(statement, ast.Import):
                names += [alias.name for alias in statement.names]
            elif isinstance(statement, ast.ImportFrom):
                names += [f"{statement.module}.{alias.name}" for alias in statement.names]
                names.append(str(statement.module))
        package = _dotted(path).rpartition(".")[0]
        imports[_dotted(path)] = [name for name in dict.fromkeys(names) if name in known] + [package]
    core = ["calibrator.application"]
    for module in core:
        core += [name for name in imports.get(module, ()) if name not in core]
    # A feature finds the core in memory.
    needed = {
        module: [name for name in names if module in core or name not in core]
        for module, names in imports.items()
    }

    @functools.cache
    def brought_by(module: str) -> frozenset[str]:
        # A package is imported by MicroPython itself, which does not read these lists.
        names = needed[module] if module.replace(".", "/") + ".mpy" in sources else []
        return frozenset(names).union(*map(brought_by, names))

    # Each name takes flash. The last is loaded first, so none is listed that a later one brings along.
    return {
        module: [
            name
            for place, name in enumerate(names, 1)
            if not any(name in brought_by(later) for later in names[place:])
        ]
        for module, names in needed.items()
    }


@functools.cache
def compiled_modules() -> dict[str, bytes]:
    """By path."""
    sources = _sources()

    def compiled(name: str) -> bytes:
        return compile_module(sources[name], _dotted(name))

    with ThreadPoolExecutor() as pool:
        modules = dict(zip(sources, pool.map(compiled, sources), strict=True))
    return with_shared_names(modules, {name: path.read_text("utf-8") for name, path in sources.items()})


def pack(modules: dict[str, bytes]) -> bytes:
    """In the form that firmware/packed.py reads."""
    folders = sorted({folder.as_posix() for path in modules for folder in PurePosixPath(path).parents[:-1]})
    lines = {path: " ".join(_imports().get(_dotted(path), ())) + "\n" for path in modules}
    parts = {path: lines[path].replace("calibrator", "~").encode() + module for path, module in modules.items()}
    starts = dict.fromkeys(folders, 0)
    start = 4 + 8 * (len(folders) + len(parts))
    for path, part in parts.items():
        starts[path] = start
        start += len(part)
    keys = [zlib.crc32(f"/{path}".encode()).to_bytes(4) for path in starts]
    index = b"".join(key + start.to_bytes(4) for key, start in zip(keys, starts.values(), strict=True))
    for path, key in zip(starts, keys, strict=True):
        if index.count(key) > 1:
            raise FieldcalError(f"the checksum of the path {path} is in the pack's index twice: rename the file")
    return len(index).to_bytes(4) + index + b"".join(parts.values())
