"""The display's font file, as the firmware's font.py describes it. A glyph is its columns of 16 pixels."""

import struct

_GLYPH_BYTES = 18
_NARROW_MARK = b"\xa5" * 9
_TOP_ROW = 2


def read_glyphs(font: bytes) -> dict[str, list[int]]:
    count = int.from_bytes(font[:2])
    glyphs = {}
    for index, code_point in enumerate(struct.unpack_from(f">{count}H", font, 2)):
        start = 2 + 2 * count + index * _GLYPH_BYTES
        packed = font[start : start + _GLYPH_BYTES]
        bits = int.from_bytes(packed, "little")
        width = 6 if packed.endswith(_NARROW_MARK) else 12
        glyphs[chr(code_point)] = [(bits >> 12 * x & 0xFFF) << _TOP_ROW for x in range(width)]
    return glyphs


def packed_glyphs(glyphs: dict[str, list[int]]) -> bytes:
    """A glyph that reaches above the top row is moved down."""
    packed = struct.pack(f">{len(glyphs) + 1}H", len(glyphs), *map(ord, glyphs))
    for letter, columns in glyphs.items():
        top = next((row for row in range(_TOP_ROW) if any(column >> row & 1 for column in columns)), _TOP_ROW)
        if max(columns) >> top > 0xFFF:
            raise ValueError(f"the glyph of {letter} is over 12 pixels high")
        bits = sum(column >> top << 12 * x for x, column in enumerate(columns))
        packed += (bits.to_bytes(len(columns) * 3 // 2, "little") + _NARROW_MARK)[:_GLYPH_BYTES]
    return packed
