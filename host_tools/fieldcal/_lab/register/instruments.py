"""Instruments: one for each customer, tag and serial number, and the simulated ones apart."""

import json
import sqlite3
from datetime import date

from fieldcal._errors import FieldcalError
from fieldcal._lab.register.entries import Instrument, Page
from fieldcal._lab.register.facts import ITEM, Facts
from fieldcal._lab.register.folder import Laboratory
from fieldcal._lab.register.records import CALIBRATIONS, IS_REPLACED, OLDEST_FIRST, one_row
from fieldcal._lab.register.values import containing, day_of, key, months_after, search_key

USUAL_MONTHS = 12
MOST_MONTHS = 120

_AS_STORED = ("id", "tag", "customer", *ITEM, "calibration_count", "interval_months", "own_interval_months")


def _instrument(row: sqlite3.Row) -> Instrument:
    return Instrument(
        **{name: row[name] for name in _AS_STORED},
        is_simulated=bool(row["is_simulated"]),
        is_retired=bool(row["is_retired"]),
        last=day_of(row["last"]),
        due=day_of(row["due"]),
        verdict=row["verdict"],
    )


def instrument(lab: Laboratory, instrument_id: int) -> Instrument:
    return _instrument(one_row(lab, "instruments", instrument_id))


def instruments_tagged(lab: Laboratory, tag: str) -> list[Instrument]:
    rows = lab.db.execute(
        "SELECT * FROM instruments WHERE tag_key = ? ORDER BY last, serial_key", (key(tag),)
    )
    return [_instrument(row) for row in rows]


def search(lab: Laboratory, text: str = "", offset: int = 0, limit: int = 50) -> Page[Instrument]:
    """Those that have every word in their tag, customer, serial number, name, model or maker. By tag."""
    condition, words = containing(text)
    total = lab.db.execute(f"SELECT count(*) FROM instruments WHERE {condition}", words).fetchone()[0]
    rows = lab.db.execute(
        f"SELECT * FROM instruments WHERE {condition} "
        "ORDER BY tag_key, customer_key, is_simulated, serial_key LIMIT ? OFFSET ?",
        (*words, limit, offset),
    )
    return Page([_instrument(row) for row in rows], total)


def set_interval(lab: Laboratory, instrument_id: int, months: int | None, who: str) -> None:
    """None goes back to the interval of its last task."""
    if months is not None and not 1 <= months <= MOST_MONTHS:
        raise FieldcalError(f"an interval is 1 to {MOST_MONTHS} months, not {months}")
    with lab.transaction() as db:
        name = _in_log(instrument(lab, instrument_id))
        db.execute("UPDATE instruments SET own_interval_months = ? WHERE id = ?", (months, instrument_id))
        _summarise(lab, instrument_id)
        lab.log(who, f"set the interval of {name} to " + (f"{months} months" if months else "its task's"))


def retire_instrument(lab: Laboratory, instrument_id: int, is_retired: bool, who: str) -> None:
    """A retired one keeps its history, and leaves the due list."""
    with lab.transaction() as db:
        name = _in_log(instrument(lab, instrument_id))
        db.execute("UPDATE instruments SET is_retired = ? WHERE id = ?", (is_retired, instrument_id))
        lab.log(who, f"retired {name}" if is_retired else f"put {name} back in use")


def _in_log(one: Instrument) -> str:
    known = ", ".join(filter(None, (one.customer, one.serial, "simulated" * one.is_simulated)))
    return f"{one.tag} ({known})" if known else one.tag


def file_units(lab: Laboratory, record_id: int, facts: Facts) -> None:
    """Also anew, when details have moved a calibration to another instrument."""
    db = lab.db
    before = dict(
        db.execute("SELECT tag, instrument FROM calibrations WHERE record = ?", (record_id,)).fetchall()
    )
    for unit in facts.units:
        identity = (key(unit.tag), key(facts.customer), facts.is_simulated, key(unit.item["serial"]))
        names = "(tag_key, customer_key, is_simulated, serial_key)"
        is_new = db.execute(
            f"INSERT OR IGNORE INTO instruments {names} VALUES (?, ?, ?, ?)", identity
        ).rowcount
        (found,) = db.execute(f"SELECT id FROM instruments WHERE {names} = (?, ?, ?, ?)", identity).fetchone()
        columns = {"record": record_id, "instrument": found, "interval_months": facts.interval_months}
        for name in ("tag", "verdict", "as_found_verdict", "is_adjusted", "is_complete"):
            columns[name] = getattr(unit, name)
        listed = ", ".join([*columns, *unit.item])
        values = ", ".join(f":{name}" for name in [*columns, *unit.item])
        db.execute(
            f"INSERT INTO calibrations ({listed}) VALUES ({values}) "
            f"ON CONFLICT (record, tag) DO UPDATE SET ({listed}) = ({values})",
            {**columns, **unit.item},
        )
        db.execute(
            "INSERT OR IGNORE INTO errors SELECT id, ? FROM calibrations WHERE record = ? AND tag = ?",
            (json.dumps(unit.errors, separators=(",", ":")), record_id, unit.tag),
        )
        former = before.get(unit.tag, found)
        if former != found:
            if is_new:
                db.execute(
                    "UPDATE instruments SET own_interval_months = "
                    "(SELECT own_interval_months FROM instruments WHERE id = ?) WHERE id = ?",
                    (former, found),
                )
            _summarise(lab, former)
        _summarise(lab, found)


def heed_amendments(lab: Laboratory, sha256: str) -> None:
    """Takes what the record's certificates have replaced out of the due dates."""
    touched = lab.db.execute(
        "SELECT DISTINCT instrument FROM certificates AS later "
        "JOIN certificates AS earlier ON earlier.number = later.amends "
        "JOIN records ON sha256 IN (earlier.record_sha256, later.record_sha256) "
        "JOIN calibrations ON record = records.id WHERE later.record_sha256 = ?",
        (sha256,),
    )
    for (instrument_id,) in touched.fetchall():
        _summarise(lab, instrument_id)


def parted_tags(lab: Laboratory, record_id: int) -> list[str]:
    """Those that begin a history, though a near namesake has one: a replacement, or a slip in the task."""
    rows = lab.db.execute(
        "SELECT one.tag FROM calibrations JOIN instruments AS one ON one.id = instrument "
        "WHERE record = ? AND calibration_count = 1 AND EXISTS (SELECT 1 FROM instruments AS other "
        "WHERE other.tag_key = one.tag_key AND other.id != one.id AND other.is_simulated = one.is_simulated "
        "AND (other.customer_key IN (one.customer_key, '') OR one.customer_key = '' "
        "OR other.serial_key = nullif(one.serial_key, ''))) ORDER BY calibrations.id",
        (record_id,),
    )
    return [tag for (tag,) in rows]


def _summarise(lab: Laboratory, instrument_id: int) -> None:
    rows = lab.db.execute(
        "SELECT calibrations.*, day, customer, is_field_check, rows != '[]' AS has_results, "
        f"{IS_REPLACED} AS is_replaced FROM {CALIBRATIONS} WHERE instrument = ? ORDER BY {OLDEST_FIRST}",
        (instrument_id,),
    ).fetchall()
    if not rows:
        lab.db.execute("DELETE FROM instruments WHERE id = ?", (instrument_id,))
        return
    valid = [row for row in rows if not row["is_replaced"]]
    rows = valid or rows
    # Each as the newest record that gives it.
    texts = {
        name: next((row[name] for row in reversed(rows) if row[name]), "")
        for name in ("tag", "customer", *ITEM)
    }
    began = _began_interval(valid)
    months = (
        one_row(lab, "instruments", instrument_id)["own_interval_months"]
        or (began or rows[-1])["interval_months"]
        or USUAL_MONTHS
    )
    columns = {
        **texts,
        "search_key": search_key(*texts.values()),
        "calibration_count": len(valid),
        "interval_months": months,
        "last": began["day"] if began else None,
        "due": months_after(date.fromisoformat(began["day"]), months).isoformat() if began else None,
        # A run that ended before its first point does not hide a fail.
        "verdict": next((row for row in reversed(rows) if row["has_results"]), rows[-1])["verdict"],
    }
    assignments = ", ".join(f"{name} = :{name}" for name in columns)
    lab.db.execute(f"UPDATE instruments SET {assignments} WHERE id = :id", columns | {"id": instrument_id})


def _began_interval(rows: list[sqlite3.Row]) -> sqlite3.Row | None:
    """The newest finished calibration. Short of any, the first that was begun: a second one gains no time.

    A field check counts only if its task states an interval, as on its document.
    """
    counted: list[sqlite3.Row] = [
        row
        for row in rows
        if row["day"] and row["has_results"] and (row["interval_months"] or not row["is_field_check"])
    ]
    return next((row for row in reversed(counted) if row["is_complete"]), counted[0] if counted else None)
