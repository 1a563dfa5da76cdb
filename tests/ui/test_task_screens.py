"""Verdicts in the lists, and editing and copying tasks by the keys."""

import copy
import json
import re
from pathlib import Path

import pytest
import serial

from fieldcal._inputs.tasks.checks import LARGEST_STORED_BYTES
from fieldcal._records.sealing import sealed_bytes
from support.largest import largest_task
from support.rig import task_from
from support.stored_records import judged, on_flash
from ui.hand import TRANSMITTER, Hand
from ui.test_everywhere import assert_readable, with_functions
from ui.tours import go_home

SAMPLES = Path(__file__).parents[1] / "samples"
NUMBERED = TRANSMITTER + 'serial = "S-1"\n[certificate]\nnumber = "C-9"\nplace = "3"\n'


def test_a_run_that_was_ended_early_is_incomplete_in_both_lists():
    older = on_flash({"1-20000101-120000": judged("TT-101", {"T1": "pass", "T2": "fail"})})
    with Hand(TRANSMITTER.replace("0.5 %", "20 %"), files=older) as hand:
        assert hand.press("Tasks").wait_for("TT-101").screen.selected.split() == ["TT-101", "fail"]
        hand.follow(
            lambda screen: "2/5" in screen.heading,
            lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None,
        )
        hand.press("OFF", "End run", "Yes").wait_for("Record saved")
        assert b'[["TT-101","incomplete"]]' in hand.file("outcomes")
        assert go_home(hand).press("Tasks").value("TT-101") == "incomplete"
        assert "Last record: incomplete" in hand.press("Details").screen.body
        rows = [row.split()[2:] for row in go_home(hand).press("Menu").select("Records").screen.rows[:2]]
        assert sorted(rows) == [["T1", "+1", "fail"], ["TT-101", "incomplete"]]
        hand.press("Delete", "Yes")
        assert hand.file("outcomes").count(b"\n") == 1


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_copy_and_an_edit_are_stored_as_the_pc_would_store_them(language):
    last_typed = {"technician.json": (SAMPLES / "technician-1.json").read_bytes()}
    with Hand(NUMBERED, language, last_typed) as hand:
        original = hand.file("tasks/TT-101.json")
        hand.press("Tasks", "Details", "Copy").wait_for("Tag").press("Save", "Accept")
        assert "needs a name of its own" in hand.screen.body
        hand.press("Close", "Save", "DEL", "2", "Accept").wait_for("TT-102")
        renamed = TRANSMITTER.replace("TT-101", "TT-102")
        assert hand.file("tasks/TT-102.json") == sealed_bytes(
            task_from(renamed + '[certificate]\nplace = "3"')
        )

        hand.press("Details", "Edit").wait_for("Tag").press("OK", "DEL", "3", "Accept")
        hand.press("DOWN", "4", "2", "Accept").select("Technician").press("Accept")
        hand.select("Note").press("UP", "LEFT", "DOWN", "OK", "5", ".", "Accept")
        hand.select("Wires", "2 wires", "Field check", "Strokes").point_at("Cycles").type("6")
        assert "from 1 to 5" in hand.screen.body
        hand.press("Close").type("2").press("BACK", "Cancel", "Save").wait_for("TT-101")
        assert [row for row in hand.screen.rows if row] == ["TT-101", "TT-103"]
        details = [re.split(": |：", row)[-1] for row in hand.press("Details").seen.rows]
        assert details[2:3] + details[4:] == [
            {"en": "Field check", "zh": "现场核查"}[language],
            "42",
            "QA 7",
            "%5.",
        ]
        assert hand.file("tasks/TT-101.json") == original
    expected = task_from(
        'field_check = true\nstrokes = "up-down"\ncycles = 2'
        + TRANSMITTER.replace("TT-101", "TT-103")
        + 'serial = "42"\nwires = 2\n[certificate]\nplace = "3"\ncalibrated_by = "QA 7"\nremarks = "%5."'
    )
    assert hand.file("tasks/TT-103.json") == sealed_bytes(expected)
    assert_readable(hand, language)


def test_a_task_of_the_largest_size_is_edited_after_a_run_and_refused_beyond_it():
    task = largest_task("transmitter") | {"name": "Z"}
    component = task["budget"][0]
    task["standards"] += [
        {"id": f"S{n}", "model": f"Model {n}", "drift": [component | {"name": f"Drift: S{n}"}]}
        for n in range(19)
    ]
    task["format"] = 2
    task["units"][1]["serial"] += "0" * (LARGEST_STORED_BYTES - len(sealed_bytes(task)))
    assert len(task["units"][1]["serial"]) < 200 and len(sealed_bytes(task)) == LARGEST_STORED_BYTES
    stored = on_flash({"1-20000101-120000": judged("TT-101", {"T1": "fail"})})
    with Hand(language="zh", files=stored | {"tasks/Z.json": sealed_bytes(task)}) as hand:
        hand.follow(
            lambda screen: "Record saved" in screen.body,
            lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None,
        )
        with_functions(go_home(hand)).type("5").press("Tasks", "DOWN", "Details").wait_for("TT-100")
        hand.press("Edit", "Yes").wait_for("Tag")
        assert hand.circuit.front_end.outputs_are_off
        hand.press("Next unit").select("Serial number").press("7", "Accept", "Save").wait_for("Not saved")
        assert re.search("8193 bytes.* 8192", hand.screen.body)
        hand.press("Close").wait_for("Tag").press("OK", "Clear", "7", "Accept")
        hand.select("Technician").press("OK", "Accept", "Save").wait_for("Z")
    expected = copy.deepcopy(task)
    expected["units"][1]["serial"] = "7"
    expected["details"].setdefault("certificate", {})["calibrated_by"] = json.loads(
        hand.file("technician.json")
    )["name"]
    assert hand.file("tasks/Z.json") == sealed_bytes(expected)
    assert hand.simulator.starts == 1


def test_what_the_form_cannot_express_is_shown_and_kept():
    task = task_from(TRANSMITTER.replace("0.5 %span", "0.2 °C or 0.1 %span, whichever is greater"))
    task["units"][0] |= {"output": "hart", "hart": True, "polling_address": 3}
    with Hand(task) as hand:
        hand.press("Tasks", "Details", "Edit").wait_for("Tag").point_at("Output")
        assert (hand.value("Output"), hand.value("Tolerance")) == ("HART PV only #3", "as set on the PC")
        hand.select("Output").press("BACK").select("Tolerance").press("BACK", "Save").wait_for("TT-101")
    assert hand.file("tasks/TT-101.json") == sealed_bytes(task)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_quick_task_in_fahrenheit(language):
    with Hand(language=language) as hand:
        hand.press("Tasks", "New").wait_for("Tag").select("Temperature unit", "°F")
        hand.point_at("Range from")
        assert hand.seen.selected.endswith("32 °F")
        hand.type("0").point_at("Range to").type("400").select("Tolerance", "°F").type("0.9")
        hand.point_at("Tolerance")
        assert hand.seen.selected.endswith("0.9 °F")
        hand.press("Save", "7", "Accept").wait_for("TT-101")
        assert "0, 100, 200, 300, 400 °F" in hand.press("Details").screen.body
    written = 'name = "7"\nprocedure = "transmitter"\npoints = [0, 100, 200, 300, 400]\n'
    written += '[[unit]]\ntag = "7"\nsensor = "Pt100"\nrange = "0 to 400 °F"\ntolerance = "0.9 °F"'
    assert hand.file("tasks/7.json") == sealed_bytes(task_from(written))
    assert_readable(hand, language)


def test_a_reading_for_the_pc_waits_for_the_outer_loop_and_the_form_keeps_its_changes():
    with Hand() as hand, serial.Serial(hand.simulator.port, timeout=0) as port:
        hand.press("Menu").select("Quick task", "Range to").type("250").select("Sensor")
        port.write(b"MEAS:CURR?\n")
        reply = b""
        for _ in range(100):
            hand.wait(0.5)
            if (reply := reply + port.read(200)).endswith(b"\n"):
                break
        assert float(reply) == pytest.approx(0, abs=0.01)
        assert hand.wait(1).value("Range to").startswith("250")
