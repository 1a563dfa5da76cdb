"""STATus, as in SCPI-99, volume 1, 9 and volume 2, 20. Bits 8 to 12 are those of docs/scpi.md."""

import pytest

CONDITIONS = "STAT:OPER:COND?;:STAT:QUES:COND?"


@pytest.mark.parametrize(
    ("line", "bits"),
    [
        ("*WAI", 0),
        ("CONF2:VOLT", 16),
        ("OUTP:HART ON", 256),
        ("SOUR:FUNC VOLT;SWE RAMP,1000", 256 + 8),
        ("CAL:SEC:STAT OFF,1234", 1),
    ],
)
def test_operations(remote, line, bits):
    remote.do(line)
    assert remote.ask(CONDITIONS) == f"{bits};0"
    assert remote.ask("*RST;STAT:OPER:COND?;EVEN?;EVEN?") == f"0;{bits};0"


@pytest.mark.parametrize(
    ("fault", "line", "bits"),
    [
        ("over-range", "MEAS:VOLT?", 1),
        ("open-loop", "SOUR:FUNC CURR;:OUTP ON", 2),
        ("clock-silent", "*WAI", 4),
        ("low-battery", "*WAI", 8),
        ("open-sensor", "MEAS:TEMP? K", 16),
        ("junction-silent", "*WAI", 16),
        ("open-sensor", "MEAS:FRES?", 512),
    ],
)
def test_what_is_questionable(remote, fault, line, bits):
    remote.inject(fault)
    remote.ask(line + ";*OPC?")
    remote.wait(2)
    assert remote.ask("STAT:QUES:COND?;EVEN?;EVEN?;COND?") == f"{bits};{bits};0;{bits}"
    remote.tidy()
    assert remote.ask(CONDITIONS) == "0;0"


def test_an_overdue_adjustment(remote):
    now = remote.ask("SYST:CLOC?").strip('"').translate(str.maketrans("-T:", ",,,"))
    assert remote.ask("SYST:CLOC MAX,1,1,0,0,0;:STAT:QUES:COND?") == "256"
    assert remote.ask(f"SYST:CLOC {now};:STAT:QUES:COND?;EVEN?") == "0;256"


def test_a_fault_that_passes_unasked_is_an_event(remote):
    remote.do("CONF:VOLT")
    for volts in (50, 5):
        remote.terminals.apply("V", volts)
        remote.wait(2)
    assert remote.ask("STAT:QUES:COND?;:STAT:QUES?") == "0;1"


def test_masks_and_the_status_byte(remote):
    remote.ask("MEAS:FRES?")
    remote.errors()
    assert remote.ask("*STB?") == "0"
    assert remote.ask("STAT:OPER:ENAB 16;*STB?;:STAT:QUES:ENAB 512;*STB?;*SRE 8;*STB?") == "128;136;200"
    assert remote.ask("*RST;*STB?;STAT:OPER?;*STB?;*CLS;*STB?;:STAT:QUES:ENAB?") == "200;16;72;0;512"
    # Bit 15 is always 0.
    assert remote.ask("STAT:OPER:ENAB 65535;ENAB?;:STAT:QUES:ENAB?") == "32767;512"
    line = "CONF:VOLT;:STAT:PRES;OPER:ENAB?;:STAT:QUES:ENAB?;*SRE?;:STAT:OPER?"
    assert remote.ask(line) == "0;0;8;16"
