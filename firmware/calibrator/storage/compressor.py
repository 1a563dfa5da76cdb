"""Writes gzip (RFC 1952) as one block with the fixed Huffman codes (RFC 1951, 3.2.6).

A stock Pico can only decompress, and a search byte by byte takes it seconds for each result. So repeats are
looked for by JSON member: the text from one comma to the next, or else its key and its value apart.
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
_LONGEST_MATCH = const(258)


def _mirrored_bytes() -> bytearray:
    """Deflate packs a Huffman code from its highest bit, and all else from the lowest."""
    mirrored = bytearray(256)
    for byte in range(256):
        mirrored[byte] = mirrored[byte >> 1] >> 1 | (byte & 1) << 7
    return mirrored


_MIRRORED = _mirrored_bytes()


class Compressor:
    def __init__(self, write: "Callable[[bytes | bytearray], object]") -> None:
        self._write = write
        self._waiting = b""
        self._size = self._checksum = 0
        # The window, then the chunk in hand. `_start` is the place in the whole text of its first byte.
        self._text = bytearray(_WINDOW + _CHUNK)
        self._start = -_WINDOW
        # By a part's checksum: the place in the whole text where it last stood, plus one.
        self._last_seen = array("i", bytes(4 * _SLOTS))
        # The match that the next part may prolong.
        self._length = self._distance = 0
        # Deflated, no name, no time, system unknown. Then: the last block, fixed codes.
        self._packed = bytearray(b"\x1f\x8b\x08\0\0\0\0\0\0\xff")
        self._bits, self._bit_count = 0b011, 3

    def write(self, piece: bytes) -> None:
        waiting, start = self._waiting + piece, 0
        while len(waiting) - start >= _CHUNK:
            # Before a comma, if there is one, so that no member is cut.
            end = waiting.rfind(b",", start + 1, start + _CHUNK)
            end = start + _CHUNK if end < 0 else end
            self._compress(waiting[start:end])
            start = end
        self._waiting = waiting[start:]

    def finish(self) -> None:
        self._compress(self._waiting)
        self._end_match()
        # The end of the block is seven zero bits, and seven more flush the last byte.
        self._put(0, 14)
        self._write(self._packed + (self._size << 32 | self._checksum).to_bytes(8, "little"))

    def _compress(self, chunk: bytes) -> None:
        text, at = self._text, _WINDOW
        text[at : at + len(chunk)] = chunk
        for place, member in enumerate(chunk.split(b",")):
            if place:
                member = b"," + member
            if not self._repeats(member, at):
                split = member.rfind(b":") + 1
                if not (split and self._repeats(member[:split], at)):
                    self._put_literals(member[:split])
                if not (split and self._repeats(member[split:], at + split)):
                    self._put_literals(member[split:])
            at += len(member)
        text[:_WINDOW] = memoryview(text)[len(chunk) : at]
        self._start += len(chunk)
        self._size += len(chunk)
        self._checksum = crc32(chunk, self._checksum)
        self._write(self._packed)
        self._packed = bytearray()

    def _repeats(self, part: bytes, at: int) -> bool:
        """If the part at this place stands in the window too, it joins a match."""
        slot, place = crc32(part) % _SLOTS, self._start + at + 1
        distance = place - self._last_seen[slot]
        self._last_seen[slot] = place
        if self._length and self._text.startswith(part, at - self._distance):
            self._length += len(part)
            return True
        is_near = 0 < distance <= _WINDOW and distance < place
        if len(part) < _SHORTEST_MATCH or not is_near or not self._text.startswith(part, at - distance):
            return False
        self._end_match()
        self._length, self._distance = len(part), distance
        return True

    def _end_match(self) -> None:
        while self._length:
            # What is left of a long match must be a match too.
            length = self._length if self._length < _LONGEST_MATCH else _LONGEST_MATCH - _SHORTEST_MATCH
            self._length -= length
            # Four length symbols, and two distance symbols, to each number of extra bits.
            value, extra = length - _SHORTEST_MATCH, 0
            while value >> extra > 7:
                extra += 1
            symbol = 1 + 4 * extra + (value >> extra)
            code, bits = (_MIRRORED[symbol << 1], 7) if symbol < 24 else (_MIRRORED[symbol + 0xA8], 8)
            self._put(code | (value & (1 << extra) - 1) << bits, bits + extra)
            value, extra = self._distance - 1, 0
            while value >> extra > 3:
                extra += 1
            code = _MIRRORED[2 * extra + (value >> extra) << 3]
            self._put(code | (value & (1 << extra) - 1) << 5, 5 + extra)

    def _put_literals(self, data: bytes) -> None:
        if data:
            self._end_match()
        for byte in data:
            if byte < 144:
                self._put(_MIRRORED[byte + 0x30], 8)
            else:
                self._put(_MIRRORED[byte] << 1 | 1, 9)

    def _put(self, value: int, count: int) -> None:
        value = self._bits | value << self._bit_count
        count += self._bit_count
        while count >= 8:
            self._packed.append(value & 0xFF)
            value >>= 8
            count -= 8
        self._bits, self._bit_count = value, count
