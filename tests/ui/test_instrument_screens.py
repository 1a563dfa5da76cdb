"""The home screen, inputs, source, calculator, probes and settings. Expected values are from IEC tables."""

import re
from pathlib import Path

import pytest

from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench import faults
from ui.hand import Hand
from ui.tours import go_home, hart_hand

SAMPLE = Path(__file__).parents[1] / "samples/settings-1.json"


def large(hand, pane):
    return float(re.search(r"  (-?[\d.]+) \S+$", hand.screen.rows[2 * pane])[1])


def test_three_sensors_at_once_in_chinese_and_after_a_power_cut():
    hand = Hand(language="zh")
    terminals = hand.circuit.front_end.terminals
    terminals.apply("ohm", 138.5055)
    terminals.apply("mV", 4.096)
    with hand:
        hand.press("Inputs").select("Input 1", "Resistance thermometer…", "Pt100")
        hand.select("Input 2", "Thermocouple…", "Type K").select("Junction", "None: 0 °C")
        hand.press("BACK", "Source", "OK").select("Thermocouple…", "Type J").press("BACK").type("100").wait(3)
        assert [large(hand, pane) for pane in range(3)] == pytest.approx([100, 100, 100], abs=0.06)
        assert terminals.output == ("mV", pytest.approx(5.269, abs=0.003))
        hand.press("Source").select("Value").press("OFF")
        assert hand.circuit.front_end.outputs_are_off
        assert hand.screen.soft_keys[0] == "Tasks"
    with hand:
        assert large(hand.wait(3), 1) == pytest.approx(100, abs=0.06)
        assert hand.circuit.front_end.outputs_are_off
        terminals.apply("ohm", None)
        hand.wait_for("Open sensor")
        assert "-----" in hand.screen.rows[0]


def test_steps_ramps_and_the_loop_supply():
    with Hand() as hand:
        front_end = hand.circuit.front_end
        hand.press("Source", "OK").select("Current, mA").press("BACK").type("25")
        assert "cannot reach" in hand.screen.body
        assert front_end.outputs_are_off
        hand.press("Close").type("4").press("UP", "UP")
        assert front_end.terminals.output[1] == pytest.approx(12, abs=0.005)
        hand.press("Source", "Ramp", "Menu").wait(2.4)
        # It goes on behind a menu: a quarter of 10 s, give or take a key's wait.
        assert front_end.terminals.output[1] == pytest.approx(8, abs=0.7)
        assert "Switch the outputs off?" in hand.select("Standards", "Adjust the calibrator").screen.body
        hand.press("Cancel", "BACK")
        assert not front_end.outputs_are_off
        hand.press("BACK", "Source", "Steps").wait(11)
        assert front_end.terminals.output[1] == pytest.approx(8, abs=0.005)
        hand.press("Inputs").select("24 V loop supply").press("BACK").wait(1)
        assert front_end.loop_supply_is_on
        assert re.fullmatch(r"\d\d:\d\d CJ [\d.]+°C 24V +\ue005", hand.screen.heading)
        # The cell falls from 3.9 V to 3.2 V: the gauge from five of its seven columns to none.
        faults.inject(hand.circuit, "low-battery")
        assert hand.wait(1).screen.heading.endswith("\ue000")


def test_the_span_outlasts_a_run_and_a_power_cut_and_no_step_goes_against_its_key():
    def span():
        hand.press("Source")
        values = [hand.value(label) for label in ("Value at 0 %", "Value at 100 %", "Step, % of span")]
        hand.press("BACK")
        return values

    hand = Hand()
    with hand:
        hand.press("Menu").select("Settings", "Temperature unit", "°F")
        go_home(hand).press("Source", "OK").select("Thermocouple…", "Type K", "Value at 100 %").type("500")
        hand.select("Value at 0 %").type("100").select("Step, % of span").type("10").press("BACK")
        for typed, outwards, inwards, end in (("900", "UP", "DOWN", 500), ("50", "DOWN", "UP", 100)):
            assert large(hand.type(typed).press(outwards), 2) == pytest.approx(float(typed), abs=0.05)
            assert large(hand.press(inwards), 2) == pytest.approx(end, abs=0.05)
        hand.press("Tasks", "Start").wait(2).press("OFF").wait_for("unfinished").press("BACK")
        assert span() == ["100.00 °F", "500.00 °F", "10.00"]
        assert "A run is paused" in hand.screen.body
        assert hand.press("Paused").screen.soft_keys == ("Resume", "End run")
    with hand:
        go_home(hand)
        assert span() == ["100.00 °F", "500.00 °F", "10.00"]


def test_a_span_is_read_and_a_thermocouple_outlasts_the_junction_sensors_start():
    with Hand(files={"settings.json": SAMPLE.with_name("settings-1-span.json").read_bytes()}) as hand:
        assert hand.screen.hint == "reading yet"
        assert large(hand.wait(2), 2) == pytest.approx(200, abs=0.02)
        assert large(hand.press("UP"), 2) == pytest.approx(260, abs=0.02)
        assert "24V off" in hand.screen.heading
        hand.circuit.terminals.apply("ohm", 109.73)
        hand.type("300").press("Inputs")
        for _ in range(4):
            hand.select("Junction", "Pt100 on the Ω input").wait(1.1)
            assert hand.circuit.terminals.output == ("mV", pytest.approx(12.209 - 1.000, abs=0.004))


def test_the_24_v_never_goes_off_without_a_word_and_home_scales_the_current():
    def switch_on():
        go_home(hand).press("Inputs").select("24 V loop supply").press("BACK").wait(1)
        assert hand.circuit.front_end.loop_supply_is_on
        assert "off" not in hand.screen.heading

    def assert_told():
        assert not hand.circuit.front_end.loop_supply_is_on
        assert "24V off" in go_home(hand).wait(1).screen.heading
        assert "24 V loop supply has gone off" in hand.screen.body + hand.screen.hint

    hand = hart_hand()
    with hand:
        hand.press("Inputs").select("Input 1", "Current, mA")
        switch_on()
        hand.press("Source", "OK").select("Resistance thermometer…", "Pt100", "Value at 100 %").type("200")
        hand.press("BACK").type("150").wait(40)
        error = hand.unit.planted_error(150)
        shown = re.fullmatch(r"mA: (\S+) % (\S+) °C +Error (\S+)", hand.screen.rows[6]).groups()
        assert list(map(float, shown)) == pytest.approx([75 + error / 2, 150 + error, error], abs=0.06)
        for name in ("excitation-high", "low-battery", "adc-silent"):
            hand.type("100")
            faults.inject(hand.circuit, name)
            hand.wait(3)
            assert "24V off" in hand.screen.heading, name
            faults.clear(hand.circuit, name)
            switch_on()
        hand.type("100").press("Inputs").select("Input 1", "Function", "Voltage, V")
        assert "has gone off" in hand.screen.body
        assert_told()
        for way in (("OFF",), ("Tasks", "Start", "OFF")):
            switch_on()
            hand.press(*way).wait(2)
            assert_told()
        switch_on()
    with hand:
        assert_told()
        assert "24V" not in hand.press("Inputs", "BACK").screen.heading


def test_every_list_opens_at_the_present_entry():
    def reopened(row, *way):
        return hand.select(row, *way).select(row).screen.selected

    with Hand() as hand:
        hand.press("Inputs")
        assert reopened("Junction", "None: 0 °C") == "None: 0 °C"
        hand.press("BACK").select("Input 1", "Resistance, Ω", "Input 1")
        assert reopened("Wires", "3 wires") == "3 wires"
        assert hand.press("BACK").select("Function").screen.selected == "Resistance, Ω"
        go_home(hand).press("Source")
        assert reopened("Function", "Thermocouple…", "Type J") == "Thermocouple…"
        assert hand.press("OK").screen.selected == "Type J"
        go_home(hand).press("Menu").select("Quick task")
        assert reopened("Tolerance", "none") == "none"


def test_the_calculator_and_the_temperature_unit():
    with Hand() as hand:
        hand.press("Menu").select("Sensor calculator", "Signal").type("175.856")
        assert hand.value("Temperature") == "200.000 °C"
        hand.select("Temperature").type("851")
        assert "from -200.0 to 850.0 °C" in hand.screen.body
        hand.press("Close", "BACK").select("Settings", "Temperature unit", "°F").press("BACK")
        hand.select("Sensor calculator", "Sensor", "Type K", "Temperature").type("212").select(
            "Junction"
        ).type("77")
        assert float(hand.value("Signal").split()[0]) == pytest.approx(4.096 - 1.000, abs=0.001)


def test_a_probe_is_typed_in_checked_measured_with_and_deleted():
    with Hand() as hand:
        hand.circuit.front_end.terminals.apply("ohm", 138.5055 * 1.0002)
        hand.press("Menu").select("Standards", "Probes").press("New", "OK", "OK", "1", "Accept")
        hand.type("10.002").press(*"3.9083", "Exponent", "-").type("2").press(
            *"-5.775", "Exponent", "-"
        ).type("7")
        hand.press("Save")
        assert "'a' = 3.9083e-2 is implausible" in hand.screen.body
        hand.press("Close").select("r0").type("100.02").type("0.0039083").press("Save")
        go_home(hand).press("Inputs", "OK").select("Reference probe…", "A1")
        assert large(go_home(hand).wait(3), 0) == pytest.approx(100, abs=0.01)
        hand.press("Menu").select("Standards", "Probes").press("Delete", "OK")
        assert hand.screen.selected == "A1"
        hand.press("Delete", "Yes")
        assert go_home(hand).screen.rows[1] == "off"


def test_settings_outlast_a_power_cut_and_the_clock_refuses_no_date():
    hand = Hand()
    with hand:
        hand.press("Menu").select("Settings", "Date and time").type("203102291200")
        assert "No such time" in hand.screen.body
        hand.press(*["DEL"] * 9).type("202291200")
        assert hand.value("Date and time") == "2032-02-29 12:00"
        usual = hand.circuit.display._settings[0x81]
        hand.select("Contrast", "Darker", "Language 语言", "中文")
    with hand:
        assert hand.seen.soft_keys[0] == "任务"
        assert hand.circuit.display._settings[0x81] > usual


def test_the_sample_settings_are_read_and_a_half_written_draft_is_ignored():
    with Hand(files={"settings.json": SAMPLE.read_bytes(), "settings.json-being-made": b'{"form'}) as hand:
        assert hand.wait(1).screen.rows[0].endswith("°F")
        assert hand.seen.soft_keys[0] == "任务"


@pytest.mark.parametrize("stored", [b"{}", sealed_bytes({"format": 2, "language": "zh"})])
def test_unreadable_settings_are_reported_and_kept(stored):
    with Hand(files={"settings.json": stored}) as hand:
        assert "back at their defaults" in hand.screen.body
        assert hand.press("Close").screen.soft_keys[0] == "Tasks"
    assert hand.file("settings.json-unreadable") == stored
