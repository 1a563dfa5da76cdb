"""What each column of a table holds."""

from dataclasses import dataclass

from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.files.cells import Cell, counts_up, quoted
from fieldcal._inputs.readings.layout.headers import Headers
from fieldcal._inputs.readings.layout.labels import (
    CHANNEL,
    CYCLE,
    KIND,
    NUMBER,
    STAGE,
    STROKE,
    TAG,
    TROUBLE,
    UNIT,
    Label,
    joined,
)
from fieldcal._inputs.readings.layout.tables import Table, is_about_a_pass, is_percentage
from fieldcal._inputs.readings.values.units import POINT, SCALES
from fieldcal._inputs.tasks.values import at

# Roles, beside the point, the references, and the facets that a column may be given over to.
READING, INDEX, STATUS, REMARK, WORDS, EXTRA, UNREAD = (
    "reading",
    "index",
    "status",
    "remark",
    "words",
    "extra",
    "unread",
)
CHANNELS = (REFERENCE, SECOND_REFERENCE, READING)
FACETS = (STAGE, STROKE, CYCLE, TAG, UNIT)
_ROLES = {
    "index": INDEX,
    "status": STATUS,
    "aside": REMARK,
    "room": UNREAD,
    "correction": UNREAD,
    "computed": UNREAD,
}


@dataclass
class Column:
    position: int
    # From the top down.
    header: list[Cell]
    cells: list[Cell]
    label: Label
    role: str = UNREAD
    is_mapped: bool = False

    @property
    def name(self) -> str:
        return quoted(" ".join(cell.text for cell in self.header)) if self.header else self.cells[0].letter

    @property
    def place(self) -> str:
        return (self.header[-1] if self.header else self.cells[0]).place

    @property
    def has_numbers(self) -> bool:
        return any(cell.is_number for cell in self.cells)

    def hint(self, meaning: str = "MEANING") -> str:
        letters = {cell.letter for cell in self.header[-1:] + self.cells}
        # In a table that was turned, it is a row.
        name = letters.pop() if len(letters) == 1 else self.header[-1].quoted if self.header else self.name
        return f"--column {name}={meaning}"


def columns_of(task: Task, table: Table, headers: Headers) -> list[Column]:
    """Each by its own header and cells."""
    columns = []
    for position, header in _stacked(table).items():
        cells = [row[position] for row in table.body if position in row]
        own = _label(header, headers)
        mapped = headers.mapped([cell for cell in header if _is_over(table, cell, position)], own)
        column = Column(position, header, cells, mapped or own, is_mapped=bool(mapped))
        with at(column.place):
            column.role = _role(task, column, headers)
        columns.append(column)
    return columns


def _is_over(table: Table, cell: Cell, position: int) -> bool:
    return any(row.get(position) == cell for row in table.header)


def _stacked(table: Table) -> dict[int, list[Cell]]:
    """A header's cell spans the empty ones to its right, where the rows below tell those apart."""
    stacks: dict[int, list[Cell]] = {
        position: [] for position in sorted({at for row in table.header + table.body for at in row})
    }
    for level, row in enumerate(table.header):
        spanning = None
        for position, stack in stacks.items():
            has_lower = any(position in lower for lower in table.header[level + 1 :])
            if position in row:
                spanning = row[position] if has_lower else None
                stack.append(row[position])
            elif any(position in upper for upper in table.header[:level]) or not has_lower:
                spanning = None
            elif spanning:
                stack.append(spanning)
    return stacks


def _label(header: list[Cell], headers: Headers) -> Label:
    """Unknown words over a tag are a heading. Beside it or below, they may change what it means."""
    labels = [headers.labels(cell.text) for cell in header]
    tagged = [index for index, label in enumerate(labels) if label.all(TAG) or label.kind == REFERENCE]
    label = joined(labels)
    label.is_understood = all(one.is_understood for one in labels[max(tagged, default=0) :])
    # The lowest row has the last word on a column such as the time, under a logger's `Tag` and `Unit`.
    if labels and (labels[-1].kind in (*_ROLES, POINT) or label.kind in FACETS) and labels[-1].kind:
        label.facts[KIND] = labels[-1].all(KIND) | label.all(KIND) & {REFERENCE}
        label.is_understood = labels[-1].is_understood
    return label


def _role(task: Task, column: Column, headers: Headers) -> str:
    label, kind = column.label, column.label.kind
    is_ignored = column.is_mapped and label.all(TROUBLE)
    if is_ignored or not (column.cells or column.header):
        return UNREAD
    if kind in _ROLES or label.all(TROUBLE):
        return _ROLES.get(kind, WORDS)
    is_named = bool(label.all(TAG)) or column.is_mapped
    if kind in FACETS and label.is_understood and not (label.all(TAG) and column.has_numbers):
        return kind
    if column.cells and not column.has_numbers and not is_named:
        has_codes = any(headers.labels(cell.text).all(TROUBLE) for cell in column.cells)
        if not (kind in (REFERENCE, READING) and has_codes) and kind != POINT:
            return WORDS
    if not label.is_understood or not column.header:
        return EXTRA if column.has_numbers else WORDS
    if kind == POINT or is_percentage(label):
        return POINT
    if all(cell.left_out for cell in column.header + column.cells):
        return UNREAD
    # The output that a standard gives is the ideal one.
    if kind == REFERENCE and label.all(UNIT) == {"mA"}:
        return UNREAD
    is_temperature = label.all(UNIT) <= set(SCALES) and READING not in label.all(KIND) and not label.all(TAG)
    if kind == REFERENCE or (kind == "actual" and is_temperature and not task.is_sourced):
        is_second = task.differential_base and label.one(NUMBER) == "2"
        return SECOND_REFERENCE if is_second else REFERENCE
    numbers = [cell for cell in column.cells if cell.is_number]
    if not is_named and not label.all(UNIT) and not is_about_a_pass(label) and counts_up(numbers):
        return INDEX if len(numbers) > 1 or kind != READING else READING
    return READING if is_named or not label.all(CHANNEL) else EXTRA


def with_role(columns: list[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]
