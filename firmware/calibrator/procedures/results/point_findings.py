"""Deviations from the specification at one point. Each is a `kind` with its facts."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import parse, short_text
from calibrator.procedures import plan
from calibrator.procedures.readings import GATE_SKIPPED, REFERENCE
from calibrator.procedures.results.measurement import correction_at
from calibrator.procedures.temperatures import channel_values, reference_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task
    from calibrator.procedures.temperatures import Rtp


def at_point(task: "Task", taken: "Taken", rtp: "Rtp") -> "list[Json]":
    found: list[Json] = []

    def note(kind: str, **facts: str) -> None:
        which: Json = {"stroke": taken.stroke, "cycle": taken.cycle} if taken.stroke else {}
        found.append(dict(which, kind=kind, stage=taken.stage, point=taken.point, **facts))

    if taken.gate == GATE_SKIPPED:
        note("gate-skipped", **({"unit": taken.units[0]} if task.is_sourced else {}))
    planned = plan.channels(task, taken.units)
    for channel in sorted(set(planned)):
        if len(taken.texts(channel)) < planned.count(channel):
            note("too-few-readings", unit=channel)
    for unit in map(task.unit, taken.units):
        for value in taken.values(unit.tag):
            if unit.tag not in taken.superseded and unit.is_failure_signal(
                value, unit.ideal(parse(taken.point))
            ):
                note("failure-signal", unit=unit.tag, value=short_text(value, 3))
                break
    if REFERENCE not in planned:
        return found
    degc = [
        reference_temperature(task, taken, value, rtp) for value in channel_values(task, taken, REFERENCE)
    ]
    offset = mean(degc) + (correction_at(task, taken, degc[0]) or Ratio(0)) - task.temperature(taken.point)
    gate = task.heat_source(taken.point)
    if taken.heat_source != gate.name:
        note("other-heat-source", used=str(taken.heat_source))
    within = gate.within
    if offset.magnitude() > parse(within):
        note("off-point", value=short_text(offset, 3), limit=within)
    # Where a text sets no limit for the readings, its gate must go on holding.
    change, limit = max(degc) - min(degc), gate.steady
    if task.spec.largest_change_degc:
        change, limit = max([(value - degc[0]).magnitude() for value in degc]), task.spec.largest_change_degc
    if change > parse(limit):
        note("changed-while-reading", value=short_text(change, 3), limit=limit)
    return found
