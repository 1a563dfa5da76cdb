"""The result of one unit at one point, and its form in a record."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts, mean
from calibrator.numeric.text import counts_text, fixed_text, parse_counts, short_digits
from calibrator.procedures.readings import PV
from calibrator.procedures.results.budget import COVERAGE_FACTOR, Budget, expanded_squared
from calibrator.procedures.results.measurement import Measurement
from calibrator.uncertainty.conformity import verdict
from calibrator.uncertainty.rounding import report, root_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

# The finest digit of an unrounded result, and so of a reported one.
_DECIMALS = const(8)
_ELECTRICAL_DECIMALS = const(3)  # JJF 1183, 7.4


class Result:
    """`typed_decimals` are the most read from the unit. They stand in for a resolution not stated."""

    def __init__(self, measurement: Measurement, typed_decimals: "int | None") -> None:
        self.measurement = measurement
        self._resolution = measurement.unit.resolution
        if not self._resolution and typed_decimals is not None:
            self._resolution = counts_text(1, max(0, min(typed_decimals, _DECIMALS)))
        self.budget = Budget(measurement, self._resolution)
        self._u_squared = expanded_squared(self.budget.combined)
        tolerance = measurement.tolerance
        self.verdict = verdict(measurement.error, self._u_squared, tolerance) if tolerance else None
        self._finest = _DECIMALS
        if self._resolution and measurement.task.spec.uncertainty_ends_with_reading:
            self._finest = parse_counts(self._resolution)[1]

    def reported_error(self) -> tuple[str, str]:
        """The error and U as printed, in the output's unit."""
        return self._reported_in(Ratio(1), self._finest)

    def hart_stages(self) -> "Json | None":
        """Splits the error at the digital value. A stage is off if it is beyond U and half the tolerance."""
        measurement, gain = self.measurement, self.measurement.unit.gain
        digital = measurement.taken.values(measurement.unit.tag + PV)
        if not digital:
            return None
        of_input = (mean(digital) - measurement.actual) * gain
        limit = max(self._u_squared, (measurement.tolerance or Ratio(0)).squared() * Ratio(1, 4))
        stages: Json = {"pv": _short(mean(digital), 5), "off": []}
        for stage, error in (("input", of_input), ("output", measurement.error - of_input)):
            stages[stage + "_error_degC"] = _short(error.over(gain), 5)
            if error.squared() > limit:
                stages["off"].append(stage)
        return stages

    def record_entry(self) -> "Json":
        measurement = self.measurement
        unit, error, tolerance = measurement.unit, measurement.error, measurement.tolerance
        entry: Json = {
            "stage": measurement.taken.stage,
            "unit": unit.tag,
            "point": measurement.taken.point,
            "actual": _short(measurement.actual, 5),
            "mean": _short(measurement.mean, _DECIMALS),
            "error": _short(error, _DECIMALS),
            "error_unit": unit.output_unit,
            "error_degC": _short(error.over(unit.gain), 6),
            "error_percent": _short((error * Ratio(100)).over(unit.gain * unit.span), 6),
            "u_c": root_digits(self.budget.combined, 6),
            "U": root_digits(self._u_squared, 6),
            "k": str(COVERAGE_FACTOR),
            "tolerance": _short(tolerance, _DECIMALS) if tolerance else None,
            "verdict": self.verdict,
            "budget": self._budget_lines(),
            "reported": self._reported(),
        }
        if stages := self.hart_stages():
            entry["hart"] = stages
        return entry

    def _budget_lines(self) -> "list[Json]":
        lines, sensitivities = [], {}
        for line in self.budget.lines:
            if line.unit not in sensitivities:
                sensitivities[line.unit] = root_digits(self.measurement.sensitivities[line.unit].squared(), 4)
            u = root_digits(line.variance, 4)
            entry: Json = {
                "name": line.component.name,
                "type": "A" if line.component.is_type_a else "B",
                "u": u,
                "unit": line.unit,
                "c": sensitivities[line.unit],
                "cu": u if line.share is line.variance else root_digits(line.share, 4),
            }
            if not line.is_counted:
                entry["counted"] = False
            lines.append(entry)
        return lines

    def _reported(self) -> "Json":
        measurement = self.measurement
        spec, unit = measurement.task.spec, measurement.unit
        output_decimals = _ELECTRICAL_DECIMALS
        if self._resolution:
            output_decimals = spec.degc_decimals or parse_counts(self._resolution)[1] + 1
        elif unit.output_unit == "degC":
            output_decimals = spec.degc_decimals or output_decimals
        # The same last digit in per cent: the first of one step of the reading.
        percent_decimals, one_percent = 0, unit.gain * unit.span * Ratio(1, 100)
        steps_in_a_percent = one_percent.over(from_counts(1, self._finest))
        while steps_in_a_percent.numerator > steps_in_a_percent.denominator * 10**percent_decimals:
            percent_decimals += 1
        reported = {
            "actual": fixed_text(measurement.actual, spec.degc_decimals or max(2, output_decimals)),
            "ideal": fixed_text(measurement.ideal, output_decimals),
            "mean": fixed_text(measurement.mean, output_decimals),
        }
        reported["error"], reported["U"] = self.reported_error()
        reported["error_degC"], reported["U_degC"] = self._reported_in(unit.gain, self._finest)
        reported["error_percent"], reported["U_percent"] = self._reported_in(one_percent, percent_decimals)
        return reported

    def _reported_in(self, divisor: Ratio, most_decimals: int) -> tuple[str, str]:
        task = self.measurement.task
        error, squared = self.measurement.error.over(divisor), self._u_squared.over(divisor.squared())
        return report(error, squared, task.digits_of_u, task.rounds_u_up, most_decimals)


def _short(value: Ratio, decimals: int) -> bytes:
    return short_digits(value.counts(decimals), decimals)
