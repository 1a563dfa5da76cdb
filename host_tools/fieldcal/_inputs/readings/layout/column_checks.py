"""Columns that leave a doubt. Each check raises ValueError with the cell and the cause."""

import re

from calibrator.procedures.readings import AS_FOUND, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.layout.columns import (
    CHANNELS,
    EXTRA,
    READING,
    REMARK,
    Column,
    with_role,
)
from fieldcal._inputs.readings.layout.labels import (
    CYCLE,
    KIND,
    NUMBER,
    STAGE,
    STROKE,
    TAG,
    UNIT,
)
from fieldcal._inputs.readings.layout.tables import is_about_a_pass
from fieldcal._inputs.readings.values.units import POINT, quantity
from fieldcal._inputs.tasks.values import at


def check_channels(task: Task, columns: list[Column]) -> None:
    seen: dict[tuple[str, ...], Column] = {}
    only_tag = task.units[0].tag if len(task.units) == 1 else ""
    references = with_role(columns, REFERENCE)
    for column in with_role(columns, *CHANNELS):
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
                    f"two columns are for '{tag if column.role == READING and tag else column.role}', "
                    f"this one and {seen[key].name}. "
                    f"Number them, name their stages or strokes, or use {column.hint()}"
                )
            if task.is_sourced and column.role != READING:
                raise ValueError(
                    "the transmitter procedure takes no reference column, since the calibrator is the "
                    "source; with a sensor in a bath, use transmitter-with-sensor. "
                    f"If it holds the points: {column.hint(POINT)}"
                )
            has_first = any(one.label.all(NUMBER) == {"1"} for one in references)
            if column.role == REFERENCE and label.one(NUMBER) == "2" and not has_first:
                raise ValueError(f"'{SECOND_REFERENCE}' needs `differential_base` in the task")


def check_others(task: Task, columns: list[Column]) -> None:
    """A column of numbers may be a unit whose tag is misspelt, unless each unit has its own."""
    named = {tag for one in with_role(columns, READING) for tag in one.label.all(TAG)}
    is_complete = len(named) == len(task.units) and (task.is_sourced or with_role(columns, REFERENCE))
    values = with_role(columns, POINT, *CHANNELS)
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
                    f"{column.place}: the column {column.name} is not point, stage, reference or a tag of "
                    f"the task ({', '.join(unit.tag for unit in task.units)}). "
                    f"Say what it is with {column.hint()}, or {column.hint('ignore')}"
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
                f"{column.place}: the reference's corrections in {column.name} would not be applied. "
                "Put them in the task's `corrections`, or correct the readings; "
                f"then add {column.hint('ignore')}"
            )
