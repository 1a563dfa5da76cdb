"""The lists in the record of temperature switches."""

from calibrator import const
from calibrator.procedures.results.result_lists import result_lists as lists_of_any
from calibrator.procedures.switches.results import combined, entry_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def result_lists(task: "Task", history: "History", advance: "Callable[[], None] | None" = None) -> "Json":
    """Those of any record, and a summary of each result."""

    def switches() -> "Iterator[Json]":
        return map(_summary, lists_of_any(task, history, None, combined, entry_of)["results"]())

    return dict(lists_of_any(task, history, advance, combined, entry_of), switches=switches)


def _summary(entry: "Json") -> "Json":
    switch, has_set = entry["switch"], "failure_signal" not in entry
    summary = {key: entry[key] for key in ("unit", "stage", "verdict")}
    for key, own in (("set", "mean"), ("error", "error"), ("U", "U")):
        summary[key] = entry[own] if has_set else None
    return dict(summary, reset=switch.get("reset"), deadband=switch.get("deadband", {}).get("mean"))
