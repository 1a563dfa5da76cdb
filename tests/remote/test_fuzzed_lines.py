"""No line stops the firmware, and none that is refused leaves an output on that was off."""

import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support.scpi_manual import HEADERS

TIMES = 50 if os.environ.get("FIELDCAL_THOROUGH") else 1
# These stand in a reading's place, or beside a command that was obeyed.
NO_REFUSALS = (0, -230, -231, -240)
SWITCHING_ON = [
    "OUTP ON",
    "OUTP:LOOP ON",
    "OUTP:HART 1",
    "SOUR:SWE RAMP,MIN",
    "SOUR:FUNC CURR;:OUTP ON",
    "SOUR:FUNC TEMP,K;:OUTP ON",
    "SOUR:FUNC RES;:OUTP ON;:SOUR 1000",
]
SET_UPS = [
    "SOUR:FUNC VOLT;:CONF:CURR",
    "SOUR:FUNC RES;:CONF:TEMP K;:OUTP:LOOP ON",
    "UNIT:TEMP F;:SOUR:FUNC TEMP,Pt1000;:CONF:TEMP Pt100;:OUTP ON",
    "CAL:SEC:STAT OFF,1234",
    "*WAI",
]
WORDS = """0 1 -1 3 4.5 100 1e9 -1e99 1e-99 1e100 . 1e #HFF #B2 # MIN MAX DEF AUTO ON OFF K B Pt100
pt1000 TEMP RES SINK RAMP STEP ONCE FIX EXT UP F '' "a/b" / mV 1MA 5V 1KOHM 1s 50PCT é 温度 ZERO GAIN (@1)"""
ARGUMENTS = st.lists(st.sampled_from([*WORDS.split(), '"source 10 V"', "9" * 48]), max_size=3).map(",".join)
COMMANDS = (
    st.builds("{} {}".format, st.sampled_from(HEADERS), ARGUMENTS) | st.sampled_from(SWITCHING_ON)
).map(str.encode)
# Ctrl-C is for mpremote, and the other two would make several lines.
NOISE = st.binary(max_size=12).map(lambda noise: noise.translate(None, b"\x03\r\n"))
GARBLED = st.builds(
    lambda one, at, noise: one[:at] + noise + one[at + 1 :], COMMANDS, st.integers(0, 24), NOISE
)
LINES = st.lists(COMMANDS | GARBLED, min_size=1, max_size=3).map(
    lambda parts: b";".join(part if part.startswith(b"*") else b":" + part for part in parts)
)


def closed_relays(remote):
    """As the bench sees them. The Ω source has two, one for each range."""
    return {"ohm" if drain in (1, 2) else drain for drain in range(8) if remote.front_end.relays.is_on(drain)}


def is_refused(remote, line):
    remote.visa.write_raw(line + b"\nSYST:VERS?;VERS?;VERS?;VERS?\n")
    while (reply := remote.visa.read()) != ";".join(["1999.0"] * 4):
        assert "Traceback" not in reply
    return any(int(error.split(",")[0]) not in NO_REFUSALS for error in remote.errors())


@settings(max_examples=25 * TIMES, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(SET_UPS), st.lists(LINES, min_size=8, max_size=8))
def test_any_lines(remote, set_up, lines):
    remote.do("*RST;" + set_up)
    for line in lines:
        before = closed_relays(remote)
        if is_refused(remote, line):
            assert closed_relays(remote) <= before, line


@pytest.mark.parametrize("switching_on", SWITCHING_ON)
def test_what_a_refused_line_has_switched_on_goes_off_again(remote, switching_on):
    # The last is refused by the outer loop, after the line has waited for it.
    for refused in ("X", "SOUR 1e9", "CONF:TEMP Q"):
        assert is_refused(remote, f"SOUR:FUNC VOLT;:{switching_on};:{refused}".encode())
        assert remote.front_end.outputs_are_off
    assert not is_refused(remote, f"SOUR:FUNC VOLT;:{switching_on}".encode())
    assert closed_relays(remote)


def test_what_was_on_before_a_refused_line_stays_on(remote):
    remote.do("SOUR:FUNC RES;:OUTP ON")
    assert is_refused(remote, b"SOUR 1000;:OUTP ON;:OUTP:LOOP ON;X")
    assert closed_relays(remote) == {"ohm"}
    remote.do("SOUR:FUNC VOLT;:OUTP:LOOP ON")
    assert is_refused(remote, b"OUTP ON;X")
    assert remote.ask("OUTP?;OUTP:LOOP?") == "0;1"


def test_a_refused_line_leaves_no_other_source_of_an_adjustment_on(remote):
    remote.ask('CAL:SEC:STAT OFF,1234;:CAL:POIN? "source 10 V",ZERO')
    assert is_refused(remote, b'CAL:POIN? "source 100 mV",ZERO;X')
    assert remote.front_end.outputs_are_off
