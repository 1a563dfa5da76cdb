"""Standards: their certificates, the calibrations that used them, and their Rtp."""

import sqlite3
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fieldcal._errors import FieldcalError
from fieldcal._lab.register.entries import Calibration, Page, RtpReading, Standard, StandardCertificate
from fieldcal._lab.register.facts import Facts
from fieldcal._lab.register.folder import Laboratory
from fieldcal._lab.register.records import calibrations_where, one_row
from fieldcal._lab.register.values import day_of, decimal_of, key

_USES = "uses JOIN standard_certificates ON standard_certificates.id = certificate"


def _certificate_rows(lab: Laboratory, standard_id: int) -> list[sqlite3.Row]:
    return lab.db.execute(
        "SELECT *, (SELECT min(day) FROM uses WHERE certificate = id AND day != '') AS first_used "
        "FROM standard_certificates WHERE standard = ? AND (number != '' OR due != '')",
        (standard_id,),
    ).fetchall()


def _since(row: sqlite3.Row) -> str:
    """When it was first seen in force. An old task that is run again does not make its certificate new."""
    return str(row["entered"] or min(row["first_used"] or "", row["due"]))


def _standard(lab: Laboratory, row: sqlite3.Row) -> Standard:
    rows = _certificate_rows(lab, row["id"])
    rows.sort(key=lambda one: (_since(one), bool(one["entered"]), one["due"], one["number"]))
    return Standard(
        **{name: row[name] for name in ("id", "tag", "serial", "name", "model")},
        is_simulated=bool(row["is_simulated"]),
        is_retired=bool(row["is_retired"]),
        certificates=[
            StandardCertificate(
                number=one["number"],
                issuer=one["issuer"],
                calibrated=day_of(one["calibrated"]),
                due=day_of(one["due"]),
                first_used=day_of(one["first_used"]),
                rtp_ohm=decimal_of(one["rtp_ohm"]),
            )
            for one in rows
        ],
    )


def standard(lab: Laboratory, standard_id: int) -> Standard:
    return _standard(lab, one_row(lab, "standards", standard_id))


def all_standards(lab: Laboratory) -> list[Standard]:
    rows = lab.db.execute("SELECT * FROM standards ORDER BY tag_key, is_simulated, serial_key").fetchall()
    return [_standard(lab, row) for row in rows]


def standards_named(lab: Laboratory, name: str) -> list[Standard]:
    """By the ID that tasks give them, or by serial number."""
    rows = lab.db.execute(
        "SELECT * FROM standards WHERE :name != '' AND :name IN (tag_key, serial_key) ORDER BY serial_key",
        {"name": key(name)},
    )
    return [_standard(lab, row) for row in rows.fetchall()]


def calibrations_using(
    lab: Laboratory,
    standard_ids: Sequence[int],
    since: date | None = None,
    until: date | None = None,
    offset: int = 0,
    limit: int = -1,
) -> Page[Calibration]:
    """The oldest first. One with no date is always among them, since it may lie in the period."""
    condition = (
        f"record IN (SELECT record FROM {_USES} WHERE standard IN ({', '.join('?' * len(standard_ids))}) "
        "AND (day = '' OR day BETWEEN ? AND ?))"
    )
    values = (*standard_ids, (since or date.min).isoformat(), (until or date.max).isoformat())
    total = lab.db.execute(f"SELECT count(*) FROM calibrations WHERE {condition}", values).fetchone()[0]
    return Page(calibrations_where(lab, condition, values, offset, limit), total)


def rtp_readings(lab: Laboratory, standard_id: int) -> list[RtpReading]:
    """Those that were measured after runs, the oldest first."""
    rows = lab.db.execute(
        f"SELECT day, uses.rtp_ohm, standard_certificates.rtp_ohm, record FROM {_USES} "
        "WHERE standard = ? AND uses.rtp_ohm IS NOT NULL AND day != '' ORDER BY day, record",
        (standard_id,),
    )
    return [
        RtpReading(date.fromisoformat(day), Decimal(ohm), decimal_of(certified), record)
        for day, ohm, certified, record in rows
    ]


def enter_certificate(
    lab: Laboratory,
    standard_id: int,
    number: str,
    due: date,
    who: str,
    issuer: str = "",
    calibrated: date | None = None,
) -> None:
    """It is in force from now, before any record states it."""
    if calibrated and due < calibrated:
        raise FieldcalError(f"certificate {number}: due on {due}, before its calibration on {calibrated}")
    with lab.transaction() as db:
        name = _in_log(standard(lab, standard_id))
        since = max([date.today().isoformat(), *map(_since, _certificate_rows(lab, standard_id))])
        # Only the newest entry outranks the records, so that a second one corrects the first.
        db.execute(
            "UPDATE standard_certificates SET entered = date(entered, '-1 day') "
            "WHERE standard = ? AND entered = ?",
            (standard_id, since),
        )
        db.execute(
            "INSERT INTO standard_certificates (standard, number, due, issuer, calibrated, entered) "
            "VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (standard, number, due) DO UPDATE SET "
            "entered = excluded.entered, calibrated = coalesce(excluded.calibrated, calibrated), "
            "issuer = coalesce(nullif(excluded.issuer, ''), issuer)",
            (standard_id, number, due.isoformat(), issuer, calibrated and calibrated.isoformat(), since),
        )
        lab.log(who, f"entered certificate {number} of {name}, due on {due}")


def retire_standard(lab: Laboratory, standard_id: int, is_retired: bool, who: str) -> None:
    with lab.transaction() as db:
        name = _in_log(standard(lab, standard_id))
        db.execute("UPDATE standards SET is_retired = ? WHERE id = ?", (is_retired, standard_id))
        lab.log(who, f"retired {name}" if is_retired else f"put {name} back in use")


def _in_log(one: Standard) -> str:
    known = ", ".join(filter(None, (one.serial, "simulated" * one.is_simulated)))
    return f"standard {one.tag} ({known})" if known else f"standard {one.tag}"


def file_uses(lab: Laboratory, record_id: int, facts: Facts) -> None:
    """Also anew, when details have described a standard."""
    db = lab.db
    was_filed = db.execute("DELETE FROM uses WHERE record = ?", (record_id,)).rowcount
    for one in facts.standards:
        item = one.item
        values = {
            **item,
            "tag": one.tag,
            "tag_key": key(one.tag),
            "serial_key": key(item["serial"]),
            "is_simulated": facts.is_simulated,
            "certified": one.certified_rtp,
            "measured": one.measured_rtp,
            "day": facts.day or "",
            "record": record_id,
        }
        db.execute(
            "INSERT INTO standards (tag_key, is_simulated, serial_key, tag, serial, name, model) "
            "VALUES (:tag_key, :is_simulated, :serial_key, :tag, :serial, :name, :model) "
            "ON CONFLICT (tag_key, is_simulated, serial_key) DO UPDATE SET "
            "name = coalesce(nullif(name, ''), :name), model = coalesce(nullif(model, ''), :model)",
            values,
        )
        (values["standard"],) = db.execute(
            "SELECT id FROM standards "
            "WHERE (tag_key, is_simulated, serial_key) = (:tag_key, :is_simulated, :serial_key)",
            values,
        ).fetchone()
        db.execute(
            "INSERT INTO standard_certificates (standard, number, due, issuer, rtp_ohm) "
            "VALUES (:standard, :certificate, :due, :issuer, :certified) "
            "ON CONFLICT (standard, number, due) DO UPDATE SET "
            "issuer = coalesce(nullif(issuer, ''), :issuer), rtp_ohm = coalesce(rtp_ohm, :certified)",
            values,
        )
        db.execute(
            "INSERT OR IGNORE INTO uses SELECT id, :day, :record, :measured FROM standard_certificates "
            "WHERE (standard, number, due) = (:standard, :certificate, :due)",
            values,
        )
    if was_filed:
        db.execute(
            "DELETE FROM standard_certificates "
            "WHERE entered IS NULL AND NOT EXISTS (SELECT 1 FROM uses WHERE certificate = id)"
        )
        db.execute("DELETE FROM standards WHERE id NOT IN (SELECT standard FROM standard_certificates)")
