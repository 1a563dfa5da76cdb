"""Where a new task may begin: an example, or the task of a record."""

from fieldcal._examples import example_names, example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._lab.tasks.checking import Json, compiled, differences
from fieldcal._lab.tasks.written_form import written_task

_SHARED = ("standards", "heat_sources")
_OF_ONE_JOB = ("number", "received", "issued", "calibrated_by", "checked_by", "approved_by")
_FINDINGS = ("remarks", "sampling", "condition", "thermal_cycling")


def examples() -> list[str]:
    return [name for name in example_names() if not name.startswith("spec-")]


def example_tables(name: str) -> Json:
    return written_task(read_task(example_task(name)))


def unlike(stored: Json, tables: Json) -> list[str]:
    """The keys of a stored task that `tables` would not give again. Their errors are shown on saving."""
    try:
        again = compiled(tables, {})
    except ValueError:
        return []
    # Older tasks leave out what is empty, and have no list of references if there are none.
    empty: Json = {"details": {}, "standards": [], "references": []}
    return differences(empty | stored | {"format": 0}, again | {"format": 0})


def with_details(tables: Json, details: Json) -> Json:
    """What was supplied when issuing, so that the next record joins the same instrument's history."""
    supplied = {unit["tag"]: unit for unit in details.get("unit", ())}
    tables = tables | {
        name: tables.get(name, {}) | details.get(name, {}) for name in ("customer", "certificate")
    }
    return tables | {"unit": [supplied.get(unit["tag"], {}) | unit for unit in tables["unit"]]}


def for_another_job(tables: Json) -> tuple[Json, list[str]]:
    """Without the earlier job's number, dates and people. With the keys that may hold for that job alone."""
    job = {key: value for key, value in tables.get("certificate", {}).items() if key not in _OF_ONE_JOB}
    findings = [key for key in _FINDINGS if any(key in table for table in (job, *tables["unit"]))]
    # A sheet's record gives each unit its points, which would prevail over a change of the task's.
    units = [
        {key: value for key, value in unit.items() if key != "points" or value != tables.get("points")}
        for unit in tables["unit"]
    ]
    return tables | {"certificate": job, "unit": units}, findings


def with_present_equipment(tables: Json, equipment: Json) -> tuple[Json, list[str]]:
    """What the laboratory has under the same ID and serial number is named instead of described.

    An old record would otherwise hand on a certificate that has since been renewed.
    """
    tables = tables | {"heat_sources_used": list(tables.get("heat_sources", ()))}
    replaced = []
    for kind in _SHARED:
        present, own = equipment.get(kind, {}), tables.get(kind, {})
        same = [
            name for name in own if name in present and own[name].get("serial") == present[name].get("serial")
        ]
        tables[kind] = {name: one for name, one in own.items() if name not in same}
        replaced += same
    if "cmc" in equipment and tables.pop("cmc", None):
        replaced.append("CMC")
    return tables, replaced
