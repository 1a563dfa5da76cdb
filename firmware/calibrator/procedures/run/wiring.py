"""Connecting units: the wiring, their supply and their warm-up."""

from calibrator import const
from calibrator.instrument.meter import DECIMALS
from calibrator.instrument.source import LOOP_SUPPLY_V
from calibrator.language import Phrase, joined
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import fixed_text, parse
from calibrator.procedures.run.terminals import put_on_input, source
from calibrator.procedures.signals import input_wiring
from calibrator.procedures.station import minutes_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.station import Station
    from calibrator.procedures.unit import Unit


def connect(run: "Run", units: "list[Unit]") -> None:
    task = run.task
    run.disconnect()
    measured = [unit for unit in units if unit.is_measured]
    _instruct(run, units, measured)
    if task.is_sourced:
        source(run, units[0], task.base + units[0].low)
    if measured:
        put_on_input(run, measured[0])
    for unit in units:
        if task.spec.supply_percent and not run.history.has_check("supply", unit.tag):
            run.log("check", _supply(run.station, unit, task.spec.supply_percent))
    whose = units[0].tag if task.is_sourced else None
    # A unit that the calibrator powers has been off, and warms up anew.
    is_cold = not run.history.has_check("warm-up", whose) or any(unit.is_loop_powered for unit in units)
    if is_cold and task.spec.warm_up_minutes:
        check = _warm_up(run.station, task.spec.warm_up_minutes)
        run.log("check", dict(check, unit=whose) if whose else check)
    run.connected = units


def _instruct(run: "Run", units: "list[Unit]", measured: "list[Unit]") -> None:
    task, lines = run.task, []
    picture: tuple[str, ...] = ()
    if task.is_sourced:
        words, picture = input_wiring(task, units[0])
        base = task.differential_base
        lines.append(Phrase("{} Hold the second input at {} °C.", words, base) if base else words)
    if measured:
        first = measured[0]
        terminal = "V" if first.output_unit == "V" else "mA"
        goal = Phrase("the 24 V loop") if first.is_loop_powered else Phrase("the {} input", terminal)
        lines.append(Phrase("Output of {}: to {}.", first.tag, goal))
        picture += ("loop" if first.is_loop_powered else terminal + "-input",)
    if len(measured) > 1:
        lines.append(Phrase("Keep the other units powered."))
    names = units[0].tag if len(units) == 1 else Phrase("the {} units", len(units))
    run.guide.instruct(picture, "Connect and switch on {}.\n{}", names, joined(lines))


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


def _warm_up(station: "Station", minutes: int) -> "Json":
    text = (
        "Warming up: {} of {}:00\n\nIs warm: it has been on that long.\nSkip: the record states a deviation."
    )
    began, choice = station.now_ms(), None
    while (elapsed := station.since_ms(began)) < minutes * 60_000 and not choice:
        station.guide.show(("Is warm", "Skip"), text, minutes_text(elapsed), minutes)
        choice = station.guide.wait(1000)
    result = {None: "met", "Is warm": "confirmed", "Skip": "not-met"}[choice]
    return {"check": "warm-up", "value": str(elapsed // 60_000), "limit": str(minutes), "result": result}
