"""Records that may be issued, and short ways to issue them."""

import io
import json
from functools import cache

import pypdf
from click.testing import CliRunner
from PIL import Image

from fieldcal._cli import cli
from fieldcal._lab import issuing
from support.documents import BATH, compared

APPROVED = {"approver": "Approver A", "day": "2031-05-02"}
_SECOND_UNIT = """
[[unit]]
tag = "TI-2"
range = [0, 100]
resolution = 0.01
model = "DT-1"
maker = "Example Instruments"
serial = "{serial}"
"""
_TWO_UNITS = """point,reference,TI-1,TI-2
0,0.00,0.10,-0.30
0,0.00,0.10,-0.30
100,100.00,100.20,99.30
100,100.00,100.20,99.30
"""


@cache
def one_unit():
    """TI-1, serial number 00123, calibrated on 2031-04-30. Its task numbers it EX-0200."""
    return compared()


@cache
def two_units(serial="77456"):
    """At 0 and 100 °C, TI-1 reads 0.1 and 0.2 °C high, and TI-2 0.3 and 0.7 °C low."""
    return compared(_TWO_UNITS, more=_SECOND_UNIT.format(serial=serial) + BATH)


def prepared(lab, record, **request):
    return issuing.prepare(lab, json.dumps(record).encode(), "r.json", issuing.Request(**APPROVED | request))


def issued(lab, record, key=None, **request):
    return issuing.issue(lab, prepared(lab, record, **request), "Technician A", key)


def without_typesetting(monkeypatch):
    """For tests that never read a PDF. Its attachments, which have the number, stand in for it."""
    monkeypatch.setattr(
        "fieldcal._lab.issuing.making._pdf", lambda _job, files: b"".join(one.contents for one in files)
    )


def attachments(pdf):
    return {name: data for name, (data,) in pypdf.PdfReader(io.BytesIO(pdf)).attachments.items()}


def picture(colour, size=(60, 20), format="PNG", **options):
    output = io.BytesIO()
    Image.new("RGB", size, colour).save(output, format, **options)
    return output.getvalue()


def fieldcal(*arguments, **options):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False, **options)
