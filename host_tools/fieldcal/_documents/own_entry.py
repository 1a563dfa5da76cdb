"""The calibrator's place on the list of standards, where it measured or sourced."""

from typing import Any

Json = dict[str, Any]

_MODEL = "fieldcal"
_USUAL_IDS = ("calibrator", "fieldcal")


def took_part(record: Json) -> bool:
    return any(taken.get("measured") or taken.get("source") for taken in record["readings"])


def has_serial(standard: Json, serial: str) -> bool:
    return bool(standard.get("serial", "").lower() == serial.lower())


def described(standards: list[Json], serial: str) -> Json | None:
    """The entry that describes this calibrator: by its serial number, or else as a fieldcal."""
    by_serial = [one for one in standards if has_serial(one, serial)]
    by_model = [one for one in standards if one.get("model", "").lower() == _MODEL]
    by_id = [one for one in standards if one["id"].lower() in _USUAL_IDS and "model" not in one]
    return next(iter(by_serial + by_model + by_id), None)


def blank(others: list[Json], serial: str) -> Json:
    """Under an ID that no other maker's calibrator has taken."""
    taken = {one["id"].lower() for one in others}
    return {"id": next((name for name in _USUAL_IDS if name not in taken), serial)}


def identify(entry: Json, serial: str) -> list[str]:
    """Gives the entry the real serial number. Returns what the user must be told of that."""
    stated, differs = entry.get("serial"), "serial" in entry and not has_serial(entry, serial)
    entry.update(serial=serial, model=entry.get("model", _MODEL))
    note = (
        f"standards.{entry['id']}.serial: the calibrator's own '{serial}' is printed, not '{stated}'. "
        "Check that the certificate listed is this calibrator's"
    )
    return [note] if differs else []
