"""Taking a point's readings."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import counts_text, parse
from calibrator.procedures import plan
from calibrator.procedures.readings import DOWN, GATE_JUDGED, GATE_MET, GATE_SKIPPED, PV, REFERENCE
from calibrator.procedures.run.steadiness import SKIP, Steadiness, goes_on
from calibrator.procedures.run.terminals import (
    NO_OUTPUT,
    expect,
    is_dead,
    put_on_input,
    read_output,
    show_output,
    source,
)
from calibrator.procedures.signals import junction_text
from calibrator.procedures.station import minutes_text
from calibrator.procedures.temperature_scale import TemperatureScale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Sourced, Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_RAMP_STEPS = const(10)
_RAMP_STEP_MS = const(300)
_TURN_MS = const(10_000)
_SETTLED_MS = const(10_000)
_SETTLED_SPAN_PPM = const(150)
# In millionths. A narrower band would lie in the meter's own noise.
_LEAST_BAND = const(100)
_READING = features.part("procedures.hart_units.reading")


def take_readings(run: "Run", taken: "Taken", units: "list[Unit]") -> None:
    """A heat source is at the point already. The calibrator's own signal is brought there first."""
    task, unit = run.task, units[0]
    if task.is_sourced:
        taken.source = _approach(run, unit, taken)
        expect(run, taken)
    else:
        # A reference's tables have done their work at the gate.
        task.drop_sensor()
    is_digital = any(one.speaks_hart and one.output_unit == "degC" for one in units)
    if is_digital:
        _READING.load()
    try:
        if task.is_sourced:
            taken.gate = _output_settled(run, unit) if unit.is_measured else GATE_JUDGED
        _read_channels(run, taken)
    finally:
        run.expected = None
        if is_digital:
            _READING.unload()


def _read_channels(run: "Run", taken: "Taken") -> None:
    task, station = run.task, run.station
    taken.time, began = station.calendar.now(), station.now_ms()

    def note(channel: str, value: str) -> None:
        taken.add(channel, value, station.since_ms(began) // 1000)

    channels = plan.channels(task, taken.units)
    for count, channel in enumerate(channels):
        progress = Phrase("Reading {} of {}", count + 1, len(channels))
        if not taken.is_measured(channel):
            with features.part("procedures.run.typed") as typed:
                note(channel, typed.typed_reading(task, run.guide, taken, channel, progress))
        elif channel == REFERENCE:
            run.guide.show((), "{}\nReading the reference", progress)
            note(channel, counts_text(station.read(taken.reference_unit), DECIMALS))
        else:
            unit = task.unit(channel)
            if unit is not run.on_input and _switch_to(run, unit) == GATE_SKIPPED:
                taken.gate = GATE_SKIPPED
            has_both = unit.speaks_hart and unit.output_unit == "mA"
            # With both, the gauge gives up its memory.
            if has_both or not run.expected:
                run.guide.show((), "{}\nReading {}", progress, channel)
            if has_both:
                with features.part("procedures.hart_units.silence") as silence:
                    value, digital = silence.read(run, unit)
            else:
                value = read_output(run, unit, True)
            if is_dead(unit, value, parse(taken.point)):
                raise Fault(NO_OUTPUT, unit.tag)
            note(channel, counts_text(value, DECIMALS))
            if has_both:
                note(channel + PV, counts_text(digital, DECIMALS))
        run.guide.wait(0)
    if taken.source and taken.source.junction:
        taken.source.junction = junction_text(station)


def _approach(run: "Run", unit: "Unit", taken: "Taken") -> "Sourced":
    """In the stroke's direction, in small steps and with no overshoot (JJF 1183, 7.2.1.2 b)."""
    task, is_falling = run.task, taken.stroke == DOWN
    degc, start = task.temperature(taken.point), run.sourced_degc
    scale = TemperatureScale(task.scale.name)
    before = unit.points.index(taken.point) + (1 if is_falling else -1)
    if not start or before < 0:
        return source(run, unit, degc)
    if start <= degc if is_falling else start >= degc:
        # After a repeat or a pause, it must first go back to the point before.
        start = task.base + parse(unit.points[before])
        run.guide.show((), "Going back to {}", scale.named(start))
        source(run, unit, start)
        run.guide.wait(_TURN_MS)
    run.guide.show((), "Falling to {}" if is_falling else "Rising to {}", scale.named(degc))
    for step in range(1, _RAMP_STEPS):
        source(run, unit, start + (degc - start) * Ratio(step, _RAMP_STEPS))
        run.guide.wait(_RAMP_STEP_MS)
    return source(run, unit, degc)


def _switch_to(run: "Run", unit: "Unit") -> str:
    """Returns how the wait for its output ended."""
    run.guide.instruct((), "Switch the {} input to {}.", "V" if unit.output_unit == "V" else "mA", unit.tag)
    put_on_input(run, unit)
    return _output_settled(run, unit)


def _output_settled(run: "Run", unit: "Unit") -> str:
    """Steady for 10 s, and for a quarter of the whole wait: long damping gets a long look."""
    band = (unit.gain * unit.span * Ratio(_SETTLED_SPAN_PPM)).counts(DECIMALS - 6)
    steadiness = Steadiness(max(band, _LEAST_BAND))
    station, began = run.station, run.station.now_ms()
    while True:
        value = read_output(run, unit)
        elapsed = station.since_ms(began)
        held, needed = steadiness.add(value, elapsed), max(_SETTLED_MS, elapsed >> 2)
        if held >= needed:
            return GATE_MET
        waiting = Phrase(
            "Waiting for the output to settle\nSteady for {} of {}", minutes_text(held), minutes_text(needed)
        )
        show_output(run, unit, value, SKIP, waiting)
        if goes_on(station, 600):
            return GATE_SKIPPED
