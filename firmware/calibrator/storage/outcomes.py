"""Each record's task and its units' verdicts, so that a list need not read the records.

The file is a cache, which may be deleted. It has a line for each record, in the order of their folder: the
record's file, size and last eight bytes, its summary in JSON, and a CRC, with tabs between.
"""

import json
import os
from binascii import crc32, hexlify

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.storage.files import RECORD_FORMAT, RECORDS, exists, remove_if_there
from calibrator.storage.sealed import canonical

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator

    # The task's name, and each unit's tag and verdict.
    Summary = tuple[str, list[tuple[str, str | None]]]

PATH = "outcomes"
# Lines of another form or rule, or of firmware that read fewer records, fail their CRC.
_FORMAT = const(1)
_CRC_BYTES = const(9)
_ENDING = const(b".json.gz")
_PIECE_BYTES = const(512)
_LONGEST_LINE = const(2048)


def stamp(name: str, size: int, tail: bytes) -> bytes:
    """How a record's line begins. Gzip ends with the CRC and size of its text."""
    return name.encode() + _ENDING + b"\t%d\t" % size + hexlify(tail) + b"\t"


def _stamp(name: str) -> bytes:
    with open(RECORDS.path(name), "rb") as file:
        size = file.seek(0, 2)
        file.seek(max(0, size - 8))
        return stamp(name, size, file.read())


def _sealed(text: bytes) -> bytes:
    return text + b"\t%08x" % crc32(text, _FORMAT << 8 | RECORD_FORMAT)


def is_intact(line: bytes) -> bool:
    return line == _sealed(line[:-_CRC_BYTES])


def parsed(line: bytes) -> "Summary | None":
    """None is for a record that cannot be read."""
    summary: Summary | None = json.loads(line.split(b"\t")[-2])
    return summary


def add(name: str, summary: "Summary") -> None:
    try:
        line = _sealed(_stamp(name) + canonical(summary))
        with open(PATH, "ab") as file:
            file.write(line + b"\n")
    except (OSError, MemoryError):
        # The record is safe, and a list will read it.
        pass


def load(name: bytes, line: bytes) -> "Summary | None":
    """From one of `entries`, if the record is still the very one that the line was made from."""
    if line and not line.startswith(_stamp(name.decode())):
        remove_if_there(PATH)
        return None
    return parsed(line) if line else None


def newest(tasks: list[str]) -> "tuple[dict[str, Summary | None], bool]":
    """Of each task's last record, and whether any record lacks its line.

    One that has not been read may be any task's, and so hides those before it.
    """
    found: dict[bytes, tuple[bytes, bytes, bytes]] = {}
    wanted, unread, is_lacking = {canonical(task): task for task in tasks}, b"", False
    for name, line in entries():
        # A name is a serial number, and then the starting time.
        entry = (name.partition(b"-")[2], name, line)
        task, is_read, _ = line.partition(b"\t[")[2].rpartition(b',[["')
        if not is_read:
            unread, is_lacking = max(unread, entry[0]), is_lacking or not line
        elif task in wanted:
            found[task] = max(found.get(task, entry), entry)
    known = {wanted[task]: load(name, line) for task, (time, name, line) in found.items() if time > unread}
    return known, is_lacking


def entries() -> "Iterator[tuple[bytes, bytes]]":
    """Each record's name and its line, which is empty if it has none. The oldest comes first."""
    lines = _lines()
    line = next(lines)
    for entry in os.ilistdir(RECORDS.name.encode()) if exists(RECORDS.name) else ():  # type: ignore[attr-defined]
        if entry[0].endswith(_ENDING):
            file, found = entry[0] + b"\t", b""
            while line and line[: len(file)] <= file:
                if line.startswith(file + b"%d\t" % entry[3]):
                    found = line
                line = next(lines)
            yield entry[0][: -len(_ENDING)], found
    # To its end, which closes the file.
    while line:
        line = next(lines)


def _lines() -> "Iterator[bytes]":
    """Those that are intact, and then an empty one."""
    rest = b""
    try:
        with open(PATH, "rb") as file:
            while piece := file.read(_PIECE_BYTES):
                beat()
                lines = (rest + piece).split(b"\n")
                rest = lines.pop()[-_LONGEST_LINE:]
                yield from filter(is_intact, lines)
    except OSError:
        pass
    yield b""


def update(read: "Callable[[str, int, int], Summary | bool | None] | None" = None) -> None:
    """Drops the lines of records that are gone, and has `read` make those that are lacking.

    It is given a record's name, how many it has read and how many there are to read. False stops it.
    """
    total = size = done = 0
    for _, line in entries():
        total, size = total + (not line), size + len(line) + bool(line)
    if not size:
        remove_if_there(PATH)
    if not (total and read) and (not size or size == os.stat(PATH)[6]):
        return
    try:
        with open("draft", "wb") as file:
            for name, line in entries():
                if read and not line:
                    summary, done = read(name.decode(), done, total), done + 1
                    if summary is False:
                        read = None
                    else:
                        line = _sealed(_stamp(name.decode()) + canonical(summary))
                file.write(line and line + b"\n")
        os.rename("draft", PATH)
    except OSError:
        # On a full flash the lists must still open, or no record could be deleted.
        pass
    finally:
        remove_if_there("draft")
