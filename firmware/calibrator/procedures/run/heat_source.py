"""Bringing a heat source to a point, and waiting at the specification's gate."""

from calibrator import const
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.scale import Scale
from calibrator.numeric.text import counts_text, parse, short_text
from calibrator.procedures.readings import DOWN, GATE_JUDGED, GATE_MET, GATE_SKIPPED, REFERENCE, Taken
from calibrator.procedures.run.steadiness import SKIP, Steadiness, goes_on
from calibrator.procedures.station import minutes_text
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.procedures.temperatures import reference_scale
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange, Sensor
from calibrator.sensors.units import difference_in, from_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.specifications.description import HeatSource
    from calibrator.procedures.station import Station

    # Takes the soft keys, the reference's temperature and its text, and the time that the gate still needs.
    ShowDriven = Callable[[tuple[str, ...], int, object, int], None]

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
    return wait_at_gate(run, taken)


def wait_at_gate(run: "Run", taken: Taken, show_driven: "ShowDriven | None" = None) -> str:
    task = run.task
    degc, gate = task.temperature(taken.point), task.heat_source(taken.point)
    if not taken.is_measured(REFERENCE):
        return _judged_by_operator(run.station, degc, gate, reference_scale(task, taken))
    probe = task.sensor(task.standard(taken.reference).probe)
    return wait_until_steady(run.station, probe, degc, gate, TemperatureScale(task.scale.name), show_driven)


def _limits(scale: TemperatureScale, gate: "HeatSource") -> list[str]:
    """How near, and how steady."""
    return [TemperatureScale(scale.name, True).label(limit) for limit in (gate.within, gate.steady)]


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


def wait_until_steady(
    station: "Station",
    probe: Sensor,
    degc: Ratio,
    gate: "HeatSource",
    scale: TemperatureScale,
    show_driven: "ShowDriven | None" = None,
) -> str:
    target = degc.counts(TEMPERATURE_DECIMALS)
    within = parse(gate.within).counts(TEMPERATURE_DECIMALS)
    band = parse(gate.steady).counts(TEMPERATURE_DECIMALS)
    steadiness = Steadiness(band)
    to_counts = Scale(from_counts(1, DECIMALS - probe.decimals))
    show, point = station.guide.show, scale.named(degc)
    (how_near, how_steady), sign = _limits(scale, gate), " " + symbol(scale.name)
    steady_ms, soak_ms = gate.minutes * 60_000, gate.soak_minutes * 60_000
    began, arrived, was_near = station.now_ms(), 0, None
    while True:
        signal = to_counts.apply(station.read(probe.unit))
        elapsed = station.since_ms(began)
        try:
            value = probe.temperature(signal)
            shown: object = counts_text((from_celsius(scale.name, value) + 50) // 100, 3) + sign
            near = abs(value - target) <= within
        except OutOfRange as beyond:
            shown, near = Phrase("over its range" if beyond.over else "under its range"), False
            value = probe.highest if beyond.over else probe.lowest
        if not near:
            steadiness.restart()
            arrived = elapsed
        held = steadiness.add(value, elapsed) if near else 0
        left_ms = max(steady_ms - held, soak_ms - (elapsed - arrived))
        if near and left_ms <= 0:
            return GATE_MET
        if show_driven:
            show_driven(SKIP, value, shown, left_ms)
        elif not near:
            text = "Reference {}\nWaiting for the {} to come within {} of {}\nThen at least {} more"
            show(
                SKIP,
                text,
                shown,
                Phrase(gate.name),
                how_near,
                point,
                minutes_text(max(steady_ms, soak_ms)),
            )
        elif held < steady_ms:
            text = "Reference {}\nWaiting for the {} to hold still, to {}\nSteady for {} of {}"
            show(
                SKIP,
                text,
                shown,
                Phrase(gate.name),
                how_steady,
                minutes_text(held),
                minutes_text(steady_ms),
            )
        else:
            text = "Reference {}\nWaiting for the sensors to soak\nAt the point for {} of {}"
            show(SKIP, text, shown, minutes_text(elapsed - arrived), minutes_text(soak_ms))
        if near != was_near:
            # Anew, so that the way to the point does not set the scale at the point.
            station.guide.begin_trend(difference_in(scale.name, band), max(steady_ms, soak_ms))
            was_near = near
        station.guide.add_to_trend(from_celsius(scale.name, value), elapsed)
        if goes_on(station, 9600 if show_driven else 2600):
            return GATE_SKIPPED


def _judged_by_operator(station: "Station", degc: Ratio, gate: "HeatSource", scale: TemperatureScale) -> str:
    """For a reference that another instrument reads."""
    how_near, how_steady = _limits(scale, gate)
    answer = station.guide.ask(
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
