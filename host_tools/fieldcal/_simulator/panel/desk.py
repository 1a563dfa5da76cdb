"""The simulated calibrator and its bench, as a person at the panel works them.

`Desk` runs in the simulator's thread throughout, so nothing here meets a transfer half done.
"""

import math
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import Field, validate_call

from calibrator.storage.files import TASKS
from fieldcal._errors import FieldcalError
from fieldcal._examples import example_names, example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench import faults
from fieldcal._simulator.bench.circuit import KEYS
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.hart_unit import KINDS, HartUnit
from fieldcal._simulator.bench.heat import HEAT_SOURCES
from fieldcal._simulator.bench.terminals import INPUT_UNITS
from fieldcal._simulator.bench.units import Unit
from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.panel.stand_in import StandIn
from fieldcal._simulator.panel.stored_files import StoredFiles, parse_task, read_stored_files
from fieldcal._simulator.panel.watched_scene import WatchedScene
from fieldcal._simulator.simulator import Simulator

SPEEDS = {"1": 1.0, "10": 10.0, "100": 100.0, "max": math.inf}
_OPERATORS_SPEED = "100"
_Number = Annotated[float, Field(ge=-1e6, le=1e6, allow_inf_nan=False)]

# What the page may ask for, by name. The arguments are checked against their annotations.
ACTIONS: dict[str, Callable[..., None]] = {}


def _action(method: Callable[..., None]) -> Callable[..., None]:
    ACTIONS[method.__name__] = validate_call(method)
    return method


def runnable_examples() -> list[str]:
    return [name for name in example_names() if not name.startswith("spec-")]


def store_task(flash: Flash, task: dict[str, Any], replace: bool) -> dict[str, Any]:
    """Returns the task now on flash. Without `replace`, the user's own task of that name is kept."""
    stored = read_stored_files(bytes(flash.image)).tasks.get(task["name"])
    if stored and not replace and (theirs := parse_task(stored)):
        return theirs
    write_files(flash, {TASKS.path(task["name"]): sealed_bytes(task)})
    return task


class Desk:
    def __init__(self, simulator: Simulator, scene: WatchedScene) -> None:
        self.simulator = simulator
        self.circuit = simulator.circuit
        self.scene = scene
        self.stand_in = StandIn(self.circuit, on_stop=lambda: self.set_speed("1"))
        self.speed = "1"
        # By input: the value applied, or None where it is wired to the source.
        self.signals: dict[str, float | None] = {}
        self.image = b""
        self.stored = StoredFiles()
        # Chosen while another task's run was unfinished.
        self.next_task: dict[str, Any] | None = None
        self.problem = ""
        simulator.on_sleep = self.stand_in.act

    def look_at_flash(self) -> bytes:
        """Whichever task the calibrator runs, the bench is set up for it. Returns a copy of the flash."""
        if self.circuit.flash.image != self.image:
            self.image = bytes(self.circuit.flash.image)
            self.stored = read_stored_files(self.image)
            if self.stored.running:
                self._set_up_for(self.stored.running)
            elif self.next_task:
                self._set_up_for(self.next_task)
                self.next_task = None
        return self.image

    def wire_first_unit(self) -> None:
        """So that a script on the PC finds a transmitter. An unfinished run asks for its own."""
        if self.scene.is_sourced and not self.stored.running:
            self.connect(next(iter(self.scene.units)))

    def _set_up_for(self, task: dict[str, Any]) -> None:
        self.problem = ""
        if task != self.scene.task:
            try:
                self.scene.set_up(task)
            except (FieldcalError, LookupError, ValueError, TypeError) as error:
                self.problem = f"the bench cannot be set up for {task['name']}: {error}"
            self.circuit.front_end.drive_terminals()

    @_action
    def choose(self, name: str) -> None:
        self.look_at_flash()
        task = parse_task(self.stored.tasks.get(name, b""))
        if not task:
            if name not in runnable_examples():
                raise FieldcalError(f"'{name}' is neither an example nor a task on the calibrator")
            task = store_task(self.circuit.flash, read_task(example_task(name)), replace=True)
            # The firmware's picture of its file system is out of date.
            self.simulator.cut_power()
        self.stand_in.stop()
        for unit in INPUT_UNITS:
            self.remove_signal(unit)
        running = self.stored.running
        self.next_task = task if running and running != task else None
        self._set_up_for(running or task)

    @_action
    def press(self, key: str) -> None:
        if key not in KEYS:
            raise FieldcalError(f"the calibrator has no key '{key}'")
        self.stand_in.stop()
        self.circuit.press(key)

    @_action
    def set_speed(self, speed: str) -> None:
        if speed not in SPEEDS:
            raise FieldcalError(f"the speed is one of {', '.join(SPEEDS)}, not '{speed}'")
        self.speed, self.simulator.speed = speed, SPEEDS[speed]

    @_action
    def cut_power(self) -> None:
        self.simulator.cut_power()

    @_action
    def take_over(self) -> None:
        self.stand_in.take_over(self.scene.task["name"])
        if self.speed == "1":
            self.set_speed(_OPERATORS_SPEED)

    @_action
    def hand_back(self) -> None:
        self.stand_in.stop()

    @_action
    def obey_screen(self) -> None:
        if not self.stand_in.has_taken_over:
            self.stand_in.obey_screen(self.scene.task["name"])

    @_action
    def connect(self, tag: str | None) -> None:
        self.scene.connected = None if tag is None else self._unit(tag)
        self.circuit.front_end.drive_terminals()

    @_action
    def trim(self, tag: str) -> None:
        self._unit(tag).trim()
        self.circuit.front_end.drive_terminals()

    @_action
    def choose_transmitter(self, tag: str, kind: str) -> None:
        if kind not in KINDS:
            raise FieldcalError(f"a HART transmitter is one of {', '.join(KINDS)}, not '{kind}'")
        self._hart_unit(tag).become(kind)

    @_action
    def make_steady(self, tag: str) -> None:
        unit = self._hart_unit(tag)
        if not unit.stages.powered:
            raise FieldcalError(f"{tag} has no power, so it takes no setting")
        unit.make_steady()

    def _hart_unit(self, tag: str) -> HartUnit:
        unit = self._unit(tag)
        if not isinstance(unit, HartUnit):
            raise FieldcalError(f"{tag} is no HART transmitter")
        return unit

    def _unit(self, tag: str) -> Unit:
        if tag not in self.scene.units:
            raise FieldcalError(f"there is no unit '{tag}' on the bench")
        return self.scene.units[tag]

    @_action
    def place_sensors(self, kind: str, reference: str) -> None:
        if kind not in HEAT_SOURCES:
            raise FieldcalError(f"the heat source is one of {', '.join(HEAT_SOURCES)}, not '{kind}'")
        if reference not in ("", *self.scene.task.get("references", ())):
            raise FieldcalError(f"there is no reference '{reference}' on the bench")
        self.scene.place_sensors(kind, reference)
        if kind == "cell":
            self.set_heat(HEAT_SOURCES[kind][0])

    @_action
    def set_heat(self, celsius: _Number) -> None:
        if not self.scene.heat:
            raise FieldcalError("put the sensors in a heat source first")
        controller = self.scene.controller
        low, high = controller.limits if controller else HEAT_SOURCES[self.scene.heat_kind]
        if not low <= celsius <= high:
            raise FieldcalError(
                f"the {self.scene.heat_kind} takes {low:g} to {high:g} °C, not {celsius:g} °C"
            )
        self.scene.set_heat(celsius)

    @_action
    def cable_to(self, heat_source: str | None) -> None:
        if heat_source is not None and heat_source not in self.scene.controllers:
            raise FieldcalError(f"there is no heat source '{heat_source}' with a serial port on the bench")
        self.scene.cable_to(heat_source)

    @_action
    def set_fault(self, name: str, present: bool) -> None:
        if name not in faults.FAULTS:
            raise FieldcalError(f"there is no fault '{name}'")
        if present and name in faults.HEAT_FAULTS and not self.scene.controllers:
            raise FieldcalError("this fault needs a heat source with a protocol, and the task has none")
        (faults.inject if present else faults.clear)(self.circuit, name)

    @_action
    def apply_signal(self, unit: str, value: _Number | None) -> None:
        """With no value, the input is wired to the calibrator's own source."""
        if unit not in INPUT_UNITS:
            raise FieldcalError(f"the input is one of {', '.join(INPUT_UNITS)}, not '{unit}'")
        if value is None:
            self.circuit.terminals.loop_back(unit)
        elif unit == "ohm" and value < 0:
            raise FieldcalError(f"a resistance cannot be {value:g} Ω")
        else:
            self.circuit.terminals.apply(unit, value)
        self.signals[unit] = value

    @_action
    def remove_signal(self, unit: str) -> None:
        self.circuit.terminals.release(unit)
        self.signals.pop(unit, None)
