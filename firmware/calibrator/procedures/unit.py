"""An instrument, or one channel of it, under calibration."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.component import Amount, optional_number
from calibrator.procedures.temperature_scale import TemperatureScale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json, Sequence
    from calibrator.procedures.specifications.description import Specification

# Taken over as they are stored. A unit has its own copy only of those that it states, to save memory.
_STATED = ("sensor", "role", "resolution", "resolutions", "supply", "polling_address", "wires", "switch")


class Tolerance:
    """The sum of an `amount` in `unit`, a class of the sensor and `digits`; or the `other`, if greater."""

    sensor_class: "str | None" = None
    digits: "Ratio | None" = None
    other: "Tolerance | None" = None

    def __init__(self, terms: "Json") -> None:
        self.unit: str = terms["unit"]
        self.amount = Amount(terms)
        if "class" in terms or "digits" in terms or "or" in terms:
            self.sensor_class, self.digits = terms.get("class"), optional_number(terms, "digits")
            self.other = Tolerance(terms["or"]) if "or" in terms else None


class Unit:
    """With a digital output, until `outputs.set_signals` gives it its span."""

    # Its name, or its own coefficients as JSON.
    sensor = ""
    role = ""
    # This and the rows below are in its own scale, as its display has them.
    resolution: "str | None" = None
    # Where it changes over the range: rows of the highest reading, and the step up to there.
    resolutions: "Sequence[list[str]]" = ()
    # Its rated supply in volts, unless the calibrator's loop is to power it.
    supply: "str | None" = None
    polling_address = 0
    # Of a resistance that is sourced.
    wires = 3
    # A temperature switch's figures, as stored. Its set point is its only point.
    switch: "Json" = {}

    output_unit = "degC"
    # The output at the range's lower limit.
    start: Ratio
    # Output units per kelvin: Am/tm of JJF 1183. An error takes the slope's sign, and a limit does not.
    slope = gain = Ratio(1)
    # In millionths: the least of an output that stays well above zero.
    live_zero = 0
    # Where NAMUR NE 43 applies: the mA that one of the output's units stands for.
    milliamps = 0

    def __init__(
        self,
        stored: "Json",
        spec: "Specification",
        shared_points: "list[str] | None",
        scale: TemperatureScale,
    ) -> None:
        self.scale = scale
        self.tag: str = stored["tag"]
        for key in _STATED:
            if key in stored:
                setattr(self, key, stored[key])
        self.low, self.high = map(parse, stored["range"])
        # The ends above are rounded as its points are, to be compared with them. These are not.
        self._origin, top = map(scale.exact, stored["range"]) if scale.converts else (self.low, self.high)
        self.span = top - self._origin
        self.tolerance = Tolerance(stored["tolerance"]) if "tolerance" in stored else None
        # What a specification's checks may be for.
        self.kinds = [stored.get("wiring", "two-wire")]
        self.kinds += ["isolated"] * stored.get("isolated", False) + ["mains"] * (not stored.get("battery"))
        # Whether the calibrator reads its output, as a current, a voltage or by HART.
        self.is_measured: bool = stored["output"] != "display" and not stored.get("typed")
        self.speaks_hart = self.is_measured and (stored["output"] == "hart" or bool(stored.get("hart")))

        points: list[str] = stored.get("points", [])
        if shared_points and not points:
            points = [point for point in shared_points if self.low <= parse(point) <= self.high]
        elif not points:
            points = self._usual_points(spec, stored["range"])
        # As one text, since those of the largest task would take 15 KB in lists.
        self._points = " ".join(points)
        self.point_count = len(points)

    @property
    def points(self) -> list[str]:
        return self._points.split()

    @property
    def output_scale(self) -> TemperatureScale:
        """What its readings and errors are shown in."""
        return self.scale if self.output_unit == "degC" else TemperatureScale(self.output_unit)

    @property
    def is_loop_powered(self) -> bool:
        return self.is_measured and self.output_unit != "V" and "two-wire" in self.kinds and not self.supply

    @property
    def has_unstated_resolution(self) -> bool:
        """The last digit of a meter at an analogue output belongs to that meter's own accuracy."""
        return self.output_unit == "degC" and not self.resolution

    def ideal(self, degc: Ratio) -> Ratio:
        if self.output_unit == "degC":
            return degc
        return self.start + self.slope * (degc - self._origin)

    def is_failure_signal(self, value: Ratio, ideal: Ratio) -> bool:
        """NAMUR NE 43 has up to 3.6 mA and from 21 mA, and some makers 3.75 mA. A volt counts as 4 mA."""
        if not self.milliamps:
            return False
        microamps, ideal_microamps = [one.counts(3) * self.milliamps for one in (value, ideal)]
        return microamps >= 20_980 or microamps <= (3780 if ideal_microamps > 4800 else 3620)

    def _usual_points(self, spec: "Specification", ends: list[str]) -> list[str]:
        usual = spec.roles.get(self.role)
        if usual and parse(usual[0]) == self.low and parse(usual[-1]) == self.high:
            return list(usual)
        points = set(ends + self.scale.evenly_between(ends, spec.least_points - 1))
        if spec.zero_point and self.low < Ratio(0) < self.high:
            points.add("0")
        return sorted(points, key=parse)
