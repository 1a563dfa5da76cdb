"""A point's results while a run is in hand. They wait for the operator, unless all is measured and well."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.language import Phrase, joined, symbol
from calibrator.numeric.text import fixed_text, parse_counts, short_text
from calibrator.procedures.results.point_findings import at_point
from calibrator.procedures.results.result import Result
from calibrator.procedures.results.strokes import combined
from calibrator.procedures.run.run import FAILURE_SIGNAL
from calibrator.sensors import OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_LINES_ON_A_SCREEN = const(5)
_LINES_UNDER_THE_GAUGE = const(2)
_SHOWN_MS = const(2000)
WITH_VERDICT = {
    "pass": "{} pass",
    "fail": "× {} fail",
    "undetermined": "× {} unsure",
    "conditional-pass": "× {} cond. pass",
    "conditional-fail": "× {} cond. fail",
    None: "{}",
}


class Review:
    """Of a point, with the other passes through it. It gives the point what the stage's table shows."""

    def __init__(self, run: "Run", taken: "Taken") -> None:
        task, history = run.task, run.history
        self.lines: list[Phrase] = []
        self.is_doubtful = False
        # The arguments of `Guide.measure`.
        self.error: tuple[Any, ...] = ()
        numbers = history.numbers(taken.round or 0, taken.step or 0, taken) + [taken.number]
        shown = []
        for measurement in combined(
            task,
            numbers,
            lambda number: taken if number == taken.number else history.point(number),
            history.rtp,
        ):
            beat()
            unit, decimals = measurement.unit, None
            if unit.has_unstated_resolution and not taken.is_measured(unit.tag):
                decimals = max(taken.decimals(unit.tag), history.typed_decimals(unit.tag) or 0)
            shown.append(self._add(Result(measurement, decimals)))
        taken.shown = "\n".join(shown)
        for found in at_point(task, taken, {}):
            self.is_doubtful = True
            if found["kind"] != "failure-signal":
                self.lines.append(Phrase("Deviation: {}", Phrase("[deviation " + found["kind"] + "]")))

    def _add(self, result: Result) -> str:
        measurement, unit = result.measurement, result.measurement.unit
        scale = unit.output_scale
        tag, sign = unit.tag[:10], symbol(scale.name)
        tolerance = measurement.tolerance and measurement.tolerance.over(scale.degree)
        if not result.budget.combined.numerator:
            point = unit.scale.label(measurement.taken.point)
            raise Fault("The uncertainty of {} at {} is zero: its budget is empty", unit.tag, point)
        error, expanded = result.reported_error()
        places = parse_counts(error)[1]
        strokes = [fixed_text(value.over(scale.degree), places) for _, value in result.stroke_errors()]
        self.is_doubtful |= result.verdict not in ("pass", None)
        if measurement.is_failure_signal:
            self.lines.append(Phrase(FAILURE_SIGNAL, tag, fixed_text(measurement.mean, 2), sign))
            self.lines.append(Phrase("Check the wiring of its input."))
            error = ""
        else:
            self.error = (measurement.worst.over(scale.degree), tolerance, scale.name, places, result.verdict)
            self.lines.append(Phrase(WITH_VERDICT[result.verdict], f"{tag} {error} ±{expanded} {sign}"))
        # A sourced unit's output was proved when it was wired.
        is_unproved = unit.is_measured and unit.output_unit != "degC" and not measurement.task.is_sourced
        if is_unproved and not measurement.mean.over(unit.gain * unit.span).counts(3):
            self.is_doubtful = True
            self.lines.append(Phrase("Zero output: is it connected?"))
        if strokes:
            self.lines.append(Phrase("↑{} ↓{} hyst. {}", *strokes))
        if off := (result.hart_stages() or {}).get("off"):
            one = "The input stage is off" if off == ["input"] else "The output stage is off"
            self.lines.append(Phrase("Both stages are off" if off[1:] else one))
        limit = short_text(tolerance, 5) if tolerance else ""
        return "|".join([error, expanded, limit, result.verdict or ""] + strokes)


def show(run: "Run", taken: "Taken | None", following_point: "str | None", kind: type[Review]) -> None:
    """With no point, of the one that the journal has as held."""
    is_new, guide = bool(taken), run.guide
    taken = taken or run.history.point(run.history.held)
    if len(taken.units) > 1:
        # Its results have many texts, which are not to lie among the last screens' garbage.
        features.tidy_heap(8)
    while True:
        # Evaluated first: readings that give no result must not enter the journal as a point.
        try:
            review = kind(run, taken)
        except OutOfRange:
            raise Fault("The reference is outside its range")
        if is_new:
            # With nobody there the run goes on, and the stage's table offers the repeat.
            is_held = (review.is_doubtful and not taken.setpoint) or taken.last_typed() is not None
            if len(taken.units) > 1:
                # So many readings need large blocks on their way into the journal.
                run.task.drop_sensor()
                features.tidy_heap()
            run.log("point", dict(taken.journal_entry(), shown=taken.shown, held=is_held))
        choice = _choice(run, taken, review, following_point)
        if choice != "Take back":
            break
        with features.part("procedures.run.typed") as typed:
            typed.take_back(run.task, guide, taken)
        # It takes the other's place, which the record keeps as discarded.
        taken.number, is_new = run.history.last_number + 1, True
    if choice == "Repeat":
        run.log("discard", {"number": taken.number})
    elif run.history.held:
        run.log("kept", {})


def _choice(run: "Run", taken: "Taken", review: Review, following_point: "str | None") -> "str | None":
    guide, lines = run.guide, review.lines
    text = "Error and U (95 %)\n{}" if run.task.takes_students_k else "Error and U (k=2)\n{}"
    choice = None
    for first in range(0, len(lines), _LINES_ON_A_SCREEN):
        page = lines[first : first + _LINES_ON_A_SCREEN]
        if review.error and len(taken.units) == 1 and len(lines) <= _LINES_UNDER_THE_GAUGE:
            guide.measure(*review.error)
        if following_point and not run.task.units[0].switch and first + _LINES_ON_A_SCREEN >= len(lines):
            page.append(Phrase("Next point: {}", run.task.scale.label(following_point)))
        if run.history.held:
            has_typed = taken.last_typed() is not None
            choice = guide.ask(("Next", "Repeat", "Take back" * has_typed), text, joined(page))
        else:
            guide.show(("", "Repeat"), text, joined(page))
            choice = guide.wait(_SHOWN_MS)
        if choice not in ("Next", None):
            break
    return choice
