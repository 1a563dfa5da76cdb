"""The result of one unit at one point."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import counts_text, fixed_text, parse, parse_counts, short_digits
from calibrator.procedures.results.budget import COVERAGE_FACTOR, Budget, expanded_squared
from calibrator.procedures.results.measurement import Measurement
from calibrator.uncertainty.conformity import verdict
from calibrator.uncertainty.rounding import report, rounded_u

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json

# The finest digit of an unrounded result, and so of a reported one.
DECIMALS = const(8)
# JJF 1059.1, table 1: the range method's degrees of freedom in tenths, for n = 2 to 9.
_RANGE_DOF = (9, 18, 27, 36, 45, 53, 60, 68)
# Student's t for 95 % in hundredths, at one to four degrees of freedom.
_FIRST_T = (1271, 430, 318, 278)


class Result:
    """`typed_decimals` are the most read from the unit. They stand in for a resolution not stated."""

    def __init__(self, measurement: Measurement, typed_decimals: "int | None") -> None:
        self.measurement = measurement
        task, tolerance = measurement.task, measurement.tolerance
        self.resolution = measurement.resolution()
        if not self.resolution and typed_decimals is not None:
            self.resolution = counts_text(1, max(0, min(typed_decimals, DECIMALS)))
        budget = self.budget = Budget(measurement, self.resolution)
        self.dof = _effective_dof(budget)
        self.k = _students_k(self.dof) if task.takes_students_k else Ratio(COVERAGE_FACTOR)
        self.u_squared = budget.combined * self.k.squared()

        # No U is printed below the laboratory's CMC, nor below the reference's own.
        degc, gain = measurement.nominal_degc, measurement.unit.gain
        floors = [(least * gain).squared() for low, high, least in task.cmc if low <= degc <= high]
        self.is_cmc = bool(floors) and max(floors) > self.u_squared
        self.u_squared = max(floors + [self.u_squared])
        if (stated := budget.stated_share()) and budget.reaches(stated):
            floors.append(expanded_squared(stated))
        if budget.certified.numerator:
            floors.append(expanded_squared(budget.certified))
        self._least_squared = max(floors) if floors else None

        self.verdict = None
        if tolerance:
            self.verdict = verdict(measurement.worst, self.u_squared, tolerance, task.decision_rule)
            if measurement.is_failure_signal:
                self.verdict = "fail"
        self.finest = DECIMALS
        if self.resolution and task.spec.uncertainty_ends_with_reading:
            self.finest = parse_counts(self.resolution)[1]

    def reported_error(self) -> tuple[str, str]:
        """The error and U as printed, in the output's scale. They have the digit that decides the verdict."""
        measurement, task = self.measurement, self.measurement.task
        degree = measurement.unit.output_scale.degree
        error, expanded = self.reported_in(degree, self.finest)
        while measurement.tolerance and not measurement.is_failure_signal:
            decimals = parse_counts(expanded)[1]
            worst = parse(fixed_text(measurement.worst.over(degree), decimals)) * degree
            squared = (parse(expanded) * degree).squared()
            as_read = verdict(worst, squared, measurement.tolerance, task.decision_rule)
            if as_read == self.verdict or decimals >= DECIMALS:
                break
            value, squared, least = self._divided(degree)
            counts = rounded_u(squared, decimals + 1, task.rounds_u_up, least)
            error, expanded = fixed_text(value, decimals + 1), counts_text(counts, decimals + 1)
        return error, expanded

    def stroke_errors(self) -> "Iterator[tuple[str, Ratio]]":
        """With their names in a record, where both strokes were read."""
        if self.measurement.strokes:
            up, down = self.measurement.strokes
            yield from zip(("error_up", "error_down", "hysteresis"), (up, down, (down - up).magnitude()))

    def hart_stages(self) -> "Json | None":
        """Splits the error at the digital value. A stage is off if it is beyond U and half the tolerance."""
        measurement, slope = self.measurement, self.measurement.unit.slope
        if not measurement.pv or measurement.is_failure_signal:
            return None
        of_input = (measurement.pv - measurement.actual) * slope
        limit = max(self.u_squared, (measurement.tolerance or Ratio(0)).squared() * Ratio(1, 4))
        stages: Json = {"pv": stored_digits(measurement.pv, 5), "off": []}
        for stage, error in (("input", of_input), ("output", measurement.error - of_input)):
            stages[stage + "_error_degC"] = stored_digits(error.over(slope), 5)
            if error.squared() > limit:
                stages["off"].append(stage)
        return stages

    def reported_in(self, divisor: Ratio, most_decimals: int) -> tuple[str, str]:
        task = self.measurement.task
        error, squared, least = self._divided(divisor)
        return report(error, squared, task.digits_of_u, task.rounds_u_up, most_decimals, least)

    def _divided(self, divisor: Ratio) -> "tuple[Ratio, Ratio, Ratio | None]":
        """The error, U squared and the least U squared, in another unit."""
        least = self._least_squared and self._least_squared.over(divisor.squared())
        return self.measurement.error.over(divisor), self.u_squared.over(divisor.squared()), least


def _effective_dof(budget: Budget) -> "Ratio | None":
    """By Welch and Satterthwaite (JCGM 100, G.4.1). None stands for over a million."""
    measurement, inverse = budget.measurement, Ratio(0)
    for line in budget.lines:
        component = line.component
        if line.is_counted and line.share.numerator and (component.method or component.dof):
            count = len(measurement.values if component.of_unit else measurement.reference_values)
            dof = Ratio(component.dof or count - 1)
            if component.method == "range" and count <= len(_RANGE_DOF) + 1:
                dof = Ratio(_RANGE_DOF[count - 2], 10)
            # Rounded, or the fraction's digits would grow fourfold.
            inverse = inverse + from_counts(line.share.over(budget.combined).counts(8), 8).squared().over(dof)
    return Ratio(1).over(inverse) if inverse * Ratio(10**6) >= Ratio(1) else None


def _students_k(dof: "Ratio | None") -> Ratio:
    """For 95 %, to two decimals, at the whole number of degrees of freedom below (JCGM 100, G.4.1)."""
    whole = max(1, dof.counts(3) // 1000) if dof else 10**6
    if whole <= len(_FIRST_T):
        return Ratio(_FIRST_T[whole - 1], 100)
    # The series in powers of 1/dof, in millionths.
    t = 0
    for term in (1_589_534, 2_555_850, 2_822_499, 2_372_271, 1_959_964):
        t = t // whole + term
    return Ratio(from_counts(t, 6).counts(2), 100)


def stored_digits(value: Ratio, decimals: int) -> bytes:
    return short_digits(value.counts(decimals), decimals)
