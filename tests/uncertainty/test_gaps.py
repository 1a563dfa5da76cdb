"""Every budget is checked, for each unit at each point."""

import json
import random
import tomllib

import pytest
from click.testing import CliRunner

import fieldcal
from calibrator.procedures.free_text import stated_variance
from fieldcal._cli import cli
from fieldcal._examples import example_names, example_task
from fieldcal._records.review import reviewed
from support.budgets import (
    BATH,
    DETAILS,
    DIG,
    PAPERS,
    component,
    evaluated,
    gaps,
    missing,
    steady,
    thermometer,
    transmitter,
)
from support.evaluating import record_of, refusal, run_evaluate, save
from support.stored_records import sample_record

STATED = '[standards.DIG]\naccuracy = "二等, U = 0.05 °C (k=2)"\n'
CERTIFICATE = component("cert", "expanded = 0.05\nk = 2")
SOURCE, METER = component("Source", "half_width = '0.1 °C'"), component("DMM", "half_width = '2 µA'")


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ("", {"reference", "heat-source"}),
        (CERTIFICATE + component("恒温槽温场"), set()),
        (CERTIFICATE + component("SPRT drift"), {"heat-source"}),
        (CERTIFICATE + component("Thermometer stability"), {"heat-source"}),
        (CERTIFICATE + component("Part 2"), {"heat-source"}),
        (CERTIFICATE + component("Part 2", "half_width = 1\ncovers = 'heat source'"), set()),
        (CERTIFICATE + component("Bath", "half_width = 0"), {"heat-source"}),
        (component("Bath") + component("Electrical measurement") + component("Self-heating"), {"reference"}),
        (component("Bath") + component("Reference", "s = 0.1\nof = 'reference'"), {"reference"}),
        (STATED + CERTIFICATE + BATH, set()),
        (
            STATED + CERTIFICATE.replace("0.05", "0.04") + component("Bath", "half_width = 1"),
            {"stated-uncertainty"},
        ),
        (DIG + '[heat_sources.B]\nkind = "bath"\n', {"heat-source"}),
        (DIG + BATH.replace("300", "40"), {"heat-source"}),
        (DIG.replace('"0.05 °C"', "[[100, 0.1], [200, 0.2]]") + BATH, {"reference"}),
    ],
)
def test_beside_a_heat_source(tmp_path, tables, expected):
    assert missing(evaluated(tmp_path, thermometer(tables))) == expected


@pytest.mark.parametrize(
    ("task", "expected"),
    [
        # The calibrator's accuracy stands in, and covers nothing.
        (transmitter(""), {"source", "meter"}),
        (transmitter(SOURCE, "calibrator_accuracy = true\n"), {"meter"}),
        (transmitter(SOURCE + METER), set()),
        (transmitter(SOURCE, unit="typed = true\n"), {"meter"}),
        (transmitter(SOURCE + METER, sensor="K"), {"junction"}),
        (transmitter(SOURCE + METER, "junction = 'none'\n", "K"), set()),
        (
            transmitter(
                SOURCE + METER + component("冷端", "standard = '2 µV'"), "cable.correction = '8 µV'\n", "K"
            ),
            {"cable"},
        ),
        (transmitter(SOURCE + METER + '[standards.CAL]\naccuracy = "±0.8 ℃"\n'), {"stated-uncertainty"}),
    ],
)
def test_where_the_signal_is_sourced(tmp_path, task, expected):
    assert missing(evaluated(tmp_path, task)) == expected


def test_a_component_that_cannot_apply_to_a_unit_is_no_cover_for_it(tmp_path):
    other = '[[unit]]\ntag = "V"\nsensor = "K"\nrange = [0, 400]\noutput = "1-5V"\n'
    task = transmitter(other + METER + component("Source", "half_width = '0.03 Ω'"), "junction = 'none'\n")
    record = evaluated(tmp_path, task, "point,T,V\n0,4.01,1.001\n0,4.01,1.002\n")
    assert gaps(record) == {("V", "source"): ["0"], ("V", "meter"): ["0"]}


def test_a_gap_names_every_point_and_the_lines_that_close_it(tmp_path):
    task = thermometer(STATED + CERTIFICATE + "up_to = 300\n" + component("Bath"), "reference = 'DIG'\n")
    record = evaluated(tmp_path, task, steady(200, 400, 600))
    (gap,) = record["warnings"]
    assert (gap["unit"], gap["points"], gap["missing"]) == ("T", ["400", "600"], "reference")
    assert tomllib.loads(gap["add"]) == {"standards": {"DIG": {"uncertainty": "... °C"}}}
    for options in ((), ("--json",)):
        assert "T, 400, 600 °C: the budget lacks the reference" in run_evaluate(tmp_path, *options).stderr
    closed = task.replace("[standards.DIG]", gap["add"].replace("...", "0.05"))
    assert gaps(evaluated(tmp_path, closed, steady(200, 400, 600))) == {}


def test_an_uncertainty_of_zero_is_refused(tmp_path):
    task = transmitter(SOURCE + "up_to = 300\n")
    assert "zero for T at 400 °C" in refusal(save(tmp_path, task, "point,T\n0,4.01\n400,20.01\n"))


def test_a_couples_u_is_judged_at_its_fixed_points_and_never_printed_lower(tmp_path):
    couple = component("Type S", "fixed_points = [0.2, 0.2, 0.25]\nstability = 0.1") + component("Furnace")
    task = thermometer(STATED.replace("0.05", "0.5") + couple)
    record = evaluated(tmp_path, task, steady(550))
    assert (gaps(record), record["results"][0]["reported"]["U"]) == ({}, "0.50")
    assert missing(evaluated(tmp_path, task.replace("0.5 °C", "1.0 °C"), steady(550))) == {
        "stated-uncertainty"
    }


@pytest.mark.parametrize(
    ("text", "u"),
    [
        ("U = 0.05 °C (k=2)", 0.025),
        ("一等，Ｕ＝０．０３℃（ｋ＝３）", 0.01),
        ("U=10mK, k=2", 0.005),
        ("U = ±0,2 K", 0.1),
        ("MPE: ±0.3 °C", 0.3 / 3**0.5),
        ("±(0.01 % + 1 µA)", None),
        ("±0.1 °C + 0.1 %", None),
        ("U = 0.01 °C at 0 °C, U = 0.03 °C at 300 °C", None),
        ("U = 0.002 Ω (k=2)", None),
        ("U = 1 °C (k=0)", None),
        ("Class A", None),
        ("", None),
    ],
)
def test_plain_accuracies_are_read(text, u):
    variance = stated_variance(text)
    assert (variance and (variance.numerator / variance.denominator) ** 0.5) == pytest.approx(u)


@pytest.mark.parametrize("name", [name for name in example_names() if name.startswith("spec-")])
def test_the_worked_examples_are_complete(name):
    assert gaps(record_of(example_task("wbgt").parents[1] / name)) == {}


def test_a_released_record_is_checked_anew_and_keeps_its_figures():
    record = sample_record()
    assert gaps(reviewed(record)) == {}
    record["task"]["budget"] = [one for one in record["task"]["budget"] if "Bath" not in one["name"]]
    again = reviewed(record)
    points = ["-40", "20", "80", "140", "200"]
    assert gaps(again) == {("TI-201", "heat-source"): points, ("TI-202", "heat-source"): points}
    assert [one["reported"] for one in again["results"]] == [one["reported"] for one in record["results"]]


def random_task(chance):
    """With the reference's own U, which the budget may state, understate or leave out."""
    own = round(10 ** chance.uniform(-2, 0.3), 3)
    stated = chance.choice([f'uncertainty = "{own} °C"', f'accuracy = "U = {own} °C (k=2)"'])
    tables = f"[standards.DIG]\n{stated}\n{PAPERS}" + chance.choice([BATH, BATH, component("Bath"), ""])
    if chance.random() < 0.8:
        size = round(own * chance.choice([0.3, 0.9, 0.985, 1, 1, 1.2]), 5)
        limit = chance.choice(["", "", "up_to = 100"])
        tables += component(chance.choice(["Certificate", "c"]), f"expanded = {size}\nk = 2\n{limit}")
    keys = f"reference = 'DIG'\nrounding.digits = {chance.choice([1, 2])}\n"
    keys += chance.choice(["", "coverage = 'student'\n"])
    return thermometer(tables + DETAILS, keys, f"resolution = {chance.choice([0.01, 0.1, 1])}\n"), own


def test_no_final_certificate_has_a_u_below_its_references(tmp_path):
    chance, finals = random.Random(17025), 0
    for _ in range(80):
        task, own = random_task(chance)
        record = evaluated(tmp_path, task, steady(50, 200), "--date", "2030-01-01", "--room", "21", "50")
        (tmp_path / "record.json").write_text(json.dumps(record), "utf-8")
        command = [
            "certificate",
            str(tmp_path / "record.json"),
            "--final",
            "--out",
            str(tmp_path / "out.csv"),
        ]
        is_final = CliRunner().invoke(cli, command).exit_code == 0
        assert is_final == (not gaps(record)) == (not fieldcal.missing_details(record)), task
        finals += is_final
        for result in record["results"] if is_final else ():
            assert float(result["reported"]["U"]) >= own, task
    assert 20 < finals < 60


@pytest.mark.parametrize(("uncertainty", "lacking"), [("0.05 °C", []), ("0.5 °C", ["budget"])])
def test_an_uncertainty_in_the_details_describes_the_standard_and_is_checked(tmp_path, uncertainty, lacking):
    task = thermometer(f"[standards.DIG]\n{PAPERS}{CERTIFICATE}{BATH}{DETAILS}", "reference = 'DIG'\n")
    record = evaluated(tmp_path, task, steady(50), "--date", "2030-01-01", "--room", "21", "50")
    details = {"standards": {"DIG": {"uncertainty": uncertainty}}}
    assert [one.key for one in fieldcal.missing_details(record, details)] == lacking
