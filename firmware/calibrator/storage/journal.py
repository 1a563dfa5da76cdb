"""The run in progress: its task, and one sealed line for each event.

LittleFS commits a file when it is closed, so after a power cut a line is there whole or not at all.
"""

import io
import json
import os

from calibrator import const
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.storage import files
from calibrator.storage.sealed import is_intact, read_sealed, write_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json

FORMAT = const(2)
FOLDER = "run"
PATH = "run/journal"
TASK_PATH = "run/task.json"
_PIECE_BYTES = const(512)


def is_open() -> bool:
    # A power cut during the first line leaves an empty file.
    return files.exists(PATH) and os.stat(PATH)[6] > 0


def begin(task_path: str, start: "Json") -> None:
    """With a copy of the task, which may be replaced while the run is paused."""
    files.make_folder_for(TASK_PATH)
    with open(task_path, "rb") as task, open(TASK_PATH, "wb") as copy:
        while piece := task.read(_PIECE_BYTES):
            copy.write(piece)
    add(dict(start, event="start", format=FORMAT))


def task() -> "Json":
    return read_sealed(TASK_PATH, files.TASK_FORMAT)


def add(entry: "Json") -> int:
    """Returns where in the file it begins."""
    pieces: list[bytes] = []
    write_sealed(entry, pieces.append)
    # In one write, so that Ctrl-C cannot come between two parts of it.
    with open(PATH, "ab") as file:
        at = file.seek(0, 2)
        file.write(b"".join(pieces))
    return at


def entries(event: "str | None" = None, at: int = 0) -> "Iterator[Json]":
    """All of them, those of one kind of event, or the one that begins `at` a place. A point says its own."""
    mark = f'"event":"{event}"'.encode() if event else b""
    # Of the line in hand. It is joined only once, since a long one needs a large block.
    parts: list[bytes] = []
    is_single = at > 0
    with open(PATH, "rb") as file:
        file.seek(at)
        # Not by `readline`, which asks the file system for each byte.
        while piece := file.read(_PIECE_BYTES):
            beat()
            ends = piece.split(b"\n")
            rest = ends.pop()
            for end in ends:
                line = b"".join(parts + [end, b"\n"])
                parts.clear()
                entry = _entry(line, at) if mark in line else None
                at += len(line)
                line = b""
                if entry:
                    yield entry
                if is_single:
                    return
            parts.append(rest)
    if any(parts):
        raise Fault("{} is damaged", PATH)


def _entry(line: bytes, at: int) -> "Json":
    if not is_intact(io.BytesIO(line).read, len(line)):
        raise Fault("{} is damaged", PATH)
    entry: Json = json.loads(line)
    if entry.get("format", FORMAT) > FORMAT:
        raise Fault("{} needs newer firmware", PATH)
    del entry["sha256"]
    if entry["event"] == "point":
        entry["at"] = at
    return entry


def close() -> None:
    os.remove(PATH)
    for name in os.listdir(FOLDER):
        os.remove(f"{FOLDER}/{name}")


def set_aside() -> str:
    """Keeps a run that cannot be finished, under a name that it returns."""
    number = 1
    while files.exists(f"{FOLDER}-{number}"):
        number += 1
    os.rename(FOLDER, f"{FOLDER}-{number}")
    return f"{FOLDER}-{number}"
