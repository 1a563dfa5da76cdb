"""Flat tables for sorting and filtering, one row to a result, a reading or a budget's line."""

import csv
import io

from calibrator.procedures.readings import PV
from fieldcal._documents import coverage, decisions, raw_record, switches
from fieldcal._documents.adjustments import round_text
from fieldcal._documents.blocks import Number, Row, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.forms import channel_unit, correction
from fieldcal._documents.items import wires_text
from fieldcal._documents.results import degrees, error_names
from fieldcal._records.contents import figures
from fieldcal._records.findings import finding_texts

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def _place_header(job: Calibration) -> list[str]:
    say = job.say
    return [
        say("tag"),
        say("stage"),
        *[say("round")] * (job.rounds > 1),
        f"{say('point')} / {job.scale.symbol}",
    ]


def _round(job: Calibration, entry: Json) -> Row:
    return [Number(entry["round"]) if "round" in entry else ""] if job.rounds > 1 else []


def _place(job: Calibration, result: Json) -> Row:
    stage = job.say(result["stage"])
    if "superseded" in result:
        stage = job.say("brackets", stage, job.say("superseded-round"))
    if "quantity" in result:
        stage = job.say.joined("colon", stage, job.say(result["quantity"]))
    return [result["unit"], stage, *_round(job, result), Number(result["point"])]


def result_list(job: Calibration, with_earlier: bool = False) -> Table:
    say, series = job.say, job.all_series() if with_earlier else job.series()
    if job.is_switch:
        return _switch_list(job, [(unit, result) for unit, _, (result,) in series])
    every = [result for _, _, found in series for result in found]
    errors = error_names(job, every)
    reported = {
        "actual": f"{say('actual')} / {job.scale.symbol}",
        "ideal": say("ideal-any"),
        "mean": say("mean"),
        **errors,
    }
    converted = {
        key + suffix: f"{reported[key]} / {unit}"
        for suffix, unit in (
            ("_" + job.scale.name, job.scale.symbol),
            ("_percent", say("of_span", "").strip()),
        )
        for key in errors
    }
    about = _about(job)
    rows: list[Row] = [
        [
            *_place(job, result),
            *(_figure(result, key) for key in reported),
            Number(result["tolerance"]) if result["tolerance"] else "",
            SYMBOLS[result["error_unit"]],
            decisions.verdict(job, result),
            *(_figure(result, key) for key in converted),
            unit.get("serial", ""),
            *about.values(),
            *_basis(job, unit, result),
        ]
        for unit, _, found in series
        for result in found
    ]
    header = [*_place_header(job), *reported.values(), say("tolerance"), say("unit"), say("verdict")]
    return Table([*header, *converted.values(), *_last_headings(job)], rows)


def _switch_list(job: Calibration, found: list[tuple[Json, Json]]) -> Table:
    rows: list[Row] = [
        [
            *_place(job, result),
            *switches.listed(job, unit, result).values(),
            decisions.verdict(job, result),
            unit.get("serial", ""),
            *_about(job).values(),
            *_basis(job, unit, result),
        ]
        for unit, result in found
    ]
    names = switches.listed(job, *found[0]) if found else {}
    return Table([*_place_header(job), *names, job.say("verdict"), *_last_headings(job)], rows)


def _about(job: Calibration) -> dict[str, str]:
    return {
        "status": job.say.joined("comma", *job.status()),
        "date": job.first_day,
        "customer": job.customer.get("name", ""),
        "number": job.certificate.get("number", ""),
        "record": job.record["id"],
    }


def _last_headings(job: Calibration) -> list[str]:
    say = job.say
    basis = ["k", say("dof"), say("coverage") + " / %", f"{say('correction')} / {job.scale.symbol}"]
    return [say("serial"), *map(say, _about(job)), *basis, say("decision-rule"), say("remarks")]


def _figure(result: Json, key: str) -> str:
    return Number(found[key]) if key in (found := figures(result)) else ""


def _basis(job: Calibration, unit: Json, result: Json) -> Row:
    """What a row's U and verdict rest on, for a reader who has no certificate beside it."""
    say = job.say
    gaps = [one for one in job.gaps if one["unit"] == result["unit"] and result["point"] in one["points"]]
    remarks = finding_texts(gaps, say.language) + ([say("is-cmc")] if result.get("cmc") else [])
    remarks += decisions.incomplete(job, result) + decisions.not_read_as_left(job, unit)
    remarks += [round_text(say, one) for one in job.adjustments if one["round"] == result.get("round")]
    if job.is_field_check:
        remarks.append(say("field-check-note"))
    if "hysteresis" in figures(result):
        remarks.append(say("worse-stroke"))
    if connection := wires_text(job, unit):
        remarks.append(say.joined("colon", say("wires"), connection))
    of_u = [Number(result["k"]), degrees(result), Number(coverage.percent(job, result))]
    if job.is_switch and (fault := switches.fault_text(job, result)):
        remarks.insert(0, fault)
    elif result.get("failure_signal"):
        remarks.insert(0, say("failure-signal"))
    if result.get("failure_signal"):
        of_u = [""] * len(of_u)
    return [
        *of_u,
        correction(result),
        say("rule-" + decisions.rule(job)) if result["verdict"] else "",
        say.joined("list", *(one.rstrip(".。") for one in remarks)),
    ]


def reading_list(job: Calibration) -> Table:
    say = job.say
    rows: list[Row] = [
        [
            Number(taken["number"]),
            say(taken["stage"]),
            *_round(job, taken),
            Number(taken["point"]),
            *(
                ["" if job.is_switch else say(taken.get("stroke", "up")), Number(taken.get("cycle", 1))]
                if job.has_passes
                else []
            ),
            raw_record.channel_name(job, channel),
            Number(value),
            SYMBOLS[channel_unit(job, taken, channel)],
            taken.get("time", "").replace("T", " "),
            Number(seconds) if seconds else "",
            taken.get("reference") or "",
            raw_record.gate(job, taken),
            _standing(job, taken, channel),
        ]
        for taken in job.record["readings"]
        for channel, value, seconds, *_ in taken["readings"]
    ]
    keys = ["stroke", "cycle"] if job.has_passes else []
    keys += ["channel", "value", "unit", "time", "seconds", "reference-used", "gate", "status"]
    return Table([say("take"), *_place_header(job)[1:], *map(say, keys)], rows)


def _standing(job: Calibration, taken: Json, channel: str) -> str:
    """The reference's readings go on counting for the units that were not adjusted again."""
    superseded = taken.get("superseded", ())
    if channel.removesuffix(PV) in superseded or (superseded and taken.get("discarded")):
        return job.say("superseded")
    return job.say("discarded") if taken.get("discarded") else ""


def budget_list(job: Calibration) -> Table:
    rows: list[Row] = [
        [*_place(job, result), *row]
        for _, found in raw_record.budgeted(job)
        for result in found
        for row in raw_record.budget_rows(job, result)
    ]
    return Table([*_place_header(job), *raw_record.budget_header(job), job.say("contribution-unit")], rows)


def csv_bytes(table: Table) -> bytes:
    """With a byte order mark, without which Excel reads Chinese in the wrong encoding."""
    text = io.StringIO()
    rows: list[Row] = [[*table.header], *table.rows]
    csv.writer(text).writerows([_inert(cell or "") for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: str) -> str:
    return "'" + cell if cell.startswith(_FORMULA_STARTS) and not isinstance(cell, Number) else cell
