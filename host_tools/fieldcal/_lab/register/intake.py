"""Taking a record in. Its file is on the disk before the database names it, so a crash loses nothing."""

import json
import re
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._lab.register import instruments, records, standards
from fieldcal._lab.register.entries import Added, StoredRecord
from fieldcal._lab.register.facts import Facts, facts_of
from fieldcal._lab.register.folder import RECORDS, Laboratory
from fieldcal._lab.register.values import search_key
from fieldcal._records.loading import LARGEST_RECORD, parse_record

Json = dict[str, Any]
Details = Path | str | Json | None

_OF_RECORD = (
    "name",
    "day",
    "started",
    "task",
    "procedure",
    "customer",
    "is_simulated",
    "is_field_check",
    "scale",
)


def add_file(lab: Laboratory, path: Path, who: str, details: Details = None) -> Added:
    return add(lab, user_files.read_bytes(path, LARGEST_RECORD), path, who, details)


def add(lab: Laboratory, data: bytes, source: object, who: str, details: Details = None) -> Added:
    """Takes in a record, .json or .json.gz. `source` names it in errors.

    Adding it again changes nothing, unless `details` say something new: the record is then filed under the
    customer, serial numbers, date and standards that they supply. Its file never changes.
    Call it after entering an amendment too, so that the record that it replaces stops counting.
    """
    record = parse_record(data, source)
    with lab.transaction() as db:
        row = db.execute("SELECT id, supplied FROM records WHERE sha256 = ?", (record["sha256"],)).fetchone()
        before = json.loads(row["supplied"] or "{}") if row else {}
        try:
            supplied = before
            ignored: list[str] = []
            if details:
                # Only here, because the documents take long to load.
                from fieldcal._lab.register.supplied import supplied_by

                supplied, ignored = supplied_by(details, record, before)
            facts = facts_of(record, supplied)
        except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
            raise FieldcalError(f"{source}: not a record that this fieldcal can read: {error!r}") from error
        if row is None:
            path = _path(record["sha256"], facts, is_gzip=data.startswith(b"\x1f\x8b"))
            lab.store(path, data)
            stored = _index(lab, record["sha256"], path, facts, supplied)
            lab.log(who, f"added record {stored.name} ({stored.sha256[:12]})")
            notes = _notes(lab, stored, facts)
        else:
            stored = records.stored_record(lab, row["id"])
            notes = _restore(lab, stored, data, who)
        if supplied != before:
            if row:
                stored = _index(lab, stored.sha256, stored.path, facts, supplied)
            said = json.dumps(supplied, ensure_ascii=False)
            lab.log(who, f"supplied details of record {stored.name} ({stored.sha256[:12]}): {said}")
        instruments.heed_amendments(lab, stored.sha256)
        return Added(stored, row is None, notes, ignored)


def _path(sha256: str, facts: Facts, is_gzip: bool) -> str:
    name = re.sub(r"[^A-Za-z0-9-]", "_", facts.name)[:60]
    month = facts.day[:7].replace("-", "/") if facts.day else "undated/00"
    return f"{RECORDS}/{month}/{name}-{sha256[:12]}.json" + ".gz" * is_gzip


def _index(lab: Laboratory, sha256: str, path: str, facts: Facts, supplied: Json) -> StoredRecord:
    names = [name for unit in facts.units for name in (unit.tag, unit.item["serial"])]
    columns = {
        "sha256": sha256,
        "path": path,
        "supplied": json.dumps(supplied, ensure_ascii=False) if supplied else None,
        "search_key": search_key(facts.name, facts.task, facts.customer, facts.day or "", *names),
    }
    columns |= {name: getattr(facts, name) for name in _OF_RECORD}
    listed, values = ", ".join(columns), ", ".join(f":{name}" for name in columns)
    lab.db.execute(
        f"INSERT INTO records ({listed}) VALUES ({values}) "
        f"ON CONFLICT (sha256) DO UPDATE SET ({listed}) = ({values})",
        columns,
    )
    stored = records.record_by_checksum(lab, sha256)
    assert stored
    instruments.file_units(lab, stored.id, facts)
    standards.file_uses(lab, stored.id, facts)
    return stored


def _notes(lab: Laboratory, stored: StoredRecord, facts: Facts) -> list[str]:
    notes = []
    if not stored.day:
        notes.append("it has no date, so it sets no due date; supply [calibration] date with --details")
    # The simulator's clock runs ahead, and a calibrator's may be in another time zone.
    elif not stored.is_simulated and stored.day > date.today() + timedelta(1):
        notes.append(f"it is dated {stored.day}, in the future, and its due dates count from then")
    if parted := instruments.parted_tags(lab, stored.id):
        notes.append(
            f"{', '.join(parted)} begins a new history: the register has the tag "
            "with another serial number or customer"
        )
    if lab.db.execute(
        "SELECT 1 FROM records WHERE name = ? AND id != ?", (stored.name, stored.id)
    ).fetchone():
        notes.append(f"a different record also has the ID {stored.name}; both are kept")
    if unfinished := [unit.tag for unit in facts.units if not unit.is_complete]:
        notes.append(f"the calibration of {', '.join(unfinished)} is unfinished")
    return notes


def _restore(lab: Laboratory, stored: StoredRecord, data: bytes, who: str) -> list[str]:
    try:
        records.record_bytes(lab, stored.id)
    except FieldcalError:
        lab.store(stored.path, data)
        lab.log(who, f"restored the file of record {stored.name} ({stored.sha256[:12]})")
        return [f"the register's copy, {stored.path}, was missing or damaged, and is restored"]
    return []
