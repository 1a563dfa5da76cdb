"""Records for a register, evaluated from sheets, and the `lab` commands."""

import json
import tempfile
from datetime import date
from functools import cache
from pathlib import Path

from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from fieldcal._lab import register
from fieldcal._records.sealing import sealed_bytes
from support.documents import resealed

WHO = "Technician A"

_TASK = """
procedure = "thermometer"
reference = "{standard}"
points = [0, 100]
laboratory = {{ name = "Example Laboratory", address = "1 Metrology Road" }}
customer = {{ address = "8 Works Road" {customer} }}
certificate = {{ place = "This laboratory" {months} }}
heat_sources.B = {{ kind = "bath", uniformity = "0.001 °C" }}
[standards.{standard}]
uncertainty = "0.004 °C"
serial = "R-1"
certificate = "{certificate}"
issuer = "Example Metrology Institute"
due = {due}
[[unit]]
tag = "{tag}"
range = [0, 100]
resolution = 0.001
model = "DT-1"
maker = "Example Instruments"
{serial}
{tolerance}
"""


@cache
def calibrated(
    day,
    found=0.1,
    left=None,
    *,
    tag="TI-1",
    serial="D-1",
    customer="Example Chemicals",
    months=None,
    tolerance="1 °C",
    standard="DIG",
    certificate="T-1",
    due="2040-06-30",
):
    """A thermometer with no error at 0 °C. `found` and `left` are its errors at 100 °C."""
    task = _TASK.format(
        customer=f', name = "{customer}"' if customer else "",
        months=f", interval_months = {months}" if months else "",
        serial=f'serial = "{serial}"' if serial else "",
        tolerance=f'tolerance = "{tolerance}"' if tolerance else "",
        tag=tag,
        standard=standard,
        certificate=certificate,
        due=due,
    )
    rows = [
        f"{stage},{point},{point}.000,{point + error * point / 100:.3f}"
        for stage, error in (("as found", found), ("as left", left))
        if error is not None
        for point in (0, 0, 100, 100)
    ]
    return from_sheet(task, "\n".join([f"stage,point,reference,{tag}", *rows]), day)


def from_sheet(task, sheet, day):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "task.toml").write_text(task, encoding="utf-8")
        Path(folder, "sheet.csv").write_text(sheet, encoding="utf-8")
        stored = read_task(Path(folder, "task.toml"), for_calibrator=False)
        when, room = day and date.fromisoformat(day), {"temperature": "21.5", "humidity": "48"}
        return json.loads(evaluate(stored, Path(folder, "sheet.csv"), when, room).sealed)


def on_day(record, day):
    return resealed(record, id=f"run-{day}", started=day, finished=day)


def as_simulated(record):
    return resealed(record, calibrator=record["calibrator"] | {"platform": "linux"})


def sealed(record):
    return sealed_bytes({key: value for key, value in record.items() if key != "sha256"})


def saved(folder, *records):
    folder.mkdir(exist_ok=True)
    paths = [folder / f"{record['sha256'][:8]}.json" for record in records]
    for path, record in zip(paths, records, strict=True):
        path.write_bytes(sealed(record))
    return paths


class Register:
    """A laboratory's folder, worked by its commands."""

    def __init__(self, folder, *records):
        self.folder = folder
        self.add(*records)

    def open(self):
        return register.Laboratory(self.folder)

    def add(self, *records, details=None):
        """Returns the notes."""
        if not records:
            return []
        with self.open() as lab, lab.transaction():
            added = [register.add(lab, sealed(one), "record", WHO, details) for one in records]
        return [note for one in added for note in one.notes + one.ignored]

    def run(self, *arguments, status=0):
        done = CliRunner().invoke(cli, ["lab", *map(str, arguments), "--lab", str(self.folder)])
        assert isinstance(done.exception, SystemExit | None), repr(done.exception)
        assert done.exit_code == status, done.output
        return done

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def refusal(self, *arguments):
        return self.run(*arguments, status=1).stderr

    def due(self, kind="instrument"):
        return [(one["tag"], one["last"], one["due"]) for one in self.json("due") if one["kind"] == kind]

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
