"""The firmware's link against the bench's controllers, on a slow or a bad line."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from calibrator import features
from calibrator.heat_sources.link import Link, cool
from fieldcal._simulator.bench.controllers.rs232 import Format
from fieldcal._simulator.bench.scene import Scene


@pytest.fixture(autouse=True)
def on_cpython(tmp_path, monkeypatch):
    monkeypatch.setattr(features, "gc", Mock(mem_free=lambda: 0))
    monkeypatch.chdir(tmp_path)


def bench(protocol, seed=1, **keys):
    table = {"id": "B", "kind": "bath", "range": ["-30", "150"], "protocol": protocol} | keys
    scene = Scene({"procedure": "online", "units": [], "heat_sources": [table]}, seed)

    def sleep_ms(duration):
        scene.clock.microseconds += 1000 * duration

    def uart(baud, bits, parity, stop):
        scene.rs232.format = Format(baud, bits, {None: "N", 0: "E", 1: "O"}[parity], stop)
        return scene.rs232

    return scene, SimpleNamespace(clock=SimpleNamespace(sleep_ms=sleep_ms), heat_source_uart=uart), table


@pytest.mark.parametrize("baud", [1200, 115_200])
@pytest.mark.parametrize("protocol", features.PROTOCOLS)
def test_at_either_end_of_the_bit_rates(protocol, baud):
    scene, board, table = bench(protocol, baud=baud)
    with Link(board, table) as link:
        link.identify()
        assert link.set(61_50000) == 61_50000
    assert cool(board) is None
    assert [celsius for _, celsius in scene.controllers["B"].settings] == [61.5, 25]


@pytest.mark.parametrize("protocol", features.PROTOCOLS)
def test_the_safe_temperature_reaches_a_source_that_cannot_be_understood(protocol):
    for seed in range(30):
        scene, board, table = bench(protocol, seed)
        with Link(board, table) as link:
            link.identify()
            link.set(100_00000)
        scene.set_heat_fault("heat-garbled", True)
        assert cool(board), seed
        assert scene.controllers["B"].setting == 25, seed
