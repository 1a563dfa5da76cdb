"""Every fault of the bench's, in manual work and in the midst of a run."""

import pytest
from pytest import approx

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench import faults
from instrument.rig import NOT_A_NUMBER, TASK
from support.rig import Rig

OHMS, VOLTS = "SOUR:FUNC RES;:OUTP ON", "SOUR:FUNC VOLT;:OUTP ON"
# The fault, what is set up, the query that it spoils, its words, and whether it switches the outputs off.
MANUAL = [
    ("open-sensor", f"CONF:TEMP K;:{VOLTS}", "FETC?", "Open sensor", False),
    ("open-sensor", f"CONF:TEMP Pt100;:{VOLTS}", "FETC?", "Open sensor", False),
    ("open-sensor", "SENS:RJUN EXT;:SOUR:FUNC TEMP,K;:OUTP ON", "SOUR?", "junction's Pt100", True),
    ("over-range", f"CONF:LVOL;:{VOLTS}", "FETC?", "Over range", False),
    ("over-range", f"CONF:FRES;:{VOLTS}", "FETC?", "Over range", False),
    ("over-range", f"CONF:CURR;:{VOLTS}", "FETC?", "Over range", False),
    ("open-loop", "CONF:CURR;:OUTP:LOOP ON", "FETC?", "Open loop", False),
    ("open-loop", "SOUR:FUNC CURR;:OUTP ON", "SOUR?", "Open loop", False),
    ("open-loop", "SOUR:FUNC SINK;LEV 12MA;:OUTP ON", "SOUR?", "Open loop", False),
    ("excitation-low", OHMS, "SOUR?", "Excitation too low", False),
    ("excitation-pulsed", OHMS, "SOUR?", "Excitation is pulsed", False),
    ("excitation-high", OHMS, "SOUR?", "Excitation too high", True),
    ("adc-checksum", f"CONF:CURR;:{VOLTS}", "FETC?", "ADC checksum error", True),
    ("adc-silent", "CONF:CURR;:OUTP:LOOP ON", "FETC?", "The ADC does not answer", True),
    ("millivolt-dac-silent", "SOUR:FUNC LVOL;:OUTP ON", "SOUR?", "millivolt DAC does not answer", True),
    ("process-dac-silent", VOLTS, "SOUR?", "V source does not answer", True),
    ("output-hot", "SOUR:FUNC CURR;:OUTP ON", "SOUR?", "too hot", True),
    ("output-hot", "SOUR:FUNC SINK;:OUTP ON", "SOUR?", "too hot", True),
    ("junction-silent", f"CONF:TEMP K;:{VOLTS}", "FETC?", "junction sensor does not answer", True),
    ("junction-silent", "SOUR:FUNC TEMP,K;:OUTP ON", "SOUR?", "junction sensor does not answer", True),
    ("low-battery", f"CONF:CURR;:{VOLTS}", "FETC?", "Low battery", True),
]
# By the task's sensor: each fault, with its words.
IN_A_RUN = {
    "Pt100": {
        "open-loop": "No output from TT-1",
        "over-range": "Over range",
        "excitation-low": "Excitation too low",
        "excitation-high": "Excitation too high",
        "excitation-pulsed": "Excitation is pulsed",
        "adc-checksum": "ADC checksum error",
        "adc-silent": "The ADC does not answer",
        "clock-silent": "The clock does not answer",
        "clock-stopped": "The clock is not set",
        "low-battery": "Low battery",
    },
    "K": {"junction-silent": "junction sensor does not", "millivolt-dac-silent": "millivolt DAC does not"},
}


def test_no_fault_is_left_out():
    # Those of heat sources are tested in tests/heat_sources.
    assert {row[0] for row in MANUAL} | set(IN_A_RUN["Pt100"]) == set(faults.FAULTS) - set(faults.HEAT_FAULTS)


@pytest.mark.parametrize(("name", "set_up", "query", "words", "switches_off"), MANUAL)
def test_in_manual_work(remote, name, set_up, query, words, switches_off):
    for unit, value in (("mV", 5), ("ohm", 110), ("mA", 12)):
        remote.terminals.apply(unit, value)
    remote.do(set_up)
    remote.wait(2)
    before = remote.number(query)
    assert before != NOT_A_NUMBER
    remote.inject(name)
    remote.wait(2)
    assert remote.number(query) == NOT_A_NUMBER
    (error,) = remote.errors()
    assert words in error
    assert words in remote.ask("SYST:FAUL?")
    assert any(map(remote.front_end.relays.is_on, range(8))) != switches_off

    remote.simulator.call(lambda: faults.clear(remote.circuit, name))
    remote.wait(3)
    assert any(map(remote.front_end.relays.is_on, range(8))) != switches_off
    if query == "FETC?" or not switches_off:
        assert remote.number(query) == approx(before, rel=1e-3)
    if query == "FETC?":
        assert remote.number("CALC:AVER:MAX?") == approx(before, rel=1e-3)
        assert remote.number("CALC:AVER:MIN?") == approx(before, rel=1e-3)


def test_a_clock_that_is_not_set_is_named_until_it_is(remote):
    remote.inject("clock-stopped")
    assert "The clock is not set" in remote.ask("SYST:FAUL?")
    assert remote.ask("*TST?") == "1"
    assert "The clock is not set" in remote.errors()[0]
    assert remote.refusal("SYST:CLOC 2031,2,29,12,0,0").startswith("-222")
    remote.do("SYST:CLOC 2020,2,29,12,0,0")
    assert remote.ask("SYST:CLOC?").startswith('"2020-02-29T1')
    assert remote.ask("SYST:FAUL?;*TST?") == '"";0'


def _run_with_faults(rig, words, is_the_moment):
    """Injects each fault in turn, and clears it when the screen has named it."""
    waiting, seen = list(words), {}

    def meddle(screen):
        present = faults.active(rig.circuit)
        if present and "Try again" in screen.soft_keys:
            seen[present[0]] = (screen.body, any(map(rig.circuit.front_end.relays.is_on, range(8))))
            faults.clear(rig.circuit, present[0])
            return "Try again"
        if waiting and not present and is_the_moment(screen):
            faults.inject(rig.circuit, waiting.pop(0))
        return None

    rig.run(meddle)
    # Pulses are no hazard, and the transmitter needs its power to be told to stop them.
    assert {name: (words[name] in body, is_on) for name, (body, is_on) in seen.items()} == {
        name: (True, name == "excitation-pulsed") for name in words
    }, seen
    return rig.record()["results"]


@pytest.mark.parametrize("sensor", IN_A_RUN)
def test_in_a_run(sensor):
    rig = Rig(TASK.format(sensor))
    for result in _run_with_faults(rig, IN_A_RUN[sensor], lambda screen: "settle" in screen.body):
        assert float(result["error"]) / 0.16 == approx(rig.scene.planted_error(result), abs=0.1)


def test_a_reference_that_breaks_in_a_run():
    task = read_task(example_task("thermometer"))
    task["units"] = [dict(task["units"][0], points=["0"])]
    rig = Rig(task)
    for result in _run_with_faults(
        rig, {"open-sensor": "Open sensor"}, lambda screen: "Waiting" in screen.body
    ):
        assert float(result["error"]) == approx(rig.scene.planted_error(result), abs=float(result["U"]))
