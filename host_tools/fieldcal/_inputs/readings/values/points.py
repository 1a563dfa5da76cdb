"""The point of a reading: as it is written, or else the one that the reference is at."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from calibrator.numeric.text import parse, short_text
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import signal_at
from calibrator.procedures.unit import Unit
from calibrator.sensors import OutOfRange
from fieldcal._inputs.readings.values.units import PERCENT, converted
from fieldcal._inputs.tasks.values import temperature_text


def written_point(task: Task, number: Decimal, unit: str, units: list[Unit]) -> str:
    """`units` are those that it is for."""
    if unit != PERCENT:
        degc = converted(number, unit, "degC", is_difference=bool(task.differential_base))
        return temperature_text(degc if unit == "°C" else round(degc, 5))
    points = {short_text(one.low + one.span * parse(f"{number / 100:.12f}"), 5) for one in units}
    if len(points) > 1:
        raise ValueError(f"{number:f} % is not one temperature, since the units' ranges differ")
    return temperature_text(points.pop())


def plateaus(task: Task, references: list[tuple[Decimal, str]]) -> list[str]:
    """For each value and unit of a log's reference: the task's point that it is at, or nothing."""
    windows = list(_windows(task))
    points = [
        min(
            [
                (abs(low + high - 2 * value), point)
                for point, own, low, high in windows
                if own == unit and low <= value <= high
            ],
            default=(0, ""),
        )[1]
        for value, unit in references
    ]
    # One scan between two that are at no point is a ramp that passes by.
    for index in range(1, len(points) - 1):
        if not points[index - 1] and not points[index + 1]:
            points[index] = ""
    return points


def _windows(task: Task) -> Iterator[tuple[str, str, Decimal, Decimal]]:
    """Around each point, in °C and in each probe's signal, as far as the specification allows."""
    for point in dict.fromkeys(point for unit in task.units for point in unit.points):
        degc, within = task.temperature(point), parse(task.heat_source(point).within)
        ends = {"degC": [degc - within, degc + within]}
        for standard in task.references:
            if standard.probe and standard.low <= degc <= standard.high:
                with suppress(OutOfRange):
                    ends[standard.unit] = [
                        signal_at(task.sensor(standard.probe), one) for one in ends["degC"]
                    ]
        for unit, found in ends.items():
            low, high = sorted(Decimal(short_text(one, 9)) for one in found)
            yield point, unit, low, high
