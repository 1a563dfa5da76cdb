"""Whole calibrations on the unix port: the firmware must find the errors that the bench planted."""

import pytest

from fieldcal._errors import FieldcalError
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from support.rig import EXAMPLES_HEAP, SHORT_TASK, Rig


def assert_finds_planted_errors(rig, record):
    """And that they stand well out of U, so that finding nothing would not pass."""
    clear = 0
    for result in record["results"]:
        unit = rig.scene.units[result["unit"]]
        low, high = map(float, unit.description["range"])
        gain = 1 if result["error_unit"] == "degC" else (unit.ends[1] - unit.ends[0]) / (high - low)
        planted = rig.scene.planted_error(result) * gain
        assert float(result["error"]) == pytest.approx(planted, abs=float(result["U"])), result
        clear += abs(planted) > 2 * float(result["U"])
    assert clear


@pytest.mark.parametrize(
    ("seed", "settings", "keys"),
    [
        (2, "", 'sensor = "K"\nrange = [-100, 400]'),
        (3, 'cable = { correction = "40 µV", method = "source" }', 'sensor = "J"\nrange = [100, 700]'),
        (4, 'junction = "ice"\ncable = { correction = "-60 µV" }', 'sensor = "E"\nrange = [0, 600]'),
        (
            5,
            "",
            'sensor = "Pt100"\nrange = [-50, 350]\noutput = "1-5V"\nwiring = "four-wire"\nisolated = true',
        ),
        (6, "differential_base = 20", 'sensor = "Pt1000"\nrange = [0, 300]\ntyped = true'),
    ],
)
def test_transmitters(seed, settings, keys):
    rig = Rig(f'procedure = "transmitter"\n{settings}\n[[unit]]\ntag = "TT-1"\n{keys}\n', seed).run()
    record = rig.record()
    assert len(record["results"]) == 5
    assert record["deviations"] == []
    assert_finds_planted_errors(rig, record)
    assert rig.circuit.front_end.outputs_are_off


@pytest.mark.parametrize(
    ("name", "order", "sequence"),
    [
        pytest.param("transmitter-with-sensor", "0 50 100 150 200", "R1R1R" * 3, marks=pytest.mark.thorough),
        ("thermometer", "20 -40 80 140 200", "R1221R"),
        ("thermometer-furnace", "200 400 600 800 1000", "R11R"),
        pytest.param("wbgt", "5 10 20 40 60 120", "R11R", marks=pytest.mark.thorough),
        ("online", "-20 0 20 60 100 140", "R123321R" * 2),
    ],
)
def test_examples(name, order, sequence):
    """The two with HART are in test_hart_runs.py, and `transmitter` is in test_demo.py."""
    rig = Rig(read_task(example_task(name)), heap=EXAMPLES_HEAP).run()
    record = rig.record()
    assert_finds_planted_errors(rig, record)
    assert (record["deviations"], record["warnings"]) == ([], [])
    found = [taken for taken in record["readings"] if taken["stage"] == "as-found"]
    assert [taken["point"] for taken in found] == order.split()
    letters = {"reference": "R"} | {tag: str(place) for place, tag in enumerate(found[0]["units"], 1)}
    assert "".join(letters[reading[0]] for reading in found[0]["readings"]) == sequence
    assert bool(record["rtp"]) == name.startswith("thermometer")
    if record["rtp"]:
        assert float(record["rtp"][0]["ohm"]) == pytest.approx(25.319871, abs=0.001)
    assert record["task"] == rig.task


OWN_SENSOR = "{ r0 = 100.35, alpha = 0.003872, delta = 1.48, beta = 0.11 }"


def test_other_outputs_and_a_sensor_with_its_own_coefficients():
    units = {
        "VOLTS": f'output = "0…10 V"\nsensor = {OWN_SENSOR}\ntolerance = "0 V + 2 %reading"',
        "FALLS": 'output = "20-0mA"\nsensor = "K"',
        "BIPOLAR": 'output = "-10 to 10 V"\nsensor = "Pt1000"',
    }
    task = 'procedure = "transmitter"\nfield_check = true\nstrokes = "up-down"\npoints = [-80, 60, 200]\n'
    task += "".join(f'[[unit]]\ntag = "{tag}"\nrange = [-80, 200]\n{keys}\n' for tag, keys in units.items())
    rig = Rig(task, seed=3).run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None)
    record = rig.record()
    assert len(record["results"]) == 9
    assert record["deviations"] == []
    assert_finds_planted_errors(rig, record)
    falling = record["results"][4]
    assert float(falling["reported"]["ideal"]) == pytest.approx(10, abs=0.002)
    assert float(falling["reported"]["hysteresis_degC"]) == pytest.approx(
        rig.scene.units["FALLS"].hysteresis, abs=float(falling["reported"]["U_degC"])
    )
    assert rig.saw("Output of FALLS: to the mA input")
    assert not rig.saw("failure signal")


def test_a_hart_transmitter_with_a_reversed_range_is_trimmed():
    keys = f'range = [200, 0]\nhart = true\nsensor = {OWN_SENSOR}\ntolerance = "0.1 %span"'
    task = f'procedure = "transmitter"\nfield_check = true\npoints = [0, 200]\n[[unit]]\ntag = "TT-1"\n{keys}'
    rig = Rig(task).run()
    record = rig.record()
    assert_finds_planted_errors(rig, record)
    assert [result["verdict"] for result in record["results"][1:]] == ["fail", "pass", "pass"]
    found = record["results"][0]
    assert float(found["hart"]["input_error_degC"]) == pytest.approx(
        rig.scene.units["TT-1"].stages.input_errors_k[0], abs=0.05
    )
    # At 0 °C it gives 20 mA, and a milliampere more is 12.5 °C less.
    assert float(found["hart"]["output_error_degC"]) == pytest.approx(
        -12.5 * rig.scene.units["TT-1"].stages.output_errors_ma[1], abs=0.05
    )


@pytest.mark.parametrize(
    ("fault", "once_it_shows", "words"),
    [
        ("open-loop", "Connect and switch on", "No output from TT-101"),
        ("open-loop", "Rising to 100", "No output from TT-101"),
        ("excitation-low", "Waiting for the output", "Excitation too low"),
    ],
)
def test_an_output_of_zero_hides_no_fault(fault, once_it_shows, words):
    rig = Rig("field_check = true" + SHORT_TASK.replace("4-20mA", "0-10V"))

    def override(screen):
        if once_it_shows in screen.body:
            rig.circuit.front_end.faults = frozenset([fault])

    with pytest.raises(FieldcalError, match=words):
        rig.run(override)
    assert bool(rig.saw("Rising to 100")) == (once_it_shows == "Rising to 100")
