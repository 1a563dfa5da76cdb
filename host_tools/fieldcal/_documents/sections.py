"""The descriptive sections, which the certificate, the raw record and the DCC share."""

from decimal import Decimal

from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.sensors.loading import load as load_sensor
from fieldcal._documents.blocks import Alert, Block, Fields, Heading, Listing, Paragraph, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json, resolution_used
from fieldcal._records.findings import check_name

Pairs = list[tuple[str, str]]

ABSENT = "—"
ROLES = ("calibrated_by", "checked_by", "approved_by")


def description(job: Calibration) -> list[Block]:
    say = job.say
    blocks: list[Block] = []
    if job.missing:
        blocks += [Heading(say("missing")), Paragraph(Alert(missing_text(job)))]
    blocks.append(Heading(say("items")))
    blocks += [Fields(unit_fields(job, unit), across=2) for unit in job.units]
    blocks += [Heading(say("method")), Fields(method_fields(job))]
    blocks += [Heading(say("standards")), *_standards(job)]
    blocks += [Heading(say("conditions")), Fields(_condition_fields(job), across=2)]
    deviations, warnings = job.deviations(), job.warnings()
    blocks += [Heading(say("deviations")), Listing(deviations) if deviations else Paragraph(say("none"))]
    if warnings:
        blocks += [Heading(say("warnings")), Listing(warnings)]
    return blocks


def missing_text(job: Calibration) -> str:
    return job.say.joined("list", *(one.text for one in job.missing))


def unit_fields(job: Calibration, unit: Json) -> Pairs:
    say = job.say
    fields = {"tag": job.unit_title(unit), "name": job.unit_name(unit)}
    fields |= {key: job.required(unit, key) for key in ("model", "serial", "maker")}
    fields["range"] = say("span", *unit["range"])
    if "sensor" in unit:
        fields["sensor"] = unit["sensor"]
    if "resolution" in unit or resolution_used(job.record, unit["tag"]):
        fields["resolution"] = job.required(unit, "resolution", " °C")
    if "tolerance" in unit:
        fields["tolerance"] = _tolerance(job, unit["tolerance"])
    if job.is_transmitter:
        fields["output"] = say.name(unit["output"], "output-")
        fields["supply"] = _supply(job, unit)
        fields |= _hart(job, unit)
    if job.procedure == "transmitter-with-sensor":
        fields["protection_tube"] = job.required(unit, "protection_tube")
        fields["thermal_cycling"] = unit.get("thermal_cycling") or say("none-recorded")
    return [(say(key), value) for key, value in fields.items()]


def _hart(job: Calibration, unit: Json) -> dict[str, str]:
    say, fields = job.say, {}
    entries = [entry for entry in job.record.get("hart", ()) if entry["unit"] == unit["tag"]]
    # A transmitter's own tag can hold any byte.
    identities = [
        say("hart-identity", entry["revision"], "".join(filter(str.isprintable, entry.get("tag") or ABSENT)))
        for entry in entries
        if "revision" in entry
    ]
    trimmed = [say.name(entry["trimmed"], "stage-") for entry in entries if "trimmed" in entry]
    for key, found in (("hart", identities), ("trimmed", trimmed)):
        if found:
            fields[key] = say.joined("list", *dict.fromkeys(found))
    return fields


def _tolerance(job: Calibration, terms: Json) -> str:
    if "class" in terms:
        return job.say("class", terms["class"])
    parts = [
        job.say(key, f"{(Decimal(terms[key]) * 100).normalize():f}")
        for key in ("of_reading", "of_span")
        if key in terms
    ]
    if "fixed" in terms:
        parts.append(f"{terms['fixed']} {SYMBOLS[terms['unit']]}")
    return f"±({' + '.join(parts)})" if len(parts) > 1 else "±" + parts[0]


def _supply(job: Calibration, unit: Json) -> str:
    say, check = job.say, job.supply_check(unit)
    rated = check.get("limit") or unit.get("supply")
    if not rated:
        return job.required(unit, "supply")
    text = (
        say("brackets", check["value"] + " V", say("rated", rated))
        if "value" in check
        else say("rated", rated)
    )
    return say.joined("comma", text, say(unit["wiring"]) if "wiring" in unit else "")


def method_fields(job: Calibration) -> Pairs:
    say, task = job.say, job.task
    fields = {"specification": job.specification()}
    if job.procedure == "transmitter":
        fields["how"] = say("sourced")
        if any(load_sensor(unit["sensor"]).unit == "mV" for unit in job.units):
            junction, cable = task.get("junction", "internal"), task.get("cable")
            fields["junction"] = say("junction-" + junction)
            if cable or junction != "none":
                fields["cable"] = (
                    say("cable-" + cable["method"], cable["correction"]) if cable else say("cable-none")
                )
    elif job.kept:
        sources = dict.fromkeys(say.name(taken["heat_source"]) for taken in job.kept)
        fields["how"] = say("compared", say.joined("comma", *sources))
    if "differential_base" in task:
        fields["differential"] = say("differential-note", task["differential_base"])
    if job.is_evaluated:
        fields["evaluated"] = say("evaluated-note")
    fields["adjustment"] = say(_adjustment(job))
    if job.certificate.get("sampling"):
        fields["sampling"] = job.certificate["sampling"]
    return [(say(key), value) for key, value in fields.items()]


def _adjustment(job: Calibration) -> str:
    adjustment = job.record.get("adjustment") or {}
    if "as-left" in job.stages:
        return "adjusted-with-consent" if adjustment.get("consent") else "adjusted"
    return "adjusted-no-results" if adjustment else "not-adjusted"


def _standards(job: Calibration) -> list[Block]:
    say = job.say
    if not job.standards:
        return [Paragraph(Alert(say("not-given")))]
    header = ["standard", "model-serial", "accuracy-heading", "standard-certificate", "issuer", "due"]
    rows: list[list[str | None]] = [
        [
            one.get("name") or one["id"],
            "\n".join(filter(None, (one.get("model"), one.get("serial")))) or one["id"],
            *(job.required(one, key) for key in ("accuracy", "certificate", "issuer", "due")),
        ]
        for one in job.standards
    ]
    table = Table([say(key) for key in header], rows, wide={0: 20, 1: 12, 2: 20, 3: 14, 4: 17})
    is_traceable = all(one.get("certificate") for one in job.standards)
    return [table, Paragraph(say("traceability"))] if is_traceable else [table]


def _condition_fields(job: Calibration) -> Pairs:
    days = job.required(job.conditions, "date")
    if job.last_day != job.first_day:
        days = job.say("dates", job.first_day, job.last_day)
    fields = {
        "place": job.required(job.certificate, "place"),
        "date": days,
        "temperature": job.required(job.conditions, "temperature", " °C"),
        "humidity": job.required(job.conditions, "humidity", " %"),
    }
    return [(job.say(key), value) for key, value in fields.items()]


def check_rows(job: Calibration) -> list[list[str | None]]:
    """Each is the check, its unit, the requirement, what was found and the outcome."""
    say, percent = job.say, PROCEDURES[job.procedure].supply_percent
    rows: list[list[str | None]] = []
    for check in job.record["checks"]:
        name = check["check"]
        symbol = {"supply": " V", "warm-up": " min"}.get(name, " MΩ" if name.startswith("insulation") else "")
        limit = ABSENT
        if "limit" in check:
            limit = f"{check['limit']} V ± {percent} %" if name == "supply" else f"≥ {check['limit']}{symbol}"
        if name == "insulation" and "limit" in check:
            limit = say("brackets", limit, say("for-information"))
        # A confirmed warm-up began before the calibrator's count did.
        is_measured = "value" in check and check["result"] != "confirmed"
        outcome = say.name(check["result"], "check-")
        rows.append(
            [
                check_name(name, say.language),
                check.get("unit") or ABSENT,
                limit,
                f"{check['value']}{symbol}" if is_measured else ABSENT,
                Alert(outcome) if check["result"] in ("fail", "not-met") else outcome,
            ]
        )
    return rows


def checks(job: Calibration) -> list[Block]:
    say, rows = job.say, check_rows(job)
    header = [say(key) for key in ("check", "tag", "requirement", "found", "outcome")]
    table = Table(header, rows, wide={0: 36, 1: 13, 2: 18, 3: 11, 4: 16})
    return [Heading(say("checks")), table if rows else Paragraph(say("none-recorded"))]


def notes(job: Calibration) -> list[str]:
    say, months = job.say, job.certificate.get("interval_months", 12)
    found = [say("error-note"), say("uncertainty-note")]
    if job.task.get("rounding", {}).get("up"):
        found.append(say("rounded-up-note"))
    if any(result["verdict"] for result in job.record["results"]):
        found.append(say("decision-note"))
    found.append(say("interval-note-1") if months == 1 else say("interval-note", months))
    return found


def roles(job: Calibration) -> Pairs:
    return [(job.say(role), job.certificate.get(role, "")) for role in ROLES]
