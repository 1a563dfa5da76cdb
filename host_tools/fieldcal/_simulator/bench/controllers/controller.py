"""What every controller does, whatever it speaks: it holds a setting, and has a sensor of its own."""

import math
import random
from typing import ClassVar

from fieldcal._simulator.bench.clock import Timeline
from fieldcal._simulator.bench.controllers.rs232 import End, Format
from fieldcal._simulator.bench.heat import HeatSource

_SENSOR_FAULT_K = 25
_RUNAWAY_K_PER_MINUTE = 5
# Above the highest setting.
_CUT_OUT_K = 25
_FIRST_SETTING = 25.0
# Unit: its degrees in a kelvin, and its value at 0 °C.
_UNITS = {"degC": (1.0, 0.0), "degF": (1.8, 32.0), "K": (1.0, 273.15)}


class Controller(End):
    """Temperatures are in °C, except those called `shown`, which are in `unit`."""

    protocol: ClassVar[str]
    usual_format: ClassVar[Format]
    # The shortest and the longest wait for a reply.
    reply_ms: tuple[int, int]
    decimals = 2
    is_on = False
    # Only Modbus has one.
    address = 1

    def __init__(
        self, timeline: Timeline, heat: HeatSource, limits: tuple[float, float], chance: random.Random
    ) -> None:
        super().__init__(timeline, self.usual_format)
        self.heat = heat
        self.limits = limits
        self.unit = "degC"
        self.faults: frozenset[str] = frozenset()
        self.setting = min(max(_FIRST_SETTING, limits[0]), limits[1])
        # Each that it took from the line, with the time in seconds.
        self.settings: list[tuple[float, float]] = []
        # The latest whole command and reply.
        self.heard = self.said = b""
        self._chance = chance
        self._room = heat.level()
        self._offset = chance.choice((-1, 1)) * chance.uniform(0.25, 0.45)
        self._ramped = self.setting
        self._is_stepping = False
        self._replies_at_us = -(10**9)
        self.switch_on()
        self.regulate()

    def switch_on(self) -> None:
        """Sets up the protocol's own state."""

    def take(self, byte: int, is_intact: bool) -> None:
        """The next character from the line."""
        raise NotImplementedError

    @property
    def offset(self) -> float:
        """How far above its setting it settles, while its own sensor reads the setting."""
        return self._offset

    @offset.setter
    def offset(self, kelvin: float) -> None:
        self._offset = kelvin
        self.regulate()

    @property
    def reading(self) -> float:
        return self.heat.celsius() - self._sensor_error()

    @property
    def is_local(self) -> bool:
        return "heat-local" in self.faults

    def shown(self, celsius: float) -> float:
        size, zero = _UNITS[self.unit]
        return round(celsius * size + zero, self.decimals) + 0.0

    def text(self, celsius: float) -> str:
        return f"{self.shown(celsius):.{self.decimals}f}"

    def celsius(self, shown: float) -> float:
        size, zero = _UNITS[self.unit]
        return (round(shown, self.decimals) - zero) / size

    def allows(self, shown: float) -> bool:
        return self.shown(self.limits[0]) <= round(shown, self.decimals) <= self.shown(self.limits[1])

    def accept(self, shown: float) -> None:
        self.setting = self.celsius(shown)
        self.note(self.setting)

    def note(self, celsius: float) -> None:
        self.settings.append((self.timeline.now_us / 1e6, celsius))
        self.regulate()

    def run(self, on: bool) -> None:
        self.is_on = on
        self.regulate()

    def set_by_hand(self, celsius: float) -> None:
        self.timeline.catch_up()
        self.setting = self.celsius(self.shown(min(max(celsius, self.limits[0]), self.limits[1])))
        self.run(True)

    def set_fault(self, name: str, present: bool) -> None:
        self.timeline.catch_up()
        self.faults = self.faults | {name} if present else self.faults - {name}
        if name == "heat-fahrenheit":
            self.unit = "degF" if present else "degC"
        self.regulate()

    def aim(self) -> float | None:
        """The temperature that it controls to. With None, its heater's power stays as it is."""
        return self.setting

    def kelvin_per_minute(self) -> float:
        return math.inf

    def regulate(self) -> None:
        aim = self.aim()
        if "heat-runaway" in self.faults:
            lead = _RUNAWAY_K_PER_MINUTE * self.heat.behaviour.lag_s / 60
            self.heat.approach(min(self.heat.level() + lead, self.limits[1] + _CUT_OUT_K))
            self._step_soon()
        elif "heat-stuck" in self.faults or aim is None:
            self.heat.approach(self.heat.level())
        elif not self.is_on:
            self.heat.approach(self._room)
        else:
            if self.kelvin_per_minute() == math.inf:
                self._ramped = aim
            self.heat.approach(self._ramped + self._sensor_error())
            if self._ramped != aim:
                self._step_soon()

    def _step_soon(self) -> None:
        if not self._is_stepping:
            self._is_stepping = True
            self.timeline.after(1_000_000, self._step)

    def _step(self) -> None:
        self._is_stepping = False
        if (aim := self.aim()) is not None:
            step = self.kelvin_per_minute() / 60
            self._ramped = min(max(aim, self._ramped - step), self._ramped + step)
        self.regulate()

    def _sensor_error(self) -> float:
        return self._offset + _SENSOR_FAULT_K * ("heat-sensor-off" in self.faults)

    def hear(self, byte: int, is_intact: bool) -> None:
        if "heat-silent" not in self.faults:
            self.take(byte, is_intact)

    def reply(self, data: bytes) -> None:
        now_us = self.timeline.now_us
        self._replies_at_us = max(self._replies_at_us, now_us + self._chance.randint(*self.reply_ms) * 1000)
        self.timeline.after(self._replies_at_us - now_us, lambda: self.say(data))

    def say(self, data: bytes) -> None:
        if "heat-silent" in self.faults:
            return
        if "heat-garbled" in self.faults:
            broken = bytearray(data)
            for place in self._chance.sample(range(len(data)), 1 + len(data) // 3):
                broken[place] ^= self._chance.randint(1, 127)
            data = bytes(broken)
        self.said = data
        self.shift_out(data)
