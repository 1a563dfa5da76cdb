"""What the register keeps of a record."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from calibrator.procedures.results.outcome import Outcome, worst
from fieldcal._records import contents

Json = dict[str, Any]

ITEM = ("serial", "name", "model", "maker")
OF_STANDARD = (*ITEM, "certificate", "issuer", "due")
_SPAN = re.compile(r"(-?[\d.]+)-(-?[\d.]+)(?:mA|V)")


@dataclass(frozen=True)
class UnitFacts:
    tag: str
    item: dict[str, str]
    verdict: str | None
    as_found_verdict: str | None
    is_adjusted: bool
    is_complete: bool
    # As `PointError`, in text.
    errors: list[list[str | None]]


@dataclass(frozen=True)
class StandardFacts:
    tag: str
    item: dict[str, str]
    certified_rtp: str | None
    measured_rtp: str | None


@dataclass(frozen=True)
class Facts:
    name: str
    task: str
    procedure: str
    day: str | None
    started: str
    customer: str
    is_simulated: bool
    is_field_check: bool
    scale: str
    interval_months: int | None
    units: list[UnitFacts]
    standards: list[StandardFacts]


def facts_of(record: Json, supplied: Json) -> Facts:
    """`supplied` is what details have added, as `supplied.py` words it."""
    task, tables = record["task"], record["task"].get("details", {})
    started = record["started"] or supplied.get("day", "")
    outcome = Outcome()
    outcome.read(record)
    months = supplied.get("interval_months") or tables.get("certificate", {}).get("interval_months")
    return Facts(
        name=str(record["id"]),
        task=str(task.get("name") or ""),
        procedure=str(record["procedure"]),
        day=date.fromisoformat(started[:10]).isoformat() if started else None,
        started=started,
        customer=str(supplied.get("customer") or tables.get("customer", {}).get("name") or ""),
        is_simulated=record["calibrator"]["platform"] in ("linux", "darwin"),
        is_field_check=bool(record.get("field_check")),
        scale="degC" if "differential_base" in task else str(task.get("scale", "degC")),
        interval_months=int(months) if months else None,
        units=[
            _unit(record, supplied.get("units", {}).get(unit["tag"], {}) | unit, outcome)
            for unit in task["units"]
        ],
        standards=_standards(record, supplied.get("standards", {})),
    )


def _texts(table: Json, keys: tuple[str, ...]) -> dict[str, str]:
    return {name: str(table.get(name) or "") for name in keys}


def _unit(record: Json, unit: Json, outcome: Outcome) -> UnitFacts:
    tag = unit["tag"]
    results = [one for one in record["results"] if one["unit"] == tag]
    stages = {one["stage"] for one in results}
    if record.get("adjustments") or record["calibrator"]["platform"] == "pc":
        is_adjusted = any(tag in one["units"] for one in record.get("adjustments", ()))
    else:
        is_adjusted = bool(record.get("adjustment"))
    is_adjusted = is_adjusted or "as-left" in stages
    last = "as-left" if is_adjusted else "as-found"
    return UnitFacts(
        tag=str(tag),
        item=_texts(unit, ITEM),
        verdict=outcome.verdict(tag, "tolerance" in unit),
        as_found_verdict=worst(one["verdict"] for one in results if one["stage"] == "as-found"),
        is_adjusted=is_adjusted,
        is_complete=last in stages and not contents.points_not_taken(record, tag, last),
        errors=[_in_degc(one, unit) for one in sorted(results, key=lambda one: Decimal(one["point"]))],
    )


def _in_degc(result: Json, unit: Json) -> list[str | None]:
    degc_in_one = Decimal(1)
    if result["error_unit"] != "degC":
        span = _SPAN.fullmatch(unit["output"])
        if not span:
            raise ValueError(f"unknown output {unit['output']}")
        low, high = map(Decimal, unit["range"])
        degc_in_one = abs((high - low) / (Decimal(span[2]) - Decimal(span[1])))

    def converted(name: str) -> str | None:
        value = result.get(name)
        if value is None or (result.get("failure_signal") and name != "tolerance"):
            return None
        return f"{round(Decimal(value) * degc_in_one, 8).normalize():f}"

    error = None if result.get("failure_signal") else f"{Decimal(result['error_degC']):f}"
    sizes = map(converted, ("U", "u_c", "tolerance", "hysteresis"))
    return [result["stage"], result["point"], error, *sizes, result["verdict"]]


def _standards(record: Json, supplied: dict[str, Json]) -> list[StandardFacts]:
    # Only here, because the documents take long to load and the lists do without them.
    from fieldcal._documents import own_entry

    stated = {one["id"]: one for one in record["task"].get("standards", ())}
    every = [supplied.get(tag, {}) | stated.get(tag, {"id": tag}) for tag in stated | supplied]
    serial = record["calibrator"]["serial"]
    if serial and own_entry.took_part(record):
        own = own_entry.described(every, serial)
        if own is None:
            every.append(own := own_entry.blank(every, serial))
        own_entry.identify(own, serial)
    measured = {one["standard"]: one["ohm"] for one in record.get("rtp", ())}
    found = []
    for one in every:
        if contents.was_used(record, one["id"]):
            if "due" in one:
                date.fromisoformat(one["due"])
            rtp = one.get("probe", {}).get("rtp")
            found.append(StandardFacts(one["id"], _texts(one, OF_STANDARD), rtp, measured.get(one["id"])))
    return found
