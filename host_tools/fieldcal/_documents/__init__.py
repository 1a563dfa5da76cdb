"""Documents from a record. docs/documents.md describes them."""

import json
from pathlib import Path

from fieldcal._documents import lists, raw_record
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.certificate import certificate
from fieldcal._documents.dcc import dcc
from fieldcal._documents.details import Details, Json
from fieldcal._documents.required import Missing
from fieldcal._errors import FieldcalError
from fieldcal._records.findings import LANGUAGES
from fieldcal._records.loading import load_record, parse_record

__all__ = ["FORMATS", "Missing", "missing_details", "render"]

# Each format, and how the name of its file ends.
FORMATS = {"pdf": ".pdf", "raw-pdf": "-raw.pdf", "xlsx": ".xlsx", "csv": ".csv", "dcc": ".xml"}


def render(record: Json | Path | str, format: str, language: str, details: Details = None) -> bytes:
    """A document's bytes. With details missing or a gap in a budget, it is marked as a draft.

    `record` is a loaded record or its file. `format` is pdf, raw-pdf, xlsx, csv or dcc; `language`, en or zh.
    `details` is a TOML file's path, or its tables as a dict. Raises FieldcalError with the cause.
    """
    return document(prepared(record, language, details), format)


def missing_details(
    record: Json | Path | str, details: Details = None, language: str = "en"
) -> list[Missing]:
    """What keeps a certificate a draft: each has its `key` in a details file, and a `text` for people.

    A gap in an uncertainty budget has the key "budget". No details close it.
    """
    return prepared(record, language, details).missing


def prepared(record: Json | Path | str, language: str, details: Details) -> Calibration:
    if language not in LANGUAGES:
        raise FieldcalError(f"language: '{language}' is not one of {', '.join(LANGUAGES)}")
    # A record that a script changed after loading it is refused like an edited file.
    verified = (
        parse_record(json.dumps(record).encode(), "record")
        if isinstance(record, dict)
        else load_record(record)
    )
    return Calibration(verified, language, details)


def document(job: Calibration, format: str) -> bytes:
    if format not in FORMATS:
        raise FieldcalError(f"format: '{format}' is not one of {', '.join(FORMATS)}")
    if not job.record["results"] and format not in ("raw-pdf", "xlsx"):
        raise FieldcalError(
            f"record {job.record['id']} has no results: the run ended before its first point. "
            "The formats raw-pdf and xlsx show what was done"
        )
    if format == "csv":
        return lists.csv_bytes(lists.result_list(job))
    if format == "dcc":
        return dcc(job)
    # These two libraries are slow to load.
    if format == "xlsx":
        from fieldcal._documents.workbook import workbook

        return workbook(job)
    from fieldcal._documents.pdf import pdf

    if format == "pdf":
        return pdf(job, job.say("certificate"), certificate(job))
    return pdf(job, job.say("raw-record"), raw_record.printed(job))
