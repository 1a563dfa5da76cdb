"""A run's deviations from the specification. Each is a `kind` with its facts."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.readings import AS_FOUND, AS_LEFT, GATE_SKIPPED
from calibrator.procedures.results.point_findings import at_point

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit


def _broken_rules(task: "Task", unit: "Unit") -> "Iterator[str]":
    spec = task.spec
    points = [parse(point) for point in unit.points]
    usual = spec.roles.get(unit.role)
    scope = (usual[0], usual[-1]) if usual else spec.scope_degc
    if scope and (min(points) < parse(scope[0]) or max(points) > parse(scope[1])):
        yield "outside-scope"
    if parse(unit.resolution or "1") * task.scale.degree < parse(spec.finest_resolution or "0"):
        yield "resolution-outside-scope"
    if points[0] != unit.low or points[-1] != unit.high:
        yield "limit-not-a-point"
    if spec.zero_point and unit.low < Ratio(0) < unit.high and Ratio(0) not in points:
        yield "zero-not-a-point"
    # "Even" leaves room for round numbers: a gap may be half as wide again as with the fewest points.
    widest = unit.span * Ratio(3, 2 * (spec.least_points - 1))
    points = [task.scale.exact(point) for point in unit.points]
    if len(points) < spec.least_points:
        yield "too-few-points"
    elif spec.even_points and any(high - low > widest for low, high in zip(points, points[1:])):
        yield "uneven-points"


def in_run(task: "Task", history: "History") -> "Iterator[Json]":
    for unit in () if task.is_field_check or task.units[0].switch else task.units:
        beat()
        for kind in _broken_rules(task, unit):
            yield {"kind": kind, "unit": unit.tag}
    if history.room:
        yield from task.spec.room_deviations(history.room)
        coldest = min([task.temperature(unit.points[0]) for unit in task.units])
        if task.spec.outward_from_room and task.passes > 1 and coldest < parse(history.room["temperature"]):
            yield {"kind": "other-order"}
    for check in history.entries("check"):
        # A check that fails is a finding about the unit; a condition that fails departs from the method.
        if check["result"] in ("skipped", "not-met"):
            yield dict(check, kind="check-" + check["result"])

    # By stage and tag: how many passes each of the unit's points has had.
    passes = {
        (stage, unit.tag): bytearray(unit.point_count)
        for stage in (AS_FOUND, AS_LEFT)
        for unit in task.units
        if stage == AS_FOUND or history.last_round(unit.tag)
    }
    for taken in history.points():
        yield from at_point(task, taken, history.rtp)
        for tag in taken.units:
            if tag not in taken.superseded:
                passes[taken.stage, tag][task.unit(tag).points.index(taken.point)] += 1
    for stage in (AS_FOUND, AS_LEFT):
        for unit in task.units:
            # The strokes turn at the highest point.
            needed = [task.passes] * (unit.point_count - 1) + [task.cycles]
            counts = zip(unit.points, passes.get((stage, unit.tag), ()), needed)
            if points := [point for point, count, least in counts if count < least]:
                yield {"kind": "points-not-taken", "stage": stage, "unit": unit.tag, "points": points}

    for standard in history.needing_rtp():
        if not history.rtp.get(standard.id):
            yield {"kind": "rtp-not-measured", "standard": standard.id}
    for entry in history.entries("rtp") if history.rtp else ():
        if entry.get("gate") == GATE_SKIPPED:
            yield {"kind": "rtp-not-steady"}
