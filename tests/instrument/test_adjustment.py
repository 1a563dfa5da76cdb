"""The calibrator's own adjustment."""

import json
import re
from pathlib import Path

from pytest import approx

from calibrator.instrument import ranges
from fieldcal._records.findings import finding_text
from fieldcal._simulator.flash_image import mounted, write_files
from instrument.rig import TASK, connected
from support.rig import Rig

COPIES = ("adjustment/first-copy.json", "adjustment/second-copy.json")
SAMPLE = Path(__file__).parents[1] / "samples/adjustment-1.json"
# By range: its SCPI function, one step of its converter, and values to check.
RANGES = {
    "measure 30 mA": ("CURR", 31.25 / 2**23, (-29, 0, 4, 30)),
    "measure 30 V": ("VOLT", 31.25 / 2**23, (-29, 0, 5, 30)),
    "measure 78 mV": ("LVOL", 78.125 / 2**23, (-77, 0, 10, 77)),
    "measure 600 mV": ("LVOL", 625 / 2**23, (-600, 100, 600)),
    "measure 124 ohm": ("FRES", 125 / 2**23, (0.5, 25, 123)),
    "measure 498 ohm": ("FRES", 500 / 2**23, (130, 497)),
    "measure 4000 ohm": ("FRES", 4020 / 2**23, (510, 4000)),
    "source 100 mV": ("LVOL", 200 / 2**18, (-99.8, 0, 20, 99.8)),
    "source 399 ohm": ("RES", 400 / 2**16, (1, 100, 399)),
    "source 3999 ohm": ("RES", 4000 / 2**16, (400, 3990)),
    "source 24 mA": ("CURR", 24 / 2**16, (0.1, 4, 23.9)),
    "source 10 V": ("VOLT", 10 / 2**16, (0.05, 1, 9.98)),
    "sink 24 mA": ("SINK", 20.8 / 2**16, (3.3, 12, 23.9)),
}


def _errors(remote, name, first=0):
    """In units of the limit, which is 20 ppm of the range plus two steps."""
    kind, size, unit = name.split()
    function, step, values = RANGES[name]
    factor = 1000 if unit.startswith("m") else 1
    for value in values[first:]:
        if kind == "measure":
            remote.terminals.apply(unit, value)
            error = remote.number(f"MEAS:{function}?") * factor - value
        else:
            produced = remote.number(f"SOUR:FUNC {function};LEV {value}{unit};:OUTP ON;:SOUR?") * factor
            error = max(abs(remote.output()[1] - produced), abs(remote.output()[1] - value))
        yield abs(error) / (20e-6 * float(size) + 2 * step)


def _adjust(remote, name):
    kind, _, unit = name.split()
    for point in ("ZERO", "GAIN"):
        true = remote.number(f'CAL:POIN? "{name}",{point}') * (1000 if unit.startswith("m") else 1)
        if kind == "measure":
            true *= 1.003
            remote.terminals.apply(unit, true)
        else:
            true = remote.output()[1]
        remote.do(f"CAL:VAL {true:.8f}{unit}")


def _read(rig, path):
    with mounted(rig.circuit.flash) as files, files.open(path, "rb") as file:
        return file.read()


def _damage(rig, path):
    write_files(rig.circuit.flash, {path: _read(rig, path).replace(b'"count":', b'"count":1')})


def test_planted_errors_are_adjusted_away_and_stay_so():
    rig = Rig(TASK.format("Pt100"))
    assert list(RANGES) == [one.name for one in ranges.RANGES]
    for index, name in enumerate(RANGES):
        sign = (-1) ** index
        rig.circuit.front_end.errors[name] = (sign * 1e-3, -sign * 2e-4 * float(name.split()[1]))
    with connected(rig) as remote:
        remote.circuit.adc.is_noisy = False
        assert min(max(_errors(remote, name, -1)) for name in RANGES) > 10
        remote.do("SYST:CLOC 2031,8,31,9,0,0;:CAL:SEC:STAT OFF,1234")
        for name in RANGES:
            _adjust(remote, name)
        remote.do("CAL:SEC:CODE 87654;:CAL:STOR 6")
    _damage(rig, COPIES[0])
    with connected(rig) as remote:
        remote.circuit.adc.is_noisy = False
        worst = {name: max(_errors(remote, name)) for name in RANGES}
        print(worst)
        assert max(worst.values()) < 1, worst
        assert remote.ask("CAL:DATE?") == '"2031-08-31","2032-02-29"'
        assert remote.refusal("CAL:SEC:STAT OFF,1234").startswith("-203")
        assert remote.ask("CAL:SEC:STAT OFF,87654;STAT?") == "0"
    assert _read(rig, COPIES[0]) == _read(rig, COPIES[1])


def test_what_is_refused_changes_nothing(remote):
    dates = remote.ask("CAL:DATE?")
    for line in ('CAL:POIN? "source 10 V",ZERO', "CAL:STOR", "CAL:SEC:CODE 5555", "CAL:SEC:STAT OFF,1"):
        assert remote.refusal(line) == '-203,"Command protected"'
    remote.do("CAL:SEC:STAT OFF,1234")
    assert "zero point comes first" in remote.refusal('CAL:POIN? "measure 30 V",GAIN')
    assert "being adjusted" in remote.refusal("SOUR:FUNC VOLT")
    remote.ask('CAL:POIN? "measure 30 V",ZERO')
    remote.terminals.apply("V", 1)
    assert "over 1 %" in remote.refusal("CAL:VAL 0")
    remote.terminals.apply("V", iter([0, 0.01, 0, 0]).__next__)
    assert "not steady" in remote.refusal("CAL:VAL 0")
    remote.terminals.release("V")
    remote.ask('CAL:POIN? "source 10 V",ZERO')
    assert remote.output()
    remote.do("CAL:SEC:STAT ON")
    assert remote.front_end.outputs_are_off
    assert remote.ask("CAL:DATE?") == dates


def test_one_range_does_not_renew_the_others(remote):
    dates = remote.ask("CAL:DATE?")
    remote.do("CAL:SEC:STAT OFF,1234")
    _adjust(remote, "source 10 V")
    remote.do("CAL:STOR 24")
    assert remote.ask("CAL:DATE?") == dates


def test_with_both_copies_bad_it_says_so_and_marks_the_record():
    rig = Rig(TASK.format("Pt100"))
    for path in COPIES:
        _damage(rig, path)
    with connected(rig) as remote:
        assert remote.ask("SYST:FAUL?") == '"Both copies of the adjustment are damaged"'
    record = rig.run().record()
    assert rig.saw("The calibrator is unadjusted")
    assert record["calibrator"]["adjustment"] is None
    assert {"kind": "calibrator-unadjusted"} in record["warnings"]
    assert "未经调整" in finding_text({"kind": "calibrator-unadjusted"}, "zh")


def test_the_sample_of_format_1_is_used_and_is_overdue():
    rig = Rig(TASK.format("Pt100"))
    write_files(rig.circuit.flash, dict.fromkeys(COPIES, SAMPLE.read_bytes()))
    # What the sample's constants cancel, on the ranges of this run.
    rig.circuit.front_end.errors |= {"measure 30 mA": (-0.002, 0.0), "source 399 ohm": (0.001, 0.25)}
    record = rig.run().record()
    assert record["calibrator"]["adjustment"] == {"date": "2020-03-02", "due": "2021-03-02"}
    assert {"kind": "calibrator-overdue", "due": "2021-03-02"} in record["warnings"]
    for result in record["results"]:
        assert float(result["error"]) / 0.16 == approx(rig.scene.planted_error(result), abs=0.02)


def test_a_run_does_not_go_on_without_the_adjustment_that_it_states():
    rig = Rig(TASK.format("Pt100"))
    rig.run(until=lambda: rig.saw("settle"))
    for path in COPIES:
        _damage(rig, path)
    rig.run(lambda screen: "" if "lost" in screen.body else None, lambda: rig.saw("lost"))
    assert rig.saw("adjustment was lost during this run")
    assert rig.circuit.front_end.outputs_are_off


def test_guided_at_the_keys():
    rig = Rig(TASK.format("Pt100"))
    terminals, errors = rig.circuit.terminals, rig.circuit.front_end.errors
    errors |= {"measure 30 V": (1e-3, 0.002), "source 10 V": (-1e-3, 0.003)}
    passcodes = iter(["9999", "1234"])

    def technician(screen):
        body = screen.body
        if "is stored" in body:
            return ""
        if "Passcode of" in body:
            return next(passcodes)
        if "range of the" in body:
            return "Adjust" if re.search(r" (30|10) V ", body) else "Skip"
        if found := re.search(r"Put about (\S+) V", body):
            terminals.apply("V", float(found[1]))
            return found[1]
        if "The output is near" in body:
            return f"{terminals.output[1]:.6f}"
        if "Store them?" in body:
            # A slip onto F1 loses nothing.
            return "Store" if rig.saw("Discard the new") else "OK"
        if "Months" in body:
            return "3"
        if screen.selected:
            return "OK" if screen.selected.startswith(("Adjust", "Standards")) else "DOWN"
        return "Menu" if "Menu" in screen.soft_keys else next(iter(screen.soft_keys), "")

    rig.run(technician, lambda: rig.saw("is stored") or rig.scene.clock.seconds > 900)
    assert rig.saw("The passcode is wrong"), rig.screens[-5:]
    assert rig.circuit.front_end.outputs_are_off
    stored = json.loads(_read(rig, COPIES[1]))["ranges"]
    assert [int(word) for word in stored["measure 30 V"].split()[:2]] == [
        approx(-999_000, abs=3000),
        approx(-1998, abs=30),
    ]
    assert [int(word) for word in stored["source 10 V"].split()[:2]] == [
        approx(-1e6, abs=500),
        approx(3000, abs=2),
    ]
