"""A run in hand: its task and history, and how things stand on the bench."""

from calibrator import const, features
from calibrator.storage import files, journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Guide, Json
    from calibrator.instrument.outputs import Outputs
    from calibrator.language import Phrase
    from calibrator.numeric.ratio import Ratio
    from calibrator.procedures.history import History
    from calibrator.procedures.station import Station
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

FAILURE_SIGNAL = "× {}: failure signal, {} {}"


class Run:
    # Only during a step that measures.
    station: "Station"
    # The point that the heat source is at.
    point: "str | None"
    # With a heat source that is driven: the units and references in it, and how long its last point took.
    inside: list[str]
    point_ms = 0

    def __init__(
        self, task: "Task", history: "History", board: "Board", outputs: "Outputs", guide: "Guide"
    ) -> None:
        self.task = task
        self.history = history
        self.board = board
        self.outputs = outputs
        self.guide = guide
        self.disconnect()

    def log(self, event: str, facts: "Json") -> None:
        entry = dict(facts, event=event)
        at = journal.add(entry)
        self.history.note(dict(entry, at=at) if event == "point" else entry)

    def make_safe(self) -> "Phrase | None":
        """For a heat source that was set. Returns a warning if it does not confirm its safe temperature."""
        if not files.exists(files.HEAT_NOTE):
            return None
        self.point = None
        self.guide.show((), "Sending a safe temperature…")
        with features.part("heat_sources.link") as link:
            warning: Phrase | None = link.cool(self.board)
        return warning

    def cool(self) -> None:
        if warning := self.make_safe():
            self.guide.ask(("Go on",), "Warning\n{}", warning)

    def disconnect(self) -> None:
        self.outputs.off()
        # Those that the operator has wired up, and the same once they are warm.
        self.wired: list[Unit] = []
        self.connected: list[Unit] = []
        self.on_input: Unit | None = None
        # Its reply to command 0, if it speaks HART.
        self.hart_identity = b""
        # The heat source and the reference that the sensors are with.
        self.in_place: tuple[str | None, str | None] | None = None
        self.point = None
        self.sourced_degc: Ratio | None = None
        # While an error is shown live: the ideal output, and the tolerance.
        self.expected: tuple[Ratio, Ratio | None] | None = None
