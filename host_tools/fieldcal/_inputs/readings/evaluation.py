"""Makes a record of readings taken elsewhere, with the modules that make one on the calibrator."""

import copy
import hashlib
import json
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from calibrator import VERSION
from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import parse, short_text
from calibrator.procedures import readings as stored_readings
from calibrator.procedures.history import History
from calibrator.procedures.plan import name_heat_source
from calibrator.procedures.readings import AS_LEFT, REFERENCE, SECOND_REFERENCE, Taken
from calibrator.procedures.results import findings, record
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import reference_temperature
from calibrator.sensors import OutOfRange
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.columns import RTP, Reading, readings_by_point
from fieldcal._inputs.readings.entered_checks import entered_checks
from fieldcal._inputs.readings.sheet import read_rows
from fieldcal._inputs.readings.slips import Slips
from fieldcal._inputs.tasks.checks import check_corrections, check_task, parsed_task
from fieldcal._inputs.tasks.values import MOST_POINTS
from fieldcal._records.findings import finding_texts
from fieldcal._records.sealing import sealed_bytes

Json = dict[str, Any]
Grouped = dict[tuple[str, str], list[Reading]]

# Further from its point than any heat source would be: a value in Ω or mV under a header for °C.
_FARTHEST_REFERENCE_DEGC = 20
_MOST_SLIPS_SHOWN = 10


class Evaluated(NamedTuple):
    sealed: bytes
    # Readings that look like slips, and were counted.
    queries: list[str]


def evaluate(
    stored: Json,
    readings: Path,
    day: date | None = None,
    room: Json | None = None,
    checks: Sequence[str] = (),
    keeps_slips: bool = False,
) -> Evaluated:
    slips = Slips()
    try:
        stored, events = run_events(stored, readings, slips)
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
    document = record.build(task, History(task, lambda *_: entries), stored, findings.in_run)
    document["started"] = document["finished"] = day and day.isoformat()
    sealed = sealed_bytes(document)
    _refuse_zero_uncertainty(json.loads(sealed), readings)
    return Evaluated(sealed, slips.gross + slips.queries)


def _refuse_zero_uncertainty(made: Json, readings: Path) -> None:
    places = [f"{one['unit']} at {one['point']} °C" for one in made["results"] if not Decimal(one["u_c"])]
    if places:
        gaps = [one for one in made["warnings"] if one["kind"] == "incomplete-budget"]
        cause = f"{readings}: the uncertainty is zero for {', '.join(places)}: no component applies there"
        raise FieldcalError("\n  ".join([cause, *finding_texts(gaps, "en")]))


def run_events(stored: Json, readings: Path, slips: Slips) -> tuple[Json, dict[str, list[Json]]]:
    """The task with the points that were really taken, and what its journal would have held."""
    grouped = readings_by_point(parsed_task(stored), read_rows(readings))
    rtp = [
        reading for stage, point in list(grouped) if point == RTP for reading in grouped.pop((stage, point))
    ]
    if not grouped:
        raise ValueError("no readings below the header")
    stored = _with_points_taken(stored, grouped)
    check_task(stored, for_calibrator=False)
    task = parsed_task(stored)
    events = {"point": [], "rtp": [_rtp_entry(task, rtp)] if rtp else []}
    for number, ((stage, point), found) in enumerate(grouped.items(), 1):
        taken = _taken(task, point, found)
        taken.number, taken.stage = number, stage
        slips.look_at(task, taken, found)
        events["point"].append(taken.journal_entry())
        if stage == AS_LEFT:
            events["consent"] = [{"consent": None, "time": None}]
    return stored, events


def _with_points_taken(stored: Json, grouped: Grouped) -> Json:
    stored = copy.deepcopy(stored)
    for unit, table in zip(parsed_task(stored).units, stored["units"], strict=True):
        points = set(unit.points if "points" in table or "points" in stored else ())
        for (_, point), found in grouped.items():
            if row := next((reading.row for reading in found if reading.channel == unit.tag), None):
                if not unit.low <= parse(point) <= unit.high:
                    raise ValueError(f"row {row}: the point {point} °C is outside the range of {unit.tag}")
                points.add(point)
        if len(points) > 4 * MOST_POINTS:
            raise ValueError(f"{unit.tag} has more than the limit of {4 * MOST_POINTS} points")
        if points:
            table["points"] = sorted(points, key=Decimal)
    return stored


def _taken(task: Task, point: str, found: list[Reading]) -> Taken:
    place = f"row {found[0].row}: point {point}"
    channels = {reading.channel for reading in found}
    tags = [unit.tag for unit in task.units if unit.tag in channels]
    if not tags:
        raise ValueError(f"{place} has no reading of a unit")
    taken = Taken(point, tags)
    taken.readings = [stored_readings.Reading(one.channel, one.value) for one in found]
    if task.is_sourced:
        return taken
    for needed in (REFERENCE, SECOND_REFERENCE)[: 1 + bool(task.differential_base)]:
        if needed not in channels:
            raise ValueError(f"{place} has no reading in a column '{needed}'")
    references = [reading for reading in found if reading.channel == REFERENCE]
    unit = references[0].unit
    if any(reading.unit != unit for reading in references):
        raise ValueError(f"{place} has readings of the reference in two units")
    # Temperatures are a probe's, unless the task has a thermometer with figures of its own.
    has_thermometer = any(one.components or one.corrections for one in task.references if not one.probe)
    standard = task.reference(point, unit if unit != "degC" or has_thermometer else None)
    if unit not in ("degC", standard and standard.unit):
        raise ValueError(f"{place}: the task has no reference probe that gives {unit} there")
    taken.reference, taken.reference_unit = standard.id if standard else None, unit
    name_heat_source(task, taken)
    if standard:
        check_corrections(task, standard, point)
    for reading in references:
        _check_reference(task, taken, reading)
    return taken


def _check_reference(task: Task, taken: Taken, reading: Reading) -> None:
    place = f"row {reading.row}: the reference, {reading.value} {reading.unit},"
    try:
        degc = reference_temperature(task, taken, parse(reading.value), {})
    except OutOfRange:
        raise ValueError(f"{place} is outside the range of {taken.reference}") from None
    if (degc - task.temperature(taken.point)).magnitude() > Ratio(_FARTHEST_REFERENCE_DEGC):
        raise ValueError(
            f"{place} is over {_FARTHEST_REFERENCE_DEGC} °C from the point {taken.point}. "
            "Check it, and the header: `reference (ohm)` or `reference (mV)` where it is not in °C"
        )


def _rtp_entry(task: Task, found: list[Reading]) -> Json:
    place = f"row {found[0].row}"
    sprts = [standard for standard in task.references if standard.certified_rtp]
    if len(sprts) != 1 or any(reading.unit != "ohm" for reading in found):
        raise ValueError(f"{place}: Rtp goes under `reference (ohm)`, and needs one SPRT in the task")
    certified = str(sprts[0].certified_rtp)
    ohm = short_text(mean([parse(reading.value) for reading in found]), 10)
    if abs(Decimal(ohm) / Decimal(certified) - 1) > Decimal("0.001"):
        raise ValueError(f"{place}: {ohm} Ω cannot be Rtp: the certificate says {certified} Ω")
    return {"standard": sprts[0].id, "ohm": ohm, "readings": [reading.value for reading in found]}
