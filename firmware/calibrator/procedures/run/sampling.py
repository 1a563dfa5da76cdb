"""Bringing about a point, and taking its readings."""

from calibrator import const, features
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import counts_text, short_text
from calibrator.procedures import plan
from calibrator.procedures.readings import (
    AS_FOUND,
    GATE_JUDGED,
    GATE_SKIPPED,
    PV,
    REFERENCE,
    Reading,
    Sourced,
    Taken,
)
from calibrator.procedures.run import gates
from calibrator.procedures.run.terminals import put_on_input, read_output, read_pv, source
from calibrator.procedures.run.triple_point import measure_rtp
from calibrator.procedures.run.typed import typed_reading
from calibrator.procedures.run.wiring import connect
from calibrator.procedures.signals import junction_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.steps import TakePoint
    from calibrator.procedures.unit import Unit

__all__ = ("measure_rtp", "take_point")

_RAMP_STEPS = const(10)
_RAMP_STEP_MS = const(300)
_REFERENCE_WIRING = {
    "ohm": "Connect it to the Ω input, four wires.",
    "mV": "Connect it to the mV input, its junction in ice.",
}


def take_point(run: "Run", step: "TakePoint") -> Taken:
    heading = Phrase("{} °C  as found" if step.stage == AS_FOUND else "{} °C  as left", step.point)
    run.guide.place(heading, step.index, step.count)
    has_hart = any(unit.speaks_hart for unit in step.units)
    if has_hart:
        features.HART_UNIT.load()
    try:
        wired = step.units if run.task.is_sourced else run.task.units
        if wired != run.connected:
            connect(run, wired)
        taken = _take(run, step.point, step.units)
    finally:
        if has_hart:
            features.HART_UNIT.unload()
    taken.number, taken.stage, taken.step = run.history.last_number + 1, step.stage, step.index
    return taken


def _take(run: "Run", point: str, units: "list[Unit]") -> Taken:
    task, station = run.task, run.station
    taken, degc = plan.planned(task, point, units), task.temperature(point)
    if task.is_sourced:
        taken.source = _approach(run, units[0], degc)
        taken.gate = gates.output_settled(run, units[0]) if units[0].is_measured else GATE_JUDGED
    else:
        _instruct(run, taken, degc)
        if taken.is_measured(REFERENCE):
            probe = task.sensor(task.standard(taken.reference).probe)
            taken.gate = gates.heat_source_steady(station, probe, degc, task.heat_source(point))
        else:
            taken.gate = gates.judged_by_operator(station, degc, task.heat_source(point))

    taken.time, began = station.calendar.now(), station.now_ms()

    def note(channel: str, value: str) -> None:
        taken.readings.append(Reading(channel, value, str(station.since_ms(began) // 1000)))

    channels = plan.channels(task, taken.units)
    for count, channel in enumerate(channels):
        progress = Phrase("Reading {} of {}", count + 1, len(channels))
        if not taken.is_measured(channel):
            note(channel, typed_reading(task, run.guide, taken, channel, progress))
        elif channel == REFERENCE:
            run.guide.show((), "{}\nReading the reference", progress)
            note(channel, counts_text(station.read(taken.reference_unit), DECIMALS))
        else:
            unit = task.unit(channel)
            if unit is not run.on_input and _switch_to(run, unit) == GATE_SKIPPED:
                taken.gate = GATE_SKIPPED
            run.guide.show((), "{}\nReading {}", progress, channel)
            note(channel, counts_text(read_output(run, unit), DECIMALS))
            if unit.speaks_hart and unit.output_unit == "mA":
                note(channel + PV, counts_text(read_pv(run), DECIMALS))
        run.guide.wait(0)
    if taken.source and taken.source.junction:
        taken.source.junction = junction_text(station)
    return taken


def _approach(run: "Run", unit: "Unit", degc: Ratio) -> Sourced:
    """From below, in small steps and with no overshoot (JJF 1183, 7.2.1.2 b)."""
    start = run.sourced_degc
    if start and start < degc:
        run.guide.show((), "Rising to {} °C", short_text(degc, 3))
        for step in range(1, _RAMP_STEPS):
            source(run, unit, start + (degc - start) * Ratio(step, _RAMP_STEPS))
            run.guide.wait(_RAMP_STEP_MS)
    return source(run, unit, degc)


def _instruct(run: "Run", taken: Taken, degc: Ratio) -> None:
    guide, where = run.guide, Phrase(str(taken.heat_source))
    if run.in_place != (taken.heat_source, taken.reference):
        if not taken.reference:
            guide.instruct((), "Put the sensors in the {}, with the reference.", where)
        elif taken.is_measured(REFERENCE):
            picture, wiring = (taken.reference_unit + "-reference",), _REFERENCE_WIRING[taken.reference_unit]
            guide.instruct(
                picture, "Put the sensors in the {}, with {}.\n{}", where, taken.reference, Phrase(wiring)
            )
        else:
            guide.instruct((), "Put the sensors in the {}, with {}.\n{}", where, taken.reference, "")
        run.in_place = (taken.heat_source, taken.reference)
    base = run.task.differential_base
    cold = Phrase("\n{}", Phrase("Hold the second sensor at {} °C.", base)) if base else ""
    guide.instruct((), "Set the {} to {} °C.{}", where, short_text(degc, 3), cold)


def _switch_to(run: "Run", unit: "Unit") -> str:
    """Returns how the wait for its output ended."""
    run.guide.instruct((), "Switch the {} input to {}.", "V" if unit.output_unit == "V" else "mA", unit.tag)
    put_on_input(run, unit)
    return gates.output_settled(run, unit)
