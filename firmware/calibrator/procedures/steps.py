"""What a run does next. That follows from its task and its journal alone, which is why it can resume."""

from calibrator import const
from calibrator.procedures.plan import Plan

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.history import History
    from calibrator.procedures.specifications.description import Check
    from calibrator.procedures.task import Standard, Task
    from calibrator.procedures.unit import Unit


class Step:
    pass


class Question(Step):
    """It needs only the operator."""


class Warn(Question):
    """Of the calibrator, the standards and the budget."""


class EnterRoom(Question):
    pass


class ConfirmCondition(Question):
    def __init__(self, name: str) -> None:
        self.name = name


class CheckUnit(Question):
    def __init__(self, unit: "Unit", check: "Check") -> None:
        self.unit = unit
        self.check = check


class AtPoint(Step):
    # Its place among the round's points, from 0, and their number.
    done = total = 0
    following_point: "str | None" = None

    def __init__(self, plan: Plan, tags: list[str], step: int, stroke: str, cycle: int) -> None:
        self.step = step
        self.stroke = stroke
        self.cycle = cycle
        self.point = plan.points[step]
        self.units = [unit for unit in plan.units_at(step) if unit.tag in tags]


class TakePoint(AtPoint):
    pass


class ReviewPoint(AtPoint):
    """The last one failed, was in doubt or was typed, and the operator has yet to keep it."""


class ReviewStage(Step):
    """On its table: a point is repeated, units are adjusted, or the run is finished."""


class Adjust(Step):
    pass


class MeasureRtp(Step):
    def __init__(self, standard: "Standard") -> None:
        self.standard = standard


def next_step(task: "Task", history: "History") -> "Step | None":
    """None once there is only the record to save."""
    if history.end:
        return None
    if not history.is_warned:
        return Warn()
    if not task.is_field_check and (step := _preparation(task, history)):
        return step
    if history.is_adjusting:
        return Adjust()
    if not history.is_finished:
        return _open_point(task, history) or ReviewStage()
    for standard in history.needing_rtp():
        if standard.id not in history.rtp:
            return MeasureRtp(standard)
    return None


def _preparation(task: "Task", history: "History") -> "Step | None":
    if not history.room:
        return EnterRoom()
    for name in task.spec.conditions:
        if not history.has_check(name, None):
            return ConfirmCondition(name)
    for unit in task.units:
        for check in task.spec.checks:
            if check.is_for(unit.kinds) and not history.has_check(check.name, unit.tag):
                return CheckUnit(unit, check)
    return None


def _open_point(task: "Task", history: "History") -> "Step | None":
    plan, tags, round = Plan(task, history.room), history.rounds[-1], len(history.rounds) - 1
    found: AtPoint | None = None
    total = 0
    for step, stroke, cycle in plan.course(tags):
        number = history.number(round, step, stroke, cycle)
        if not found and number in (0, history.held):
            found = (ReviewPoint if number else TakePoint)(plan, tags, step, stroke, cycle)
            found.done = total
        elif found and not (number or found.following_point):
            found.following_point = plan.points[step]
        total += 1
    if found:
        found.total = total
    return found
