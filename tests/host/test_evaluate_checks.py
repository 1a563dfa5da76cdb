"""`evaluate` checks what a run checks."""

import pytest

from support.budgets import BATH, DIG, evaluated, steady, thermometer
from support.evaluating import refusal, run_evaluate, save

TASK = thermometer(DIG + BATH)
SPRT = "[standards.S]\nuncertainty = 0.01\nprobe = { kind = 'its90', rtp = 25.5, a8 = 0, b8 = 0 }\n"


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ("75,75,75.1\n75,75,57.1\n", "row 3: 57.1 of T is far from 75.1 in row 2"),
        ("75,75,57.1\n75,75,75.1\n", "row 2: 57.1 of T is far from 75.1 in row 3"),
        ("75,75,75.1\n75,57,75.1\n75,75,75.1\n", "row 3: 57 of reference is far from 75"),
    ],
)
def test_a_slip_is_refused_by_row_unless_it_is_kept(tmp_path, rows, named):
    assert named in refusal(save(tmp_path, TASK, "point,reference,T\n" + rows))
    kept = run_evaluate(tmp_path, "--keep-slips")
    assert (kept.exit_code, named in kept.stderr) == (0, True)


@pytest.mark.parametrize(
    ("rows", "query"),
    [
        ("50,50,50.8\n50,50,50.0\n", "row 2: 50.8 of T is far from 50.0 in row 3"),
        ("50,50,60.0\n50,50,60.0\n", "60.0 of T is far from the expected 50"),
    ],
)
def test_what_a_poor_unit_may_well_show_is_only_queried(tmp_path, rows, query):
    done = run_evaluate(save(tmp_path, TASK, "point,reference,T\n" + rows))
    assert (done.exit_code, query in done.stderr) == (0, True)


def test_steady_readings_raise_no_query(tmp_path):
    assert run_evaluate(save(tmp_path, TASK, steady(0, 50))).stderr.splitlines() == [
        "Read the columns: 'point'; 'reference'; 'T'",
        "Counted: T as found, 4 readings at 2 points",
    ]


def test_the_references_movement_is_a_deviation(tmp_path):
    record = evaluated(
        tmp_path, TASK, "point,reference,T\n25,24.6,25.1\n25,25.4,25.1\n50,49.98,50\n50,50.02,50\n"
    )
    moved = [one for one in record["deviations"] if one["kind"] == "changed-while-reading"]
    assert [(one["point"], one["value"], one["limit"]) for one in moved] == [("25", "0.8", "0.04")]


@pytest.mark.parametrize("room", [("226", "50"), ("22", "500"), ("22", "-1")])
def test_an_impossible_room_is_refused(tmp_path, room):
    done = run_evaluate(save(tmp_path, TASK, steady(50)), "--room", *room)
    assert (done.exit_code, "are no room" in done.stderr) == (1, True)


# 1 mK is 0.1017 mΩ of 25.5 Ω.
@pytest.mark.parametrize(("ohm", "shifts"), [("25.5010", []), ("25.5011", ["10.8"]), ("25.49", ["-98.3"])])
def test_an_rtp_over_10_mk_from_the_certificates_is_queried_and_stated(tmp_path, ohm, shifts):
    task = thermometer(SPRT + BATH).replace("[0, 1000]", "[1, 100]")
    record = evaluated(tmp_path, task, f"point,reference (ohm),T\n100,35.5157,100.1\nrtp,{ohm},\n")
    assert [one["value"] for one in record["warnings"] if one["kind"] == "rtp-shifted"] == shifts
    assert ("Rtp of S" in run_evaluate(tmp_path, "--json").stderr) == bool(shifts)


def test_checks_are_entered(tmp_path):
    options = ("--check", "appearance=合格", "--check", "T:insulation=10 MΩ", "--check", "warm-up=no")
    record = evaluated(tmp_path, TASK, steady(50), *options)
    assert record["checks"] == [
        {"check": "appearance", "unit": "T", "result": "pass"},
        {"check": "insulation", "unit": "T", "value": "10", "limit": "20", "result": "fail"},
        {"check": "warm-up", "result": "not-met"},
    ]
    assert "check-not-met" in [one["kind"] for one in record["deviations"]]


@pytest.mark.parametrize(
    ("checks", "cause"),
    [
        (["colour=pass"], "the names are appearance, display, insulation, warm-up"),
        (["X:display=pass"], "no unit X with this check"),
        (["display=perhaps"], "neither pass nor fail"),
        (["insulation=high"], "--check 'insulation=high'"),
        (["display=pass", "T:display=fail"], "given twice"),
    ],
)
def test_bad_checks(tmp_path, checks, cause):
    done = run_evaluate(
        save(tmp_path, TASK, steady(50)), *(word for one in checks for word in ("--check", one))
    )
    assert (done.exit_code, cause in done.stderr) == (1, True)
