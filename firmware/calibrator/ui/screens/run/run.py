"""A run, from its task to its record."""

from calibrator import const, features
from calibrator.context import RunPlace
from calibrator.errors import Fault, Paused
from calibrator.heartbeat import beat
from calibrator.instrument.sensor_store import fit_ahead
from calibrator.language import Phrase
from calibrator.procedures.history import History
from calibrator.procedures.task import Task
from calibrator.storage import journal
from calibrator.storage.files import as_fault
from calibrator.ui.navigation import HOME, FromHome, Visit
from calibrator.ui.screens import notices

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel", task_name: str, only_to_end: bool = False) -> Visit:
    """Resumes the unfinished run, if there is one."""
    context = panel.context
    if panel.keys.take_off():
        # It was broken off while this feature was being loaded.
        return HOME
    context.run_place = RunPlace(task_name)
    try:
        panel.frame(Phrase("{}", task_name))
        panel.busy("One moment…")
        with features.BEGINNING as beginning:
            is_new = not journal.is_open()
            behind = beginning.clock_behind(context.board, "") if is_new else None
            if behind and not _accepts_clock(panel, behind):
                return HOME
            task = beginning.begin_run(task_name, context.board) if is_new else beginning.resumed_task()
            history = History(task, journal.entries)
            goes_on = not (only_to_end or history.end)
            if goes_on and not is_new:
                behind = beginning.clock_behind(context.board, history.time)
                if behind and not _accepts_clock(panel, behind):
                    raise Paused
        if behind:
            entry = dict(behind, event="clock")
            journal.add(entry)
            history.note(entry)
        if not (goes_on or history.last_number or _has_failed_check(history)):
            journal.close()
            return FromHome(notices.dropped)
        fit_ahead(task.sensors_in_use())
        if goes_on:
            with features.COURSE as course:
                course.perform(panel, task, history)
        context.outputs.off()
        return FromHome(notices.saved, _save(panel, task, history))
    except Paused:
        return FromHome(notices.unfinished_run)
    except (Fault, OSError) as error:
        return FromHome(notices.run_fault, as_fault(error))
    finally:
        context.outputs.off()
        context.run_place, context.is_saving = None, False


def _accepts_clock(panel: "Panel", behind: "Json") -> bool:
    times = [behind[key].replace("T", " ") for key in ("time", "latest")]
    choice = panel.ask(None, ("Cancel", "Go on"), "Warning\n{}", Phrase("[warning clock-behind]", *times))
    panel.busy("One moment…")
    return choice == "Go on"


def _has_failed_check(history: History) -> bool:
    return "fail" in [check["result"] for check in history.entries("check")]


def _save(panel: "Panel", task: Task, history: History) -> str:
    """Nothing breaks it off."""
    context, total = (
        panel.context,
        sum([len(task.unit(tag).points) for tags in history.rounds for tag in tags]),
    )

    def show_progress(done: int) -> None:
        context.run_place = RunPlace("Saving the record", done, total)
        panel.screen.progress(done, total)
        features.tidy_heap()
        beat()

    context.is_saving = True
    panel.frame("Finished")
    panel.busy("Saving the record")
    panel.forget_words()
    show_progress(0)
    with features.SAVING as saving:
        name: str = saving.finish(task, history, context.board, show_progress)
    # The outputs were off all along, and the operator is still to be told of the record.
    panel.keys.take_off()
    # At once, since the notice itself has to wait for manual work to be loaded.
    panel.busy(notices.SAVED, name)
    return name
