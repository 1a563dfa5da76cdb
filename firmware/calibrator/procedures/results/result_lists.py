"""Works out a record's results and warnings from what happened in a run."""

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


def result_lists(
    task: "Task",
    history: "History",
    advance: "Callable[[], None] | None" = None,
    combined: "Callable[..., Iterable[Measurement]]" = combined,
    record_entry: "Callable[[Result], Json]" = record_entry,
) -> "Json":
    """By their keys in a record: functions that generate them. The warnings grow with the results.

    `advance` is called after each result. A switch has its own of the last two.
    """
    cautions = Cautions(task, history)

    def results(is_earlier: bool = False) -> "Iterator[Json]":
        """As found and as left, or else those of the rounds between."""

        def entry(measurement: Measurement) -> "Json | None":
            if measurement.unit.tag not in tags:
                return None
            result = Result(measurement, history.typed_decimals(measurement.unit.tag))
            if not is_earlier:
                cautions.note(result.budget)
            beat()
            return record_entry(result)

        for round in range(is_earlier, len(history.rounds) - is_earlier):
            tags = [
                tag for tag in history.rounds[round] if is_earlier == (0 < round < history.last_round(tag))
            ]
            for numbers in history.steps(round) if tags else ():
                # No measurement passes through this frame, where it would stay while the next is read.
                for found in map(entry, combined(task, numbers, history.point, history.rtp)):
                    if found:
                        yield found
                        found = None
                        if advance:
                            advance()

    return {"results": results, "earlier_results": lambda: results(True), "warnings": cautions.found}
