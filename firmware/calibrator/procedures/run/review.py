"""Each point's results while a run is in hand, to be kept or repeated."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.language import Phrase, joined, symbol
from calibrator.procedures.results.findings import at_point
from calibrator.procedures.results.measurement import measurements
from calibrator.procedures.results.result import Result
from calibrator.sensors import OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_RESULTS_ON_A_SCREEN = const(5)
_WITH_VERDICT = {
    "pass": "{} pass",
    "fail": "{} fail",
    "undetermined": "{} unsure",
    "conditional-pass": "{} cond. pass",
    "conditional-fail": "{} cond. fail",
    None: "{}",
}


def show(run: "Run", taken: "Taken", following_point: "str | None") -> None:
    # Evaluated first: readings that give no result must not enter the journal as a point.
    try:
        lines = _lines(run, taken)
    except OutOfRange:
        raise Fault("The reference is outside its range")
    run.log("point", taken.journal_entry())
    question = "Error and U (95 %)\n{}" if run.task.takes_students_k else "Error and U (k=2)\n{}"
    for first in range(0, len(lines), _RESULTS_ON_A_SCREEN):
        page = lines[first : first + _RESULTS_ON_A_SCREEN]
        if following_point and first + _RESULTS_ON_A_SCREEN >= len(lines):
            page.append(Phrase("Next point: {} °C", following_point))
        if run.guide.ask(("Next", "Repeat"), question, joined(page)) == "Repeat":
            run.log("discard", {"number": taken.number})
            return


def _lines(run: "Run", taken: "Taken") -> list[Phrase]:
    lines = []
    for measurement in measurements(run.task, taken, run.history.rtp):
        beat()
        unit, decimals = measurement.unit, None
        if unit.has_unstated_resolution and not taken.is_measured(unit.tag):
            decimals = max(taken.decimals(unit.tag), run.history.typed_decimals(unit.tag) or 0)
        result = Result(measurement, decimals)
        if not result.budget.combined.numerator:
            raise Fault("The uncertainty of {} at {} °C is zero: its budget is empty", unit.tag, taken.point)
        error, expanded = result.reported_error()
        figures = f"{unit.tag[:10]} {error} ±{expanded} {symbol(unit.output_unit)}"
        lines.append(Phrase(_WITH_VERDICT[result.verdict], figures))
        for stage in (result.hart_stages() or {}).get("off", ()):
            lines.append(Phrase("The {} stage is off", Phrase(stage)))
    for found in at_point(run.task, taken, {}):
        lines.append(Phrase("Deviation: {}", Phrase("[deviation " + found["kind"] + "]")))
    return lines
