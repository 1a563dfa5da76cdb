"""Glyphs from data/font.bin, which stays on flash. Only ASCII and a few recent others are held in memory.

The file: a count, that many code points in order (all 16 bits, big-endian), then a glyph for each.
A glyph is 12 columns of 12 pixels, lowest bit first; in a narrow one, bytes of A5 follow the sixth column.
On the screen its top is the third of a row's 16 pixels.
"""

from array import array

from calibrator import const, data_path

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator

_GLYPH_BYTES = const(18)
_FIRST = const(32)
_QUESTION_MARK = const(63)
_ASCII_COUNT = const(95)
_BLOCK = const(128)
_MOST_REMEMBERED = const(64)


def code_points(text: str) -> "Iterator[int]":
    """MicroPython keeps for good every letter that is taken from a text by a loop or an index."""
    code_point = left = 0
    for byte in text.encode():
        if left:
            code_point, left = code_point << 6 | byte & 0x3F, left - 1
        else:
            left = (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0)
            code_point = byte & 0x7F >> left
        if not left:
            yield code_point


class Font:
    def __init__(self) -> None:
        self._file = open(data_path("font.bin"), "rb")  # noqa: SIM115
        self._count = self._word(0)
        self._starts = array("H", map(self._word, range(1, self._count + 1, _BLOCK)))
        self._ascii = b"".join(map(self._read, range(_ASCII_COUNT)))
        self._recent: dict[int, bytes] = {}

    def glyph(self, code_point: int) -> bytes:
        """Its upper columns, then its lower ones. A question mark for a letter that the font lacks."""
        index = code_point - _FIRST
        if 0 <= index < _ASCII_COUNT:
            return self._ascii[index * 12 : index * 12 + 12]
        if index not in self._recent:
            if len(self._recent) >= _MOST_REMEMBERED:
                self._recent.clear()
            self._recent[index] = self._find(code_point)
        return self._recent[index]

    def forget(self) -> None:
        self._recent.clear()

    def width(self, text: str) -> int:
        width = 6 * len(text)
        if len(text.encode()) > len(text):
            for code_point in code_points(text):
                # Chinese is wide, which spares a search on flash.
                if code_point > 0x7F and (code_point > 0x2E7F or len(self.glyph(code_point)) > 12):
                    width += 6
        return width

    def _find(self, code_point: int) -> bytes:
        """With one read of the list, since each seek walks the flash."""
        first = _BLOCK * max(0, sum(start <= code_point for start in self._starts) - 1)
        self._file.seek(2 + 2 * first)
        block, at = self._file.read(2 * min(_BLOCK, self._count - first)), -1
        while code_point < 0x10000 and (at := block.find(code_point.to_bytes(2, "big"), at + 1)) >= 0:
            if not at & 1:
                return self._read(first + (at >> 1))
        return self.glyph(_QUESTION_MARK)

    def _word(self, index: int) -> int:
        self._file.seek(2 * index)
        return int.from_bytes(self._file.read(2), "big")

    def _read(self, index: int) -> bytes:
        self._file.seek(2 + 2 * self._count + index * _GLYPH_BYTES)
        packed = self._file.read(_GLYPH_BYTES)
        width = 6 if packed[9:] == b"\xa5" * 9 else 12
        glyph = bytearray(2 * width)
        for x in range(width):
            at = 3 * x >> 1
            column = (packed[at] | packed[at + 1] << 8) >> 4 * (x & 1) & 0xFFF
            glyph[x], glyph[width + x] = column << 2 & 0xFF, column >> 6
        return bytes(glyph)
