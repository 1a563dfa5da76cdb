"""A switch's documents, and its way through the laboratory's register."""

import json
from functools import cache
from pathlib import Path

import pytest
from dcclib.validation import SchematronValidator
from lxml import etree
from pypdf import PdfReader

from fieldcal import load_record, missing_details, render
from fieldcal._cli.results_table import print_results
from support.documents import csv_rows, squeezed, text_of, xml_texts
from support.issuing import fieldcal
from support.lab_page import Visitor
from support.switches import DETAILS, Desk, recorded, switch_task, unit_table

SAMPLE = Path(__file__).parents[1] / "samples/record-3-switch.json.gz"
EXACT = {"zero_error": 0.5, "deadband": 2, "scatter": 0, "lag_s": 0, "delay_s": 0}
FAHRENHEIT = {"range": "0 to 400 °F", "set_point": 176, "tolerance": "1.8 °F", "deadband": [1.8, 5.4]}


@cache
def records():
    adjusted = Desk(switch_task(DETAILS + 'coverage = "student"\n' + unit_table(tag="TS-2", serial="00124")))
    return {
        "good": recorded(**EXACT),
        "fahrenheit": recorded(keys=FAHRENHEIT, **EXACT),
        "never trips": recorded(never_trips=True),
        "never resets": recorded(never_resets=True),
        "stuck": recorded(never_resets=True, is_tripped=True),
        "unfinished": recorded(cycles=2),
        "scattered": recorded(scatter=0.3),
        "no limits": recorded("field_check = true\ncycles = 1", {"tolerance": None, "deadband": None}),
        "two rounds": adjusted.cycles().adjust().cycles().adjust().cycles().record(),
        "in a bath": load_record(SAMPLE),
    }


@pytest.mark.parametrize(
    ("language", "words"), [("en", "No conformity to a spec"), ("zh", "不声明符合校准规范")]
)
@pytest.mark.parametrize("kind", ["pdf", "raw-pdf", "dcc"])
def test_no_specification_is_claimed(kind, language, words):
    text = squeezed(text_of(records()["in a bath"], kind, language))
    assert squeezed(words) in text and "JJF" not in text and "DRAFT" not in text


def test_every_record_gives_a_valid_dcc_a_workbook_a_list_and_a_table(reference_data, capsys):
    schema = etree.XMLSchema(file=str(reference_data / "dcc/schema/v3.3.0/dcc.xsd"))
    for place, record in enumerate(records().values()):
        language = ("en", "zh")[place % 2]
        schema.assertValid(etree.fromstring(render(record, "dcc", language)))
        assert "JJF" not in text_of(record, "xlsx", language)
        assert len(csv_rows(render(record, "csv", language))) == len(record["switches"])
        print_results(record, None, language)
    assert "did not trip, though the ramp reached 200.0 °C" in capsys.readouterr().out
    found = SchematronValidator.for_dcc().validate_str(render(records()["good"], "dcc", "en").decode())
    assert not [one for one in found.failed_assertions if one.role != "information"]


@pytest.mark.parametrize(
    ("name", "sign", "figures"),
    [("good", "°C", (80.5, 0.5, 78.5, 2, 3)), ("fahrenheit", "°F", (176.9, 0.9, 173.3, 3.6, 5.4))],
)
def test_the_figures_are_in_the_switchs_own_scale(name, sign, figures):
    record = records()[name]
    (row,) = csv_rows(render(record, "csv", "en"))
    cells = [
        row[f"{key} / {sign}"] for key in ("Trips at", "Error", "Resets at", "Deadband", "Greatest deadband")
    ]
    assert list(map(float, cells)) == pytest.approx(figures, abs=0.02)
    text, expanded = text_of(record), row[f"U (k=2) of the deadband / {sign}"]
    assert f"{cells[0]} {cells[1]} {row[f'U (k=2) / {sign}']} Pass" in text
    assert f"to {cells[4]} {cells[3]} — {expanded} Pass" in text
    assert f"Expanded uncertainty U (k=2) {expanded}" in text_of(record, "xlsx")
    values = xml_texts(render(record, "dcc", "en"), ".//si:valueXMLList")
    assert set(cells) <= set(values) and not missing_details(record)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("never trips", "80 ± 1 No trip — — Fail"),
        ("never resets", "The switch did not reset, though the ramp reached 0.0 °C"),
        ("stuck", "Trips at 80 ± 1 — — — — Resets at — No reset — — Fail"),
        ("unfinished", "Incomplete"),
        ("scattered", "Where it rests on few cycles"),
    ],
)
def test_the_certificate_says_what_went_wrong(name, words):
    text = text_of(records()[name])
    assert words in text and "failure signal" not in text.lower()
    assert name == "scattered" or "Verdict on the switch: Pass" not in text


def test_a_switch_that_did_not_trip_has_no_figure_in_the_list_or_the_dcc():
    record = records()["never trips"]
    (row,) = csv_rows(render(record, "csv", "en"))
    assert (row["Trips at / °C"], row["Error / °C"], row["Verdict"]) == ("", "", "Fail")
    data = render(record, "dcc", "en")
    assert b"basic_measurementError" not in data and xml_texts(data, ".//dcc:conformityXMLList") == ["fail"]


def test_the_register_its_history_the_issue_and_the_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FIELDCAL_LAB", "lab")
    earlier = Desk(switch_task(DETAILS), day="2030-04-30")
    earlier.switch.never_trips = True
    for name, record in (("a.json", earlier.cycles().record()), ("b.json", records()["two rounds"])):
        Path(name).write_text(json.dumps(record))
    assert fieldcal("lab", "add", "a.json", "b.json").exit_code == 0
    history = json.loads(fieldcal("lab", "history", "TS-1", "--json").stdout)
    assert [one["verdict"] for one in history["calibrations"]] == ["fail", "pass"]
    done = fieldcal("lab", "issue", "b.json", "--out", "out", "--approver", "A", "--date", "2031-05-02")
    assert done.stdout.split() == ["CAL-2031-0001", "CAL-2031-0002"], done.stderr
    for path, other in zip(sorted(Path("out").glob("*.pdf")), (b"TS-1", b"TS-2"), strict=True):
        own = [data for (data,) in PdfReader(path).attachments.values()]
        assert own and not any(other in data for data in own)
    visitor = Visitor(tmp_path / "lab")
    assert "The switch did not trip" in visitor.get("/records/1").text
    assert "Deadband" in visitor.get("/records/2").text
    assert "TS-1" in visitor.get("/instruments").follow("TS-1").text
