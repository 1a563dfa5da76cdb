"""Gives the made-up laboratory what only the page has: equipment and tasks. And a few certificates."""

from pathlib import Path

from fieldcal._lab import issuing, profile, register
from fieldcal._lab.example import WHO, build_example
from fieldcal._lab.tasks import sources, store
from fieldcal._lab.tasks.checking import Json
from fieldcal._lab.tasks.written_form import written_task

_OVERDUE = "TI-401"
# Each has a certificate of its last calibration, in this language.
_CERTIFIED = {"TT-101": "en", "TI-201": "zh", "TT-301": "en"}


def furnished_example(folder: Path) -> None:
    """One that was opened before stays as it was left."""
    build_example(folder)
    with register.Laboratory(folder) as lab:
        if store.equipment(lab):
            return
        # One that the simulator finishes in seconds.
        quick = sources.example_tables("transmitter")
        quick |= {"name": "TT-103", "unit": [quick["unit"][0] | {"tag": "TT-103"}]}
        newest = register.search_records(lab, limit=1).items[0]
        used = _task(lab, newest)
        equipment = {
            "standards": quick["standards"] | used["standards"],
            "heat_sources": used["heat_sources"],
        }
        store.save_equipment(lab, equipment, WHO)
        profile.save(lab, used["laboratory"], WHO)
        for tables in (quick, _task(lab, _last_record(lab, _OVERDUE))):
            del tables["laboratory"]
            tables, _ = sources.with_present_equipment(sources.for_another_job(tables)[0], equipment)
            store.save_task(lab, tables, WHO)
        for tag, language in _CERTIFIED.items():
            record = _last_record(lab, tag)
            request = issuing.Request(language=language, approver="Approver A", day=record.day or "")
            issuing.issue(lab, issuing.prepare(lab, register.record_bytes(lab, record.id), tag, request), WHO)


def _last_record(lab: register.Laboratory, tag: str) -> register.StoredRecord:
    return register.search_records(lab, tag, limit=1).items[0]


def _task(lab: register.Laboratory, record: register.StoredRecord) -> Json:
    return written_task(register.record_contents(lab, record.id)["task"])
