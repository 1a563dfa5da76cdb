"""A step's measurements, from all the passes that were made through it."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, mean
from calibrator.procedures.readings import DOWN
from calibrator.procedures.results.measurement import Measurement, measurements

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task
    from calibrator.procedures.temperatures import Rtp


def combined(
    task: "Task", numbers: list[int], point: "Callable[[int], Taken]", rtp: "Rtp"
) -> "Iterator[Measurement]":
    """One for each unit. `point` reads a pass anew for each, since all together would not fit in memory."""
    if len(numbers) == 1:
        yield from measurements(task, point(numbers[0]), rtp)
        return
    nominal = point(numbers[-1]).point
    for unit in task.units:
        passes: list[Measurement] = []
        for taken in map(point, numbers if nominal in unit.points else ()):
            if unit.tag in taken.units:
                passes += measurements(task, taken, rtp, [unit.tag])
                if taken.number != numbers[-1]:
                    # Only the last one's are looked at again.
                    taken.lines = b""
        if passes:
            yield _merged(passes)


def _merged(passes: list[Measurement]) -> Measurement:
    """The budget sees the worse stroke's readings alone, so that hysteresis is not taken for scatter."""
    whole = passes[-1]
    for one in passes:
        if one.is_failure_signal:
            one.taken = whole.taken
            return one
    actual = mean([one.actual for one in passes])
    ideal = whole.unit.ideal(actual)
    # Each reading's error, since a heat source never comes to quite the same temperature twice.
    up: list[Ratio] = []
    down: list[Ratio] = []
    for one in passes:
        (down if one.taken.stroke == DOWN else up).extend([value - one.ideal for value in one.values])
    worse = max([errors for errors in (up, down) if errors], key=lambda errors: mean(errors).magnitude())
    if up and down:
        whole.strokes = (mean(up), mean(down))
    if whole.pv:
        whole.pv = mean([one.pv for one in passes if one.pv])
    whole.actual, whole.ideal, whole.values = actual, ideal, [ideal + error for error in worse]
    whole.error, whole.worst = mean(up + down), mean(worse)
    whole.mean = ideal + whole.error
    return whole
