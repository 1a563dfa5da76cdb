"""The way into a run: a new one or the unfinished one, with a look at the clock."""

from calibrator import const, features
from calibrator.errors import Paused
from calibrator.language import Phrase
from calibrator.procedures.beginning import begin_run, clock_behind, resumed_task
from calibrator.procedures.history import History
from calibrator.storage import journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.task import Task
    from calibrator.ui.toolkit.panel import Panel


def begin(panel: "Panel", task_name: str, only_to_end: bool) -> "tuple[Task, History | None]":
    """There is no history for a run that is ended with nothing to record. It is then gone."""
    is_new = not journal.is_open()
    behind = _clock_warning(panel, "") if is_new else None
    task = begin_run(task_name, panel.context.board) if is_new else resumed_task()
    history = History(task, journal.entries)
    if only_to_end and not history.end and any(unit.speaks_hart for unit in task.units):
        with features.part("procedures.hart_notes") as notes:
            notes.report(history, lambda words: panel.ask(None, ("Go on",), "Warning\n{}", words))
        panel.busy("One moment…")
    if only_to_end or history.end:
        if not (history.last_number or "fail" in [check["result"] for check in history.entries("check")]):
            journal.close()
            return task, None
    elif not is_new:
        behind = _clock_warning(panel, history.time)
    if behind:
        entry = dict(behind, event="clock")
        journal.add(entry)
        history.note(entry)
    return task, history


def _clock_warning(panel: "Panel", latest: str) -> "Json | None":
    """Its facts, if there is one and the operator goes on."""
    if behind := clock_behind(panel.context.board, latest):
        words = Phrase(
            "[warning clock-behind]", *[behind[key].replace("T", " ") for key in ("time", "latest")]
        )
        if panel.ask(None, ("Cancel", "Go on"), "Warning\n{}", words) != "Go on":
            raise Paused
        panel.busy("One moment…")
    return behind
