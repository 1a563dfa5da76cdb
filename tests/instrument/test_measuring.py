"""The inputs, on the unix port against the bench."""

import itertools

import pytest
import thermocouple_its90
from pytest import approx
from rtd_sensor import catalog

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from instrument.rig import NOT_A_NUMBER, connected
from support.rig import Rig
from support.sensor_oracles import oracle_for

K = thermocouple_its90.get("K")
PT100 = catalog.get_model("pt100").celsius_to_resistance


@pytest.mark.parametrize(
    ("function", "unit", "true", "tolerance", "upper"),
    [
        ("CURR", "mA", 12.3456, 0.0022, 30),
        ("CURR", "mA", -4, 0.0014, 30),
        ("VOLT", "V", 29.5, 0.0031, 30),
        ("LVOL", "mV", -9.87, 0.0019, 78),
        ("LVOL", "mV", 480, 0.053, 600),
        ("FRES", "ohm", 100, 0.0042, 124),
        ("FRES", "ohm", 390, 0.016, 498),
        ("FRES", "ohm", 3900, 0.41, 4000),
    ],
)
def test_each_range_is_chosen_and_meets_its_stated_accuracy(remote, function, unit, true, tolerance, upper):
    remote.terminals.apply(unit, true)
    factor = 1000 if unit.startswith("m") else 1
    assert remote.number(f"MEAS:{function}?") * factor == approx(true, abs=tolerance)
    assert remote.number("SENS:RANG?") * factor == upper


def test_the_range_comes_down_again_unless_it_is_held(remote):
    for ohms, upper in ((3000, 4000), (124.5, 498), (100, 124)):
        remote.terminals.apply("ohm", ohms)
        assert remote.number("MEAS:FRES?") == approx(ohms, rel=1e-4)
        assert remote.number("SENS:RANG?") == upper
    remote.do("SENS:RANG 120")
    remote.terminals.apply("ohm", 200)
    assert remote.number("READ?") == NOT_A_NUMBER
    assert remote.errors() == ['-231,"Data questionable;Over range"']


@pytest.mark.parametrize("ohms", [100, 2000])
@pytest.mark.parametrize(("wires", "leads"), [(2, 2), (3, 0), (4, 0)])
def test_only_two_wires_read_the_leads(remote, wires, leads, ohms):
    remote.terminals.lead_ohms = 1.5
    remote.terminals.apply("ohm", ohms)
    assert remote.number(f"MEAS:RES? {wires}") == approx(ohms + leads * 1.5, rel=1e-4)


def test_two_temperatures_at_once_with_their_signals(remote):
    terminals_celsius = remote.circuit.scene.terminal_celsius
    remote.terminals.apply("mV", K.emf(500) - K.emf(terminals_celsius))
    remote.terminals.apply("ohm", 10 * PT100(-50))
    remote.do("CONF1:TEMP k;:CONF2:TEMP Pt1000,3")
    assert remote.ask("CONF1?;CONF2?") == '"K",4;"Pt1000",3'
    assert remote.number("READ1?") == approx(500, abs=0.1)
    assert remote.number("READ2?") == approx(-50, abs=0.02)
    assert remote.number("FETC1:SIGN?") * 1000 == approx(K.emf(500) - K.emf(terminals_celsius), abs=0.002)
    assert remote.number("FETC2:SIGN?") == approx(10 * PT100(-50), abs=0.08)
    assert remote.number("FETC:RJUN?") == approx(terminals_celsius, abs=0.1)
    assert remote.number("UNIT:TEMP F;:READ2?") == approx(-58, abs=0.04)


def test_an_its90_probe_works_beside_two_other_sensors():
    task = read_task(example_task("thermometer"))
    (certificate,) = [one["probe"] for one in task["standards"] if one["id"] == "SPRT-1"]
    with connected(Rig(task)) as remote:
        remote.terminals.apply("ohm", oracle_for(certificate).signal(231.928))
        remote.terminals.apply("mV", K.emf(500))
        # The probe comes last, so that its tables are fitted while the heap is fullest.
        remote.do("SENS:RJUN OFF;:SOUR:FUNC TEMP,Pt100;LEV 100;:OUTP ON;:CONF2:TEMP K")
        assert remote.ask("SYST:PROB:CAT?") == '"thermometer/SPRT-1"'
        remote.do("CONF1:TEMP thermometer/SPRT-1")
        assert remote.number("READ1?") == approx(231.928, abs=0.03)
        assert remote.number("READ2?") == approx(500, abs=0.1)
        assert remote.output() == ("ohm", approx(PT100(100), abs=0.04))
        assert remote.errors() == []


@pytest.mark.parametrize(("setting", "celsius"), [("OFF", 0), ("FIX,50", 50), ("EXT", 35)])
def test_other_junctions(remote, setting, celsius):
    remote.terminals.apply("ohm", PT100(35))
    remote.terminals.apply("mV", K.emf(300) - K.emf(celsius))
    remote.do(f"SENS:RJUN {setting}")
    assert remote.number("MEAS:TEMP? K") == approx(300, abs=0.03)


def test_terminals_serve_one_purpose(remote):
    remote.terminals.apply("ohm", 110)
    remote.do("CONF:TEMP Pt100")
    for line in ("CONF2:FRES", "SENS:RJUN EXT"):
        assert remote.refusal(line) == '-221,"Settings conflict;These terminals are in use"'
    assert remote.ask("SENS:RJUN?") == "INT"


def test_filter_statistics_and_stability(remote):
    volts = itertools.cycle([1, 2, 3, 6])
    remote.terminals.apply("V", lambda: next(volts))
    assert remote.number("CONF:VOLT;:SENS:AVER:COUN 4;:READ?") == approx(3, abs=0.001)
    remote.do("SENS:AVER:COUN 1;:CALC:AVER:CLE")
    remote.wait(40)
    lowest, highest, mean, stable = map(float, remote.ask("CALC:AVER:MIN?;MAX?;AVER?;:FETC:STAB?").split(";"))
    assert (lowest, highest, stable) == approx((1, 6, 0), abs=0.001)
    assert mean == approx(3, abs=0.05)
    remote.terminals.apply("V", 2)
    remote.wait(7)
    assert remote.ask("FETC:STAB?") == "1"
    remote.terminals.apply("V", 2.01)
    assert remote.ask("READ?;:FETC:STAB?").endswith(";0")


def test_the_loop_supply_and_the_hart_resistor(remote):
    line = remote.circuit.scene.hart_line
    remote.do("CONF:CURR;:OUTP:LOOP ON")
    assert remote.front_end.loop_supply_is_on
    assert not line.carries_signal
    remote.do("OUTP:HART ON")
    assert remote.front_end.loop_supply_is_on
    assert line.carries_signal
    remote.do("CONF:VOLT")
    assert remote.front_end.outputs_are_off
