"""A task's form: its own tables, and which of the laboratory's equipment it uses."""

from collections.abc import Mapping
from typing import Self

from fieldcal._lab.page.forms import layout
from fieldcal._lab.page.forms.form import Form, Json

_LISTS = {"reference": "standards", "equipment": "standards", "heat_sources_used": "heat_sources"}


class TaskForm(Form):
    def __init__(self, equipment: Json) -> None:
        super().__init__(layout.TASK)
        self.equipment = equipment
        # For each kind, the laboratory's items with the list that names them, or "".
        self.shared = {kind: dict.fromkeys(equipment.get(kind, ()), "") for kind in _LISTS.values()}

    def take_posted(self, posted: Mapping[str, str]) -> Self:
        for input_name, use in posted.items():
            kind, _, name = input_name.partition(":")
            if name and _LISTS.get(use) == kind:
                self.shared[kind][name] = use
        return super().take_posted(posted)

    def take_tables(self, tables: Json) -> Self:
        super().take_tables(tables)
        for use, kind in reversed(_LISTS.items()):
            self.shared[kind] |= {
                name: use for name in tables.get(use, ()) if name not in tables.get(kind, ())
            }
        for row in self.rows["standards"]:
            row.texts["use"] = "reference" if row.texts["id"] in tables.get("reference", ()) else "equipment"
        return self

    def tables(self) -> Json:
        tables = super().tables()
        lists: dict[str, list[str]] = {use: [] for use in _LISTS}
        for kind, chosen in self.shared.items():
            usual = "equipment" if kind == "standards" else "heat_sources_used"
            own = {name: table.pop("use", usual) for name, table in tables.get(kind, {}).items()}
            for name, use in (chosen | own).items():
                lists.get(use, []).append(name)
            for row in self.rows[kind]:
                if chosen.get(row.texts.get("id", "").strip()):
                    row.errors["id"] = "is also chosen from the laboratory's equipment"
        first: Json = next(iter(tables.get("unit", ())), {})
        return {"name": first.get("tag", "task")} | tables | lists

    def section_of(self, key: str) -> str:
        return super().section_of((_LISTS | {"budget": "component"}).get(key, key))
