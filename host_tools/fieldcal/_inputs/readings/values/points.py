"""The point of a reading: as it is written, or else the one that the reference is at."""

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


class Plateaus:
    """The task's points, each as far around it as the specification lets the heat source be."""

    def __init__(self, task: Task) -> None:
        self._windows: list[tuple[str, str, Decimal, Decimal]] = []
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
                self._windows.append((point, unit, low, high))

    def point_at(self, value: Decimal, unit: str) -> str | None:
        near = [
            (abs(low + high - 2 * value), point)
            for point, own, low, high in self._windows
            if own == unit and low <= value <= high
        ]
        return min(near)[1] if near else None
