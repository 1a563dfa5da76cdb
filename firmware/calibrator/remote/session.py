"""What a command works with: the calibrator, the error queue and the status registers."""

from calibrator import const
from calibrator.errors import BadSignal, Conflict, Fault
from calibrator.remote.syntax import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.context import Context
    from calibrator.instrument.manual.inputs import Input
    from calibrator.instrument.manual.instrument import Instrument

_MOST_ERRORS = const(16)
_POWER_ON = const(128)
_OUTPUT_LIVE = const(1 << 8)
_SAVING = const(1 << 9)
_PROGRAM_RUNNING = const(1 << 14)
_BAD_ADJUSTMENT = const(1 << 15 + 8)
_SETTINGS_CONFLICT = const(-221)
_OUT_OF_RANGE = const(-222)
_QUESTIONABLE = const(-231)
_HARDWARE_ERROR = const(-240)
_STORAGE_ERROR = const(-250)
_OUT_OF_MEMORY = const(-321)
_QUEUE_OVERFLOW = const(-350)


class NeedsOuterLoop(Exception):
    """The command takes more of the stack than a screen leaves. It is obeyed anew by the outer loop."""


class Session:
    def __init__(self, context: "Context") -> None:
        self.context = context
        # Each error's number, and its words if it has any of its own.
        self.errors: list[tuple[int, str]] = []
        self.events = _POWER_ON
        self.event_enable = self.service_enable = 0
        # The STATus registers: OPERation has the lower 15 bits of each, and QUEStionable the next 15.
        self.conditions = self.latched = self.enabled = 0
        # Of the command in hand.
        self.input_index = 0
        self.is_in_outer_loop = False

    @property
    def instrument(self) -> "Instrument":
        if self.context.run_place or self.context.requested_task:
            raise Conflict("A task is running")
        return self.context.manual

    @property
    def channel(self) -> "Input":
        return self.instrument.inputs[self.input_index]

    def refresh(self) -> None:
        """Latches each condition that has arisen. Allocates nothing."""
        context = self.context
        # Only manual work looks at the adjustment, and a run cannot change it.
        now = context.instrument.status_bits() if context.instrument else self.conditions & _BAD_ADJUSTMENT
        now |= context.status_bits | _OUTPUT_LIVE * bool(context.outputs.closed) | _SAVING * context.is_saving
        now |= _PROGRAM_RUNNING * bool(context.run_place or context.requested_task)
        self.latched |= now & ~self.conditions
        self.conditions = now

    def need_outer_loop(self) -> None:
        """To be called before the command has changed anything."""
        if not self.is_in_outer_loop:
            raise NeedsOuterLoop

    def report(self, error: "Exception | None") -> None:
        """Queues it, and sets the event status bit of its class."""
        if error is None:
            return
        code = _code(error)
        self.events |= 64 >> -code // 100
        self.errors.append((code, "" if isinstance(error, Refused) else str(error)[:100]))
        if len(self.errors) > _MOST_ERRORS:
            self.errors[-2:] = [(_QUEUE_OVERFLOW, "")]


def _code(error: Exception) -> int:
    if isinstance(error, Refused):
        return int(error.args[0])
    if isinstance(error, Fault):
        return _QUESTIONABLE if isinstance(error, BadSignal) else _HARDWARE_ERROR
    if isinstance(error, ValueError):
        return _SETTINGS_CONFLICT if isinstance(error, Conflict) else _OUT_OF_RANGE
    return _STORAGE_ERROR if isinstance(error, OSError) else _OUT_OF_MEMORY
