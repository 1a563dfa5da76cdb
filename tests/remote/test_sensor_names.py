"""Sensors by SCPI, under their usual spellings."""

import pytest


def test_spellings_are_taken_and_the_name_is_given_back(remote):
    names = {
        "Type K": "K",
        "K型": "K",
        "WRe5/26": "C",
        "au/pt": "Au/Pt",
        "JPt100": "Pt100-3916",
        "46П": "46P",
    }
    for written, name in names.items():
        remote.do(f'CONF:TEMP "{written}";:SOUR:FUNC TEMP,{written}')
        assert remote.ask("CONF?;:SOUR:FUNC?") == f'"{name}",4;"{name}"'
    assert "DIN 43710" in remote.refusal("CONF:TEMP L")
    assert "For R0 write Pt3920-385; for alpha Pt100-385" in remote.refusal("SOUR:FUNC TEMP,PT3920")
    for probe in ("/K", "job/Pt100", "absent/SPRT"):
        assert "probe" in remote.refusal(f'CONF:TEMP "{probe}"')


def test_measuring_again_under_a_spelling_keeps_the_statistics(remote):
    remote.terminals.apply("ohm", 138.5055)
    remote.ask("MEAS:TEMP? Pt-100")
    remote.wait(5)
    before = remote.number("CALC:AVER:COUN?")
    assert remote.number("MEAS:TEMP? Pt100(385)") == pytest.approx(100, abs=0.05)
    assert remote.number("CALC:AVER:COUN?") > before > 3


def test_the_hottest_sensor_in_fahrenheit_and_a_junction_that_is_too_cold(remote):
    # GOST R 8.585: 33.640 mV at 2500 °C, which is 4532 °F, and 29.186 mV at 2000 °C.
    remote.do("UNIT:TEMP F;:SENS:RJUN OFF;:SOUR:FUNC TEMP,BP;LEV 4532;:OUTP ON")
    assert remote.output() == ("mV", pytest.approx(33.640, abs=0.005))
    remote.terminals.apply("mV", 29.186)
    assert remote.number("MEAS:TEMP? A-1") == pytest.approx(3632, abs=1)
    remote.do("OUTP OFF;:SOUR:FUNC OFF;:SENS:RJUN FIX,31")
    assert "junction is outside the sensor's range" in remote.ask("READ?;:SYST:ERR?")
