"""The warnings that a run's record would have, as far as they can be known before it begins."""

from calibrator import const
from calibrator.language import symbol
from calibrator.procedures.plan import Plan, planned
from calibrator.procedures.results.budget import Budget
from calibrator.procedures.results.cautions import Cautions
from calibrator.procedures.results.measurement import measurements

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.run.run import Run


def warnings_ahead(run: "Run") -> "list[Json]":
    task, plan = run.task, Plan(run.task, None)
    cautions = Cautions(task, run.history)
    for step, point in enumerate(plan.points):
        for measurement in measurements(task, planned(task, point, plan.units_at(step)), {}):
            run.guide.idle()
            cautions.note(Budget(measurement, None))
    warnings: list[Json] = []
    for found in cautions.found():
        if "points" in found:
            found["point"], found["points"] = None, ", ".join(map(task.scale.text, found["points"]))
            found["points"] += " " + symbol(task.scale.name)
        if "add" in found:
            found["add"] = found["add"].replace("\n", " ")
        # Units that differ in nothing else share a screen.
        same = [one for one in warnings if "unit" in one and dict(one, unit=found.get("unit")) == found]
        if same:
            same[0]["unit"] += ", " + found["unit"]
        elif found["kind"] != "no-budget":
            # Its gaps say more.
            warnings.append(found)
    return warnings
