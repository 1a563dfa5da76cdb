"""Runs in which the calibrator drives the heat source. The bench's controllers say what they were sent."""

from pathlib import Path

import pytest

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench import faults
from fieldcal._simulator.flash_image import mounted
from support.documents import squeezed, text_of
from support.rig import EXAMPLES_HEAP, Rig, task_from
from ui.hand import Hand
from ui.test_everywhere import assert_readable

SAMPLE = Path(__file__).parents[1] / "samples/heat-source-1.json"
SPRT = """
[standards.SPRT-1]
uncertainty = "0.01 °C"
k = 2
drift = "5 mK"
probe = { kind = "its90", rtp = 25.319871, a4 = -1.05e-4, b4 = 1.2e-6, a8 = -1.2134e-4, b8 = -9.9190e-6 }
"""
BATH = '[heat_sources.B1]\nkind = "bath"\nrange = [-30, 150]\nprotocol = "{}"\n'
BATH += 'uniformity = "0.01 °C"\nstability = "0.01 °C"\n'
UNIT = '[[unit]]\ntag = "{}"\nsensor = "Pt100"\nrange = {}\ntolerance = "{}"\n'


def transmitter(protocol, points, more="", tolerance="1 %span"):
    head = (
        f'name = "T"\nprocedure = "transmitter-with-sensor"\nfield_check = true\npoints = {points}\n{more}\n'
    )
    return head + SPRT + BATH.format(protocol) + UNIT.format("A", [0, 100], tolerance)


def online(protocol, points, *ranges):
    """Typed readings, and a gate of 0.2 °C for ten minutes."""
    units = "".join(
        f'[[unit]]\ntag = "{tag}"\nrange = {ends}\nresolution = "0.1"\n'
        for tag, ends in zip("AB", ranges, strict=False)
    )
    head = f'name = "T"\nprocedure = "online"\nfield_check = true\npoints = {points}\n'
    return head + SPRT + BATH.format(protocol) + units


def sent(rig):
    return [round(celsius, 2) for _, celsius in rig.scene.controllers["B1"].settings]


def has_note(rig):
    with mounted(rig.circuit.flash) as files:
        return "heat-source.json" in files.listdir()


def shows(words):
    return lambda screen: words in screen.body


def at_gate(screen):
    return "Left: about" in screen.body


def is_warm(screen):
    return "Is warm" if "Is warm" in screen.soft_keys else None


def test_the_example_needs_no_key_from_the_first_point_to_the_last_even_where_points_fail():
    task = read_task(example_task("transmitter-unattended"))
    rig = Rig(task, heap=EXAMPLES_HEAP)
    rig.scene.units["TT-107"].zero_error = 2.0
    presses, press = [], rig.circuit.press
    rig.circuit.press = lambda key: (presses.append(rig.scene.clock.seconds), press(key))
    record = rig.run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None).record()

    times, settings = zip(*rig.scene.controllers["BATH-2"].settings, strict=True)
    assert settings == (0, 25, 50, 75, 100, 25)
    assert [second for second in presses if times[0] <= second <= times[-1]] == []
    assert [taken["setpoint"] for taken in record["readings"]] == ["0", "25", "50", "75", "100"]
    assert {taken["gate"] for taken in record["readings"]} == {"met"}
    assert all(taken["heat_source_identity"] for taken in record["readings"])
    for result in record["results"]:
        assert result["verdict"] == "fail"
        planted = rig.scene.units["TT-107"].planted_error(float(result["actual"]), False)
        assert float(result["error_degC"]) == pytest.approx(planted, abs=0.035)
    assert not has_note(rig)


def test_a_source_that_settles_off_the_point_is_corrected_and_the_operator_is_called_to_type():
    rig = Rig(online("eurotherm-modbus", [40], [0, 40]))
    rig.scene.controllers["B1"].offset = -0.8
    record = rig.run().record()
    first, *corrected, safe = sent(rig)
    assert (first, safe) == (40, 25)
    assert corrected[-1] == pytest.approx(40.8, abs=0.15)
    (taken,) = record["readings"]
    assert (float(taken["setpoint"]), taken["gate"]) == (corrected[-1], "met")
    assert float(record["results"][0]["actual"]) == pytest.approx(40, abs=0.2)
    assert rig.saw("corrected")
    printed = squeezed(text_of(record, "raw-pdf"))
    assert squeezed(f"Set to {taken['setpoint']} °C") in printed
    assert squeezed("identity as: Eurotherm 3216") in printed


def test_an_offset_past_the_bound_is_not_corrected():
    with Hand(online("fluke-scpi", [30], [0, 40])) as hand:
        hand.scene.controllers["B1"].offset = 3.5
        hand.follow(at_gate).wait(3600, shows("Fault"))
        assert "more than can be corrected" in hand.screen.body
    assert sent(hand) == [30, 25]


def test_a_unit_is_taken_out_before_a_setting_past_its_range():
    language = "zh"
    with Hand(online("yudian-modbus", [30, 50], [0, 40], [0, 100]), language) as hand:
        hand.scene.controllers["B1"].offset = 0
        hand.follow(shows("Take A out of B1: 50 °C is past its range"))
        assert sent(hand) == [30]
        hand.follow(at_gate)
        assert sent(hand) == [30, 50]
    assert_readable(hand, language)


def test_nobody_comes_and_the_source_is_not_kept_hot():
    with Hand(online("hart-ascii", [30], [0, 40])) as hand:
        hand.scene.controllers["B1"].offset = 0
        hand.follow(shows("Operator needed")).wait(3700, shows("Nobody came"))
    assert sent(hand) == [30, 25]


def test_each_fault_stops_the_run_with_its_cause_and_the_finished_point_is_kept():
    causes = {
        "heat-silent": "does not answer",
        "heat-garbled": "garbled",
        "heat-local": "local mode",
        "heat-stuck": "is not moving",
        "heat-runaway": "B1",
        "heat-sensor-off": "but the reference",
    }
    with Hand(transmitter("julabo", [30, 60])) as hand:
        bath = hand.scene.controllers["B1"]
        hand.follow(lambda screen: "2/2" in screen.heading and at_gate(screen), is_warm)
        for fault, cause in causes.items():
            faults.inject(hand.circuit, fault)
            hand.wait(1800, shows("Fault"))
            assert cause in hand.screen.body, fault
            is_heard = fault not in ("heat-silent", "heat-garbled", "heat-local")
            assert ("has not confirmed a safe temperature" not in hand.screen.body) == is_heard, fault
            assert has_note(hand) != is_heard
            if fault not in ("heat-silent", "heat-local"):
                assert bath.setting == 25, fault
            faults.clear(hand.circuit, fault)
            bath.set_by_hand(25)
            hand.wait(600).press("Try again").follow(at_gate, is_warm)
        assert max(sent(hand)) == 60
        hand.press("OFF").wait_for("unfinished")
        assert bath.setting == 25
        hand.press("End run", "Yes").wait_for("Record saved")
    assert [taken["setpoint"] for taken in hand.record()["readings"]] == ["30"]


def test_after_a_power_cut_the_safe_temperature_comes_first_and_a_down_stroke_comes_from_above():
    task = task_from(
        transmitter("hart-ascii", [30, 40], 'strokes = "up-down"').replace("[0, 100]", "[20, 100]")
    )
    skip = {("Skip",): "Skip"}
    with Hand(task) as hand:
        bath = hand.scene.controllers["B1"]
        hand.follow(
            lambda screen: "3/3" in screen.heading and at_gate(screen),
            lambda screen: is_warm(screen) or skip.get(screen.soft_keys),
        )
        faults.inject(hand.circuit, "heat-silent")
    with hand:
        hand.wait_for("B1 has not confirmed a safe temperature")
        assert bath.setting != 25
        faults.clear(hand.circuit, "heat-silent")
        hand.press("Try again").wait_for("unfinished")
        assert (bath.setting, has_note(hand)) == (25, False)
        hand.wait(900).press("Resume").follow(lambda screen: at_gate(screen) and screen.soft_keys, is_warm)
    assert sent(hand)[-3:] == [25, 35, 30]


def test_a_source_in_fahrenheit_is_set_in_fahrenheit_or_not_at_all():
    with Hand(transmitter("hart-ascii", [60])) as hand:
        faults.inject(hand.circuit, "heat-fahrenheit")
        hand.follow(at_gate, is_warm)
        assert sent(hand) == [60]
    # It cannot be asked for its unit.
    with Hand(transmitter("yudian-modbus", [60])) as hand:
        faults.inject(hand.circuit, "heat-fahrenheit")
        hand.follow(shows("Waiting for them to agree"), is_warm).wait(400, shows("Fault"))
        assert "Check its unit and decimals" in hand.screen.body
    assert (sent(hand), has_note(hand)) == ([], False)


def test_a_typed_reference_is_compared_by_the_operator_before_the_first_setting():
    task = online("fluke-scpi", [30], [0, 40]).replace("k = 2", "k = 2\ntyped = true")
    with Hand(task) as hand:
        hand.follow(shows("Does the reference agree")).press("No").wait_for("which is not so")
        assert sent(hand) == []
        hand.press("Try again").follow(shows("Record saved"))
    assert sent(hand) == [30, 25]
    assert [(taken["setpoint"], taken["gate"]) for taken in hand.record()["readings"]] == [("30", "operator")]


@pytest.mark.parametrize(
    "protocol", ["hart-ascii", "fluke-scpi", "julabo", "eurotherm-modbus", "yudian-modbus"]
)
def test_the_menu_tests_the_connection_and_sets_within_its_limits_until_it_is_left(protocol):
    language = "zh" if protocol == "julabo" else "en"
    with Hand(transmitter(protocol, [60]), language) as hand:
        bath = hand.scene.controllers["B1"]
        hand.press("Menu").select("Standards", "Heat source", "Protocol", protocol)
        hand.scene.cable_to(None)
        hand.press("Test").wait_for("does not answer")
        hand.scene.cable_to("B1")
        hand.press("Close", "Test").wait_for("It says").press("Set", "Yes").type("100.5")
        assert "was not sent" in hand.screen.body
        hand.press("Close", "Set", "Yes").type("61.5").wait_for("Setting 61.5 °C").wait(40)
        assert (bath.setting, bath.is_on) == (61.5, True)
        hand.press("OFF" if protocol.endswith("modbus") else "BACK").wait(20)
    assert (sent(hand), has_note(hand)) == ([61.5, 25], False)


def test_the_note_of_format_1_is_obeyed_at_the_start():
    with Hand(transmitter("julabo", [60]), files={"heat-source.json": SAMPLE.read_bytes()}) as hand:
        hand.wait(10)
    assert (sent(hand), has_note(hand)) == ([30], False)


def test_ctrl_c_leaves_no_source_hot():
    with Hand(transmitter("fluke-scpi", [60])) as hand:
        hand.follow(at_gate, is_warm)
        hand.simulator._serial.wants_interrupt = True
        hand.has_finished = True
        hand._orders.put(lambda: True)
        hand.simulator.speed = 1000
        hand.simulator.wait(lambda: b"KeyboardInterrupt" in hand.simulator._serial.output)
    assert sent(hand) == [60, 25]
