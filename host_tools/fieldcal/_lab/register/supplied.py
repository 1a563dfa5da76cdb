"""What a details file adds to a record: its date, customer, serial numbers and standards."""

from fieldcal._documents.details import Completed, Details, Json
from fieldcal._lab.register.facts import ITEM, OF_STANDARD


def supplied_by(details: Details, record: Json, before: Json) -> tuple[Json, list[str]]:
    """Over what was supplied before, so that details that say less take nothing away. And what is ignored."""
    untold = record | {"task": record["task"] | {"details": {}}}
    completed, bare = Completed(untold, details), Completed(record, None)
    found, own = dict(before), _whole(bare)
    for name, value in _whole(completed).items():
        if value and value == own[name]:
            found.pop(name, None)
        elif value:
            found[name] = value
    for name, key, keys in (("units", "tag", ITEM), ("standards", "id", OF_STANDARD)):
        stated = {one[key]: one for one in getattr(bare, name)}
        merged = dict(before.get(name, {}))
        for one in getattr(completed, name):
            known = stated.get(one[key], {})
            added = {each: one[each] for each in keys if each in one and each not in known}
            if added or not known:
                merged[one[key]] = merged.get(one[key], {}) | added
        if merged:
            found[name] = merged
    return found, completed.ignored


def _whole(completed: Completed) -> Json:
    return {
        "day": completed.calibration["date"],
        "customer": completed.tables["customer"].get("name"),
        "interval_months": completed.tables["certificate"].get("interval_months"),
    }
