"""A switch's results in a run, after each cycle."""

import json

from calibrator import const
from calibrator.language import Phrase, symbol
from calibrator.numeric.text import short_text
from calibrator.procedures.results.result import Result
from calibrator.procedures.run.review import WITH_VERDICT, show  # noqa: F401
from calibrator.procedures.switches import words
from calibrator.procedures.switches.results import combined, entry_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run


class Review:
    """Stands in for that of a point. Only a fault, or the last cycle, waits for the operator."""

    error = ()

    def __init__(self, run: "Run", taken: "Taken") -> None:
        numbers = run.history.numbers(taken.round or 0, taken.step or 0, taken)
        (trip,) = combined(
            run.task, numbers + [0], lambda number: run.history.point(number) if number else taken, None
        )
        scale = trip.unit.scale
        limit = short_text(trip.tolerance.over(scale.degree), 5) if trip.tolerance else ""
        entry = entry_of(Result(trip, None))
        error, expanded, verdict = entry["reported"]["error"], entry["reported"]["U"], entry["verdict"]
        self.lines = rows = words.lines(entry)
        if trip.is_failure_signal:
            error = ""
        else:
            figures = f"{trip.unit.tag[:10]} {error} ±{expanded} {symbol(scale.name)}"
            self.lines = [Phrase(WITH_VERDICT[verdict], figures)] + rows
        is_last = len(numbers) + 1 == run.task.cycles
        self.is_doubtful = "fault" in trip.switch or (is_last and verdict not in ("pass", None))
        taken.shown = "|".join(
            [error, expanded, limit, verdict or "", json.dumps([row.args for row in rows])]
        )
