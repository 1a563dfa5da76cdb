"""Sorts readings into visits: what was read at one point, in one stage, stroke and cycle."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, replace

from calibrator.procedures.readings import AS_FOUND, DOWN
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.strokes import with_cycles, with_strokes
from fieldcal._inputs.readings.values.reading import Reading, in_order, split
from fieldcal._inputs.tasks.schema import MOST_CYCLES

# A stroke, and a cycle.
Pass = tuple[str, str]


@dataclass(frozen=True)
class Visit:
    stage: str
    point: str
    stroke: str
    cycle: int
    # The same for the visits that make up one result.
    step: int
    readings: list[Reading]


def visits_of(task: Task, readings: list[Reading], account: Account) -> list[Visit]:
    """In the order in which their points first appear."""
    # A sheet of one cycle may call it the third.
    named = sorted({one.cycle for one in readings if one.cycle}, key=int)
    readings = [replace(one, cycle=str(named.index(one.cycle) + 1)) if one.cycle else one for one in readings]
    references = [one for one in readings if one.channel != one.tag]
    of_units = [replace(one, stage=one.stage or AS_FOUND) for one in readings if one.channel == one.tag]
    of_units = _with_passes(task, of_units, account)
    near = {
        (part[0].table, part[0].point): part for part in split(references, lambda one: (one.table, one.point))
    }
    visits: list[Visit] = []
    steps: Counter[str] = Counter()
    used: set[Reading] = set()
    for at_point in split(of_units, lambda one: (one.stage, one.point)):
        # Units that share their references are one step.
        shared: dict[object, dict[Pass, set[Reading]]] = {}
        for own in split(at_point, lambda one: one.tag):
            served = _references_by_pass(own, near)
            together = shared.setdefault(
                frozenset((key, frozenset(one)) for key, one in served.items()), served
            )
            for reading in own:
                together[reading.stroke, reading.cycle].add(reading)
        stage, point = at_point[0].stage, at_point[0].point
        for passes in shared.values():
            for (stroke, cycle), found in passes.items():
                visits.append(Visit(stage, point, stroke, int(cycle), steps[stage], in_order(found)))
                used |= found
            steps[stage] += 1
    read = {one.point for one in of_units}
    for reading in references:
        if reading.point not in read:
            point = task.scale.text(reading.point)
            raise ValueError(f"{reading.cell.place}: point {point} has no reading of a unit")
        if reading not in used:
            account.leave_out("references that serve no reading", reading.cell.name)
    return visits


def _with_passes(task: Task, readings: list[Reading], account: Account) -> list[Reading]:
    has_named_strokes = any(one.stroke == DOWN for one in readings)
    series = [with_strokes(part) for part in split(readings, lambda one: (one.stage, one.tag))]
    goes_down = any(one.stroke == DOWN for part in series for one in part)
    if goes_down and not has_named_strokes:
        account.say("Read the strokes", "up and down, from the order of the points")
    found = [
        one
        for part in series
        for one in with_cycles(part, task.cycles > 1 or any(one.stroke == DOWN for one in part))
    ]
    found = in_order(found)
    if beyond := next((one for one in found if int(one.cycle) > MOST_CYCLES), None):
        raise ValueError(f"{beyond.cell.place}: more than the limit of {MOST_CYCLES} cycles")
    if task.goes_down and not any(one.stroke for part in series for one in part):
        for part in split(found, lambda one: (one.stage, one.tag, one.point, one.cycle)):
            if len(part) > 1 and task.is_sourced:
                raise ValueError(
                    f"{part[1].cell.place}: the task asks for both strokes, "
                    "but nothing tells this reading's. Add a column `stroke`"
                )
    return found


def _references_by_pass(
    own: list[Reading], near: dict[tuple[int, str], list[Reading]]
) -> dict[Pass, set[Reading]]:
    """Of one unit at one point. A reference goes with the readings in its row, or else with the nearest."""
    served: dict[Pass, set[Reading]] = {(one.stroke, one.cycle): set() for one in own}
    for in_table in split(own, lambda one: one.table):
        sample = in_table[0]
        fitting = [
            one
            for one in near.get((sample.table, sample.point), [])
            if one.stage in ("", sample.stage) and one.tag in ("", sample.tag)
        ]
        for part in split(fitting, lambda one: (one.channel, one.stroke, one.cycle)):
            stroke, cycle = part[0].stroke, part[0].cycle
            rows = split(
                [one for one in in_table if stroke in ("", one.stroke) and cycle in ("", one.cycle)],
                lambda one: one.line,
            )
            lines = [row[0].line for row in rows]
            for reference in _most_fitting(part) if rows else ():
                index = bisect_left(lines, reference.line)
                nearest = min(
                    rows[max(0, index - 1) : index + 1], key=lambda row: abs(row[0].line - reference.line)
                )
                for reading in nearest:
                    served[reading.stroke, reading.cycle].add(reference)
    return served


def _most_fitting(references: list[Reading]) -> list[Reading]:
    """A column `reference as-left` serves that stage, and a plain `reference` beside it does not."""
    columns = {one.position for one in references if one.stage or one.tag}
    return [one for one in references if one.position in columns or not columns]
