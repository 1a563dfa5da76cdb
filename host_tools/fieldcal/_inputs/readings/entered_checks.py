"""The checks of a calibration that was done elsewhere, as `evaluate --check` takes them."""

import re
from decimal import Decimal
from typing import Any

from calibrator.procedures.task import Task
from fieldcal._inputs.tasks.values import at
from fieldcal._inputs.user_files import plain, setting_number

_ANSWERS = {
    **dict.fromkeys(("pass", "yes", "ok", "met", "合格", "符合", "是"), True),
    **dict.fromkeys(("fail", "no", "not-met", "不合格", "不符合", "否"), False),
}


def entered_checks(task: Task, written: list[str]) -> list[dict[str, Any]]:
    """Each is `[TAG:]NAME=VALUE`. Without a tag it holds for every unit that has the check."""
    entries: dict[tuple[str, str | None], dict[str, Any]] = {}
    for text in written:
        with at(f"--check '{text}'"):
            for entry in _entries(task, text):
                key = (entry["check"], entry.get("unit"))
                if key in entries:
                    raise ValueError("is given twice")
                entries[key] = entry
    return list(entries.values())


def _entries(task: Task, text: str) -> list[dict[str, Any]]:
    what, _, value = plain(text).rpartition("=")
    tag, _, name = (part.strip() for part in what.rpartition(":"))
    name, value, spec = name.lower(), value.strip().lower(), task.spec
    conditions = [*spec.conditions, *["warm-up"] * bool(spec.warm_up_minutes)]
    if name in conditions and not tag:
        # The operator vouches for a warm-up that nothing timed.
        met = "confirmed" if name == "warm-up" else "met"
        return [{"check": name, "result": met if _answer(value) else "not-met"}]
    check = next((one for one in spec.checks if one.name == name), None)
    if not check:
        of_units = [one.name for one in spec.checks]
        raise ValueError(f"write [TAG:]NAME=VALUE; the names are {', '.join(of_units + conditions)}")
    units = [unit for unit in task.units if check.is_for(unit.kinds) and tag in ("", plain(unit.tag))]
    if not units:
        raise ValueError(f"the task has no {'unit ' + tag if tag else 'unit'} with this check")
    if check.least_megohm is None:
        found = {"result": "pass" if _answer(value) else "fail"}
    else:
        megohms = setting_number(re.sub(r"\s*m(ω|ohms?)$", "", value))
        if megohms < 0:
            raise ValueError("must be the insulation in MΩ")
        outcome = "pass" if megohms >= Decimal(check.least_megohm) else "fail"
        found = {"value": f"{megohms:f}", "limit": check.least_megohm, "result": outcome}
    return [{"check": name, "unit": unit.tag} | found for unit in units]


def _answer(value: str) -> bool:
    if value not in _ANSWERS:
        raise ValueError(f"'{value}' is neither pass nor fail")
    return _ANSWERS[value]
