"""What the calibrator would warn of before a run: gaps in the budget, and standards that are overdue."""

from datetime import date

from calibrator.procedures.history import History
from calibrator.procedures.plan import planned
from calibrator.procedures.results.budget import Budget
from calibrator.procedures.results.cautions import Cautions
from calibrator.procedures.results.measurement import measurements
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._lab.tasks.checking import Json
from fieldcal._records.own_scale import in_own_scale


def warnings_ahead(stored: Json, day: date) -> list[Json]:
    task = parsed_task(stored)
    start = {"event": "start", "id": "", "time": day.isoformat(), "calibrator": {}}
    cautions = Cautions(task, History(task, lambda *_: [start]))
    for unit in task.units:
        for point in unit.points:
            for measurement in measurements(task, planned(task, point, [unit]), {}):
                cautions.note(Budget(measurement, None))
    # Its gaps say more than `no-budget`.
    found = [one for one in cautions.found() if one["kind"] != "no-budget"]
    return list(in_own_scale({"task": stored, "warnings": found})["warnings"])
