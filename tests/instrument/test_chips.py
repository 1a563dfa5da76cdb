"""The awkward habits that the chips' data sheets describe."""

import pytest
from pytest import approx

from instrument.rig import NOT_A_NUMBER


@pytest.fixture
def adc(remote):
    adc = remote.circuit.adc
    usual = adc.excitation_factor
    yield adc
    adc.excitation_factor = usual


def test_a_flag_from_before_a_conversion_is_no_open_sensor(remote):
    assert remote.number("MEAS:FRES?") == NOT_A_NUMBER
    assert "Open sensor" in remote.ask("SYST:ERR?")
    remote.terminals.apply("ohm", 100)
    remote.terminals.apply("V", 5)
    remote.do("CONF2:VOLT")
    for _ in range(3):
        assert remote.visa.query_ascii_values("READ?;READ2?", separator=";") == approx([100, 5], rel=2e-4)


@pytest.mark.parametrize("factor", [0.96, 1.04])
def test_every_range_reads_at_the_limits_of_the_excitation(remote, adc, factor):
    adc.excitation_factor = factor
    # From the smallest range to 3990 Ω, through which the 1 mA cannot be driven.
    for ohms in (100, 3990, 400, 1000, 25):
        remote.terminals.apply("ohm", ohms)
        assert remote.number("MEAS:FRES?") == approx(ohms, rel=1e-4, abs=0.001)
    assert remote.errors() == []


def test_a_lead_that_starves_the_lower_ranges_ends_in_a_fault(remote):
    remote.terminals.apply("ohm", 100)
    remote.terminals.lead_ohms = 2000
    assert remote.number("MEAS:FRES?") == NOT_A_NUMBER
    assert "Open sensor" in remote.ask("SYST:ERR?")


def test_a_probe_is_excited_without_a_break(remote, adc):
    remote.terminals.apply("ohm", 25.5)
    remote.ask("MEAS:FRES?;:CONF2:CURR")
    amperes = []
    remote.simulator.on_sleep = lambda: amperes.append(sum(adc.excitation.values()))
    remote.wait(3)
    # And while nothing asks for a conversion.
    remote.do("CONF1:OFF;:CONF2:OFF")
    remote.wait(2)
    remote.simulator.on_sleep = lambda: None
    assert (min(amperes), max(amperes)) == approx((0.001, 0.001), rel=0.04)
