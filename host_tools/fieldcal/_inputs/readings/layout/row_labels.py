"""What the words in a table's rows say of the numbers beside and below them."""

import re
from itertools import pairwise

from calibrator.procedures.readings import AS_FOUND, REFERENCE
from fieldcal._inputs.readings.files.cells import Cell, Row, counts_up, split_number
from fieldcal._inputs.readings.layout.columns import (
    CHANNELS,
    EXTRA,
    FACETS,
    INDEX,
    READING,
    REMARK,
    STATUS,
    UNREAD,
    WORDS,
    Column,
)
from fieldcal._inputs.readings.layout.labels import (
    CYCLE,
    MEAN,
    NUMBER,
    STAGE,
    STROKE,
    TAG,
    TROUBLE,
    UNIT,
    Label,
    Labels,
)
from fieldcal._inputs.readings.layout.tables import is_about_a_pass
from fieldcal._inputs.readings.values.units import POINT, SCALES
from fieldcal._inputs.tasks.values import at

SUMMARIES = "means and other results"
_RESULTS = ("computed", "correction")
_EXPECTED = {
    STAGE: "neither as-found nor as-left",
    STROKE: "neither up nor down",
    CYCLE: "no cycle's number",
    TAG: "no tag of the task",
    UNIT: "no known unit",
}
_VERDICT = re.compile("pass|fail", re.IGNORECASE)
_ALARM = re.compile("limit|range|max|min", re.IGNORECASE)
_ADJUSTED = re.compile(r"\b(?:after|post)\b.{0,20}(?:adj|trim|repair|zero)|[调修].{0,3}后", re.IGNORECASE)
_TIME = re.compile(r"\d+[:/]\d|\d+[-.年]\d+[-.月]\d")


class RowLabels:
    """Takes the rows in turn. A stage, stroke, cycle, tag or unit holds until another is named."""

    def __init__(self, columns: list[Column], labels: Labels) -> None:
        self._labels = labels
        self._columns = {column.position: column for column in columns}
        self.needs_tags = any(one.role == READING and not one.label.all(TAG) for one in columns)
        self._facets = {column.position: self._facets_told_by(column) for column in columns}
        self.telling = [column for column in columns if self._facets[column.position]]
        self._flags = {column.position for column in columns if _holds_flags(column)}
        self.facts: dict[str, str] = {}
        # By the position of the column that gives it. That of a heading is 0.
        self.units: dict[int, str] = {}
        # Of the last row alone.
        self.left_out = ""
        self.is_mean = self.is_heading = False
        self.words: list[tuple[Column, Cell]] = []
        self._in_row: dict[str, str] = {}
        self._is_new_point = False
        self._points: set[str] = set()

    def _facets_told_by(self, column: Column) -> set[str]:
        """One `final` among remarks is no stage. With `initial` in the same column, it is."""
        if column.role in (POINT, *CHANNELS, UNREAD):
            return set()
        labels = [self._labels(cell.text) for cell in column.cells if not cell.is_number]
        understood = [label for label in labels if label.is_understood]
        is_free = column.role in (REMARK, STATUS)
        are_initials = all(re.fullmatch("[A-Za-z]{1,2}", cell.text) for cell in column.cells)
        facets = {column.role} & set(FACETS)
        for facet in FACETS:
            values = {value for label in understood for value in label.all(facet)}
            is_throughout = (
                bool(labels)
                and not is_free
                and all(label.all(facet) for label in labels)
                and not are_initials
            )
            is_sure = any(
                facet in label.sure for label in (understood if is_free or facet in (TAG, UNIT) else labels)
            )
            if is_sure or (facet != UNIT and (len(values) > 1 or is_throughout)):
                facets.add(facet)
        return facets if self.needs_tags else facets - {TAG}

    def is_summary(self, column: Column, cell: Cell) -> bool:
        label = self._label(cell)
        if not label.is_understood or label.kind not in _RESULTS:
            return label.is_understood and bool(label.all(MEAN))
        # Not so `10 min`, a `U` for up, or `max` as a remark on a point's first reading.
        is_unclear = (len(cell.text) == 1 or label.all(NUMBER)) and column.role not in (POINT, INDEX)
        is_remark = column.role == REMARK and self._is_new_point
        return not (cell.is_number or is_unclear or is_remark)

    def take(self, row: Row) -> None:
        self.left_out, self.is_mean, self.words, self._in_row = "", False, [], {}
        cells = [(self._columns[position], cell) for position, cell in row.items()]
        values = [cell for column, cell in cells if column.role in (POINT, *CHANNELS)]
        self.is_heading = bool(values) and all(map(self._is_heading, values))
        points = {cell.text for column, cell in cells if column.role == POINT}
        self._is_new_point = not points <= self._points
        self._points |= points
        for column, cell in cells:
            if column.role not in (READING, UNREAD) and self.is_summary(column, cell):
                if column.role in (STATUS, *CHANNELS) and re.match("err", cell.text, re.IGNORECASE):
                    raise ValueError(f"{cell.place}: {cell.quoted} marks a fault. Strike the readings out")
                if not (_VERDICT.match(cell.text) or (column.role == STATUS and _ALARM.match(cell.text))):
                    self.is_mean = self._label(cell).kind not in _RESULTS
                    self.left_out = self.left_out if self.is_mean else SUMMARIES
        for column, cell in cells if not self.left_out else ():
            with at(f"{cell.place}, column {column.name}"):
                if self.is_heading and column.role in (POINT, *CHANNELS):
                    self._note(self._labels(cell.text), set(FACETS), 0)
                elif column.role == POINT and not self.is_summary(column, cell):
                    if not cell.is_number:
                        raise ValueError(f"{cell.quoted} is not a number")
                    self._note(self._label(cell), {STAGE, STROKE}, 0)
                elif column.role not in (POINT, *CHANNELS, UNREAD):
                    self._take_word(column, cell)

    def _label(self, cell: Cell) -> Label:
        """Of what follows its number, if it has one."""
        number = split_number(cell.text)
        return self._labels(number[1] if number else cell.text)

    def _is_heading(self, cell: Cell) -> bool:
        label = self._labels("" if cell.is_number else cell.text)
        return is_about_a_pass(label) or (label.is_understood and bool(label.all(TAG)))

    def _take_word(self, column: Column, cell: Cell) -> None:
        facets = self._facets[column.position]
        if column.label.all(TROUBLE) and cell.text.lower() not in ("0", "no", "false", "否"):
            raise ValueError(f"{cell.quoted} puts the row's readings in doubt. Strike them out")
        if (cell.is_number and not facets and not self._label(cell).facts) or _TIME.match(cell.text):
            self.words += [(column, cell)] * (column.position in self._flags)
            return
        label, advice = self._labels(cell.text), f"Change it, or add {column.hint('ignore')}"
        if "void" in label.all(TROUBLE) and label.is_understood:
            self.left_out = "marked as void"
            return
        if label.all(TROUBLE) and (column.role != REMARK or TROUBLE in label.sure):
            raise ValueError(f"{cell.quoted} puts the row's readings in doubt. Strike them out")
        if self.is_summary(column, cell) and not is_about_a_pass(label):
            return
        is_free = column.role in (REMARK, STATUS)
        is_prose = not (label.is_understood and label.kind in ("", *FACETS))
        if is_prose and (is_free or not facets) and (facet := self._hinted(label, cell, facets)):
            raise ValueError(f"{cell.quoted} may name the row's {facet}. {advice}")
        if is_prose and is_free:
            self.words += [(column, cell)] * bool(label.all(MEAN))
            return
        extra = {}
        if CYCLE in facets or (STROKE in facets and label.all(STROKE)):
            extra[CYCLE] = label.all(CYCLE) or label.all(NUMBER)
        if self.needs_tags and label.is_understood and label.kind in (REFERENCE, READING):
            extra[TAG] = {REFERENCE} if label.kind == REFERENCE else label.all(TAG) or {""}
        told = Label(label.facts | extra)
        is_told = self._note(told, facets | set(extra), column.position)
        if facets and not is_told and column.role not in (REMARK, STATUS, INDEX):
            raise ValueError(f"{cell.quoted} is {_EXPECTED[min(facets)]}. {advice}")
        is_count = column.role == INDEX and column.has_numbers
        if not is_told and is_count and not re.search(r"\d", cell.text):
            raise ValueError(f"{cell.quoted} is no reading's number, and no known word. {advice}")
        if not is_told and column.role in (WORDS, EXTRA):
            self.words.append((column, cell))

    def _hinted(self, label: Label, cell: Cell, facets: set[str]) -> str:
        """What a remark seems to say otherwise than the rows so far, if anything."""
        stage = self.facts.get(STAGE, AS_FOUND)
        is_about_stage = _ADJUSTED.search(cell.text) or (STAGE in facets and not label.all(STAGE))
        if is_about_stage and stage == AS_FOUND and not self._is_new_point:
            return STAGE
        # Not `room 72 °F`.
        scales = set() if re.search(r"\d", cell.text) else label.all(UNIT) & (set(SCALES) - {"°C"})
        if scales - set(self.units.values()):
            return UNIT
        known = {STAGE: stage, STROKE: self.facts.get(STROKE)}
        return next((one for one in known if one in label.sure and label.all(one) - {known[one]}), "")

    def _note(self, label: Label, facets: set[str], position: int) -> bool:
        told = [facet for facet in FACETS if facet in facets and label.all(facet)]
        for facet in told:
            value = label.one(facet)
            if facet == UNIT:
                self.units[position] = value
            elif self._in_row.setdefault(facet, value) != value:
                raise ValueError(f"the row says both {self._in_row[facet]} and {value}")
            else:
                self.facts[facet] = value
        return bool(told)


def _holds_flags(column: Column) -> bool:
    """Single digits under an unknown header, which do not just count the rows."""
    texts = [cell.text for cell in column.cells]
    is_count = counts_up(column.cells) and all(one != other for one, other in pairwise(texts))
    are_digits = all(re.fullmatch(r"[-+]?\d", text) for text in texts)
    return column.role == EXTRA and bool(column.header) and are_digits and not is_count
