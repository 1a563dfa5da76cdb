"""HART's two kinds of text: packed ASCII, and the Latin-1 of the long tag."""

from calibrator import const
from calibrator.errors import Invalid

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import HartDevice


def read_tag(device: "HartDevice") -> str:
    return unpack(device.command(13)[:6]).rstrip()


def _check_length(text: str, most: int) -> None:
    if len(text) > most:
        raise ValueError(f"'{text}' is longer than {most} characters")


def pack(text: str, size: int) -> bytes:
    """Four characters in three bytes, in upper case, padded with spaces to `size` bytes."""
    length = size // 3 * 4
    _check_length(text, length)
    bits = 0
    for letter in text + " " * (length - len(text)):
        if not (" " <= letter <= "_" or "a" <= letter <= "z"):
            raise Invalid("HART's packed text has no '{}'", letter)
        bits = bits << 6 | ord(letter.upper()) & 0x3F
    return bits.to_bytes(size, "big")


def unpack(data: bytes) -> str:
    bits = int.from_bytes(data, "big")
    codes = [bits >> shift & 0x3F for shift in range(8 * len(data) - 6, -1, -6)]
    return "".join(chr(code if code & 0x20 else code | 0x40) for code in codes)


def to_latin1(text: str, size: int) -> bytes:
    _check_length(text, size)
    for letter in text:
        if not 0 < ord(letter) < 256:
            raise ValueError(f"a long tag is in Latin-1, which has no '{letter}'")
    return bytes(ord(letter) for letter in text) + bytes(size - len(text))


def from_latin1(data: bytes) -> str:
    return "".join(chr(byte) for byte in data.split(b"\0")[0])
