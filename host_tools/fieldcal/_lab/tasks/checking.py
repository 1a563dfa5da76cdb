"""Puts tables that came from no file through the checks of a task file."""

from typing import Any

from fieldcal._inputs.tasks.checks import check_task
from fieldcal._inputs.tasks.loading import validated
from fieldcal._inputs.tasks.scales import in_stored_scales
from fieldcal._inputs.tasks.schema import TaskFile
from fieldcal._inputs.tasks.stored_form import stored_task

Json = dict[str, Any]

_MOST_ERRORS = 100
_NAMED_IN = {"standards": ("reference", "equipment"), "heat_sources": ("heat_sources_used",)}


def compiled(own: Json, equipment: Json, for_calibrator: bool = False) -> Json:
    """The stored form. Raises ValueError with a line for each key and its cause."""
    task = _stored(own, _called_for(own, equipment))
    check_task(task, for_calibrator)
    return task


def compiled_equipment(equipment: Json) -> Json:
    """The stored form of a task that uses all of it. Raises ValueError as `compiled` does."""
    units = [{"tag": "any", "range": [0, 100]}]
    names = list(equipment.get("standards", ()))
    return _stored({"procedure": "thermometer", "unit": units, "reference": names}, equipment)


def _called_for(own: Json, equipment: Json) -> Json:
    """What the task names and does not describe itself, and the CMC."""
    shared: Json = {"cmc": equipment["cmc"]} if "cmc" in equipment and "cmc" not in own else {}
    for kind, keys in _NAMED_IN.items():
        names = [name for key in keys for name in own.get(key, ()) if name not in own.get(kind, ())]
        shared[kind] = {name: one for name, one in equipment.get(kind, {}).items() if name in names}
    return shared


def _stored(own: Json, shared: Json) -> Json:
    tables = _joined(*in_stored_scales([shared, own], _joined(shared, own)))
    return stored_task(validated(TaskFile, tables, _MOST_ERRORS), "task")


def _joined(shared: Json, own: Json) -> Json:
    return shared | own | {kind: shared.get(kind, {}) | own.get(kind, {}) for kind in _NAMED_IN}


def differences(one: Any, other: Any, place: str = "") -> list[str]:
    """The keys in which two stored tasks differ."""
    if isinstance(one, dict) and isinstance(other, dict):
        pairs = {f"{place}.{key}": (one.get(key), other.get(key)) for key in one | other}
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        pairs = {f"{place} {number}": pair for number, pair in enumerate(zip(one, other, strict=True), 1)}
    else:
        return [] if one == other else [place.lstrip(".")]
    return [found for inner, pair in pairs.items() for found in differences(*pair, inner)]
