"""The events that a run would have noted, had it taken these readings."""

import copy
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.plan import name_heat_source
from calibrator.procedures.readings import AS_LEFT, DOWN, REFERENCE, SECOND_REFERENCE, Taken
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import channel_scale, reference_temperature
from calibrator.sensors import OutOfRange
from calibrator.storage.task_format import task_format
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.layout.rows import RTP
from fieldcal._inputs.readings.reader import read_readings
from fieldcal._inputs.readings.slips import Slips
from fieldcal._inputs.readings.values.reading import Reading, split
from fieldcal._inputs.readings.values.units import SCALES, SYMBOLS
from fieldcal._inputs.readings.visits import Visit, visits_of
from fieldcal._inputs.tasks.checks import check_corrections, check_task, parsed_task
from fieldcal._inputs.tasks.values import MOST_POINTS

Json = dict[str, Any]

# Further from its point than any heat source would be: a value in Ω or mV under a header for °C.
_FARTHEST_REFERENCE_DEGC = 20


def run_events(
    stored: Json, path: Path, slips: Slips, account: Account | None = None, mapped: Sequence[str] = ()
) -> tuple[Json, dict[str, list[Json]]]:
    """The task as it was really done, and what its journal would have held."""
    asked, account = parsed_task(stored), account or Account()
    readings = read_readings(asked, path, mapped, account)
    rtp = [reading for reading in readings if reading.point == RTP]
    visits = visits_of(asked, [reading for reading in readings if reading.point != RTP], account)
    if not visits:
        raise ValueError("\n  ".join(["no readings below the header", *account.lines()]))
    stored = _with_passes_made(_with_points_taken(stored, visits), visits)
    check_task(stored, for_calibrator=False)
    task = parsed_task(stored)
    _tell(asked, task, visits, account)
    events = {"point": [], "rtp": [_rtp_entry(task, rtp)] if rtp else []}
    for number, visit in enumerate(visits, 1):
        found = _in_one_unit(task, visit, account)
        taken = _taken(task, visit.point, found)
        taken.number, taken.stage = number, visit.stage
        if task.passes > 1:
            taken.step, taken.stroke, taken.cycle = visit.step, visit.stroke, visit.cycle
        slips.look_at(task, taken, found)
        events["point"].append(taken.journal_entry())
        if visit.stage == AS_LEFT:
            events["consent"] = [{"consent": None, "time": None}]
    return stored, events


def _with_points_taken(stored: Json, visits: list[Visit]) -> Json:
    stored = copy.deepcopy(stored)
    for unit, table in zip(parsed_task(stored).units, stored["units"], strict=True):
        points = set(unit.points if "points" in table or "points" in stored else ())
        for visit in visits:
            if cell := next((one.cell for one in visit.readings if one.channel == unit.tag), None):
                if not unit.low <= parse(visit.point) <= unit.high:
                    point = unit.scale.label(visit.point)
                    raise ValueError(f"{cell.place}: the point {point} is outside the range of {unit.tag}")
                points.add(visit.point)
        if len(points) > 4 * MOST_POINTS:
            raise ValueError(f"{unit.tag} has more than the limit of {4 * MOST_POINTS} points")
        if points:
            table["points"] = sorted(points, key=Decimal)
    return stored


def _with_passes_made(stored: Json, visits: list[Visit]) -> Json:
    stored = {key: value for key, value in stored.items() if key not in ("strokes", "cycles")}
    if any(visit.stroke == DOWN for visit in visits):
        stored["strokes"] = "up-down"
    if (cycles := max(visit.cycle for visit in visits)) > 1:
        stored["cycles"] = cycles
    return stored | {"format": task_format(stored)}


def _tell(asked: Task, done: Task, visits: list[Visit], account: Account) -> None:
    def passes(task: Task) -> str:
        return f"{'up and down' if task.goes_down else 'one stroke'}, {_counted(task.cycles, 'cycle')}"

    readings = [one for visit in visits for one in visit.readings if one.channel == one.tag]
    for part in split(readings, lambda one: (one.tag, one.stage)):
        points = _counted(len({one.point for one in part}), "point")
        stage = part[0].stage.replace("-", " ")
        account.say("Counted", f"{part[0].tag} {stage}, {_counted(len(part), 'reading')} at {points}")
    if passes(asked) != passes(done):
        account.say("The record states what was done", f"{passes(done)}, where the task has {passes(asked)}")


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _in_one_unit(task: Task, visit: Visit, account: Account) -> list[Reading]:
    """A form may have the reference's signal and the temperature worked out from it."""
    units = {one.unit for one in visit.readings if one.channel == REFERENCE}
    if len(units) != 2 or "degC" not in units:
        return visit.readings
    (signal,) = units - {"degC"}
    standard = task.reference(visit.point, signal)
    spare = "degC" if standard and standard.unit == signal else signal
    account.leave_out("given twice", f"the reference in {SYMBOLS[spare]}")
    return [one for one in visit.readings if (one.channel, one.unit) != (REFERENCE, spare)]


def _taken(task: Task, point: str, found: list[Reading]) -> Taken:
    place = f"{found[0].cell.place}: point {task.scale.text(point)}"
    channels = {reading.channel for reading in found}
    tags = [unit.tag for unit in task.units if unit.tag in channels]
    taken = Taken(point, tags)
    for one in found:
        taken.add(one.channel, one.value)
    taken.scales = {one.channel: SCALES[one.scale] for one in found if one.scale != "°C"} or None
    if any(SCALES[one.scale] != channel_scale(task, taken, one.channel).name for one in found):
        raise ValueError(f"{place} has readings of the reference in two scales")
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
    scale = channel_scale(task, taken, REFERENCE)
    unit = reading.scale if scale.converts else reading.unit
    place = f"{reading.cell.place}: the reference, {reading.value} {unit},"
    try:
        degc = reference_temperature(task, taken, scale.to_celsius(parse(reading.value)), {})
    except OutOfRange:
        raise ValueError(f"{place} is outside the range of {taken.reference}") from None
    if (degc - task.temperature(taken.point)).magnitude() > Ratio(_FARTHEST_REFERENCE_DEGC):
        raise ValueError(
            f"{place} is over {_FARTHEST_REFERENCE_DEGC} °C from the point {task.scale.text(taken.point)}. "
            f"Check it, and the header: `reference (ohm)` or `reference (mV)` "
            f"where it is not in {reading.scale}"
        )


def _rtp_entry(task: Task, found: list[Reading]) -> Json:
    place = found[0].cell.place
    sprts = [standard for standard in task.references if standard.certified_rtp]
    if len(sprts) != 1 or any(reading.unit != "ohm" for reading in found):
        raise ValueError(f"{place}: Rtp goes under `reference (ohm)`, and needs one SPRT in the task")
    certified = str(sprts[0].certified_rtp)
    ohm = short_text(mean([parse(reading.value) for reading in found]), 10)
    if abs(Decimal(ohm) / Decimal(certified) - 1) > Decimal("0.001"):
        raise ValueError(f"{place}: {ohm} Ω cannot be Rtp: the certificate says {certified} Ω")
    return {"standard": sprts[0].id, "ohm": ohm, "readings": [reading.value for reading in found]}
