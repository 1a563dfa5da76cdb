"""A reading in the firmware's units."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from fieldcal._inputs.readings.files.cells import Cell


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


def in_order(readings: Iterable[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda one: (one.table, one.line, one.position))


def split(readings: list[Reading], key: Callable[[Reading], object]) -> list[list[Reading]]:
    parts: dict[object, list[Reading]] = {}
    for reading in readings:
        parts.setdefault(key(reading), []).append(reading)
    return list(parts.values())
