"""A silent loop while a HART transmitter's current is read (JJF 1183, 7.2.1.1 c, note 3)."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.hart.device import Device
from calibrator.procedures.hart_units import new_master
from calibrator.procedures.hart_units.reading import patiently
from calibrator.procedures.run.terminals import read_output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_CHECK = const("silent-bus")


class Silence:
    """Of the unit on the input, for one point at most: it can be unplugged between any two."""

    def __init__(self, run: "Run") -> None:
        self._run = run
        self._has_begun = self._was_bursting = self._has_stopped = False

    def __enter__(self) -> "Silence":
        return self

    def __exit__(self, kind: object, cause: "BaseException | None", trace: object) -> None:
        if cause is None or isinstance(cause, (Fault, Paused)):
            self.end(cause)

    def _begin(self) -> None:
        run, unit = self._run, self._run.on_input
        if self._has_begun or not (unit and unit.speaks_hart and unit.output_unit == "mA"):
            return
        self._has_begun, device = True, self.device()
        patiently(run.guide, device.command, 15)
        if device.is_bursting:
            self._was_bursting = True
            run.guide.show((), "Switching burst mode off for the readings")
            with features.HART_RESTORING as restoring:
                self._has_stopped = patiently(run.guide, restoring.end_bursts, device)

    def read(self, unit: "Unit") -> int:
        """As `read_output`. Whatever was heard on the loop meanwhile is a deviation."""
        run = self._run
        while True:
            self._begin()
            self._heard()
            value = read_output(run, unit, True)
            if not (self._has_begun and self._heard()):
                if self._has_stopped:
                    self._note(unit, "burst-mode-off", "met")
                return value
            question = (
                "Warning\nThe loop is not silent: the transmitter will not end its burst mode, "
                "or another master is on it.\nGo on: the record states a deviation."
            )
            if (
                run.history.has_check(_CHECK, unit.tag)
                or run.guide.ask(("Again", "Go on"), question) == "Go on"
            ):
                self._note(unit, _CHECK, "not-met")
                return value
            self._has_begun = False

    def end(self, cause: "Exception | None" = None) -> None:
        """`cause` is what has broken the readings off."""
        run = self._run
        if self._was_bursting and run.on_input:
            with features.HART_RESTORING as restoring:
                if cause:
                    restoring.put_back_after(cause, run.station, self.device(), run.on_input.is_loop_powered)
                else:
                    restoring.put_back(run.guide, self.device(), "burst")
        self._has_begun = self._was_bursting = self._has_stopped = False

    def device(self) -> Device:
        return Device(new_master(self._run.board, self._run.guide.idle), self._run.hart_identity)

    def _heard(self) -> bool:
        """Since it was last asked."""
        board, byte = self._run.board, bytearray(1)
        has_heard = bool(board.hart_carrier())
        while board.hart_uart.readinto(byte):
            has_heard = True
        return has_heard

    def _note(self, unit: "Unit", check: str, result: str) -> None:
        if not self._run.history.has_check(check, unit.tag):
            self._run.log("check", {"check": check, "unit": unit.tag, "result": result})
