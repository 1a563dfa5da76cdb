"""Turns a reference function into the tables of `curve`, in long integers, once for each sensor loaded.

Numbers here have 48 bits of fraction. A reference function takes °C and gives mV or Ω, and a span is
(function, upper end in °C, width of a piece in temperature counts). A join belongs to the span below it.
"""

from array import array

from calibrator import const
from calibrator.errors import Invalid
from calibrator.heartbeat import beat
from calibrator.numeric.ratio import divide_half_even
from calibrator.numeric.text import parse
from calibrator.sensors import Sensor
from calibrator.sensors.curve import Curve

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    Function = Callable[[int], int]
    Span = tuple[Function, int, int]
    Points = list[tuple[int, int]]

BITS = const(48)
ONE = 1 << BITS
_PER_KELVIN = const(100000)
_MOST_TABLE_BYTES = const(6144)


def fixed(text: str, bits: int = 0) -> int:
    """Decimal text as fixed point, with `bits` more of fraction."""
    value = parse(text)
    return divide_half_even(value.numerator << BITS + bits, value.denominator)


def nearest(value: int) -> int:
    return value + (ONE >> 1) >> BITS


def polynomial(coefficients: str, bits: int = 10) -> "Function":
    """From the constant term up. Arguments of about 2^bits lose nothing of a tiny coefficient."""
    terms = [fixed(text, bits * power) for power, text in enumerate(coefficients.split())][::-1]

    def function(x: int) -> int:
        total = 0
        for term in terms:
            total = (total * x >> BITS + bits) + term
        return total

    return function


def sample(function: "Function", start: int, end: int, decimals: int) -> "Points":
    """(temperature, signal) in counts at the four Chebyshev–Lobatto nodes, which include both ends."""
    nodes = [4 * start + (end - start) * quarter << BITS - 2 for quarter in (0, 1, 3, 4)]
    return [(node, function(node // _PER_KELVIN) * 10**decimals) for node in nodes]


def cubic_piece(points: "Points", first: int, last: int) -> list[int]:
    """The words of the piece through four points, for inputs from `first` to `last`."""
    stretch = 24
    while last - first << stretch >> 25:
        stretch -= 1
    nodes = [(x - (first << BITS) << stretch >> 24) - ONE for x, _ in points]
    terms = [y for _, y in points]
    # Newton's divided differences, then multiplied out into powers of u.
    for order in (1, 2, 3):
        for i in range(3, order - 1, -1):
            terms[i] = (terms[i] - terms[i - 1] << BITS) // (nodes[i] - nodes[i - order])
    for order in (2, 1, 0):
        for i in range(order, 3):
            terms[i] -= nodes[order] * terms[i + 1] >> BITS
    bend = abs(terms[2]) + abs(terms[3])
    size = max(abs(terms[1]) + bend, bend << 11) >> BITS - 28
    guard = 28
    while size > 0x1FF00000 << 28 - guard:
        guard -= 1
    # Half a count rounds the result, and one guard unit makes up for the truncated products.
    whole, fraction = divmod(nearest(terms[0] + (ONE >> 1) << guard) + 1, 1 << guard)
    return [first, stretch << 5 | guard, whole, fraction] + [nearest(term << guard) for term in terms[1:]]


def never_falls(piece: list[int]) -> bool:
    """Whether the least rise for one count of input outweighs all the truncation in `Curve.at`."""
    least_slope = piece[4] - 2 * abs(piece[5]) - 3 * abs(piece[6])
    return least_slope << (piece[1] >> 5) >> 24 > 3 + (abs(piece[6]) >> 12)


class Table:
    """Collects pieces from left to right, and never lets the value fall from one to the next."""

    def __init__(self, first: int) -> None:
        self._words = array("i")
        self.next = first
        self._level = -0x3FFFFFFF

    def hold(self, value: int, last: int) -> None:
        if last >= self.next:
            self._level = max(self._level, value)
            self._words.extend(array("i", [self.next, 0, self._level, 0, 0, 0, 0]))
            self.next = last + 1

    def add(self, points: "Points") -> None:
        """A piece through the points. A gap before it, or a step down to it, becomes a level piece."""
        self.hold(nearest(points[0][1]), points[0][0] - 1 >> BITS)
        last = points[3][0] >> BITS
        first = self.next
        while True:
            piece = cubic_piece(points, first, last)
            curve = Curve(array("i", piece + [last + 1]))
            if curve.at(first) >= self._level:
                break
            while curve.at(first) < self._level:
                first += 1
        self.hold(self._level, first - 1)
        self._words.extend(array("i", piece))
        self.next = last + 1
        self._level = curve.at(last)

    def finish(self) -> "array[int]":
        self._words.extend(array("i", [self.next]))
        return self._words


def accepted_ends(low: int, high: int, decimals: int, printed: int, slack: int = 1) -> tuple[int, int]:
    """The end signals in counts, widened by `slack` and to their roundings at `printed` decimals or more."""
    ends = [nearest(low) - slack, nearest(high) + slack]
    for places in range(printed, decimals):
        step = 10 ** (decimals - places)
        # Both neighbours, where a table could have rounded a tie either way.
        ends[0] = min(ends[0], nearest((low - ONE) // step) * step)
        ends[1] = max(ends[1], nearest((high + ONE) // step) * step)
    return ends[0], ends[1]


def _scaled(function: "Function", factor: int) -> "Function":
    return lambda t: function(t) * factor >> BITS


def _function_at(spans: "Iterable[Span]", t: int) -> "Function":
    return next(function for function, upper, _ in spans if upper >= t)


def tabulate(
    low: int, high: int, spans: "Iterable[Span]", nominal: int, printed: int, decimals: int = 9
) -> tuple[int, Curve, Curve]:
    """The signal's decimals, and both directions of `nominal` × the spans from `low` to `high` °C.

    `printed` is the fewest decimals in a printed table, and `decimals` the most that are wanted.
    """
    start, highest = nearest(low * _PER_KELVIN), nearest(high * _PER_KELVIN)
    bottom = _scaled(_function_at(spans, low + 1), nominal)(low)
    top = _scaled(_function_at(spans, high), nominal)(high)
    # Nearer to 2^30 the pieces must be narrow to keep their guard bits, and the tables grow.
    while top * 10**decimals >= 500_000_000 * ONE:
        decimals -= 1
    bottom, top = bottom * 10**decimals, top * 10**decimals
    # A certificate's own figure for its end point may miss by 0.05 mK.
    slack = 1 + nearest(5 * (top - bottom) // (highest - start))
    first, last = accepted_ends(bottom, top, decimals, printed, slack)
    forward, inverse = Table(start), Table(first)
    for function, upper, width in spans:
        stop = min(nearest(upper * _PER_KELVIN), highest)
        while start < stop:
            beat()
            end = start + (stop - start) // ((stop - start) // width + 1)
            points = sample(_scaled(function, nominal), start, end, decimals)
            swapped = [(y, x) for x, y in points]
            if not all(
                way[3][0] - way[0][0] < ONE << 25
                and never_falls(cubic_piece(way, way[0][0] >> BITS, way[3][0] >> BITS))
                for way in (points, swapped)
            ):
                width >>= 1
                continue
            forward.add(points)
            inverse.add(swapped)
            start = end
    inverse.hold(highest, last)
    there, back = Curve(forward.finish()), Curve(inverse.finish())
    if there.size_bytes() + back.size_bytes() > _MOST_TABLE_BYTES:
        raise Invalid("the probe needs more than 6 KB of tables: give fewer 'rows' or a narrower 'range'")
    return decimals, there, back


def resistance_sensor(
    name: str, nominal: int, low: int, high: int, spans: "Iterable[Span]", printed: int
) -> Sensor:
    """From spans that give R over `nominal`."""
    return Sensor(name, "ohm", *tabulate(low, high, spans, nominal, printed))
