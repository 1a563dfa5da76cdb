"""A reading in the firmware's units."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from fieldcal._inputs.readings.files.cells import Cell

Item = TypeVar("Item")


@dataclass(frozen=True)
class Reading:
    cell: Cell
    channel: str
    unit: str
    value: str
    point: str
    # Each is empty where the sheet does not name it. A reference with no tag serves every unit.
    stage: str
    stroke: str
    cycle: str
    tag: str
    # Its table, and the row and column there.
    table: int
    line: int
    position: int
    written_unit: str
    # What the value is in, if it is a temperature.
    scale: str = "°C"


def in_order(readings: Iterable[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda one: (one.table, one.line, one.position))


def split(items: list[Item], key: Callable[[Item], object]) -> list[list[Item]]:
    parts: dict[object, list[Item]] = {}
    for item in items:
        parts.setdefault(key(item), []).append(item)
    return list(parts.values())
