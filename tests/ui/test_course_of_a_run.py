"""A run by the keys: what stops it, what can be taken back, and what its record then says."""

import re
from datetime import datetime, timedelta

import pytest

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench import faults
from fieldcal._simulator.bench.chips.i2c import DS3231
from support.rig import EXAMPLES_HEAP, Rig
from support.stored_records import on_flash, record_texts
from ui.hand import Hand
from ui.test_everywhere import assert_readable

UNIT = '[[unit]]\ntag = "{}"\nsensor = "Pt100"\nrange = [0, 100]\ntolerance = "{} %span"\n'
FIELD_CHECK = 'procedure = "transmitter"\nfield_check = true\n'


def asks(words):
    return lambda screen: words in screen.body


def offers(label):
    return lambda screen: label in screen.soft_keys


def test_a_field_check_takes_at_most_six_presses_and_claims_no_specification():
    # So tight a tolerance brings a warning, which is the sixth press.
    with Hand(FIELD_CHECK + UNIT.format("A", 0.2)) as hand:
        unit = hand.scene.connected = hand.scene.units["A"]
        unit.zero_error = unit.span_error = unit.linearity_error = 0
        hand.press("Tasks", "Start").wait_for("Warning").press("Go on").wait_for("3 wires").press("OK")
        hand.wait(300, offers("Finish")).press("OK").wait_for("Record saved").press("Close")
        assert hand.screen.soft_keys[0] == "Tasks"
    record = hand.record()
    assert [result["verdict"] for result in record["results"]] == ["pass"] * 5
    assert [record[key] for key in ("field_check", "specification", "room", "checks")] == [
        True,
        None,
        None,
        [],
    ]
    assert {taken["source"]["wires"] for taken in record["readings"]} == {3}


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_wiring_slip_can_be_repeated_after_a_power_cut_and_a_failure_signal_is_named(language):
    with Hand(FIELD_CHECK + 'name = "A"\npoints = [0, 100]\n' + UNIT.format("A", 2), language) as hand:
        hand.follow(asks("3 wires")).press("Wires").wait_for("4 wires")
        live = hand.follow(asks("Steady for 0:05")).screen
        planted_ma = 0.16 * hand.scene.units["A"].planted_error(0)
        assert float(re.search(r"Error +(\S+) mA", live.body)[1]) == pytest.approx(planted_ma, abs=0.003)
        assert ("within" in live.body, "±0.32" in live.body, live.hint[:3]) == (True, True, "24V")
        hand.scene.connected.sense(None)
        assert "A: failure signal, 21.75 mA" in hand.wait(60, offers("Next")).screen.body
    with hand:
        hand.press("Resume").wait(30, offers("Next"))
        assert "failure signal" in hand.screen.body
        hand.press("Repeat").wait_for("4 wires")
        hand.follow(lambda screen: "2/2" in screen.heading and "Steady" in screen.body)
        hand.scene.connected.sense(None)
        hand.wait(60, offers("Next")).press("OK").wait(10, offers("Finish"))
        assert re.fullmatch(r"100 +failure signal +× *fail", hand.screen.rows[2])
        assert "consented" in hand.press("OK").screen.body
        # OK is neither Yes nor No.
        hand.press("OK", "No").wait(10, offers("Finish")).press("Finish").wait_for("Record saved")
    record = hand.record()
    assert [(one["verdict"], "failure_signal" in one) for one in record["results"]] == [
        ("pass", False),
        ("fail", True),
    ]
    (found,) = record["deviations"]
    assert (found["kind"], found["point"], round(float(found["value"]), 2)) == (
        "failure-signal",
        "100",
        21.75,
    )
    assert [(one.get("discarded"), one["source"]["wires"]) for one in record["readings"]] == [
        (True, 4),
        (None, 4),
        (None, 4),
    ]
    assert_readable(hand, language)


def test_units_are_adjusted_by_choice_in_rounds_and_a_point_is_repeated_from_the_table():
    with Hand(FIELD_CHECK + "points = [0, 100]\n" + "".join(UNIT.format(tag, 2) for tag in "ABC")) as hand:
        hand.scene.units["B"].zero_error = 5
        assert hand.follow(offers("Finish")).screen.heading.startswith("B  as found")
        assert hand.screen.soft_keys == ("Adjust", "Repeat", "Plot", "Finish")
        assert "3 units, 1 not passed" in hand.screen.hint
        hand.press("LEFT", "Repeat").follow(offers("Finish"))
        # A and B are ticked. B is only said to be adjusted, so it fails again.
        hand.press("Adjust", "Tick", "Done", "Yes").follow(asks("Adjust B"))
        hand.press("Done").follow(offers("Finish"))
        assert hand.screen.heading.startswith("B  as left")
        assert hand.press("RIGHT").screen.soft_keys == ("Adjust", "", "Plot", "Finish")
        # C is ticked too, and then skipped.
        hand.press("Adjust").point_at("[ ] C").press("Tick", "Done").follow(asks("Adjust C")).press("Skip")
        assert hand.follow(offers("Finish")).screen.soft_keys[0] == "Finish"
        hand.press("OK").wait_for("Record saved")
    record = hand.record()

    def rows(key):
        return [f"{one['unit']}{one['point']} {one.get('round', 0)} {one['verdict']}" for one in record[key]]

    assert [(one["round"], one["units"]) for one in record["adjustments"]] == [(1, ["A", "B"]), (2, ["B"])]
    assert rows("results") == [
        *("A0 0 pass", "A100 0 pass", "B0 0 fail", "B100 0 fail", "C0 0 pass", "C100 0 pass"),
        *("A0 1 pass", "A100 1 pass", "B0 2 pass", "B100 2 pass"),
    ]
    assert rows("earlier_results") == ["B0 1 fail", "B100 1 fail"]
    left_out = [(one["units"], one.get("superseded")) for one in record["readings"] if one.get("discarded")]
    assert left_out == [(["A"], None), (["B"], ["B"]), (["B"], ["B"])]
    assert (record["format"], record["deviations"]) == (3, [])


def test_a_typed_reading_is_taken_back_within_a_point_and_from_its_result():
    task = 'procedure = "wbgt"\nfield_check = true\npoints = [40]\n[[unit]]\ntag = "T"\nrange = [20, 120]\n'
    with Hand(task + "resolution = 0.1\n") as hand:
        assert not hand.follow(asks("Steady value of the reference")).screen.soft_keys
        hand.type("40.00").wait_for("Reading 2").type("40.7").wait_for("Reading 3").press("Take back")
        assert "Instead of 40.7" in hand.screen.body
        hand.type("40.2").wait_for("Reading 3").type("40.4").wait_for("Reading 4").type("40.40")
        hand.wait(10, offers("Next")).press("Take back").type("40.04").wait(10, offers("Next"))
        hand.follow(asks("Record saved"))
    record = hand.record()
    assert [[reading[1] for reading in taken["readings"]] for taken in record["readings"]] == [
        ["40.00", "40.2", "40.4", "40.40"],
        ["40.00", "40.2", "40.4", "40.04"],
    ]
    assert [(one["actual"], one["error"]) for one in record["results"]] == [("40.02", "0.28")]


def test_an_impossible_room_an_open_loop_and_a_run_ended_early():
    with Hand() as hand:
        hand.follow(asks("Room temperature")).type("226")
        assert "226 °C cannot be the room's" in hand.screen.body
        hand.press("Retype").type("22.6").type("500")
        assert "500 %RH cannot be the room's" in hand.screen.body
        hand.press("Retype").type("50").follow(asks("Warming up")).wait(20)
        assert re.search(r"Output [34]\.\d{3} mA", hand.screen.body)
        faults.inject(hand.circuit, "open-loop")
        hand.wait_for("No output from TT-101", 3).press("Pause", "End run", "Yes").wait_for("no record")
        assert hand.records() == []
        faults.clear(hand.circuit, "open-loop")
        hand.press("Close").follow(lambda screen: "2/5" in screen.heading, _warm)
        hand.wait(2).press("OFF", "End run", "Yes").wait_for("Record saved")
    record = hand.record()
    missing = {"kind": "points-not-taken", "stage": "as-found", "unit": "TT-101"}
    assert record["deviations"] == [missing | {"points": ["25", "50", "75", "100"]}]


def _warm(screen):
    return "Is warm" if "Is warm" in screen.soft_keys else None


def test_a_clock_that_is_behind_the_newest_record_or_the_run_is_warned_of():
    texts = record_texts(1)
    newest = datetime.strptime(next(iter(texts))[-15:], "%Y%m%d-%H%M%S")

    def set_back(days):
        hand.circuit.calendar = DS3231(hand.scene.clock, newest - timedelta(days=days))

    hand = Hand(FIELD_CHECK + "points = [0, 100]\n" + UNIT.format("A", 2), files=on_flash(texts))
    set_back(1)
    with hand:
        hand.press("Tasks", "Start").wait_for(f"work was recorded at {newest}").press("Cancel")
        assert hand.wait(2).screen.soft_keys[0] == "Tasks"
        hand.follow(lambda screen: "2/2" in screen.heading)
    set_back(2)
    with hand:
        hand.press("Resume").wait_for("The clock says").follow(asks("Record saved"))
    (record,) = (one for one in hand.records() if one.get("field_check"))
    behind = [one["time"][:10] for one in record["warnings"] if one["kind"] == "clock-behind"]
    assert behind == [str(newest.date() - timedelta(days=days)) for days in (1, 2)]


@pytest.mark.thorough
def test_the_example_with_strokes_finds_the_planted_hysteresis():
    rig = Rig(read_task(example_task("transmitter-strokes")), heap=EXAMPLES_HEAP).run()
    record, unit = rig.record(), rig.scene.units["TT-106"]
    order = [(taken["cycle"], taken["stroke"], taken["point"]) for taken in record["readings"]]
    one_cycle = [("up", point) for point in ("0", "50", "100", "150", "200")]
    one_cycle += [("down", point) for point in ("150", "100", "50", "0")]
    assert order == [(cycle, *step) for cycle in (1, 2, 3) for step in one_cycle]
    assert unit.hysteresis > 0.3
    for result in record["results"][:4]:
        play_ma, error = 0.08 * unit.planted_hysteresis(float(result["point"])), float(result["error"])
        assert error == pytest.approx(0.08 * rig.scene.planted_error(result), abs=float(result["U"]))
        found = [float(result[key]) for key in ("hysteresis", "error_up", "error_down")]
        assert found == pytest.approx([play_ma, error - play_ma / 2, error + play_ma / 2], abs=0.001)
        # Hysteresis is no scatter.
        assert float(result["U"]) < 0.011
    assert "hysteresis" not in record["results"][4]
    assert (record["deviations"], record["warnings"]) == ([], [])
