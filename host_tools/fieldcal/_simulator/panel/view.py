"""What the page shows, as JSON."""

import base64
import functools
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._records.loading import parse_record
from fieldcal._simulator.bench import faults
from fieldcal._simulator.bench.chips.st75256 import PAGES
from fieldcal._simulator.bench.controllers.controller import Controller
from fieldcal._simulator.bench.controllers.text import TextController
from fieldcal._simulator.bench.hart_unit import KINDS, HartUnit
from fieldcal._simulator.bench.heat import HEAT_SOURCES
from fieldcal._simulator.bench.scene import Scene
from fieldcal._simulator.bench.terminals import INPUT_UNITS
from fieldcal._simulator.bench.units import Unit
from fieldcal._simulator.panel.desk import SPEEDS, Desk, runnable_examples


def choices(desk: Desk) -> dict[str, Any]:
    """What never changes."""
    return {
        "examples": runnable_examples(),
        "speeds": list(SPEEDS),
        "heat_sources": list(HEAT_SOURCES),
        "faults": list(faults.FAULTS),
        "transmitters": KINDS,
        "inputs": INPUT_UNITS,
        "port": desk.simulator.port,
    }


def view(desk: Desk) -> dict[str, Any]:
    scene, task = desk.scene, desk.scene.task
    pixels = b"".join(map(desk.circuit.display.page, range(PAGES)))
    signal = scene.probe_signal(scene.probe.unit) if scene.probe else None
    return {
        "pixels": base64.b64encode(pixels).decode(),
        "seconds": scene.clock.seconds,
        "speed": desk.speed,
        "operator": desk.stand_in.has_taken_over,
        "problem": desk.problem or desk.stand_in.problem,
        "task": task["name"],
        "next_task": desk.next_task and desk.next_task["name"],
        "tasks": sorted(desk.stored.tasks),
        "is_sourced": scene.is_sourced,
        "room": {"celsius": scene.room_celsius, "humidity": scene.room_humidity},
        "source": desk.circuit.terminals.output,
        "loop_supply": desk.circuit.front_end.loop_supply_is_on,
        "signals": dict(desk.signals),
        "faults": faults.active(desk.circuit),
        "heat": {"kind": scene.heat_kind, "setting": _setting(scene), "celsius": scene.true_celsius()},
        "controllers": [_controller(name, one) for name, one in scene.controllers.items()],
        "references": task.get("references", []),
        "reference": scene.reference,
        "probe": (scene.probe.unit, signal) if scene.probe and signal is not None else None,
        "units": [_unit(desk, unit) for unit in scene.units.values()],
    }


def _setting(scene: Scene) -> float | None:
    if controller := scene.controller:
        return round(controller.setting, 2) if controller.is_on else None
    return scene.heat.setting if scene.heat else None


def _controller(name: str, controller: Controller) -> dict[str, Any]:
    def displayed(celsius: float) -> str:
        return f"{controller.text(celsius)} {controller.unit.replace('deg', '°')}"

    def printable(data: bytes) -> str:
        if isinstance(controller, TextController):
            return data.decode("latin-1").encode("unicode_escape").decode()
        return data.hex(" ").upper()

    return {
        "id": name,
        "line": f"{controller.protocol}, {controller.format}",
        "has_cable": controller.far_end is not None,
        "is_on": controller.is_on,
        "setting": displayed(controller.setting),
        "reading": displayed(controller.reading),
        "celsius": controller.heat.celsius(),
        "heard": printable(controller.heard),
        "said": printable(controller.said),
    }


def _unit(desk: Desk, unit: Unit) -> dict[str, Any]:
    description = unit.description
    return {
        "tag": description["tag"],
        "sensor": description.get("sensor", ""),
        "range": description["range"],
        "output": _span(unit) if _signal_unit(unit) else description["output"],
        "has_hart": bool(description.get("hart")),
        "kind": unit.kind if isinstance(unit, HartUnit) else None,
        "is_pulsing": unit.pulses_excitation,
        "is_bursting": isinstance(unit, HartUnit) and unit.transmitter.application.bursting,
        "is_connected": unit is desk.scene.connected,
        "shows": _shown(desk, unit),
        "shows_in": "" if "switch" in description else _signal_unit(unit) or "°C",
        "errors": [unit.planted_error(float(end)) for end in description["range"]],
    }


def _signal_unit(unit: Unit) -> str | None:
    return None if unit.description["output"] == "hart" else unit.terminal


def _span(unit: Unit) -> str:
    start, end = unit.ends
    return f"{start:g}{' … ' if min(unit.ends) < 0 else '–'}{end:g} {unit.terminal}"


def _shown(desk: Desk, unit: Unit) -> str:
    """On its display, or on a perfect meter at its output."""
    scene, output = desk.scene, _signal_unit(unit)
    if unit is scene.connected and output:
        is_broken = "open-loop" in faults.active(desk.circuit)
        return f"{0 if is_broken else scene.output(output, desk.circuit.front_end.loop_supply_is_on):.4f}"
    if unit is not scene.connected and scene.is_sourced:
        return "—"
    return scene.warmed(unit).display()


def records(desk: Desk) -> list[dict[str, Any]]:
    """The newest first."""
    return [_summary(name, data) for name, data in sorted(desk.stored.records.items(), reverse=True)]


@functools.lru_cache(1024)
def _summary(name: str, data: bytes) -> dict[str, Any]:
    try:
        record = parse_record(data, name)
    except FieldcalError as error:
        return {"name": name, "problem": str(error)}
    return {
        "name": name,
        "tags": [unit["tag"] for unit in record["task"]["units"]],
        "finished": record["finished"].replace("T", " ")[:16],
    }
