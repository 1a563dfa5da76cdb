"""A record's members, but for the lists that have to be worked out."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def outline(
    task: "Task", history: "History", stored_task: object, worked_out: "Callable[[str], object]"
) -> "Json":
    """For `write_sealed`, once. Its long lists are functions. `worked_out` generates one by its key."""
    document: Json = {
        # Readers of an older format would print wrongly what a newer one brought.
        "format": task.format if history.rounds[1:] in ([], history.rounds[:1]) else 3,
        "id": history.start["id"],
        "calibrator": history.start["calibrator"],
        "started": history.start["time"],
        "finished": history.end and history.end["time"],
        "procedure": task.procedure,
        "specification": task.specification_code,
        "task": stored_task,
        "room": history.room,
        "checks": lambda: history.entries("check"),
        "adjustment": history.consent,
        "hart": lambda: history.entries("hart"),
        "rtp": lambda: history.entries("rtp"),
        "readings": lambda: (taken.record_entry() for taken in history.points(with_discarded=True)),
        "results": lambda: worked_out("results"),
        "deviations": lambda: worked_out("deviations"),
        "warnings": lambda: worked_out("warnings"),
    }
    if task.is_field_check:
        document.update(field_check=True, specification=None)
    if task.units[0].switch:
        document.update(switches=lambda: worked_out("switches"), specification=None)
    if history.adjustments:
        document["adjustments"] = history.adjustments
    if len(history.rounds) > 2:
        document["earlier_results"] = lambda: worked_out("earlier_results")
    return document
