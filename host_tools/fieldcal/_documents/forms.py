"""The table of readings and results that each specification's annex gives for the raw record."""

from decimal import Decimal

from calibrator.numeric.text import fixed_text
from calibrator.procedures.temperatures import signal_at
from fieldcal._documents import results
from fieldcal._documents.blocks import Number, Row, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.results import Column, headed
from fieldcal._inputs.tasks.checks import parsed_task

REFERENCES = {"reference": "reference", "reference 2": "second-reference"}
_TABLE_DECIMALS = 3


def forms(job: Calibration) -> list[Table]:
    if job.procedure == "wbgt":
        return [_wbgt(job, stage) for stage in job.stages]
    form = _transmitter if job.is_transmitter else _thermometer if job.procedure == "thermometer" else _online
    return [
        table
        for unit, stage, found in job.series()
        for table in form(job, found, job.unit_title(unit, stage))
    ]


def channel_unit(job: Calibration, taken: Json, channel: str) -> str:
    if channel == "reference":
        return str(taken["reference_unit"])
    output = next((unit["output"] for unit in job.units if unit["tag"] == channel), "")
    return {"4-20mA": "mA", "1-5V": "V"}.get(output, "degC")


def _taken(job: Calibration, result: Json) -> Json:
    place = (result["stage"], result["point"])
    return next(
        one for one in job.kept if (one["stage"], one["point"]) == place and result["unit"] in one["units"]
    )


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
    return [(headed(job.say("correction"), "degC"), cells)] if any(cells) else []


def _closing_rows(job: Calibration, result: Json, actual: str, means: list[str]) -> list[Row]:
    """Below a point's readings: what was added to the reference's, and the means."""
    if "correction" not in result:
        return [[job.say("mean"), actual, "°C", *means]]
    return [
        [job.say("correction"), correction(result), "°C", *[""] * len(means)],
        [job.say("corrected-mean"), actual, "°C", *means],
    ]


def _table_signals(job: Calibration, found: list[Json]) -> Column:
    """The sensor's own signal at each point, before any junction or cable is allowed for."""
    task = parsed_task(job.task)
    sensor = task.sensor(task.unit(found[0]["unit"]).sensor)
    signals = [signal_at(sensor, task.temperature(one["point"])) for one in found]
    cells: list[str] = [Number(fixed_text(signal, _TABLE_DECIMALS)) for signal in signals]
    return headed(job.say("table-signal"), sensor.unit), cells


def _transmitter(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """JJF 1183, annex C: a column for each point."""
    say, takes, columns = job.say, [_taken(job, one) for one in found], results.columns(job, found)
    lines = [columns.pop("point")]
    if job.procedure == "transmitter":
        lines.append(_table_signals(job, found))
        sources = [taken.get("source", {}) for taken in takes]
        for key, word, unit in (
            ("signal", "signal", sources[0].get("unit")),
            ("junction", "junction-temperature", "degC"),
        ):
            if all(key in source for source in sources):
                lines.append((headed(say(word), unit), [Number(source[key]) for source in sources]))
    else:
        lines += [line for reference in _references(job, takes) for line in _numbered(*reference)]
        lines += _corrections(job, found)
    lines += [columns.pop(key) for key in ("actual", "ideal") if key in columns]
    readings = [_values(taken, found[0]["unit"]) for taken in takes]
    lines += _numbered(say("output-reading"), found[0]["error_unit"], readings)
    lines += columns.values()
    for key in ("pv", "input_error_degC", "output_error_degC"):
        if all(key in one.get("hart", ()) for one in found):
            lines.append((headed(say("hart-" + key), "degC"), [Number(one["hart"][key]) for one in found]))
    return results.points_across(lines, caption)


def _thermometer(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """Tianjin's annex A: a row for each reading, with a point's results beside them."""
    takes, columns = [_taken(job, one) for one in found], results.columns(job, found)
    # A column has either one cell for a point, or a list of them.
    laid_out: list[tuple[str, list[str] | list[list[str]]]] = [
        columns.pop("point"),
        *((headed(name, unit), values) for name, unit, values in _references(job, takes)),
        *_corrections(job, found),
        columns.pop("actual"),
        (headed(job.say("indication"), "degC"), [_values(taken, found[0]["unit"]) for taken in takes]),
        *columns.values(),
    ]
    rows: list[Row] = []
    for place in range(len(found)):
        cells = [values[place] for _, values in laid_out]
        for index in range(max(len(cell) for cell in cells if isinstance(cell, list))):
            rows.append(
                [_nth(cell, index) if isinstance(cell, list) else None if index else cell for cell in cells]
            )
    return [Table([heading for heading, _ in laid_out], rows, caption=caption)]


def _online(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    """JJF(蒙) 081, annex A: a point's readings, then a row of their means."""
    say, columns = job.say, results.columns(job, found)
    beside = [columns[key] for key in columns if key not in ("point", "actual", "mean")]
    header = [
        columns["point"][0],
        say("readings"),
        say("reference"),
        say("unit"),
        headed(say("indication"), "degC"),
    ]
    rows: list[Row] = []
    for place, result in enumerate(found):
        block = _reading_rows(job, _taken(job, result), [result["unit"]])
        block += _closing_rows(job, result, columns["actual"][1][place], [columns["mean"][1][place]])
        rows.append([Number(result["point"]), *block[0], *(cells[place] for _, cells in beside)])
        rows += [[None, *row, *[None] * len(beside)] for row in block[1:]]
    return [Table(header + [heading for heading, _ in beside], rows, caption=caption)]


def _reading_rows(job: Calibration, taken: Json, tags: list[str]) -> list[Row]:
    """Each is its number, the reference's reading and unit, and the reading of each tag."""
    reference, values = _values(taken, "reference"), [_values(taken, tag) for tag in tags]
    return [
        [
            Number(index + 1),
            _nth(reference, index),
            SYMBOLS[taken["reference_unit"]],
            *(_nth(one, index) for one in values),
        ]
        for index in range(max(map(len, (reference, *values))))
    ]


def _wbgt_results(job: Calibration, found: list[Json], tags: list[str]) -> list[Row]:
    """Of one point, each in its thermometer's column."""

    def spread(cells: list[str]) -> list[str]:
        by_tag = {result["unit"]: cell for result, cell in zip(found, cells, strict=True)}
        return [by_tag.get(tag, "") for tag in tags]

    def reported(key: str) -> list[str]:
        return [Number(result["reported"][key]) for result in found]

    lines = [(job.say("error"), reported("error")), (job.u_heading, reported("U"))]
    lines += results.coverage_columns(job, found).values()
    rows = _closing_rows(job, found[0], max(reported("actual"), key=len), spread(reported("mean")))
    return rows + [[name.replace("\n", " "), "", "", *spread(cells)] for name, cells in lines]


def _wbgt(job: Calibration, stage: str) -> Table:
    """JJF 1407, annex A: the thermometers side by side."""
    say, tags = job.say, [unit["tag"] for unit in job.units]
    rows: list[Row] = []
    for taken in sorted(
        (one for one in job.kept if one["stage"] == stage), key=lambda one: Decimal(one["point"])
    ):
        found = [
            result
            for result in job.record["results"]
            if (result["stage"], result["point"]) == (stage, taken["point"])
            and result["unit"] in taken["units"]
        ]
        block = _reading_rows(job, taken, tags) + _wbgt_results(job, found, tags)
        rows += [[None if index else Number(taken["point"]), *row] for index, row in enumerate(block)]
    header = [headed(say("point"), "degC"), say("readings"), say("reference"), say("unit")]
    header += [
        f"{say(unit['role']) if 'role' in unit else ''}\n{unit['tag']} / °C".strip() for unit in job.units
    ]
    return Table(header, rows, caption=say(stage) if "as-left" in job.stages else "")
