"""Adjusting the calibrator against standards: a zero and a gain point for each range, then storing."""

import hashlib

from calibrator import const
from calibrator.drivers.ds3231 import DS3231, days_in
from calibrator.errors import Conflict, Invalid
from calibrator.instrument import adjustment
from calibrator.instrument.adjustment import Adjustment, Correction
from calibrator.instrument.meter import Meter
from calibrator.instrument.outputs import Outputs
from calibrator.instrument.process_routes import EVERY_ROUTE
from calibrator.instrument.ranges import Range, ranges_of
from calibrator.instrument.source import Source
from calibrator.numeric.ratio import Ratio, from_counts, mean
from calibrator.numeric.text import parse
from calibrator.storage import journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable

_FIRST_PASSCODE = const("1234")
_READINGS = const(4)


def _digest(passcode: str) -> str:
    return hashlib.sha256(passcode.encode()).digest().hex()


class _Point:
    """Once it is taken, it has the calibrator's `own` value and the standard's `true` one."""

    own: Ratio
    true: Ratio

    def __init__(self, adjusted: Range, is_gain: bool) -> None:
        self.range = adjusted
        self.is_gain = is_gain
        self.nominal = adjusted.points[is_gain]


class Adjuster:
    """Nothing takes effect before it is stored. What is refused raises `Invalid`."""

    def __init__(self, board: "Board", outputs: Outputs, passcode_digest: str) -> None:
        self._board = board
        self._outputs = outputs
        self._passcode_digest = passcode_digest
        self._zero: _Point | None = None
        self._point: _Point | None = None
        # By the range's name.
        self.corrections: dict[str, Correction] = {}

    def prepare(self, adjusted: Range, is_gain: bool) -> str:
        """Returns the point's nominal value. A source is now at it; an input is to be given it."""
        self.end_point()
        if is_gain and not (self._zero and self._zero.range is adjusted):
            raise Conflict("The zero point comes first")
        point = _Point(adjusted, is_gain)
        if adjusted.function != "measure":
            self._produced(point)
        self._point = point
        return point.nominal

    def point(self) -> _Point:
        if not self._point:
            raise Conflict("No point is set up")
        return self._point

    def take(self, true: Ratio, idle: "Callable[[], None] | None" = None) -> None:
        """With the standard's value. After the gain point the range is ready to be stored."""
        point, zero = self.point(), self._zero
        full = Ratio(point.range.limit)
        if (true - parse(point.nominal)).magnitude() * Ratio(4) > full:
            raise Invalid("This value is too far from the point")
        if point.range.function == "measure":
            own = self._measured(point.range, idle)
        elif self._outputs.closed:
            own = self._produced(point)
        else:
            raise Conflict("No point is set up")
        if (true - own).magnitude() * Ratio(100) > full:
            raise Invalid("The calibrator and the standard differ by over 1 % of the range")
        if point.is_gain and zero:
            gain = (true - zero.true).over(own - zero.own)
            offset = (zero.true - zero.own * gain).counts(point.range.decimals)
            self.corrections[point.range.name] = Correction((gain - Ratio(1)).counts(9), offset)
        else:
            point.own, point.true, self._zero = own, true, point
        self.end_point()

    def end_point(self) -> None:
        self._point = None
        self._outputs.off()

    def today(self) -> str:
        return DS3231(self._board.i2c).now()[:10]

    def set_passcode(self, passcode: str) -> None:
        if not (passcode.isdigit() and 4 <= len(passcode) <= 12) or passcode[0] == "0":
            raise Invalid("A passcode has 4 to 12 digits, and does not start with 0")
        self._passcode_digest = _digest(passcode)

    def store(self, months: int) -> None:
        """The other ranges keep their constants and their dates."""
        if not 1 <= months <= 60:
            raise Invalid("An adjustment is due after 1 to 60 months")
        today = self.today()
        year, month = divmod(int(today[:4]) * 12 + int(today[5:7], 10) - 1 + months, 12)
        due = f"{year}-{month + 1:02d}-{min(int(today[8:], 10), days_in(year, month + 1)):02d}"
        whole = adjustment.stored()
        for name, correction in self.corrections.items():
            whole.corrections[name] = Correction(correction.gain_ppb, correction.offset, today, due)
        whole.passcode_digest = self._passcode_digest
        whole.save()

    def _produced(self, point: _Point) -> Ratio:
        route = "sink" if point.range.function == "sink" else point.range.unit
        try:
            source = Source(self._board, self._outputs, Adjustment(), EVERY_ROUTE)
            return source.output(parse(point.nominal), route)
        except BaseException:
            self._outputs.off()
            raise

    def _measured(self, adjusted: Range, idle: "Callable[[], None] | None") -> Ratio:
        meter, values = Meter(self._board, Adjustment()), []
        for _ in range(_READINGS):
            meter.begin(adjusted.unit, 4, ranges_of("measure", adjusted.unit).index(adjusted))
            meter.wait(idle)
            values.append(from_counts(meter.counts, meter.decimals))
        if (max(values) - min(values)) * Ratio(50_000) > Ratio(adjusted.limit):
            raise Invalid("The signal is not steady")
        return mean(values)


def unlock(board: "Board", outputs: Outputs, passcode: str) -> "Adjuster | None":
    """None for a wrong passcode."""
    if journal.is_open():
        raise Conflict("A run is unfinished")
    if _digest(passcode) != (adjustment.stored().passcode_digest or _digest(_FIRST_PASSCODE)):
        return None
    return Adjuster(board, outputs, _digest(passcode))
