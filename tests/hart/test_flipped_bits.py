"""The Pico's UART delivers bytes with bad parity, so two flipped bits in one column pass the checksum."""

import itertools
import random
from contextlib import suppress
from types import SimpleNamespace

import pytest

from calibrator.hart import HartError, settings, trims
from calibrator.hart.strings import read_tag
from calibrator.procedures.hart_units import reading
from fieldcal._simulator.bench.hart.transmitter import one_in
from hart.rig import Rig


def noisy(seed):
    rig = Rig(seed=seed)
    rig.transmitter.flip_pair = one_in(3, random.Random(seed))
    return rig


def test_a_single_frame_can_be_wrong():
    rig = Rig()
    device = rig.master.identify()
    rig.stages.sense(100)
    rig.transmitter.flip_pair = itertools.repeat(True)
    seen = set()
    for _ in range(20):
        with suppress(HartError):
            seen.add(device.read_celsius())
    assert seen - {100 * 10**5}


@pytest.mark.parametrize("noise_k", [0, 0.001, 0.05])
def test_no_damaged_frame_becomes_a_recorded_value(noise_k):
    rig = Rig()
    identity = rig.master.identify().identity
    rig.stages.sense(100)
    rig.stages.noise_k = noise_k
    rig.transmitter.flip_pair = itertools.cycle([True, False, False])
    station = SimpleNamespace(board=rig.board, guide=SimpleNamespace(idle=lambda: None))
    values = [reading.read_pv(station, identity) / 1e6 for _ in range(40)]
    assert rig.transmitter.spoiled_replies > 25
    assert values == pytest.approx([100] * 40, abs=4 * noise_k)


@pytest.mark.parametrize("seed", range(8))
def test_no_damaged_frame_decides_an_identity_a_setting_or_a_trim(seed):
    rig = noisy(seed)
    rig.stages.damping_s, rig.stages.input_errors_k = 0, (0.5, 0.5)
    rest = rig.application.stored[13][6:]
    device = rig.master.identify()
    assert (device.address, device.revision) == (rig.application.long_address, 7)
    assert (read_tag(device), settings.read_range(device)) == ("TT-101", (32, "0", "100"))
    assert trims.fix_current(device, "12") == "12"
    settings.write_tag(device, "NEW")
    assert rig.application.stored[13][6:] == rest
    trims.trim_sensor(device, trims.LOWER, "0")
    assert rig.stages.sensor_trim.points[0] == (0.5, 0)
