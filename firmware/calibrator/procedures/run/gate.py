"""Waiting at the specification's gate, by a reference that the calibrator reads."""

from calibrator import const
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.scale import Scale
from calibrator.numeric.text import counts_text, parse
from calibrator.procedures.readings import GATE_MET, GATE_SKIPPED
from calibrator.procedures.run.steadiness import SKIP, Steadiness, goes_on
from calibrator.procedures.station import minutes_text
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange, Sensor
from calibrator.sensors.units import difference_in, from_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.specifications.description import HeatSource
    from calibrator.procedures.station import Station

    # Takes the soft keys, the reference's temperature and its text, and the time that the gate still needs.
    ShowDriven = Callable[[tuple[str, ...], int, object, int], None]


def wait_at_gate(run: "Run", taken: "Taken", show_driven: "ShowDriven | None" = None) -> str:
    """Returns how the wait ended."""
    task = run.task
    degc, gate = task.temperature(taken.point), task.heat_source(taken.point)
    probe = task.sensor(task.standard(taken.reference).probe)
    return wait_until_steady(run.station, probe, degc, gate, TemperatureScale(task.scale.name), show_driven)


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
    how_near, how_steady = map(TemperatureScale(scale.name, True).label, (gate.within, gate.steady))
    sign = " " + symbol(scale.name)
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
        # Less often once the wait has proved long, and with nobody there.
        if goes_on(station, 9600 if show_driven else 2600 if elapsed < 120_000 else 5600):
            return GATE_SKIPPED
