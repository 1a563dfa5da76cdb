"""The certificates that were issued, and their files."""

from flask import Blueprint, abort

from fieldcal._lab import issuing, register
from fieldcal._lab.issuing.archive import Kind
from fieldcal._lab.page.visit import ROWS, Reply, download, lab, offset, show, typed

view = Blueprint("certificates", __name__)


@view.get("/certificates")
def listing() -> Reply:
    return show("certificates", found=issuing.find_certificates(lab(), typed("q"), offset(), ROWS))


@view.get("/certificate")
def one() -> Reply:
    issued = _named()
    record = register.record_by_checksum(lab(), issued.record_sha256) or abort(404)
    units = [unit for unit in register.calibrations_in(lab(), record.id) if unit.tag in issued.tags]
    return show("certificate", one=issued, record=record, units=units)


@view.get("/certificate/<any(pdf, dcc):kind>")
def file(kind: Kind) -> Reply:
    issued = _named()
    return download(issuing.document(lab(), issued, kind), issued.file_name(kind))


def _named() -> issuing.Certificate:
    """Not by the path, since a number may have a slash."""
    return issuing.certificate(lab(), typed("number")) or abort(404)
