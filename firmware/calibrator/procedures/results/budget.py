"""The uncertainty budget of a measurement: the task's components, the calibrator's, and the readings'."""

from calibrator import const
from calibrator.instrument.ranges import JUNCTION_ACCURACY_DEGC, ranges_of
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.component import Component
from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.results.measurement import Measurement
from calibrator.procedures.temperatures import slope_at
from calibrator.uncertainty import variances

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

COVERAGE_FACTOR = const(2)
_USUAL_JUNCTION_DEGC = "23"

_REPEATABILITY = Component({"name": "Repeatability", "of": "unit", "readings": "bessel"})
_OF_THE_REFERENCE = Component(
    {"name": "Repeatability of the reference", "of": "reference", "readings": "bessel"}
)


def expanded_squared(combined_squared: Ratio) -> Ratio:
    return combined_squared * Ratio(COVERAGE_FACTOR * COVERAGE_FACTOR)


class Line:
    """A component at one measurement. `variance` is in `unit`, and `share` in the error's unit, squared."""

    def __init__(self, component: Component, unit: str, variance: Ratio, sensitivity: Ratio) -> None:
        self.component = component
        self.unit = unit
        self.variance = variance
        self.share = variance if sensitivity.is_one() else variance * sensitivity.squared()
        self.is_counted = True


class Budget:
    """Of independent components. `combined` is u_c squared, and `of_standards` the standards' part of it."""

    def __init__(self, measurement: Measurement, resolution: "str | None") -> None:
        self.measurement = measurement
        self.lines: list[Line] = []
        stated = measurement.task.components
        for component in stated:
            self._add(component)
        for stored in _calibrator_components(measurement):
            self._add(Component(stored))
        if not self._repeatability():
            self._add(_REPEATABILITY)
        if not stated:
            self._add(_OF_THE_REFERENCE)
        if resolution:
            self._add_resolution(parse(resolution))

        self.of_standards = of_unit = Ratio(0)
        for line in self.lines:
            if not line.component.of_unit:
                self.of_standards = self.of_standards + line.share
            elif line.is_counted:
                of_unit = of_unit + line.share
        self.combined = self.of_standards + of_unit

    def _repeatability(self) -> list[Line]:
        return [line for line in self.lines if line.component.of_unit and line.component.is_type_a]

    def _add_resolution(self, step: Ratio) -> None:
        """Unless the specification counts both, the smaller of it and the repeatability is left out."""
        component = Component({"name": "Resolution", "of": "unit", "half_width": {}})
        line = Line(component, "degC", variances.from_half_width(step * Ratio(1, 2)), Ratio(1))
        if not self.measurement.task.spec.counts_both:
            repeatability = self._repeatability()
            line.is_counted = sum([one.share for one in repeatability], Ratio(0)) < line.share
            for one in repeatability:
                one.is_counted = not line.is_counted
        self.lines.append(line)

    def _add(self, component: Component) -> None:
        """Unless it does not apply to this measurement."""
        measurement = self.measurement
        own_unit = measurement.unit.output_unit if component.of_unit else measurement.taken.reference_unit
        unit = component.unit or own_unit
        applies = unit in measurement.sensitivities and component.holds_at(measurement.nominal_degc)
        if applies and (variance := _variance(measurement, component, unit)):
            self.lines.append(Line(component, unit, variance, measurement.sensitivities[unit]))


def _variance(measurement: Measurement, component: Component, unit: str) -> "Ratio | None":
    """None where it takes readings that there are not."""
    if component.amount:
        return measurement.amount(component.amount, unit).squared().over(component.divisor)
    if component.fixed_points:
        between = variances.between_fixed_points(component.fixed_points, measurement.nominal_degc)
        return between + component.stability
    values = measurement.values if component.of_unit else measurement.reference_values
    sequence = measurement.task.spec.sequence
    planned = sequence.count("U") + sequence.count("D") if component.of_unit else sequence.count("R")
    averaged = Ratio(component.mean_of or len(values) or planned or 1)
    if component.known:
        return component.known.over(averaged)
    if len(values) < 2:
        return None
    return (variances.from_range if component.method == "range" else variances.bessel)(values).over(averaged)


def _calibrator_components(measurement: Measurement) -> "list[Json]":
    """Its stated accuracy, for what it measured or sourced. Without a budget, as if it had."""
    task, taken, unit, signal_unit = (
        measurement.task,
        measurement.taken,
        measurement.unit,
        measurement.signal_unit,
    )
    was_there = taken.measured is not None
    if not (was_there or not task.components if task.counts_calibrator is None else task.counts_calibrator):
        return []
    found = []
    if unit.is_measured and unit.output_unit != "degC":
        found.append(_accuracy(measurement, "measure", unit.output_unit))
    if signal_unit and task.is_sourced:
        found.append(_accuracy(measurement, "source", signal_unit))
        if signal_unit == "mV" and task.junction == "internal":
            junction = parse((taken.source and taken.source.junction) or _USUAL_JUNCTION_DEGC)
            error_mv = parse(JUNCTION_ACCURACY_DEGC) * slope_at(task.sensor(unit.sensor), junction)
            found.append(_own("junction", "mV", {"fixed": short_text(error_mv.magnitude(), 9)}))
    elif signal_unit and taken.reference_unit != "degC" and (not was_there or taken.is_measured(REFERENCE)):
        found.append(_accuracy(measurement, "measure", signal_unit))
    return found


def _accuracy(measurement: Measurement, function: str, unit: str) -> "Json":
    reading = measurement.readings[unit].magnitude()
    for used in ranges_of(function, unit):
        if reading <= Ratio(used.limit):
            break
    return _own(function + " " + unit, unit, {"of_reading": used.of_reading, "fixed": used.floor})


def _own(what: str, unit: str, half_width: "Json") -> "Json":
    """In the form that a task's components are stored in."""
    return {"name": "Calibrator: " + what, "of": "reference", "unit": unit, "half_width": half_width}
