"""Reading a stored record, as a stream, so that its size does not matter."""

import deflate

from calibrator import const
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.storage.files import RECORD_FORMAT, RECORDS
from calibrator.storage.sealed import is_intact

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any

# The compressor's window is 2 ** 12 bytes.
_WINDOW_BITS = const(12)
_KEY = const(b'"format":')
_PIECES_IN_A_BEAT = const(16)


def open_record(path: str) -> "Any":
    """The sealed text, as a stream to be closed. It is not verified."""
    return deflate.DeflateIO(open(path, "rb"), deflate.GZIP, _WINDOW_BITS, True)


def verify_record(name: str) -> None:
    """Raises a Fault that names the record, if it is damaged or of a newer format."""
    number = intact_format(RECORDS.path(name))
    if not number:
        raise Fault("{} is damaged", RECORDS.name + "/" + name)
    if number > RECORD_FORMAT:
        raise Fault("{} needs newer firmware", RECORDS.name + "/" + name)


def intact_format(path: str) -> int:
    """The record's format number, or 0 if it is damaged."""
    seen, pieces = b"", 0

    def read(size: int) -> bytes:
        # Keys are sorted, so the record's own format comes before its task's.
        nonlocal seen, pieces
        piece: bytes = stream.read(size)
        seen += piece
        at = seen.find(_KEY)
        seen = seen[-len(_KEY) :] if at < 0 else seen[at : at + 16]
        if size and not piece:
            raise EOFError
        pieces += 1
        if not pieces % _PIECES_IN_A_BEAT:
            beat()
        return piece

    try:
        with open(path, "rb") as file:
            # Gzip ends with the size of the text.
            file.seek(-4, 2)
            size = int.from_bytes(file.read(), "little")
        with open_record(path) as stream:
            return int(seen[len(_KEY) :].split(b",")[0]) if is_intact(read, size) else 0
    except (OSError, EOFError, ValueError, OverflowError):
        return 0
