"""Writes the firmware's font.bin: ASCII, a few signs, the battery's gauge and all of GB 2312, in 12 pixels.

The few hundred characters that the pixel font lacks come from Noto Sans CJK.

    npm install --no-save --prefix build @fontsource/fusion-pixel-12px-monospaced-sc@5.3.0
    python -m fieldcal._build.generators.font build/node_modules/@fontsource/*/files/*.woff
"""

import sys

import noto_cjk_sans_otc
from PIL import Image, ImageDraw, ImageFont

from fieldcal._build.firmware_files import FONT
from fieldcal._simulator.bench.font_file import packed_glyphs

_SIGNS = "°±µΩ–−"
_BASELINE = 12
_SIMPLIFIED_CHINESE = 2
# In the private-use area, from empty to full.
_GAUGE = range(0xE000, 0xE008)


def characters() -> list[str]:
    pairs = (bytes((row, cell)) for row in range(0xA1, 0xF8) for cell in range(0xA1, 0xFF))
    chinese = {pair.decode("gb2312", "ignore") for pair in pairs} - {""}
    return sorted(chinese | set(_SIGNS) | set(map(chr, range(32, 127))))


def _glyph(font: ImageFont.FreeTypeFont, character: str) -> list[int]:
    image = Image.new("1", (12, 16))
    ImageDraw.Draw(image).text((0, _BASELINE), character, font=font, fill=1, anchor="ls")
    columns = [sum(bool(image.getpixel((x, y))) << y for y in range(16)) for x in range(12)]
    width = 6 if font.getlength(character) <= 6 else 12
    return columns[:width]


def _battery(level: int) -> list[int]:
    """On its side, with a column of charge for each level."""
    wall, hollow, charged, cap = (rows << 4 for rows in (0b11111111, 0b10000001, 0b10111101, 0b00111100))
    return [wall, hollow] + [charged] * level + [hollow] * (len(_GAUGE) - level) + [wall, cap]


def main(source: str) -> None:
    pixel_font = ImageFont.truetype(source, 12)
    fallback = ImageFont.truetype(str(noto_cjk_sans_otc.FONT_PATH), 12, index=_SIMPLIFIED_CHINESE)
    missing = _glyph(pixel_font, "\uffff")
    glyphs = {character: _glyph(pixel_font, character) for character in characters()}
    glyphs |= {
        character: _glyph(fallback, character) for character, glyph in glyphs.items() if glyph == missing
    }
    glyphs |= {chr(code_point): _battery(level) for level, code_point in enumerate(_GAUGE)}
    FONT.write_bytes(packed_glyphs(dict(sorted(glyphs.items()))))


if __name__ == "__main__":
    main(sys.argv[1])
