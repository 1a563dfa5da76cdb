"""Whatever the operator does, the record says what happened on the bench.

The model is the uninterrupted run, and the bench's own errors. FIELDCAL_THOROUGH adds tasks and seeds.
"""

import os
import random
import re
from functools import cache
from itertools import cycle

import pytest

from fieldcal._simulator.bench import faults
from support.rig import Rig

IS_THOROUGH = bool(os.environ.get("FIELDCAL_THOROUGH"))
TASKS = {
    # It fails as found, so every screen of a sourced run comes up.
    "strokes": """
        procedure = "transmitter"
        strokes = "up-down"
        points = [100, 200]
        [[unit]]
        tag = "TT-1"
        sensor = "Pt100"
        range = [0, 200]
        tolerance = "0.01 %span"
    """,
    "typed": """
        procedure = "online"
        points = [40]
        [[unit]]
        tag = "T"
        range = [20, 120]
        resolution = 0.01
        tolerance = "0.001 °C"
    """,
    "hart": """
        procedure = "transmitter"
        points = [0, 200]
        [[unit]]
        tag = "TT-1"
        sensor = "Pt100"
        range = [0, 200]
        hart = true
        tolerance = "0.25 %span"
    """,
}
KINDS = ("OFF", "pause", "fault", "power")
CASES = [(task, kind) for task in TASKS for kind in KINDS]
QUICK_CASES = [("strokes", "pause"), ("strokes", "fault"), ("strokes", "power")]
KEYS = ["F1", "F2", "F3", "F4", "OK", "OK", "BACK", "OFF", "UP", "DOWN", "LEFT", "RIGHT", "DEL"]


def is_of_the_run(screen):
    return bool(screen.soft_keys) and bool(re.search(r"^job|as (found|left)|^Adjustment", screen.heading))


def recovering(screen):
    """What anyone would answer on the way back into a run."""
    if "Try again" in screen.soft_keys:
        return "Try again"
    return "Close" if screen.body.startswith("Fault") and "Close" in screen.soft_keys else None


def essence(record):
    """Without times, noise and repeats."""
    kept = [taken for taken in record["readings"] if not taken.get("discarded")]
    return {
        "readings": [
            [taken.get(key) for key in ("stage", "round", "point", "stroke", "gate", "measured")]
            + [[reading[0] for reading in taken["readings"]]]
            for taken in kept
        ],
        "results": [[one[key] for key in ("stage", "unit", "point", "verdict")] for one in record["results"]],
        "checks": sorted({(one["check"], one["result"]) for one in record["checks"]}),
        "rounds": [one["units"] for one in record.get("adjustments", ())],
        "trims": {one.get("trimmed") for one in record["hart"]},
        **{key: record[key] for key in ("room", "deviations", "warnings", "task")},
    }


def assert_true_to_the_bench(rig, record):
    adjusted = {tag: one["time"] for one in record.get("adjustments", ()) for tag in one["units"]}
    for taken in record["readings"]:
        if taken["stage"] == "as-left" and not taken.get("discarded"):
            assert all(adjusted[tag] <= taken["time"] for tag in taken["units"])
    hurried = {(one["stage"], one["point"]) for one in record["deviations"] if "point" in one}
    for result in record["results"]:
        if (result["stage"], result["point"]) not in hurried:
            unit, planted = rig.scene.units[result["unit"]], rig.scene.planted_error(result)
            play = unit.planted_hysteresis(float(result["point"]))
            margin = max(0.04, float(result["reported"]["U_degC"])) + play / 2 * ("hysteresis" not in result)
            assert float(result["error_degC"]) == pytest.approx(planted, abs=margin), result
            if "hysteresis" in result:
                assert float(result["reported"]["hysteresis_degC"]) == pytest.approx(play, abs=0.02), result
    assert rig.circuit.front_end.outputs_are_off


@cache
def uninterrupted(task):
    return Rig(TASKS[task], seed=3).run().record()


@pytest.mark.parametrize(("task", "kind"), CASES if IS_THOROUGH else QUICK_CASES)
def test_a_run_that_is_broken_off_at_every_screen_gives_the_same_record(task, kind):
    rig, seen = Rig(TASKS[task], seed=3), set()
    troubles = cycle(["open-loop", "adc-silent", "low-battery", "clock-silent"])

    def answer(screen):
        if way_back := recovering(screen):
            for name in faults.active(rig.circuit):
                faults.clear(rig.circuit, name)
            return way_back
        if screen.soft_keys == ("Stay", "Pause"):
            return "Pause"
        name = (screen.heading, re.sub(r"-?[\d.]+|within|outside", "", screen.body), screen.soft_keys)
        if name in seen or not is_of_the_run(screen) or "Later" in screen.soft_keys:
            return None
        seen.add(name)
        if kind == "fault":
            faults.inject(rig.circuit, next(troubles))
            return None
        if kind == "power":
            rig.simulator.cut_power()
            return ""
        return "OFF" if kind == "OFF" else "BACK"

    record, model = rig.run(answer).record(), uninterrupted(task)
    assert len(seen) > 12
    assert rig.saw("Fault" if kind == "fault" else "is unfinished")
    assert {one["stage"] for one in model["results"]} == {"as-found", "as-left"}
    assert essence(record) == essence(model)
    assert_true_to_the_bench(rig, record)


@pytest.mark.parametrize("seed", range(12 if IS_THOROUGH else 2))
def test_random_keys_neither_crash_a_run_nor_falsify_its_record(seed):
    rig, chance, presses = Rig(TASKS["strokes"], seed=3), random.Random(seed), []

    def answer(screen):
        if way_back := recovering(screen):
            return way_back
        if len(presses) < 150 and is_of_the_run(screen) and chance.random() < 0.25:
            presses.append(chance.choice(KEYS))
            # It may be Done, at the wiring.
            rig.scene.connected = rig.scene.units["TT-1"]
            return presses[-1]
        return None

    record = rig.run(answer).record()
    assert len(presses) > 20
    assert rig.simulator.starts == 1
    assert_true_to_the_bench(rig, record)
    assert "points-not-taken" not in [one["kind"] for one in record["deviations"]]
