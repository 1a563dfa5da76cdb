"""A made-up laboratory with some years of history. Its records are marked as simulated."""

import json
import random
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from fieldcal._errors import FieldcalError
from fieldcal._examples import example_task
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks.loading import load_tables, validated
from fieldcal._inputs.tasks.schema import TaskFile
from fieldcal._inputs.tasks.stored_form import stored_task
from fieldcal._lab import register
from fieldcal._lab.register.values import months_after
from fieldcal._records.sealing import sealed_bytes

Json = dict[str, Any]

WHO = "Technician A"

_CUSTOMERS = (
    {
        "name": "示例化工有限公司 Example Chemicals Ltd",
        "address": "示例市工业路 8 号 8 Works Road, Example City",
    },
    {
        "name": "示例食品有限公司 Example Foods Ltd",
        "address": "示例市港口路 3 号 3 Harbour Road, Example City",
    },
)
_POINTS = (0, 50, 100, 150, 200)
_RTP_OHM, _RTP_OHM_A_YEAR = 25.319871, 0.00006
_SPRT_DUE_IN_DAYS = 45


class _Story(NamedTuple):
    """A tag that begins with TT is a transmitter with its Pt100, and any other a thermometer."""

    tag: str
    customer: int
    calibrations: int
    days_since_last: int
    # At the top of its range. The tolerance is 1 °C.
    degc_a_year: float
    months: int = 12


_STORIES = (
    _Story("TT-101", 0, 6, 350, 0.27),
    _Story("TT-102", 0, 5, 395, 1.15),
    _Story("TI-201", 0, 5, 120, 0.02),
    _Story("TI-202", 0, 3, 358, -0.12),
    _Story("TT-301", 1, 6, 60, -0.85, months=6),
    _Story("TI-401", 1, 4, 372, 0.1),
    _Story("TI-402", 1, 1, 9, 0.05),
    _Story("TT-302", 1, 1, 2, 0.1),
)


def build_example(folder: Path, today: date | None = None) -> None:
    """In a folder that has no laboratory yet, or has this one. Its due dates lie around `today`."""
    with register.Laboratory(folder) as lab, lab.transaction() as db:
        if lab.is_made_up:
            return
        if register.log_entries(lab).total:
            raise FieldcalError(f"{folder}: holds a laboratory; the example needs a folder of its own")
        db.execute("INSERT INTO marks VALUES ('made_up')")
        for day, tag, sealed in sorted(_records(today or date.today())):
            register.add(lab, sealed, f"{tag} on {day}", WHO)


def _records(today: date) -> Iterator[tuple[date, str, bytes]]:
    examples = {
        name: load_tables(example_task(task))
        for name, task in (("TT", "transmitter-with-sensor"), ("TI", "thermometer"))
    }
    with tempfile.TemporaryDirectory() as scratch:
        sheet = Path(scratch, "readings.csv")
        for story in _STORIES:
            chance = random.Random(story.tag)
            error = chance.uniform(-0.1, 0.1)
            last = today - timedelta(story.days_since_last)
            for before in reversed(range(story.calibrations)):
                day = months_after(last, -before * story.months) + timedelta(
                    before and chance.randint(-20, 20)
                )
                stages = {"as found": error}
                if abs(error) > 0.7:
                    error = stages["as left"] = chance.uniform(-0.05, 0.05)
                sheet.write_text(_readings(story, stages, (day - today).days, chance), encoding="utf-8")
                task = _task(examples[story.tag[:2]], story, day, today)
                room = {
                    "temperature": f"{chance.uniform(19.5, 22):.1f}",
                    "humidity": str(chance.randint(40, 60)),
                }
                yield day, story.tag, _marked(evaluate(task, sheet, day, room).sealed, story, day)
                error += story.degc_a_year * story.months / 12 + chance.gauss(0, 0.025)


def _task(example: Json, story: _Story, day: date, today: date) -> Json:
    due = today + timedelta(_SPRT_DUE_IN_DAYS)
    while months_after(due, -24) >= day:
        due = months_after(due, -24)
    sprt = example["standards"]["SPRT-1"] | {"due": due, "certificate": f"EX-T-{due.year - 2}-02"}
    serial = f"{story.tag[1]}-7{story.tag[3:]}"
    unit = example["unit"][0] | {"tag": story.tag, "serial": serial, "range": [0, 200], "supply": 24}
    tables = example | {
        "points": list(_POINTS),
        "unit": [unit if story.tag.startswith("TT") else unit | {"supply": None}],
        "standards": example["standards"] | {"SPRT-1": sprt, "DMM-1": _meter(due)},
        "equipment": ["DMM-1"],
        "component": [
            {"name": "Meter: DMM-1", "of": "reference", "half_width": "0.005 °C", "covers": "meter"},
            *[{"name": "Current: DMM-1", "half_width": "2 µA", "covers": "meter"}]
            * story.tag.startswith("TT"),
        ],
        "customer": _CUSTOMERS[story.customer],
        "certificate": {
            "place": example["certificate"]["place"],
            "calibrated_by": WHO,
            "checked_by": "Technician B",
            "interval_months": story.months,
            "remarks": "虚构的示例 A made-up example",
        },
    }
    return stored_task(validated(TaskFile, tables), story.tag)


def _meter(sprt_due: date) -> Json:
    due = months_after(sprt_due, 7)
    return {
        "name": "数字多用表 Multimeter",
        "serial": "M-3310",
        "accuracy": "±0.005 %",
        "certificate": f"EX-E-{due.year - 2}-07",
        "issuer": "Example Metrology Institute",
        "due": due,
    }


def _readings(story: _Story, stages: dict[str, float], days_from_today: int, chance: random.Random) -> str:
    rows = [f"stage,point,reference (°C),reference (ohm),{story.tag}"]
    for stage, error in stages.items():
        for point in _POINTS:
            actual = point + chance.uniform(-0.05, 0.05)
            for _ in range(6 if story.tag.startswith("TT") else 2):
                shown = actual + error * (0.3 + 0.7 * point / 200) + chance.gauss(0, 0.008)
                reading = f"{4 + 16 * shown / 200:.4f}" if story.tag.startswith("TT") else f"{shown:.2f}"
                rows.append(f"{stage},{point},{actual + chance.gauss(0, 0.001):.3f},,{reading}")
    rtp = _RTP_OHM + _RTP_OHM_A_YEAR * (5 + days_from_today / 365) + chance.gauss(0, 0.00003)
    return "\n".join([*rows, f"as found,rtp,,{rtp:.6f},"])


def _marked(sealed: bytes, story: _Story, day: date) -> bytes:
    """As the simulator's, so that no document or register takes it for a real one."""
    record = json.loads(sealed)
    del record["sha256"]
    record["id"] = f"example-{story.tag}-{day:%Y%m%d}"
    record["calibrator"] |= {"platform": "linux", "serial": "EXAMPLE", "board": "example"}
    return sealed_bytes(record)
