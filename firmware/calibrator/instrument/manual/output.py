"""The manual instrument's output: a value, a percentage of a span, steps and ramps."""

from calibrator import const
from calibrator.errors import BadSignal, Conflict, Fault, Invalid
from calibrator.instrument.manual.digits import DECIMALS, counts_of, shifted
from calibrator.instrument.outputs import Outputs
from calibrator.instrument.source import LOOP_RELAYS, Source, decimals_of
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.scale import Scale
from calibrator.sensors.units import from_celsius, to_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.sensors import Sensor

_WHOLE_SPAN = const(10_000_000)
_LIMITS = {
    "mA": ("0", "24"),
    "sink": ("3.2", "24"),
    "V": ("0", "10"),
    "mV": ("-100", "100"),
    "ohm": ("0", "3999"),
}
_USUAL_SPANS = {
    "mA": ("4", "20"),
    "sink": ("4", "20"),
    "V": ("0", "10"),
    "mV": ("0", "100"),
    "ohm": ("100", "300"),
}
_MOST_OHMS = const(399_900_000)
LONGEST_SWEEP_S = const(100_000)


def _lowest_readable(sensor: "Sensor") -> int:
    """Only as far down as the signal tells the temperature: type B's does not below 250 °C."""
    if sensor.signal(sensor.lowest) < sensor.inverse.first or sensor.slope(sensor.lowest) <= 0:
        return max(sensor.lowest, sensor.temperature(sensor.inverse.first))
    return sensor.lowest


class Output:
    """For the screens to read and set. Numbers count 10^-5 of their unit, percentages 10^-5 %.

    function     None, "mA", "sink", "V", "mV", "ohm", or a sensor's or probe's name
    value        what the DAC produces, or would once on: in `unit`, with `places` decimals; None with a fault
    fault        a `Fault` to show in the value's place, or None. One that has switched the output off
                 stands until the next `switch`; any other passes with its cause
    signal       the same at the terminals, in `terminal`; `sensor` is None unless the value is a temperature
    asked        the value that was set; in °C if it is a temperature
    percent      of the span; `step_size` is a percentage too
    sweep_kind   None, what `sweep` has started, or "transmitter" while a `Transmitter` drives it
    """

    def __init__(self, source: Source, outputs: Outputs, junction_emf: "Callable[[Sensor], int]") -> None:
        self._source = source
        self._outputs = outputs
        self._junction_emf = junction_emf
        self.function: str | None = None
        self.sensor: Sensor | None = None
        self.sweep_kind: str | None = None
        self.step_size = _WHOLE_SPAN // 4
        self.fault: Fault | None = None
        self._bad_excitation: Fault | None = None
        self.fail(None)

    def configure(self, function: str, sensor: "Sensor | None", unit: str) -> None:
        self.function, self.sensor = function, sensor
        self._route = sensor.unit if sensor else function
        self._decimals = decimals_of(self._route)
        self.terminal = "mA" if function == "sink" else self._route
        self.unit = unit if sensor else self.terminal
        self.places = (2 if sensor.unit == "mV" else 3) if sensor else 3 if function == "ohm" else 4
        # Temperatures are held in °C.
        if sensor:
            self._lowest, self._highest = _lowest_readable(sensor), sensor.highest
            if self._signal_at(sensor.highest) > _MOST_OHMS:
                self._highest = sensor.temperature(shifted(_MOST_OHMS, sensor.decimals - DECIMALS))
            self.asked = 0 if self._lowest <= 0 < self._highest - 100_000 else self._lowest
            high = min(self.asked + 100 * 100_000, self._highest)
        else:
            self._lowest, self._highest = map(counts_of, _LIMITS[function])
            self.asked, high = map(counts_of, _USUAL_SPANS[function])
        self.step_size = _WHOLE_SPAN // 4
        self._set_span(self.asked, high)
        self._usual_span = self.asked, high
        self.set(self._shown(self.asked))

    @property
    def is_on(self) -> bool:
        """Also false after anyone's `Outputs.off`."""
        return bool(self.function and self._outputs.closed & ~LOOP_RELAYS)

    def limits(self) -> tuple[int, int]:
        return self._shown(self._lowest), self._shown(self._highest)

    def span(self) -> tuple[int, int]:
        return self._shown(self._low), self._shown(self._high)

    def usual_span(self) -> tuple[int, int]:
        """The one that the function began with."""
        return self._shown(self._usual_span[0]), self._shown(self._usual_span[1])

    def switch(self, on: bool) -> None:
        """Setting a value does not switch on. A fault is not raised: it is put in `fault`."""
        if on:
            self._need_function()
        else:
            self._outputs.off(LOOP_RELAYS)
        self.sweep_kind = self.fault = self._bad_excitation = None
        self.refresh(on)

    def set(self, value: int) -> None:
        """This and the other settings raise `Invalid` with the cause, and end a sweep."""
        self.asked, self.sweep_kind = self._within_limits(value), None
        self._asked_percent = Ratio((self.asked - self._low) * _WHOLE_SPAN, self._high - self._low).counts(0)
        self.refresh(self.is_on)

    def set_percent(self, percent: int) -> None:
        self._need_function()
        self.set(self._shown(self._low + Ratio(percent * (self._high - self._low), _WHOLE_SPAN).counts(0)))
        self._asked_percent = percent

    def set_span(self, low: int, high: int) -> None:
        """The values at 0 and 100 %. The output stays as it is."""
        low, high = self._within_limits(low), self._within_limits(high)
        if high - low < 1000:
            raise Invalid("The span's end must lie above its start")
        self._set_span(low, high)
        self.set(self._shown(self.asked))

    def set_step_size(self, percent: int) -> None:
        self._need_function()
        if not 1000 <= percent <= _WHOLE_SPAN:
            raise Invalid("A step is 0.01 to 100 %")
        self.step_size = percent

    def nudge(self, up: bool) -> None:
        """To the next multiple of `step_size` within the span, if there is one that way."""
        self._need_function()
        if self.sweep_kind == "transmitter" and self.is_on:
            raise Conflict("The output follows an input")
        self.sweep_kind = None
        self._step(up)

    def sweep(self, kind: "str | None", seconds: int = 10, repeat: bool = True) -> None:
        """Switches on at 0 % and goes to 100 %, by "steps" of `seconds` each or in a "ramp" of `seconds`.

        With `repeat` it goes down and up again for ever. None stops it where it is.
        """
        if kind:
            if not 1 <= seconds <= LONGEST_SWEEP_S:
                raise Invalid("A sweep takes 1 to 100000 s")
            self.set_percent(0)
            self.switch(True)
            self._sweep_ms, self._repeat, self._swept_ms, self._rising = seconds * 1000, repeat, -1, True
            self._ramp = Scale(Ratio(_WHOLE_SPAN, self._sweep_ms))
        self.sweep_kind = kind

    def advance(self, passed_ms: int) -> bool:
        """Moves a sweep on, and watches the excitation. True if that changed anything."""
        if not self.is_on:
            self.sweep_kind = self._bad_excitation = None
            return False
        if self._route == "ohm":
            self._watch_excitation()
        if not (self.sweep_kind and self.is_on) or self.sweep_kind == "transmitter":
            return False
        # The first `passed_ms` reaches back to before the sweep began.
        self._swept_ms = 0 if self._swept_ms < 0 else self._swept_ms + passed_ms
        is_over = self._swept_ms >= self._sweep_ms
        if self.sweep_kind == "ramp":
            passed_ms = _WHOLE_SPAN if is_over else self._ramp.apply(self._swept_ms)
            self._go(passed_ms if self._rising else _WHOLE_SPAN - passed_ms)
        elif is_over:
            self._step(self._rising)
        else:
            return False
        if is_over:
            self._swept_ms %= self._sweep_ms
            if self._asked_percent == _WHOLE_SPAN * self._rising:
                self._rising = not self._rising
                self.sweep_kind = self.sweep_kind if self._repeat else None
        return True

    def refresh(self, on: bool) -> None:
        """Follows the junction, and checks the DAC and the loop."""
        if self.function and (on or not (self.fault and self._has_tripped)):
            try:
                self._produce(on)
            except Fault as fault:
                self.fail(fault, on)

    def fail(self, fault: "Fault | None", was_on: bool = False) -> None:
        self.fault, self._has_tripped = fault, was_on and not isinstance(fault, BadSignal)
        self.value: int | None = None
        self.signal: int | None = None
        self.percent: int | None = None
        if not isinstance(fault, BadSignal):
            self._bad_excitation = None
        if self._has_tripped:
            self._outputs.off()

    def _produce(self, on: bool) -> None:
        source = self._source
        junction = self._junction_emf(self.sensor) if self.sensor else 0
        wanted = self._signal_at(self.asked) - junction
        source.select(self._route, wanted)
        code = source.nearest(wanted)
        if on:
            source.drive(code)
        if self._bad_excitation:
            self.fail(self._bad_excitation)
            return
        code = source.value_of(code)
        self.signal = shifted(code, DECIMALS - self._decimals)
        self._show(self._temperature_at(code + junction) if self.sensor else self.signal)

    def _show(self, value: int) -> None:
        self.value, self.fault = self._shown(value), None
        self.percent = self._to_percent.apply(value - self._low)

    def _signal_at(self, value: int) -> int:
        """In the source's counts."""
        if self.sensor:
            return shifted(self.sensor.signal(value), self._decimals - self.sensor.decimals)
        return shifted(value, self._decimals - DECIMALS)

    def _temperature_at(self, signal: int) -> int:
        """The step produced lies so near the temperature asked for that the slope converts the difference."""
        sensor: Sensor = self.sensor  # type: ignore[assignment]
        signal = (shifted(signal, sensor.decimals - self._decimals) - sensor.signal(self.asked)) * 1000
        slope = sensor.slope(self.asked)
        return self.asked + signal // slope * 100 + (signal % slope * 100 + (slope >> 1)) // slope

    def _watch_excitation(self) -> None:
        try:
            if self._source.conditions.sample_excitation():
                self._bad_excitation = None
        except Fault as fault:
            self._bad_excitation = fault
            self.fail(fault, True)

    def _step(self, up: bool) -> None:
        if self._asked_percent > _WHOLE_SPAN if up else self._asked_percent < 0:
            return
        steps = (self._asked_percent - (not up)) // self.step_size + up
        self._go(max(0, min(steps * self.step_size, _WHOLE_SPAN)))

    def _go(self, percent: int) -> None:
        self._asked_percent = percent
        self.asked = min(self._low + self._to_span.apply(percent), self._high)
        self.refresh(self.is_on)

    def _set_span(self, low: int, high: int) -> None:
        self._low, self._high = low, high
        self._to_span = Scale(Ratio(high - low, _WHOLE_SPAN))
        self._to_percent = Scale(Ratio(_WHOLE_SPAN, high - low))

    def _shown(self, value: int) -> int:
        return from_celsius(self.unit, value) if self.sensor else value

    def _within_limits(self, value: int) -> int:
        self._need_function()
        value = to_celsius(self.unit, value) if self.sensor else value
        if not self._lowest <= value <= self._highest:
            raise Invalid("The source cannot reach this value")
        return value

    def _need_function(self) -> None:
        if not self.function:
            raise Conflict("No source function is chosen")
