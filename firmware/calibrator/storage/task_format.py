"""The format number of a stored task. Older firmware runs what it understands, and refuses the rest by it."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

# The keys that each format brought, the newest first.
_KEYS = (
    (3, ("strokes", "cycles", "field_check", "wires", "scale")),
    (2, ("heat_sources", "cmc", "coverage", "decision_rule", "uncertainty", "drift", "corrections")),
    (2, ("resolutions", "dof")),
)


def task_format(task: "Json") -> int:
    # Older firmware has a dry block in one procedure only. In another it would record the usual heat source.
    if task.get("heat_source") == "dry-block" and task["procedure"] != "online":
        return 3
    if any("protocol" in source for source in task.get("heat_sources", ())):
        return 3
    for unit in task["units"]:
        if "probe" in unit or unit["output"] not in ("4-20mA", "1-5V", "hart", "display"):
            return 3
        terms = unit.get("tolerance", ())
        # Before 3, a class stood alone beside its unit.
        if "digits" in terms or "or" in terms or "scale" in terms or ("class" in terms and len(terms) > 2):
            return 3
    tables = [task] + task["units"] + task["standards"] + task.get("budget", [])
    for table in tables:
        for line in [table] + table.get("uncertainty", []) + table.get("drift", []):
            if "scale" in line.get("expanded", line.get("half_width", ())):
                return 3
    for number, keys in _KEYS:
        if any(key in table for table in tables for key in keys):
            return number
    return 1
