"""Strokes, rounds, field checks, failure signals and unfinished runs: a document says what happened."""

import random
import re

import pytest

from fieldcal import FieldcalError
from fieldcal._cli.results_table import print_results
from fieldcal._documents import FORMATS, missing_details, prepared, render
from fieldcal._documents.forms import forms
from fieldcal._documents.plot import plots
from support import journals
from support.documents import csv_rows, evaluated, resealed, sheets, smallest, squeezed, text_of, xml_texts
from support.journals import Journal, rising


@pytest.fixture
def said(capsys):
    """All that a document or the console says, without white space."""

    def text(record, format, language="en"):
        if format != "console":
            return squeezed(text_of(record, format, language))
        print_results(record, None, language)
        return squeezed(capsys.readouterr().out)

    return text


def lacking(text, *wanted):
    return [one for one in wanted if squeezed(one) not in text]


def present(text, *unwanted):
    return [one for one in unwanted if squeezed(one) in text]


def drawing(record):
    job = prepared(record, "en", None)
    return plots(job, job.units[0])[0].drawing


def sheet_rows(record, index):
    rows = [row for row in sheets(render(record, "xlsx", "en"))[index].values if row[2] is not None]
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


EVERY = pytest.mark.parametrize("format", [*FORMATS, "console"])


@EVERY
@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["Error up", "Error down", "Hysteresis", "The worse stroke decides", "3 wires"]),
        ("zh", ["上行程误差", "下行程误差", "回差", "以较差的行程为准", "三线制"]),
    ],
)
def test_strokes_and_wires_are_in_every_document(said, format, language, words):
    text = said(journals.in_strokes(), format, language)
    assert lacking(text, *words, "-0.11", "0.13", "0.24") == []
    if format not in ("csv", "console"):
        assert lacking(text, {"en": "Up and down, 2 cycles", "zh": "上、下行程，2 个循环"}[language]) == []


def test_each_figure_of_the_strokes_is_under_its_heading():
    record = journals.in_strokes()
    rows = csv_rows(render(record, "csv", "en"))
    keys = ("Error up", "Error down", "Mean error", "Hysteresis", "Hysteresis / °C", "Verdict")
    assert [rows[1][key] for key in keys] == ["-0.110", "0.130", "0.010", "0.240", "1.500", "Fail"]
    assert [rows[2][key] for key in keys] == ["", "", "0.020", "", "", "Pass"]
    lists = xml_texts(render(record, "dcc", "en"), ".//dcc:result[2]//si:valueXMLList")
    assert lists == ["273.15 323.15", "0 50", "0.010 -0.110", "0.040 0.130", "0.030 0.240"]


def test_the_plot_has_a_curve_for_each_stroke():
    plot = drawing(journals.in_strokes())
    up, down = plot["series"]
    assert [(one["name"], len(one["marks"])) for one in (up, down)] == [("Up", 3), ("Down", 2)]
    lower, upper = (limit[0][1] for limit in plot["limits"])
    assert up["marks"][1][1] < lower < upper < down["marks"][1][1]


def test_the_raw_record_has_every_pass():
    record = journals.in_strokes()
    (form,) = forms(prepared(record, "en", None))
    assert [row for row in form.rows if "Output 1" in row[0]] == [
        ["Cycle 1 up: Output 1 / mA", "4.011", "11.891", "20.021"],
        ["Cycle 1 down: Output 1 / mA", "4.041", "12.131", ""],
        ["Cycle 2 up: Output 1 / mA", "4.009", "11.889", "20.019"],
        ["Cycle 2 down: Output 1 / mA", "4.039", "12.129", ""],
    ]
    listed = [(row["Stroke"], row["Cycle"], row["Value"]) for row in sheet_rows(record, 2)]
    assert listed[3:6] == [("Down", 1, 12.131), ("Down", 1, 4.041), ("Up", 2, 4.009)]


def test_cycles_without_a_down_stroke_claim_no_hysteresis(said):
    journal = Journal("cycles = 2")
    for cycle in (1, 2):
        for point, current in (("0", "4.01"), ("50", "12.01"), ("100", "20.01")):
            journal.read(point, {"TT-1": current}, stroke="up", cycle=cycle)
    text = said(journal.record(), "dcc")
    assert lacking(text, "Up only, 2 cycles") == present(text, "ysteresis") == []


def test_an_undetermined_verdict_takes_its_side_from_the_worse_stroke():
    """Up, 0.085 mA is beyond the tolerance by less than U. The mean is well within."""
    journal = Journal('strokes = "up-down"\ncomponent = [{ name = "Noise", standard = "0.02 mA" }]')
    journal.read("0", {"TT-1": "4.085"}, stroke="up", cycle=1).read(
        "0", {"TT-1": "4"}, stroke="down", cycle=1
    )
    assert xml_texts(render(journal.record(), "dcc", "en"), ".//dcc:conformityXMLList") == ["conditionalFail"]


@pytest.mark.parametrize("procedure", ["thermometer", "online", "wbgt", "transmitter-with-sensor"])
def test_each_form_keeps_the_readings_of_a_round_together(procedure):
    tables = forms(prepared(journals.compared_in_strokes_and_rounds(procedure), "en", None))
    captions = ["As found", "As left, round 1 (superseded)", "As left, round 1", "As left, round 2"]
    if procedure != "wbgt":
        captions = [f"A: {captions[at]}" for at in (0, 1, 3)] + [f"B: {captions[at]}" for at in (0, 2)]
    assert [table.caption for table in tables] == captions
    # Going down, at 50 °C, in each round.
    values = ["12.0112", "12.0272", "12.0432"] if "sensor" in procedure else ["50.07", "50.17", "50.27"]
    for table in tables:
        turn = int(found[1]) if (found := re.search(r"round (\d)", table.caption)) else 0
        cells = {cell for row in table.rows for cell in row}
        assert [value for value in values if value in cells] == [values[turn]]
        assert any("Cycle 1 down" in (cell or "") for cell in cells)
        assert {len(row) for row in table.rows} == {len(table.header)}


@EVERY
def test_only_the_raw_record_keeps_a_superseded_round(said, format):
    text = said(journals.in_rounds(), format)
    assert lacking(text, "12.222", "12.012", "Round 2: TT-1, finished 2031-04-30 11:00:00") == []
    history = ["12.152", "round 1 (superseded)", "Superseded"]
    assert present(text, *history) == (history if format in ("raw-pdf", "xlsx") else [])
    if format not in ("csv", "console"):
        states = ["TT-1: Adjusted with", "TT-2: Not adjusted", "TT-3: An adjustment was begun"]
        assert lacking(text, *states, "There were 3 rounds", "Round 3: TT-3, begun and not finished") == []
        assert present(text, "TT-2: As found", "TT-2: As left", "TT-3: As left") == []


def test_a_reading_is_superseded_only_for_the_unit_that_was_adjusted_again():
    rows = sheet_rows(journals.compared_in_strokes_and_rounds("thermometer"), 2)
    assert {(row["Channel"], row["Status"]) for row in rows if row["Round"] == 1} == {
        ("Ref.", None),
        ("A", "Superseded"),
        ("B", None),
    }


def test_a_sheets_unit_without_as_left_readings_is_not_said_to_be_adjusted(said):
    units = "".join(f'[[unit]]\ntag = "{tag}"\nsensor = "Pt100"\nrange = [0, 100]\n' for tag in "AB")
    task = 'procedure = "transmitter"\ncomponent = [{ name = "Source", standard = "0.1 °C" }]\n' + units
    record = evaluated(task, "stage,point,A,B\nas found,0,4.1,4.01\nas left,0,4.0,\n")
    assert lacking(said(record, "dcc"), "A: Adjusted between", "B: No adjustment is recorded") == []


@EVERY
@pytest.mark.parametrize(
    ("language", "wanted", "unwanted"),
    [
        (
            "en",
            ["field check", "no conformity", "warm-up"],
            ["Calibration", "from the specification", "DRAFT"],
        ),
        (
            "zh",
            ["现场核查", "不声明符合", "预热"],
            ["校准证书", "校准依据", "校准结果", "对校准规范的偏离", "草稿"],
        ),
    ],
)
def test_a_field_check_says_so_and_names_no_specification(said, format, language, wanted, unwanted):
    text = said(journals.field_check(), format, language)
    assert lacking(text, *wanted) == present(text, "JJF 1183", *unwanted) == []


def test_a_field_check_lists_what_it_skipped_and_is_held_to_no_room(said):
    record = journals.field_check()
    assert missing_details(record) == []
    skipped = "Skipped: Room temperature and humidity; One hour in the room beforehand; Insulation"
    assert lacking(said(record, "dcc"), skipped, "Supply voltage; Warm-up") == []
    hot = text_of(record, "dcc", details={"calibration": {"temperature": 45, "humidity": 95}})
    assert "Skipped: One hour" in hot and "outside" not in hot


@EVERY
def test_a_failure_signal_is_named_and_has_no_error(said, format):
    """21.75 mA at 50 °C would be an error of 9.75 mA, or 60.94 °C."""
    text = said(journals.with_failure_signal(), format)
    assert lacking(text, "Failure signal", "21.75") == present(text, "9.75", "60.9", "Out of tolerance") == []
    if format != "csv":
        assert lacking(text, "was 21.75 mA", "earlier than its newest entry of 2031-06-01 08:00:00") == []


def test_a_failure_signal_fails_in_the_dcc_and_is_not_plotted():
    record = journals.with_failure_signal()
    assert xml_texts(render(record, "dcc", "en"), ".//dcc:conformityXMLList") == ["pass pass", "fail"]
    plot = drawing(record)
    assert (len(plot["series"][0]["marks"]), plot["failures"]) == (2, [0.5])


@EVERY
def test_a_unit_that_gave_nothing_but_a_failure_signal(said, format):
    assert "故障信号" in said(rising(Journal(), "TT-1", "3.500").record(), format, "zh")


@EVERY
def test_a_unit_with_points_not_taken_does_not_pass(said, format):
    text = said(journals.ended_early(), format)
    wanted = (
        "no readings at 50, 100 °C" if format in ("raw-pdf", "xlsx") else "Incomplete: readings are missing"
    )
    assert lacking(text, wanted) == present(text, "Within tolerance at") == []


def test_a_point_that_lacks_a_stroke_is_not_said_to_have_no_readings(said):
    journal = Journal('strokes = "up-down"')
    for point, current in (("0", "4.01"), ("50", "12.01"), ("100", "20.01")):
        journal.read(point, {"TT-1": current}, stroke="up", cycle=1)
    text = said(journal.record(), "pdf")
    assert lacking(text, "not every stroke and cycle was read at 0, 50 °C", "Incomplete") == []
    assert present(text, "Within tolerance at", "no readings") == []


def test_a_deviation_names_its_pass(said):
    skipped = {"kind": "gate-skipped", "stage": "as-found", "point": "50", "stroke": "down", "cycle": 2}
    record = resealed(journals.in_strokes(), deviations=[skipped, {"kind": "other-order"}])
    assert lacking(said(record, "console"), "50 °C, cycle 2 down: readings were", "taken in strokes") == []


@pytest.mark.parametrize(
    ("key", "possible", "impossible"),
    [("temperature", (-50, 70), (226, -50.1, 70.1)), ("humidity", (0, 100), (500, -1, 100.1))],
)
def test_details_with_an_impossible_room_are_refused(key, possible, impossible):
    record = smallest()
    for value in possible:
        still = [one.key for one in missing_details(record, {"calibration": {key: value}})]
        assert "calibration." + key not in still
    for value in impossible:
        with pytest.raises(FieldcalError, match=f"calibration.{key}: {value} .* cannot be the room's"):
            missing_details(record, {"calibration": {key: value}})


@pytest.mark.parametrize(
    "procedure", ["transmitter", "transmitter-with-sensor", "thermometer", "online", "wbgt"]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_forms_of_any_run_hold_every_kept_reading_and_no_other(procedure, seed):
    """Points are repeated, units are adjusted at random, and the run ends anywhere."""
    chance, tags, kept, repeated = random.Random(f"{procedure}{seed}"), ("A", "B"), set(), set()
    journal = Journal('strokes = "up-down"\ncycles = 2', tags, procedure)
    hundredths = iter(range(100, 1000))
    for turn in range(chance.randint(1, 4)):
        if turn:
            tags = chance.choice([("A",), ("B",), ("A", "B")])
            journal.adjust(*tags)
        groups = [(tag,) for tag in tags] if procedure == "transmitter" else [tags]
        course = [
            (group, cycle, *step) for group in groups for cycle in (1, 2) for step in journals.UP_AND_DOWN
        ]
        for group, cycle, point, stroke in course[: chance.randint(not turn, 2 * len(course))]:
            for into in [repeated] * (chance.random() < 0.2) + [kept]:
                values = {tag: f"{4 + next(hundredths) / 100:.2f}07" for tag in group}
                journal.read(point, values, stroke=stroke, cycle=cycle)
                into.update(values.values())
    cells = {
        cell for table in forms(prepared(journal.record(), "en", None)) for row in table.rows for cell in row
    }
    assert (kept - cells, repeated & cells) == (set(), set())
