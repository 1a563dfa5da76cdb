"""Finds a sheet's tables. One whose points run across is turned, so that they run down."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from fieldcal._inputs.readings.files.cells import Cell, Row, Sheet, first
from fieldcal._inputs.readings.layout.headers import Headers
from fieldcal._inputs.readings.layout.labels import CYCLE, KIND, STAGE, STROKE, TAG, UNIT, Label
from fieldcal._inputs.readings.values.units import PERCENT

# What a form has in a cell that is left empty on purpose.
_BLANKS = ("-", "--", "/")
_KEYS = ("point", "reference", "temperature", PERCENT)
_BESIDE = ("aside", "room")
_MOST_HEADER_ROWS = 6
# `101 (VDC)`, `102 Ref` and `1st` are no values.
_NAME = re.compile(r"[(<\[次]|\d(?:st|nd|rd|th)|ref|标准", re.IGNORECASE)


@dataclass
class Table:
    # Since the table before it.
    titles: list[Row]
    header: list[Row]
    body: list[Row]
    # The position of the points, or else of the reference.
    key: int


def tables_in(sheet: Sheet, headers: Headers) -> tuple[list[Table], list[Row]]:
    """With the rows below the last."""
    rows = [{at: cell for at, cell in row.items() if cell.text not in _BLANKS} for row in sheet.rows]
    finder = _Finder([row for row in rows if row], headers)
    for find in (finder.upright, finder.turned, finder.by_letter, finder.without_numbers):
        tables, footer = find()
        if tables:
            return tables, footer
    return [], finder.rows


def is_about_a_pass(label: Label) -> bool:
    return any(label.all(facet) for facet in (STAGE, STROKE, CYCLE))


def is_percentage(label: Label) -> bool:
    return label.facts == {UNIT: {PERCENT}}


def _kind(label: Label) -> str:
    return PERCENT if is_percentage(label) else label.kind


def _texts(rows: list[Row]) -> list[dict[int, str]]:
    return [{at: cell.text for at, cell in row.items()} for row in rows]


def _has_number(row: Row) -> bool:
    return any(cell.is_number for cell in row.values())


class _Finder:
    def __init__(self, rows: list[Row], headers: Headers) -> None:
        self.rows = rows
        self._headers = headers
        self._label = headers.label

    def upright(self) -> tuple[list[Table], list[Row]]:
        """A title may have the word `point` too: a header is the last such row above numbers."""
        heads = self._heads()
        stops = [start for start, _, _ in heads[1:]] + [len(self.rows)]
        kept: list[tuple[int, int, int]] = []
        for (start, end, key), stop in zip(heads, stops, strict=False):
            is_repeat = kept and _texts([self.rows[start]]) == _texts([self.rows[kept[0][0]]])
            if is_repeat or any(key in row and row[key].is_number for row in self.rows[end:stop]):
                kept.append((start, end, key))
        while kept and self._lists_equipment(*kept[0]) and (len(kept) > 1 or self.by_letter()[0]):
            del kept[0]
        return self._cut(kept)

    def _lists_equipment(self, start: int, end: int, key: int) -> bool:
        """A form's or a logger's opening may have a word such as `Input` or `Standard` above numbers."""
        labels = [self._label(cell) for row in self.rows[start:end] for cell in row.values()]
        is_of_readings = any(one.all(TAG) or one.kind == "reading" or is_about_a_pass(one) for one in labels)
        return not is_of_readings and not re.search("point|点", self.rows[start][key].text, re.IGNORECASE)

    def by_letter(self) -> tuple[list[Table], list[Row]]:
        heads = [
            (index, index + 1, at)
            for index, (row, below) in enumerate(pairwise(self.rows))
            for at, cell in row.items()
            if self._headers.is_mapped(cell, by_letter=True)
            and self._label(cell, by_letter=True).kind in _KEYS
            and len(row) > 1
            and self._are_names(list(row.values()))
            and at in below
            and below[at].is_number
        ]
        return self._cut(heads[-1:])

    def without_numbers(self) -> tuple[list[Table], list[Row]]:
        """So that what is wrong with it can be told."""
        heads = [head for head in self._heads() if self._label(self.rows[head[0]][head[2]]).kind == "point"]
        return self._cut(heads[-1:])

    def turned(self) -> tuple[list[Table], list[Row]]:
        starts = [index for index, row in enumerate(self.rows) if self._has_points_across(row)]
        tables, done = [], 0
        for start, stop in zip(starts, [*starts[1:], len(self.rows)], strict=False):
            points = [at for at, cell in self.rows[start].items() if cell.is_number]
            end = start + 1 + len(self._without_tail(self.rows[start + 1 : stop], points[-1]))
            if end == start + 1:
                continue
            top = self._top(start, done)
            lines: dict[int, Row] = {}
            for index, row in enumerate(self.rows[top:end], top):
                # A row such as `As left` heads those below it.
                is_heading = self._is_section(row) and index > start
                for at, cell in row.items():
                    lines.setdefault(0 if is_heading else at, {})[index + is_heading] = cell
            header = [lines[at] for at in sorted(lines) if at < points[0]]
            body = [lines[at] for at in sorted(lines) if at >= points[0]]
            tables.append(Table(self.rows[done:top], header, body, start))
            done = end
        return tables, self.rows[done:]

    def _has_points_across(self, row: Row) -> bool:
        words = [cell for cell in row.values() if not cell.is_number]
        labels = [self._label(cell) for cell in words]
        return (
            len(words) < len(row)
            and bool(labels)
            and labels[0].kind == "point"
            and labels[0].is_understood
            and words[0] == first(row)
        )

    def _heads(self) -> list[tuple[int, int, int]]:
        """Of each row that may be a header: its index, that of the row after the header, and its key."""
        heads: list[tuple[int, int, int]] = []
        for index, row in enumerate(self.rows):
            if len(row) < 2 or not self._are_names(list(row.values())):
                continue
            labels = {at: label for at, cell in row.items() if (label := self._label(cell)).is_understood}
            keys = [(at, kind) for kind in _KEYS for at, label in labels.items() if _kind(label) == kind]
            if keys and (keys[0][1] == "point" or not heads or index >= heads[-1][1]):
                end, last = index + 1, min(index + _MOST_HEADER_ROWS, len(self.rows))
                while end < last and self._continues(row, self.rows[end], keys[0][0]):
                    end += 1
                heads.append((index, end, keys[0][0]))
        return heads

    def _are_names(self, cells: list[Cell]) -> bool:
        """A number is one if it is a tag, or one of 1, 2, 3."""
        counts = []
        for cell in cells:
            if cell.is_number and not (
                _NAME.search(cell.text) or self._label(cell).all(TAG) or self._headers.is_mapped(cell)
            ):
                if not re.fullmatch(r"\d{1,4}", cell.text, re.ASCII):
                    return False
                counts.append(int(cell.text))
        steps = list(pairwise(counts))
        return not counts or (bool(steps) and all(later in (1, last + 1) for last, later in steps))

    def _continues(self, head: Row, row: Row, key: int) -> bool:
        if self._is_section(row) or not self._are_names(list(row.values())):
            return False
        if key not in row:
            return not any(cell.text == "2" and at in head for at, cell in row.items())
        label = self._label(row[key])
        is_label = label.is_understood and not is_about_a_pass(label)
        return not row[key].is_number and (is_label or self._headers.is_mapped(head[key]))

    def _is_section(self, row: Row) -> bool:
        return len(row) == 1 and is_about_a_pass(self._label(first(row)))

    def _cut(self, heads: list[tuple[int, int, int]]) -> tuple[list[Table], list[Row]]:
        tables: list[Table] = []
        tops = [self._top(start, 0) for start, _, _ in heads]
        done = 0
        for (_, end, key), top, stop in zip(heads, tops, [*tops[1:], len(self.rows)], strict=False):
            header, body = self.rows[top:end], self._without_tail(self.rows[end:stop], key)
            if tables and done == top and _texts(header) == _texts(tables[-1].header):
                tables[-1] = replace(tables[-1], body=tables[-1].body + body)
            else:
                tables.append(Table(self.rows[done:top], header, body, key))
            done = end + len(body)
        return tables, self.rows[done:]

    def _top(self, start: int, least: int) -> int:
        top = start
        while top > max(least, start - _MOST_HEADER_ROWS) and self._heads_groups(self.rows[top - 1], start):
            top -= 1
        return top

    def _heads_groups(self, row: Row, start: int) -> bool:
        """Whether a row above the header tells its columns apart, and is no title."""
        cells = list(row.values())
        lead = self._label(cells[0])
        if not self._headers.is_mapped(cells[0]) and set(lead.facts) <= {KIND, "filler"} and len(cells) > 2:
            cells = cells[1:]
        labels = [self._label(cell) for cell in cells]
        if any(self._headers.is_mapped(cell) for cell in cells) and self._are_names(cells):
            return True
        if len(cells) == 1:
            below = [cell.text for cell in self.rows[start].values()]
            return len(set(below)) < len(below) and self._is_section(row) and min(row) > min(self.rows[start])
        if _has_number(row) or any(":" in cell.text for cell in cells):
            return False
        kinds = {label.kind for label in labels}
        return (
            any(all(label.all(facet) for label in labels) for facet in (STAGE, STROKE, CYCLE, TAG))
            or all(set(label.facts) == {UNIT} and label.is_understood for label in labels)
            or (kinds == {"reference", "reading"} and all(label.is_understood for label in labels))
        )

    def _without_tail(self, rows: list[Row], key: int) -> list[Row]:
        """Signatures and the like, or the next table's titles."""
        end = len(rows)
        while end and self._is_text(rows[end - 1], key):
            end -= 1
        return rows[:end]

    def _is_text(self, row: Row, key: int) -> bool:
        if key in row and row[key].is_number and min(row) == key:
            return False
        lead = self._label(first(row))
        if lead.kind in _BESIDE and not first(row).is_number:
            return True
        if _has_number(row):
            return False
        return min(row) <= key or is_about_a_pass(lead) or bool(lead.all(UNIT) or lead.all(TAG))
