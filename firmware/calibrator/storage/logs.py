"""Logs on flash (docs/formats.md), and the room that they may take.

A reading is stored as its change since the last, in one to four bytes for each input. Each write replaces the
file's last bytes, which seal it. LittleFS commits on closing, so a power cut leaves the old end or the new.
"""

import os
import struct
from binascii import crc32

from calibrator import const
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.storage import files, journal
from calibrator.storage.sealed import canonical, read_sealed
from calibrator.storage.space import bytes_for_run, free_bytes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

FORMAT = const(1)
LOGS = files.Folder("logs", ".log", newest_first=True)

# The numbers below this are the causes of gaps.
_FIRST_CHANGE = const(16)
_MOST_BYTES = const(4)
_MOST_WAITING = const(60)
# Kept free even with no task stored: three units at ten points, as found and as left.
_LEAST_RESULTS = const(60)
# No specification chooses more by itself.
_USUAL_POINTS = const(8)
# The folder's two blocks, the last block and its copy, and the pointers in all blocks.
_OVERHEAD = const(5 * 4096)


def room() -> int:
    """The bytes for a new log's readings. Any stored task, or the paused run, still fits after it."""
    kept = bytes_for_run(_LEAST_RESULTS)
    for path in [journal.TASK_PATH] + [files.TASKS.path(name) for name in files.TASKS.names()]:
        beat()
        try:
            kept = max(kept, _needed(read_sealed(path, files.TASK_FORMAT)))
        except (Fault, OSError):
            # It cannot be run either.
            pass
    return max(0, free_bytes() - kept - _OVERHEAD)


def _needed(task: "Json") -> int:
    """At most, as found and as left. Reckoned from the stored form: the engine has no room beside a log."""
    points, components = 0, len(task.get("budget", ())) + 2
    for unit in task["units"]:
        points += len(unit.get("points") or task.get("points") or ()) or _USUAL_POINTS
    for standard in task.get("standards", ()):
        components += len(standard.get("uncertainty", ())) + len(standard.get("drift", ()))
    passes = task.get("cycles", 1) * (1 + (task.get("strokes") == "up-down"))
    return bytes_for_run(2 * points * passes, components)


def count_of(name: str) -> int:
    """Its readings, unverified."""
    with open(LOGS.path(name), "rb") as file:
        file.seek(max(0, file.seek(0, 2) - 8))
        return int.from_bytes(file.read(4), "little")


class Writer:
    """Give it a value or a gap for each input in turn, and save after 60 readings at the latest.

    Only `save` allocates. `room` is the bytes that are left, and `count` the readings on flash.
    """

    def __init__(self, name: str, header: "Json", room: int) -> None:
        # A clock that was set back must not make one log replace another.
        while LOGS.has(name):
            name += "+"
        self.room, self.count = room, 0
        self._last = [0] * len(header["inputs"])
        self._waiting = bytearray(_MOST_WAITING * _MOST_BYTES * len(self._last))
        self._filled = self._checksum = self._size = 0
        self._path = LOGS.name + "/draft"
        files.make_folder_for(self._path)
        self._write("wb", canonical(dict(header, format=FORMAT)) + b"\n", 0, 0)
        os.rename(self._path, LOGS.path(name))
        self._path = LOGS.path(name)

    def add(self, place: int, digits: int) -> None:
        change, self._last[place] = digits - self._last[place], digits
        self.put(_FIRST_CHANGE + (2 * change if change >= 0 else -2 * change - 1))

    def put(self, number: int) -> None:
        """A gap is put as the number of its cause. Seven bits a byte, the lowest first."""
        while True:
            self._waiting[self._filled] = number & 0x7F | 0x80 * (number > 0x7F)
            self._filled += 1
            self.room -= 1
            number >>= 7
            if not number:
                return

    def save(self, count: int, ending: int = 0) -> None:
        self._write("r+b", bytes(self._waiting[: self._filled]), count, ending)

    def _write(self, mode: str, data: bytes, count: int, ending: int) -> None:
        checksum, end = crc32(data, self._checksum), struct.pack("<BI", ending, count)
        with open(self._path, mode) as file:
            file.seek(self._size)
            # In one write, so that Ctrl-C cannot come between two parts of it.
            file.write(data + end + struct.pack("<I", crc32(end, checksum)))
        self._checksum, self.count, self._filled = checksum, count, 0
        self._size += len(data)
