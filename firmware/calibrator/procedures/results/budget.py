"""The uncertainty budget of a measurement: from the task, its equipment, the calibrator and the readings."""

from calibrator import const
from calibrator.instrument.ranges import JUNCTION_ACCURACY_DEGC, ranges_of
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.component import Component
from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.results.measurement import Measurement, interpolated
from calibrator.procedures.temperatures import slope_at
from calibrator.uncertainty import variances

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json, Sequence

COVERAGE_FACTOR = const(2)
_USUAL_JUNCTION_DEGC = const("23")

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
        self.covers = component.covers
        self.is_counted = True


def total(lines: list[Line]) -> Ratio:
    return sum([line.share for line in lines if line.is_counted], Ratio(0))


class Budget:
    """Of independent components. `combined` is u_c squared, and `of_standards` the standards' part of it."""

    def __init__(self, measurement: Measurement, resolution: "str | None") -> None:
        self.measurement = measurement
        self.resolution = resolution
        task = measurement.task
        has_budget = bool(task.most_components())
        written, own = self._lines(task.components), []
        for stored in _calibrator_components(measurement, has_budget):
            own.append(Component(stored))
        figures = self._figures(own)
        # The share that the reference's or the source's `uncertainty` stands for.
        self.certified = total(
            [line for line in figures if "reference" in line.covers or "source" in line.covers]
        )
        if written and figures:
            _count_once(written, figures)
        self.lines = figures + written + self._lines(own) + self._lines(measurement.components)
        if not self._repeatability():
            self.lines += self._lines([_REPEATABILITY])
        if not has_budget:
            self.lines += self._lines([_OF_THE_REFERENCE])
        if resolution:
            self._add_resolution(parse(resolution) * task.scale.degree)
        self.of_standards = total([line for line in self.lines if not line.component.of_unit])
        self.combined = self.of_standards + total([line for line in self.lines if line.component.of_unit])

    def covering(self, *effects: str) -> list[Line]:
        """A component of zero is no cover."""
        return [
            line
            for line in self.lines
            for effect in line.covers
            if effect in effects and line.share.numerator
        ]

    def of_reference(self) -> list[Line]:
        """The lines for the reference or the source, but for its drift."""
        output_unit = self.measurement.unit.output_unit
        unnamed = [
            line for line in self.covering("unnamed") if line.unit == "degC" or line.unit != output_unit
        ]
        return [line for line in self.covering("reference", "source") + unnamed if not line.component.of_unit]

    def stated_share(self) -> "Ratio | None":
        """The share that the reference's `accuracy` asks for. Where none is named: the least of any."""
        task, taken = self.measurement.task, self.measurement.taken
        if task.is_sourced and taken.measured is not None:
            return None
        standards = [task.standard(taken.reference)] if taken.reference else task.standards
        stated = [standard.variance for standard in standards if standard.variance]
        return min(stated) * self.measurement.unit.gain.squared() if stated else None

    def reaches(self, stated_share: Ratio) -> bool:
        """Whether the reference's lines do, but for 2 % of rounding."""
        lines = self.of_reference()
        share = total(lines + self.covering("drift"))
        for line in lines:
            if points := line.component.fixed_points:
                # A couple's U is stated for its fixed points. Between them it is weighted, and smaller.
                worst = max(points).squared() + line.component.stability
                share = share + (worst - line.variance) * line.share.over(line.variance)
        return share * Ratio(104, 100) >= stated_share

    def _figures(self, own: list[Component]) -> list[Line]:
        """Of the standards and the heat source that serve at this point."""
        task, taken, degc = self.measurement.task, self.measurement.taken, self.measurement.nominal_degc
        lines = []
        for standard in task.standards:
            if standard.id == taken.reference:
                lines += self._lines(standard.components)
            elif not (standard in task.references or standard.probe or (own and standard.kind == "fieldcal")):
                for line in self._lines(standard.components) if standard.low <= degc <= standard.high else ():
                    effect = (
                        "meter" if line.unit in ("mA", "V") else "source" if task.is_sourced else "readout"
                    )
                    line.covers = [effect] if "reference" in line.covers else []
                    is_unread = effect == "readout" and line.unit not in ("degC", taken.reference_unit)
                    if not (is_unread or any(effect in component.covers for component in own)):
                        lines.append(line)
        for source in task.heat_sources:
            if source.id == taken.heat_source_id:
                lines += self._lines(source.components)
        return lines

    def _repeatability(self) -> list[Line]:
        return [line for line in self.lines if line.component.of_unit and line.component.is_type_a]

    def _add_resolution(self, step: Ratio) -> None:
        """Unless the specification counts both, the smaller of it and the repeatability is left out."""
        component = Component({"name": "Resolution", "of": "unit", "half_width": {}})
        line = Line(component, "degC", variances.from_half_width(step * Ratio(1, 2)), Ratio(1))
        if not self.measurement.task.spec.counts_both:
            repeatability = self._repeatability()
            line.is_counted = total(repeatability) < line.share
            for one in repeatability:
                one.is_counted = not line.is_counted
        self.lines.append(line)

    def _lines(self, components: "Sequence[Component]") -> list[Line]:
        """Of those that apply to this measurement."""
        measurement, lines = self.measurement, []
        for component in components:
            own_unit = measurement.unit.output_unit if component.of_unit else measurement.taken.reference_unit
            unit = component.unit or own_unit
            applies = unit in measurement.sensitivities and component.holds_at(measurement.nominal_degc)
            if applies and (variance := _variance(measurement, component, unit)):
                lines.append(Line(component, unit, variance, measurement.sensitivities[unit]))
        return lines


def _count_once(written: list[Line], figures: list[Line]) -> None:
    """Where a component and the equipment's own figure stand for the same effect, the larger counts."""
    for effect in ("reference", "drift", "source", "meter", "uniformity", "stability", "heat-source"):
        same = ("uniformity", "stability") if effect == "heat-source" else (effect,)
        theirs = [line for line in written if len(line.covers) == 1 and effect in line.covers]
        ours = [line for line in figures if line.covers and line.covers[0] in same]
        if theirs and ours:
            for line in ours if total(theirs) > total(ours) else theirs:
                line.is_counted = False


def _variance(measurement: Measurement, component: Component, unit: str) -> "Ratio | None":
    """None where it takes readings that there are not."""
    if component.amount:
        return measurement.amount(component.amount, unit).squared().over(component.divisor)
    if component.rows:
        return interpolated(component.rows, measurement.nominal_degc).squared().over(component.divisor)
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


def _calibrator_components(measurement: Measurement, has_budget: bool) -> "list[Json]":
    """Its stated accuracy, for what it measured or sourced. Without a budget, as if it had."""
    task, taken, unit = measurement.task, measurement.taken, measurement.unit
    was_there, signal_unit = taken.measured is not None, measurement.signal_unit
    if not (was_there or not has_budget if task.counts_calibrator is None else task.counts_calibrator):
        return []
    found = []
    if unit.is_measured and unit.output_unit != "degC":
        found.append(_accuracy(measurement, "measure", unit.output_unit, "meter"))
    if signal_unit and task.is_sourced:
        found.append(_accuracy(measurement, "source", signal_unit, "source"))
        if signal_unit == "mV" and task.junction == "internal":
            junction = parse((taken.source and taken.source.junction) or _USUAL_JUNCTION_DEGC)
            error_mv = parse(JUNCTION_ACCURACY_DEGC) * slope_at(task.sensor(unit.sensor), junction)
            found.append(_own("junction", "mV", {"fixed": short_text(error_mv.magnitude(), 9)}, "junction"))
    elif signal_unit and taken.reference_unit != "degC" and (not was_there or taken.is_measured(REFERENCE)):
        found.append(_accuracy(measurement, "measure", signal_unit, "readout"))
    for stored in () if was_there else found:
        # It only stands in for another instrument.
        del stored["covers"]
    return found


def _accuracy(measurement: Measurement, function: str, unit: str, effect: str) -> "Json":
    reading = measurement.readings[unit].magnitude()
    for used in ranges_of(function, unit):
        if reading <= Ratio(used.limit):
            break
    return _own(function + " " + unit, unit, {"of_reading": used.of_reading, "fixed": used.floor}, effect)


def _own(what: str, unit: str, half_width: "Json", effect: str) -> "Json":
    """In the form that a task's components are stored in."""
    name = "Calibrator: " + what
    return {"name": name, "of": "reference", "unit": unit, "half_width": half_width, "covers": [effect]}
