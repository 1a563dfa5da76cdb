"""The record of switches: that of any run, with their own results and a summary of these."""

from calibrator import const
from calibrator.procedures.results import record
from calibrator.procedures.switches.results import Trip, entry_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task


def build(task: "Task", history: "History", *arguments: "Any") -> "Json":
    """As `record.build`, whose arguments it takes."""
    document = record.build(task, history, *arguments, combined=_combined, record_entry=entry_of)

    def switches() -> "Iterator[Json]":
        again = record.build(task, history, *arguments[:2], combined=_combined, record_entry=entry_of)
        return map(_summary, again["results"]())

    return dict(document, specification=None, switches=switches)


def _summary(entry: "Json") -> "Json":
    switch, has_set = entry["switch"], "failure_signal" not in entry
    summary = {key: entry[key] for key in ("unit", "stage", "verdict")}
    for key, own in (("set", "mean"), ("error", "error"), ("U", "U")):
        summary[key] = entry[own] if has_set else None
    return dict(summary, reset=switch.get("reset"), deadband=switch.get("deadband", {}).get("mean"))


def _combined(task: "Task", numbers: list[int], point: "Callable[[int], Taken]", _: object) -> list[Trip]:
    return [Trip(task, list(map(point, numbers)))]
