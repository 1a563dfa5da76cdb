"""The number in a cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from calibrator.language import symbol
from calibrator.numeric.text import short_text
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.files.cells import Cell, quoted, split_number
from fieldcal._inputs.readings.layout.labels import TROUBLE, UNIT, Label, Labels
from fieldcal._inputs.readings.values.units import SCALES, rescaled
from fieldcal._inputs.user_files import DECIMAL_COMMA, number

_LARGEST = 100_000
_MOST_DECIMALS = 20
NO_READING = "is a logger's code for no reading. Strike the value out, or delete it"


@dataclass(frozen=True)
class Value:
    cell: Cell
    # Its column in the table, and how a message names the cell.
    position: int
    place: str
    number: Decimal
    # Empty where nothing states it.
    unit: str


class Numbers:
    """Reads those of one table, which must agree on the decimal mark."""

    def __init__(self, task: Task, labels: Labels, cells: Iterable[Cell]) -> None:
        self._labels = labels
        self._has_points = any(re.search(r"\d\.\d", cell.text) for cell in cells)
        self._scale = symbol(task.scale.name) * task.scale.converts
        self._highest = max(Decimal(short_text(unit.high, 5)) for unit in task.units)

    def read(self, text: str, unit: str, facets: tuple[str, ...] = ()) -> tuple[Decimal, Label]:
        """With what follows it, which may tell these facets, or another unit than the one expected."""
        written, words = split_number(text) or (text, "")
        label = self._labels(words)
        if not label.is_understood or not set(label.facts) <= {UNIT, *facets} or (words and not label.facts):
            written = text
        if not text[-1].isdigit() and self._labels(text).all(TROUBLE):
            raise ValueError(f"{quoted(text)} is not a number: it {NO_READING}")
        scale = label.one(UNIT) or unit or self._scale
        if (
            scale in SCALES
            and rescaled(self._highest, "°C", scale) > 900
            and re.match(r"[123],\d{3}(?!\d)", written)
        ):
            raise ValueError(f"the comma in '{text}' may group thousands: leave it out, or write a point")
        if DECIMAL_COMMA.fullmatch(written):
            if self._has_points:
                raise ValueError(
                    f"'{text}' has a comma, but other numbers have a decimal point: use one mark"
                )
            written = written.replace(",", ".")
        value = number(written)
        if abs(value) > _LARGEST:
            raise ValueError(f"{text} is beyond {_LARGEST}, and {NO_READING}")
        if len(f"{value:f}".partition(".")[2]) > _MOST_DECIMALS:
            raise ValueError(f"{text} has over {_MOST_DECIMALS} decimals")
        return value, label
