"""Everything outside the calibrator's case, set up for one task."""

import random
from dataclasses import replace
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench import physics
from fieldcal._simulator.bench.clock import Clock, Timeline
from fieldcal._simulator.bench.controllers import PROTOCOLS
from fieldcal._simulator.bench.controllers.controller import Controller
from fieldcal._simulator.bench.controllers.rs232 import Port
from fieldcal._simulator.bench.hart.line import Line
from fieldcal._simulator.bench.hart_unit import HartUnit
from fieldcal._simulator.bench.heat import HEAT_SOURCES, Behaviour, HeatSource, usual_behaviour
from fieldcal._simulator.bench.switch import Switch
from fieldcal._simulator.bench.units import Unit

_SENSOR_DELAY_S = 3.0
# A controller takes settings this far outside the range that the task gives its heat source.
_BEYOND_RANGE_K = 5


class Scene:
    """`task` is a task in its stored form. It says what stands on the bench, not how it behaves."""

    def __init__(self, task: dict[str, Any], seed: int) -> None:
        self.clock = Clock()
        self.hart_line = Line(self.clock)
        self.rs232 = Port(Timeline(self.clock))
        self.heat_faults: set[str] = set()
        self.seed = seed
        self._task = task
        chance = self.chance("room")
        self.room_celsius = round(chance.uniform(20.5, 23.5), 1)
        self.room_humidity = chance.randint(40, 60)
        # The case runs warmer than the room, so leaving out the junction's compensation would show.
        self.terminal_celsius = self.room_celsius + chance.uniform(1, 3)
        self._loop_supply_on = False
        self.units: dict[str, Unit] = {}
        self._connected: Unit | None = None
        self.set_up(task)

    def set_up(self, task: dict[str, Any]) -> None:
        """Puts a task's units and standards on the bench, in place of any others."""
        self.connected = None
        self._task = task
        self.base_celsius = float(task.get("differential_base", 0))
        self.is_sourced = task["procedure"] == "transmitter" or (
            task["procedure"] == "switch" and not task["references"]
        )
        self.units = {unit["tag"]: self._unit(unit) for unit in task["units"]}
        for one in self.units.values():
            one.scale, one.is_differential = task.get("scale", "degC"), "differential_base" in task
        self._sensors = {
            unit["tag"]: physics.industrial_sensor(unit.get("probe") or unit["sensor"])
            for unit in task["units"]
            if self.is_sourced
        }
        self._probes = {
            standard["id"]: self._probe(standard["probe"])
            for standard in task.get("standards", ())
            if "probe" in standard
        }
        # What the operator has wired up.
        self.probe: physics.Sprt | physics.StandardTypeS | None = None
        self.behaviours: dict[str, Behaviour] = {}
        self.heat: HeatSource | None = None
        self._heat_kind = self.chosen_heat_source = ""
        self._set_up_heat_sources(task.get("heat_sources", []))

    def _set_up_heat_sources(self, tables: list[dict[str, Any]]) -> None:
        """Where none has a controller, a heat source is fetched at room temperature when it is wanted."""
        self.rs232.cable_to(None)
        self.rs232.reset()
        self.rs232.timeline = Timeline(self.clock)
        self.heat_sources: dict[str, HeatSource] = {}
        self.controllers: dict[str, Controller] = {}
        self._kinds = {table["id"]: table["kind"] for table in tables}
        if not any(table.get("protocol") for table in tables):
            return
        for table in tables:
            chance = self.chance(f"heat source {table['id']}")
            heat = HeatSource(self.clock, usual_behaviour(table["kind"]), self.room_celsius, chance)
            self.heat_sources[table["id"]] = heat
            if table.get("protocol"):
                self.controllers[table["id"]] = self._controller(table, heat, chance)
        self.cable_to(next(iter(self.controllers)))

    def _controller(self, table: dict[str, Any], heat: HeatSource, chance: random.Random) -> Controller:
        if table["protocol"] not in PROTOCOLS:
            raise FieldcalError(f"the bench has no heat source that speaks {table['protocol']}")
        low, high = map(float, table.get("range") or HEAT_SOURCES[table["kind"]])
        limits = (low - _BEYOND_RANGE_K, high + _BEYOND_RANGE_K)
        controller = PROTOCOLS[table["protocol"]](self.rs232.timeline, heat, limits, chance)
        controller.format = replace(controller.format, baud=int(table.get("baud", controller.format.baud)))
        controller.address = int(table.get("address", controller.address))
        for name in self.heat_faults:
            controller.set_fault(name, True)
        return controller

    def cable_to(self, heat_source: str | None) -> None:
        """Plugs the calibrator's RS-232 cable into this one, or with None into nothing."""
        self.rs232.cable_to(None if heat_source is None else self.controllers[heat_source])

    def set_heat_fault(self, name: str, present: bool) -> None:
        """Of every controller."""
        self.heat_faults = self.heat_faults | {name} if present else self.heat_faults - {name}
        for controller in self.controllers.values():
            controller.set_fault(name, present)

    def chance(self, purpose: str) -> random.Random:
        """A stream of its own for each purpose, so that one's draws never shift another's."""
        return random.Random(f"{self.seed} {self._task.get('name')} {purpose}")

    def _unit(self, description: dict[str, Any]) -> Unit:
        chance = self.chance(description["tag"])
        if "switch" in description:
            switch = Switch(description, self.clock, chance)
            if not self.is_sourced:
                switch.surroundings = lambda ago_s: self._around(switch, ago_s)
            return switch
        if not (description.get("hart") or description["output"] == "hart"):
            plain = Unit(description, self.clock, chance)
            if self._task.get("strokes") == "up-down":
                low, high = map(float, description["range"])
                plain.hysteresis = chance.uniform(0.002, 0.003) * (high - low)
            return plain
        unit = HartUnit(description, self.clock, self.hart_line, chance)
        if not self.is_sourced:
            unit.stages.surroundings = lambda: self._around(unit)
        return unit

    @property
    def connected(self) -> Unit | None:
        """The unit whose output is wired to the calibrator."""
        return self._connected

    @connected.setter
    def connected(self, unit: Unit | None) -> None:
        self._connected = unit
        self.apply_loop_supply(self._loop_supply_on)

    def apply_loop_supply(self, on: bool) -> None:
        self._loop_supply_on = on
        for unit in self.units.values():
            if isinstance(unit, HartUnit):
                unit.transmitter.set_power(unit is self._connected and (on or unit.is_self_powered))

    def planted_error(self, result: dict[str, Any]) -> float:
        """The true error, in kelvin, that a record's result is an estimate of."""
        return self.units[result["unit"]].planted_error(
            float(result["actual"]), result["stage"] == "as-found"
        )

    def planted_switch(self, result: dict[str, Any]) -> list[float]:
        """The true trip and reset, in °C."""
        switch = self.units[result["unit"]]
        assert isinstance(switch, Switch)
        planted = switch.planted(result["stage"] == "as-found")
        return [planted["set"], planted["reset"]]

    def _probe(self, certificate: dict[str, Any]) -> physics.Sprt | physics.StandardTypeS:
        if certificate["kind"] == "its90":
            # Since its calibration it has drifted by about 2 mK.
            return physics.Sprt(certificate, self.chance("drift").choice((-8e-6, 8e-6)))
        if certificate["kind"] == "type-s":
            return physics.StandardTypeS(certificate)
        raise FieldcalError(f"the bench has no model of a probe of kind {certificate['kind']}")

    def place_sensors(self, kind: str, standard: str) -> None:
        """Of several heat sources of a kind, in `chosen_heat_source` or else in the first."""
        self.probe = self._probes.get(standard)
        if names := [name for name in self.heat_sources if self._kinds[name] == kind]:
            self.heat = self.heat_sources[
                self.chosen_heat_source if self.chosen_heat_source in names else names[0]
            ]
        elif kind != self._heat_kind:
            behaviour = self.behaviours.get(kind) or usual_behaviour(kind)
            self.heat = HeatSource(self.clock, behaviour, self.room_celsius, self.chance(kind))
        self._heat_kind = kind

    @property
    def controller(self) -> Controller | None:
        """Of the heat source that the sensors are in."""
        return next((one for one in self.controllers.values() if one.heat is self.heat), None)

    def set_heat(self, celsius: float, allow_for_offset: bool = False) -> None:
        """By hand, at the heat source that the sensors are in."""
        if controller := self.controller:
            controller.set_by_hand(celsius - controller.offset * allow_for_offset)
        elif self.heat:
            self.heat.set(celsius)

    def true_celsius(self) -> float:
        return self.heat.celsius() if self.heat else self.room_celsius

    def probe_signal(self, unit: str) -> float | None:
        """None if no such probe is connected."""
        return self.probe.signal(self.true_celsius()) if self.probe and self.probe.unit == unit else None

    def apply_source(self, unit: str | None, value: float) -> None:
        """The source terminals now carry this many "mV" or "ohm"; with None they are open."""
        if not (self.is_sourced and self.connected):
            return
        sensor = self._sensors[self.connected.description["tag"]]
        if unit != sensor.unit:
            self.connected.sense(None)
            return
        if unit == "mV":
            value += float(self._task.get("cable", {}).get("correction", 0))
            # The cable carries the junction from the calibrator's terminals to the unit, which adds it back.
            junction = self._task.get("junction", "internal")
            if junction != "none":
                value += sensor.signal(self.terminal_celsius if junction == "internal" else 0)
        self.connected.sense(sensor.temperature(value) - self.base_celsius)

    def warmed(self, unit: Unit) -> Unit:
        """The unit, with its own sensor brought up to date."""
        if not self.is_sourced:
            unit.follow(self._around(unit))
        return unit

    def _around(self, unit: Unit, ago_s: float = _SENSOR_DELAY_S) -> float:
        celsius = self.heat.celsius(unit.position, ago_s) if self.heat else self.room_celsius
        return celsius - self.base_celsius

    def output(self, terminal: str, loop_supply_on: bool) -> float:
        """What the connected unit gives to the "mA" or the "V" input."""
        unit = self.connected
        if not unit or unit.terminal != terminal:
            return 0.0
        return self.warmed(unit).output() if unit.is_self_powered or loop_supply_on else 0.0
