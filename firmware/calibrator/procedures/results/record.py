"""Builds a record from what happened in a run."""

from calibrator import const
from calibrator.procedures.results import findings
from calibrator.procedures.results.cautions import Cautions
from calibrator.procedures.results.measurement import measurements
from calibrator.procedures.results.result import Result
from calibrator.storage.files import RECORD_FORMAT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def build(
    task: "Task", history: "History", stored_task: object, advance: "Callable[[int], None] | None" = None
) -> "Json":
    """For `write_sealed`, once: its long lists are generators, and its warnings grow with its results.

    `advance` is told how many results are done.
    """
    cautions = Cautions(task, history.start)

    def results() -> "Iterator[Json]":
        done = 0
        for taken in history.points():
            for measurement in measurements(task, taken, history.rtp):
                result = Result(measurement, history.typed_decimals(measurement.unit.tag))
                cautions.note(result.budget)
                yield result.record_entry()
                done += 1
                if advance:
                    advance(done)

    return {
        "format": RECORD_FORMAT,
        "id": history.start["id"],
        "calibrator": history.start["calibrator"],
        "started": history.start["time"],
        "finished": history.end and history.end["time"],
        "procedure": task.procedure,
        "specification": task.specification_code,
        "task": stored_task,
        "room": history.room,
        "checks": history.entries("check"),
        "adjustment": history.consent,
        "hart": history.entries("hart"),
        "rtp": history.entries("rtp"),
        "readings": (taken.record_entry() for taken in history.points(with_discarded=True)),
        "results": results(),
        "deviations": findings.in_run(task, history),
        "warnings": cautions.found,
    }
