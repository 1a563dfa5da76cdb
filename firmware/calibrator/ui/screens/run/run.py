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
        with features.part("ui.screens.run.opening") as beginning:
            task, history = beginning.begin(panel, task_name, only_to_end)
        if not history:
            return FromHome(notices.dropped)
        fit_ahead(task.sensors_in_use())
        if not (only_to_end or history.end):
            with features.part("ui.screens.run.course") as course:
                course.perform(panel, task, history)
        context.outputs.off()
        return FromHome(notices.saved, _save(panel, task, history))
    except Paused:
        return FromHome(notices.unfinished_run) if journal.is_open() else HOME
    except (Fault, OSError) as error:
        return FromHome(notices.run_fault, as_fault(error))
    finally:
        context.outputs.off()
        context.run_place, context.is_saving = None, False


def _save(panel: "Panel", task: Task, history: History) -> str:
    """Nothing breaks it off."""
    context = panel.context
    total = sum([task.unit(tag).point_count for tags in history.rounds for tag in tags])
    done = -1

    def advance() -> None:
        nonlocal done
        done += 1
        context.run_place = RunPlace("Saving the record", done, total)
        panel.screen.progress(done, total)
        features.tidy_heap()
        beat()

    context.is_saving = True
    panel.frame("Finished")
    panel.busy("Saving the record")
    panel.forget_words()
    advance()
    with features.part("procedures.saving") as saving:
        name, summary = saving.finish(task, history, context.board, advance)
    with features.part("storage.outcomes") as outcomes:
        outcomes.add(name, summary)
    # The outputs were off all along, and the operator is still to be told of the record.
    panel.keys.take_off()
    # At once, since the notice itself has to wait for manual work to be loaded.
    panel.busy(notices.SAVED, name)
    return str(name)
