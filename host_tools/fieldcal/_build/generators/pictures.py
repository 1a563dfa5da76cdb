"""Writes the firmware's pictures: the layers of the wiring pictures, the large digits and the logo.

python -m fieldcal._build.generators.pictures

Labels are signs only, so that one picture serves both languages.
"""

from collections.abc import Callable
from functools import cache, partial

from PIL import Image, ImageDraw

from calibrator.ui import logo
from calibrator.ui.toolkit import large_digits
from calibrator.ui.toolkit.pictures import ROWS
from fieldcal._build.firmware_files import DATA, FONT
from fieldcal._simulator.bench.font_file import read_glyphs

_WIDTH, _HEIGHT = 240, 16 * ROWS
_PLUS, _MINUS = 16, 32
_ENLARGEMENT = 3
Draw = ImageDraw.ImageDraw


@cache
def _glyphs() -> dict[str, list[int]]:
    return read_glyphs(FONT.read_bytes())


def _label(draw: Draw, text: str, centre: int, top: int) -> None:
    for place, letter in enumerate(text):
        for x, column in enumerate(_glyphs()[letter][:6]):
            draw.point(
                [(centre - 3 * len(text) + 6 * place + x, top + y) for y in range(16) if column >> y & 1], 1
            )


def _calibrator(draw: Draw, left: int, first: str, second: str) -> None:
    """Drawn with a thick edge, which tells it from the unit."""
    draw.rounded_rectangle((left, 3, left + 44, 45), 4, outline=1, width=2)
    _label(draw, first, left + 23, 10)
    _label(draw, second, left + 23, 23)


def _unit(draw: Draw) -> None:
    draw.ellipse((99, 3, 141, 45), outline=1)
    _label(draw, "TT", 121, 16)


def _wire(draw: Draw, left: int, right: int, y: int, terminal: int, sign: str = "") -> None:
    draw.line((left, y, right, y), 1)
    draw.ellipse((terminal - 2, y - 2, terminal + 2, y + 2), 1)
    _label(draw, sign, terminal + (9 if terminal == left else -8), y - 14 if sign == "+" else y - 2)


def _source(draw: Draw, unit: str) -> None:
    _unit(draw)
    _calibrator(draw, 6, unit, "OUT")
    for y, sign in ((_PLUS, "+"), (_MINUS, "-")):
        _wire(draw, 52, 100, y, 52, sign if unit == "mV" else "")


def _further_wire(draw: Draw, terminal_y: int, y: int) -> None:
    """From the same terminal of the calibrator to one of its own at the unit (JJF 1183, figure A6)."""
    draw.line((52, terminal_y, 62, y, 106, y), 1)


def _ice(draw: Draw) -> None:
    draw.line((66, 10, 66, 46, 92, 46, 92, 10), 1)
    _label(draw, "0°C", 80, 16)
    for y in (_PLUS, _MINUS):
        draw.ellipse((77, y - 2, 81, y + 2), 1)


def _output(draw: Draw, first: str, second: str) -> None:
    _unit(draw)
    _calibrator(draw, 189, first, second)
    for y, sign in ((_PLUS, "+"), (_MINUS, "-")):
        _wire(draw, 140, 187, y, 187, sign)


def _reference(draw: Draw, unit: str) -> None:
    draw.line((40, 12, 40, 46, 100, 46, 100, 12), 1, 2)
    for x in range(44, 98, 6):
        draw.line((x, 22, x + 2, 22), 1)
    for x in (56, 82):
        draw.rectangle((x, 6, x + 3, 40), 1)
    _label(draw, "REF", 72, -3)
    _calibrator(draw, 189, unit, "IN")
    heights = (12, 20, 28, 36) if unit == "Ω" else (_PLUS, _MINUS)
    draw.line((85, 7, 120, 7, 130, 24), 1, 2)
    for y, sign in zip(heights, ("",) * 4 if unit == "Ω" else "+-", strict=True):
        draw.line((130, 24, 140, y), 1)
        _wire(draw, 140, 187, y, 187, sign)
    if unit == "mV":
        draw.line((146, 10, 146, 46, 172, 46, 172, 10), 1)
        _label(draw, "0°C", 160, 16)


LAYERS: dict[str, Callable[[Draw], None]] = {
    "ohm-source": partial(_source, unit="Ω"),
    "third-wire": partial(_further_wire, terminal_y=_MINUS, y=_MINUS + 7),
    "fourth-wire": partial(_further_wire, terminal_y=_PLUS, y=_PLUS - 7),
    "mV-source": partial(_source, unit="mV"),
    "ice-point": _ice,
    "loop": partial(_output, first="24 V", second="mA"),
    "mA-input": partial(_output, first="mA", second="IN"),
    "V-input": partial(_output, first="V", second="IN"),
    "ohm-reference": partial(_reference, unit="Ω"),
    "mV-reference": partial(_reference, unit="mV"),
}


def _pages(image: Image.Image) -> bytes:
    """As the display takes them: a byte is eight pixels, the top one lowest."""
    return bytes(
        sum(bool(image.getpixel((x, top + y))) << y for y in range(8))
        for top in range(0, image.height, 8)
        for x in range(image.width)
    )


def _wiring() -> bytes:
    data = " ".join(LAYERS).encode() + b"\n"
    for paint in LAYERS.values():
        image = Image.new("1", (_WIDTH, _HEIGHT))
        paint(ImageDraw.Draw(image))
        data += _pages(image)
    return data


def _enlarged(text: str, width: int, pages: int) -> Image.Image:
    """Centred. The font's line 4, where its capitals begin, is four pixels from the top."""
    small = Image.new("1", (width // _ENLARGEMENT, 16))
    _label(ImageDraw.Draw(small), text, small.width // 2, 0)
    image = Image.new("1", (width, 8 * pages))
    image.paste(small.resize((width, 16 * _ENLARGEMENT), Image.Resampling.NEAREST), (0, 4 - 4 * _ENLARGEMENT))
    return image


def _digits() -> bytes:
    data = b""
    for sign in large_digits.SIGNS.decode():
        cell = _enlarged(sign, 6 * _ENLARGEMENT, large_digits.PAGES)
        ImageDraw.Draw(cell).line((0, cell.height - 1, cell.width, cell.height - 1), 1)
        data += _pages(cell)
    return data


def pictures() -> dict[str, bytes]:
    """By the name of their file."""
    name = _pages(_enlarged("fieldcal", _WIDTH, logo.PAGES))
    return {"pictures.bin": _wiring(), "digits.bin": _digits() + name}


if __name__ == "__main__":
    for name, data in pictures().items():
        (DATA / name).write_bytes(data)
