import re

import pytest

from fieldcal import FieldcalError
from fieldcal._examples import example_task
from fieldcal._lab.page.forms.task_form import TaskForm
from fieldcal._lab.tasks.checking import compiled
from fieldcal._lab.tasks.written_form import written_task
from support.issuing import fieldcal
from support.rig import SHORT_TASK, task_from
from support.switches import IN_A_BATH, THERMOSTAT, switch_task, unit_table

FAHRENHEIT = {"range": "0 to 400 °F", "set_point": 176, "ramp": [140, 212], "deadband": [1.8, 5.4]}


def test_the_stored_form_has_the_usual_figures_and_a_format_that_release_0_1_refuses():
    task = switch_task()
    (unit,) = task["units"]
    assert (task["format"], task["cycles"], unit["points"]) == (3, 3, ["80"])
    assert unit["switch"] == {
        "action": "high",
        "contact": "normally-open",
        "deadband": ["1", "3"],
        "delay": "2",
        "ramp": ["0", "200"],
        "rate": "1",
    }
    assert switch_task(IN_A_BATH, **THERMOSTAT)["units"][0]["switch"]["rate"] == "0.2"


def test_a_laboratorys_bath_and_thermometer_stay_out_of_a_sourced_task():
    task = switch_task(IN_A_BATH.replace('reference = "SPRT-1"', ""))
    assert (task["standards"], task["references"], task.get("heat_sources")) == ([], [], None)


@pytest.mark.parametrize(
    ("key", "written", "stored"),
    [
        ("contact", "N.C.", "normally-closed"),
        ("contact", "常开", "normally-open"),
        ("contact", "Normally Closed", "normally-closed"),
        ("delay", "500ms", "0.5"),
        ("delay", "≤ 1,5 min", "90"),
        ("delay", "３ 秒", "3"),
        ("rate", "0.01 K/s", "0.6"),
        ("rate", "0.9 °F/min", "0.5"),
        ("rate", "30 ℃ per h", "0.5"),
        ("deadband", "0.5～2 ℃", ["0.5", "2"]),
        ("deadband", "1.8 to 3.6 °F", ["1", "2"]),
        ("ramp", "70-90", ["70", "90"]),
    ],
)
def test_figures_as_data_sheets_write_them(key, written, stored):
    assert switch_task(**{key: written})["units"][0]["switch"][key] == stored


def test_bare_numbers_are_in_the_scale_of_the_range_and_come_back_from_the_form():
    task = switch_task(**FAHRENHEIT)
    (unit,) = task["units"]
    assert (unit["points"], unit["switch"]["ramp"]) == (["80"], ["60", "100"])
    assert unit["switch"]["deadband"] == ["1", "3"]
    assert compiled(TaskForm({}).take_tables(written_task(task)).tables(), {}) == task


@pytest.mark.parametrize(
    ("top", "changes", "cause"),
    [
        *(("", {key: None}, f"unit 1.{key}: missing") for key in ("set_point", "action", "contact", "delay")),
        ("", {"sensor": None}, "unit 1.sensor: missing; give it, or the task's `reference`"),
        ("", {"delay": 2}, "unit 1.delay: cannot read '2'; write it with its unit"),
        ("", {"delay": "0 s"}, "from 1 ms to 600 s"),
        ("", {"rate": "1 °C"}, "unit 1.rate: cannot read"),
        ("", {"rate": "2 °C/s"}, "from 0.01 to 60"),
        ("", {"rate": "0.1 °C/min"}, "it could take 2000 min"),
        ("", {"deadband": 3}, "unit 1.deadband: must be its least and its greatest"),
        ("", {"deadband": [3, 1]}, "the least must come first"),
        ("", {"deadband": [-1, 1]}, "negative"),
        ("", {"tolerance": None}, "needs the set point's `tolerance`"),
        ("", {"set_point": 250}, "unit 1.set_point: 250 °C is outside"),
        ("", {"set_point": "176 °F"}, "range: say whether it is in °C"),
        ("", {"ramp": [76, 90]}, "must reach beyond 76 °C and 81 °C"),
        ("", {"ramp": [70, 84], "action": "low"}, "must reach beyond 79 °C and 84 °C"),
        ("", {"ramp": [-10, 90]}, "must lie inside the unit's range"),
        ("", {"output": "4-20mA"}, "unit 1.output: does not apply to a switch"),
        ("", {"tag": "Reset"}, "already in use"),
        ("component = [" + '{ name = "E", standard = "1 mK" },' * 9 + "]", {}, "at most 8 components"),
        ("".join(unit_table(tag=tag) for tag in "ABCDE"), {}, "at most 5 switches"),
        ("points = [80]", {}, "points: does not apply to a switch"),
        ('specification = "JJF 1632-2017"', {}, "specification: does not apply"),
        ('component = [{ name = "R", readings = "range" }]', {}, "the cycles give the repeatability"),
        (IN_A_BATH.replace("protocol", "#"), THERMOSTAT, "with a `protocol` at 30 °C, and B1 has none"),
        (IN_A_BATH.replace("probe", "#"), THERMOSTAT, "must read SPRT-1 itself"),
        (IN_A_BATH.replace("150", "32"), THERMOSTAT, "34 °C is outside the range of heat_sources.B1"),
        (IN_A_BATH.replace("uncertainty =", "range = [0, 32]\n#"), THERMOSTAT, "range of standards.SPRT-1"),
        (
            IN_A_BATH.replace("uncertainty =", "corrections = [[29, 0], [31, 0]]\n#"),
            THERMOSTAT,
            "reach 24 °C",
        ),
        (IN_A_BATH + unit_table(**THERMOSTAT, tag="B"), THERMOSTAT, "one switch to a task"),
        (IN_A_BATH.replace('reference = "SPRT-1"', 'heat_sources_used = "B1"'), {}, "reference: missing"),
    ],
)
def test_what_is_refused(top, changes, cause):
    with pytest.raises(FieldcalError, match=re.escape(cause)):
        switch_task(top, **changes)


def test_a_switchs_key_is_refused_in_another_procedure():
    with pytest.raises(FieldcalError, match="set_point: applies only to the switch procedure"):
        task_from(SHORT_TASK + "set_point = 50")


@pytest.mark.parametrize("command", [("template",), ("evaluate", "readings.csv")])
def test_sheets_of_readings_are_refused(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "readings.csv").write_text("point,TSH-401\n120,120.5\n")
    done = fieldcal(command[0], example_task("switch"), *command[1:])
    assert done.exit_code and "a switch has no sheet of readings" in done.stderr
