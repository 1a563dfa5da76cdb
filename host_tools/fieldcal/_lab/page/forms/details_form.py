"""What is asked before a record's certificates are issued: the keys of a details file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json, resolution_used
from fieldcal._documents.required import OF_A_STANDARD
from fieldcal._lab.page.words import PageWords

# These prevail over the record's. All other details only fill its gaps.
_OF_THE_JOB = {
    "customer": ("name", "address", "contact"),
    "certificate": ("place", "received", "calibrated_by", "checked_by", "interval_months", "remarks"),
}
_UNITS = {"temperature": "°C", "humidity": "%", "supply": "V"}
_ADDED_STANDARD = "STD-1"


@dataclass
class Detail:
    # As obstacles name it: `customer`, `unit TT-101` or `standards.SPRT-1`.
    place: str
    key: str
    label: str
    # What the record says.
    stated: str = ""
    suggested: str = ""
    text: str = ""
    error: str = ""

    @property
    def name(self) -> str:
        return f"{self.place}.{self.key}"

    def table_in(self, tables: Json) -> Json:
        """Made if it is not there."""
        kind, owner = re.findall(r"([a-z]+)[ .]?(.*)", self.place)[0]
        if kind == "unit":
            units: list[Json] = tables.setdefault(kind, [])
            units += [] if any(one["tag"] == owner for one in units) else [{"tag": owner}]
            return next(one for one in units if one["tag"] == owner)
        table: Json = tables.setdefault(kind, {})
        return table.setdefault(owner, {}) if owner else table


class DetailsForm:
    def __init__(self, record: Json, equipment: Json, say: PageWords) -> None:
        bare = Calibration(record, say.language, None)
        self._say = say
        self.of_the_job = [
            Detail(place, key, say.first(f"{place}.{key}", key), str(getattr(bare, place).get(key, "")))
            for place, keys in _OF_THE_JOB.items()
            for key in keys
        ]
        self.lacking: list[Detail] = []
        self._adds_standard = False
        for missing in bare.absent:
            place, _, key = missing.key.rpartition(".")
            if not place:
                self._adds_standard = True
                keys = {"name": "standard", "serial": "serial"} | OF_A_STANDARD
                self.lacking += [
                    Detail(f"standards.{_ADDED_STANDARD}", key, say("brackets", say(word), missing.text))
                    for key, word in keys.items()
                ]
            elif place not in ("laboratory", *_OF_THE_JOB):
                label = " / ".join(filter(None, (missing.text, _UNITS.get(key))))
                self.lacking.append(Detail(place, key, label))
        for one in self.lacking:
            if one.key == "resolution":
                one.suggested = f"{resolution_used(record, one.place.removeprefix('unit ')):f}"
            elif one.place.startswith("standards."):
                listed = equipment.get("standards", {}).get(one.place.removeprefix("standards."), {})
                one.suggested = listed.get(one.key, "")
        self.details = self.of_the_job + self.lacking

    def take_tables(self, tables: Json) -> None:
        for one in self.details:
            one.text = str(one.table_in(tables).get(one.key, one.stated))

    def take_posted(self, posted: Mapping[str, str]) -> None:
        for one in self.details:
            one.text = posted.get(one.name, one.stated).strip()
            if one.stated and not one.text:
                one.text, one.error = one.stated, self._say("stated-in-the-record")

    def tables(self) -> Json:
        """Only what differs from the record."""
        tables: Json = {}
        for one in self.details:
            if one.text != one.stated:
                one.table_in(tables)[one.key] = one.text
        if self._adds_standard and _ADDED_STANDARD in tables.get("standards", ()):
            tables["equipment"] = [_ADDED_STANDARD]
        return tables

    def place_error(self, line: str) -> bool:
        """Whether the line, as `unit 1.supply: cause`, names a field."""
        numbered = {
            f"unit {one['tag']}": f"unit {n}" for n, one in enumerate(self.tables().get("unit", ()), 1)
        }
        for one in self.details:
            for start in (one.name, f"{one.place}: {one.key}", f"{numbered.get(one.place)}.{one.key}"):
                if line.startswith(start + ": "):
                    one.error = one.error or line.removeprefix(start + ": ")
                    return True
        return False
