"""How much of the flash is free, and whether a run will fit."""

import os

from calibrator import const
from calibrator.errors import Fault
from calibrator.storage import journal
from calibrator.storage.files import FLASH_IS_FULL

# New folders, the task's copies, sensors' tables, and the blocks that LittleFS copies to change them.
_BYTES_FOR_ANY_RUN = const(12 * 4096)
# Its readings in the journal, and the result compressed in the record.
_BYTES_PER_RESULT = const(1024)
# What each of the task's own components adds to it.
_BYTES_PER_COMPONENT = const(24)
_FOLDER = const(0x4000)


def free_bytes() -> int:
    """MicroPython counts each folder's two blocks twice, so on a full flash its own figure wraps around."""
    status = os.statvfs("/")
    used = ((status[2] - status[4]) & 0xFFFFFF) - 2 * _folders("/")
    return status[1] * max(0, status[2] - used)


def _folders(path: str) -> int:
    count = 0
    for entry in os.ilistdir(path):  # type: ignore[attr-defined]
        # Another file system, mounted here, has no size.
        if entry[1] == _FOLDER and len(entry) > 3:
            count += 1 + _folders(path + entry[0] + "/")
    return count


def bytes_for_run(results: int, components: int = 0) -> int:
    """A result is one unit at one point in one stage. `components` counts the task's own budget."""
    return _BYTES_FOR_ANY_RUN + results * (_BYTES_PER_RESULT + _BYTES_PER_COMPONENT * components)


def require_room(results: int, components: int = 0) -> None:
    """For a whole run, of which the journal may hold a part already."""
    written = os.stat(journal.PATH)[6] if journal.is_open() else 0
    if free_bytes() + written < bytes_for_run(results, components):
        raise Fault(FLASH_IS_FULL)
