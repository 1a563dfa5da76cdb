"""What was typed in a form, the tables that it stands for, and each error at its field."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from fieldcal._lab.page.forms import notation
from fieldcal._lab.page.forms.layout import WAYS, Section

Json = dict[str, Any]

# What holds for one instrument alone, and not for another of its model.
_NOT_COPIED = ("id", "tag", "serial", "certificate", "due", "probe", "coefficients", "corrections")
_WAYS_OF_LISTS = ("s", "study", "fixed_points")


@dataclass
class Row:
    """The texts of one table, and its errors. That of the key "" is of the row as a whole."""

    texts: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)


class Form:
    def __init__(self, sections: tuple[Section, ...]) -> None:
        self.sections = sections
        self.rows: dict[str, list[Row]] = {one.name: [] if one.most else [Row()] for one in sections}
        # By section, or under "" for none.
        self.errors: dict[str, list[str]] = {}

    @staticmethod
    def input_name(section: Section, index: int, key: str) -> str:
        return f"{section.name}.{index}.{key}" if section.most else key

    def take_posted(self, posted: Mapping[str, str]) -> Self:
        for section in self.sections:
            self.rows[section.name] = [
                Row(
                    {
                        one.key: posted.get(self.input_name(section, index, one.key), "")
                        for one in section.fields
                    }
                )
                for index in range(section.most or 1)
                if not section.most or self.input_name(section, index, section.fields[0].key) in posted
            ]
        return self

    def take_tables(self, tables: Json) -> Self:
        for section in self.sections:
            found: Any = tables.get(section.name, {}) if section.most else [tables]
            if section.is_named:
                found = [table | {"id": name} for name, table in found.items()]
            self.rows[section.name] = [Row(_texts(section, table)) for table in found]
        return self

    def change_rows(self, command: str) -> None:
        """`add SECTION`, or `copy` or `remove` with an index too."""
        verb, name, index = [*command.split(), "", "", ""][:3]
        for section in (one for one in self.sections if one.name == name and one.most):
            rows = self.rows[name]
            chosen = [row for number, row in enumerate(rows) if str(number) == index]
            if verb == "remove":
                self.rows[name] = [row for row in rows if not any(row is one for one in chosen)]
            elif len(rows) < section.most:
                rows.append(Row(chosen[0].texts | dict.fromkeys(_NOT_COPIED, "") if chosen else {}))

    @property
    def has_errors(self) -> bool:
        return bool(self.errors) or any(row.errors for rows in self.rows.values() for row in rows)

    def tables(self) -> Json:
        """Text that has no value is noted as an error, and left out."""
        tables: Json = {}
        for section in self.sections:
            rows = self.rows[section.name]
            found = [_table(section, row) for row in rows]
            if not section.most:
                tables |= found[0]
            elif rows:
                tables[section.name] = _by_name(rows, found) if section.is_named else found
        return tables

    def place_errors(self, message: str) -> None:
        """Each line begins with its place in a file, as `unit 2.range: `."""
        places = sorted(self._places(), key=lambda one: -len(one[0]))
        for line in map(str.strip, message.splitlines()):
            for place, row, key in places:
                if rest := re.match(re.escape(place) + r"(?: \d+)?(?:: |\.)(.+)", line):
                    row.errors.setdefault(key, rest[1])
                    break
            else:
                first = re.split(r"[ .:]", line)[0]
                self.errors.setdefault(self.section_of(first), []).append(line)

    def section_of(self, key: str) -> str:
        return key if key in self.rows else ""

    def _places(self) -> Iterator[tuple[str, Row, str]]:
        for section in self.sections:
            for number, row in enumerate(self.rows[section.name], 1):
                keys = {one.key: one.key for one in section.fields}
                if not section.most:
                    yield from ((key, row, key) for key in keys)
                    continue
                if "way" in keys:
                    keys |= dict.fromkeys(WAYS, "amount")
                if row.texts.get("coefficients"):
                    keys["sensor"] = "coefficients"
                name, own = row.texts.get("name", "").strip(), row.texts.get("id", "").strip()
                heads = [f"{section.name}.{own}"] if section.is_named else [f"{section.name} {number}"]
                if section.name == "component":
                    heads += [f"{heads[0]} ({name})", f"component '{name}'"]
                for head in heads:
                    yield head, row, ""
                    for key, shown_at in (keys | {"[key]": "id"}).items():
                        yield from ((head + joint + key, row, shown_at) for joint in (".", ": "))


def _texts(section: Section, table: Json) -> dict[str, str]:
    table = dict(table)
    if isinstance(table.get("sensor"), dict):
        table["coefficients"] = table.pop("sensor")
    if "probe" in table:
        table["probe.kind"] = (probe := dict(table["probe"])).pop("kind", None)
        table["probe"] = probe
    if section.name == "component":
        table |= next(({"way": way, "amount": table[way]} for way in WAYS if way in table), {})
    texts = {}
    for one in section.fields:
        outer, _, inner = one.key.partition(".")
        value = table.get(one.key, table.get(outer, {}).get(inner) if inner else None)
        texts[one.key] = "" if value is None else one.notation.write(value)
    return texts


def _table(section: Section, row: Row) -> Json:
    table: Json = {}
    for one in section.fields:
        if not (text := row.texts.get(one.key, "").replace("\r", "").strip()):
            continue
        try:
            value = one.notation.read(text)
        except ValueError as error:
            row.errors[one.key] = str(error)
            continue
        outer, _, inner = one.key.partition(".")
        value = {inner: value} if inner else value
        table[outer] = table.get(outer, {}) | value if isinstance(value, dict) else value
    if "coefficients" in table:
        if "sensor" in table:
            row.errors["coefficients"] = "give the sensor's type or its coefficients, not both"
        table["sensor"] = table.pop("coefficients")
    if way := table.pop("way", None):
        if not (amount := table.pop("amount", "")):
            row.errors["amount"] = "missing"
        table[way] = notation.LIST.read(amount) if way in _WAYS_OF_LISTS else amount
    return table


def _by_name(rows: list[Row], tables: list[Json]) -> Json:
    named: Json = {}
    for row, table in zip(rows, tables, strict=True):
        name = table.pop("id", "")
        if not name or name.casefold() in map(str.casefold, named):
            row.errors["id"] = f"'{name}' is given twice" if name else "missing"
        else:
            named[name] = table
    return named
