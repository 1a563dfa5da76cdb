"""Records for the documents' tests, and readers of what was written."""

import csv
import io
import json
import re
import tempfile
from datetime import date
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pypdf

from fieldcal._documents import render
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from fieldcal._records.loading import load_record
from fieldcal._records.sealing import sealed_bytes

RECORDS = Path(__file__).parents[1] / "documents" / "records"
PROCEDURES = ("transmitter", "transmitter-with-sensor", "thermometer", "wbgt", "online")
NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


def simulated(procedure):
    return load_record(RECORDS / f"{procedure}.json")


def resealed(record, **changes):
    contents = {key: value for key, value in (record | changes).items() if key != "sha256"}
    return json.loads(sealed_bytes(contents))


def upgraded_in_mid_run():
    record = simulated("transmitter")
    return resealed(record, calibrator=record["calibrator"] | {"firmware_at_end": "0.2.0"})


def evaluated(task, readings, complete=False):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "task.toml").write_text(task, encoding="utf-8")
        (folder / "readings.csv").write_text(readings, encoding="utf-8")
        when = (date(2031, 4, 30), {"temperature": "21.5", "humidity": "48"}) if complete else ()
        return json.loads(evaluate(read_task(folder / "task.toml"), folder / "readings.csv", *when)[0])


def smallest(more=""):
    """With a whole budget, so that it lacks only what details can supply."""
    task = f"""
        procedure = "thermometer"
        component = [{{name = "Reference", standard = "0.01 °C"}}, {{name = "Bath", standard = "0.01 °C"}}]
        [[unit]]
        tag = "TI-1"
        range = [0, 100]
        {more}
    """
    return evaluated(task, "point,reference,TI-1\n0,0.01,0.1\n0,0.02,0.2\n100,99.97,100.2\n100,99.96,100.1\n")


COMPARED = """
procedure = "{procedure}"
reference = "DIG"
{top}
laboratory = {{ name = "Example Laboratory", address = "1 Metrology Road" }}
customer = {{ name = "Example Chemicals Ltd", address = "8 Works Road" }}
certificate = {{ number = "EX-0200", place = "This laboratory" }}

[standards.DIG]
uncertainty = "0.05 °C"
k = 2
certificate = "EX-T-0009"
issuer = "Example Metrology Institute"
due = 2040-06-30
{standard}

[[unit]]
tag = "TI-1"
range = [0, 100]
model = "DT-1"
maker = "Example Instruments"
serial = "00123"
{unit}

{more}
"""
BATH = """
[heat_sources.BATH-1]
kind = "bath"
model = "WB-7"
serial = "B-551"
range = [-30, 150]
uniformity = "0.012 °C"
stability = "0.008 °C"
"""
# At 0 °C the readings agree. At 100 °C their scatter, from two readings, is nearly all of U.
SCATTERED = "point,reference,TI-1\n0,0.00,0.10\n0,0.00,0.10\n100,100.00,100.00\n100,100.00,100.40\n"


def compared(readings=SCATTERED, **parts):
    """A thermometer against a digital reference, with all that a final certificate needs."""
    usual = {"procedure": "thermometer", "top": "", "standard": "", "unit": "resolution = 0.01", "more": BATH}
    return evaluated(COMPARED.format(**usual | parts), readings, complete=True)


def adjusted():
    """As found it passes at 0 °C, is undetermined at 50 and 75 °C and fails at 100 °C."""
    task = """
        procedure = "transmitter"
        junction = "ice"
        cable = { correction = "0.008 mV", method = "source" }
        component = [{ name = "Source", standard = "0.1 °C" }]
        unit = { tag = "TT-7", sensor = "K", range = [0, 100], tolerance = "0.5 %span" }
    """
    found = {0: "4.010", 50: "12.070", 75: "16.090", 100: "20.200"}
    left = {0: "4.001", 50: "11.998", 75: "16.002", 100: "20.003"}
    rows = [
        f"{stage},{point},{value}"
        for stage, values in (("as found", found), ("as left", left))
        for point, value in values.items()
    ]
    return evaluated(task, "\n".join(["stage,point,TT-7", *rows]), complete=True)


@cache
def large(procedure="thermometer"):
    """Ten units at twenty points."""
    tags = [f"TI-{number}" for number in range(101, 111)]
    points = range(-30, 170, 10)
    task = f'procedure = "{procedure}"\npoints = {list(points)}\n' + "".join(
        f'[[unit]]\ntag = "{tag}"\nrange = [-30, 160]\nresolution = 0.01\ntolerance = "0.3 °C"\n'
        f'model = "M"\nmaker = "Example"\nserial = "S{tag}"\n'
        + ('output = "display"\n' if procedure != "thermometer" else "")
        for tag in tags
    )
    rows = [
        ",".join(
            [str(point), f"{point + 0.011 * turn:.3f}"]
            + [f"{point + (place - 4) * point / 2000 + 0.02 * turn:.2f}" for place in range(len(tags))]
        )
        for point in points
        for turn in range(2)
    ]
    return evaluated(task, "\n".join([",".join(["point", "reference", *tags]), *rows]), complete=True)


def pages(pdf):
    """Each page's text, with every run of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def text_of(record, format="pdf", language="en", details=None):
    """All that a document says, in any format."""
    data = render(record, format, language, details)
    if format == "xlsx":
        cells = (cell.value for sheet in sheets(data) for row in sheet for cell in row)
        return " ".join(" ".join(str(value) for value in cells if value is not None).split())
    if format == "dcc":
        return " ".join(" ".join(ElementTree.fromstring(data).itertext()).split())
    return " ".join(data.decode("utf-8-sig").split() if format == "csv" else pages(data))


def squeezed(text):
    return re.sub(r"\s", "", text)


def sheets(workbook):
    return openpyxl.load_workbook(io.BytesIO(workbook)).worksheets


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def xml_texts(data, path):
    return [element.text for element in ElementTree.fromstring(data).iterfind(path, NAMESPACES)]
