"""What a run does next. That follows from its task and its journal alone, which is why it can resume."""

from calibrator import const
from calibrator.numeric.text import parse
from calibrator.procedures.plan import Plan
from calibrator.procedures.readings import AS_FOUND, AS_LEFT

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


class EnterRoom(Question):
    """After the warnings about the calibrator and the standards."""


class ConfirmCondition(Question):
    def __init__(self, name: str) -> None:
        self.name = name


class CheckUnit(Question):
    def __init__(self, unit: "Unit", check: "Check") -> None:
        self.unit = unit
        self.check = check


class TakePoint(Step):
    def __init__(self, stage: str, plan: Plan, index: int) -> None:
        self.stage = stage
        self.index = index
        self.count = len(plan.points)
        self.point = plan.points[index]
        self.units = plan.units_at(index)
        self.following_point = plan.points[index + 1] if index + 1 < self.count else None


class OfferAdjustment(Question):
    pass


class Adjust(Step):
    pass


class MeasureRtp(Step):
    def __init__(self, standard: "Standard") -> None:
        self.standard = standard


def next_step(task: "Task", history: "History") -> "Step | None":
    """None once there is only the record to save."""
    if history.end:
        return None
    if not history.room:
        return EnterRoom()
    plan = Plan(task, parse(history.room["temperature"]))
    if step := _preparation(task, history) or _open_point(AS_FOUND, plan, history):
        return step
    if history.consent:
        if not history.is_adjusted:
            return Adjust()
        if step := _open_point(AS_LEFT, plan, history):
            return step
    elif not history.declined_adjustment:
        return OfferAdjustment()
    for standard in history.needing_rtp():
        if standard.id not in history.rtp:
            return MeasureRtp(standard)
    return None


def _preparation(task: "Task", history: "History") -> "Step | None":
    for name in task.spec.conditions:
        if not history.has_check(name, None):
            return ConfirmCondition(name)
    for unit in task.units:
        for check in task.spec.checks:
            if check.is_for(unit.kinds) and not history.has_check(check.name, unit.tag):
                return CheckUnit(unit, check)
    return None


def _open_point(stage: str, plan: Plan, history: "History") -> "Step | None":
    for index in range(len(plan.points)):
        if not history.has_point(stage, index):
            return TakePoint(stage, plan, index)
    return None
