"""What is said on the way into a run and out of it, and when something has gone wrong."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.storage import files, journal
from calibrator.storage.files import as_fault
from calibrator.ui.navigation import FromHome, Instead, Visit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.language import Phrase
    from calibrator.ui.toolkit.panel import Panel
    from calibrator.ui.toolkit.screen import Screen

SAVED = "Record saved\n{}\n\nThe outputs are off."


def at_power_on(panel: "Panel") -> list[Visit]:
    """Reads the settings. Returns what is to be seen before the home screen, the last first."""
    visits = [Visit(unfinished_run)] if journal.is_open() else []
    try:
        panel.context.settings.load()
    except (Fault, OSError) as error:
        visits.append(Visit(fault, as_fault(error)))
    panel.apply_settings()
    return visits


def fault(panel: "Panel", cause: Fault) -> None:
    panel.ask("fieldcal", ("Close",), "Fault\n{}.", cause)


def refused(panel: "Panel", cause: Exception) -> None:
    panel.ask("fieldcal", ("Close",), "Not possible.\n{}.", cause)


def make_safe(panel: "Panel") -> list[Visit]:
    """No heat source stays at a setting of ours once its screen is left, or after a power cut."""
    if not files.exists(files.HEAT_NOTE):
        return []
    panel.frame("Heat source")
    panel.busy("Sending a safe temperature…")
    with features.part("heat_sources.link") as link:
        warning = link.cool(panel.context.board)
    return [Visit(still_hot, warning)] if warning else []


def still_hot(panel: "Panel", warning: "Phrase") -> None:
    """Unless the operator has seen to it, the outer loop tries again."""
    if panel.ask("Heat source", ("Try again", "Done"), "Warning\n{}", warning) == "Done":
        files.remove_if_there(files.HEAT_NOTE)


def start(task_name: str) -> Visit:
    """There is one run at a time."""
    return Visit(unfinished_run) if journal.is_open() else FromHome(features.RUN, task_name)


def unfinished_run(panel: "Panel") -> "Visit | None":
    try:
        name = journal.task()["name"]
    except (Fault, OSError) as error:
        return Instead(run_fault, as_fault(error))
    while choice := panel.ask("Paused", ("Resume", "End run"), "The run of {} is unfinished.", name):
        question = "End the run for good? If a point was read, the record will state those not taken."
        if choice == "Resume" or panel.ask(None, ("No", "Yes"), question) == "Yes":
            return FromHome(features.RUN, name, choice == "End run")
    return None


def run_fault(panel: "Panel", cause: Fault) -> None:
    if not journal.is_open():
        fault(panel, cause)
    elif panel.ask("fieldcal", ("Close", "Set aside"), "Fault\n{}.", cause) == "Set aside":
        panel.tell("The unfinished run is kept in the folder {}.", journal.set_aside())


def saved(panel: "Panel", record: str) -> "Visit | None":
    if panel.ask("Finished", ("Results", "Close"), SAVED, record) == "Results":
        return Instead(features.RECORDS, record)
    return None


def dropped(panel: "Panel") -> None:
    panel.ask("Finished", ("Close",), "Nothing was read, so there is no record.")


def show_crash(screen: "Screen", error: Exception) -> None:
    # In both languages, since the catalogue may be what has failed.
    screen.text_row(0, "Stopped 已停止", True)
    advice = "The outputs are off. Switch off and on; finished points are kept.\n输出已关闭，请重新开机。\n"
    screen.rows(screen.wrap(advice + repr(error)))
    screen.progress(0, 0)
    screen.soft_keys([])
