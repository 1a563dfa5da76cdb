"""A temperature switch in the documents: what it should do, how it was tested, and what it did."""

from decimal import Decimal

from calibrator.numeric.text import fixed_text, parse, parse_counts
from fieldcal._documents import decisions, results
from fieldcal._documents.blocks import ABSENT, Alert, Block, Number, Paragraph, Row, Table
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json
from fieldcal._records.contents import figures

_RATE_DECIMALS = 3


def item_fields(job: Calibration, unit: Json) -> dict[str, str]:
    say, switch = job.say, unit["switch"]
    fields = {
        "point": job.scale.of_points.label(unit["points"][0]),
        "action": say("action-" + switch["action"]),
        "switch-contact": say(switch["contact"]),
        "delay": f"≤ {switch['delay']} s",
    }
    if limits := deadband_limits(job, unit):
        fields["deadband-limits"] = say("span", *limits)
    return fields


def deadband_limits(job: Calibration, unit: Json) -> list[str]:
    return [job.scale.difference(limit) for limit in unit["switch"].get("deadband", ())]


def ramps_text(job: Calibration) -> str:
    say, cycles = job.say, job.task.get("cycles", 1)
    lines = [say("ramps-note", say("cycles", cycles) if cycles > 1 else say("one-cycle"))]
    for unit in job.units:
        ends = [job.scale.of_points.text(end) for end in unit["switch"]["ramp"]]
        rate = job.scale.difference(unit["switch"]["rate"], _RATE_DECIMALS)
        lines.append(say("ramp-of", unit["tag"], say("span", *ends), rate))
    return "\n".join(lines)


def of_set_point(result: Json) -> Json:
    """With its own verdict, where a result's covers the deadband too."""
    return result if result.get("failure_signal") else result | {"verdict": result["switch"]["outcome"]}


def fault_text(job: Calibration, result: Json) -> str:
    fault = result["switch"].get("fault")
    return Alert(job.say(fault, result["reported"]["limit"])) if fault else ""


def blocks(job: Calibration, unit: Json, result: Json) -> list[Block]:
    """Of one unit and stage."""
    return [table(job, unit, result), *map(Paragraph, conclusions(job, result))]


def table(job: Calibration, unit: Json, result: Json) -> Table:
    say, scale, limits = job.say, job.scale.name, deadband_limits(job, unit)
    trip, deadband, shown = of_set_point(result), result.get("deadband"), figures(result)
    tolerance = f" ± {result['tolerance']}" if result["tolerance"] else ""
    rows: list[list[str]] = [
        [say("trip"), result["point"] + tolerance, *[ABSENT] * 3],
        [say("reset"), ABSENT, *[ABSENT] * 3],
        [say("deadband"), say("between", *limits) if limits else ABSENT, *[ABSENT] * 3],
    ]
    if not result.get("failure_signal"):
        rows[0][2:] = [Number(shown[key]) for key in ("mean", "error", "U")]
    if deadband:
        rows[1][2] = Number(shown["reset"])
        rows[2][2:] = [Number(deadband["reported"]["mean"]), ABSENT, Number(deadband["reported"]["U"])]
    else:
        never_trips = result["switch"]["fault"] == "never-trips"
        rows[0 if never_trips else 1][2] = Alert(say("no-trip" if never_trips else "no-reset"))
    names = (say("nominal"), say("measured"), say("error"), job.u_heading)
    header = [say("quantity"), *(results.headed(name, scale) for name in names)]
    for heading, cells in results.coverage_columns(job, [trip, deadband] if deadband else [trip]).values():
        header.append(heading)
        for row, cell in zip(rows, (cells[0], ABSENT, cells[1] if deadband else ABSENT), strict=True):
            row.append(cell)
    if result["verdict"]:
        header.append(say("verdict"))
        judged = [trip, None, deadband]
        if not deadband and result["switch"]["fault"] == "never-resets":
            judged = [None if result.get("failure_signal") else trip, result, None]
        for row, one in zip(rows, judged, strict=True):
            row.append((one and decisions.verdict(job, one)) or ABSENT)
    cells_by_row: list[Row] = [[*row] for row in rows]
    return Table(header, cells_by_row, {0: 18, 1: 16}, job.unit_title(unit, result))


def conclusions(job: Calibration, result: Json) -> list[str]:
    found = decisions.incomplete(job, result)
    if fault := fault_text(job, result):
        return [*found, fault]
    if result["verdict"] and not (found and result["verdict"] == "pass"):
        text = job.say("switch-verdict", job.say(result["verdict"]))
        found.append(text if result["verdict"] == "pass" else Alert(text))
    return found


def cycles_table(job: Calibration, unit: Json, result: Json) -> Table:
    """With a decimal more than the result."""
    say, scale = job.say, job.scale
    decimals = 2 if result.get("failure_signal") else parse_counts(result["reported"]["U"])[1] + 1

    def temperature(degc: str) -> str:
        return Number(fixed_text(scale.of_points.from_celsius(parse(degc)), decimals))

    def difference(kelvins: object, places: int) -> str:
        return Number(fixed_text(parse(f"{kelvins:f}").over(scale.of_points.degree), places))

    rows: list[Row] = []
    for number, cycle in enumerate(result["switch"]["cycles"], 1):
        cells = [
            cell
            for degc, _, rate in cycle
            for cell in (temperature(degc), difference(Decimal(rate), _RATE_DECIMALS))
        ]
        if cycle[1:]:
            cells.append(difference(abs(Decimal(cycle[0][0]) - Decimal(cycle[1][0])), decimals))
        rows.append([Number(number), *cells, *[ABSENT] * (5 - len(cells))])
    rate = results.headed(say("rate"), f"({scale.symbol}/min)")
    trip, reset, deadband = (results.headed(say(key), scale.name) for key in ("trip", "reset", "deadband"))
    return Table(
        [say("cycle"), trip, rate, reset, rate, deadband], rows, caption=job.unit_title(unit, result)
    )


def listed(job: Calibration, unit: Json, result: Json) -> dict[str, str]:
    """By heading, for a flat list."""
    shown = {} if result.get("failure_signal") else result["reported"]
    deadband = result.get("deadband", {}).get("reported", {})
    least, most = deadband_limits(job, unit) or (None, None)
    say = job.say
    cells = {
        say("trip"): shown.get("mean"),
        say("error"): shown.get("error"),
        job.u_heading: shown.get("U"),
        say("tolerance"): result["tolerance"],
        say("reset"): shown.get("reset"),
        say("deadband"): deadband.get("mean"),
        say("of-deadband", job.u_heading): deadband.get("U"),
        say("least-deadband"): least,
        say("greatest-deadband"): most,
    }
    return {f"{name} / {job.scale.symbol}": Number(cell) if cell else "" for name, cell in cells.items()}
