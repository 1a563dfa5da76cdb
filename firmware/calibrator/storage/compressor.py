"""Writes gzip (RFC 1952) as one block with the fixed Huffman codes (RFC 1951, 3.2.6).

A stock Pico can only decompress, and a thorough search takes it seconds for each result. So a repeat is
sought in three places: as far back as the last long one, and where the next 16 bytes, or 3, last stood.
"""

from array import array
from binascii import crc32

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable

# Each result repeats most of the one before it, and the largest take about 3 KiB.
_WINDOW = const(4096)
_CHUNK = const(1024)
_SLOTS = const(1024)
_SHORTEST_MATCH = const(3)
_LONG_MATCH = const(20)
_LONGEST_MATCH = const(257)


def _mirrored_bytes() -> bytearray:
    """Deflate packs a Huffman code from its highest bit, and all else from the lowest."""
    mirrored = bytearray(256)
    for byte in range(256):
        mirrored[byte] = mirrored[byte >> 1] >> 1 | (byte & 1) << 7
    return mirrored


_MIRRORED = _mirrored_bytes()


def _end_of_repeat(text: bytearray, at: int, distance: int, limit: int) -> int:
    """The first place from `at` on where the text differs from that `distance` before it."""
    while at + 16 <= limit and text[at + 15] == text[at + 15 - distance]:
        if text[at : at + 16] != text[at - distance : at + 16 - distance]:
            break
        at += 16
    while at < limit and text[at] == text[at - distance]:
        at += 1
    return at


class Compressor:
    def __init__(self, write: "Callable[[bytes | bytearray], object]") -> None:
        self._write = write
        self._size = self._checksum = 0
        # The window, then the chunk in hand. `_size` counts the text before the chunk.
        self._text = bytearray(_WINDOW + _CHUNK)
        self._end = _WINDOW
        self._usual_distance = 0
        # By a hash of some bytes: the low 16 bits of the place in the whole text where they last stood.
        # It is only a hint, so any number will do to begin with.
        # In two halves, since a heap in use has few large blocks.
        self._last_seen = (array("H", range(_SLOTS)), array("H", range(_SLOTS)))
        # Deflated, no name, no time, system unknown. Then: the last block, fixed codes.
        self._packed = bytearray(b"\x1f\x8b\x08\0\0\0\0\0\0\xff")
        self._bits, self._bit_count = 0b011, 3

    def write(self, piece: bytes) -> None:
        self._checksum = crc32(piece, self._checksum)
        start = 0
        while part := piece[start : start + _WINDOW + _CHUNK - self._end]:
            self._text[self._end : self._end + len(part)] = part
            self._end += len(part)
            start += len(part)
            if self._end == _WINDOW + _CHUNK:
                self._compress()

    def finish(self) -> None:
        self._compress()
        # The end of the block is seven zero bits, and seven more flush the last byte.
        self._put(0, 14)
        self._write(self._packed + (self._size << 32 | self._checksum).to_bytes(8, "little"))

    def _compress(self) -> None:
        """In one piece: a large function's frame is on the heap, and a call for each byte would fill it."""
        text, halves, at, end = self._text, self._last_seen, _WINDOW, self._end
        while at < end:
            byte, place, best, reach = text[at], self._size + at - _WINDOW, 0, at + _SHORTEST_MATCH - 1
            if reach < end:
                slot = (byte * 33 + text[at + 1]) * 33 + text[reach]
                last_seen, slot = halves[slot // _SLOTS & 1], slot % _SLOTS
                near = place - last_seen[slot] & 0xFFFF
                last_seen[slot] = place & 0xFFFF
                if near <= _WINDOW and byte == text[at - near]:
                    slot = crc32(text[at : at + 16])
                    last_seen, slot = halves[slot // _SLOTS & 1], slot % _SLOTS
                    far = place - last_seen[slot] & 0xFFFF
                    last_seen[slot] = place & 0xFFFF
                    limit = end if end < at + _LONGEST_MATCH else at + _LONGEST_MATCH
                    for distance in (self._usual_distance, far, near):
                        is_there = 0 < distance <= _WINDOW and distance <= place and reach < limit
                        if is_there and text[reach] == text[reach - distance]:
                            ahead = _end_of_repeat(text, at, distance, limit)
                            if ahead > reach:
                                reach, best = ahead, distance
                            if reach - at >= _LONG_MATCH:
                                self._usual_distance = best
                                break
            if best:
                self._put_length(reach - at)
                self._put_distance(best)
            elif byte < 144:
                self._put(_MIRRORED[byte + 0x30], 8)
            else:
                self._put(_MIRRORED[byte] << 1 | 1, 9)
            at = reach if best else at + 1
        text[:_WINDOW] = memoryview(text)[end - _WINDOW : end]
        self._size, self._end = self._size + end - _WINDOW, _WINDOW
        self._write(self._packed)
        self._packed = bytearray()

    def _put_length(self, length: int) -> None:
        """Four symbols to each number of extra bits."""
        value, extra = length - _SHORTEST_MATCH, 0
        while value >> extra > 7:
            extra += 1
        symbol = 1 + 4 * extra + (value >> extra)
        value &= (1 << extra) - 1
        if symbol < 24:
            self._put(_MIRRORED[symbol << 1] | value << 7, 7 + extra)
        else:
            self._put(_MIRRORED[symbol + 0xA8] | value << 8, 8 + extra)

    def _put_distance(self, distance: int) -> None:
        """Two symbols to each number of extra bits."""
        value, extra = distance - 1, 0
        while value >> extra > 3:
            extra += 1
        code = _MIRRORED[2 * extra + (value >> extra) << 3]
        self._put(code | (value & (1 << extra) - 1) << 5, 5 + extra)

    def _put(self, value: int, count: int) -> None:
        value = self._bits | value << self._bit_count
        count += self._bit_count
        while count >= 8:
            self._packed.append(value & 0xFF)
            value >>= 8
            count -= 8
        self._bits, self._bit_count = value, count
