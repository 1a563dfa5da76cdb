"""Verdicts in words: the rule that gave them, the tolerance's origin, and what they add up to."""

from fieldcal._documents.blocks import Alert
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import USUAL_RULE, Json
from fieldcal._records.contents import has_strokes, points_not_taken

# The worst first.
_NOT_PASSED = ("fail", "conditional-fail", "undetermined", "conditional-pass")


def rule(job: Calibration) -> str:
    return str(job.task.get("decision_rule", USUAL_RULE))


def rule_note(job: Calibration) -> str:
    strokes = job.say("decision-strokes") if has_strokes(job.record["results"]) else ""
    has_deadband = any("deadband" in unit.get("switch", ()) for unit in job.units)
    deadband = job.say("decision-deadband") if has_deadband else ""
    return job.say.joined("space", job.say("decision-" + rule(job)), strokes, deadband)


def verdict(job: Calibration, result: Json) -> str:
    text = job.say(result["verdict"]) if result["verdict"] else ""
    return text if result["verdict"] in ("pass", None) else Alert(text)


def incomplete(job: Calibration, result: Json) -> list[str]:
    """Says so, if the unit and stage of a result lack a point."""
    points = [] if "superseded" in result else points_not_taken(job.record, result["unit"], result["stage"])
    return [Alert(job.say("overall-incomplete", ", ".join(points)))] if points else []


def not_read_as_left(job: Calibration, unit: Json) -> list[str]:
    is_unread = job.was_adjusted(unit) and not job.results(unit, "as-left")
    return [Alert(job.say("adjusted-no-results"))] if is_unread else []


def conclusions(job: Calibration, results: list[Json]) -> list[str]:
    """Of one unit and stage. It passes only as a whole."""
    found = incomplete(job, results[0])
    if not found and all(one["verdict"] == "pass" for one in results):
        return [job.say("overall-pass")]
    measured = [one for one in results if not one.get("failure_signal")]
    if points := [one["point"] for one in results if one.get("failure_signal")]:
        found.append(Alert(job.say("overall-failure-signal", ", ".join(points))))
    for kind in _NOT_PASSED:
        if points := [one["point"] for one in measured if one["verdict"] == kind]:
            # A guard band also fails errors that are within the tolerance.
            word = "guarded-fail" if (kind, rule(job)) == ("fail", "guarded") else kind
            found.append(Alert(job.say("overall-" + word, ", ".join(points))))
    return found


def notes(job: Calibration) -> list[str]:
    judged = {result["unit"] for result in job.record["results"] if result["verdict"]}
    tags: dict[str, list[str]] = {}
    for unit in job.units:
        if unit["tag"] in judged:
            tags.setdefault(_origin(job, unit), []).append(unit["tag"])
    origins = [job.say("tolerance-origin", job.say.joined("comma", *of), text) for text, of in tags.items()]
    return [rule_note(job), *origins] if judged else []


def _origin(job: Calibration, unit: Json) -> str:
    if "tolerance_source" in unit:
        return job.say("origin-stated", unit["tolerance_source"].rstrip(".。"))
    if unit["tolerance"].keys() == {"class", "unit"}:
        standard = "IEC 60751" if unit["sensor"].startswith("Pt") else "IEC 60584-1"
        return job.say("origin-class", unit["tolerance"]["class"], standard)
    return job.say("origin-task")
