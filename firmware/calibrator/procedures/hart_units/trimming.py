"""Trims a HART transmitter: the input stage, then the output stage."""

from calibrator import const
from calibrator.errors import Fault, Invalid, Paused
from calibrator.hart import check_writable, trims
from calibrator.hart.device import Device
from calibrator.instrument.meter import DECIMALS
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import short_text
from calibrator.procedures.hart_units import restoring
from calibrator.procedures.hart_units.reading import new_master
from calibrator.procedures.signals import source_temperature
from calibrator.procedures.temperatures import sourced_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.station import Station
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

# With the damping at its minimum, a transmitter follows within a few of its updates.
SETTLING_MS = const(5000)
CURRENT_SETTLING_MS = const(1000)


def trim(
    task: "Task",
    station: "Station",
    identity: bytes,
    unit: "Unit",
    note: "Callable[[str], None]",
    measure: "Callable[[str], None] | None" = None,
) -> None:
    """`note` is told "input" or "output" as soon as that stage is trimmed.

    `measure` is told the operator's choice before the trim and after it, while the damping is least.
    """
    guide, device = station.guide, Device(new_master(station.board, station.guide.idle), identity)
    choices = ("Both", "Input", "[stage output]", "Skip") if unit.output_unit == "mA" else ("Input", "Skip")
    choice = guide.ask(choices, "Which stage of {} is to be trimmed?", unit.tag)
    if choice == "Skip":
        return
    check_writable(device, 82)
    guide.show((), "Trimming {}", unit.tag)

    def loop_current() -> Ratio:
        guide.wait(CURRENT_SETTLING_MS)
        return from_counts(station.read("mA"), DECIMALS)

    try:
        restoring.minimise_damping(device)
        if measure:
            measure(choice)
        if choice in ("Both", "Input"):
            for point, end in ((trims.LOWER, unit.low), (trims.UPPER, unit.high)):
                produced = source_temperature(task, station, unit, task.base + end)
                guide.wait(SETTLING_MS)
                trims.trim_sensor(
                    device, point, short_text(sourced_temperature(task, unit, end, produced), 4)
                )
            note("input")
        if choice != "Input":
            trims.trim_output(device, loop_current)
            note("output")
        if measure:
            measure(choice)
    except (Fault, Invalid, Paused) as cause:
        _put_back_after(cause, station, device, unit)
        raise Fault("HART: {}", cause) if isinstance(cause, Invalid) else cause
    restoring.put_back(device)
    source_temperature(task, station, unit, task.base + unit.low)
    guide.wait(SETTLING_MS)


def _put_back_after(cause: Exception, station: "Station", device: Device, unit: "Unit") -> None:
    """If this fails too, the note stays for the next connection."""
    if isinstance(cause, Paused) and restoring.is_changed(device):
        # The operator has just switched the outputs off, so they do not come on unasked.
        question = "The damping of {} is still changed. Power its loop to put it back?"
        if station.guide.ask(("Later", "Yes"), question, unit.tag) == "Later":
            return
        station.source.loop_supply(unit.is_loop_powered, unit.speaks_hart)
        station.guide.wait(SETTLING_MS)
    try:
        restoring.put_back(device)
    except Fault:
        pass
