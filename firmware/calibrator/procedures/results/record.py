"""Builds a record from what happened in a run."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.procedures.results.cautions import Cautions
from calibrator.procedures.results.measurement import Measurement, measurements
from calibrator.procedures.results.result import Result

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def build(
    task: "Task",
    history: "History",
    stored_task: object,
    deviations: "Callable[[Task, History], Iterator[Json]]",
    advance: "Callable[[int], None] | None" = None,
) -> "Json":
    """For `write_sealed`, once: its long lists are functions, and its warnings grow with its results.

    `deviations` is `findings.in_run`, which the firmware loads only for its turn.
    `advance` is told how many results are done.
    """
    cautions = Cautions(task, history)

    def entry(measurement: Measurement) -> "Json":
        result = Result(measurement, history.typed_decimals(measurement.unit.tag))
        cautions.note(result.budget)
        beat()
        return result.record_entry()

    def results() -> "Iterator[Json]":
        done = 0
        for taken in history.points():
            for measurement in measurements(task, taken, history.rtp):
                yield entry(measurement)
                done += 1
                if advance:
                    advance(done)

    return {
        # A task of the second format has what readers of the first would print wrongly.
        "format": task.format,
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
        "results": results,
        "deviations": lambda: deviations(task, history),
        "warnings": cautions.found,
    }
