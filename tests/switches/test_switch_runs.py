"""Switches on the firmware itself."""

import json
import os
from pathlib import Path

import pytest

from fieldcal import load_record
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.flash_image import write_files
from remote.test_during_a_run import replies_in_a_run
from support.rig import EXAMPLES_HEAP, Rig
from support.switches import IN_A_BATH, THERMOSTAT, switch_task
from ui.hand import Hand
from ui.test_everywhere import assert_readable

SAMPLES = Path(__file__).parents[1] / "samples"
QUICK = {"ramp": [74, 84], "delay": "0.2 s", "rate": "12 °C/min"}
ONE_CYCLE = "field_check = true\ncycles = 1\n"


def shows(words):
    return lambda screen: words in screen.body


def finish(screen):
    return "Finish" if "Finish" in screen.soft_keys else None


def assert_planted(rig, record):
    for found, result in zip(record["switches"], record["results"], strict=True):
        planted = rig.scene.units[found["unit"]].planted(found["stage"] == "as-found")
        for key, value in planted.items():
            expanded = (result["switch"]["deadband"] if key == "deadband" else found)["U"]
            assert float(found[key]) == pytest.approx(value, abs=float(expanded)), key


@pytest.mark.parametrize("name", ["switch", "switch-bath"])
def test_the_examples_find_what_was_planted(name):
    task = read_task(example_task(name))
    if not os.environ.get("FIELDCAL_THOROUGH"):
        # The samples have all three of the bath's cycles, and are saved in this heap too.
        task["cycles"] = 1 if task["references"] else 2
    rig = Rig(task, heap=EXAMPLES_HEAP)
    record = rig.run().record()
    assert_planted(rig, record)
    assert [one["verdict"] for one in record["switches"]] == ["pass"]
    assert (record["deviations"], record["warnings"]) == ([], []) and rig.circuit.front_end.outputs_are_off
    for controller in rig.scene.controllers.values():
        *ramps, safe = (celsius for _, celsius in controller.settings)
        assert (min(ramps), max(ramps), safe) == (50, 65, 25)


def test_a_low_switch_in_fahrenheit_is_adjusted_and_then_seen_in_chinese():
    keys = {"range": "0 to 400 °F", "set_point": 176, "ramp": [168, 188], "deadband": [1.8, 5.4]}
    task = switch_task(ONE_CYCLE, **QUICK | keys, sensor="K", action="low", contact="NC", tolerance="1.8 °F")
    with Hand(task, "zh") as hand:
        hand.scene.units["TS-1"].zero_error = 1.5
        hand.follow(shows("Record saved"))
        record = hand.record()
        assert_planted(hand, record)
        hand.press("Results").wait(5, lambda screen: "Select" in screen.soft_keys).press("DOWN", "OK")
        hand.wait_for("Deadband")
        assert f"Trips at {record['results'][1]['reported']['mean']} °F" in hand.screen.body
        assert "Rate × delay" in hand.press("Budget").wait_for("Tolerance").press("DOWN").screen.body
        hand.press("OFF").wait(2).press("Tasks").wait(2)
        assert "adj.pass" in hand.screen.body
        hand.press("Details").wait_for("176 °F").press("Copy")
        hand.wait(5, lambda screen: "Save" in screen.soft_keys)
        assert "Temperature switch" in hand.screen.body and "Range" not in hand.screen.body
    assert [one["verdict"] for one in record["switches"]] == ["fail", "pass"]
    assert_readable(hand, "zh")


def test_after_a_power_cut_only_the_cycle_in_hand_is_taken_again():
    rig = Rig(switch_task("field_check = true\ncycles = 2", **QUICK))
    rig.run(until=lambda: rig.screens and rig.screens[-1].heading.endswith("2/2"))
    rig.screens.clear()
    record = rig.run().record()
    assert [taken["cycle"] for taken in record["readings"]] == [1, 2] and not rig.saw("Scanning")
    assert_planted(rig, record)


def test_the_pc_starts_and_follows_a_switch_that_never_trips():
    rig = Rig(switch_task(ONE_CYCLE, **QUICK))
    rig.scene.units["TS-1"].never_trips = True
    lines = iter([b'TASK:STAR "T";:SYST:ERR?\n'])

    def stand_by(screen):
        return "" if "Tasks" in screen.soft_keys else finish(screen)

    replies = replies_in_a_run(rig, lambda screen: next(lines, b"TASK:STAT?\n"), stand_by)
    assert replies[0] == '0,"No error"' and 'RUNNING,0,1,"80 °C  as found"' in replies
    assert rig.saw("It did not trip by 84.0 °C")[0].soft_keys == ("Next", "Repeat")
    assert rig.record()["switches"][0]["verdict"] == "fail"


def test_a_eurotherm_gets_few_settings_and_is_made_safe_by_off():
    with Hand(switch_task(ONE_CYCLE + IN_A_BATH, **THERMOSTAT)) as hand:
        controller = hand.scene.controllers["B1"]
        controller.heat.behaviour.lag_s = 40
        hand.follow(shows("Scanning for the trip")).press("OFF").wait_for("unfinished")
        assert [celsius for _, celsius in controller.settings] == pytest.approx([24, 34, 25])
        hand.follow(shows("Record saved"), finish)
        assert_planted(hand, hand.record())
    assert controller.stored_writes <= 3 + 10


def test_the_samples_of_a_task_and_its_journal_are_finished():
    task = json.loads((SAMPLES / "task-3-switch.json").read_bytes())
    rig = Rig({key: value for key, value in task.items() if key != "sha256"}, heap=EXAMPLES_HEAP)
    journal = (SAMPLES / "journal-2-switch.jsonl").read_bytes()
    start = json.loads(journal.splitlines()[0])
    stored = {"run/task.json": (SAMPLES / "task-3-switch.json").read_bytes(), "run/journal": journal}
    write_files(rig.circuit.flash, stored)
    record = rig.run().record()
    assert (record["id"], record["switches"]) == (
        start["id"],
        load_record(SAMPLES / "record-3-switch.json.gz")["switches"],
    )
