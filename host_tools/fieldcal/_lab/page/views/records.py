"""The records, and the review of one."""

from collections.abc import Sequence

from flask import Blueprint, abort

from fieldcal._documents import FORMATS, document
from fieldcal._documents.calibration import Calibration
from fieldcal._inputs.tasks.values import LONGEST_TEXT
from fieldcal._lab import issuing, numbering, profile, register
from fieldcal._lab.page.review import review
from fieldcal._lab.page.visit import ROWS, Reply, download, lab, offset, show, typed, words
from fieldcal._lab.tasks import store

view = Blueprint("records", __name__)

# A certificate is had only by issuing it.
_DOCUMENTS = ("raw-pdf", "xlsx", "csv")


@view.get("/records")
def listing() -> Reply:
    found = register.search_records(lab(), typed("q"), offset(), ROWS)
    return show(
        "records",
        found=found,
        units={one.id: register.calibrations_in(lab(), one.id) for one in found.items},
        certificates={one.id: _in_force(one) for one in found.items},
    )


@view.get("/records/<int:number>")
def one(number: int, notes: Sequence[str] = ()) -> Reply:
    record = register.stored_record(lab(), number)
    return show(
        "record",
        record=record,
        units=register.calibrations_in(lab(), number),
        certificates=issuing.certificates_of(lab(), record.sha256),
        review=review(_described(record)),
        documents=_DOCUMENTS,
        notes=notes,
    )


@view.get("/records/<int:number>/<kind>")
def file(number: int, kind: str) -> Reply:
    record = register.stored_record(lab(), number)
    if kind == "sealed":
        return download(register.record_bytes(lab(), number), record.path.rpartition("/")[2])
    if kind not in _DOCUMENTS:
        abort(404)
    name = f"{numbering.file_name(record.name)}-{words().language}{FORMATS[kind]}"
    return download(document(_described(record), kind), name)


def _in_force(record: register.StoredRecord) -> list[issuing.Certificate]:
    return [one for one in issuing.certificates_of(lab(), record.sha256) if not one.replaced_by]


def _described(record: register.StoredRecord) -> Calibration:
    """With the details that its last certificate was issued with, and the numbers that were given."""
    details = store.details(lab(), record.sha256)
    details["laboratory"] = profile.load(lab()).model_dump(include={"name", "address", "contact"})
    if issued := _in_force(record):
        numbers = ", ".join(one.number for one in issued)
        numbers = numbers if len(numbers) <= LONGEST_TEXT else f"{issued[0].number} … {issued[-1].number}"
        details["certificate"] = details.get("certificate", {}) | {"number": numbers}
    return Calibration(register.record_contents(lab(), record.id), words().language, details)
