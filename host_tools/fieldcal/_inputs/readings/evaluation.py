"""Makes a record of readings taken elsewhere, with the modules that make one on the calibrator."""

import hashlib
import json
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from calibrator import VERSION
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.entered_checks import entered_checks
from fieldcal._inputs.readings.events import run_events
from fieldcal._inputs.readings.slips import Slips
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._inputs.tasks.switches import refuse_a_switch
from fieldcal._records.building import built_record
from fieldcal._records.findings import finding_texts
from fieldcal._records.own_scale import OwnScale
from fieldcal._records.sealing import sealed_bytes

Json = dict[str, Any]

_MOST_SLIPS_SHOWN = 10


class Evaluated(NamedTuple):
    sealed: bytes
    # Readings that look like slips, and were counted.
    queries: list[str]
    # How the file was read.
    account: list[str]


def evaluate(
    stored: Json,
    readings: Path,
    day: date | None = None,
    room: Json | None = None,
    checks: Sequence[str] = (),
    keeps_slips: bool = False,
    mapped: Sequence[str] = (),
) -> Evaluated:
    refuse_a_switch(stored["procedure"])
    slips, account = Slips(), Account()
    try:
        stored, events = run_events(stored, readings, slips, account, mapped)
        if slips.gross and not keeps_slips:
            listed = "\n  ".join(slips.gross[:_MOST_SLIPS_SHOWN])
            raise ValueError(
                f"{listed}\n  Correct a slip of the pen. If it is what was read, add --keep-slips"
            )
    except ValueError as error:
        raise FieldcalError(f"{readings}: {error}") from error
    task = parsed_task(stored)
    try:
        events |= {"check": entered_checks(task, list(checks))} if checks else {}
    except ValueError as error:
        raise FieldcalError(str(error)) from error
    name = "evaluated-" + hashlib.sha256(sealed_bytes({"task": stored, **events})).hexdigest()[:12]
    calibrator = {"serial": None, "board": None, "platform": "pc", "firmware": VERSION}
    # With no date, the standards' due dates are held against today.
    start = {"id": name, "time": (day or date.today()).isoformat(), "calibrator": calibrator}
    events |= {"start": [start], "end": [{"time": None}], "room": [room] if room else []}
    entries = [dict(entry, event=event) for event, found in events.items() for entry in found]
    document = built_record(task, entries, stored)
    document["started"] = document["finished"] = day and day.isoformat()
    sealed = sealed_bytes(document)
    _refuse_zero_uncertainty(json.loads(sealed), readings)
    return Evaluated(sealed, slips.gross + slips.queries, account.lines())


def _refuse_zero_uncertainty(made: Json, readings: Path) -> None:
    scale = OwnScale(made["task"])
    made = scale.record(made)
    empty = [one for one in made["results"] if not Decimal(one["u_c"])]
    places = [f"{one['unit']} at {one['point']} {scale.symbol}" for one in empty]
    if places:
        gaps = [one for one in made["warnings"] if one["kind"] == "incomplete-budget"]
        cause = f"{readings}: the uncertainty is zero for {', '.join(places)}: no component applies there"
        raise FieldcalError("\n  ".join([cause, *finding_texts(gaps, "en")]))
