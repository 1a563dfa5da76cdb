import json
import re

import pytest
import serial

from fieldcal._records.sealing import sealed_bytes
from ui.tours import WITH_THE_INSTRUMENT, WITHOUT_IT, connect_hart, example, go_home, hart_action, hart_hand


def numbers(hand, label):
    return [float(number) for number in re.findall(r"-?\d+\.\d+", hand.value(label))]


def source_pt100(hand, celsius):
    hand.press("Source", "OK").select("Resistance thermometer…", "Pt100").press("BACK").type(celsius)
    return hand


def connect(hand):
    """With little damping, to save time."""
    hand.unit.stages.set_damping(0.3)
    return hand.press("Menu").select("HART").press("OK", "Done").wait_for("Primary variable")


def test_the_source_is_set_and_stepped_beside_the_error_and_the_digital_value():
    """The transmitter is ranged 0 to 200 °C and speaks °F. The source's span is 0 to 100 °C at first."""

    def assert_shows(celsius):
        error = hand.wait(4).unit.planted_error(celsius)
        assert error != pytest.approx(0, abs=0.1)
        assert numbers(hand, "Source  Pt100") == pytest.approx([celsius], abs=0.02)
        assert numbers(hand, "Measured") == pytest.approx([4 + 0.08 * (celsius + error)], abs=0.005)
        assert numbers(hand, "On its range") == pytest.approx(
            [(celsius + error) / 2, celsius + error], abs=0.06
        )
        assert numbers(hand, "Error") == pytest.approx([error / 2, error], abs=0.06)
        assert numbers(hand, "Primary variable") == pytest.approx([32 + 1.8 * celsius], abs=1.5)
        assert "malfunction" not in hand.screen.body

    with hart_hand() as hand:
        connect(source_pt100(hand, "50"))
        assert_shows(50)
        assert numbers(hand.press("UP"), "Source  Pt100") == pytest.approx([75], abs=0.02)
        hand.press("Use range").press("UP", "UP")
        assert "Use range" not in hand.screen.soft_keys
        assert_shows(150)
        hand.type("20").wait_for("Primary").press("Set up").wait_for("Damping")
        assert hand.circuit.terminals.output == ("ohm", pytest.approx(107.79, abs=0.02))
        hand.select("Value at 20 mA").type("212").press("Yes").wait_for("Damping").press("BACK").wait(4)
        assert numbers(hand, "On its range")[0] == pytest.approx(20, abs=0.6)
        hand.press("Source", "Turn off").wait_for("malfunction")
        assert [hand.value(label) for label in ("Source", "On its range", "Error")] == ["off", "-", "-"]
        hand.scene.connected = None
        assert "Primary" not in hand.wait_for("no reply").screen.body


@pytest.mark.thorough
def test_hart_fits_after_every_other_screen_and_with_a_pc_polling():
    task = example("transmitter-hart") | {"points": ["0", "200"]}
    with hart_hand("zh", files={f"tasks/{task['name']}.json": sealed_bytes(task)}) as hand:
        hand.follow(
            lambda screen: "Record saved" in screen.body,
            lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None,
        )
        go_home(hand).press("Inputs", "OK").select("Current, mA")
        hand.shown.clear()
        with serial.Serial(hand.simulator.port, timeout=0) as port:

            def ask(line):
                port.write(line.encode() + b"\n")
                reply = b""
                for _ in range(100):
                    hand.wait(0.5)
                    if (reply := reply + port.read(200)).endswith(b"\n"):
                        break
                return reply.decode().strip().rpartition("\n")[2]

            assert ask("CONF?") == '"mA",4'
            source_pt100(go_home(hand), "100")
            for name, tour in (WITH_THE_INSTRUMENT | WITHOUT_IT).items():
                if name != "adjustment":
                    go_home(tour(hand))
            connect(hand).wait(4)
            for visit in (
                lambda: hand.press("Set up").wait_for("Damping").press("BACK"),
                lambda: hart_action(hand, "Loop test").press("Yes").wait_for("Fixed at").press("Release"),
                lambda: (
                    hart_action(hand, "Trim")
                    .wait_for("Pt100")
                    .press("OK", "Yes", "Done")
                    .wait_for("Which")
                    .press("Skip")
                ),
            ):
                assert float(ask("FETC?")) == pytest.approx(0.012, abs=0.0001)
                visit().wait_for("Primary").wait(4)
            assert ask("OUTP?;:SYST:ERR?") == '1;0,"No error"'
            hand.press("Set up").wait_for("Damping")
            assert "busy at its keys" in ask("OUTP OFF\nSYST:ERR?")
    assert hand.simulator.starts == 1
    assert [seen for seen in hand.shown if re.search("(?i)fault|memory", seen.in_english().body)] == []


def test_live_values_and_changes_that_ask_first():
    with hart_hand() as hand:
        connect_hart(hand).wait(20)
        assert float(hand.value("Primary variable").removesuffix(" °F")) == pytest.approx(212, abs=2)
        hand.press("Set up").wait_for("Damping").select("Value at 20 mA").type("300").press("OK")
        assert hand.value("Value at 20 mA") == "392 °F"
        hand.select("Value at 20 mA").type("302").press("Yes").wait_for("Damping")
        hand.select("Unit", "°C").press("Yes").wait_for("Damping")
        assert hand.value("Value at 20 mA") == "150 °C"
        hand.select("Damping").type("-1").press("Yes").wait_for("cannot be negative").press("Close")
        hand.wait_for("Primary").press("Set up").wait_for("Damping")
        hand.select("Tag").press("Clear", "OK", "7", "Accept", "Yes").wait_for("Damping")
        assert hand.value("Tag") == "A7"
        hand.press("BACK")
        hart_action(hand, "Make a task").wait_for("Pt100").press("OK", "Save")
        assert " 24V HART " in go_home(hand).screen.heading
    (unit,) = json.loads(hand.file("tasks/A7.json"))["units"]
    assert (unit["sensor"], unit["range"], unit["hart"]) == ("Pt100", ["0", "150"], True)


@pytest.mark.parametrize("key", ["BACK", "OFF"])
def test_a_fixed_current_is_released_even_where_the_supply_is_not_ours(key):
    hand = hart_hand()
    hand.unit.is_self_powered = True
    with hand:
        connect_hart(hand, "Outside supply, our 250 Ω")
        hart_action(hand, "Loop test")
        assert hand.unit.stages.fixed_ma is None
        hand.press("Yes").wait_for("Fixed at").press("20 mA").wait_for("Fixed at 20.0000 mA")
        assert hand.unit.stages.fixed_ma == 20
        hand.press(key).wait(5)
        assert hand.unit.stages.fixed_ma is None


def test_a_current_left_fixed_by_a_power_cut_is_offered_for_release():
    hand = hart_hand()
    hand.unit.is_self_powered = True
    with hand:
        hart_action(connect_hart(hand, "Outside supply, our 250 Ω"), "Loop test").press("Yes").wait_for(
            "Fixed at"
        )
    with hand:
        hand.press("Menu").select("HART", "Outside supply, our 250 Ω").press("Done").wait_for("Release it?")
        hand.press("Yes").wait_for("Primary variable")
        assert hand.unit.stages.fixed_ma is None


def test_both_stages_are_trimmed_and_the_damping_comes_back():
    with hart_hand("zh") as hand:
        stages = hand.unit.stages
        assert abs(hand.unit.planted_error(200)) > 0.1
        planted = [*stages.input_errors_k, *stages.output_errors_ma]
        hart_action(connect(source_pt100(hand, "50")), "Trim").wait_for("Pt100").press("OK", "Yes", "Done")
        assert hand.wait_for("Which stage").seen.soft_keys[1:3] == ("输入级", "输出级")
        hand.press("Both").wait_for("back at its own damping", 200)
        ends = ("Input at 0 °C", "Input at 200 °C", "Output at 4 mA", "Output at 20 mA")
        for label, error, within in zip(ends, planted, (0.06, 0.06, 0.003, 0.003), strict=True):
            assert numbers(hand, label) == pytest.approx([error, 0], abs=within)
        assert abs(hand.unit.planted_error(200)) < 0.1
        assert (stages.damping_s, stages.fixed_ma) == (pytest.approx(0.3), None)
        assert hand.circuit.front_end.terminals.output is None
        # The loop and the source come back as they were.
        assert numbers(hand.press("Close").wait(4), "Error")[1] == pytest.approx(0, abs=0.1)
        assert numbers(hand, "Source  Pt100") == pytest.approx([50], abs=0.02)
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Yes", "Done").wait_for("Which stage")
        hand.press("Output").wait_for("back at its own damping", 200)
        assert [row.split("  ")[0] for row in hand.screen.rows[1:3]] == list(ends[2:])


def test_an_open_loop_is_named_and_switched_off():
    with hart_hand("zh") as hand:
        hand.scene.connected = None
        hand.press("Menu").select("HART").press("OK", "Done").wait_for("no loop current")
        assert hand.circuit.front_end.outputs_are_off


def test_a_reversed_range_makes_a_task_with_a_falling_output():
    hand = hart_hand()
    hand.unit.stages.range_celsius = (200, 0)
    with hand:
        hart_action(connect(hand), "Make a task").wait_for("Pt100").press("OK")
        name = hand.value("Tag")
        hand.press("Save")
    task = json.loads(hand.file(f"tasks/{name}.json"))
    (unit,) = task["units"]
    assert (task["format"], unit["range"], unit["output"], unit["hart"]) == (3, ["0", "200"], "20-4mA", True)
