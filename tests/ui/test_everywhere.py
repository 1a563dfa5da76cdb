"""What must hold on every screen."""

import os
import random
import re

import pytest
import serial

from fieldcal._build.firmware_files import PACK, compile_module, compiled_modules, pack
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.circuit import KEYS
from support.every_feature import ENTRIES, after_using
from support.stored_records import on_flash, record_texts
from ui.hand import Hand
from ui.tours import WITH_THE_INSTRUMENT, WITHOUT_IT, connect_hart, example, go_home, hart_action, hart_hand

RECORD = on_flash(record_texts(1))
# These load larger features, and some end manual work and begin it anew.
SLOW_ROUNDS = 50 if os.environ.get("FIELDCAL_THOROUGH") else 3
_SAME_IN_CHINESE = r"fieldcal|Language|English|pico|KiB|min|Rtp|Pt\d+|m[AV]"


def with_functions(hand):
    hand.press("Inputs", "OK").select("Current, mA").press("BACK", "Source", "OK").select("Voltage, mV")
    return go_home(hand)


def assert_readable(hand, language):
    for seen in hand.shown:
        texts = (seen.heading, *seen.rows, seen.hint, *seen.soft_keys)
        # The font's stand-in for a missing glyph is a question mark; a true one ends a sentence.
        cut = [text for text in texts if "\ufffd" in text or re.search(r"\?\S|\s\?", text)]
        cut += [
            text for text in texts if "…" in text and not re.search("(meter|couple|probe|阻|偶|头)…$", text)
        ]
        assert not cut, seen
        if language == "zh":
            assert not re.search("[a-z]{3}", re.sub(_SAME_IN_CHINESE, "", " ".join(texts))), seen


@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_screen_is_cut_off_or_untranslated_and_back_leads_home(language):
    with hart_hand(language, files=RECORD) as hand:
        with_functions(hand)
        for name, tour in (WITH_THE_INSTRUMENT | WITHOUT_IT).items():
            go_home(tour(hand))
            if name in ("tasks", "details", "records"):
                # They show the example's own English names.
                hand.shown[:] = (
                    [seen for seen in hand.shown if not re.search("[a-z]{3}", seen.body)]
                    if language == "zh"
                    else hand.shown
                )
        connect_hart(hand).press("Set up").wait_for("Damping").select("Unit", "K").press("Cancel", "BACK")
        hart_action(hand, "Loop test").press("Yes").wait_for("Fixed at").press("Release")
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Cancel").wait_for("Primary").press("OFF")
    assert len(hand.shown) > 60
    assert_readable(hand, language)


def _type_in_an_sprt(hand):
    """The certificate is that of the examples' SPRT-1."""
    hand.press("Menu").select("Standards", "Probes").press("New").select("SPRT: ITS-90 coefficients")
    hand.press("OK", "Accept").type("25.319871").point_at("a8").type("-0.00012134").type("-0.000009919")
    assert hand.press("Save").screen.selected == "A"
    return hand


def _save_a_quick_task(hand):
    hand.press("Menu").select("Quick task", "Tag").press("Clear", "7", "Accept", "Save")
    assert hand.file("tasks/7.json")
    return hand


@pytest.mark.parametrize(("language", "after_a_run"), [("en", False), ("zh", True)])
def test_every_screen_opens_with_two_inputs_and_the_source_on(language, after_a_run):
    """With three sensors, one of them an ITS-90 probe. A run leaves names on the heap for good."""
    hand = hart_hand(language, files=RECORD)
    terminals = hand.circuit.terminals

    def switch_on():
        go_home(hand).type("100").wait(3)
        assert [row.split()[-1] for row in hand.screen.rows[:6:2]] == ["°C"] * 3
        assert "-----" not in hand.screen.body
        assert terminals.output[0] == "mV"

    with hand:
        if after_a_run:
            hand.follow(
                lambda screen: "Record saved" in screen.body,
                lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None,
            )
            hand.shown.clear()
        terminals.apply("ohm", 35.26)
        terminals.apply("mV", 4.096)
        go_home(hand).press("Inputs").select("Input 2", "Thermocouple…", "Type K")
        hand.press("BACK", "Source", "OK").select("Thermocouple…", "Type J").press("BACK").type("100")
        go_home(_type_in_an_sprt(hand)).press("Inputs").select("Input 1", "Reference probe…", "A")
        switch_on()
        tours = WITH_THE_INSTRUMENT | WITHOUT_IT | {"saving a task": _save_a_quick_task}
        tours["functions"] = lambda hand: hand.press("Inputs").select("Input 2", "Function", "Thermocouple…")
        tours["a probe"] = lambda hand: hand.press("Menu").select("Standards", "Probes").press("Details")
        del tours["adjustment"]
        for name, tour in tours.items():
            go_home(tour(hand))
            assert terminals.output, name
        assert [seen for seen in hand.shown if "outputs off" in seen.in_english().body] == []

        # The adjustment and a trim need the terminals themselves.
        WITHOUT_IT["adjustment"](hand).press("Yes").wait_for("Passcode").press("Cancel")
        switch_on()
        hand.press("Menu").select("HART").press("OK", "Done").wait_for("Primary variable")
        assert hand.value("Measured") == "no input is on mA"
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Yes").wait_for("Input: to").press("OFF")
        switch_on()
    assert hand.simulator.starts == 1
    assert [
        seen for seen in hand.shown if re.search("(?i)fault|memory|not poss", seen.in_english().body)
    ] == []


@pytest.mark.parametrize(("seed", "language"), [(1, "en"), (2, "zh")])
def test_random_keys_crash_nothing_and_off_always_works(seed, language):
    chance = random.Random(seed)
    keys = [*KEYS, *["OK", "DOWN", "F1", "F2", "F4"] * 4]
    with hart_hand(language, files=RECORD) as hand:
        for _ in range(250):
            key = chance.choice(keys)
            hand.press(key)
            assert key != "OFF" or hand.circuit.front_end.outputs_are_off
            assert "memory" not in hand.screen.body
    assert hand.simulator.starts == 1
    assert len({seen.heading.split()[0] for seen in hand.shown}) > 6


def _growth(hand, tours, rounds):
    """In bytes, from the second round on: the first fills cursors' places and MicroPython's tables."""
    levels = []
    for _ in range(rounds + 1):
        for tour in tours:
            go_home(tour(hand))
        levels.append(hand.wait(1).gauge.used)
    return max(levels[-2:]) - max(levels[:2])


@pytest.mark.thorough
def test_the_heap_is_level_after_fifty_visits_beside_the_instrument():
    with Hand(gauge=True) as hand:
        assert _growth(with_functions(hand), WITH_THE_INSTRUMENT.values(), 50) < 400


def test_the_heap_is_level_after_the_other_features():
    def hart(hand):
        connect_hart(hand).press("Set up").wait_for("Damping").press("BACK")
        hart_action(hand, "Loop test").press("Cancel")
        return hart_action(hand, "Make a task").wait_for("Pt100").press("OFF")

    with hart_hand(files=RECORD, gauge=True) as hand:
        assert _growth(hand, [*WITHOUT_IT.values(), hart], SLOW_ROUNDS) < 400


def test_no_screen_runs_out_of_memory_with_every_name_three_sensors_and_a_pc_that_keeps_asking():
    files = RECORD | after_using(ENTRIES) | {"tasks/thermometer.json": sealed_bytes(example("thermometer"))}
    tours = {"save": _save_a_quick_task, "probe": _type_in_an_sprt} | WITH_THE_INSTRUMENT | WITHOUT_IT
    with Hand(language="zh", files=files) as hand, serial.Serial(hand.simulator.port, timeout=0) as port:

        def ask(line):
            port.write(line + b"\n")
            reply = b""
            for _ in range(100):
                hand.wait(0.5)
                if (reply := reply + port.read(200)).endswith(b"\n"):
                    break
            return reply.strip()

        set_up = b'SOUR:FUNC TEMP,Pt100;:CONF2:TEMP K;:CONF1:TEMP "thermometer/SPRT-1"'
        assert ask(set_up + b"\nSYST:ERR?").startswith(b"0,")
        for name, tour in tours.items():
            if name not in ("functions", "adjustment"):
                assert ask(b"OUTP ON;:CONF2?") == b'"K",4', name
                tour(hand)
                assert ask(b"OUTP?;:CONF2?") == b'1;"K",4', name
                go_home(hand.press("OFF"))
        assert ask(b"OUTP ON;:FETC?;:LOG:STAR 1;STAT?").endswith(b";1")
        hand.wait(70).press("Menu").select("Logging").wait(5)
        assert int(ask(b"LOG:COUN?")) > 60
    assert not [seen for seen in hand.shown if "内存" in seen.body]


def test_a_screen_that_runs_out_of_memory_says_so_and_manual_work_goes_on(tmp_path):
    (tmp_path / "greedy.py").write_text("def show(panel):\n    bytearray(1_000_000)\n")
    greedy = {"calibrator/ui/screens/calculator.mpy": compile_module(tmp_path / "greedy.py", "greedy")}
    with Hand(files={PACK: pack(compiled_modules() | greedy)}) as hand:
        with_functions(hand).type("10").press("Menu").select("Sensor calculator")
        assert "Memory is short" in hand.screen.body
        go_home(hand.press("Close"))
        assert hand.circuit.terminals.output == ("mV", pytest.approx(10, abs=0.01))
    assert hand.simulator.starts == 1
