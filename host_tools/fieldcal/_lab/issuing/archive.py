"""The certificates that were issued: their numbers, rows and files."""

import hashlib
import itertools
import sqlite3
from dataclasses import asdict, dataclass, fields
from datetime import date
from typing import Literal, NamedTuple

from fieldcal._errors import FieldcalError
from fieldcal._lab import numbering
from fieldcal._lab.profile import Profile
from fieldcal._lab.register import Laboratory, Page
from fieldcal._lab.register.values import containing, search_key

Kind = Literal["pdf", "dcc"]

ENDINGS: dict[Kind, str] = {"pdf": ".pdf", "dcc": ".xml"}
_SELECT = (
    "SELECT *, (SELECT number FROM certificates AS later WHERE later.amends = certificates.number) "
    "AS replaced_by FROM certificates"
)


@dataclass(frozen=True)
class Certificate:
    number: str
    # From the laboratory's folder, without its ending.
    file: str
    record_id: str
    record_sha256: str
    tags: list[str]
    serial: str
    customer: str
    calibrated: str
    issued: str
    approver: str
    language: str
    is_simulated: bool
    signer: str | None
    amends: str | None
    reason: str | None
    pdf_sha256: str
    dcc_sha256: str
    replaced_by: str | None = None

    def file_name(self, kind: Kind) -> str:
        return self.file.rpartition("/")[2] + ENDINGS[kind]


class FreeNumber(NamedTuple):
    number: str
    series: str
    place: int
    file: str


def _certificate(row: sqlite3.Row) -> Certificate:
    values = {field.name: row[field.name] for field in fields(Certificate)}
    values.update(tags=row["tags"].split("\n"), is_simulated=bool(row["is_simulated"]))
    return Certificate(**values)


def certificate(lab: Laboratory, number: str) -> Certificate | None:
    row = lab.db.execute(f"{_SELECT} WHERE number = ?", (number,)).fetchone()
    return _certificate(row) if row else None


def certificates_of(lab: Laboratory, record_sha256: str) -> list[Certificate]:
    """The oldest first."""
    rows = lab.db.execute(f"{_SELECT} WHERE record_sha256 = ? ORDER BY id", (record_sha256,))
    return [_certificate(row) for row in rows]


def find_certificates(lab: Laboratory, text: str = "", offset: int = 0, limit: int = 50) -> Page[Certificate]:
    """By number, tag, serial number, customer or date of issue. The newest first."""
    condition, words = containing(text)
    total = lab.db.execute(f"SELECT count(*) FROM certificates WHERE {condition}", words).fetchone()[0]
    rows = lab.db.execute(
        f"{_SELECT} WHERE {condition} ORDER BY id DESC LIMIT ? OFFSET ?", (*words, limit, offset)
    )
    return Page([_certificate(row) for row in rows], total)


def document(lab: Laboratory, issued: Certificate, kind: Kind) -> bytes:
    """As it was issued. Raises FieldcalError if its file has changed or gone since."""
    file = issued.file + ENDINGS[kind]
    unfiled = lab.db.execute("SELECT contents FROM unfiled_documents WHERE file = ?", (file,)).fetchone()
    try:
        data: bytes = unfiled[0] if unfiled else (lab.folder / file).read_bytes()
    except OSError as error:
        raise FieldcalError(f"{lab.folder / file}: {error.strerror}; restore it from a backup") from error
    if hashlib.sha256(data).hexdigest() != (issued.pdf_sha256 if kind == "pdf" else issued.dcc_sha256):
        raise FieldcalError(
            f"{lab.folder / file}: not the document that was issued; restore it from a backup"
        )
    return data


def free_number(lab: Laboratory, profile: Profile, day: date) -> FreeNumber:
    """Only inside the transaction that enters it."""
    series = numbering.Series(profile.number_pattern, day)
    (last,) = lab.db.execute("SELECT max(count) FROM certificates WHERE series = ?", [series.name]).fetchone()
    for count in itertools.count(max(last or 0, series.count_of(profile.last_number)) + 1):
        number = series.number(count)
        # An earlier pattern may have given it.
        if not certificate(lab, number):
            break
    stem = f"certificates/{day.year}/{numbering.file_name(number)}"
    for file in itertools.chain([stem], (f"{stem}~{again}" for again in itertools.count(2))):
        if not lab.db.execute("SELECT 1 FROM certificates WHERE file = ?", (file,)).fetchone():
            break
    _refuse_unknown_files(lab, file)
    return FreeNumber(number, series.name, count, file)


def _refuse_unknown_files(lab: Laboratory, file: str) -> None:
    for path in (lab.folder / (file + ending) for ending in ENDINGS.values()):
        if path.exists():
            raise FieldcalError(
                f"{path}: the register does not know this certificate, so its database may be an old copy. "
                "Restore the newest, or set last_number in profile.toml to the last number that was given"
            )


def enter(lab: Laboratory, free: FreeNumber, issued: Certificate, documents: dict[Kind, bytes]) -> None:
    columns = asdict(issued) | {
        "series": free.series,
        "count": free.place,
        "tags": "\n".join(issued.tags),
        "search_key": search_key(issued.number, issued.serial, issued.customer, issued.issued, *issued.tags),
    }
    del columns["replaced_by"]
    places = ", ".join(f":{name}" for name in columns)
    lab.db.execute(f"INSERT INTO certificates ({', '.join(columns)}) VALUES ({places})", columns)
    lab.db.executemany(
        "INSERT INTO unfiled_documents VALUES (?, ?)",
        [(issued.file + ENDINGS[kind], data) for kind, data in documents.items()],
    )


def file_documents(lab: Laboratory) -> None:
    """Also those that a crash left in the database."""
    with lab.transaction() as db:
        for file, contents in db.execute("SELECT file, contents FROM unfiled_documents").fetchall():
            lab.store(file, contents)
        db.execute("DELETE FROM unfiled_documents")
