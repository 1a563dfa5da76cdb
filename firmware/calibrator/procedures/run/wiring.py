"""Connecting units: the wiring, their supply and their warm-up."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.instrument.meter import DECIMALS
from calibrator.instrument.source import LOOP_SUPPLY_V
from calibrator.language import Phrase, joined
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import fixed_text, parse
from calibrator.procedures.run.run import FAILURE_SIGNAL
from calibrator.procedures.run.terminals import NO_OUTPUT, is_dead, put_on_input, read_loop, source
from calibrator.procedures.signals import input_wiring
from calibrator.procedures.station import minutes_text
from calibrator.procedures.temperature_scale import TemperatureScale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.station import Station
    from calibrator.procedures.unit import Unit

_LOOK_MS = const(500)
_LOOKS = const(40)
_RETURN_MS = const(5000)


def connect(run: "Run", units: "list[Unit]") -> None:
    """Units that are wired already keep their power."""
    task, first = run.task, units[0]
    measured = [unit for unit in units if unit.is_measured and not unit.switch]
    if run.wired != units:
        run.disconnect()
        first.wires = run.history.wires.get(first.tag, first.wires)
        while not _instruct(run, units, measured):
            first.wires = 2 + (first.wires - 1) % 3
            run.log("wires", {"unit": first.tag, "wires": first.wires})
        run.wired = units
    if task.is_sourced and measured and first.output_unit != "degC" and not first.live_zero:
        _prove_output(run, first)
    else:
        if task.is_sourced and not first.switch:
            source(run, first, task.base + first.low)
        if measured:
            put_on_input(run, measured[0])
    if not task.is_field_check:
        _prepare(run, units)
    run.connected = units


def _prove_output(run: "Run", unit: "Unit") -> None:
    """An open input reads the same as a true zero, so the output is first driven away from that."""
    end = max(unit.low, unit.high, key=lambda degc: unit.ideal(degc).magnitude())
    run.guide.show((), "Checking the output of {}", unit.tag)
    source(run, unit, run.task.base + end)
    put_on_input(run, unit)
    for _ in range(_LOOKS):
        if not is_dead(unit, run.station.read(unit.output_unit), end):
            source(run, unit, run.task.base + unit.low)
            run.guide.wait(_RETURN_MS)
            return
        run.guide.wait(_LOOK_MS)
    raise Fault(NO_OUTPUT, unit.tag)


def _prepare(run: "Run", units: "list[Unit]") -> None:
    task = run.task
    for unit in units:
        if task.spec.supply_percent and not run.history.has_check("supply", unit.tag):
            run.log("check", _supply(run.station, unit, task.spec.supply_percent))
    whose = units[0].tag if task.is_sourced else None
    # A unit that the calibrator powers has been off, and warms up anew.
    is_cold = not run.history.has_check("warm-up", whose) or any(unit.is_loop_powered for unit in units)
    if is_cold and task.spec.warm_up_minutes:
        check = _warm_up(run, task.spec.warm_up_minutes)
        run.log("check", dict(check, unit=whose) if whose else check)


def _instruct(run: "Run", units: "list[Unit]", measured: "list[Unit]") -> bool:
    """False if the operator asks for another number of wires."""
    task, lines = run.task, []
    picture: tuple[str, ...] = ()
    if task.is_sourced:
        words, picture = input_wiring(task, units[0])
        base = task.differential_base and TemperatureScale(task.scale.name).label(task.differential_base)
        lines.append(Phrase("{} Hold the second input at {}.", words, base) if base else words)
    if measured:
        first = measured[0]
        terminal = "V" if first.output_unit == "V" else "mA"
        goal = Phrase("the 24 V loop") if first.is_loop_powered else Phrase("the {} input", terminal)
        lines.append(Phrase("Output of {}: to {}.", first.tag, goal))
        picture += ("loop" if first.is_loop_powered else terminal + "-input",)
    if units[0].switch:
        lines.append(Phrase("Contact of {}: to the contact input.", units[0].tag))
    if len(measured) > 1:
        lines.append(Phrase("Keep the other units powered."))
    names = units[0].tag if len(units) == 1 else Phrase("the {} units", len(units))
    other = "Wires" if task.is_sourced and task.sensor(units[0].sensor).unit == "ohm" else ""
    return run.guide.instruct(picture, "Connect and switch on {}.\n{}", names, joined(lines), other=other)


def _supply(station: "Station", unit: "Unit", percent: str) -> "Json":
    rated = unit.supply or LOOP_SUPPLY_V
    check: Json = {"check": "supply", "unit": unit.tag, "limit": rated}
    while True:
        volts: str | None
        if unit.is_loop_powered:
            volts = fixed_text(from_counts(station.read("supply"), DECIMALS), 2)
        else:
            volts = station.guide.enter(("Skip",), "Supply voltage of {}, in V", unit.tag)
        if volts is None:
            return dict(check, result="skipped")
        if (parse(volts) - parse(rated)).magnitude() * Ratio(100) <= parse(rated) * parse(percent):
            return dict(check, value=volts, result="met")
        text = "Warning\nThe supply is {} V, not within {} % of {} V. The record will state this deviation."
        if station.guide.ask(("Again", "Go on"), text, volts, percent, rated) == "Go on":
            return dict(check, value=volts, result="not-met")


def _warm_up(run: "Run", minutes: int) -> "Json":
    text = (
        "Warming up: {} of {}:00\n{}\n\n"
        "Is warm: it has been on that long.\nSkip: the record states a deviation."
    )
    station, output = run.station, Phrase("")
    began, choice = station.now_ms(), None
    while (elapsed := station.since_ms(began)) < minutes * 60_000 and not choice:
        station.guide.show(("Is warm", "Skip"), text, minutes_text(elapsed), minutes, output)
        # After the first minute nobody watches it closely, and less work spares the battery.
        choice = station.guide.wait(1000 if elapsed < 60_000 else 9600)
        if run.on_input and not choice:
            output = _output(run, run.on_input)
    result = {None: "met", "Is warm": "confirmed", "Skip": "not-met"}[choice]
    return {"check": "warm-up", "value": str(elapsed // 60_000), "limit": str(minutes), "result": result}


def _output(run: "Run", unit: "Unit") -> Phrase:
    """Raises if the loop is open."""
    value, sign = from_counts(read_loop(run, unit), DECIMALS), "V" if unit.output_unit == "V" else "mA"
    if unit.is_failure_signal(value, value):
        return Phrase(FAILURE_SIGNAL, unit.tag, fixed_text(value, 2), sign)
    return Phrase("Output {} {}", fixed_text(value, 3), sign)
