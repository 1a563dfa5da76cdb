"""JSON with a checksum, written piece by piece so that a document need not fit in memory.

The text is canonical: keys sorted, no spaces, UTF-8. Its SHA-256 follows as a last member, "sha256".
"""

import hashlib
import json
from binascii import hexlify

from calibrator import const
from calibrator.errors import Damaged, Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable, Iterator, Json

_LONG_TEXT = const(200)
_SEAL = const(b',"sha256":"')
_TAIL_BYTES = const(78)  # the seal, 64 digits, a quote, a brace and a line end
_PIECE_BYTES = const(512)


class SealedFile:
    """Stands in a document for the contents of a sealed file, which are copied and never parsed."""

    def __init__(self, path: str) -> None:
        self._path = path

    def pieces(self) -> "Iterator[bytes]":
        with open(self._path, "rb") as file:
            size = file.seek(0, 2)
            file.seek(0)
            for left in range(size - _TAIL_BYTES, 0, -_PIECE_BYTES):
                yield file.read(min(left, _PIECE_BYTES))
        yield b"}"


def canonical(value: "Any") -> bytes:
    """Bytes are taken as the digits of a number, which a document holds as text."""
    if isinstance(value, str):
        return _quoted(value)
    if isinstance(value, bytes):
        return b'"' + value + b'"'
    if isinstance(value, dict):
        return _object(value)
    if value is None or isinstance(value, (int, bool)):
        return json.dumps(value).encode()
    return b"[" + b",".join(map(canonical, value)) + b"]"


def _object(members: "Json") -> bytes:
    parts = []
    for key in sorted(members):
        parts.append(_quoted(key) + b":" + canonical(members[key]))
    return b"{" + b",".join(parts) + b"}"


def _quoted(text: str) -> bytes:
    # json.dumps differs between CPython and MicroPython outside ASCII.
    data = text.encode()
    if data.isalpha():
        return b'"' + data + b'"'
    data = data.replace(b"\\", b"\\\\").replace(b'"', b'\\"')
    while data and (lowest := min(data)) < 32:
        data = data.replace(bytes((lowest,)), b"\\n" if lowest == 10 else b"\\u%04x" % lowest)
    return b'"' + data + b'"'


def write_sealed(document: "Json", write: "Callable[[bytes], object]") -> str:
    """Writes the document as one line, and returns its checksum.

    In place of a list there may be a `map`, or a function that generates objects. A generator itself would
    hold all its variables for as long as the document does.
    """
    digest = hashlib.sha256()

    def put(piece: bytes) -> None:
        digest.update(piece)
        write(piece)

    _put_members(document, put)
    digest.update(b"}")
    checksum = hexlify(digest.digest())
    write(_SEAL + checksum + b'"}\n')
    return checksum.decode()


def _put_members(members: "Json", put: "Callable[[bytes], None]") -> None:
    """All but the closing brace. Lists and long texts go in parts, which need no large block of memory."""
    text = b"{"
    for place, key in enumerate(sorted(members)):
        value = members[key]
        text += b"," * bool(place) + _quoted(key) + b":"
        if isinstance(value, SealedFile):
            put(text)
            text = b""
            for piece in value.pieces():
                put(piece)
        elif callable(value):
            put(text + b"[")
            text, opening = b"]", b""
            for item in value():
                put(opening)
                _put_members(item, put)
                put(b"}")
                # Or it would lie scattered over the heap while the next is worked out.
                item, opening = None, b","
        elif isinstance(value, (list, map)):
            put(text + b"[")
            text = b"]"
            for index, item in enumerate(value):
                put(b"," * bool(index) + canonical(item))
        elif isinstance(value, str) and len(value) > _LONG_TEXT:
            put(text + b'"')
            text = b'"'
            for at in range(0, len(value), _LONG_TEXT):
                put(_quoted(value[at : at + _LONG_TEXT])[1:-1])
        else:
            text += canonical(value)
    put(text)


def is_intact(read: "Callable[[int], bytes]", size: int) -> bool:
    digest = hashlib.sha256()
    for left in range(size - _TAIL_BYTES, 0, -_PIECE_BYTES):
        digest.update(read(min(left, _PIECE_BYTES)))
    digest.update(b"}")
    return read(_TAIL_BYTES) == _SEAL + hexlify(digest.digest()) + b'"}\n'


def read_sealed(path: str, newest_format: int) -> "Json":
    with open(path, "rb") as file:
        size = file.seek(0, 2)
        file.seek(0)
        if not is_intact(file.read, size):
            raise Damaged("{} is damaged", path)
        file.seek(0)
        document: Json = json.load(file)
    if document["format"] > newest_format:
        raise Fault("{} needs newer firmware", path)
    del document["sha256"]
    return document
