"""A unit's two sides: the signal that the calibrator gives it, and the output that it gives back."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.meter import DECIMALS, LIVE_OUTPUT
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text, short_text
from calibrator.procedures.run.run import FAILURE_SIGNAL
from calibrator.procedures.signals import source_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.numeric.ratio import Ratio
    from calibrator.procedures.readings import Sourced, Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

NO_OUTPUT = "No output from {}: open, reversed or unpowered"
_READING = features.part("procedures.hart_units.reading")


def source(run: "Run", unit: "Unit", degc: "Ratio") -> "Sourced":
    run.sourced_degc = degc
    run.station.source.conditions.allows_pulses = run.history.has_check("steady-excitation", unit.tag)
    return source_temperature(run.task, run.station, unit, degc)


def put_on_input(run: "Run", unit: "Unit") -> None:
    """Once the operator has wired its output to the calibrator."""
    run.on_input = unit
    run.station.source.loop_supply(unit.is_loop_powered, unit.speaks_hart)
    if unit.speaks_hart:
        with _READING as hart:
            with features.part("procedures.hart_units.finding") as finding:
                master = hart.new_master(run.board, run.guide.idle)
                run.hart_identity = finding.find(run.station, master, unit.polling_address).identity
            with features.part("procedures.hart_units.identifying") as identifying:
                identifying.identify(run, unit)


def read_output(run: "Run", unit: "Unit", is_recorded: bool = False) -> int:
    """In millionths of its unit."""
    if unit.output_unit == "degC":
        # A step that reads it often keeps the feature loaded.
        with _READING as hart:
            millionths: int = hart.read_pv(run.station, run.hart_identity, is_recorded)
        return millionths
    return read_loop(run, unit)


def read_loop(run: "Run", unit: "Unit") -> int:
    """Its current or voltage, in millionths, even if it is read by HART."""
    value = run.station.read("V" if unit.output_unit == "V" else "mA")
    # A failure signal is just below the live zero; far below that, nothing is connected.
    live_zero = 4_000_000 if unit.output_unit == "degC" else unit.live_zero
    if live_zero and value < live_zero // 4:
        raise Fault(NO_OUTPUT, unit.tag)
    if value <= LIVE_OUTPUT:
        # The meter took it for a dead loop, and left this out.
        run.station.source.conditions.check_excitation()
    return value


def is_dead(unit: "Unit", millionths: int, degc: "Ratio") -> bool:
    """Zero may be a true output. It is none, and nor is the other sign, where a tenth of the span is due."""
    if unit.output_unit == "degC" or unit.live_zero:
        return False
    due, span = unit.ideal(degc).counts(DECIMALS), (unit.gain * unit.span).counts(DECIMALS)
    return abs(due) * 10 >= span and (millionths if due > 0 else -millionths) * 200 < span


def expect(run: "Run", taken: "Taken") -> None:
    """Works out what its unit should give, for `show_output`."""
    with features.part("procedures.results.measurement") as results:
        for measurement in results.measurements(run.task, taken, run.history.rtp):
            run.expected = (measurement.ideal, measurement.tolerance)


def show_output(run: "Run", unit: "Unit", millionths: int, choices: tuple[str, ...], more: Phrase) -> None:
    """With its live error, where one is expected."""
    value, scale = from_counts(millionths, DECIMALS), unit.output_scale
    ideal, tolerance = run.expected or (value, None)
    sign, tolerance = symbol(scale.name), tolerance and tolerance.over(scale.degree)
    places = 3 if unit.output_unit == "degC" else 4
    limit = "±" + short_text(tolerance, places) if tolerance else ""
    if unit.is_failure_signal(value, ideal):
        run.guide.show(choices, "{}\n{}", Phrase(FAILURE_SIGNAL, unit.tag, fixed_text(value, 2), sign), more)
        return
    if run.expected:
        run.guide.measure((value - ideal).over(scale.degree), tolerance, scale.name, places)
    run.guide.show(
        choices, "Output {} {}\t{}\n{}", fixed_text(scale.from_celsius(value), places), sign, limit, more
    )
