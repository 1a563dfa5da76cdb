"""Warnings about the calibrator and the standards. Each is a `kind` with its facts."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.procedures.results.budget import Budget, expanded_squared

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.task import Task


class Cautions:
    """`found` begins with those about the task, and grows as budgets are noted."""

    def __init__(self, task: "Task", start: "Json") -> None:
        self._task = task
        self._too_coarse_for: list[str] = []
        self.found: list[Json] = []
        # Readings that were taken elsewhere say nothing of an adjustment.
        date, adjustment = start["time"][:10], start["calibrator"].get("adjustment", {})
        if adjustment is None:
            self.found.append({"kind": "calibrator-unadjusted"})
        elif adjustment.get("due", date) < date:
            self.found.append({"kind": "calibrator-overdue", "due": adjustment["due"]})
        for standard in task.standards:
            if standard.due and standard.due < date:
                self.found.append({"kind": "standard-overdue", "standard": standard.id, "due": standard.due})
        if not task.is_sourced and not task.components:
            self.found.append({"kind": "no-budget"})

    def note(self, budget: Budget) -> None:
        measurement, ratio = budget.measurement, self._task.spec.least_ratio
        tag, tolerance = measurement.unit.tag, measurement.tolerance
        if not tolerance or tag in self._too_coarse_for:
            return
        if expanded_squared(budget.of_standards) * Ratio(ratio * ratio) > tolerance.squared():
            self._too_coarse_for.append(tag)
            point = measurement.taken.point
            self.found.append(
                {"kind": "standard-too-coarse", "unit": tag, "point": point, "ratio": str(ratio)}
            )
