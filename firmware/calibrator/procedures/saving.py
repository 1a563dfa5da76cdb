"""Ends a run: writes the record of all that was done, and then deletes the journal."""

from calibrator import VERSION, const, features
from calibrator.drivers.ds3231 import DS3231
from calibrator.procedures.results import record
from calibrator.storage import journal
from calibrator.storage.record_writer import save_record
from calibrator.storage.sealed import SealedFile

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def finish(task: "Task", history: "History", board: "Board", show: "Callable[[int], None]") -> str:
    """Returns the record's name. `show` is told how many results are done."""
    if not history.end:
        calendar = DS3231(board.i2c)
        end = {"event": "end", "time": calendar.now() if calendar.trusted() else None}
        journal.add(end)
        history.note(end)

    arguments = (task, history, SealedFile(journal.TASK_PATH), _deviations, show)
    if task.units[0].switch:
        with features.part("procedures.switches.results") as switches:
            name = _store(switches.build(record.build, *arguments))
    else:
        name = _store(record.build(*arguments))
    journal.close()
    return name


def _store(document: "Json") -> str:
    if document["calibrator"]["firmware"] != VERSION:
        document["calibrator"] = dict(document["calibrator"], firmware_at_end=VERSION)
    save_record(document["id"], document)
    return str(document["id"])


def _deviations(task: "Task", history: "History") -> "Iterator[Json]":
    with features.part("procedures.results.findings") as findings:
        yield from findings.in_run(task, history)
