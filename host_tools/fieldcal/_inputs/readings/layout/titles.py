"""What a sheet's name, its titles and the notes below say of a table."""

import re
from dataclasses import dataclass, field

from fieldcal._inputs.readings.files.cells import Cell, Row, quoted
from fieldcal._inputs.readings.layout.labels import CYCLE, KIND, STAGE, STROKE, TAG, UNIT, Label, Labels
from fieldcal._inputs.readings.values.units import SCALES

# Facets of titles alone: the scale of the temperatures, as apart from a signal's unit, and that of a range.
SCALE, RANGE = "scale", "range"

# `As left: not needed` heads no readings.
_HEDGE = re.compile(
    r"\b(?:no(?![.:]| ?\d)|not|none|n/a|if|pass|fail|ok|yes)\b|[无未否不□☐]|合格|正常|检查", re.I
)
# `Room 72 °F` says nothing of the readings.
_AMOUNT = re.compile(r"(?<![A-Za-z\d.-])[-+]?\d[\d.,]*\)? ?(?:°|deg\w* ?)?[A-Za-zΩμ%]+")
_RANGE = re.compile(r"range|span|量程|范围", re.I)
_BARE_SCALE = re.compile(r"(?:units?|scale|\bin|temp\w*|单位|温度)[ :=(\[/]*([CFK])\b", re.I)


@dataclass
class Setting:
    """By facet: the values that are named, and where."""

    said: dict[str, tuple[set[str], str]] = field(default_factory=dict)

    def one(self, facet: str) -> str:
        values, _ = self.said.get(facet, ({""}, ""))
        return min(values) if len(values) == 1 else ""

    def doubt(self, facet: str) -> str:
        """The place that leaves it open, if one does."""
        values, place = self.said.get(facet, ((), ""))
        return place if len(values) > 1 else ""

    def then(self, later: "Setting") -> "Setting":
        return Setting(self.said | later.said)

    def of_units(self) -> "Setting":
        return Setting({facet: said for facet, said in self.said.items() if facet in (SCALE, UNIT)})


def of_name(name: str, labels: Labels, is_one_of_several: bool) -> Setting:
    """A lone sheet called `Final` is not as left."""
    label = labels(name)
    facts = {facet: label.all(facet) for facet in label.facts if is_one_of_several or facet in label.sure}
    return Setting(
        {facet: (values, f"the name {quoted(name)}") for facet, values in _told(label, facts).items()}
    )


def of_titles(rows: list[Row], labels: Labels, is_one_of_several: bool = False) -> Setting:
    """A row that says nothing else overrules those above it. Mere mentions add up."""
    setting = Setting()
    for row in rows:
        cells = [cell for cell in row.values() if not cell.left_out]
        is_plain = len(cells) < 3 and all(labels(cell.text).is_understood for cell in cells)
        in_row: dict[str, set[str]] = {}
        for index, cell in enumerate(cells):
            for facet, values in _in_cell(cells, index, labels).items():
                # A lone table's `Final test` is not as left.
                if facet == STAGE and not is_one_of_several and re.search(r"\bfinal\b", cell.text, re.I):
                    values = values if STAGE in labels(cell.text).sure else {""}
                above = set() if is_plain else setting.said.get(facet, (set(), ""))[0]
                in_row[facet] = in_row.get(facet, above) | values
                setting.said[facet] = (in_row[facet], f"{cell.place}, {cell.quoted},")
    return setting


def _in_cell(cells: list[Cell], index: int, labels: Labels) -> dict[str, set[str]]:
    text = cells[index].text[:300]
    before = cells[index - 1] if index else None
    key = labels(before.text) if before else Label()
    label = labels(_AMOUNT.sub(" ", text))
    is_value = len(cells) == 1 or bool(key.all(KIND) & {STAGE, STROKE, UNIT})
    facts = {facet: set(values) for facet, values in label.facts.items() if is_value or facet in label.sure}
    facts[TAG] = labels(text).all(TAG)
    facts[UNIT] = facts.get(UNIT, set()).union(*(labels(one).all(UNIT) for one in _BARE_SCALE.findall(text)))
    if "room" in label.all(KIND) | key.all(KIND) or (before and before.is_number):
        facts[UNIT] = set()
    told = _told(label, facts)
    context = " ".join(cell.text[:300] for cell in cells[max(0, index - 1) : index + 2])
    if _HEDGE.search(context):
        told |= {facet: told[facet] | {""} for facet in (STAGE, STROKE) if facet in told}
    # The range's scale may be that of the readings.
    if _RANGE.search(context) and SCALE not in told and "room" not in labels(context).all(KIND):
        amounts = [labels(re.sub(r"[-+\d.,)]", "", one)) for one in _AMOUNT.findall(text)]
        if scales := {
            unit for one in amounts if UNIT in one.sure for unit in one.all(UNIT) if unit in SCALES
        }:
            told[RANGE] = scales
    return told


def _told(label: Label, facts: dict[str, set[str]]) -> dict[str, set[str]]:
    units = facts.get(UNIT, set())
    told = {facet: facts.get(facet, set()) for facet in (STAGE, STROKE, CYCLE, TAG)}
    told[SCALE] = units & set(SCALES)
    told[UNIT] = units - told[SCALE] if label.is_understood else set()
    return {facet: values for facet, values in told.items() if values}
