"""A silent loop while a HART transmitter's current is read (JJF 1183, 7.2.1.1 c, note 3)."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.hart.device import Device
from calibrator.procedures.hart_units import new_master
from calibrator.procedures.hart_units.reading import patiently, read_pv
from calibrator.procedures.run.terminals import read_loop

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_CHECK = const("silent-bus")
_RESTORING = features.part("procedures.hart_units.restoring")


def read(run: "Run", unit: "Unit") -> tuple[int, int]:
    """Its current and its digital value. Whatever was heard on the loop during the first is a deviation."""
    guide, device = run.guide, Device(new_master(run.board, run.guide.idle), run.hart_identity)
    was_bursting = has_stopped = False
    try:
        while True:
            patiently(guide, device.command, 15)
            if device.is_bursting:
                was_bursting = True
                guide.show((), "Switching burst mode off for the readings")
                with _RESTORING as restoring:
                    has_stopped = patiently(guide, restoring.end_bursts, device)
            _heard(run.board)
            current = read_loop(run, unit)
            if not _heard(run.board):
                if has_stopped:
                    _note(run, unit, "burst-mode-off", "met")
                break
            question = (
                "Warning\nThe loop is not silent: the transmitter will not end its burst mode, "
                "or another master is on it.\nGo on: the record states a deviation."
            )
            if run.history.has_check(_CHECK, unit.tag) or guide.ask(("Again", "Go on"), question) == "Go on":
                _note(run, unit, _CHECK, "not-met")
                break
        digital = read_pv(run.station, run.hart_identity)
        if was_bursting:
            with _RESTORING as restoring:
                restoring.put_back(guide, device, "burst")
    except (Fault, Paused) as cause:
        if was_bursting:
            with _RESTORING as restoring:
                restoring.put_back_after(cause, run.station, device, unit.is_loop_powered)
        raise
    return current, digital


def _heard(board: "Board") -> bool:
    """Since it was last asked."""
    byte, has_heard = bytearray(1), bool(board.hart_carrier())
    while board.hart_uart.readinto(byte):
        has_heard = True
    return has_heard


def _note(run: "Run", unit: "Unit", check: str, result: str) -> None:
    if not run.history.has_check(check, unit.tag):
        run.log("check", {"check": check, "unit": unit.tag, "result": result})
