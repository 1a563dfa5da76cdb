"""Records of runs that are written down here, entry by entry, and built by the firmware's own modules."""

import json
import tempfile
from functools import cache
from pathlib import Path

from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.building import built_record
from fieldcal._records.sealing import sealed_bytes

_ABOUT = """
laboratory = { name = "Example Laboratory", address = "1 Metrology Road" }
customer = { name = "Example Chemicals Ltd", address = "8 Works Road" }
certificate = { number = "EX-0300", place = "This laboratory" }
[standards.calibrator]
certificate = "EX-E-0001"
issuer = "Example Metrology Institute"
due = 2040-06-30
"""
_COMPARISON = """
[standards.DIG]
uncertainty = "0.02 °C"
certificate = "EX-T-0009"
issuer = "Example Metrology Institute"
due = 2040-06-30
[heat_sources.B]
kind = "bath"
uniformity = "0.01 °C"
"""
# IEC 60751.
_PT100_OHM = {"0": "100", "50": "119.397125", "100": "138.5055"}
UP_AND_DOWN = (("0", "up"), ("50", "up"), ("100", "up"), ("50", "down"), ("0", "down"))


class Journal:
    """Of units from 0 to 100 °C at three points. A transmitter's tolerance is 0.08 mA, another's 0.5 °C."""

    def __init__(self, top="", tags=("TT-1",), procedure="transmitter"):
        self._tags, self._is_sourced = tags, procedure == "transmitter"
        kind = 'sensor = "Pt100"' if procedure.startswith("transmitter") else "resolution = 0.01"
        text = f'procedure = "{procedure}"\npoints = [0, 50, 100]\n{top}\n{_ABOUT}'
        text += _COMPARISON * (not self._is_sourced)
        for tag in tags:
            text += f'[[unit]]\ntag = "{tag}"\nrange = [0, 100]\ntolerance = "0.5 °C"\n{kind}\n'
            text += f'model = "M"\nmaker = "Example"\nserial = "S-{tag}"\n'
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "task.toml").write_text(text, encoding="utf-8")
            self._stored = read_task(Path(folder, "task.toml"))
        calibrator = {"serial": "C-1", "board": "pico", "platform": "rp2", "firmware": "0.2.0"}
        self._entries, self._round, self._number = [], 0, 0
        self.note("start", id="C-1-20310430", time="2031-04-30T09:00:00", calibrator=calibrator)
        if "field_check" not in top:
            self.note("room", temperature="21.5", humidity="48")

    def note(self, event, **facts):
        self._entries.append(dict(facts, event=event))
        return self

    def read(self, point, values, **which):
        """`values` are by tag. `which` are the stroke and cycle."""
        self._number += 1
        step, lines = list(_PT100_OHM).index(point), [f"{tag}|{one}|0\n" for tag, one in values.items()]
        if self._is_sourced:
            step += 3 * self._tags.index(*values)
            which |= {
                "source": {"signal": _PT100_OHM[point], "unit": "ohm", "wires": 3},
                "measured": [*values],
            }
        else:
            lines = [f"reference|{point}.000|0\n", *lines] * 2
            which |= {"heat_source": "bath", "heat_source_id": "B", "reference": "DIG"}
        which |= {"stage": "as-left", "round": self._round} if self._round else {"stage": "as-found"}
        place = {"point": point, "step": step, "number": self._number, "units": list(values)}
        return self.note(
            "point", readings="".join(lines), time="2031-04-30T09:30:00", gate="met", **place, **which
        )

    def adjust(self, *tags, time="2031-04-30T10:00:00"):
        """With no time, it is begun and not finished."""
        self._round += 1
        self.note("consent", consent=True, time="2031-04-30T09:45:00", units=list(tags))
        return self.note("adjusted", time=time, units=list(tags)) if time else self

    def _ended(self):
        return [*self._entries, {"event": "end", "time": "2031-04-30T12:00:00"}]

    def record(self):
        return json.loads(sealed_bytes(built_record(parsed_task(self._stored), self._ended(), self._stored)))

    def on_flash(self):
        """As a run that has only to be saved."""
        lines = b"".join(map(sealed_bytes, self._ended()))
        return {"run/task.json": sealed_bytes(self._stored), "run/journal": lines}


def rising(journal, tag, *currents):
    for point, current in zip(_PT100_OHM, currents, strict=False):
        journal.read(point, {tag: current})
    return journal


@cache
def in_strokes():
    """At 50 °C the errors are -0.11 and +0.13 mA: both fail, and their mean of 0.01 mA would pass."""
    journal = Journal('strokes = "up-down"\ncycles = 2')
    cycles = ("4.011 11.891 20.021 12.131 4.041", "4.009 11.889 20.019 12.129 4.039")
    for cycle, currents in enumerate(cycles, 1):
        for (point, stroke), current in zip(UP_AND_DOWN, currents.split(), strict=True):
            journal.read(point, {"TT-1": current}, stroke=stroke, cycle=cycle)
    return journal.record()


@cache
def in_rounds():
    """TT-1 is adjusted twice, TT-2 never, and TT-3 is left in mid-adjustment."""
    journal = Journal(tags=("TT-1", "TT-2", "TT-3"))
    rising(journal, "TT-1", "4.211", "12.222", "20.233")
    rising(journal, "TT-2", "4.004", "12.005", "20.006")
    rising(journal, "TT-3", "4.007", "12.008", "20.009")
    rising(journal.adjust("TT-1"), "TT-1", "4.141", "12.152", "20.163")
    rising(journal.adjust("TT-1", time="2031-04-30T11:00:00"), "TT-1", "4.011", "12.012", "20.013")
    return journal.adjust("TT-3", time=None).record()


@cache
def compared_in_strokes_and_rounds(procedure):
    """A is adjusted twice, B once. In round r they read 0.1 r °C high going up, and 0.07 °C more down."""
    journal = Journal('strokes = "up-down"', ("A", "B"), procedure)
    for turn, tags in enumerate((("A", "B"), ("A", "B"), ("A",))):
        if turn:
            journal.adjust(*tags)
        for point, stroke in UP_AND_DOWN:
            degc = int(point) + turn / 10 + 0.07 * (stroke == "down")
            value = f"{4 + 0.16 * degc:.4f}" if procedure.startswith("transmitter") else f"{degc:.2f}"
            journal.read(point, dict.fromkeys(tags, value), stroke=stroke, cycle=1)
    return journal.record()


@cache
def field_check():
    return rising(Journal("field_check = true"), "TT-1", "4.011", "12.012", "20.013").record()


@cache
def with_failure_signal():
    journal = Journal().note("clock", time="2031-04-30T09:00:00", latest="2031-06-01T08:00:00")
    return rising(journal, "TT-1", "4.011", "21.750", "20.013").record()


@cache
def ended_early():
    return rising(Journal(), "TT-1", "4.011").record()
