"""Calibrations in °F on the unix port. The bench converts by its own arithmetic."""

import pytest

from support.rig import EXAMPLES_HEAP, Rig

TRANSMITTER = """
procedure = "transmitter"
strokes = "up-down"
[[unit]]
tag = "TT-9"
sensor = "Pt100"
range = "0 to 400 °F"
tolerance = "3 °F"
"""
THERMOMETER = """
procedure = "thermometer"
points = [70, 100]
[standards.DIG]
range = "0 to 100 °C"
uncertainty = 0.02
[[unit]]
tag = "TI-9"
range = "70 to 100 °F"
resolution = 0.1
tolerance = "2 %reading"
"""


def test_a_transmitter():
    rig = Rig(TRANSMITTER, heap=EXAMPLES_HEAP).run()
    record = rig.record()
    assert (record["format"], record["deviations"]) == (3, [])
    points = [(one["point"], one["reported"]["point"]) for one in record["results"]]
    assert points[:2] == [("-17.77778", "0"), ("37.77778", "100")]
    for result in record["results"]:
        reported, planted = result["reported"], rig.scene.planted_error(result)
        assert result["tolerance"] == "0.12"
        assert float(reported["error_degF"]) == pytest.approx(planted * 1.8, abs=float(reported["U_degF"]))
        assert float(reported["error_degC"]) == pytest.approx(planted, abs=float(reported["U_degC"]))
    assert any("100 °F as found" in " ".join(screen.heading.split()) for screen in rig.screens)
    assert rig.saw("Rising to 300 °F")
    assert rig.saw("Next point: 200 °F")
    assert not [screen for screen in rig.saw("°C") if "Room" not in screen.body]


def test_a_thermometer_beside_a_reference_that_shows_celsius():
    rig = Rig(THERMOMETER, heap=EXAMPLES_HEAP).run()
    record = rig.record()
    assert rig.saw("Set the bath to 100 °F (37.778 °C).")
    assert rig.saw("value of TI-9, in °F")
    assert rig.saw("value of the reference, in °C")
    assert not rig.saw("typing slip")
    assert [one["kind"] for one in record["deviations"]] == ["too-few-points"]
    for taken, result, point in zip(record["readings"], record["results"], (70, 100), strict=True):
        assert taken["scales"] == {"TI-9": "degF"}
        typed = [value for channel, value, _ in taken["readings"] if channel == "TI-9"]
        assert all(abs(float(value) - point) < 2 and value[-2] == "." for value in typed)
        planted, reported = rig.scene.planted_error(result), result["reported"]
        assert abs(planted) > 2 * float(result["U"])
        assert float(result["error"]) == pytest.approx(planted, abs=float(result["U"]))
        assert float(reported["error"]) == pytest.approx(planted * 1.8, abs=0.15)
        assert float(reported["tolerance"]) == pytest.approx(0.02 * point)
