import json

import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._documents import FORMATS, missing_details, prepared
from support.documents import PROCEDURES, compared, resealed, simulated, squeezed, text_of


def without_heat_source():
    return compared(more="")


def as_released(record):
    """Before gaps were looked for."""
    results = [{key: value for key, value in one.items() if key != "dof"} for one in record["results"]]
    return resealed(record, format=1, warnings=[], results=results)


@pytest.mark.parametrize("name", [*PROCEDURES, "transmitter-hart"])
def test_the_released_examples_can_be_final(name):
    assert missing_details(simulated(name)) == []


@pytest.mark.parametrize(("language", "draft"), [("en", "DRAFT"), ("zh", "草稿")])
@pytest.mark.parametrize("format", FORMATS)
def test_a_gap_is_printed_in_every_document_and_keeps_it_a_draft(format, language, draft):
    record = without_heat_source()
    (gap,) = missing_details(record, language=language)
    text = text_of(record, format, language)
    # CSV doubles quotation marks.
    assert draft in text and squeezed(gap.text).replace('"', "") in squeezed(text).replace('"', "")
    assert gap.key == "budget" and "TI-1" in gap.text and "100" in gap.text
    assert "details are missing" not in text and "必填信息不全" not in text
    assert draft not in text_of(compared(), format, language)


@pytest.mark.parametrize("age", [lambda record: record, as_released], ids=["new", "old"])
def test_final_refuses_a_gap_and_does_not_point_to_details(age, tmp_path):
    record, out = tmp_path / "record.json", tmp_path / "out.pdf"
    record.write_text(json.dumps(age(without_heat_source())), encoding="utf-8")
    command = ["certificate", str(record), "--out", str(out)]
    refused = CliRunner().invoke(cli, [*command, "--final"])
    assert refused.exit_code == 1 and not out.exists()
    draft = CliRunner().invoke(cli, command)
    assert draft.exit_code == 0 and out.exists() and "draft" in draft.stderr
    for said in (refused.stderr, draft.stderr):
        assert "budget is incomplete" in said and "heat source" in said
        assert "details" not in said.replace(str(record), "")


def test_figures_in_the_details_close_no_gap_and_are_not_taken():
    record = without_heat_source()
    details = {
        "decision_rule": "guarded",
        "coverage": "student",
        "cmc": [{"range": [0, 100], "uncertainty": "1 °C"}],
        "heat_sources": {"B": {"kind": "bath", "uniformity": "0.01 °C", "stability": "0.01 °C"}},
        "standards": {
            "DIG": {"uncertainty": "0.05 °C", "k": 2, "drift": "0.1 °C", "corrections": [[0, 1], [100, 1]]}
        },
    }
    job = prepared(record, "en", details)
    assert {note.split(":")[0] for note in job.ignored} == {
        *("decision_rule", "coverage", "cmc", "heat_sources"),
        *("standards.DIG.drift", "standards.DIG.corrections"),
    }
    assert text_of(record, "raw-pdf", details=details) == text_of(record, "raw-pdf")


def test_an_accuracy_supplied_later_is_held_against_the_budget():
    record = simulated("thermometer")
    reference, *others = record["task"]["standards"]
    del reference["accuracy"]
    record = resealed(record, task=record["task"] | {"standards": [reference, *others]})

    def missing(accuracy):
        return {one.key for one in missing_details(record, {"standards": {"SPRT-1": {"accuracy": accuracy}}})}

    assert (missing("U = 0.01 °C (k=2)"), missing("U = 0.5 °C (k=2)")) == (set(), {"budget"})
