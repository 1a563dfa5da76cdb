"""HART transmitters in a calibration, on the unix port."""

import os
import random

import pytest

from fieldcal import FieldcalError
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench.hart.transmitter import one_in
from support.rig import EXAMPLES_HEAP, Rig

SHORT = """procedure = "transmitter"
points = [0, 200]
[[unit]]
tag = "TT-1"
sensor = "Pt100"
range = [0, 200]
hart = true
tolerance = "0.25 %span"
"""
SPOILING = [0, 10] if os.environ.get("FIELDCAL_THOROUGH") else [10]


def transmitter_of(rig):
    (unit,) = rig.scene.units.values()
    return unit.transmitter


def verdicts(record, stage):
    return [result["verdict"] for result in record["results"] if result["stage"] == stage]


def run_example(name, spoil_one_in):
    rig = Rig(read_task(example_task(name)), heap=EXAMPLES_HEAP)
    transmitter = transmitter_of(rig)
    damping_s = transmitter.stages.damping_s
    if spoil_one_in:
        transmitter.spoil = one_in(spoil_one_in, random.Random(6))
    record = rig.run().record()
    assert bool(transmitter.spoiled_replies) == bool(spoil_one_in)
    assert (transmitter.stages.damping_s, transmitter.stages.fixed_ma) == (pytest.approx(damping_s), None)
    for result in record["results"]:
        expanded = float(result["reported"]["U_degC"])
        assert float(result["error_degC"]) == pytest.approx(rig.scene.planted_error(result), abs=expanded)
    return rig, record


@pytest.mark.parametrize("spoil_one_in", SPOILING)
def test_fails_as_found_is_trimmed_and_passes_as_left(spoil_one_in):
    rig, record = run_example("transmitter-hart", spoil_one_in)
    assert verdicts(record, "as-found")[2:] == ["fail"] * 3
    assert verdicts(record, "as-left") == ["pass"] * 5
    assert [entry.get("trimmed") for entry in record["hart"]] == [None, "input", "output"]
    stages = transmitter_of(rig).stages
    upper = record["results"][4]["hart"]
    assert float(upper["input_error_degC"]) == pytest.approx(stages.input_errors_k[1], abs=0.1)
    assert float(upper["output_error_degC"]) == pytest.approx(stages.output_errors_ma[1] / 0.08, abs=0.03)
    assert (upper["off"], record["results"][9]["hart"]["off"]) == (["input", "output"], [])


@pytest.mark.parametrize("spoil_one_in", SPOILING)
def test_the_digital_method(spoil_one_in):
    _, record = run_example("transmitter-digital", spoil_one_in)
    assert verdicts(record, "as-found") == ["pass"] * 5
    assert {result["error_unit"] for result in record["results"]} == {"degC"}


def test_only_the_stage_that_is_off_is_named():
    rig = Rig(SHORT)
    transmitter_of(rig).stages.input_errors_k = (0, 0)
    record = rig.run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None).record()
    assert record["results"][1]["hart"]["off"] == ["output"]
    assert rig.saw("The output stage is off")
    assert not rig.saw("The input stage is off")


@pytest.mark.parametrize("how", ["key", "power"])
def test_damping_and_current_are_put_back_after_an_abort(how):
    rig = Rig(SHORT)
    stages = transmitter_of(rig).stages
    damping_s, aborted, when_back = stages.damping_s, [], []

    def answer(screen):
        if stages.fixed_ma and not aborted:
            aborted.append(stages.damping_s)
            return "OFF" if how == "key" else ""
        if aborted and screen.soft_keys[:1] == ("Resume" if how == "key" else "Both",):
            when_back.append((stages.damping_s, stages.fixed_ma))
        return None

    if how == "power":
        rig.run(answer, lambda: aborted)
        assert stages.damping_s == 0
    rig.run(answer, lambda: when_back)
    assert aborted == [0]
    assert when_back[0] == (pytest.approx(damping_s), None)


def test_write_protection_is_respected():
    rig = Rig(SHORT)
    application = transmitter_of(rig).application
    application.write_protected = True
    with pytest.raises(FieldcalError, match=r"(?i)write.protect"):
        rig.run()
    assert application.change_counter == 0


def test_a_device_at_another_address_is_offered():
    rig = Rig(SHORT.replace("hart = true", 'output = "hart"'))
    transmitter_of(rig).application.polling_address = 3
    record = rig.run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None).record()
    assert rig.saw("No device at polling address 0, but one answers at 3")
    for result in record["results"]:
        assert float(result["error"]) == pytest.approx(
            rig.scene.planted_error(result), abs=float(result["U"])
        )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda unit: setattr(unit.transmitter, "set_power", lambda on: None), "no loop current"),
        (
            lambda unit: setattr(unit.transmitter, "receive", lambda *_: None),
            "current flows, but none answers",
        ),
        (lambda unit: setattr(unit.stages, "range_celsius", (0, 150)), "ranged 0 to 150 °C, unlike its task"),
        (lambda unit: setattr(unit.stages, "parked", True), "is fixed"),
    ],
)
def test_a_transmitter_that_cannot_be_calibrated_is_diagnosed(change, message):
    rig = Rig(SHORT)
    change(rig.scene.units["TT-1"])
    with pytest.raises(FieldcalError, match=message):
        rig.run()
    # One that draws its current may only be slow, and is no hazard.
    assert rig.circuit.front_end.outputs_are_off != ("current flows" in message)
