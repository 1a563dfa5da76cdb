"""What the operator does at a heat source: places the sensors, sets it, and may judge the gate."""

from calibrator import const, features
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import short_text
from calibrator.procedures.readings import DOWN, GATE_JUDGED, GATE_SKIPPED, REFERENCE, Taken
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.procedures.temperatures import reference_scale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run

_REFERENCE_WIRING = {
    "ohm": "Connect it to the Ω input, four wires.",
    "mV": "Connect it to the mV input, its junction in ice.",
}


def bring_to_point(run: "Run", taken: Taken) -> str:
    """Returns how the wait ended."""
    task, scale = run.task, TemperatureScale(run.task.scale.name)
    if run.in_place != (taken.heat_source_id or taken.heat_source, taken.reference):
        place_sensors(run, taken)
    more = (
        [Phrase("Hold the second sensor at {}.", _setting(scale, task.base))]
        if task.differential_base
        else []
    )
    if task.goes_down:
        more.append(Phrase("Come from above." if taken.stroke == DOWN else "Come from below."))
    setting, lines = _setting(scale, task.temperature(taken.point)), Phrase("\n{}" * len(more), *more)
    run.guide.instruct((), "Set the {} to {}.{}", Phrase(str(taken.heat_source)), setting, lines)
    run.point = taken.point
    if not taken.is_measured(REFERENCE):
        return judged_by_operator(run, taken)
    with features.part("procedures.run.gate") as gate:
        outcome: str = gate.wait_at_gate(run, taken)
    return outcome


def _setting(scale: TemperatureScale, degc: Ratio) -> str:
    """With °C too, which the heat source's controller may have."""
    return scale.named(degc) + f" ({short_text(degc, 3)} °C)" * scale.converts


def place_sensors(run: "Run", taken: Taken) -> None:
    guide, where = run.guide, Phrase(str(taken.heat_source))
    if run.in_place and run.in_place[0] != taken.heat_source_id:
        # The one that they leave.
        run.cool()
    if sum([source.kind == taken.heat_source for source in run.task.heat_sources]) > 1:
        guide.instruct((), "Use the heat source {}.", taken.heat_source_id)
    if not taken.reference:
        guide.instruct((), "Put the sensors in the {}, with the reference.", where)
    elif taken.is_measured(REFERENCE):
        picture, wiring = (taken.reference_unit + "-reference",), _REFERENCE_WIRING[taken.reference_unit]
        guide.instruct(
            picture, "Put the sensors in the {}, with {}.\n{}", where, taken.reference, Phrase(wiring)
        )
    else:
        guide.instruct((), "Put the sensors in the {}, with {}.\n{}", where, taken.reference, "")
    run.in_place = (taken.heat_source_id or taken.heat_source, taken.reference)


def judged_by_operator(run: "Run", taken: Taken) -> str:
    """For a reference that another instrument reads."""
    degc, gate = run.task.temperature(taken.point), run.task.heat_source(taken.point)
    scale = reference_scale(run.task, taken)
    how_near, how_steady = map(TemperatureScale(scale.name, True).label, (gate.within, gate.steady))
    answer = run.guide.ask(
        ("Steady", "Skip"),
        "Watch the reference until the {} has been within {} of {} for {} min, "
        "and still to {} for {} min.\nSkipping the wait is a deviation.",
        Phrase(gate.name),
        how_near,
        scale.named(degc),
        max(gate.minutes, gate.soak_minutes),
        how_steady,
        gate.minutes,
    )
    return GATE_JUDGED if answer == "Steady" else GATE_SKIPPED
