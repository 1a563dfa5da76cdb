"""Runs that do not go straight through: gates, pauses, repeats, adjustment and power cuts."""

from dataclasses import replace

import pytest

from fieldcal._simulator.bench.heat import usual_behaviour
from support.rig import Rig

TRANSMITTER = """procedure = "transmitter"
points = [0, 100, 200]
[[unit]]
tag = "TT-1"
sensor = "K"
range = [0, 200]
"""
IN_A_HEAT_SOURCE = """procedure = "{}"
heat_source = "{}"
[standards.S1]
probe = {{ kind = "its90", rtp = 25.5, a8 = -1e-4, b8 = -1e-5 }}
[[unit]]
tag = "T"
range = [20, 120]
points = [40]
"""


def once(when, answer):
    """An override that answers the first screen for which `when` holds."""
    left = [answer]
    return lambda screen: left.pop() if left and when(screen) else None


def points(record):
    return [(taken["point"], taken["stage"], taken.get("discarded", False)) for taken in record["readings"]]


def is_settling_at_100(screen):
    return screen.heading.startswith("100") and "settle" in screen.body


def test_a_repeated_point_keeps_its_discarded_readings():
    rig = Rig(TRANSMITTER)
    record = rig.run(
        once(lambda screen: screen.heading.startswith("100") and "Repeat" in screen.soft_keys, "Repeat")
    ).record()
    assert [(point, discarded) for point, _, discarded in points(record)] == [
        ("0", False),
        ("100", True),
        ("100", False),
        ("200", False),
    ]
    assert [result["point"] for result in record["results"]] == ["0", "100", "200"]
    assert float(record["results"][1]["mean"]) == float(record["readings"][2]["readings"][0][1])


def test_a_pause_switches_the_outputs_off_and_resumes_at_the_unfinished_point():
    rig = Rig(TRANSMITTER)
    pause, off_while_paused = once(is_settling_at_100, "OFF"), []

    def answer(screen):
        if "Resume" in screen.soft_keys:
            off_while_paused.append(rig.circuit.front_end.outputs_are_off)
        return pause(screen)

    record = rig.run(answer).record()
    assert off_while_paused == [True]
    assert [point for point, _, _ in points(record)] == ["0", "100", "200"]


def test_a_power_cut_loses_only_the_unfinished_point():
    rig = Rig(TRANSMITTER)
    rig.run(
        lambda screen: "" if is_settling_at_100(screen) else None,
        lambda: any(map(is_settling_at_100, rig.screens)),
    )
    assert rig.records() == []
    rig.screens.clear()
    record = rig.run().record()
    assert [point for point, _, _ in points(record)] == ["0", "100", "200"]
    assert not [screen for screen in rig.screens if screen.heading.startswith("0 °C")]
    assert not rig.saw("Room temperature")


@pytest.mark.parametrize("consents", [True, False])
def test_adjustment_needs_consent_and_comes_between_the_runs(consents):
    rig = Rig(TRANSMITTER + 'tolerance = "0.01 %span"\n', seed=3)
    asked = []

    def answer(screen):
        if "consented" in screen.body and screen.soft_keys:
            asked.append(screen)
            return "Yes" if consents else "No"
        return "Finish" if asked and "Finish" in screen.soft_keys else None

    record = rig.run(answer).record()
    assert [stage for _, stage, _ in points(record)] == ["as-found"] * 3 + ["as-left"] * 3 * consents
    assert bool(record["adjustment"] and record["adjustment"]["consent"]) == consents
    for result in record["results"]:
        assert float(result["error_degC"]) == pytest.approx(rig.scene.planted_error(result), abs=0.15)


@pytest.mark.parametrize(
    ("procedure", "source", "offset", "steady"),
    [
        ("thermometer", "bath", 0.2, 0.04),
        ("thermometer", "furnace", 5, 0.2),
        ("transmitter-with-sensor", "bath", 2, 0.04),
        ("wbgt", "chamber", 0.5, 0.2),
        ("wbgt", "bath", 0.5, 0.2),
        ("online", "bath", 0.2, 0.05),
    ],
)
def test_a_gate_accepts_no_source_that_is_off_drifting_or_noisy(procedure, source, offset, steady):
    """One run meets the three in turn, each for longer than its gate takes; then the operator goes on."""
    rig = Rig(IN_A_HEAT_SOURCE.format(procedure, source))
    healthy = replace(usual_behaviour(source), lag_s=1, setting_error=0)
    minutes = {"furnace": 1, "bath": 30 if procedure.startswith("transmitter") else 10, "chamber": 20}[source]
    turn_s = 60 * (max(minutes, 20 * (procedure == "wbgt")) + 2)
    faults = {
        "off": replace(healthy, offset=1.3 * offset),
        "drifting": replace(healthy, drift_per_minute=1.5 * steady / minutes, offset=-0.8 * offset),
        # A single minute sees little of the slower waves.
        "noisy": replace(healthy, fluctuation=(4 if minutes == 1 else 2) * steady),
    }
    waiting_for, began = {}, []

    def answer(screen):
        if "Waiting for the" not in screen.body or not screen.soft_keys or not rig.scene.heat:
            return None
        began.append(rig.scene.clock.seconds)
        turn = int((began[-1] - began[0]) // turn_s)
        if turn >= len(faults):
            return "Skip"
        name = list(faults)[turn]
        if name not in waiting_for:
            rig.scene.heat.behaviour = faults[name]
            rig.scene.heat.set(40)
        waiting_for.setdefault(name, []).append(screen.body)
        return ""

    rig.scene.behaviours[source] = faults["off"]
    record = rig.run(
        lambda screen: "Skip" if "triple point" in screen.body and screen.soft_keys else answer(screen)
    ).record()
    assert f"{source} to come within" in waiting_for["off"][-1]
    for name in ("drifting", "noisy"):
        assert any(f"{source} to hold still" in body for body in waiting_for[name][20:])
    assert record["readings"][0]["gate"] == "skipped"
    assert "gate-skipped" in [found["kind"] for found in record["deviations"]]


def test_a_typed_reference_and_a_room_outside_its_limits():
    rig = Rig('procedure = "online"\n[[unit]]\ntag = "T"\nrange = [20, 120]\npoints = [40]\n')
    rig.scene.room_humidity = 90
    record = rig.run().record()
    (result,) = record["results"]
    assert float(result["error"]) == pytest.approx(rig.scene.planted_error(result), abs=0.03)
    assert {"kind": "room-humidity", "value": "90", "low": "0", "high": "85"} in record["deviations"]
    assert rig.saw("U lacks the reference") and rig.saw("U lacks the heat source")
    assert {"kind": "no-budget"} in record["warnings"]


def test_a_resumed_as_left_run_does_not_adjust_again():
    rig = Rig(TRANSMITTER + 'tolerance = "0.01 %span"\n', seed=3)
    pause = once(lambda screen: is_settling_at_100(screen) and "as left" in screen.heading, "OFF")
    record = rig.run(pause).record()
    (paused_at,) = {at for at, screen in enumerate(rig.screens) if "Resume" in screen.soft_keys}
    adjusting = [at for at, screen in enumerate(rig.screens) if "Zero" in screen.soft_keys]
    assert adjusting and max(adjusting) < paused_at
    assert [stage for _, stage, _ in points(record)] == ["as-found"] * 3 + ["as-left"] * 3


def test_a_resumed_run_does_not_offer_the_adjustment_that_was_declined():
    rig = Rig(IN_A_HEAT_SOURCE.format("thermometer", "furnace"))
    rig.run(once(lambda screen: "triple point" in screen.body and screen.soft_keys, "OFF")).record()
    assert rig.saw("is unfinished")
    assert len([screen for screen in rig.screens if "Finish" in screen.soft_keys]) == 1
