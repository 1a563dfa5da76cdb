"""What the screens and the remote control share."""

from calibrator import const
from calibrator.errors import Conflict
from calibrator.instrument.outputs import Outputs
from calibrator.storage.settings import Settings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board
    from calibrator.instrument.manual.instrument import Instrument


class RunPlace:
    """Where a run is: its heading in English, the points done and the points in all."""

    def __init__(self, heading: str, done: int = 0, total: int = 0) -> None:
        self.heading = heading
        self.done = done
        self.total = total


class Context:
    def __init__(self, board: "Board", outputs: Outputs) -> None:
        self.board = board
        self.outputs = outputs
        self.settings = Settings()
        # Present except while a feature has taken the terminals.
        self.instrument: Instrument | None = None
        # The name of a stored task that the PC has asked for.
        self.requested_task: str | None = None
        # From a run's start until it is paused, or its record is saved.
        self.run_place: RunPlace | None = None
        self.is_saving = False
        self.pause_is_requested = False
        # The conditions of SCPI's STATus that the present screen answers for, as `Session` has them.
        self.status_bits = 0

    @property
    def manual(self) -> "Instrument":
        if not self.instrument:
            raise Conflict("The calibrator is busy at its keys")
        return self.instrument

    def pause(self) -> None:
        """For the PC. A run stops at its next look at the keys."""
        self.requested_task = None
        if self.run_place and not self.is_saving:
            self.run_place, self.pause_is_requested = None, True
