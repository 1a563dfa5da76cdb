"""Trimming a HART transmitter on the spot. Outside a run, that leaves no record."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.instrument.sensor_store import load_sensor
from calibrator.instrument.source import LOOP_RELAYS
from calibrator.numeric.text import parse
from calibrator.procedures.hart_units.trimming import trim
from calibrator.procedures.signals import input_wiring
from calibrator.procedures.specifications.jjf1183 import Transmitter
from calibrator.procedures.task import Task

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.loop import Loop
    from calibrator.ui.screens.tasks.draft import Draft


def show(loop: "Loop", unit: "Draft") -> None:
    panel = loop.panel
    panel.frame("Trim")
    if parse(unit.low) >= parse(unit.high):
        raise Fault("A range that falls cannot be trimmed here")
    question = "Trim {} at {} and {} °C?\n\nThis changes it for good, and leaves no record as a task does."
    if not panel.confirm(question, unit.tag, unit.low, unit.high):
        return
    stored = {
        "tag": unit.tag,
        "sensor": unit.sensor,
        "range": [unit.low, unit.high],
        "output": "4-20mA",
        "hart": True,
    }
    if not loop.is_powered:
        stored["supply"] = "24"
    task = Task({"procedure": "transmitter", "units": [stored]}, Transmitter(), load_sensor)
    words, picture = input_wiring(task, task.units[0])
    loop.guide.instruct(picture, "{}", words)
    try:
        trim(task, loop.station, loop.device.identity, task.units[0], lambda stage: None)
    finally:
        panel.context.outputs.off(LOOP_RELAYS)
    panel.tell("The transmitter is back at its own damping and current.")
