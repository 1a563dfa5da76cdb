"""The checks that were made, and those that a field check or a record from `evaluate` is silent about."""

from calibrator.procedures.specifications.known import PROCEDURES
from fieldcal._documents.blocks import ABSENT, Alert, Block, Heading, Paragraph, Row, Table
from fieldcal._documents.calibration import Calibration
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.findings import check_name


def unrecorded(job: Calibration) -> dict[str, list[str]]:
    """Each check that the specification asks for and nobody entered, with the tags that it is for."""
    if not (job.is_evaluated or job.is_field_check):
        return {}
    spec, units = PROCEDURES[job.procedure], parsed_task(job.task).units
    asked: list[tuple[str, str | None]] = [(name, None) for name in spec.conditions]
    asked += [(check.name, unit.tag) for check in spec.checks for unit in units if check.is_for(unit.kinds)]
    asked += [("supply", unit.tag) for unit in units if spec.supply_percent]
    asked += [("warm-up", unit.tag) for unit in units if spec.warm_up_minutes]
    entered = {(check["check"], check.get("unit")) for check in job.record["checks"]}
    found: dict[str, list[str]] = {}
    for name, tag in asked:
        if not entered & {(name, tag), (name, None)}:
            found.setdefault(name, []).extend([tag] if tag else [])
    return found


def skipped_text(job: Calibration) -> str:
    """What a field check left out."""
    room = [] if {"temperature", "humidity"} <= set(job.conditions) else [job.say("room")]
    return job.say.joined("list", *room, *(check_name(name, job.say.language) for name in unrecorded(job)))


def check_rows(job: Calibration) -> list[Row]:
    """Each is the check, its unit, the requirement, what was found and the outcome."""
    say, percent = job.say, PROCEDURES[job.procedure].supply_percent
    rows: list[Row] = []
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
    absence = say("check-skipped" if job.is_field_check else "not-recorded")
    for name, tags in unrecorded(job).items():
        of = say.joined("comma", *tags) or ABSENT
        rows.append([check_name(name, say.language), of, ABSENT, ABSENT, absence])
    return rows


def section(job: Calibration) -> list[Block]:
    say, rows = job.say, check_rows(job)
    header = [say(key) for key in ("check", "tag", "requirement", "found", "outcome")]
    table = Table(header, rows, wide={0: 36, 1: 13, 2: 18, 3: 11, 4: 16})
    return [Heading(say("checks")), table if rows else Paragraph(say("none-recorded"))]
