"""What a details file adds to a record: its date, customer, serial numbers and standards."""

from fieldcal._documents.details import Completed, Details, Json
from fieldcal._lab.register.facts import ITEM, OF_STANDARD


def supplied_by(details: Details, record: Json, before: Json) -> Json:
    """Over what was supplied before, so that details that say less take nothing away."""
    completed, bare = Completed(record, details), Completed(record, None)
    found = {name: value for name, value in _whole(completed).items() if value != _whole(bare)[name]}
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
    return before | found


def _whole(completed: Completed) -> Json:
    return {
        "day": completed.calibration["date"],
        "customer": completed.tables["customer"].get("name"),
        "interval_months": completed.tables["certificate"].get("interval_months"),
    }
