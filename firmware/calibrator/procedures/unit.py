"""An instrument, or one channel of it, under calibration."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.component import Amount, optional_number

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json, Sequence
    from calibrator.procedures.specifications.description import Specification
    from calibrator.sensors import Description

# A two-wire transmitter lives on its own output.
LEAST_TWO_WIRE_MA = const(4)


def output_ends(output: str) -> tuple[str, str, str]:
    """Of "20-4mA" or "-10-10V": the values at the range's lower and upper limit, and their unit."""
    unit = "mA" if output.endswith("mA") else "V" if output.endswith("V") else "degC"
    dash = output.find("-", 1)
    return ("", "", unit) if unit == "degC" else (output[:dash], output[dash + 1 : -len(unit)], unit)


class Tolerance:
    """The sum of an `amount` in `unit`, a class of the sensor and `digits`; or the `other`, if greater."""

    def __init__(self, terms: "Json") -> None:
        self.sensor_class: str | None = terms.get("class")
        self.unit: str = terms["unit"]
        self.amount = Amount(terms)
        self.digits = optional_number(terms, "digits")
        self.other = Tolerance(terms["or"]) if "or" in terms else None


class Unit:
    # In millionths: the least of an output that stays well above zero.
    live_zero = 0
    # Where NAMUR NE 43 applies: the mA that one of the output's units stands for.
    _milliamps = 0

    def __init__(self, stored: "Json", spec: "Specification", shared_points: "list[str] | None") -> None:
        self.tag: str = stored["tag"]
        # A name, or its own coefficients.
        self.sensor: Description = stored.get("probe") or stored.get("sensor", "")
        self.role: str = stored.get("role", "")
        self.low, self.high = map(parse, stored["range"])
        self.span = self.high - self.low
        self.resolution: str | None = stored.get("resolution")
        # Where it changes over the range: rows of the highest reading, and the step up to there.
        self.resolutions: Sequence[list[str]] = stored.get("resolutions", ())
        self.tolerance = Tolerance(stored["tolerance"]) if "tolerance" in stored else None
        # Its rated supply in volts, unless the calibrator's loop is to power it.
        self.supply: str | None = stored.get("supply")
        self.polling_address: int = stored.get("polling_address", 0)
        # Of a resistance that is sourced.
        self.wires: int = stored.get("wires", 3)

        first, last, self.output_unit = output_ends(stored["output"])
        # Output units per kelvin: Am/tm of JJF 1183. An error takes the slope's sign, and a limit does not.
        self.slope = self.gain = Ratio(1)
        self._start, wiring = self.low, "two-wire"
        if first:
            self._start, end = parse(first), parse(last)
            self.slope = (end - self._start).over(self.span)
            self.gain = self.slope if end > self._start else self.slope.magnitude()
            least, most = sorted([self._start.counts(6), end.counts(6)])
            if least * 20 >= most - least:
                self.live_zero = least
            is_current = self.output_unit == "mA"
            if least == (4_000_000 if is_current else 1_000_000) and most == 5 * least:
                self._milliamps = 4_000_000 // least
            elif not is_current or least < LEAST_TWO_WIRE_MA * 1_000_000:
                wiring = "four-wire"
        # What a specification's checks may be for.
        self.kinds = [stored.get("wiring", wiring)]
        self.kinds += ["isolated"] * stored.get("isolated", False) + ["mains"] * (not stored.get("battery"))
        # Whether the calibrator reads its output, as a current, a voltage or by HART.
        self.is_measured: bool = stored["output"] != "display" and not stored.get("typed")
        self.speaks_hart = self.is_measured and (stored["output"] == "hart" or bool(stored.get("hart")))

        self.points: list[str] = stored.get("points", [])
        if shared_points and not self.points:
            self.points = [point for point in shared_points if self.low <= parse(point) <= self.high]
        elif not self.points:
            self.points = self._usual_points(spec, stored["range"])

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
        return self._start + self.slope * (degc - self.low)

    def is_failure_signal(self, value: Ratio, ideal: Ratio) -> bool:
        """NAMUR NE 43 has up to 3.6 mA and from 21 mA, and some makers 3.75 mA. A volt counts as 4 mA."""
        if not self._milliamps:
            return False
        microamps, ideal_microamps = [one.counts(3) * self._milliamps for one in (value, ideal)]
        return microamps >= 20_980 or microamps <= (3780 if ideal_microamps > 4800 else 3620)

    def _usual_points(self, spec: "Specification", ends: list[str]) -> list[str]:
        usual = spec.roles.get(self.role)
        if usual and parse(usual[0]) == self.low and parse(usual[-1]) == self.high:
            return list(usual)
        gaps = spec.least_points - 1
        inner = [short_text(self.low + self.span * Ratio(step, gaps), 3) for step in range(1, gaps)]
        points = set(ends + inner)
        if spec.zero_point and self.low < Ratio(0) < self.high:
            points.add("0")
        return sorted(points, key=parse)
