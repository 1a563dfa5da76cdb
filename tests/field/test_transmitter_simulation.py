"""The mA output follows a temperature. Resistances are from IEC 60751, and currents from NAMUR NE 43."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from calibrator.instrument.manual.transmitter import Transmitter
from support.wasm import run_on_wasm

OHMS = {-50: 80.3063, 0: 100, 50: 119.3971, 100: 138.5055, 200: 175.856}
# The simulated calibrator is unadjusted by this much at most.
MA = 0.03


def current_at(remote, ohms):
    remote.terminals.apply("ohm", ohms)
    remote.wait(2.5)
    unit, value = remote.output()
    assert unit == "mA"
    return value


@pytest.mark.parametrize("function", ["CURR", "SINK"])
def test_the_current_follows_saturates_and_signals_a_broken_sensor(remote, function):
    remote.terminals.apply("ohm", 100)
    remote.do(f"CONF2:TEMP Pt100;:SOUR:FUNC {function};:TRAN:STAR 2,0,100")
    assert remote.ask("TRAN:STAT?") == "1"
    for celsius, milliamps in ((0, 4), (50, 12), (100, 20), (200, 20.5), (-50, 3.8)):
        assert current_at(remote, OHMS[celsius]) == pytest.approx(milliamps, abs=MA)
    assert 21 <= current_at(remote, None) < 22
    assert 21 <= current_at(remote, 0.1) < 22
    assert current_at(remote, OHMS[50]) == pytest.approx(12, abs=MA)
    remote.do("UNIT:TEMP F;:TRAN:STAR 2,392,32,LOW")
    assert current_at(remote, OHMS[50]) == pytest.approx(16, abs=MA)
    assert 3.2 < current_at(remote, None) <= 3.6
    remote.do("CONF2:OFF")
    assert 3.2 < current_at(remote, 100) <= 3.6


def test_what_ends_it_and_what_does_not(remote):
    remote.do("CONF:TEMP Pt100;:SOUR:FUNC CURR;:TRAN:STAR 1,0,100")
    current_at(remote, OHMS[50])
    seen = set()
    remote.simulator.on_sleep = lambda: seen.add(round(remote.terminals.output[1], 1))
    remote.ask("SENS:AVER:COUN 2;:READ?")
    assert remote.refusal("SOUR:STEP UP") == '-221,"Settings conflict;The output follows an input"'
    remote.simulator.call(lambda: setattr(remote.simulator, "on_sleep", lambda: None))
    assert seen == {12}
    assert remote.ask("SOUR 5 MA;:TRAN:STAT?") == "0"
    assert current_at(remote, OHMS[100]) == pytest.approx(5, abs=MA)
    for end in (lambda: remote.do("OUTP OFF"), lambda: remote.inject("adc-silent")):
        remote.do("TRAN:STAR 1,0,100")
        end()
        remote.wait(2)
        assert (remote.output(), remote.ask("TRAN:STAT?")) == (None, "0")


def test_refusals_switch_nothing_on(remote):
    remote.do("CONF1:TEMP K;:CONF2:VOLT;:SOUR:FUNC VOLT")
    assert "not set to a current" in remote.refusal("TRAN:STAR 1,0,100")
    remote.do("SOUR:FUNC CURR")
    assert "measures no temperature" in remote.refusal("TRAN:STAR 2,0,100")
    for arguments, code in (("1,5,5.5", -222), ("1,0,1e9", -222), ("3,0,100", -222), ("1,MIN,MAX", -224)):
        assert remote.refusal("TRAN:STAR " + arguments).startswith(str(code))
    assert remote.front_end.outputs_are_off


TEMPERATURES = st.integers(-27_000_000, 230_000_000)


@given(TEMPERATURES, TEMPERATURES, st.floats(-0.2, 1.2) | st.floats(-500, 500))
def test_any_span_is_true_to_a_tenth_of_a_microampere(low, high, share):
    assume(100_000 <= abs(high - low) <= 250_000_000)
    value = round(low + share * (high - low))
    channel = SimpleNamespace(sensor=True, fault=None, unit="degC", value=value)
    output = SimpleNamespace(function="mA", set_span=lambda *_: None, switch=lambda on: None)
    Transmitter((channel,), output).start(0, low, high, False)
    ideal = min(max(4 + 16 * (value - low) / (high - low), 3.8), 20.5)
    assert output.asked / 1e5 == pytest.approx(ideal, abs=1e-4)


def test_it_allocates_nothing_on_the_32_bit_build(compiled_firmware):
    script = """
loop = Loop("Pt100", 4, "K", "mA", "degF")
loop.instrument.transmitter.start(0, 0, 20_000_000, False)
loop.run(8)
locked(loop, 100)
print(loop.instrument.output.value)
"""
    steady_loop = (Path(__file__).parents[1] / "instrument/steady_loop.py").read_text("utf-8")
    assert run_on_wasm(compiled_firmware, steady_loop + script) == [pytest.approx(12.1e5, abs=2000)]
