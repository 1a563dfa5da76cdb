"""Warnings about the calibrator, the standards and the budget. Each is a `kind` with its facts."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse_counts
from calibrator.procedures.results.budget import Budget, expanded_squared
from calibrator.procedures.results.rtp import rtp_shift_mk

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

# What a budget may lack, and the lines of a task that supply it.
_GAPS = (
    ("reference", '[standards.{reference}]\nuncertainty = "... °C"'),
    ("source", '[standards.ID]\nuncertainty = "... °C"'),
    ("stated-uncertainty", '[standards.{reference}]\nuncertainty = "... °C"'),
    ("heat-source", '[heat_sources.ID]\nkind = "{kind}"\nuniformity = "... °C"'),
    ("meter", '[standards.ID]\nuncertainty = "... {output}"'),
    ("junction", '[[component]]\nname = "Junction"\nhalf_width = "... °C"'),
    ("cable", '[[component]]\nname = "Cable"\nhalf_width = "... µV"'),
)


def gaps(budget: Budget) -> "Iterator[str]":
    task, unit = budget.measurement.task, budget.measurement.unit
    if not budget.of_reference():
        yield "source" if task.is_sourced else "reference"
    elif (stated := budget.stated_share()) and not budget.reaches(stated):
        yield "stated-uncertainty"
    if not (task.is_sourced or budget.covering("heat-source", "uniformity", "stability")):
        yield "heat-source"
    if unit.output_unit != "degC" and not budget.covering("meter"):
        # Beside a heat source, a readout in °C is the reference's.
        readouts = [line.unit for line in budget.covering("readout")]
        units = readouts + [line.unit for line in budget.covering("unnamed")]
        if unit.output_unit not in units and not (task.is_sourced and "degC" in readouts):
            yield "meter"
    if task.is_sourced and budget.measurement.signal_unit == "mV":
        if task.junction != "none" and not budget.covering("junction"):
            yield "junction"
        if task.cable and not budget.covering("cable"):
            yield "cable"


class Cautions:
    """`note` each budget, and then ask what was `found`."""

    def __init__(self, task: "Task", history: "History") -> None:
        self._task = task
        self._history = history
        # By tag and by what was noted: a bit for each of the unit's points. Lists would take kilobytes.
        self._noted: dict[str, dict[str, int]] = {unit.tag: {} for unit in task.units}

    def note(self, budget: Budget) -> None:
        measurement, ratio = budget.measurement, self._task.spec.least_ratio
        unit, taken, tolerance = measurement.unit, measurement.taken, measurement.tolerance
        found = list(gaps(budget))
        if tolerance and expanded_squared(budget.of_standards) * Ratio(ratio * ratio) > tolerance.squared():
            found.append("standard-too-coarse")
        if budget.resolution and measurement.values and not taken.is_measured(unit.tag):
            is_coarse = taken.decimals(unit.tag) < parse_counts(budget.resolution)[1]
            found.append("coarse-readings" if is_coarse else "full-readings")
        noted = self._noted[unit.tag]
        bit = 1 << unit.points.index(taken.point) if found else 0
        for what in found:
            noted[what] = noted.get(what, 0) | bit

    def found(self) -> "Iterator[Json]":
        task, start = self._task, self._history.start
        # Readings that were taken elsewhere say nothing of an adjustment.
        date, adjustment = start["time"][:10], start["calibrator"].get("adjustment", {})
        if adjustment is None:
            yield {"kind": "calibrator-unadjusted"}
        elif adjustment.get("due", date) < date:
            yield {"kind": "calibrator-overdue", "due": adjustment["due"]}
        for entry in self._history.clock_warnings:
            yield dict(entry, kind="clock-behind")
        for standard in task.standards:
            if standard.due and standard.due < date:
                yield {"kind": "standard-overdue", "standard": standard.id, "due": standard.due}
            ohm = self._history.rtp.get(standard.id)
            if ohm and standard.certified_rtp and (shift := rtp_shift_mk(ohm, standard.certified_rtp)):
                yield {"kind": "rtp-shifted", "standard": standard.id, "value": shift}
        if not task.is_sourced and not task.most_components():
            yield {"kind": "no-budget"}
        for unit in task.units:
            yield from self._about(unit)

    def _about(self, unit: "Unit") -> "Iterator[Json]":
        def warning(kind: str, points: list[str], **facts: str) -> "Json":
            return dict(facts, kind=kind, unit=unit.tag, point=points[0], points=points)

        if points := self._points(unit, "standard-too-coarse"):
            yield warning("standard-too-coarse", points, ratio=str(self._task.spec.least_ratio))
        for missing, line in _GAPS:
            if points := self._points(unit, missing):
                task, reference, kind = self._task, None, None
                if not task.is_sourced:
                    reference, kind = task.reference(points[0]), task.heat_source_kind(points[0])
                add = line.format(
                    reference=reference.id if reference else "ID", kind=kind, output=unit.output_unit
                )
                yield warning("incomplete-budget", points, missing=missing, add=add)
        # A zero left off happens anywhere. At two points on end, the display may have dropped a digit.
        if full := self._points(unit, "full-readings"):
            for beyond in (
                unit.points[: unit.points.index(full[0])],
                unit.points[unit.points.index(full[-1]) :],
            ):
                points = [
                    point
                    for point in self._points(unit, "coarse-readings")
                    if point in beyond and point not in full
                ]
                if len(points) > 1:
                    yield warning("coarse-readings", points)

    def _points(self, unit: "Unit", what: str) -> list[str]:
        bits = self._noted[unit.tag].get(what, 0)
        return [point for place, point in enumerate(unit.points if bits else ()) if bits >> place & 1]
