"""Puts the firmware on a board that has stock MicroPython. Tasks, records and settings are not touched.

A mix of two builds must never run. The first step removes main.py and the last one writes it: until then
nothing starts, and the install can be run again.
"""

import hashlib
from dataclasses import dataclass

from fieldcal._device.connection import MAIN, set_clock
from fieldcal._device.link import INCOMING, BoardError, Link
from fieldcal._device.pull import Progress
from fieldcal._errors import FieldcalError

_OLDEST_MICROPYTHON = (1, 28)
_BOOT = "boot.py"
_PACKAGE = "calibrator"
# board.py would be imported instead of board.mpy.
_SCRIPTS = (MAIN, _BOOT, "board.py")
# A watchdog outlasts a soft reset, so it needs feeding even if the install is cut short.
_INTERIM_BOOT = b"""print("The install is unfinished: run `fieldcal install` again.")
try:
    from board import Board
    Board().start_watchdog()
except Exception:
    pass
"""
# The board file of firmware 0.1.0 imports it.
_FOR_FIRST_BOARD_FILE = "calibrator/__init__.mpy"
_FOR_INTERIM_BOOT = (_BOOT, "board.mpy", _FOR_FIRST_BOARD_FILE)

_BLOCK_BYTES = 4096
# LittleFS keeps a small file inside its folder's two blocks, and splits a folder that grows.
_LARGEST_INLINE_BYTES = 512
_SPARE_BLOCKS = 8


@dataclass(frozen=True)
class Installed:
    written: int
    removed: int
    free_bytes: int
    # New names of the scripts of another program that was on the board.
    kept_scripts: list[str]
    clock_problem: str | None


def install(link: Link, firmware: dict[str, bytes], progress: Progress | None = None) -> Installed:
    _check_micropython(link, firmware["board.mpy"][1])
    tops = {path.partition("/")[0] for path in firmware} | {*_SCRIPTS, INCOMING}
    present = link.files(*sorted(tops), detail="(size, digest(path))")
    # boot.py holds the pack open. Now that it was opened again, LittleFS would count its blocks twice.
    link.reset()
    is_another_program = not link.exists(_PACKAGE)
    foreign = [path for path in _SCRIPTS if is_another_program and path in present]
    for path in foreign:
        del present[path]

    stale = [path for path in present if path not in firmware]
    changed = [
        path
        for path, data in firmware.items()
        if present.get(path) != (len(data), hashlib.sha256(data).hexdigest())
    ]
    kept_scripts = []
    if stale or changed:
        changed = [path for path in changed if path not in (_BOOT, MAIN)] + [_BOOT, MAIN]
        outgoing = {path: present[path][0] for path in reversed(stale + changed) if path in present}
        _check_space(link, {path: len(firmware[path]) for path in changed}, outgoing, set(present))
        kept_scripts = [link.rename(path, path, ".old") for path in foreign]
        _clear(link, list(outgoing), firmware["board.mpy"])
        _write(link, {path: firmware[path] for path in changed if path != "board.mpy"}, progress)
        # The old build's modules are still in memory.
        link.reset()

    clock_problem = None
    try:
        set_clock(link, only_if_untrusted=False)
    except BoardError as error:
        clock_problem = str(error)
    return Installed(len(changed), len(stale), link.free_bytes(), kept_scripts, clock_problem)


def _check_micropython(link: Link, bytecode_version: int) -> None:
    link.run("import sys\nrunning = sys.implementation")
    name, version, bytecode = link.value("(running.name, running.version[:3], getattr(running, '_mpy', 0))")
    found = f"{link.port}: the board has {name} {'.'.join(map(str, version))}"
    oldest = ".".join(map(str, _OLDEST_MICROPYTHON))
    if name != "micropython" or version < _OLDEST_MICROPYTHON:
        raise FieldcalError(f"{found}; put MicroPython {oldest} or newer on it first")
    if bytecode & 0xFF != bytecode_version:
        raise FieldcalError(
            f"{found}, which cannot run bytecode of version {bytecode_version}; "
            f"upgrade fieldcal, or use MicroPython {oldest}"
        )


def _folders(paths: set[str]) -> set[str]:
    return {path[:at] for path in paths for at, letter in enumerate(path) if letter == "/"}


def _blocks(size: int) -> int:
    # Each block after the first also holds two pointers, on average.
    return 0 if size <= _LARGEST_INLINE_BYTES else 1 + (size - 9) // (_BLOCK_BYTES - 8)


def _check_space(link: Link, incoming: dict[str, int], outgoing: dict[str, int], present: set[str]) -> None:
    blocks = sum(map(_blocks, incoming.values())) - sum(map(_blocks, outgoing.values()))
    blocks += 2 * len(_folders(set(incoming)) - _folders(present)) + _SPARE_BLOCKS
    # Small files take their room in the folders' blocks, which are split when half full.
    new_files = [size for path, size in incoming.items() if path not in present]
    blocks += sum(48 + size * (size <= _LARGEST_INLINE_BYTES) for size in new_files) // (_BLOCK_BYTES // 4)
    needed, free = blocks * _BLOCK_BYTES, link.free_bytes()
    if needed > free:
        raise FieldcalError(
            f"{link.port}: the firmware needs {needed // 1024} KiB more of the flash, and {free // 1024} KiB "
            "are free. Nothing was changed. Make room with `fieldcal pull --delete`"
        )


def _clear(link: Link, outgoing: list[str], board_file: bytes) -> None:
    if MAIN in outgoing:
        link.remove(MAIN)
    # Also the sign that the scripts beside it are ours.
    link.run(f"if not exists({_PACKAGE!r}): os.mkdir({_PACKAGE!r})")
    link.write(_BOOT, _INTERIM_BOOT)
    for path in outgoing:
        if path not in (MAIN, INCOMING, *_FOR_INTERIM_BOOT):
            link.remove(path)
    # Only now, since a full flash had no block for it.
    link.write("board.mpy", board_file)
    if _FOR_FIRST_BOARD_FILE in outgoing:
        link.remove(_FOR_FIRST_BOARD_FILE)
    # An empty folder would be imported instead of a module of its name.
    link.run(
        "def prune(path):\n"
        " for e in list(os.ilistdir(path)):\n"
        "  inner = path + '/' + e[0]\n"
        "  if e[1] & 0x4000 and not prune(inner): os.rmdir(inner)\n"
        " return os.listdir(path)\n"
        f"prune({_PACKAGE!r})"
    )


def _write(link: Link, files: dict[str, bytes], progress: Progress | None) -> None:
    done, total = 0, sum(map(len, files.values()))

    def advance(size: int) -> None:
        nonlocal done
        done += size
        if progress:
            progress(path, done, total)

    for path, data in files.items():
        link.write(path, data, advance)
