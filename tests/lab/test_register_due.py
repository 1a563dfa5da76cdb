"""Due dates of instruments and standards, and what a standard was used for."""

from datetime import date

import pytest

from fieldcal._lab import register
from fieldcal._lab.register.values import months_after
from support import journals
from support.documents import resealed, simulated
from support.histories import Register, calibrated, on_day, saved


@pytest.mark.parametrize(
    ("day", "months", "later"),
    [
        ("2023-01-31", 1, "2023-02-28"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2023-11-30", 1, "2023-12-30"),
        ("2023-12-31", 120, "2033-12-31"),
        ("9999-06-01", 12, "9999-12-31"),
    ],
)
def test_months_are_calendar_months(day, months, later):
    assert str(months_after(date.fromisoformat(day), months)) == later


def test_the_soonest_is_first_and_overdue_from_the_day_after(tmp_path):
    lab = Register(tmp_path, calibrated("2023-03-01"), calibrated("2023-08-31", tag="TI-2", months=6))
    listed = lab.json("due", "--on", "2024-03-01")
    assert [(one["tag"], one["last"], one["due"], one["overdue"]) for one in listed] == [
        ("TI-2", "2023-08-31", "2024-02-29", True),
        ("TI-1", "2023-03-01", "2024-03-01", False),
        ("DIG", None, "2040-06-30", False),
    ]
    assert [one["overdue"] for one in lab.json("due", "--on", "2040-06-30")] == [True, True, False]
    assert lab.json("due", "--on", "2040-07-01")[-1]["overdue"]
    table = lab.run("due", "--on", "2024-03-01", "--within", 30).stdout.splitlines()
    assert [("TI-2" in line, "OVERDUE" in line) for line in table[1:]] == [(True, True), (False, False)]


def test_an_interval_that_is_set_outranks_the_tasks_until_it_is_cleared(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01", months=6))
    assert "due 2024-03-01" in lab.run("set", "TI-1", "--interval", 36).stdout
    lab.add(on_day(calibrated("2021-03-01", months=6), "2022-03-01"))
    assert lab.due() == [("TI-1", "2022-03-01", "2025-03-01")]
    lab.run("set", "TI-1", "--interval", 0)
    assert lab.due() == [("TI-1", "2022-03-01", "2022-09-01")]
    with lab.open() as opened:
        assert "to 36 months" in register.log_entries(opened).items[2].what


@pytest.mark.parametrize("later", [journals.field_check, journals.ended_early])
def test_a_field_check_or_an_unfinished_run_gains_no_time(tmp_path, later):
    lab = Register(tmp_path, on_day(journals.in_strokes(), "2030-06-01"), later())
    assert lab.due() == [("TT-1", "2030-06-01", "2031-06-01")]
    assert len(lab.json("history", "TT-1")["calibrations"]) == 2


def test_a_fail_stays_on_the_list_after_a_run_with_no_results(tmp_path):
    lab = Register(tmp_path, on_day(journals.in_strokes(), "2030-06-01"), journals.Journal().record())
    assert "last verdict: fail" in lab.run("due").stdout


def test_of_two_sheets_of_one_day_the_one_added_later_gives_the_verdict(tmp_path):
    for order, verdict in (((1.2, 0.1), "pass"), ((0.1, 1.2), "fail")):
        lab = Register(tmp_path / verdict, *(calibrated("2021-03-01", error) for error in order))
        assert lab.json("due")[0]["verdict"] == verdict


def test_a_record_that_an_amendment_replaces_stops_counting(tmp_path):
    wrong, right = calibrated("2022-03-01", 0.9), calibrated("2021-03-01", 0.1)
    lab = Register(tmp_path / "lab", wrong, right)
    first, second = saved(tmp_path, wrong, right)
    options = ("--approver", "Approver A", "--date", "2022-04-01", "--out", tmp_path / "out")
    number = lab.run("issue", first, *options).stdout.strip()
    assert lab.due() == [("TI-1", "2022-03-01", "2023-03-01")]
    lab.run("issue", second, *options, "--amends", number, "--reason", "The wrong sheet")
    assert lab.due() == [("TI-1", "2021-03-01", "2022-03-01")]
    found = lab.json("history", "TI-1")
    assert [one["replaced"] for one in found["calibrations"]] == [False, True]
    assert [one["intervals"] for one in found["drift"]] == [0, 0]


def test_what_is_retired_leaves_the_list_and_keeps_its_history(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    for tag in ("TI-1", "DIG"):
        lab.run("set", tag, "--retired")
    assert lab.json("due") == []
    assert lab.json("history", "TI-1")["calibrations"]
    lab.run("set", "TI-1", "--in-use")
    assert [one["tag"] for one in lab.json("due")] == ["TI-1"]


def test_a_standard_is_due_by_its_newest_certificate_though_an_old_task_is_run_again(tmp_path):
    old = calibrated("2021-03-01", due="2021-12-31")
    lab = Register(tmp_path, calibrated("2022-03-01", certificate="T-2", due="2022-12-31"), old)
    lab.add(on_day(old, "2022-06-01"))
    assert lab.due("standard") == [("DIG", None, "2022-12-31")]
    assert [one["number"] for one in lab.json("history", "DIG")["calibrations"]] == ["T-1", "T-2"]


def test_a_certificate_that_is_entered_counts_at_once_and_can_be_corrected(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    for due in ("2042-05-01", "2024-05-01"):
        lab.run("set", "R-1", "--certificate", "T-2", "--due", due, "--calibrated", "2022-05-01")
        assert lab.due("standard") == [("DIG", "2022-05-01", due)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("set DIG --interval 6", "its certificate sets its due date"),
        ("set TI-1 --certificate T-2 --due 2030-01-01", "is no standard"),
        ("set DIG --certificate T-2 --due 2030-01-01 --calibrated 2031-01-01", "before its calibration"),
        ("history TI", "no such instrument or standard: TI. It has:\n  TI-1"),
        ("used SPRT", "no such standard: SPRT. It has:\n  DIG"),
        ("used DIG --since 2022-01-01 --until 2021-01-01", "is before --since"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(tmp_path, arguments, cause):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    before = lab.files()
    assert cause in lab.refusal(*arguments.split())
    assert lab.files() == before


def test_a_standard_lists_what_it_was_used_for_in_a_period_and_whatever_has_no_date(tmp_path):
    days = ("2021-02-28", "2021-03-01", "2021-06-01", "2021-06-02")
    lab = Register(tmp_path, *(on_day(calibrated("2021-03-01"), day) for day in days))
    lab.add(calibrated(None, tag="TI-2"), calibrated("2021-04-01", tag="TI-3", standard="OTHER"))
    found = lab.json("used", "dig", "--since", "2021-03-01", "--until", "2021-06-01")
    assert [(one["tag"], one["date"]) for one in found] == [
        ("TI-2", None),
        ("TI-1", "2021-03-01"),
        ("TI-1", "2021-06-01"),
    ]
    # Both IDs name the serial number R-1.
    assert len(lab.json("used", "R-1")) == 6


def test_a_record_that_gives_no_serial_number_may_have_used_the_standard_too(tmp_path):
    record = calibrated("2021-03-01")
    vague = resealed(record, id="vague", task=record["task"] | {"standards": [{"id": "DIG"}]})
    assert len(Register(tmp_path, record, vague).json("used", "R-1")) == 2


def test_the_calibrator_is_a_standard_and_a_reference_that_no_point_used_is_none(tmp_path):
    record = simulated("thermometer")
    task = record["task"]
    offered = {"references": [*task["references"], "TC"], "standards": [*task["standards"], {"id": "TC"}]}
    lab = Register(tmp_path, resealed(record, task=task | offered))
    assert [one["tag"] for one in lab.json("used", record["calibrator"]["serial"])] == ["TI-201", "TI-202"]
    assert "no such standard" in lab.refusal("used", "TC")


def test_users_text_moves_no_cursor(tmp_path):
    record = calibrated("2021-03-01")
    details = {"customer": {"name": "A\x1b[2J\nB"}}
    lab = Register(tmp_path, resealed(record, task=record["task"] | {"details": details}))
    assert "A [2J B" in lab.run("due").stdout
