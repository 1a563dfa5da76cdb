"""MINimum, MAXimum and DEFault (SCPI-99, volume 1, 7.2.1.1), and the arguments of MEASure (volume 2, 3).

The figures are those of docs/instrument.md, IEC 60584-1 and IEC 60751.
"""

import re

import pytest
from pytest import approx


def numbers(remote, line):
    found = [float(word) for word in re.split("[;,]", remote.ask(line))]
    assert remote.errors() == []
    return found


@pytest.mark.parametrize(
    ("before", "header", "limits"),
    [
        ("SOUR:FUNC CURR", "SOUR", (0, 0.024, 0.004)),
        ("SOUR:FUNC SINK", "SOUR", (0.0032, 0.024, 0.004)),
        ("SOUR:FUNC VOLT", "SOUR", (0, 10, 0)),
        ("SOUR:FUNC LVOL", "SOUR", (-0.1, 0.1, 0)),
        ("SOUR:FUNC RES", "SOUR", (0, 3999, 100)),
        ("SOUR:FUNC TEMP,J", "SOUR", (-210, 1200, 0)),
        ("UNIT:TEMP F;:SOUR:FUNC TEMP,Pt100", "SOUR", (-328, 1562, 32)),
        ("SOUR:FUNC VOLT", "SOUR:PERC", (0, 100, 0)),
        ("SOUR:FUNC VOLT", "SOUR:STEP:SIZE", (0.01, 100, 25)),
        ("CONF:VOLT", "SENS:AVER:COUN", (1, 16, 1)),
        ("CONF:VOLT", "SENS:BAND", (0.00001, 999.99999, 0.002)),
    ],
)
def test_a_limit_can_be_asked_for_and_set(remote, before, header, limits):
    remote.do(before)
    for name, limit in zip(("MIN", "maximum", "Def"), limits, strict=True):
        asked, reached = numbers(remote, f"{header}? {name};:{header} {name};:{header}?")
        assert asked == approx(limit)
        # A DAC's own errors may keep it from the very end.
        assert reached == approx(limit, abs=limits[1] * 3e-4)


def test_limits_among_several_arguments(remote):
    assert numbers(remote, "SOUR:FUNC CURR;SPAN MIN,MAX;SPAN?;SPAN? DEF") == [0, 0.024, 0.004, 0.02]
    assert numbers(remote, "SENS:RJUN FIX,MIN;:FETC:RJUN?;:SENS:RJUN FIX,MAX;:FETC:RJUN?") == [-50, 100]
    assert numbers(remote, "CONF:FRES;:SENS:RANG MAX;RANG?;RANG? MIN") == [4000, 124]
    assert remote.ask("SOUR:FUNC VOLT;SWE RAMP,MAX;SWE?;*ESE MAX;*ESE?") == "RAMP;255"
    assert remote.ask("SYST:CLOC 2020,2,MAX,MAX,MIN,DEF;CLOC?").startswith('"2020-02-29T23:00:0')


def test_a_standards_value_has_no_limits(remote):
    remote.ask('CAL:SEC:STAT OFF,1234;:CAL:POIN? "source 10 V",ZERO')
    assert remote.refusal("CAL:VAL MAX").startswith("-224")
    remote.do("CAL:VAL DEF")


@pytest.mark.parametrize(
    ("arguments", "wires", "reach"),
    [
        ("RES? 3", 3, 124),
        ("RES? 4.0", 4, 124),
        ("RES? 1000", 2, 4000),
        ("RES? 3 OHM", 2, 124),
        ("RES? 0.2KOHM,0.001", 2, 498),
        ("RES? 3,1000,MAX", 3, 4000),
        ("RES? MAX,DEF", 2, 4000),
        ("RES? AUTO", 2, 124),
        ("FRES? 125,MIN", 4, 498),
        ("FRES? DEF,DEF", 4, 124),
    ],
)
def test_wires_range_and_resolution(remote, arguments, wires, reach):
    remote.terminals.apply("ohm", 100)
    assert numbers(remote, f"MEAS:{arguments};:SENS:RANG?") == approx([100, reach], rel=3e-4)
    assert remote.ask("CONF?") == f'"ohm",{wires}'
    line = f"CONF:OFF;{arguments.replace('?', '')};:READ?;:SENS:RANG?"
    assert numbers(remote, line) == approx([100, reach], rel=3e-4)


def test_the_other_functions_take_them_too(remote):
    for unit, value in {"mA": 12, "V": 5, "mV": 10, "ohm": 100}.items():
        remote.terminals.apply(unit, value)
    line = "MEAS:CURR:DC? 20MA,1UA;:MEAS:VOLT? 10,0.001;LVOL? 0.1;:SENS:RANG?"
    assert numbers(remote, line) == approx([0.012, 5, 0.01, 0.6], rel=1e-3)
    # A Pt100 has 138.5 Ω at 100 °C.
    assert numbers(remote, "MEAS:TEMP? Pt100,4,100,0.01;:SENS:RANG?") == approx([0, 498], abs=0.05)


def test_how_long_a_range_is_held(remote):
    remote.terminals.apply("ohm", 200)
    remote.ask("MEAS:FRES? 100")
    assert remote.errors() == ['-231,"Data questionable;Over range"']
    assert numbers(remote, "MEAS:FRES?") == approx([200], rel=1e-4)
    assert numbers(remote, "SENS:RANG 4000;:MEAS:FRES?;:SENS:RANG?")[1] == 4000
    assert numbers(remote, "MEAS:FRES? DEF;:SENS:RANG?")[1] == 498


def test_a_refused_range_changes_nothing(remote):
    remote.do("CONF:CURR;:OUTP:LOOP ON")
    assert remote.refusal("CONF:VOLT 1000").startswith("-222")
    assert remote.ask("CONF?;:OUTP:LOOP?") == '"mA",4;1'
