"""An instrument's part of a record says of it what the whole does, and nothing of the others."""

import re

import pytest

from fieldcal._documents import render
from fieldcal._lab.issuing import extracts
from fieldcal._records.loading import parse_record
from support import journals
from support.documents import csv_rows, resealed, simulated, text_of


def adjusted_in_turn():
    journal = journals.Journal(tags=("TT-1", "TT-2"))
    for tag in ("TT-1", "TT-2"):
        journals.rising(journal, tag, "4.211", "12.222", "20.233")
    journals.rising(journal.adjust("TT-1"), "TT-1", "4.011", "12.012", "20.013")
    journal.adjust("TT-2", time="2031-04-30T11:00:00")
    return journals.rising(journal, "TT-2", "4.021", "12.022", "20.023").record()


def extract(record, tag):
    return parse_record(extracts.sealed_extract(extracts.only(record, [tag])), "extract")


@pytest.mark.parametrize(
    "make",
    [
        journals.in_rounds,
        adjusted_in_turn,
        lambda: journals.compared_in_strokes_and_rounds("thermometer"),
        lambda: simulated("thermometer"),
        lambda: simulated("wbgt"),
    ],
)
def test_results_are_those_of_the_whole_record(make):
    record = make()
    tags, whole = [unit["tag"] for unit in record["task"]["units"]], csv_rows(render(record, "csv", "en"))

    def figures(rows):
        """An extract has no details, and counts its rounds anew."""
        apart = ("Status", "Round", "Remarks", "Certificate no.", "Customer")
        return [{key: one for key, one in row.items() if key not in apart} for row in rows]

    for tag in tags:
        part = extract(record, tag)
        own = [row for row in whole if row["Tag"] == tag]
        assert own and figures(csv_rows(render(part, "csv", "en"))) == figures(own)
        assert part["extract_of"] == record["sha256"]
        # A budget's types and the bath are named A and B too.
        text = re.sub(r"'\w*(type|id)': '", "", str(part))
        assert not [other for other in tags if other != tag and f"'{other}'" in text]
        assert "Example Chemicals" not in text


def test_only_its_own_adjustments_are_told():
    said = {tag: text_of(extract(journals.in_rounds(), tag), "dcc") for tag in ("TT-1", "TT-2", "TT-3")}
    assert ["Not adjusted" in text for text in said.values()] == [False, True, False]
    assert ["11:00" in text for text in said.values()] == [True, False, False]
    (only,) = extract(adjusted_in_turn(), "TT-2")["adjustments"]
    assert only == {"round": 1, "units": ["TT-2"], "time": "2031-04-30T11:00:00"}


def test_deviations_stay_with_those_whom_they_concern():
    at = {"stage": "as-found", "point": "0"}
    own = [
        {"kind": "room-humidity", "value": "90", "low": "0", "high": "85"},
        {"kind": "gate-skipped", **at},
        {"kind": "too-few-readings", "unit": "reference", **at},
        {"kind": "too-few-readings", "unit": "TT-2 PV", **at},
    ]
    of_others = [
        {"kind": "too-few-readings", "unit": "TT-1", **at},
        {"kind": "too-few-readings", "unit": "TT-1 PV", **at},
        {"kind": "gate-skipped", "stage": "as-left", "point": "0"},
    ]
    assert extract(resealed(journals.in_rounds(), deviations=own + of_others), "TT-2")["deviations"] == own


def test_a_placeholder_for_a_serial_number_joins_no_units():
    units = [{"tag": tag, "maker": "M", "model": "X", "serial": "无"} for tag in "AB"]
    assert len(extracts.instruments(units, "thermometer")) == 2
