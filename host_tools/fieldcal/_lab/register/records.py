"""Finding records, their calibrations and the log."""

import sqlite3
from collections.abc import Sequence
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._lab.register.entries import Calibration, LogEntry, Page, StoredRecord
from fieldcal._lab.register.folder import Laboratory
from fieldcal._lab.register.values import containing, day_of
from fieldcal._records.loading import LARGEST_RECORD, parse_record

# A sheet's record has no time of day. Of two on one day, the one added later is the repeat or the correction.
OLDEST_FIRST = "records.started, records.id"
CALIBRATIONS = "calibrations JOIN records ON records.id = record JOIN errors ON calibration = calibrations.id"
# Of a row of those: it has certificates, and none of them is still valid.
IS_REPLACED = """coalesce((
    SELECT min(EXISTS (SELECT 1 FROM certificates AS later WHERE later.amends = own.number))
    FROM certificates AS own WHERE own.record_sha256 = records.sha256
    AND instr(char(10) || own.tags || char(10), char(10) || calibrations.tag || char(10))
), 0)"""


def _record(row: sqlite3.Row) -> StoredRecord:
    return StoredRecord(
        **{name: row[name] for name in ("id", "sha256", "name", "path", "task", "procedure", "customer")},
        scale=row["scale"],
        day=day_of(row["day"]),
        is_simulated=bool(row["is_simulated"]),
        is_field_check=bool(row["is_field_check"]),
    )


def one_row(lab: Laboratory, table: str, number: int) -> sqlite3.Row:
    query = f"SELECT * FROM {table} WHERE id = ?"
    row: sqlite3.Row | None = lab.db.execute(query, (number,)).fetchone() if abs(number) < 2**63 else None
    if row is None:
        raise FieldcalError(f"{lab.folder}: there is no {table.removesuffix('s')} {number}")
    return row


def stored_record(lab: Laboratory, record_id: int) -> StoredRecord:
    return _record(one_row(lab, "records", record_id))


def record_by_checksum(lab: Laboratory, sha256: str) -> StoredRecord | None:
    row = lab.db.execute("SELECT * FROM records WHERE sha256 = ?", (sha256,)).fetchone()
    return _record(row) if row else None


def _verified(lab: Laboratory, record_id: int) -> tuple[bytes, dict[str, Any]]:
    stored = stored_record(lab, record_id)
    path = lab.folder / stored.path
    data = user_files.read_bytes(path, LARGEST_RECORD)
    record = parse_record(data, path)
    if record["sha256"] != stored.sha256:
        raise FieldcalError(f"{path}: not the record that was added; add that one again")
    return data, record


def record_bytes(lab: Laboratory, record_id: int) -> bytes:
    """The file as it was added, which may be gzip. Raises FieldcalError if it has changed since."""
    return _verified(lab, record_id)[0]


def record_contents(lab: Laboratory, record_id: int) -> dict[str, Any]:
    return _verified(lab, record_id)[1]


def search_records(lab: Laboratory, text: str = "", offset: int = 0, limit: int = 50) -> Page[StoredRecord]:
    """By ID, task, customer, date, tag or serial number. The newest first."""
    condition, words = containing(text)
    rows = lab.db.execute(
        f"SELECT id FROM records WHERE {condition} ORDER BY started DESC, id DESC LIMIT ? OFFSET ?",
        (*words, limit, offset),
    ).fetchall()
    total = offset + len(rows)
    # A page that is not full has seen them all, unless it lies past the end.
    if len(rows) == limit or (offset and not rows):
        (total,) = lab.db.execute(f"SELECT count(*) FROM records WHERE {condition}", words).fetchone()
    return Page([stored_record(lab, number) for (number,) in rows], total)


def calibrations_where(
    lab: Laboratory, condition: str, values: Sequence[object], offset: int = 0, limit: int = -1
) -> list[Calibration]:
    """The oldest first."""
    rows = lab.db.execute(
        "SELECT records.*, calibration, instrument, tag, serial, verdict, as_found_verdict, is_adjusted, "
        f"is_complete, rows, {IS_REPLACED} AS is_replaced FROM {CALIBRATIONS} "
        f"WHERE {condition} ORDER BY {OLDEST_FIRST}, calibrations.id LIMIT ? OFFSET ?",
        (*values, limit, offset),
    )
    return [
        Calibration(
            id=row["calibration"],
            record=_record(row),
            instrument_id=row["instrument"],
            **{name: row[name] for name in ("tag", "serial", "verdict", "as_found_verdict")},
            is_adjusted=bool(row["is_adjusted"]),
            is_complete=bool(row["is_complete"]),
            is_replaced=bool(row["is_replaced"]),
            stored_errors=row["rows"],
        )
        for row in rows
    ]


def calibration(lab: Laboratory, calibration_id: int) -> Calibration:
    one_row(lab, "calibrations", calibration_id)
    return calibrations_where(lab, "calibrations.id = ?", (calibration_id,))[0]


def calibrations_of(lab: Laboratory, instrument_id: int) -> list[Calibration]:
    """The oldest first, after any that have no date."""
    return calibrations_where(lab, "instrument = ?", (instrument_id,))


def calibrations_in(lab: Laboratory, record_id: int) -> list[Calibration]:
    return calibrations_where(lab, "record = ?", (record_id,))


def log_entries(lab: Laboratory, offset: int = 0, limit: int = 50) -> Page[LogEntry]:
    """The newest first."""
    rows = lab.db.execute(
        "SELECT time, who, what FROM log ORDER BY id DESC LIMIT ? OFFSET ?", (limit, offset)
    )
    entries = [LogEntry(*row) for row in rows]
    return Page(entries, lab.db.execute("SELECT count(*) FROM log").fetchone()[0])
