"""The standards of the equipment list, held against those that the register knows from records."""

from datetime import date

from fieldcal._lab import register
from fieldcal._lab.register.values import day_of, key
from fieldcal._lab.tasks import store
from fieldcal._lab.tasks.checking import Json, compiled_equipment


def _listed(lab: register.Laboratory) -> list[Json]:
    return list(store.stored_equipment(lab)["standards"])


def _in_register(lab: register.Laboratory, listed: Json) -> list[register.Standard]:
    """At most a real one and a simulated one. Without a serial number, the ID must tell which is meant."""
    named = [one for one in register.standards_named(lab, listed["id"]) if key(one.tag) == key(listed["id"])]
    found = []
    for is_simulated in (False, True):
        alike = [one for one in named if one.is_simulated == is_simulated]
        same = [one for one in alike if key(one.serial) == key(listed.get("serial", ""))]
        found += same or (alike if len(alike) == 1 and "serial" not in listed else [])
    return found


def is_listed(lab: register.Laboratory, standard: register.Standard) -> bool:
    return any(
        standard in _in_register(lab, one) for one in _listed(lab) if key(one["id"]) == key(standard.tag)
    )


def unused(lab: register.Laboratory) -> list[register.Due]:
    """Those that no real record names yet, with the id 0. They fall due all the same."""
    return [
        register.Due(
            "standard", 0, one["id"], "", one.get("serial", ""), one.get("name", ""), None,
            due := day_of(one.get("due")), (due or date.max) < date.today(), lab.is_made_up, None, False,
        )
        for one in _listed(lab)
        if not any(known.is_simulated == lab.is_made_up for known in _in_register(lab, one))
    ]  # fmt: skip


def save(lab: register.Laboratory, tables: Json, who: str) -> None:
    """A renewed certificate reaches the due list before any record states it. Raises ValueError by key."""
    with lab.transaction():
        before, after = (one.get("standards", {}) for one in (store.equipment(lab), tables))
        for one in compiled_equipment(tables)["standards"]:
            old, new = before.get(one["id"], {}), after.get(one["id"], {})
            if "due" in one and any(old.get(name) != new.get(name) for name in ("certificate", "due")):
                number, due = one.get("certificate", ""), date.fromisoformat(one["due"])
                for known in _in_register(lab, one):
                    register.enter_certificate(lab, known.id, number, due, who, one.get("issuer", ""))
        store.save_equipment(lab, tables, who)
