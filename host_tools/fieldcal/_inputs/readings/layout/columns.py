"""What each column of a table holds."""

import re
from dataclasses import dataclass
from itertools import pairwise

from calibrator.procedures.readings import AS_FOUND, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.files.cells import Cell, counts_up, quoted
from fieldcal._inputs.readings.layout.headers import Headers
from fieldcal._inputs.readings.layout.labels import (
    CHANNEL,
    CYCLE,
    KIND,
    MEAN,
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
from fieldcal._inputs.readings.values.units import PERCENT, POINT, SCALES, quantity, target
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
        return f"--column {self.header[-1].letter if self.header else self.name}={meaning}"


def columns_of(task: Task, table: Table, headers: Headers) -> list[Column]:
    """Raises ValueError with the cell and the cause."""
    columns = []
    for position, header in _stacked(table).items():
        cells = [row[position] for row in table.body if position in row]
        own = _label(header, headers)
        mapped = headers.mapped([cell for cell in header if _is_over(table, cell, position)], own)
        column = Column(position, header, cells, mapped or own, is_mapped=bool(mapped))
        with at(column.place):
            column.role = _role(task, column, headers)
        columns.append(column)
    _choose_points(task, columns)
    _drop_doubles(task, columns)
    _check_channels(task, columns)
    _check_others(task, columns)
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
    is_ignored = column.is_mapped and kind == "aside"
    if is_ignored or not (column.cells or column.header):
        return UNREAD
    if kind in _ROLES:
        return _ROLES[kind]
    is_named = bool(label.all(TAG)) or column.is_mapped
    if kind in FACETS and label.is_understood and (kind == CYCLE or not label.all(TAG)):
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
    is_temperature = label.all(UNIT) <= set(SCALES) and READING not in label.all(KIND) and not label.all(TAG)
    if kind == REFERENCE or (kind == "actual" and is_temperature and not task.is_sourced):
        is_second = task.differential_base and label.one(NUMBER) == "2"
        return SECOND_REFERENCE if is_second else REFERENCE
    numbers = [cell for cell in column.cells if cell.is_number]
    if not is_named and not label.all(UNIT) and not is_about_a_pass(label) and counts_up(numbers):
        return INDEX if len(numbers) > 1 or kind != READING else READING
    return READING if is_named or not label.all(CHANNEL) else EXTRA


def _with_role(columns: list[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]


def _prefer(columns: list[Column], preferred: list[Column]) -> list[Column]:
    """The others are not read, unless there are none but they."""
    for column in columns if preferred else ():
        if not any(column is one for one in preferred):
            column.role = UNREAD if column.has_numbers else WORDS
    return preferred or columns


def _choose_points(task: Task, columns: list[Column]) -> None:
    """A form may give each point as a serial number, a percentage, a temperature and a signal."""
    points = _with_role(columns, POINT)
    if not points and task.is_sourced and len(readings := _with_role(columns, READING)) > 1:
        points = [one for one in readings if one.label.kind == "temperature" and not one.label.all(TAG)][:1]
        for column in points:
            column.role = POINT
    for is_better in (
        lambda one: one.has_numbers and not all(cell.left_out for cell in one.cells),
        lambda one: all(target(task, POINT, unit) for unit in one.label.all(UNIT)),
        lambda one: not counts_up([cell for cell in one.cells if cell.is_number]),
        lambda one: PERCENT not in one.label.all(UNIT) and not any(PERCENT in c.text for c in one.cells),
    ):
        points = _prefer(points, list(filter(is_better, points)))
    # Tables side by side have a column of points each.
    readings = _with_role(columns, READING)
    for left, right in pairwise(points):
        sides = {one.position < right.position for one in readings if one.position > left.position}
        if len(sides) < 2:
            if [cell.text for cell in left.cells] != [cell.text for cell in right.cells]:
                raise ValueError(
                    f"{right.place}: two columns are for 'point', {left.name} and {right.name}. "
                    f"Say what one of them is, as {right.hint('ignore')}"
                )
            right.role = UNREAD


def _drop_doubles(task: Task, columns: list[Column]) -> None:
    """Columns that say again what another one does."""
    readings = _with_role(columns, READING)

    def fits(column: Column) -> bool:
        tags = [unit.tag for unit in task.units if column.label.all(TAG) <= {unit.tag}]
        return all(any(target(task, tag, unit) for tag in tags) for unit in column.label.all(UNIT))

    for tag in {min(one.label.all(TAG), default="") for one in readings}:
        own = [one for one in readings if min(one.label.all(TAG), default="") == tag]
        _prefer(own, list(filter(fits, own)))
    readings = _with_role(columns, READING)
    plain = [one for one in readings if not one.label.all(MEAN)]
    for column in readings:
        label = column.label
        is_vague = (
            label.kind not in (READING, "actual") and not is_about_a_pass(label) and not label.all(NUMBER)
        )
        if (
            not label.all(TAG)
            and is_vague
            and any(one.label.all(TAG) or one.label.kind for one in plain if one is not column)
        ):
            column.role = UNREAD if label.all(MEAN) else EXTRA
    for column in _with_role(columns, *CHANNELS):
        if column.label.all(MEAN) and any(
            one.role == column.role
            and not one.label.all(MEAN)
            and one.has_numbers
            and all(column.label.all(facet) <= one.label.all(facet) for facet in (STAGE, STROKE, TAG))
            for one in columns
        ):
            column.role = UNREAD


def _check_channels(task: Task, columns: list[Column]) -> None:
    seen: dict[tuple[str, ...], Column] = {}
    only_tag = task.units[0].tag if len(task.units) == 1 else ""
    references = _with_role(columns, REFERENCE)
    for column in _with_role(columns, *CHANNELS):
        with at(f"{column.place}, column {column.name}"):
            label = column.label
            tag = label.one(TAG) or (only_tag if column.role == READING else "")
            if tag not in ("", *(unit.tag for unit in task.units)):
                raise ValueError(
                    f"the task has no one unit with this role; name it with {column.hint('TAG')}"
                )
            unit = quantity(label.one(UNIT) or "°C") if column.role == REFERENCE else ""
            key = (
                column.role,
                tag,
                label.one(STAGE) or AS_FOUND,
                unit,
                *map(label.one, (STROKE, CYCLE, NUMBER)),
            )
            if seen.setdefault(key, column) is not column:
                raise ValueError(
                    f"two columns are for '{tag if column.role == READING and tag else column.role}', this one "
                    f"and {seen[key].name}. Number them, name their stages or strokes, or use {column.hint()}"
                )
            if task.is_sourced and column.role != READING:
                raise ValueError(
                    "the transmitter procedure takes no reference column, since the calibrator is the source; "
                    f"with a sensor in a bath, use transmitter-with-sensor. If it holds the points: {column.hint(POINT)}"
                )
            has_first = any(one.label.all(NUMBER) == {"1"} for one in references)
            if column.role == REFERENCE and label.one(NUMBER) == "2" and not has_first:
                raise ValueError(f"'{SECOND_REFERENCE}' needs `differential_base` in the task")


def _check_others(task: Task, columns: list[Column]) -> None:
    """A column of numbers may be a unit whose tag is misspelt, unless each unit has its own."""
    named = {tag for one in _with_role(columns, READING) for tag in one.label.all(TAG)}
    is_complete = len(named) == len(task.units) and (task.is_sourced or _with_role(columns, REFERENCE))
    values = _with_role(columns, POINT, *CHANNELS)
    has_marks = any(re.search(r"\d[.,]\d", cell.text) for one in values for cell in one.cells)
    for column in columns:
        label, numbers = column.label, [cell for cell in column.cells if cell.is_number and not cell.left_out]
        if column.role == EXTRA and numbers and not column.header:
            if not values or column.position > values[0].position:
                raise ValueError(
                    f"{numbers[0].place}: {numbers[0].quoted} is under no header. "
                    "Decimal commas need `;` between cells"
                )
        elif column.role == EXTRA and numbers:
            is_akin = label.all(TAG) or is_about_a_pass(label) or label.kind in (REFERENCE, READING)
            if is_akin or not is_complete:
                raise ValueError(
                    f"{column.place}: the column {column.name} is not point, stage, reference or a tag of the "
                    f"task ({', '.join(unit.tag for unit in task.units)}). Say what it is with {column.hint()}, "
                    f"or {column.hint('ignore')}"
                )
        elif column.role == REMARK and not has_marks and re.search("note|remark|备注", column.name.lower()):
            for cell in (cell for cell in numbers if cell.text.isdigit()):
                raise ValueError(
                    f"{cell.place}: {cell.quoted} is no remark. Decimal commas need `;` between cells"
                )
        elif {"correction", REFERENCE} <= label.all(KIND) and any(
            re.search("[1-9]", c.text) for c in numbers
        ):
            raise ValueError(
                f"{column.place}: the reference's corrections in {column.name} would not be applied. Put them "
                f"in the task's `corrections`, or correct the readings; then add {column.hint('ignore')}"
            )
