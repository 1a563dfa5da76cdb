"""Trims a HART transmitter: the input stage, then the output stage."""

from calibrator import const, features
from calibrator.errors import Fault, Invalid, Paused
from calibrator.hart import NO_REPLY, HartError, check_writable
from calibrator.hart.device import Device
from calibrator.language import Phrase
from calibrator.procedures.hart_units import new_master
from calibrator.procedures.signals import source_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Guide
    from calibrator.procedures.station import Station
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

# With the damping at its minimum, a transmitter follows within a few of its updates.
SETTLING_MS = const(5000)
_NOT_IMPLEMENTED = const(64)
_OUTPUT = const("[stage output]")
_RESTORING = features.part("procedures.hart_units.restoring")


def trim(
    task: "Task",
    station: "Station",
    identity: bytes,
    unit: "Unit",
    note: "Callable[[str], None]",
    measure: "Callable[[str], None]",
) -> tuple[bool, bool]:
    """Returns whether a trim may have changed it, and whether the operator will trim it by hand.

    `note` is told "input" or "output" as soon as that stage is trimmed.
    `measure` is told the operator's choice before the trim and after it, while the damping is least.
    """
    guide, device = station.guide, Device(new_master(station.board, station.guide.idle), identity)
    choice, lacking, is_measured, is_changed = "", None, False, False
    while True:
        try:
            if not choice:
                choice, lacking = choose(guide, device, unit)
            if choice == "Skip":
                break
            guide.show((), "Trimming {}", unit.tag)
            with _RESTORING as restoring:
                restoring.minimise_damping(device)
                if choice != "Input":
                    restoring.end_bursts(device)
            if not is_measured:
                measure(choice)
                is_measured = True
            with features.part("procedures.hart_units.correcting") as correcting:
                if choice != _OUTPUT:
                    for point in (1, 2):
                        correcting.trim_sensor(task, station, device, unit, point)
                        is_changed = True
                    note("input")
                if choice != "Input":
                    correcting.trims.trim_output(device, correcting.loop_current(station))
                    is_changed = True
                    note("output")
            measure(choice)
            with _RESTORING as restoring:
                restoring.put_back(guide, device)
            break
        except (Fault, Invalid, Paused) as cause:
            with _RESTORING as restoring:
                if isinstance(cause, HartError) and cause.code != NO_REPLY:
                    # Only a refusal of the first correction shows that none was made.
                    is_changed = is_changed or (is_measured and (cause.code < 0 or cause.command in (40, 46)))
                elif not isinstance(cause, Invalid):
                    restoring.put_back_after(cause, station, device, unit.is_loop_powered)
                    raise
                restoring.put_back(guide, device)
            words = Phrase("HART: {}", cause) if isinstance(cause, Invalid) else cause
            answer = guide.ask(("Try again", "By hand", "Skip"), "Fault\n{}.\nThe loop stays powered.", words)
            if answer != "Try again":
                return is_changed, answer == "By hand"
    if is_changed:
        source_temperature(task, station, unit, task.base + unit.low)
        guide.wait(SETTLING_MS)
    question = (
        "{} takes no HART trim of {}.\nTrim it by hand, with its own keys or its maker's tool. "
        "Use the least damping, and then put the damping back."
    )
    return is_changed, bool(lacking and guide.ask(("By hand", "Skip"), question, unit.tag, lacking) != "Skip")


def choose(guide: "Guide", device: Device, unit: "Unit") -> "tuple[str, Phrase | None]":
    """Among the stages that the device can trim, which is found out with no change to it; and the others."""
    guide.show((), "Reading the transmitter")
    with _RESTORING as restoring:
        limits = restoring.unless_refused(device, 81, b"\0") or b""
    # It has a lower and an upper trim point.
    offered: tuple[str, ...] = ("Input",) * (limits[1:2] == b"\x03")
    lacking = None if offered else Phrase("its input stage")
    if unit.output_unit == "mA":
        if _trims_output(device):
            offered += (_OUTPUT,)
        else:
            lacking = Phrase("either stage" if lacking else "its output stage")
    if not offered:
        return "Skip", lacking
    check_writable(device, 82)
    choices = ("Both",) * (len(offered) - 1) + offered + ("Skip",)
    return guide.ask(choices, "Which stage of {} is to be trimmed?", unit.tag), lacking


def _trims_output(device: Device) -> bool:
    """Command 45 goes with no value and the current free, so a device that has it can only refuse it."""
    try:
        device.command(40, bytes(4))
        device.command(45)
    except HartError as error:
        if error.code < 0 or error.code == 32:
            raise
        # 11 is multidrop.
        return error.code not in (_NOT_IMPLEMENTED, 11)
    return True
