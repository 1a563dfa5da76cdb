"""How much of the distribution U covers, and the words for it."""

import math
from decimal import Decimal

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json
from fieldcal._records.contents import with_deadbands

USUAL_PERCENT = 95
# From here on k = 2 covers 94 % or more, which passes for "about 95 %".
_ENOUGH_DEGREES = 20
_STEPS = 64


def student_probability(k: float, degrees: float) -> float:
    """Of |t| <= k. With t = √ν tan θ the density is a power of cos θ, which suits Simpson's rule."""
    step = math.atan(k / math.sqrt(degrees)) / _STEPS
    weights = [1, *[4, 2] * (_STEPS // 2 - 1), 4, 1]
    area = sum(weight * math.pow(math.cos(at * step), degrees - 1) for at, weight in enumerate(weights))
    scale = math.exp(math.lgamma((degrees + 1) / 2) - math.lgamma(degrees / 2)) / math.sqrt(math.pi)
    return 2 * scale * area * step / 3


def _is_students(job: Calibration) -> bool:
    return job.task.get("coverage") == "student"


def falls_short(job: Calibration, result: Json) -> bool:
    if result.get("failure_signal"):
        return False
    return not _is_students(job) and result["dof"] is not None and Decimal(result["dof"]) < _ENOUGH_DEGREES


def percent(job: Calibration, result: Json) -> int:
    if not falls_short(job, result):
        return USUAL_PERCENT
    return round(100 * student_probability(float(result["k"]), float(result["dof"])))


def notes(job: Calibration) -> list[str]:
    say, results = job.say, [one for one in job.record["results"] if not one.get("failure_signal")]
    short = [one for one in with_deadbands(results) if falls_short(job, one)]
    if _is_students(job):
        found = [say("student-note")]
    elif not short:
        found = [say("uncertainty-note")]
    elif job.is_switch:
        found = [say("short-note")]
    else:
        percents = sorted({percent(job, one) for one in short})
        reach = say("percents", percents[0], percents[-1]) if percents[1:] else say("percent", percents[0])
        if len(short) == len(results):
            found = [say("short-everywhere-note", reach)]
        else:
            found = [say("short-somewhere-note", _ENOUGH_DEGREES, job.places(short), reach)]
    if raised := [one for one in results if any(part.get("cmc") for part in with_deadbands([one]))]:
        found.append(say("cmc-note", job.places(raised)))
    if job.task.get("rounding", {}).get("up"):
        found.append(say("rounded-up-note"))
    return [*found, say("lag-note")] if job.is_switch else found
