"""Whole calibrations on the unix port: the firmware must find the errors that the bench planted."""

import pytest

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from support.rig import EXAMPLES_HEAP, Rig


def assert_finds_planted_errors(rig, record):
    """And that they stand well out of U, so that finding nothing would not pass."""
    clear = 0
    for result in record["results"]:
        unit = rig.scene.units[result["unit"]].description
        span = float(unit["range"][1]) - float(unit["range"][0])
        gain = {"mA": 16 / span, "V": 4 / span, "degC": 1}[result["error_unit"]]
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
        ("transmitter-with-sensor", "0 50 100 150 200", "R1R1R" * 3),
        ("thermometer", "20 -40 80 140 200", "R1221R"),
        ("thermometer-furnace", "200 400 600 800 1000", "R11R"),
        ("wbgt", "5 10 20 40 60 120", "R11R"),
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
