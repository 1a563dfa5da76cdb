"""Gives a batch its numbers, documents and signatures."""

import copy
import hashlib
import importlib
import sqlite3
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING

from fieldcal._documents.blocks import Picture
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.certificate import certificate
from fieldcal._documents.dcc import dcc
from fieldcal._documents.issue import Attachment, Issue, Replaced
from fieldcal._documents.sections import roles
from fieldcal._errors import FieldcalError
from fieldcal._lab import numbering, profile, register
from fieldcal._lab.issuing import archive, extracts, obstacles
from fieldcal._lab.issuing.archive import Certificate, Kind
from fieldcal._lab.issuing.batch import Batch
from fieldcal._lab.register import Laboratory
from fieldcal._lab.register.values import key

if TYPE_CHECKING:
    from fieldcal._signing.keys import SigningKey


@dataclass(frozen=True)
class Key:
    """A PKCS#12 file. Neither it nor its password is ever stored."""

    data: bytes = field(repr=False)
    password: str = field(repr=False)
    # Names it in errors.
    source: object = "key"


def preview(lab: Laboratory, batch: Batch, index: int = 0) -> bytes:
    """The PDF of one of `batch.instruments`, whatever its obstacles: marked, unnumbered and unsigned."""
    if not 0 <= index < len(batch.jobs):
        refuse_obstacles(batch)
        raise FieldcalError(f"{batch.source}: has no instrument {index + 1}")
    job = _dressed(lab, batch, batch.jobs[index])
    job.issue = replace(job.issue, is_preview=True, signatures={}, seal=None)
    return _pdf(job, [])


def refuse_obstacles(batch: Batch, advice: str = "") -> None:
    if batch.obstacles:
        causes = "".join(f"\n  {one.key}: {one.en}" for one in batch.obstacles)
        raise FieldcalError(f"{batch.source}: not issued:{causes}{advice}")


def issue(lab: Laboratory, batch: Batch, who: str, key_file: Key | None = None) -> list[Certificate]:
    """All of the batch, or nothing. Adds the record if it is new, and adds to `batch.notes`."""
    refuse_obstacles(batch)
    signing_key = None
    if key_file:
        from fieldcal._signing.keys import load_key

        signing_key = load_key(key_file.data, key_file.password, key_file.source)
    jobs = [_dressed(lab, batch, job) for job in batch.jobs]
    # The libraries are slow to load, and others should not wait for the register meanwhile.
    importlib.import_module("fieldcal._documents.pdf")
    if signing_key:
        importlib.import_module("fieldcal._signing.pdf")
    with lab.transaction():
        if batch.replaces and (old := archive.certificate(lab, batch.replaces.number)):
            # Another process may have replaced it meanwhile.
            batch.obstacles = obstacles.of_amendment(old, jobs, jobs[0].certificate["issued"])
            refuse_obstacles(batch)
        notes = _issued_before(lab, batch)
        issued = [_enter(lab, batch, job, signing_key) for job in jobs]
        added = register.add(lab, batch.data, batch.source, who, batch.request.details)
        for one in issued:
            lab.log(who, _in_log(one))
    batch.notes += [*notes, *added.notes]
    if key(filed := added.record.customer) != key(printed := issued[0].customer):
        batch.notes.append(
            f"the certificate names '{printed}', but the register has the record under '{filed}'"
        )
    try:
        archive.file_documents(lab)
    except (OSError, FieldcalError, sqlite3.OperationalError) as error:
        # They are issued, so this must not look like a refusal.
        batch.notes.append(f"the documents stay in the register's database until the next issue: {error}")
    return issued


def _dressed(lab: Laboratory, batch: Batch, job: Calibration) -> Calibration:
    own, old, is_accredited = batch.profile, batch.replaces, batch.request.is_accredited

    def picture(file: str) -> Picture | None:
        return Picture(profile.image(lab, file)) if file else None

    job = copy.copy(job)
    job.certificate = dict(job.certificate)
    if own.print_interval == "always" and not job.is_field_check and (months := _own_interval(lab, job)):
        job.certificate.setdefault("interval_months", months)
    files = {key(person): file for person, file in own.signatures.items()}
    job.issue = Issue(
        logo=picture(own.logo),
        seal=picture(own.seal),
        accreditation_mark=picture(own.accreditation_mark) if is_accredited else None,
        accreditation_number=own.accreditation_number if is_accredited else "",
        signatures={name: one for _, name in roles(job) if (one := picture(files.get(key(name), "")))},
        replaces=Replaced(old.number, batch.reason, old.dcc_sha256) if old else None,
        may_suggest_interval=own.print_interval == "always"
        or (own.print_interval == "if-stated" and "interval_months" in job.certificate),
    )
    return job


def _own_interval(lab: Laboratory, job: Calibration) -> int | None:
    """The shortest that the register holds for the instrument's units."""
    return min(
        (
            known.interval_months
            for unit in job.units
            for known in register.instruments_tagged(lab, unit["tag"])
            if (key(known.serial), key(known.customer), known.is_simulated)
            == (key(unit.get("serial", "")), key(job.customer.get("name", "")), job.is_simulated)
        ),
        default=None,
    )


def _issued_before(lab: Laboratory, batch: Batch) -> list[str]:
    tags = {tag for instrument in batch.instruments for tag in instrument}
    return [
        f"{', '.join(one.tags)} already has certificate {one.number} of this record, as "
        f"{lab.folder / one.file}.pdf. It stays valid: only an amendment replaces one"
        for one in archive.certificates_of(lab, batch.record["sha256"])
        if tags & set(one.tags) and not one.replaced_by and one != batch.replaces
    ]


def _enter(lab: Laboratory, batch: Batch, job: Calibration, signing_key: "SigningKey | None") -> Certificate:
    free = archive.free_number(lab, batch.profile, date.fromisoformat(job.certificate["issued"]))
    job.certificate["number"] = free.number
    documents = _documents(batch, job, signing_key)
    issued = Certificate(
        number=free.number,
        file=free.file,
        record_id=batch.record["id"],
        record_sha256=batch.record["sha256"],
        tags=[unit["tag"] for unit in job.units],
        serial=job.units[0]["serial"],
        customer=job.customer["name"],
        calibrated=job.first_day,
        issued=job.certificate["issued"],
        approver=job.certificate["approved_by"],
        language=job.say.language,
        is_simulated=job.is_simulated,
        signer=signing_key.name if signing_key else None,
        amends=batch.replaces.number if batch.replaces else None,
        reason=batch.reason or None,
        pdf_sha256=hashlib.sha256(documents["pdf"]).hexdigest(),
        dcc_sha256=hashlib.sha256(documents["dcc"]).hexdigest(),
    )
    archive.enter(lab, free, issued, documents)
    return issued


def _documents(batch: Batch, job: Calibration, signing_key: "SigningKey | None") -> dict[Kind, bytes]:
    if signing_key is None:
        plain = dcc(job)
        return {"pdf": _pdf(job, _attachments(batch, job, plain)), "dcc": plain}
    from fieldcal._signing import pdf, xml

    job.issue = replace(job.issue, signer=signing_key.name)
    signed = xml.signed(dcc(job), signing_key)
    return {"pdf": pdf.signed(_pdf(job, _attachments(batch, job, signed)), signing_key), "dcc": signed}


def _attachments(batch: Batch, job: Calibration, as_dcc: bytes) -> list[Attachment]:
    """The whole record only where it tells of no other instrument and no other customer."""
    record = batch.record
    part = extracts.only(record, [unit["tag"] for unit in job.units])
    named = record["task"].get("details", {}).get("customer", {}).get("name")
    if part is record and (not named or key(named) == key(job.customer["name"])):
        name, data, word = "record.json", extracts.sealed_whole(record), "attached-record"
    else:
        name, data, word = "record-extract.json", extracts.sealed_extract(part), "attached-extract"
    dcc_name = numbering.file_name(job.certificate["number"]) + ".xml"
    return [
        Attachment(dcc_name, as_dcc, "application/xml", "alternative", job.say("attached-dcc")),
        Attachment(name, data, "application/json", "source", job.say(word)),
    ]


def _pdf(job: Calibration, attachments: list[Attachment]) -> bytes:
    from fieldcal._documents.pdf import pdf

    return pdf(job, job.say("certificate"), certificate(job), attachments)


def _in_log(one: Certificate) -> str:
    parts = [
        f"issued certificate {one.number} of {', '.join(one.tags)} from record {one.record_id}",
        f"approved by {one.approver} on {one.issued}",
        f"signed with the key of {one.signer}" if one.signer else "not signed with a key",
    ]
    return ", ".join(parts) + (f"; it replaces {one.amends}: {one.reason}" if one.amends else "")
