"""The files that go onto a board, compiled by mpy-cross."""

import functools
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mpy_cross

import calibrator
from fieldcal._errors import FieldcalError
from fieldcal._build.mpy_names import names_in, renamed, with_names
from fieldcal._build.short_names import short_names

_IN_WHEEL = Path(__file__).parents[1] / "_device_files"
_CHECKOUT = Path(__file__).parents[3]
_ROOT = _CHECKOUT if (_CHECKOUT / "firmware/boot.py").exists() else _IN_WHEEL

BOARDS = _ROOT / "boards"
PACKAGE = Path(calibrator.__file__).parent
FONT = PACKAGE / "ui" / "font.bin"
# LittleFS keeps a file of up to this size in its folder's own blocks.
_INLINE_BYTES = 512
_ALL_NAMES = "calibrator/all_names.mpy"


def compile_module(source: Path, name: str, with_lines: bool = True) -> bytes:
    """Bytecode for any port. `name` is what tracebacks show."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "module.mpy")
        command = [
            mpy_cross.mpy_cross,
            "-O0" if with_lines else "-O3",
            "-s",
            name,
            "-o",
            str(output),
            str(source),
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise FieldcalError(f"{source}: mpy-cross failed: {done.stderr.strip()}")
        return output.read_bytes()


def firmware_files(board: str = "pico", keep_names: bool = False) -> dict[str, bytes]:
    """Contents by path on the board's flash. With `keep_names`, other code can call any function."""
    return dict(_built(board, keep_names))


@functools.cache
def _built(board: str, keep_names: bool) -> dict[str, bytes]:
    # MicroPython starts these two from source only.
    files = {name: (_ROOT / "firmware" / name).read_bytes() for name in ("boot.py", "main.py")}
    board_file = BOARDS / board / "board.py"
    outside = [text.decode() for text in (*files.values(), board_file.read_bytes())]
    paths = {path.relative_to(PACKAGE.parent).as_posix(): path for path in sorted(PACKAGE.rglob("*"))}
    sources = {
        name: path.read_text("utf-8") for name, path in paths.items() if path.suffix in (".py", ".pyi")
    }
    modules = {
        name.removesuffix(".py") + ".mpy": path for name, path in paths.items() if path.suffix == ".py"
    }
    with ThreadPoolExecutor() as pool:
        compiled = dict(
            zip(
                modules, pool.map(lambda path: compile_module(path, path.stem), modules.values()), strict=True
            )
        )
    if not keep_names:
        in_use = {name.decode() for module in compiled.values() for name in names_in(module)}
        short = short_names(sources, [*outside, sources["calibrator/service.py"]], in_use)
        compiled = {
            name: _smallest(renamed(module, short), modules[name], short) for name, module in compiled.items()
        }
    files |= compiled | {"board.mpy": compile_module(board_file, "board")}
    files[_ALL_NAMES] = with_names(files[_ALL_NAMES], _all_names(files))
    return files | {name: path.read_bytes() for name, path in paths.items() if path.suffix == ".bin"}


def _smallest(module: bytes, source: Path, short: dict[str, str]) -> bytes:
    """A module that is just too large to be stored inline gives up its line numbers, to spare a block."""
    if _INLINE_BYTES < len(module) < _INLINE_BYTES * 5 // 4:
        bare = renamed(compile_module(source, source.stem, with_lines=False), short)
        return bare if len(bare) <= _INLINE_BYTES else module
    return module


def _all_names(files: dict[str, bytes]) -> list[bytes]:
    names = set()
    for path, contents in files.items():
        if path.endswith(".mpy"):
            # Importing makes names of the module's path and of its dotted name.
            dotted = path.removesuffix(".mpy").removesuffix("/__init__").replace("/", ".")
            names |= {*names_in(contents), path.encode(), dotted.encode()}
    return sorted(names)
