"""Flat tables for sorting and filtering, one row to a result, a reading or a budget's line."""

import csv
import io

from fieldcal._documents import coverage, decisions, raw_record
from fieldcal._documents.blocks import Number, Row, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.forms import channel_unit, correction
from fieldcal._documents.results import degrees
from fieldcal._records.findings import finding_texts

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def _place_header(job: Calibration) -> list[str]:
    return [job.say("tag"), job.say("stage"), job.say("point") + " / °C"]


def _place(job: Calibration, result: Json) -> Row:
    return [result["unit"], job.say(result["stage"]), Number(result["point"])]


def result_list(job: Calibration) -> Table:
    say = job.say
    reported = {
        "actual": say("actual") + " / °C",
        "ideal": say("ideal-any"),
        "mean": say("mean"),
        "error": say("error"),
        "U": job.u_heading,
    }
    converted = {
        key + suffix: f"{reported[key]} / {unit}"
        for suffix, unit in (("_degC", "°C"), ("_percent", say("of_span", "").strip()))
        for key in ("error", "U")
    }
    about = {
        "status": say.joined("comma", *job.marks()),
        "date": job.first_day,
        "customer": job.customer.get("name", ""),
        "number": job.certificate.get("number", ""),
        "record": job.record["id"],
    }
    rows: list[Row] = [
        [
            *_place(job, result),
            *(Number(result["reported"][key]) for key in reported),
            Number(result["tolerance"]) if result["tolerance"] else "",
            SYMBOLS[result["error_unit"]],
            decisions.verdict(job, result),
            *(Number(result["reported"][key]) for key in converted),
            unit.get("serial", ""),
            *about.values(),
            *_basis(job, result),
        ]
        for unit, _, found in job.series()
        for result in found
    ]
    header = [*_place_header(job), *reported.values(), say("tolerance"), say("unit"), say("verdict")]
    header += [*converted.values(), say("serial"), *map(say, about)]
    header += ["k", say("dof"), say("coverage") + " / %", say("correction") + " / °C"]
    return Table([*header, say("decision-rule"), say("remarks")], rows)


def _basis(job: Calibration, result: Json) -> Row:
    """What a row's U and verdict rest on, for a reader who has no certificate beside it."""
    say = job.say
    gaps = [one for one in job.gaps if one["unit"] == result["unit"] and result["point"] in one["points"]]
    remarks = finding_texts(gaps, say.language) + ([say("is-cmc")] if result.get("cmc") else [])
    return [
        Number(result["k"]),
        degrees(result),
        Number(coverage.percent(job, result)),
        correction(result),
        say("rule-" + decisions.rule(job)) if result["verdict"] else "",
        say.joined("list", *remarks),
    ]


def reading_list(job: Calibration) -> Table:
    say = job.say
    rows: list[Row] = [
        [
            Number(taken["number"]),
            say(taken["stage"]),
            Number(taken["point"]),
            raw_record.channel_name(job, channel),
            Number(value),
            SYMBOLS[channel_unit(job, taken, channel)],
            taken.get("time", "").replace("T", " "),
            Number(seconds) if seconds else "",
            taken.get("reference") or "",
            raw_record.gate(job, taken),
            say("discarded") if taken.get("discarded") else "",
        ]
        for taken in job.record["readings"]
        for channel, value, seconds, *_ in taken["readings"]
    ]
    keys = ("channel", "value", "unit", "time", "seconds", "reference-used", "gate", "status")
    return Table([say("take"), *_place_header(job)[1:], *map(say, keys)], rows)


def budget_list(job: Calibration) -> Table:
    rows: list[Row] = [
        [*_place(job, result), *row]
        for _, _, found in job.series()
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
