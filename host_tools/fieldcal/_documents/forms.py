"""The table of readings and results that each specification's annex gives for the raw record."""

from decimal import Decimal
from functools import partial
from itertools import groupby

from calibrator.numeric.text import fixed_text, parse
from calibrator.procedures.outputs import output_ends
from calibrator.procedures.temperatures import signal_at
from fieldcal._documents import results, switches
from fieldcal._documents.blocks import ABSENT, Block, Number, Row, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration, pass_of, turn
from fieldcal._documents.details import Json
from fieldcal._documents.results import Column, headed
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.findings import pass_name

REFERENCES = {"reference": "reference", "reference 2": "second-reference"}
_TABLE_DECIMALS = 3
_NOT_READ: Json = {"readings": [], "reference_unit": "degC"}


def forms(job: Calibration) -> list[Block]:
    if job.is_switch:
        return [
            block
            for unit, _, (result,) in job.all_series()
            for block in (switches.cycles_table(job, unit, result), *switches.blocks(job, unit, result))
        ]
    if job.procedure == "wbgt":
        every = [result for _, _, found in job.all_series() for result in found]
        return [_wbgt(job, list(found)) for _, found in groupby(sorted(every, key=turn), turn)]
    form = _transmitter if job.is_transmitter else _thermometer if job.procedure == "thermometer" else _online
    return [
        table
        for unit, _, found in job.all_series()
        for table in form(job, found, job.unit_title(unit, found[0]))
    ]


def channel_unit(job: Calibration, taken: Json, channel: str) -> str:
    if job.is_switch:
        return str(taken.get("reference_unit", "degC"))
    if channel in REFERENCES:
        usual = taken["reference_unit"] if channel == "reference" else "degC"
        return str(taken.get("scales", {}).get(channel, usual))
    output = next((unit["output"] for unit in job.units if unit["tag"] == channel), "")
    return output_ends(output)[2].replace("degC", job.scale.name)


def pass_label(job: Calibration, taken: Json) -> str:
    return pass_name(taken, job.say.language).capitalize() if job.has_passes else ""


def _passes(job: Calibration, found: list[Json]) -> list[tuple[str, list[Json]]]:
    """Each pass by name, with what it read at each point. Not every pass comes to every point."""
    takes = [{pass_of(taken): taken for taken in job.takes(one)} for one in found]
    labels = {place: pass_label(job, taken) for at_point in takes for place, taken in at_point.items()}
    return [
        (labels[place], [at_point.get(place, _NOT_READ) for at_point in takes]) for place in sorted(labels)
    ]


def _of_pass(job: Calibration, label: str, lines: list[Column]) -> list[Column]:
    return [(job.say.joined("colon", label, heading), cells) for heading, cells in lines]


def _values(taken: Json, channel: str) -> list[str]:
    return [Number(reading[1]) for reading in taken["readings"] if reading[0] == channel]


def _nth(values: list[str], index: int) -> str:
    return values[index] if index < len(values) else ""


def _references(job: Calibration, takes: list[Json]) -> list[tuple[str, str, list[list[str]]]]:
    """For each reference and unit of reading: its name, that unit, and its readings at each point."""
    found = []
    for channel, word in REFERENCES.items():
        for unit in dict.fromkeys(channel_unit(job, taken, channel) for taken in takes):
            values = [
                _values(one, channel) if channel_unit(job, one, channel) == unit else [] for one in takes
            ]
            if any(values):
                found.append((job.say(word), unit, values))
    return found


def _numbered(name: str, unit: str, values: list[list[str]]) -> list[Column]:
    return [
        (headed(f"{name} {index + 1}", unit), [_nth(at_point, index) for at_point in values])
        for index in range(max(map(len, values)))
    ]


def correction(result: Json) -> str:
    return Number(result["correction"]) if "correction" in result else ""


def _corrections(job: Calibration, found: list[Json]) -> list[Column]:
    cells = [correction(one) for one in found]
    return [(headed(job.say("correction"), job.scale.name), cells)] if any(cells) else []


def _closing_rows(job: Calibration, result: Json, actual: str, means: list[str]) -> list[Row]:
    """Below a point's readings: what was added to the reference's, and the means."""
    if "correction" not in result:
        return [[job.say("mean"), actual, job.scale.symbol, *means]]
    return [
        [job.say("correction"), correction(result), job.scale.symbol, *[""] * len(means)],
        [job.say("corrected-mean"), actual, job.scale.symbol, *means],
    ]


def _table_signals(job: Calibration, found: list[Json]) -> Column:
    """The sensor's own signal at each point, before any junction or cable is allowed for."""
    task = parsed_task(job.stored_task)
    sensor = task.sensor(task.unit(found[0]["unit"]).sensor)
    signals = [signal_at(sensor, task.temperature(task.scale.stored(parse(one["point"])))) for one in found]
    cells: list[str] = [Number(fixed_text(signal, _TABLE_DECIMALS)) for signal in signals]
    return headed(job.say("table-signal"), sensor.unit), cells


def _inputs(job: Calibration, takes: list[Json]) -> list[Column]:
    """What was sourced in one pass, or what the references read."""
    if job.procedure != "transmitter":
        return [line for reference in _references(job, takes) for line in _numbered(*reference)]
    sources = [taken.get("source", {}) for taken in takes]
    unit = next((source["unit"] for source in sources if source), "")
    return [
        (
            headed(job.say(word), its_unit),
            [Number(source[key]) if key in source else "" for source in sources],
        )
        for key, word, its_unit in (("signal", "signal", unit), ("junction", "junction-temperature", "degC"))
        if any(key in source for source in sources)
    ]


def _transmitter(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """JJF 1183, annex C: a column for each point."""
    say, passes, columns = job.say, _passes(job, found), results.columns(job, found)
    lines = [columns.pop("point")]
    if job.procedure == "transmitter":
        lines.append(_table_signals(job, found))
    for label, takes in passes:
        lines += _of_pass(job, label, _inputs(job, takes))
    lines += _corrections(job, found)
    lines += [columns.pop(key) for key in ("actual", "ideal") if key in columns]
    for label, takes in passes:
        readings = [_values(taken, found[0]["unit"]) for taken in takes]
        lines += _of_pass(job, label, _numbered(say("output-reading"), found[0]["error_unit"], readings))
    lines += columns.values()
    stages: list[Json] = [{} if one.get("failure_signal") else one.get("hart", {}) for one in found]
    for key in ("pv", "input_error_degC", "output_error_degC"):
        if any(key in one for one in stages):
            shown = job.scale.of_points.text if key == "pv" else partial(job.scale.difference, decimals=5)
            cells = [Number(shown(one[key])) if key in one else ABSENT for one in stages]
            lines.append((headed(say("hart-" + key), job.scale.name), cells))
    return results.points_across(lines, caption, label_width=44 if job.has_passes else 26)


def _thermometer(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """Tianjin's annex A: a row for each reading, with a point's results beside them."""
    say, columns = job.say, results.columns(job, found)
    owners, takes = zip(
        *((place, taken) for place, one in enumerate(found) for taken in job.takes(one)), strict=True
    )
    point, actual = columns.pop("point"), columns.pop("actual")
    references = _references(job, list(takes))
    between = [*_corrections(job, found), actual]
    rows: list[Row] = []
    for index, (place, taken) in enumerate(zip(owners, takes, strict=True)):
        readings = [values[index] for _, _, values in references]
        shown = _values(taken, found[0]["unit"])
        for line in range(max(map(len, (*readings, shown)))):
            opens = not line and owners.index(place) == index
            rows.append(
                [
                    point[1][place] if opens else None,
                    *[None if line else pass_label(job, taken)] * job.has_passes,
                    *(_nth(values, line) for values in readings),
                    *(cells[place] if opens else None for _, cells in between),
                    _nth(shown, line),
                    *(cells[place] if opens else None for _, cells in columns.values()),
                ]
            )
    header = [point[0], *[say("stroke")] * job.has_passes]
    header += [headed(name, unit) for name, unit, _ in references] + [heading for heading, _ in between]
    header += [headed(say("indication"), job.scale.name), *(heading for heading, _ in columns.values())]
    return [Table(header, rows, caption=caption)]


def _online(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """JJF(蒙) 081, annex A: a point's readings, then a row of their means."""
    say, columns = job.say, results.columns(job, found)
    beside = [columns[key] for key in columns if key not in ("point", "actual", "mean")]
    header = [*_reading_header(job), headed(say("indication"), job.scale.name)]
    rows: list[Row] = []
    for place, result in enumerate(found):
        block = _reading_rows(job, job.takes(result), [result["unit"]])
        block += _closing_rows(job, result, columns["actual"][1][place], [columns["mean"][1][place]])
        rows.append([Number(result["point"]), *block[0], *(cells[place] for _, cells in beside)])
        rows += [[None, *row, *[None] * len(beside)] for row in block[1:]]
    return [Table(header + [heading for heading, _ in beside], rows, _label_width(job), caption)]


def _reading_header(job: Calibration) -> list[str]:
    return [headed(job.say("point"), job.scale.name), *map(job.say, ("readings", "reference", "unit"))]


def _label_width(job: Calibration) -> dict[int, int]:
    return {1: 19} if job.has_passes else {}


def _reading_rows(job: Calibration, takes: list[Json], tags: list[str]) -> list[Row]:
    """Each is its pass and number, the reference's reading and unit, and the reading of each tag."""
    rows: list[Row] = []
    for taken in takes:
        reference, values = _values(taken, "reference"), [_values(taken, tag) for tag in tags]
        label = pass_label(job, taken)
        rows += [
            [
                job.say.joined("colon", label, str(index + 1)) if label else Number(index + 1),
                _nth(reference, index),
                SYMBOLS[channel_unit(job, taken, "reference")],
                *(_nth(one, index) for one in values),
            ]
            for index in range(max(map(len, (reference, *values))))
        ]
    return rows


def _wbgt_results(job: Calibration, found: list[Json], tags: list[str]) -> list[Row]:
    """Of one point, each in its thermometer's column."""

    def spread(cells: list[str]) -> list[str]:
        by_tag = {result["unit"]: cell for result, cell in zip(found, cells, strict=True)}
        return [by_tag.get(tag, "") for tag in tags]

    def reported(key: str) -> list[str]:
        return [results.figure(job, result, key) for result in found]

    lines = [(name, reported(key)) for key, name in results.error_names(job, found).items()]
    lines += results.coverage_columns(job, found).values()
    rows = _closing_rows(job, found[0], max(reported("actual"), key=len), spread(reported("mean")))
    return rows + [[name.replace("\n", " "), "", "", *spread(cells)] for name, cells in lines]


def _wbgt(job: Calibration, found: list[Json]) -> Table:
    """JJF 1407, annex A: the thermometers side by side, for one stage and round."""
    say = job.say
    units = [unit for unit in job.units if any(one["unit"] == unit["tag"] for one in found)]
    tags = [unit["tag"] for unit in units]
    rows: list[Row] = []
    for point in sorted({one["point"] for one in found}, key=Decimal):
        at_point = [one for one in found if one["point"] == point]
        takes = {taken["number"]: taken for one in at_point for taken in job.takes(one)}
        block = _reading_rows(job, list(takes.values()), tags) + _wbgt_results(job, at_point, tags)
        rows += [[None if index else Number(point), *row] for index, row in enumerate(block)]
    header = _reading_header(job)
    for unit in units:
        header.append(
            f"{say(unit['role']) if 'role' in unit else ''}\n{unit['tag']} / {job.scale.symbol}".strip()
        )
    caption = job.stage_name(found[0]) if any(map(job.was_adjusted, units)) else ""
    return Table(header, rows, _label_width(job), caption)
