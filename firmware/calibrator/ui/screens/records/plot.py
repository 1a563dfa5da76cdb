"""Error against temperature: a bar of ±U at each point, between dashed limits of tolerance."""

from calibrator import const
from calibrator.numeric.text import counts_text, parse
from calibrator.ui.toolkit.screen import BAR_ROW, BODY_ROWS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Sequence
    from calibrator.ui.toolkit.screen import Screen

_DECIMALS = const(8)
_AXIS = const(50)
_LEFT = const(60)
_RIGHT = const(228)
_ZERO = const(56)
_HEIGHT = const(48)


class Point:
    """A result in steps of 10^-8. It has an error for each stroke, and none for a failure signal."""

    def __init__(self, point: str, errors: "Sequence[str]", u: str, tolerance: str) -> None:
        self.label = point
        self.at, self.u, self.limit = [parse(text or "0").counts(_DECIMALS) for text in (point, u, tolerance)]
        self.errors = [parse(text).counts(_DECIMALS) for text in errors]


def plot(screen: "Screen", points: list[Point], selected: Point, symbol: str, scale: str) -> None:
    points = sorted(points, key=lambda point: point.at)
    low, span = points[0].at, points[-1].at - points[0].at
    reach = [abs(error) + point.u for point in points for error in point.errors]
    top, label = _round_up(max(reach + [point.limit or point.u for point in points]))
    # In pixels: across, then U, the tolerance and the errors.
    marks = [
        [_LEFT + ((point.at - low) * (_RIGHT - _LEFT) // span if span else 84)]
        + [(2 * value * _HEIGHT + top) // (2 * top) for value in [point.u, point.limit] + point.errors]
        for point in points
    ]
    cursor = marks[points.index(selected)]
    for row in range(BODY_ROWS):
        screen.begin(row + 1)
        text = ("+" + label, "", "", symbol + " 0", "", "", "-" + label)[row]
        screen.draw(text, max(0, _AXIS - 2 - screen.font.width(text)))
        _draw(screen.frame, marks, cursor, _ZERO - 16 * row)
        screen.send(row + 1)
    ends = [point.label for point in (points[0], selected, points[-1])]
    screen.text_row(BAR_ROW, f"{ends[0]:>10}{'[' + ends[1] + ']':^18}\t{ends[2]} {scale}")


def _round_up(counts: int) -> tuple[int, str]:
    """To 1, 2 or 5 times a power of ten."""
    power = len(str(counts)) - 1
    first = [digit for digit in (1, 2, 5, 10) if digit * 10**power >= counts][0]  # noqa: RUF015
    if first == 10:
        first, power = 1, power + 1
    return first * 10**power, counts_text(first, _DECIMALS - power)


def _draw(frame: "Any", marks: list[list[int]], cursor: list[int], zero: int) -> None:
    frame.rect(_AXIS + 2, zero - _HEIGHT - 2, 236 - _AXIS, 2 * _HEIGHT + 5, 1)
    for x in range(_AXIS + 2, 238, 4):
        frame.pixel(x, zero, 1)
    last = marks[0]
    for mark in marks:
        x, u, limit = mark[:3]
        for dash in range(last[0], x + 1) if limit else ():
            height = last[2] + (limit - last[2]) * (dash - last[0]) // max(1, x - last[0])
            if dash % 6 < 4:
                frame.pixel(dash, zero - height, 1)
                frame.pixel(dash, zero + height, 1)
        # The stroke up, then the stroke down. They meet at a point that has one error.
        for stroke in (3, -1) if mark[3:] else ():
            y = zero - mark[stroke]
            if last[3:]:
                frame.line(last[0], zero - last[stroke], x, y, 1)
            frame.vline(x, y - u, 2 * u + 1, 1)
            frame.hline(x - 2, y - u, 5, 1)
            frame.hline(x - 2, y + u, 5, 1)
            frame.rect(x - 1, y - 1, 3, 3, 1, True)
            if mark is cursor:
                frame.rect(x - 4, y - 4, 9, 9, 1)
        last = mark
