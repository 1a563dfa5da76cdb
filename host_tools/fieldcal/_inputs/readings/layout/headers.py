"""A header's label: its own, or the one that `--column` gives it."""

import re
from collections.abc import Sequence

from fieldcal._inputs.readings.files.cells import Cell, Sheet
from fieldcal._inputs.readings.layout.labels import UNIT, Label, Labels, simplified


class Headers:
    def __init__(self, labels: Labels, options: Sequence[str], sheets: list[Sheet]) -> None:
        """Each option is `HEADER=MEANING`, or a column's letter in place of its header."""
        self.labels = labels
        self._by_text: dict[str, str] = {}
        self._by_letter: dict[str, str] = {}
        self._unused = dict.fromkeys(options)
        rows = [row for sheet in sheets for row in sheet.rows] if options else []
        rows = [row for row in rows if not any(cell.is_number for cell in row.values())]
        # `T` may be a header, where a `C` for °C leaves the letter free.
        cells = [
            cell for row in rows for cell in row.values() if not labels(cell.text).all(UNIT) or cell.text[1:]
        ]
        texts = {name for cell in cells for name in _names(cell)}
        for option in options:
            header, meaning = _sides(option)
            if not header or not labels(meaning).is_understood or not labels(meaning).facts:
                raise ValueError(
                    f"--column '{option}': write HEADER=MEANING, where MEANING is point, reference, "
                    "a tag of the task, stage, stroke, cycle, unit or ignore"
                )
            is_letter = header not in texts and re.fullmatch("[a-z]{1,2}", header)
            if (self._by_letter if is_letter else self._by_text).setdefault(header, option) != option:
                raise ValueError(f"--column '{option}': that column is given twice")

    def label(self, cell: Cell, by_letter: bool = False) -> Label:
        option = self._option(cell, by_letter)
        return self.labels(_sides(option)[1] if option else cell.text)

    def is_mapped(self, cell: Cell, by_letter: bool = False) -> bool:
        return bool(self._option(cell, by_letter))

    def mapped(self, cells: list[Cell], own: Label) -> Label | None:
        """Of a column with these header cells. It keeps its own unit, unless another is given."""
        for cell in cells:
            if option := self._option(cell, by_letter=True):
                self._unused.pop(option, None)
                bracketed = [self.labels(one) for one in re.findall(r"[(\[/]([^()\[\]]+)", cell.text)]
                units = own.all(UNIT).union(*(one.all(UNIT) for one in bracketed))
                return Label(({UNIT: units} if units else {}) | self.label(cell, True).facts)
        return None

    def check_all_used(self) -> None:
        for option in self._unused:
            raise ValueError(f"--column '{option}': no table has a column with that header or letter")

    def _option(self, cell: Cell, by_letter: bool) -> str | None:
        for name in _names(cell) if self._by_text else ():
            if name in self._by_text:
                return self._by_text[name]
        return self._by_letter.get(cell.letter.lower()) if by_letter and self._by_letter else None


def _sides(option: str) -> tuple[str, str]:
    header, _, meaning = simplified(option).rpartition("=")
    return header.strip(), meaning.strip()


def _names(cell: Cell) -> list[str]:
    """Whole, and without what is in brackets."""
    text = simplified(cell.text)
    return [text, re.split(r"[(\[</]", text)[0].strip()]
