"""Transmitters as their manuals describe them, on the unix port: in a run, and on the HART screens."""

import json
from pathlib import Path

import pytest

from fieldcal._simulator.bench.hart.host import Host
from fieldcal._simulator.bench.hart.messages import ACK
from fieldcal._simulator.flash_image import mounted, write_files
from hart.rig import Analyser
from support.documents import text_of
from support.rig import Rig
from ui.tours import hart_action, hart_hand

TASK = """procedure = "transmitter"
points = [200]
[[unit]]
tag = "TT-1"
sensor = "Pt100"
range = [0, 200]
tolerance = "0.25 %span"
hart = true
"""
DIGITAL = TASK.replace("hart = true", 'output = "hart"\npolling_address = 3')
SAMPLES = Path(__file__).parents[1] / "samples"


class Awkward(Rig):
    """Notes each time that the transmitter starts."""

    def __init__(self, kind, task=TASK):
        super().__init__(task)
        self.unit = self.scene.units["TT-1"]
        self.unit.become(kind)
        self.unit.stages.set_damping(0.3)
        self.application = self.unit.transmitter.application
        self.starts = set()

    def run(self, override=None, until=None):
        def watched(screen):
            if self.unit.stages.powered:
                self.starts.add(self.unit.stages.started_us)
            return override(screen) if override else None

        return super().run(watched, until)

    def verdicts(self):
        return [result["verdict"] for result in self.record()["results"]]

    def checks_not_met(self):
        return [one["check"] for one in self.record()["deviations"] if one["kind"] == "check-not-met"]

    def said(self, language="en"):
        return text_of(self.record(), "xlsx", language)


def finishing(screen):
    return "Finish" if "Finish" in screen.soft_keys else None


def test_a_transmitter_in_multidrop_is_trimmed_and_gets_its_damping_back():
    rig = Awkward("ordinary", DIGITAL)
    rig.unit.stages.input_errors_k = (0.9, 0.9)
    assert rig.run().verdicts() == ["fail", "pass"]
    assert rig.unit.stages.damping_s == pytest.approx(0.3)
    assert "Left changed" not in rig.said()


def test_one_without_trim_commands_is_trimmed_by_hand_and_stays_warm():
    rig = Awkward("no-trim-commands")
    assert rig.run().verdicts() == ["fail", "pass"]
    assert rig.saw("TT-1 takes no HART trim of either stage")
    assert (len(rig.starts), rig.application.change_counter) == (1, 0)
    assert "Trimmed by hand" in rig.said()
    assert "Trimmed by HART" not in rig.said()


def test_a_refused_trim_keeps_the_loop_powered_and_is_no_adjustment():
    rig = Awkward("ordinary")
    # More than the transmitter lets a trim correct.
    rig.unit.stages.input_errors_k = (-11, -11)

    def answer(screen):
        if "By hand" in screen.soft_keys or "Span" in screen.soft_keys:
            return "Skip"
        return finishing(screen) if rig.saw("too much correction") else None

    record = rig.run(answer).record()
    assert rig.saw("too much correction. The loop stays powered")
    assert (len(rig.starts), rig.unit.stages.damping_s) == (1, pytest.approx(0.3))
    assert (record["adjustment"], record.get("adjustments"), rig.verdicts()) == (None, None, ["fail"])


def test_pulsed_excitation_is_made_steady_with_the_loop_powered():
    rig = Awkward("pulsed-excitation").run(finishing)
    assert rig.saw("Active Calibrator Mode")
    assert (len(rig.starts), rig.checks_not_met(), rig.verdicts()) == (1, [], ["fail"])


def test_going_on_with_pulses_and_with_another_master_are_stated_deviations():
    rig = Awkward("pulsed-excitation")
    hosts = []

    def answer(screen):
        if "settle" in screen.body and not hosts:
            hosts.append(Host(rig.scene.hart_line, rig.application.long_address, True))
        return "Go on" if "Go on" in screen.soft_keys else finishing(screen)

    rig.run(answer)
    assert (len(rig.starts), rig.checks_not_met()) == (1, ["steady-excitation", "silent-bus"])
    assert len([screen for screen in rig.saw("states a deviation") if "Go on" in screen.soft_keys]) == 2
    assert "TT-1: it pulsed its excitation current" in rig.said()
    assert "TT-1：读取模拟输出时回路上有 HART 通信" in rig.said("zh")


def test_bursts_are_silenced_for_the_readings_and_come_back_also_after_off():
    rig = Awkward("bursting")
    analyser, when_paused = Analyser(rig.scene.hart_line), []

    def answer(screen):
        if not (rig.application.bursting or when_paused) and screen.body.startswith("Switching"):
            return "OFF"
        if "Resume" in screen.soft_keys:
            when_paused.append((rig.application.bursting, rig.circuit.front_end.outputs_are_off))
        return finishing(screen)

    rig.run(answer)
    # The digital value is read after each reading of the current.
    beside_readings = [one for one, _, _ in analyser.log if (one.kind, one.command) == (ACK, 1)]
    assert {reply.bursting for reply in beside_readings} == {False}
    assert set(when_paused) == {(True, True)}
    assert (rig.application.bursting, rig.checks_not_met()) == (True, [])
    assert "Burst mode switched off for the readings" in rig.said()
    assert "Left changed" not in rig.said()


def test_a_run_that_is_ended_after_a_power_cut_states_that_burst_mode_is_left_off():
    rig = Awkward("bursting", TASK.replace("[200]", "[0, 200]"))
    rig.run(until=lambda: not rig.application.bursting and rig.screens[-1].heading.startswith("200"))
    rig.run(lambda screen: "End run" if "End run" in screen.soft_keys else finishing(screen))
    assert not rig.application.bursting
    assert rig.saw("TT-1 is left with its burst mode off")
    assert "Left changed" in rig.said()


def test_stored_notes_are_acted_on_also_in_multidrop():
    rig = Awkward("ordinary", DIGITAL)
    rig.unit.stages.set_damping(0)
    rig.application.revision, rig.application.burst_codes = 7, [0, 0, 0]
    name = "hart-f921" + rig.application.long_address[2:].hex()
    notes = {name + ".json": "hart-note-1.json", name + "-burst.json": "hart-burst-note-1.json"}
    write_files(rig.circuit.flash, {path: (SAMPLES / sample).read_bytes() for path, sample in notes.items()})
    rig.run(until=lambda: rig.saw("Warming up"))
    assert (rig.unit.stages.damping_s, rig.application.burst_codes) == (1.5, [1, 0, 1])
    with mounted(rig.circuit.flash) as files:
        assert not notes.keys() & files.listdir()


def test_a_slow_start_is_waited_for_and_trying_again_keeps_the_power_on():
    rig = Awkward("slow-start")
    rig.unit.transmitter.start_up_us = 75_000_000
    answers = {("Stop",): "Stop", ("Try again", "Stop"): "Try again"}
    rig.run(lambda screen: answers.get(screen.soft_keys), lambda: rig.saw("Warming up"))
    assert rig.saw("Waiting for the transmitter to start: 40 of 40 s")
    assert (len(rig.saw("none answers")) > 0, len(rig.starts)) == (True, 1)


@pytest.mark.thorough
def test_the_screens_wait_for_a_slow_start_and_ask_about_pulses_in_a_trim():
    hand = hart_hand()
    hand.unit.transmitter.start_up_us = 8_000_000
    hand.unit.transmitter.pulses = True
    hand.unit.transmitter.set_bursting(True)
    stages, application = hand.unit.stages, hand.unit.transmitter.application
    with hand:
        hand.press("Menu").select("HART").press("OK", "Done").wait_for("to start: ")
        hart_action(hand.wait_for("Primary variable", 40), "Loop test").press("Yes").wait_for("Fixed at")
        assert not application.bursting
        hart_action(hand.press("Release"), "Trim").wait_for("Pt100").press("OK", "Yes", "Done")
        assert application.bursting
        hand.wait_for("Which stage", 50).press("Input").wait_for("Active Calibrator Mode", 60)
        hand.unit.make_steady()
        hand.press("Try again").wait_for("Which stage").press("Input").wait_for(
            "back at its own damping", 120
        )
        assert stages.sensor_trim(200 + stages.input_errors_k[1]) == pytest.approx(200, abs=0.06)
        assert application.bursting


def test_a_hart_5_transmitter_in_multidrop_on_the_screens():
    hand = hart_hand()
    hand.unit.become("multidrop")
    hand.unit.transmitter.application.revision = 5
    with hand:
        hand.press("Menu").select("HART").press("OK", "Done").wait_for("to start: ").press("Skip")
        hand.wait_for("one answers at 3").press("Use it").wait_for("Primary variable")
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Yes", "Done").wait_for("Which stage")
        assert hand.screen.soft_keys == ("Input", "Skip")
        hand.press("Skip").wait_for("of its output stage").press("By hand").wait_for("live screen")
        hart_action(hand.press("Close"), "Make a task").wait_for("Pt100").press("OK", "Save")
    (unit,) = json.loads(hand.file("tasks/TT-104.json"))["units"]
    assert (unit["output"], unit["polling_address"]) == ("hart", 3)
