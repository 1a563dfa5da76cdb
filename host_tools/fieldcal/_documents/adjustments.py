"""Which units were adjusted, when, and whether they were read afterwards."""

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.words import Words


def adjustment_text(job: Calibration) -> str:
    say = job.say
    if not any(map(job.was_adjusted, job.units)):
        return say("none-recorded" if job.is_evaluated else "not-adjusted")
    has_consent = (job.record.get("adjustment") or {}).get("consent")
    tags: dict[str, list[str]] = {}
    for unit in job.units:
        if job.results(unit, "as-left"):
            state = "adjusted-with-consent" if has_consent else "adjusted"
        elif job.was_adjusted(unit):
            state = "adjusted-no-results"
        else:
            state = "adjustment-not-recorded" if job.is_evaluated else "not-adjusted"
        tags.setdefault(state, []).append(unit["tag"])
    lines = [
        say.joined("colon", say.joined("comma", *of) if len(tags) > 1 else "", say(state))
        for state, of in tags.items()
    ]
    if job.rounds > 1:
        lines.append(say("rounds", job.rounds))
    lines += [round_text(say, one) for one in job.adjustments]
    if job.earlier:
        lines.append(say("earlier-note"))
    return "\n".join(lines)


def round_text(say: Words, entry: Json) -> str:
    tags = say.joined("comma", *entry["units"])
    if not entry["time"]:
        return say("round-unfinished", entry["round"], tags)
    return say("round-finished", entry["round"], tags, entry["time"].replace("T", " "))
