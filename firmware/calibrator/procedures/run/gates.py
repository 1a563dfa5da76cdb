"""Waiting until readings may be taken. Each gate returns how the wait ended."""

from calibrator import const
from calibrator.instrument.meter import DECIMALS
from calibrator.instrument.ranges import symbol
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.scale import Scale
from calibrator.numeric.text import counts_text, parse, short_text
from calibrator.procedures.readings import GATE_JUDGED, GATE_MET, GATE_SKIPPED
from calibrator.procedures.run.steadiness import Steadiness
from calibrator.procedures.run.terminals import read_output
from calibrator.procedures.station import minutes_text
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange, Sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.specifications.description import HeatSource
    from calibrator.procedures.station import Station
    from calibrator.procedures.unit import Unit

_GO_ON = ("Go on",)
_SETTLED_MS = const(10_000)
_SETTLED_SPAN_PPM = const(150)


def _goes_on(station: "Station", wait_ms: int) -> bool:
    guide = station.guide
    question = "Go on before the readings are steady?\nThe record will state this deviation."
    return bool(guide.wait(wait_ms)) and guide.ask(("Keep on", "Go on"), question) == "Go on"


def output_settled(run: "Run", unit: "Unit") -> str:
    """Steady for 10 s, and for a quarter of the whole wait: long damping gets a long look."""
    steadiness = Steadiness((unit.gain * unit.span * Ratio(_SETTLED_SPAN_PPM)).counts(DECIMALS - 6))
    station, began = run.station, run.station.now_ms()
    while True:
        value = read_output(run, unit)
        elapsed = station.since_ms(began)
        held, needed = steadiness.add(value, elapsed), max(_SETTLED_MS, elapsed >> 2)
        if held >= needed:
            return GATE_MET
        station.guide.show(
            _GO_ON,
            "Output {} {}\n\nWaiting for the output to settle\nSteady for {} of {}",
            counts_text((value + 50) // 100, DECIMALS - 2),
            symbol(unit.output_unit),
            minutes_text(held),
            minutes_text(needed),
        )
        if _goes_on(station, 600):
            return GATE_SKIPPED


def heat_source_steady(station: "Station", probe: Sensor, degc: Ratio, gate: "HeatSource") -> str:
    target = degc.counts(TEMPERATURE_DECIMALS)
    within = parse(gate.within).counts(TEMPERATURE_DECIMALS)
    band = parse(gate.steady).counts(TEMPERATURE_DECIMALS)
    steadiness = Steadiness(band)
    to_counts = Scale(from_counts(1, DECIMALS - probe.decimals))
    show, point = station.guide.show, short_text(degc, 3)
    steady_ms, soak_ms = gate.minutes * 60_000, gate.soak_minutes * 60_000
    began, arrived, was_near = station.now_ms(), 0, None
    while True:
        signal = to_counts.apply(station.read(probe.unit))
        elapsed = station.since_ms(began)
        try:
            value = probe.temperature(signal)
            shown: object = counts_text((value + 50) // 100, TEMPERATURE_DECIMALS - 2) + " °C"
            near = abs(value - target) <= within
        except OutOfRange as beyond:
            shown, near = Phrase("over its range" if beyond.over else "under its range"), False
            value = probe.highest if beyond.over else probe.lowest
        if not near:
            steadiness.restart()
            arrived = elapsed
            text = "Reference {}\nWaiting for the {} to come within {} °C of {} °C\nThen at least {} more"
            show(
                _GO_ON,
                text,
                shown,
                Phrase(gate.name),
                gate.within,
                point,
                minutes_text(max(steady_ms, soak_ms)),
            )
        elif (held := steadiness.add(value, elapsed)) < steady_ms:
            text = "Reference {}\nWaiting for the {} to hold still, to {} °C\nSteady for {} of {}"
            show(
                _GO_ON,
                text,
                shown,
                Phrase(gate.name),
                gate.steady,
                minutes_text(held),
                minutes_text(steady_ms),
            )
        elif elapsed - arrived < soak_ms:
            text = "Reference {}\nWaiting for the sensors to soak\nAt the point for {} of {}"
            show(_GO_ON, text, shown, minutes_text(elapsed - arrived), minutes_text(soak_ms))
        else:
            return GATE_MET
        if near != was_near:
            # Anew, so that the way to the point does not set the scale at the point.
            station.guide.begin_trend(band, max(steady_ms, soak_ms))
            was_near = near
        station.guide.add_to_trend(value, elapsed)
        if _goes_on(station, 2600):
            return GATE_SKIPPED


def judged_by_operator(station: "Station", degc: Ratio, gate: "HeatSource") -> str:
    """For a reference that another instrument reads."""
    answer = station.guide.ask(
        ("Steady", "Go on"),
        "Watch the reference until the {} has been within {} °C of {} °C for {} min, "
        "and still to {} °C for {} min.\nGoing on sooner is a deviation.",
        Phrase(gate.name),
        gate.within,
        short_text(degc, 3),
        max(gate.minutes, gate.soak_minutes),
        gate.steady,
        gate.minutes,
    )
    return GATE_JUDGED if answer == "Steady" else GATE_SKIPPED
