"""The point of a reading: as it is written, or else the one that the reference is at."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from calibrator.language import symbol
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import signal_at
from calibrator.procedures.unit import Unit
from calibrator.sensors import OutOfRange
from fieldcal._inputs.readings.values.units import PERCENT, converted
from fieldcal._inputs.tasks.values import temperature_text

_SAME_POINT_DEGC = Decimal("0.0005")


def written_point(task: Task, number: Decimal, unit: str, units: list[Unit]) -> str:
    """`units` are those that it is for."""
    if unit != PERCENT:
        degc = converted(number, unit, "degC", is_difference=bool(task.differential_base))
        if task.scale.converts and unit != symbol(task.scale.name):
            # 37.778 °C is as near as three decimals come to 100 °F.
            known = (Decimal(point) for one in units for point in one.points)
            degc = next((point for point in known if abs(point - degc) <= _SAME_POINT_DEGC), degc)
        return temperature_text(degc if unit == "°C" else round(degc, 5))
    share = parse(f"{number / 100:.12f}")
    points = {short_text(task.scale.exact(short_text(one.low, 5)) + one.span * share, 5) for one in units}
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
