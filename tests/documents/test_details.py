import copy
import tomllib
from pathlib import Path

import pytest

from fieldcal import FieldcalError
from fieldcal._documents import missing_details, prepared, render
from fieldcal._examples import example_task
from support.documents import evaluated, pages, simulated, smallest

DETAILS = Path(__file__).with_name("details.toml")


def details(**changes):
    return tomllib.loads(DETAILS.read_text(encoding="utf-8")) | changes


def missing(record, given=None):
    return {one.key for one in missing_details(record, given)}


def test_the_smallest_task_gives_a_draft_that_lists_what_is_missing():
    assert missing(smallest()) == {
        *(f"{party}.{key}" for party in ("laboratory", "customer") for key in ("name", "address")),
        *("certificate.number", "certificate.place", "standards, equipment"),
        *(f"calibration.{key}" for key in ("date", "temperature", "humidity")),
        *(f"unit TI-1.{key}" for key in ("model", "maker", "serial", "resolution")),
    }
    found = pages(render(smallest(), "pdf", "en"))
    assert all("DRAFT" in page for page in found) and "TI-1: Resolution" in found[1]


def test_details_complete_it_and_leave_the_record_alone():
    record = smallest()
    before = copy.deepcopy(record)
    text = " ".join(pages(render(record, "pdf", "en", DETAILS)))
    assert missing(record, DETAILS) == set() and record == before
    assert "DRAFT" not in text and all(one in text for one in ("00123", "EX-T-0002", "2031-04-30", "21.5 °C"))


def test_a_task_file_and_a_laboratory_file_serve():
    task = example_task("transmitter")
    record = evaluated(
        'procedure = "transmitter"\nunit = {tag = "TT-101", sensor = "K", range = [0, 500]}',
        "point,TT-101\n0,4.001\n",
        complete=True,
    )
    assert missing(record, task) == {"unit TT-101.supply", "budget"}
    laboratory = task.parent.parent / "laboratory.toml"
    assert [one["id"] for one in prepared(record, "en", laboratory).standards] == ["calibrator"]
    # It has two probes, and the record names neither.
    assert "standards, equipment" in missing(smallest(), laboratory)


def test_a_standards_later_certificate_does_not_replace_the_one_that_was_valid():
    later = {"standards": {"SPRT-1": {"certificate": "NEW", "due": "2050-01-01", "model": "Other"}}}
    job = prepared(simulated("online"), "en", later)
    assert job.standards[0] == simulated("online")["task"]["standards"][0]
    assert "the record's 'EX-T-0002' is kept" in job.ignored[0]


def test_the_customer_can_be_corrected_but_not_the_room():
    given = {"customer": {"name": "Right Ltd"}, "calibration": {"temperature": "19"}}
    text = " ".join(pages(render(simulated("transmitter"), "pdf", "en", given)))
    assert (
        "Right Ltd" in text and "Example Chemicals" not in text and "20.6 °C" in text and "19 °C" not in text
    )


def test_what_is_supplied_is_held_against_the_specification_too():
    job = prepared(
        smallest(), "en", details(calibration={"date": "2041-01-01", "temperature": 30, "humidity": 50})
    )
    assert "the room was at 30 °C, outside 15 to 25 °C" in job.deviations()
    assert "SPRT-1 was due for calibration on 2040-06-30" in job.warnings()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"unit": [{"tag": "TI-1", "resolution": "0.5"}]}, "U was computed with 0.1 °C, not 0.5 °C"),
        ({"unit": [{"tag": "TI-2"}]}, "TI-2: not in the record, which has TI-1"),
        ({"customer": {"adress": "x"}}, "customer.adress: unknown key; did you mean 'address'"),
        ({"equipment": ["bath"]}, r"there is no \[standards.bath\]"),
        ({"calibration": {"date": "soon"}}, "calibration.date: 'soon' is not a date"),
        ({"calibration": {"humidity": 480}}, "calibration.humidity: 480 %RH .* limits are 0 and 100"),
        ({"dcc": {"country": "Germany"}}, "dcc.country: must be two letters"),
        ({"format": 2}, "format"),
    ],
)
def test_bad_details(given, cause):
    with pytest.raises(FieldcalError, match=cause):
        missing_details(smallest(), given)
