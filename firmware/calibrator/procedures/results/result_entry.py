"""A result as a record has it."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import fixed_text, parse_counts, short_text
from calibrator.procedures.results.result import DECIMALS, Result, stored_digits
from calibrator.uncertainty.rounding import root_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json
    from calibrator.procedures.results.budget import Line


def record_entry(result: Result) -> "Json":
    measurement = result.measurement
    unit, error, tolerance = measurement.unit, measurement.error, measurement.tolerance
    entry: Json = {
        "stage": measurement.taken.stage,
        "unit": unit.tag,
        "point": measurement.taken.point,
        "actual": stored_digits(measurement.actual, 5),
        "mean": stored_digits(measurement.mean, DECIMALS),
        "error": stored_digits(error, DECIMALS),
        "error_unit": unit.output_unit,
        "error_degC": stored_digits(error.over(unit.slope), 6),
        "error_percent": stored_digits((error * Ratio(100)).over(unit.slope * unit.span), 6),
        "u_c": root_digits(result.budget.combined, 6),
        "U": root_digits(result.u_squared, 6),
        "k": stored_digits(result.k, 2),
        "dof": result.dof and stored_digits(result.dof, 1),
        "tolerance": stored_digits(tolerance, DECIMALS) if tolerance else None,
        "verdict": result.verdict,
        "budget": _budget_lines(result),
        "reported": _reported(result),
    }
    for name, value in result.stroke_errors():
        entry[name] = stored_digits(value, DECIMALS)
    if measurement.taken.round:
        entry["round"] = measurement.taken.round
    if measurement.is_failure_signal:
        entry["failure_signal"] = True
    if result.is_cmc:
        entry["cmc"] = True
    if measurement.correction:
        entry["correction"] = stored_digits(measurement.correction, 5)
    if stages := result.hart_stages():
        entry["hart"] = stages
    return entry


def _budget_lines(result: Result) -> "Iterator[Json]":
    """One at a time, since twenty would take 8 KB."""
    sensitivities: dict[str, bytes] = {}

    def entry_of(line: "Line") -> "Json":
        if line.unit not in sensitivities:
            sensitivities[line.unit] = root_digits(result.measurement.sensitivities[line.unit].squared(), 4)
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

    return map(entry_of, result.budget.lines)


def _reported(result: Result) -> "Json":
    measurement = result.measurement
    spec, unit = measurement.task.spec, measurement.unit
    scale, output_scale = unit.scale, unit.output_scale
    error, expanded = result.reported_error()
    output_decimals = parse_counts(expanded)[1]
    if result.resolution and not spec.output_ends_with_uncertainty:
        output_decimals = max(output_decimals, parse_counts(result.resolution)[1] + 1)
    # The same last digit in per cent: the first of one step of the reading.
    percent_decimals, one_percent = 0, unit.slope * unit.span * Ratio(1, 100)
    steps_in_a_percent = one_percent.magnitude().over(from_counts(1, result.finest) * output_scale.degree)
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
    others = [("_" + scale.name, unit.slope * scale.degree, result.finest)]
    others.append(("_percent", one_percent, percent_decimals))
    if scale.converts:
        others.append(("_degC", unit.slope, min(DECIMALS, result.finest + (scale.name == "degF"))))
        reported.update(scale=scale.name, point=scale.text(measurement.taken.point))
        if measurement.tolerance:
            reported["tolerance"] = short_text(measurement.tolerance.over(output_scale.degree), DECIMALS)
    for ending, divisor, decimals in others:
        is_same = unit.output_unit == "degC" and ending != "_percent" and divisor == scale.degree
        pair = (error, expanded) if is_same else result.reported_in(divisor, decimals)
        reported["error" + ending], reported["U" + ending] = pair
    for name, value in result.stroke_errors():
        for ending, divisor, _ in others + [("", output_scale.degree, 0)]:
            decimals = parse_counts(reported["U" + ending])[1]
            converted = value.over(divisor.magnitude() if name == "hysteresis" else divisor)
            reported[name + ending] = fixed_text(converted, decimals)
    return reported
