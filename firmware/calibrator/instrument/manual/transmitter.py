"""Transmitter simulation: the mA output follows a measured temperature. Numbers count 10^-5 of their unit."""

from calibrator import const
from calibrator.errors import Conflict, Invalid
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.scale import Scale
from calibrator.sensors.units import to_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.instrument.manual.inputs import Input
    from calibrator.instrument.manual.output import Output

_ZERO = const(400_000)
_SPAN = const(1_600_000)
# NAMUR NE 43: a measurement stays within 3.8 to 20.5 mA, and a failure is at most 3.6 or at least 21 mA.
_LEAST = const(380_000)
_MOST = const(2_050_000)
_FAILURE_LOW = const(350_000)
_FAILURE_HIGH = const(2_150_000)
_NARROWEST = const(100_000)
_WIDEST = const(250_000_000)


class Transmitter:
    """It is a kind of sweep, so whatever sets the output or switches it off ends it.

    index        of the input that it follows
    low, high    in °C, at 4 and at 20 mA; `low` may be the greater
    goes_down    whether a failure is signalled by 3.5 mA instead of 21.5 mA
    """

    def __init__(self, inputs: "tuple[Input, Input]", output: "Output") -> None:
        self._inputs, self._output = inputs, output
        self.index, self.low, self.high, self.goes_down = 0, 0, 10_000_000, False

    @property
    def is_on(self) -> bool:
        return self._output.sweep_kind == "transmitter" and self._output.is_on

    def check(self, index: int, low: int, high: int) -> None:
        if not self._inputs[index].sensor:
            raise Conflict("This input measures no temperature")
        if not _NARROWEST <= abs(high - low) <= _WIDEST:
            raise Invalid("A span is 1 to 2500 K wide")

    def start(self, index: int, low: int, high: int, goes_down: bool) -> None:
        output = self._output
        self.check(index, low, high)
        if output.function not in ("mA", "sink"):
            raise Conflict("The source is not set to a current")
        self.index, self.low, self.high, self.goes_down = index, low, high, goes_down
        self._scale = Scale(Ratio(_SPAN, abs(high - low)))
        # Like a transmitter that is starting, until there is a reading.
        output.asked = self._current(_FAILURE_LOW if goes_down else _FAILURE_HIGH)
        output.set_span(_ZERO, _ZERO + _SPAN)
        output.switch(True)
        output.sweep_kind = "transmitter"

    def step(self) -> None:
        """Allocates nothing."""
        output = self._output
        if self.is_on and (current := self._current(output.asked)) != output.asked:
            output.asked = current
            output.refresh(True)

    def _current(self, so_far: int) -> int:
        channel = self._inputs[self.index]
        if channel.fault or not channel.sensor:
            return _FAILURE_LOW if self.goes_down else _FAILURE_HIGH
        if channel.value is None:
            return so_far
        above = to_celsius(channel.unit, channel.value) - self.low
        above = above if self.high > self.low else -above
        # Far beyond the span, the product would leave the small integers.
        span = abs(self.high - self.low)
        above = max(-span, min(above, span + (span >> 4)))
        return max(_LEAST, min(_ZERO + self._scale.apply(above), _MOST))
