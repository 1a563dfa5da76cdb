"""Burst mode and damping are changed for a while, and come back."""

import pytest

from calibrator.procedures.hart_units import restoring
from hart.rig import Rig


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("revision", "codes"), [(5, [1]), (6, [1]), (7, [1, 0, 0]), (7, [0, 1, 1])])
def test_every_burst_message_is_ended_and_put_back(revision, codes, tmp_path):
    rig = Rig(revision=revision)
    rig.transmitter.set_bursting(True)
    rig.application.burst_codes[:] = codes
    device = rig.master.identify()
    assert restoring.end_bursts(device)
    heard = len(rig.analyser.log)
    rig.sleep_ms(3000)
    assert len(rig.analyser.log) == heard
    restoring.put_back(None, device)
    assert (rig.application.burst_codes, list(tmp_path.iterdir())) == (codes, [])


def test_a_protected_transmitter_is_left_bursting():
    rig = Rig()
    rig.transmitter.set_bursting(True)
    rig.application.write_protected = True
    assert not restoring.end_bursts(rig.master.identify())
    assert not rig.analyser.requests(109)


@pytest.mark.parametrize(("set_since", "final"), [(None, 2), (5, 5)])
def test_the_damping_comes_back_in_multidrop_unless_somebody_has_set_it(set_since, final, tmp_path):
    rig = Rig(polling_address=3)
    rig.stages.set_damping(2)
    device = rig.master.identify(3)
    restoring.minimise_damping(device)
    assert rig.stages.damping_s == 0
    if set_since:
        rig.stages.set_damping(set_since)
    restoring.put_back(None, device)
    assert (rig.stages.damping_s, list(tmp_path.iterdir())) == (final, [])
