"""Logging and transmitter simulation at the keys."""

import pytest

from ui.hand import Hand
from ui.test_everywhere import assert_readable
from ui.tours import go_home


def with_two_inputs(hand):
    hand.circuit.terminals.apply("ohm", 119.3971)
    hand.circuit.terminals.loop_back("mA")
    hand.press("Inputs").select("Input 1", "Resistance thermometer…", "Pt100", "Input 2", "Current, mA")
    return go_home(hand)


def number(hand, label):
    return float(hand.value(label).split()[0])


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_simulated_transmitter_is_logged(language):
    with Hand(language=language) as hand:
        hand.press("Menu").select("Logging").press("New").type("1")
        assert "Both inputs are off" in hand.screen.body
        with_two_inputs(go_home(hand)).press("Menu").select("Transmitter simulation", "Value at 20 mA")
        assert "1 to 2500 K" in hand.type("0").press("Start").screen.body
        assert not hand.circuit.terminals.output
        hand.press("Close").select("Value at 20 mA").type("200").select("On a sensor's fault", "low, 3.5 mA")
        hand.press("Start").wait(2).press("UP").wait(1)
        assert hand.circuit.terminals.output == ("mA", pytest.approx(8, abs=0.03))
        assert "The output follows" in hand.press("Menu").select("HART").screen.body

        hand.press("Close").select("Logging").press("New").type("1").wait_for("unless signals jump")
        hand.press("Start").wait_for("Mean").wait(3)
        assert number(hand, "Mean") == pytest.approx(50, abs=0.1) and hand.screen.has_picture
        hand.circuit.terminals.apply("ohm", None)
        hand.wait_for("Open sensor").wait(3)
        assert not hand.screen.has_picture
        hand.press("Input 2")
        assert [number(hand, "Lowest"), number(hand, "Highest")] == pytest.approx([3.5, 8], abs=0.03)

        assert ("LOG" if language == "en" else "记录中") in go_home(hand).seen.heading
        assert "A log is running" in hand.press("Tasks").screen.body
        assert hand.circuit.terminals.output
        assert "A log is running" in hand.press("OFF", "Menu").select("HART").screen.body
        hand.press("Close").select("Logging").press("Stop", "Yes")
        assert "readings" in hand.screen.rows[0] or "个读数" in hand.seen.rows[0]
        assert "No logs yet" in hand.press("Delete", "Yes").screen.body
        hand.shown[:] = [seen for seen in hand.shown if seen.in_english().body != "One moment…"]
        assert_readable(hand, language)
        # The logger gives up its room for a run.
        go_home(hand).press("Tasks", "Start").wait(3)
        assert "A log is running" not in hand.screen.body
    assert hand.simulator.starts == 1
