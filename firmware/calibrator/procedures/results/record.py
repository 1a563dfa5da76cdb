"""Builds a record from what happened in a run."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.procedures.results.cautions import Cautions
from calibrator.procedures.results.measurement import Measurement
from calibrator.procedures.results.result import Result
from calibrator.procedures.results.result_entry import record_entry
from calibrator.procedures.results.strokes import combined

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def build(
    task: "Task",
    history: "History",
    stored_task: object,
    deviations: "Callable[[Task, History], Iterator[Json]]",
    advance: "Callable[[int], None] | None" = None,
    combined: "Callable[..., Iterable[Measurement]]" = combined,
    record_entry: "Callable[[Result], Json]" = record_entry,
) -> "Json":
    """For `write_sealed`, once: its long lists are functions, and its warnings grow with its results.

    `deviations` is `findings.in_run`, which the firmware loads only for its turn.
    `advance` is told how many results are done. A switch has its own of the last two.
    """
    cautions, done = Cautions(task, history), 0

    def entry(measurement: Measurement, is_earlier: bool) -> "Json":
        result = Result(measurement, history.typed_decimals(measurement.unit.tag))
        if not is_earlier:
            cautions.note(result.budget)
        beat()
        return record_entry(result)

    def results(is_earlier: bool = False) -> "Iterator[Json]":
        """As found and as left, or else those of the rounds between."""
        nonlocal done
        for round in range(is_earlier, len(history.rounds) - is_earlier):
            tags = [
                tag for tag in history.rounds[round] if is_earlier == (0 < round < history.last_round(tag))
            ]
            for numbers in history.steps(round) if tags else ():
                for measurement in combined(task, numbers, history.point, history.rtp):
                    if measurement.unit.tag in tags:
                        yield entry(measurement, is_earlier)
                        # Or it would stay while the next is worked out.
                        measurement, done = None, done + 1  # type: ignore[assignment]
                        if advance:
                            advance(done)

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
        "results": results,
        "deviations": lambda: deviations(task, history),
        "warnings": cautions.found,
    }
    if task.is_field_check:
        document.update(field_check=True, specification=None)
    if history.adjustments:
        document["adjustments"] = history.adjustments
    if len(history.rounds) > 2:
        document["earlier_results"] = lambda: results(True)
    return document
