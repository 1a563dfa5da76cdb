"""The result of one unit at one point, and its form in a record."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import counts_text, fixed_text, parse, parse_counts, short_digits, short_text
from calibrator.procedures.results.budget import COVERAGE_FACTOR, Budget, expanded_squared
from calibrator.procedures.results.measurement import Measurement
from calibrator.uncertainty.conformity import verdict
from calibrator.uncertainty.rounding import report, root_digits, rounded_u

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json
    from calibrator.procedures.results.budget import Line

# The finest digit of an unrounded result, and so of a reported one.
_DECIMALS = const(8)
# JJF 1059.1, table 1: the range method's degrees of freedom in tenths, for n = 2 to 9.
_RANGE_DOF = (9, 18, 27, 36, 45, 53, 60, 68)
# Student's t for 95 % in hundredths, at one to four degrees of freedom.
_FIRST_T = (1271, 430, 318, 278)


class Result:
    """`typed_decimals` are the most read from the unit. They stand in for a resolution not stated."""

    def __init__(self, measurement: Measurement, typed_decimals: "int | None") -> None:
        self.measurement = measurement
        task, tolerance = measurement.task, measurement.tolerance
        self._resolution = measurement.resolution()
        if not self._resolution and typed_decimals is not None:
            self._resolution = counts_text(1, max(0, min(typed_decimals, _DECIMALS)))
        budget = self.budget = Budget(measurement, self._resolution)
        self._dof = _effective_dof(budget)
        self.k = _students_k(self._dof) if task.takes_students_k else Ratio(COVERAGE_FACTOR)
        self._u_squared = budget.combined * self.k.squared()

        # No U is printed below the laboratory's CMC, nor below the reference's own.
        degc, gain = measurement.nominal_degc, measurement.unit.gain
        floors = [(least * gain).squared() for low, high, least in task.cmc if low <= degc <= high]
        self._is_cmc = bool(floors) and max(floors) > self._u_squared
        self._u_squared = max(floors + [self._u_squared])
        if (stated := budget.stated_share()) and budget.reaches(stated):
            floors.append(expanded_squared(stated))
        if budget.certified.numerator:
            floors.append(expanded_squared(budget.certified))
        self._least_squared = max(floors) if floors else None

        self.verdict = None
        if tolerance:
            self.verdict = verdict(measurement.worst, self._u_squared, tolerance, task.decision_rule)
            if measurement.is_failure_signal:
                self.verdict = "fail"
        self._finest = _DECIMALS
        if self._resolution and task.spec.uncertainty_ends_with_reading:
            self._finest = parse_counts(self._resolution)[1]

    def reported_error(self) -> tuple[str, str]:
        """The error and U as printed, in the output's scale. They have the digit that decides the verdict."""
        measurement, task = self.measurement, self.measurement.task
        degree = measurement.unit.output_scale.degree
        error, expanded = self._reported_in(degree, self._finest)
        while measurement.tolerance and not measurement.is_failure_signal:
            decimals = parse_counts(expanded)[1]
            worst = parse(fixed_text(measurement.worst.over(degree), decimals)) * degree
            squared = (parse(expanded) * degree).squared()
            as_read = verdict(worst, squared, measurement.tolerance, task.decision_rule)
            if as_read == self.verdict or decimals >= _DECIMALS:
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
        limit = max(self._u_squared, (measurement.tolerance or Ratio(0)).squared() * Ratio(1, 4))
        stages: Json = {"pv": _short(measurement.pv, 5), "off": []}
        for stage, error in (("input", of_input), ("output", measurement.error - of_input)):
            stages[stage + "_error_degC"] = _short(error.over(slope), 5)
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
            "error_degC": _short(error.over(unit.slope), 6),
            "error_percent": _short((error * Ratio(100)).over(unit.slope * unit.span), 6),
            "u_c": root_digits(self.budget.combined, 6),
            "U": root_digits(self._u_squared, 6),
            "k": _short(self.k, 2),
            "dof": self._dof and _short(self._dof, 1),
            "tolerance": _short(tolerance, _DECIMALS) if tolerance else None,
            "verdict": self.verdict,
            "budget": self._budget_lines(),
            "reported": self._reported(),
        }
        for name, value in self.stroke_errors():
            entry[name] = _short(value, _DECIMALS)
        if measurement.taken.round:
            entry["round"] = measurement.taken.round
        if measurement.is_failure_signal:
            entry["failure_signal"] = True
        if self._is_cmc:
            entry["cmc"] = True
        if measurement.correction:
            entry["correction"] = _short(measurement.correction, 5)
        if stages := self.hart_stages():
            entry["hart"] = stages
        return entry

    def _budget_lines(self) -> "Iterator[Json]":
        """One at a time, since twenty would take 8 KB."""
        sensitivities: dict[str, bytes] = {}

        def entry_of(line: "Line") -> "Json":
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
            return entry

        return map(entry_of, self.budget.lines)

    def _reported(self) -> "Json":
        measurement = self.measurement
        spec, unit = measurement.task.spec, measurement.unit
        scale, output_scale = unit.scale, unit.output_scale
        error, expanded = self.reported_error()
        output_decimals = parse_counts(expanded)[1]
        if self._resolution and not spec.output_ends_with_uncertainty:
            output_decimals = max(output_decimals, parse_counts(self._resolution)[1] + 1)
        # The same last digit in per cent: the first of one step of the reading.
        percent_decimals, one_percent = 0, unit.slope * unit.span * Ratio(1, 100)
        steps_in_a_percent = one_percent.magnitude().over(from_counts(1, self._finest) * output_scale.degree)
        while steps_in_a_percent.numerator > steps_in_a_percent.denominator * 10**percent_decimals:
            percent_decimals += 1
        reported = {
            "actual": fixed_text(
                scale.from_celsius(measurement.actual),
                max(2, output_decimals if unit.output_unit == "degC" else 0),
            ),
            "ideal": fixed_text(output_scale.from_celsius(measurement.ideal), output_decimals),
            "mean": fixed_text(output_scale.from_celsius(measurement.mean), output_decimals),
            "error": error,
            "U": expanded,
        }
        # By the ending of their keys: what divides the errors, and the finest digit.
        others = [("_" + scale.name, unit.slope * scale.degree, self._finest)]
        others.append(("_percent", one_percent, percent_decimals))
        if scale.converts:
            others.append(("_degC", unit.slope, min(_DECIMALS, self._finest + (scale.name == "degF"))))
            reported.update(scale=scale.name, point=scale.text(measurement.taken.point))
            if measurement.tolerance:
                reported["tolerance"] = short_text(measurement.tolerance.over(output_scale.degree), _DECIMALS)
        for ending, divisor, decimals in others:
            is_same = unit.output_unit == "degC" and ending != "_percent" and divisor == scale.degree
            pair = (error, expanded) if is_same else self._reported_in(divisor, decimals)
            reported["error" + ending], reported["U" + ending] = pair
        for name, value in self.stroke_errors():
            for ending, divisor, _ in others + [("", output_scale.degree, 0)]:
                decimals = parse_counts(reported["U" + ending])[1]
                converted = value.over(divisor.magnitude() if name == "hysteresis" else divisor)
                reported[name + ending] = fixed_text(converted, decimals)
        return reported

    def _reported_in(self, divisor: Ratio, most_decimals: int) -> tuple[str, str]:
        task = self.measurement.task
        error, squared, least = self._divided(divisor)
        return report(error, squared, task.digits_of_u, task.rounds_u_up, most_decimals, least)

    def _divided(self, divisor: Ratio) -> "tuple[Ratio, Ratio, Ratio | None]":
        """The error, U squared and the least U squared, in another unit."""
        least = self._least_squared and self._least_squared.over(divisor.squared())
        return self.measurement.error.over(divisor), self._u_squared.over(divisor.squared()), least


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


def _short(value: Ratio, decimals: int) -> bytes:
    return short_digits(value.counts(decimals), decimals)
