import json

import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._documents import missing_details, prepared, render
from support.documents import adjusted, compared, csv_rows, resealed, simulated, squeezed, text_of, xml_texts

SERIAL = simulated("transmitter")["calibrator"]["serial"]
PAPERS = {"certificate": "EX-E-7", "issuer": "Example Metrology Institute", "due": "2040-06-30"}
TRACEABLE = "The results are traceable"


def listing(*standards):
    record = simulated("transmitter")
    return resealed(record, task=record["task"] | {"standards": list(standards)})


def serials(job):
    return {one["id"]: one.get("serial") for one in job.standards}


@pytest.mark.parametrize(
    ("stated", "differs"),
    [
        ({"id": "A", "serial": SERIAL.lower(), "model": "FC 1"}, False),
        ({"id": "A", "model": "Fieldcal"}, False),
        ({"id": "A", "model": "fieldcal", "serial": "FC-9"}, True),
        ({"id": "calibrator", "serial": "FC-9"}, True),
    ],
)
@pytest.mark.parametrize("where", ["task", "details"])
def test_the_calibrator_is_listed_once_with_its_real_serial_number(stated, differs, where):
    entry, other = stated | PAPERS, {"id": "meter", "serial": "M-1", "accuracy": "class 0.02"} | PAPERS
    if where == "task":
        job = prepared(listing(other, entry), "en", None)
    else:
        job = prepared(listing(other), "en", {"standards": {entry.pop("id"): entry}})
    assert serials(job) == {"meter": "M-1", stated["id"]: SERIAL} and job.missing == []
    assert ["'FC-9'" in note and SERIAL in note for note in job.ignored] == [True] * differs


@pytest.mark.parametrize("format", ["pdf", "raw-pdf", "xlsx", "dcc"])
def test_a_stated_serial_number_is_not_printed_in_place_of_the_real_one(format):
    record = resealed(simulated("transmitter"), id="R-1")
    text = squeezed(text_of(record, format))
    assert "fieldcal" + ("manufacturer" if format == "dcc" else "") + SERIAL in text and "FC-0001" not in text


def test_an_unlisted_calibrator_is_added_and_needs_its_certificate():
    record = listing()
    assert {one.key for one in missing_details(record)} == {f"standards.calibrator.{key}" for key in PAPERS}
    assert TRACEABLE not in text_of(record)
    assert missing_details(record, {"standards": {"calibrator": PAPERS}}) == []


def test_another_makers_calibrator_is_not_taken_for_it():
    record = listing({"id": "calibrator", "model": "754", "serial": "F-1", "accuracy": "class 0.02"} | PAPERS)
    job = prepared(record, "en", {"standards": {"fieldcal": PAPERS}})
    assert serials(job) == {"calibrator": "F-1", "fieldcal": SERIAL} and job.missing == []


def test_the_calibrator_is_not_added_where_it_did_nothing_and_is_no_reference_thermometer():
    assert serials(prepared(adjusted(), "en", None)) == {}
    record = simulated("thermometer")
    typed = [
        taken | {"reference": None, "reference_unit": "degC", "measured": [taken["units"][0]]}
        for taken in record["readings"]
    ]
    record = resealed(record, readings=typed, task=record["task"] | {"standards": [], "references": []})
    assert "standards, equipment" in {one.key for one in missing_details(record)}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"started": "2041-01-01T08:00:00"}, "was due for calibration on 2040-06-30"),
        ({"warnings": [{"kind": "calibrator-unadjusted"}]}, "the calibrator was unadjusted"),
        ({"warnings": [{"kind": "calibrator-overdue", "due": "2026-01-01"}]}, "adjustment on 2026-01-01"),
    ],
)
def test_no_traceability_is_claimed_through_what_had_expired(changes, reason, tmp_path):
    sound = simulated("transmitter")
    record = resealed(sound, **changes)
    for format in ("pdf", "raw-pdf", "xlsx", "dcc"):
        text = text_of(record, format)
        assert TRACEABLE in text_of(sound, format) and "traceable" not in text
        assert reason in text.split("No traceability is claimed")[1][:200]
    assert "通过上列证书溯源" not in text_of(record, language="zh")
    (tmp_path / "r.json").write_text(json.dumps(record), encoding="utf-8")
    done = CliRunner().invoke(
        cli, ["certificate", str(tmp_path / "r.json"), "--out", str(tmp_path / "c.csv")]
    )
    assert reason in done.stderr.split("No traceability is claimed: ")[1]


def test_the_adjustment_of_a_calibrator_that_measured_nothing_does_not_matter():
    assert TRACEABLE in text_of(resealed(compared(), warnings=[{"kind": "calibrator-unadjusted"}]))


@pytest.mark.parametrize("procedure", ["thermometer", "online", "wbgt", "transmitter-with-sensor"])
def test_corrections_are_in_the_raw_record_as_a_table_and_as_applied(procedure):
    record = compared(
        "point,reference,TI-1\n50,50.00,50.1\n50,50.00,50.1\n",
        procedure=procedure,
        standard="corrections = [[0, 0.02], [100, -0.054]]",
        unit="resolution = 0.01\noutput = 'display'",
    )
    for format in ("raw-pdf", "xlsx"):
        tables, form = text_of(record, format).split("Readings and results")
        assert "Corrections of DIG" in tables and "0 0.02 100 -0.054" in tables
        # Half-way between the two rows.
        assert "Correction" in form and "-0.017" in form
    assert float(csv_rows(render(record, "csv", "en"))[0]["Correction / °C"]) == -0.017
    assert "includes the correction" in text_of(record) and "correction" not in text_of(compared())


def test_a_standards_figures_and_range_and_the_heat_source_that_was_used():
    record = compared(standard="range = [-30, 300]\ndrift = '0.02 °C'")
    for format in ("pdf", "raw-pdf", "xlsx", "dcc"):
        text = squeezed(text_of(record, format))
        wanted = [
            "U=0.05°C(k=2)",
            "-30°Cto300°C",
            "BATH-1",
            "WB-7",
            "B-551",
            "±0.012°C",
            "±0.008°C",
            "0,100°C",
        ]
        assert [one for one in wanted if one not in text] == []
    names = xml_texts(render(record, "dcc", "en"), ".//dcc:measuringEquipment/dcc:name/dcc:content")
    assert names == ["DIG", "BATH-1"]
    budget = text_of(record, "raw-pdf", "zh").split("不确定度分量")[-1]
    assert all(name in budget for name in ("证书：DIG", "漂移：DIG", "均匀性：BATH-1", "波动性：BATH-1"))
