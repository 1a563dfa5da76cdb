"""One table's readings, in the firmware's units."""

from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.files.cells import Cell
from fieldcal._inputs.readings.layout.columns import REMARK, STATUS
from fieldcal._inputs.readings.layout.labels import CYCLE, STAGE, STROKE, TAG
from fieldcal._inputs.readings.layout.row_labels import SUMMARIES
from fieldcal._inputs.readings.layout.rows import RTP, Entry
from fieldcal._inputs.readings.layout.titles import Setting
from fieldcal._inputs.readings.values.impossible import refuse_impossible
from fieldcal._inputs.readings.values.numbers import Value
from fieldcal._inputs.readings.values.points import plateaus, written_point
from fieldcal._inputs.readings.values.reading import Reading
from fieldcal._inputs.readings.values.scales import settled_scales, usual_scale
from fieldcal._inputs.readings.values.units import SYMBOLS, converted, rescaled, target
from fieldcal._inputs.tasks.values import at

Pair = tuple[Entry, Reading]
# The unit as written, the firmware's, and the value in that.
Converted = tuple[str, str, Decimal]


def table_readings(
    task: Task, table: int, entries: list[Entry], setting: Setting, account: Account
) -> list[Reading]:
    lines = [list(line) for _, line in groupby(entries, lambda entry: entry.line)]
    references = {one.value.position for one in entries if one.channel in (REFERENCE, SECOND_REFERENCE)}
    scales = settled_scales(task, [_comparable(line) for line in lines], setting, references)
    values = [[_in_firmware_units(task, entry, scales) for entry in line] for line in lines]
    is_log = bool(entries) and entries[0].point is None
    found = plateaus(task, list(map(_reference, lines, values))) if is_log else []
    pairs: list[Pair] = []
    for index, line in enumerate(lines):
        if is_log and not found[index]:
            account.leave_out("the reference is at no point of the task", line[0].where)
            continue
        for entry, (unit, wanted, value) in zip(line, values[index], strict=True):
            point = found[index] if is_log else _point(task, entry, line, scales)
            stage, stroke, cycle, tag = (entry.facts.get(facet, "") for facet in (STAGE, STROKE, CYCLE, TAG))
            reading = Reading(
                entry.value.cell,
                entry.channel,
                wanted,
                f"{value:f}",
                point,
                stage,
                stroke,
                cycle,
                tag,
                table,
                entry.line,
                entry.value.position,
                unit,
            )
            if point != RTP:
                with at(entry.value.place):
                    refuse_impossible(task, reading, entry.value.number)
            pairs.append((entry, _in_kept_scale(task, reading, entry.value.number)))
    for entry, reading in pairs:
        if isinstance(entry.point, Value) and (
            unit := entry.point.unit or scales[entry.point.position]
        ) != usual_scale(task):
            account.say("Converted", f"points from {unit}")
        if reading.written_unit != (reading.scale if reading.unit == "degC" else SYMBOLS[reading.unit]):
            account.say("Converted", f"{reading.channel} from {reading.written_unit}")
    return _without_means(pairs, account)


def _comparable(line: list[Entry]) -> list[Value]:
    """The values of a row that stand for the same temperature."""
    values = [one.value for one in line if one.point != RTP]
    return values + [one.point for one in line[:1] + line[-1:] if isinstance(one.point, Value)]


def _in_firmware_units(task: Task, entry: Entry, scales: dict[int, str]) -> Converted:
    unit = entry.value.unit or scales.get(entry.value.position, "°C")
    wanted = str(target(task, entry.channel, unit))
    is_difference = bool(task.differential_base) and entry.channel not in (REFERENCE, SECOND_REFERENCE)
    return unit, wanted, converted(entry.value.number, unit, wanted, is_difference)


def _in_kept_scale(task: Task, reading: Reading, written: Decimal) -> Reading:
    """A unit's temperatures are kept in its own scale. So are a reference's, if they were written in it."""
    scale, of_unit = usual_scale(task), reading.channel not in (REFERENCE, SECOND_REFERENCE)
    if reading.unit != "degC" or not (of_unit or reading.written_unit == scale):
        return reading
    value = rescaled(written, reading.written_unit, scale, of_unit and task.scale.is_difference)
    return replace(reading, value=f"{value:f}", scale=scale)


def _reference(line: list[Entry], values: list[Converted]) -> tuple[Decimal, str]:
    for entry, (_, unit, value) in zip(line, values, strict=True):
        if entry.channel == REFERENCE:
            return value, unit
    raise ValueError(f"{line[0].value.place}: the row has neither a point nor a reference")


def _point(task: Task, entry: Entry, line: list[Entry], scales: dict[int, str]) -> str:
    if not isinstance(entry.point, Value):
        return RTP
    tags = [entry.facts[TAG]] if TAG in entry.facts else [one.channel for one in line]
    units = [one for one in task.units if one.tag in tags] or task.units
    with at(entry.point.place):
        return written_point(
            task, entry.point.number, entry.point.unit or scales[entry.point.position], units
        )


def _without_means(pairs: list[Pair], account: Account) -> list[Reading]:
    """A mean counts only where the readings behind it are not given."""

    def series(reading: Reading) -> tuple[str, ...]:
        return reading.channel, reading.tag, reading.stage, reading.point

    singles = {series(reading) for entry, reading in pairs if not entry.is_mean}
    together: dict[tuple[str, ...], list[Entry]] = {}
    kept = []
    for entry, reading in pairs:
        if entry.is_mean and series(reading) in singles:
            account.leave_out(SUMMARIES, entry.where)
            continue
        if entry.is_mean:
            account.say("Means counted, with no readings behind them", entry.where)
        together.setdefault((*series(reading), reading.stroke, reading.cycle), []).append(entry)
        kept.append(reading)
    for entries in together.values():
        _refuse_unknown_differences(entries)
    return kept


def _refuse_unknown_differences(entries: list[Entry]) -> None:
    """Unknown words that tell a point's readings apart may name stages, strokes or instruments."""
    seen: dict[int, Cell] = {}
    has_several_rows = entries[0].line != entries[-1].line
    for column, cell in (word for entry in entries for word in entry.words):
        other = seen.setdefault(column.position, cell)
        advice = f"Use the manual's words, or add {column.hint('ignore')}"
        if other.text.lower() != cell.text.lower():
            raise ValueError(
                f"{cell.place}, column {column.name}: {cell.quoted} is not understood, and the reading would "
                f"be averaged with that of {other.quoted} in {other.row_name}. {advice}"
            )
        if column.role in (REMARK, STATUS) and has_several_rows:
            raise ValueError(f"{cell.place}: {cell.quoted} may mark a mean of the other rows. {advice}")
