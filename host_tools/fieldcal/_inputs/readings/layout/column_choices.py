"""Of several columns that say the same, the one that is read."""

import re
from itertools import pairwise
from math import inf

from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.files.cells import counts_up
from fieldcal._inputs.readings.layout.columns import (
    CHANNELS,
    EXTRA,
    READING,
    UNREAD,
    WORDS,
    Column,
    with_role,
)
from fieldcal._inputs.readings.layout.labels import (
    CHANNEL,
    CYCLE,
    MEAN,
    NUMBER,
    STAGE,
    STROKE,
    TAG,
    UNIT,
)
from fieldcal._inputs.readings.layout.tables import is_about_a_pass
from fieldcal._inputs.readings.values.reading import split
from fieldcal._inputs.readings.values.units import PERCENT, POINT, target

_NEAR = 2
_SERIES = (TAG, STAGE, STROKE, CYCLE, NUMBER)


def _prefer(columns: list[Column], preferred: list[Column]) -> list[Column]:
    """The others are not read, unless there are none but they."""
    for column in columns if preferred else ():
        if not any(column is one for one in preferred):
            column.role = UNREAD if column.has_numbers else WORDS
    return preferred or columns


def _may_hold_points(task: Task, column: Column, columns: list[Column]) -> bool:
    """Under a header such as `Temperature`: the source's setting, or round numbers close to the reference."""
    label = column.label
    others = [one for one in with_role(columns, READING) if one is not column]
    if column.role not in (READING, EXTRA) or not others or label.all(TAG) or label.all(CHANNEL):
        return False
    if task.is_sourced:
        return label.kind == "temperature" and label.is_understood
    references = {
        cell.row: float(cell.text)
        for one in with_role(columns, REFERENCE)
        for cell in one.cells
        if re.fullmatch(r"-?\d+\.?\d*", cell.text)
    }
    return label.kind in ("", "temperature") and all(
        re.fullmatch(r"-?\d+", cell.text) and abs(int(cell.text) - references.get(cell.row, inf)) <= _NEAR
        for cell in column.cells
    )


def choose_points(task: Task, columns: list[Column]) -> None:
    """A form may give each point as a serial number, a percentage, a temperature and a signal."""
    points = with_role(columns, POINT)
    for column in [] if points else [one for one in columns if _may_hold_points(task, one, columns)][:1]:
        column.role = POINT
    for is_better in (
        lambda one: one.has_numbers and not all(cell.left_out for cell in one.cells),
        lambda one: all(target(task, POINT, unit) for unit in one.label.all(UNIT)),
        lambda one: not counts_up([cell for cell in one.cells if cell.is_number]),
        lambda one: PERCENT not in one.label.all(UNIT) and not any(PERCENT in c.text for c in one.cells),
    ):
        points = _prefer(points, list(filter(is_better, points)))
    # Tables side by side have a column of points each.
    readings = with_role(columns, READING)
    for left, right in pairwise(points):
        sides = {one.position < right.position for one in readings if one.position > left.position}
        if len(sides) < 2:
            if [cell.text for cell in left.cells] != [cell.text for cell in right.cells]:
                raise ValueError(
                    f"{right.place}: two columns are for 'point', {left.name} and {right.name}. "
                    f"Say what one of them is, as {right.hint('ignore')}"
                )
            right.role = UNREAD


def drop_doubles(task: Task, columns: list[Column]) -> None:
    """Columns that say again what another one does."""
    readings = with_role(columns, READING)

    def fits(column: Column) -> bool:
        tags = [unit.tag for unit in task.units if column.label.all(TAG) <= {unit.tag}]
        return all(any(target(task, tag, unit) for tag in tags) for unit in column.label.all(UNIT))

    for own in split(readings, lambda one: tuple(frozenset(one.label.all(facet)) for facet in _SERIES)):
        _prefer(own, list(filter(fits, own)))
    readings = with_role(columns, READING)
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
    for column in with_role(columns, *CHANNELS):
        if column.label.all(MEAN) and any(
            one.role == column.role
            and not one.label.all(MEAN)
            and one.has_numbers
            and all(column.label.all(facet) <= one.label.all(facet) for facet in (STAGE, STROKE, TAG))
            for one in columns
        ):
            column.role = UNREAD
