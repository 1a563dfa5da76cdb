"""Switches' tasks, and the firmware's ramps run on the PC against the bench's switch, which is quick."""

import json
from types import SimpleNamespace

from calibrator.procedures import plan, steps
from calibrator.procedures.history import History
from calibrator.procedures.switches.ramps import Ramps
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.building import built_record
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.scene import Scene
from support.rig import task_from

AMPLIFIER = {
    "tag": "TS-1",
    "sensor": "Pt100",
    "range": [0, 200],
    "set_point": 80,
    "action": "high",
    "contact": "normally-open",
    "delay": "2 s",
    "tolerance": "1 °C",
    "deadband": [1, 3],
    "model": "TA-1",
    "maker": "Example Instruments",
    "serial": "00123",
}
DETAILS = """
laboratory = { name = "Example Laboratory", address = "1 Metrology Road" }
customer = { name = "Example Chemicals Ltd", address = "8 Works Road" }
certificate = { number = "EX-0300", place = "This laboratory" }
standards.calibrator = { certificate = "EX-E-0001", issuer = "Example Institute", due = 2040-06-30 }
"""
IN_A_BATH = """
reference = "SPRT-1"
[standards.SPRT-1]
uncertainty = "0.01 °C"
probe = { kind = "its90", rtp = 25.319871, a4 = -1.05e-4, b4 = 1.2e-6, a8 = -1.2134e-4, b8 = -9.9190e-6 }
[heat_sources.B1]
kind = "bath"
range = [-30, 150]
uniformity = "0.01 °C"
protocol = "eurotherm-modbus"
"""
THERMOSTAT = {"sensor": None, "set_point": 30, "ramp": [24, 34], "delay": "20 s"}


def unit_table(**changes):
    """A key that is None is left out."""
    keys = (AMPLIFIER | changes).items()
    return "[[unit]]\n" + "".join(
        f"{key} = {json.dumps(value)}\n" for key, value in keys if value is not None
    )


def switch_task(top="", **changes):
    return task_from(f'name = "T"\nprocedure = "switch"\n{top}\n' + unit_table(**changes))


class Desk:
    """Stands in for the calibrator's hardware, with a perfect source."""

    period = step = 500
    least = 5000
    band = 0
    has_arrived = True

    def __init__(self, stored, seed=1, day="2031-04-30"):
        self.stored, self.task, self.scene = stored, parsed_task(stored), Scene(stored, seed)
        self.switch = next(iter(self.scene.units.values()))
        self.settings, self.answer, self._day = [], "Go on", day
        calibrator = {"serial": "C1", "board": "pico", "platform": "rp2", "firmware": "0.2.0"}
        self._entries = []
        self.history = History(self.task, lambda *_: self._entries)
        self.log("start", id="C1-" + day, time=day + "T09:00:00", calibrator=calibrator)
        self.log("room", temperature="21.5", humidity="48")
        clock = SimpleNamespace(sleep_ms=self._wait)
        self.board = SimpleNamespace(clock=clock, switch_contact=lambda: not self.switch.is_closed())
        self.guide = SimpleNamespace(show=self._show, idle=lambda: None, wait=self._wait)
        self.station = SimpleNamespace(
            calendar=SimpleNamespace(now=lambda: day + "T10:00:00"),
            now_ms=lambda: self.scene.clock.microseconds // 1000,
            since_ms=lambda began: self.station.now_ms() - began,
        )

    def _wait(self, duration_ms):
        self.scene.clock.microseconds += 1000 * duration_ms
        return self.answer if self._choices else None

    def _show(self, choices, *_):
        self._choices = choices

    def drive(self, setting):
        self.settings.append(setting / 1e5)
        self.switch.sense(setting / 1e5)

    def read(self):
        return f"{self.settings[-1]:.5f}"

    def look(self, _):
        pass

    def log(self, event, facts=(), **more):
        self._entries.append(dict(facts, event=event, **more))
        self.history.note(self._entries[-1])

    def cycles(self, count=99):
        while count and isinstance(step := steps.next_step(self.task, self.history), steps.TakePoint):
            self.switch = self.scene.units[step.units[0].tag]
            taken = plan.planned(self.task, step.point, step.units)
            taken.number, taken.step, taken.cycle = self.history.last_number + 1, step.step, step.cycle
            if round := len(self.history.rounds) - 1:
                taken.stage, taken.round = "as-left", round
            for function, value in Ramps(self, taken, self).take():
                function(value)
            self.log("point", **taken.journal_entry())
            count -= 1
        return self

    def adjust(self):
        tags, time = [self.switch.description["tag"]], self._day + "T11:00:00"
        self.log("consent", consent=True, time=time, units=tags)
        self.switch.trim()
        self.log("adjusted", units=tags, time=time)
        return self

    def record(self):
        self.log("end", time=self._day + "T12:00:00")
        built = built_record(self.task, self._entries, self.stored)
        return json.loads(sealed_bytes(built))


def recorded(top=DETAILS, keys=None, cycles=99, **behaviour):
    """`behaviour` is set on the bench's switch."""
    desk = Desk(switch_task(top, **keys or {}))
    vars(desk.switch).update(behaviour)
    return desk.cycles(cycles).record()
