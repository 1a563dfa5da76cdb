"""The bench's operator at the heat sources."""

from types import SimpleNamespace

import pytest
from pytest import approx

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenText
from support.rs232 import bath, scene_with


class Watcher:
    """The automatic operator, before screens that a test makes up."""

    def __init__(self, scene):
        self.circuit = Circuit(scene, Flash())
        self.operator = Operator(self.circuit, SimpleNamespace(read=lambda _: self.screen), "job")

    def show(self, body, soft_keys=("Done",), heading="", seconds=1):
        """Returns the keys that were pressed."""
        self.screen = ScreenText(heading, (body,), None, soft_keys)
        self.circuit.display.changes += 1
        pressed = []
        self.circuit.press = pressed.append
        self.circuit.scene.clock.microseconds += seconds * 1_000_000
        self.operator.act()
        return pressed


def test_the_operator_moves_cable_and_sensors_and_each_bath_goes_on():
    scene = scene_with(bath(None, "PLAIN"), bath("julabo", "B.1"), bath("fluke-scpi", "B.2"))
    watcher = Watcher(scene)
    assert scene.rs232.far_end is scene.controllers["B.1"]
    assert watcher.show("Connect the RS-232 port to B.2.") == ["F1"]
    assert scene.rs232.far_end is scene.controllers["B.2"] and scene.controllers["B.1"].far_end is None
    for name, celsius in (("B.2", 80), ("PLAIN", 60), ("B.1", 40)):
        watcher.show(f"Use the heat source {name}.")
        watcher.show("Put the sensors in the bath, with the reference.")
        watcher.show(f"Set the bath to {celsius} °C.")
    watcher.show("", (), seconds=3600)
    assert [heat.level() for heat in scene.heat_sources.values()] == approx([60, 40, 80], abs=0.08)
    assert scene.true_celsius() == approx(40, abs=0.02)


def test_the_operator_waits_while_the_heading_changes():
    watcher = Watcher(scene_with(bath("julabo")))
    for point in range(10):
        assert not watcher.show("Waiting", ("Skip",) * (point % 2), f"{point}/10", seconds=7200)
    with pytest.raises(FieldcalError, match="gave up"):
        watcher.show("Still waiting", ("Skip",), "9/10", seconds=4 * 3600)
