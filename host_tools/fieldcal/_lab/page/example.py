"""Gives the made-up laboratory what only the page has: equipment and tasks. And a few certificates."""

from pathlib import Path

from fieldcal._lab import issuing, profile, register
from fieldcal._lab.example import WHO, build_example
from fieldcal._lab.tasks import sources, store
from fieldcal._lab.tasks.written_form import written_task

_TASKS = ("transmitter", "thermometer")
# Each has a certificate of its last calibration, in this language.
_CERTIFIED = {"TT-101": "en", "TI-201": "zh", "TT-301": "en"}


def furnished_example(folder: Path) -> None:
    """One that was opened before stays as it was left."""
    build_example(folder)
    with register.Laboratory(folder) as lab:
        if store.equipment(lab):
            return
        examples = [sources.example_tables(name) for name in _TASKS]
        newest = register.search_records(lab, limit=1).items[0]
        used = written_task(register.record_contents(lab, newest.id)["task"])
        equipment = {"standards": examples[0]["standards"] | used["standards"]}
        equipment["heat_sources"] = used["heat_sources"]
        store.save_equipment(lab, equipment, WHO)
        profile.save(lab, used["laboratory"], WHO)
        for tables in examples:
            del tables["laboratory"], tables["certificate"]["number"]
            tables["name"] = tables["unit"][0]["tag"]
            store.save_task(lab, sources.with_present_equipment(tables, equipment)[0], WHO)
        for tag, language in _CERTIFIED.items():
            (instrument,) = register.instruments_tagged(lab, tag)
            record = register.calibrations_of(lab, instrument.id)[-1].record
            request = issuing.Request(language=language, approver="Approver A", day=record.day or "")
            issuing.issue(lab, issuing.prepare(lab, register.record_bytes(lab, record.id), tag, request), WHO)
