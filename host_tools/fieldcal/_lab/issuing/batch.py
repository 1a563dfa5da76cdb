"""The certificates that one record gives, before they have numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pydantic import BaseModel

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Completed, Details, Json
from fieldcal._documents.sections import roles
from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks.loading import load_tables, validated
from fieldcal._inputs.tasks.values import Date, Text, listed, short_name
from fieldcal._lab import profile as profiles
from fieldcal._lab.issuing import archive, extracts, obstacles
from fieldcal._lab.issuing.obstacles import Obstacle, obstacle
from fieldcal._lab.register import Laboratory
from fieldcal._lab.register.values import key
from fieldcal._records.findings import LANGUAGES
from fieldcal._records.loading import parse_record

NO_NUMBER = "—"


@dataclass(frozen=True)
class Request:
    """`approver` and `day` prevail over `details`, which are a details file or its tables."""

    details: Details = None
    language: str = "en"
    approver: str = ""
    day: date | str = ""
    # Only the instruments that have these tags; else all.
    tags: Sequence[str] = ()
    # The number to replace. Only its instrument gets a certificate.
    amends: str = ""
    reason: str = ""
    # False for work outside the accredited scope, which gets no mark.
    is_accredited: bool = True


class _Typed(BaseModel):
    approver: Text
    date: Date | None
    amends: Text
    reason: Text


@dataclass
class Batch:
    data: bytes
    source: object
    record: Json
    request: Request
    profile: profiles.Profile
    reason: str
    # One for each certificate.
    jobs: list[Calibration] = field(default_factory=list)
    replaces: archive.Certificate | None = None
    obstacles: list[Obstacle] = field(default_factory=list)
    # What the user should be told, in English.
    notes: list[str] = field(default_factory=list)

    @property
    def instruments(self) -> list[list[str]]:
        """The tags on each certificate."""
        return [[unit["tag"] for unit in job.units] for job in self.jobs]


def prepare(lab: Laboratory, data: bytes, source: object, request: Request) -> Batch:
    """Writes nothing. `data` is a record's file. Raises FieldcalError for input that cannot be read."""
    if request.language not in LANGUAGES:
        raise FieldcalError(f"language: '{request.language}' is not one of {', '.join(LANGUAGES)}")
    try:
        given = {name: getattr(request, name) for name in ("approver", "amends", "reason")}
        typed = validated(_Typed, given | {"date": request.day or None})
    except ValueError as error:
        raise FieldcalError(str(error)) from error
    record = parse_record(data, source)
    if "extract_of" in record:
        raise FieldcalError(f"{source}: only an extract; issue from the whole record {record['id']}")
    batch = Batch(data, source, record, request, profiles.load(lab), typed.reason)
    whole = Completed(record, request.details)
    day = typed.date or whole.stated_issue_day
    batch.notes += [note for note in whole.ignored if not note.startswith("certificate.issued")]

    tables = _tables(batch, {"number": NO_NUMBER, "approved_by": typed.approver, "issued": day})
    for tags in _chosen(batch, whole.units):
        units = [one for one in listed(tables.get("unit", [])) if short_name(one["tag"]) in tags]
        batch.jobs.append(
            Calibration(extracts.only(record, tags), request.language, tables | {"unit": units})
        )

    found = _amend(lab, batch, typed.amends, day) if batch.jobs else [obstacle("results", "no-results")]
    for job in batch.jobs:
        found += obstacles.of_approval(job, day) + obstacles.of_calibration(job)
    batch.obstacles = list(dict.fromkeys(found))
    batch.notes += _without_signature(batch)
    if day > date.today().isoformat():
        batch.notes.append(f"the date of issue, {day}, is in the future")
    return batch


def _without_signature(batch: Batch) -> list[str]:
    """A name in another spelling would otherwise leave its line blank unnoticed."""
    known = set(map(key, batch.profile.signatures))
    names = dict.fromkeys(name for job in batch.jobs for _, name in roles(job) if name)
    return [f"the profile has no signature of {name}" for name in names if known and key(name) not in known]


def _tables(batch: Batch, certificate: Json) -> Json:
    """The details, over the profile and under what was typed."""
    details, scale = batch.request.details, batch.record["task"].get("scale", "degC")
    tables = load_tables(Path(details), scale) if isinstance(details, (str, Path)) else details or {}
    own = batch.profile.model_dump(include={"name", "address", "contact"})
    return tables | {
        "laboratory": own | _stated(tables.get("laboratory", {})),
        "certificate": tables.get("certificate", {}) | _stated(certificate),
    }


def _stated(table: Json) -> Json:
    return {name: value for name, value in table.items() if value}


def _chosen(batch: Batch, units: list[Json]) -> list[list[str]]:
    wanted = {key(tag): tag for tag in batch.request.tags}
    for unknown in wanted.keys() - {key(unit["tag"]) for unit in units}:
        known = ", ".join(unit["tag"] for unit in units)
        raise FieldcalError(f"{batch.source}: has no unit {wanted[unknown]}, only {known}")
    measured = {result["unit"] for result in batch.record["results"]}
    chosen = []
    for instrument in extracts.instruments(units, batch.record["procedure"]):
        tags = [unit["tag"] for unit in instrument]
        if wanted and not wanted.keys() & set(map(key, tags)):
            continue
        if measured & set(tags):
            chosen.append(tags)
        else:
            batch.notes.append(f"{', '.join(tags)} has no results, and gets no certificate")
    return chosen


def _amend(lab: Laboratory, batch: Batch, number: str, day: str) -> list[Obstacle]:
    """Keeps only the instrument of the certificate that is to be replaced."""
    if not number:
        return [obstacle("amends", "no-amendment")] if batch.reason else []
    found = [] if batch.reason else [obstacle("reason", "reason")]
    old = batch.replaces = archive.certificate(lab, number)
    if old is None:
        return [obstacle("amends", "unknown", number), *found]
    jobs = [job for job in batch.jobs if obstacles.is_about(old, job)]
    # Where serial numbers were swapped, or one is shared, the tag decides.
    batch.jobs = [job for job in jobs if any(unit["tag"] in old.tags for unit in job.units)] or jobs
    if len(batch.jobs) > 1:
        found.append(obstacle("amends", "several", old.number))
    elif batch.jobs:
        batch.notes += _differences(old, batch.jobs[0])
    return obstacles.of_amendment(old, batch.jobs, day) + found


def _differences(old: archive.Certificate, job: Calibration) -> list[str]:
    """They may be meant. Or the details of the first issue were left out, or the number is mistyped."""
    facts = (
        ("tag", ", ".join(old.tags), ", ".join(unit["tag"] for unit in job.units)),
        ("serial number", old.serial, job.units[0].get("serial")),
        ("customer", old.customer, job.customer.get("name")),
        ("date of calibration", old.calibrated, job.first_day),
        ("record's checksum", old.record_sha256[:12], job.record["sha256"][:12]),
    )
    return [
        f"the {what} is '{now}', but was '{before}' on {old.number}"
        for what, before, now in facts
        if now and now != before
    ]
