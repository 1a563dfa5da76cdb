"""One instrument's part of a record."""

from collections.abc import Collection
from typing import Any

from calibrator.procedures.readings import PV
from fieldcal._records.sealing import sealed_bytes

Json = dict[str, Any]

_ABOUT_A_UNIT = ("results", "switches", "earlier_results", "checks", "hart", "deviations", "warnings")


def instruments(units: list[Json], procedure: str) -> list[list[Json]]:
    """Units of one maker, model and serial number are the channels of one instrument."""
    found: dict[object, list[Json]] = {}
    for unit in units:
        serial = unit.get("serial", "")
        # "None" or a dash in place of a serial number does not make two units one.
        is_shared = any(map(str.isdigit, serial)) or procedure == "wbgt"
        identity = (unit.get("maker"), unit.get("model"), serial) if is_shared else unit["tag"]
        found.setdefault(identity, []).append(unit)
    return list(found.values())


def only(record: Json, tags: Collection[str]) -> Json:
    """As if the other units had not been in the run. It keeps the whole record's checksum."""
    others = {unit["tag"] for unit in record["task"]["units"]} - set(tags)
    if not others:
        return record
    channels = others | {tag + PV for tag in others}
    part = record | {
        key: [one for one in record[key] if one.get("unit") not in channels]
        for key in _ABOUT_A_UNIT
        if key in record
    }
    part["task"] = record["task"] | {"units": [one for one in record["task"]["units"] if one["tag"] in tags]}
    part["readings"] = [
        _without(taken, channels) for taken in record["readings"] if set(taken["units"]) - others
    ]
    visited = {(taken["stage"], taken["point"]) for taken in part["readings"] if not taken.get("discarded")}
    part["deviations"] = [
        one
        for one in part["deviations"]
        if not {"stage", "point"} <= one.keys() or (one["stage"], one["point"]) in visited
    ]
    _drop_rounds(part, others)
    return part


def _without(taken: Json, channels: set[str]) -> Json:
    own = taken | {
        key: [name for name in taken[key] if name not in channels]
        for key in ("units", "measured", "superseded")
        if key in taken
    }
    own["readings"] = [one for one in taken["readings"] if one[0] not in channels]
    if "scales" in taken:
        own["scales"] = {name: scale for name, scale in taken["scales"].items() if name not in channels}
    if set(own["units"]) <= set(own.get("superseded", ())):
        own["discarded"] = True
    return own


def _drop_rounds(part: Json, others: set[str]) -> None:
    """Those in which only others were adjusted. The rest are counted anew."""
    rounds = part.get("adjustments")
    if not rounds:
        return
    dropped = [one["round"] for one in rounds if set(one["units"]) <= others]
    part["adjustments"] = [
        one | {"units": [tag for tag in one["units"] if tag not in others]}
        for one in rounds
        if one["round"] not in dropped
    ]
    for key in {"adjustments", "readings", *_ABOUT_A_UNIT} & part.keys():
        part[key] = [
            one | {"round": one["round"] - sum(number < one["round"] for number in dropped)}
            if "round" in one
            else one
            for one in part[key]
        ]
    if not part["adjustments"] and all(taken["stage"] == "as-found" for taken in part["readings"]):
        part["adjustment"] = None


def sealed_whole(record: Json) -> bytes:
    return sealed_bytes({key: value for key, value in record.items() if key != "sha256"})


def sealed_extract(part: Json) -> bytes:
    """Without the task's name and details, which may name a customer. It names the whole by checksum."""
    task = {key: value for key, value in part["task"].items() if key != "details"} | {"name": "extract"}
    return sealed_whole(part | {"task": task, "extract_of": part["sha256"]})
