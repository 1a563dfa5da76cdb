"""The values in a table's rows, each with all that the sheet says of it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.files.cells import STRUCK_OUT, Cell, Row, first
from fieldcal._inputs.readings.layout.columns import CHANNELS, READING, Column
from fieldcal._inputs.readings.layout.labels import (
    CYCLE,
    KIND,
    MEAN,
    NUMBER,
    STAGE,
    STROKE,
    TAG,
    UNIT,
    Labels,
)
from fieldcal._inputs.readings.layout.row_labels import RowLabels
from fieldcal._inputs.readings.layout.titles import SCALE, Setting
from fieldcal._inputs.readings.values.numbers import Numbers, Value
from fieldcal._inputs.readings.values.units import POINT, SCALES, SYMBOLS, quantity, target, units_of
from fieldcal._inputs.tasks.values import at

RTP = "rtp"
_RTP = re.compile(r"r[ _]?\(?tpw?\)?|水三相点", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    # Its row in the table, and how a message names that.
    line: int
    where: str
    value: Value
    channel: str
    # None in a table that has no column for it.
    point: Value | str | None
    # Those of stage, stroke, cycle and tag that are named.
    facts: dict[str, str]
    is_mean: bool
    # The unknown words in its row, each with its column.
    words: list[tuple[Column, Cell]]


class Rows:
    def __init__(
        self, task: Task, columns: list[Column], setting: Setting, labels: Labels, account: Account
    ) -> None:
        self._task, self._setting, self._account = task, setting, account
        self._channels = [column for column in columns if column.role in CHANNELS]
        self._point_columns = [column for column in columns if column.role == POINT]
        self._values = sorted(self._channels + self._point_columns, key=lambda column: column.position)
        self._numbers = Numbers(task, labels, (cell for column in self._values for cell in column.cells))
        self._said = RowLabels(columns, labels)
        self.telling = self._said.telling
        # Of the columns of units whose header says whose they are, as `Ref unit`.
        self._owners = {
            column.position: owner
            for column in self.telling
            for owner in column.label.all(TAG) | column.label.all(KIND) & {REFERENCE, POINT}
        }
        # By column: the last that was written.
        self._points: dict[int, Value | str] = {}

    def entries(self, body: list[Row]) -> Iterator[Entry]:
        said = self._said
        for line, row in enumerate(body):
            cells = [(column, row[column.position]) for column in self._channels if column.position in row]
            shown = [(column, cell) for column, cell in cells if not cell.left_out]
            if not shown and any(cell.left_out for cell in row.values()):
                # Rows below may rely on its point or its stage.
                with suppress(ValueError):
                    self._take_labels(row)
            else:
                self._take_labels(row)
            is_turned = len({cell.row for cell in row.values()}) > 1
            where = f"column {first(row).letter}" if is_turned else first(row).row_name
            for _, cell in cells:
                if cell.left_out:
                    self._account.leave_out(cell.left_out, cell.name if shown else where)
            if shown and said.left_out:
                self._account.leave_out(said.left_out, where)
            elif shown and not said.is_heading:
                self._refuse_struck_labels(row)
                for column, cell in shown:
                    if said.is_mean and not cell.is_number and said.is_summary(column, cell):
                        continue
                    with at(_place(column, cell)):
                        yield self._entry(line, where, column, cell)

    def _refuse_struck_labels(self, row: Row) -> None:
        for column in self._point_columns + self.telling:
            if (cell := row.get(column.position)) and cell.left_out == STRUCK_OUT:
                raise ValueError(
                    f"{cell.place}: {cell.quoted} is struck out, but the readings beside it are not"
                )

    def _take_labels(self, row: Row) -> None:
        said = self._said
        points = [(column, row[column.position]) for column in self._point_columns if column.position in row]
        rtp = {column.position: RTP for column, cell in points if _RTP.fullmatch(cell.text)}
        self._points |= rtp
        said.take({position: cell for position, cell in row.items() if position not in rtp})
        for column, cell in points:
            if cell.is_number and not said.is_summary(column, cell):
                with at(_place(column, cell)):
                    self._points[column.position] = self._value(column, cell, POINT)

    def _entry(self, line: int, where: str, column: Column, cell: Cell) -> Entry:
        task, label = self._task, column.label
        facts = {}
        for facet in (STAGE, STROKE, CYCLE, TAG):
            own, of_row = label.one(facet), self._said.facts.get(facet, "")
            # Forms number each stroke's columns by cycle.
            if facet == CYCLE and not own and not of_row and label.one(STROKE):
                own = label.one(NUMBER)
            if own and of_row not in ("", own):
                raise ValueError(f"its column says {own}, and its row {of_row}")
            by_title = self._setting.one(facet) if facet != TAG or self._said.needs_tags else ""
            if named := own or of_row or by_title:
                facts[facet] = named
        channel = column.role
        if facts.get(TAG) == REFERENCE:
            del facts[TAG]
            channel = REFERENCE if channel == READING else channel
        elif channel == READING:
            channel = facts.setdefault(TAG, task.units[0].tag if len(task.units) == 1 else "")
            if channel not in [unit.tag for unit in task.units]:
                raise ValueError(f"nothing says which unit this is; name it with {column.hint('TAG')}")
        before = [one for one in self._point_columns if one.position < column.position]
        point = None
        for one in before[-1:] or self._point_columns[:1]:
            if not (point := self._points.get(one.position)):
                raise ValueError("the point is missing")
        value = self._value(column, cell, channel)
        if cell.held and abs(self._numbers.read(cell.held, "")[0] - value.number) * 10**6 > abs(value.number):
            self._account.say("Rounded as the cells show", f"{cell.name} {cell.held} to {cell.text}")
        is_mean = self._said.is_mean or cell.sums_up or bool(label.all(MEAN))
        return Entry(line, where, value, channel, point, facts, is_mean, self._said.words)

    def _value(self, column: Column, cell: Cell, channel: str) -> Value:
        """A point has all its digits, since 37.5 that is shown as 38 is still 37.5."""
        task, usual = self._task, SYMBOLS[units_of(self._task, channel)[0]]
        stated = self._stated_unit(column, channel)
        text, facets = (cell.held or cell.text, (STAGE, STROKE)) if channel == POINT else (cell.text, ())
        number, label = self._numbers.read(text, stated or self._setting.one(SCALE) or usual, facets)
        unit = label.one(UNIT)
        if unit and stated not in ("", unit) and (unit in SCALES or quantity(unit) != quantity(stated)):
            raise ValueError(f"{cell.quoted} is not in {stated}, which its header or its row states")
        signal = self._setting.one(UNIT)
        by_title = [
            self._setting.one(SCALE) * (usual in SCALES),
            signal * (channel != POINT or signal == "%"),
        ]
        fitting = [one for one in by_title if one and target(task, channel, one)]
        unit = unit or stated or next(iter(fitting), "" if usual in SCALES else usual)
        if unit and not target(task, channel, unit):
            raise ValueError(f"'{number:f} {unit}' is not in {' or '.join(units_of(task, channel))}")
        return Value(cell, column.position, _place(column, cell), number, unit)

    def _stated_unit(self, column: Column, channel: str) -> str:
        """A column of units is for the one to its left, and for others that state none and that it suits."""
        own = column.label.one(UNIT)
        units = {at: unit for at, unit in self._said.units.items() if self._owners.get(at) in (None, channel)}
        if not units:
            return own
        owned = [one for one in units if one in self._owners]
        position = min(owned or (one for one in units if one > column.position), default=max(units))
        unit, suits = units[position], target(self._task, channel, units[position])
        left = [one for one in self._values if one.position < position]
        is_next = bool(owned) or not left or left[-1] is column
        if unit in SCALES:
            applies = suits and (is_next or (not own and len(units) == 1)) and own in ("", *SCALES)
        else:
            applies = (is_next and bool(left)) or (column.role == READING and not own and bool(suits))
        if applies and own not in ("", unit):
            raise ValueError(f"its header says {own}, and its row {unit}")
        return unit if applies else own


def _place(column: Column, cell: Cell) -> str:
    return f"{cell.place}, column {column.name}"
