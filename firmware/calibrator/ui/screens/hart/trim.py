"""Trimming a HART transmitter on the spot. Outside a run, that leaves no record but its before and after."""

from calibrator import const
from calibrator.errors import BadSignal, Fault, Paused
from calibrator.hart.trims import fix_current, release_current
from calibrator.instrument.meter import DECIMALS
from calibrator.instrument.sensor_store import load_sensor
from calibrator.instrument.source import LOOP_RELAYS
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text, parse, short_text
from calibrator.procedures import pulses
from calibrator.procedures.hart_notes import left_changed
from calibrator.procedures.hart_units.correcting import CURRENT_SETTLING_MS
from calibrator.procedures.hart_units.reading import read_pv
from calibrator.procedures.hart_units.starting import wait_for
from calibrator.procedures.hart_units.trimming import SETTLING_MS, trim
from calibrator.procedures.outputs import set_signals
from calibrator.procedures.signals import input_wiring, source_temperature
from calibrator.procedures.specifications.jjf1183 import Transmitter
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import sourced_temperature
from calibrator.ui.screens.hart.loop import Loop

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.screens.tasks.draft import Draft
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel", known: "Known", draft: "Draft") -> None:
    known.is_new = True
    # The wiring is about to be that of the transmitter's sensor.
    if known.sensor != draft.sensor:
        known.sensor = None
    loop = Loop(panel, known)
    try:
        loop.close_relays()
        if rows := _trim(loop, draft):
            panel.context.outputs.off(LOOP_RELAYS)
            note = panel.screen.wrap(panel.say("The transmitter is back at its own damping and current."))
            note *= not left_changed(known.identity)
            panel.read(None, ("Close",), [panel.say("Error\tBefore    After")] + rows + note)
    except (Fault, ValueError) as error:
        known.sensor = None
        panel.context.outputs.off(LOOP_RELAYS)
        panel.tell("Fault\n{}.", error)
    finally:
        panel.context.outputs.off()


def _trim(loop: Loop, draft: "Draft") -> list[str]:
    """A row for each end of each stage that was trimmed."""
    stored = {
        "tag": draft.tag,
        "sensor": draft.sensor,
        "range": [draft.low, draft.high],
        "output": "4-20mA",
        "hart": True,
    }
    if not loop.known.is_powered:
        stored["supply"] = "24"
    task = Task({"procedure": "transmitter", "units": [stored]}, Transmitter(), load_sensor)
    set_signals(task.units, [stored])
    words, picture = input_wiring(task, task.units[0])
    loop.guide.instruct(picture, "{}", words)
    # Our 24 V has just been off.
    wait_for(loop.station, loop.device)
    errors: list[list[tuple[str, str]]] = []
    while True:
        try:
            _, by_hand = trim(
                task,
                loop.station,
                loop.known.identity,
                task.units[0],
                lambda stage: None,
                lambda choice: errors.append(_errors(loop, task, choice)),
            )
            break
        except BadSignal as fault:
            # There is no record here that could state a deviation.
            if loop.guide.ask(("Try again", "Stop"), "{}", pulses.advice(fault)) == "Stop":
                raise Paused
            errors.clear()
    if by_hand:
        loop.panel.tell("On the live screen, source each end of the range, and trim until the error is zero.")
    if len(errors) < 2:
        return []
    return [f"{label}\t{before}{after:>9}" for (label, before), (_, after) in zip(errors[0], errors[-1])]


def _errors(loop: Loop, task: Task, choice: str) -> list[tuple[str, str]]:
    """The input stage's digital value less the source; the output stage's current less the fixed one."""
    say, station, unit, found = loop.panel.say, loop.station, task.units[0], []
    if choice in ("Both", "Input"):
        for end in (unit.low, unit.high):
            actual = sourced_temperature(task, unit, end, source_temperature(task, station, unit, end))
            loop.guide.wait(SETTLING_MS)
            error = from_counts(read_pv(station, loop.known.identity), DECIMALS) - actual
            found.append((say("Input at {} °C", short_text(end, 3)), fixed_text(error, 3)))
    if choice != "Input":
        for current in ("4", "20"):
            actual = parse(fix_current(loop.device, current))
            loop.guide.wait(CURRENT_SETTLING_MS)
            error = from_counts(station.read("mA"), DECIMALS) - actual
            found.append((say("Output at {} mA", current), fixed_text(error, 4)))
        release_current(loop.device)
    return found
