"""The descriptive sections, which the certificate, the raw record and the DCC share."""

from fieldcal._documents import checks, coverage, decisions, standards
from fieldcal._documents.blocks import Alert, Block, Fields, Heading, Listing, Paragraph
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.items import is_falling, unit_fields
from fieldcal._documents.method import method_fields

Pairs = list[tuple[str, str]]

ROLES = ("calibrated_by", "checked_by", "approved_by")


def description(job: Calibration, as_form: bool = False) -> list[Block]:
    say = job.say
    blocks: list[Block] = []
    if job.absent:
        blocks += [Heading(say("missing")), Paragraph(Alert(missing_text(job)))]
    if job.gaps:
        blocks += [Heading(say("gaps")), *(Paragraph(Alert(text)) for text in job.gap_texts())]
    blocks.append(Heading(say("items")))
    blocks += [Fields(unit_fields(job, unit, as_form), across=2) for unit in job.units]
    blocks += [Heading(say("method")), Fields(method_fields(job))]
    blocks += [Heading(say("standards")), *standards.listed(job, as_form), *standards.heat_sources(job)]
    blocks += [Heading(say("conditions")), Fields(_condition_fields(job), across=2)]
    blocks.append(Heading(say("deviations")))
    if deviations := job.deviations():
        blocks.append(Listing(deviations))
    blocks += map(Paragraph, beyond_deviations(job))
    if warnings := job.warnings():
        blocks += [Heading(say("warnings")), Listing(warnings)]
    return blocks


def missing_text(job: Calibration) -> str:
    return job.say.joined("list", *(one.text for one in job.absent))


def beyond_deviations(job: Calibration) -> list[str]:
    """That there are none, and how far that is known: only a run watches the whole procedure."""
    say, is_clean = job.say, not job.deviations()
    if job.is_field_check:
        return [say("field-check-note")]
    if not job.is_evaluated:
        return [say("none")] if is_clean else []
    unknown = say("unassessed-checks" if checks.unrecorded(job) else "unassessed")
    return [say.joined("space", say("none-in-entries") if is_clean else "", unknown)]


def _condition_fields(job: Calibration) -> Pairs:
    days = job.required(job.conditions, "date")
    if job.last_day != job.first_day:
        days = job.say("dates", job.first_day, job.last_day)
    fields = {
        "place": job.required(job.certificate, "place"),
        "date": days,
        "temperature": job.required_of_a_calibration(job.conditions, "temperature", " °C"),
        "humidity": job.required_of_a_calibration(job.conditions, "humidity", " %"),
    }
    return [(job.say(key), value) for key, value in fields.items()]


def notes(job: Calibration) -> list[str]:
    say, months = job.say, job.certificate.get("interval_months", 12)
    interval = say("interval-note-1") if months == 1 else say("interval-note", months)
    signs = [say("falling-note")] * any(is_falling(unit["output"]) for unit in job.units)
    found = [say("error-note"), *signs, *coverage.notes(job), *decisions.notes(job)]
    # The usual interval is the specifications' advice, so it is none of a field check or a switch.
    is_suggested = "interval_months" in job.certificate or bool(job.norms())
    return [*found, interval] if is_suggested and job.issue.may_suggest_interval else found


def amendment(job: Calibration) -> str:
    replaced = job.issue.replaces
    return job.say("replaces", replaced.number, replaced.reason) if replaced else ""


def roles(job: Calibration) -> Pairs:
    return [(job.say(role), job.certificate.get(role, "")) for role in ROLES]
