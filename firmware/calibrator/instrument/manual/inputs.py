"""One of the manual instrument's inputs: from the meter's counts to a filtered value and its statistics."""

from array import array

from calibrator import const
from calibrator.errors import BadSignal, Fault, Invalid
from calibrator.instrument.manual.digits import DECIMALS, shifted
from calibrator.sensors import OutOfRange
from calibrator.sensors.units import from_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors import Sensor

_LONGEST_FILTER = const(16)
_STABLE_MS = const(5000)
_STABLE_READINGS = const(4)


class Input:
    """For the screens to read. Numbers count 10^-5 of their unit, and are None when there is none.

    function       None when off, "mA", "V", "mV", "ohm", or a sensor's or probe's name; and `wires`
    value          in `unit`, to be shown with `places` decimals; None before a reading and with a fault
    fault          a `Fault` to show in the value's place (`str(fault)`), or None
    signal         what is at the terminals, in `terminal`, to be shown with `signal_places` decimals
    sensor         None unless the value is a temperature; with `terminal` "mV" it uses the junction
    lowest, highest, mean, count    since `clear`
    is_stable      whether the unfiltered value has stayed within `band` for 5 s
    """

    def __init__(self) -> None:
        self._window = array("i", bytes(4 * _LONGEST_FILTER))
        self.configure(None, None, 4, "")

    def configure(self, function: "str | None", sensor: "Sensor | None", wires: int, unit: str) -> None:
        self.function, self.sensor, self.wires = function, sensor, wires
        self.terminal = sensor.unit if sensor else function or ""
        self.unit = unit if sensor else self.terminal
        self._decimals = sensor.decimals if sensor else DECIMALS
        self.signal_places = self.places = 4
        self.band = 1000 if self.terminal == "ohm" else 200
        if sensor:
            self.places, self.band = (2, 10_000) if sensor.unit == "mV" else (3, 2000)
            # A standard platinum thermometer.
            self.signal_places += sensor.decimals > 6
        self.usual_band = self.band
        # The range that is held and the last one used, by their place among the terminals' ranges.
        self.held_range: int | None = None
        self.range: int | None = None
        # The one that the PC's last CONFigure or MEASure named.
        self.named_range: int | None = None
        self.fault: Fault | None = None
        self.set_filter(1)
        self.clear()

    def set_filter(self, length: int) -> None:
        """A moving mean of this many readings."""
        if not 1 <= length <= _LONGEST_FILTER:
            raise Invalid("The filter takes 1 to 16 readings")
        self.filter = length
        self.fail(None)

    def clear(self) -> None:
        """Starts the statistics anew."""
        self.lowest: int | None = None
        self.highest: int | None = None
        self.mean: int | None = None
        self.count = self._mean_rest = 0

    def fail(self, fault: "Fault | None") -> None:
        """Drops the value, and all that the filter holds."""
        self.fault = fault
        self.value: int | None = None
        self.signal: int | None = None
        self.is_stable = False
        self.filled = self._steady_readings = self._filtered = self._rest = self._at = 0

    def take(self, counts: int, decimals: int, junction_emf: int) -> int:
        """Returns the unfiltered value."""
        self._junction_emf = junction_emf
        counts = shifted(counts, self._decimals - decimals)
        unfiltered = self._converted(counts)
        self._add_to_filter(counts)
        self.signal = shifted(self._filtered, DECIMALS - self._decimals)
        self.value = unfiltered if self.filled == 1 else self._converted(self._filtered)
        self.fault = None
        self._add_to_statistics(self.value)
        return unfiltered

    def judge_stability(self, value: int, passed_ms: int) -> None:
        if self._steady_readings:
            self._least: int = min(self._least, value)
            self._most: int = max(self._most, value)
            self._steady_ms: int = min(self._steady_ms + passed_ms, _STABLE_MS)
        if not self._steady_readings or self._most - self._least > self.band:
            self._least = self._most = value
            self._steady_ms = self._steady_readings = 0
        self._steady_readings = min(self._steady_readings + 1, _STABLE_READINGS)
        self.is_stable = self._steady_ms == _STABLE_MS and self._steady_readings == _STABLE_READINGS

    def _converted(self, counts: int) -> int:
        if not self.sensor:
            return counts
        try:
            counts = self.sensor.temperature(counts + self._junction_emf)
        except OutOfRange as beyond:
            raise BadSignal("Over range" if beyond.over else "Under range")
        return from_celsius(self.unit, counts)

    # A sum would leave the small integers, so each is held as mean × count + rest, which is exact.

    def _add_to_filter(self, counts: int) -> None:
        if self.filled < self.filter:
            self.filled += 1
            rest = counts - self._filtered
        else:
            rest = counts - self._window[self._at]
        self._window[self._at] = counts
        self._at = (self._at + 1) % self.filter
        rest += self._rest
        counts = (rest + (self.filled >> 1)) // self.filled
        self._filtered += counts
        self._rest = rest - counts * self.filled

    def _add_to_statistics(self, value: int) -> None:
        self.count += 1
        self.lowest = value if self.lowest is None else min(self.lowest, value)
        self.highest = value if self.highest is None else max(self.highest, value)
        rest = value - (self.mean or 0) + self._mean_rest
        value = (rest + (self.count >> 1)) // self.count
        self.mean = (self.mean or 0) + value
        self._mean_rest = rest - value * self.count
