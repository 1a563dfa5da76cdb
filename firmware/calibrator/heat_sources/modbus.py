"""Modbus RTU, one signed register at a time."""

import struct

from calibrator import const
from calibrator.errors import Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue

_READ = const(3)
_WRITE_ONE = const(6)
_WRITE_SEVERAL = const(16)
_REFUSED = const(0x80)


def checksum(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 if crc & 1 else crc >> 1
    return struct.pack("<H", crc)


def read(address: int, register: int) -> "Dialogue[int]":
    reply = yield from _transact(struct.pack(">BBHH", address, _READ, register, 1), 7)
    return int(struct.unpack(">h", reply[3:5])[0])


def write(address: int, register: int, value: int, is_single: bool) -> "Dialogue[None]":
    """With function 6 if it `is_single`, or else 16."""
    if not -0x8000 <= value <= 0x7FFF:
        raise Fault("the setting has too many digits for it")
    head = struct.pack(">BBH", address, _WRITE_ONE if is_single else _WRITE_SEVERAL, register)
    yield from _transact(head + (b"" if is_single else b"\0\1\2") + struct.pack(">h", value), 8)


def _transact(request: bytes, size: int) -> "Dialogue[bytes]":
    def answer(received: bytes) -> "bytes | None":
        length = 5 if len(received) > 1 and received[1] & _REFUSED else size
        return received[:length] if len(received) >= length else None

    reply = yield request + checksum(request), answer
    if reply[-2:] != checksum(reply[:-2]) or reply[0] != request[0] or reply[1] & ~_REFUSED != request[1]:
        raise ValueError
    if reply[1] & _REFUSED:
        raise Fault("it refuses with Modbus exception {}. It may be in local mode, or at its limit", reply[2])
    return reply
