"""Ends a run: writes the record of all that was done, and then deletes the journal."""

from calibrator import VERSION, const, features
from calibrator.drivers.ds3231 import DS3231
from calibrator.procedures.results.outcome import Outcome
from calibrator.procedures.results.outline import outline
from calibrator.storage import journal
from calibrator.storage.record_writer import save_record
from calibrator.storage.sealed import SealedFile

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable, Generator, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task
    from calibrator.storage.outcomes import Summary


def finish(
    task: "Task", history: "History", board: "Board", advance: "Callable[[], None]"
) -> "tuple[str, Summary]":
    """Returns the record's name and summary. `advance` is called after each result."""
    if not history.end:
        calendar = DS3231(board.i2c)
        end = {"event": "end", "time": calendar.now() if calendar.trusted() else None}
        journal.add(end)
        history.note(end)

    lists = _Lists(task, history, advance)
    document = outline(task, history, SealedFile(journal.TASK_PATH), lists.entries)
    if document["calibrator"]["firmware"] != VERSION:
        document["calibrator"] = dict(document["calibrator"], firmware_at_end=VERSION)
    try:
        save_record(document["id"], document)
    finally:
        lists.unload()
    journal.close()
    verdicts = [(unit.tag, lists.outcome.verdict(unit.tag, bool(unit.tolerance))) for unit in task.units]
    return document["id"], (task.name, verdicts)


class _Lists:
    """Loads the code for each list when its turn comes. Beside that of results, a large point has no room."""

    def __init__(self, task: "Task", history: "History", advance: "Callable[[], None]") -> None:
        self._task, self._history, self._advance = task, history, advance
        # Noted on the way, so that the record need not be unpacked for its verdicts.
        self.outcome = Outcome()
        self.outcome.read({"adjustments": history.adjustments})
        entry = (
            "procedures.switches.result_lists" if task.units[0].switch else "procedures.results.result_lists"
        )
        self._feature = features.part(entry)
        self._lists: Json | None = None
        self._in_hand: Generator[Json, None, None] | None = None

    def entries(self, key: str) -> "Iterator[Json]":
        if key in ("deviations", "earlier_results"):
            self._in_hand = self._deviations() if key == "deviations" else self._earlier_results()
            return self._in_hand
        # It stays for the warnings, which follow from the results.
        self._lists = self._lists or self._feature.load().result_lists(
            self._task, self._history, self._advance
        )
        entries: Iterator[Json] = self._lists[key]()
        return map(self._noted, entries) if key == "results" else entries

    def unload(self) -> None:
        # After a fault it is unfinished, and MicroPython closes no generator by itself.
        if self._in_hand:
            self._in_hand.close()
        if self._feature.is_loaded:
            self._feature.unload()

    def _deviations(self) -> "Generator[Json, None, None]":
        with features.part("procedures.results.findings") as findings:
            yield from map(self._noted, findings.in_run(self._task, self._history))

    def _earlier_results(self) -> "Generator[Json, None, None]":
        with self._feature as loaded:
            yield from loaded.result_lists(self._task, self._history, self._advance)["earlier_results"]()

    def _noted(self, entry: "Json") -> "Json":
        self.outcome.note(entry)
        return entry
