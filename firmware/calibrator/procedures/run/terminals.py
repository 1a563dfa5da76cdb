"""A unit's two sides: the signal that the calibrator gives it, and the output that it gives back."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.meter import DECIMALS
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

# A live zero is 4 mA or 1 V, and a failure signal 3.6 mA; far below that, nothing is connected.
_LEAST_MILLIONTHS = {"mA": 1_000_000, "V": 250_000}


def source(run: "Run", unit: "Unit", degc: "Ratio") -> "Sourced":
    run.sourced_degc = degc
    return source_temperature(run.task, run.station, unit, degc)


def put_on_input(run: "Run", unit: "Unit") -> None:
    """Once the operator has wired its output to the calibrator."""
    run.on_input = unit
    run.station.source.loop_supply(unit.is_loop_powered, unit.speaks_hart)
    if unit.speaks_hart:
        with features.HART_IDENTITY as hart:
            found = hart.identify(run.station, unit)
        run.hart_identity = bytes.fromhex(found["identity"])
        if found not in list(run.history.entries("hart")):
            run.log("hart", found)


def read_pv(run: "Run") -> int:
    """In millionths of a degree Celsius. A step that reads it often keeps the feature loaded."""
    with features.HART_READING as hart:
        millionths: int = hart.read_pv(run.station, run.hart_identity)
    return millionths


def read_output(run: "Run", unit: "Unit") -> int:
    """In millionths of its unit."""
    if unit.output_unit == "degC":
        return read_pv(run)
    return read_loop(run, unit)


def read_loop(run: "Run", unit: "Unit") -> int:
    """Its current or voltage, in millionths, even if it is read by HART."""
    terminal = "V" if unit.output_unit == "V" else "mA"
    value = run.station.read(terminal)
    if value < _LEAST_MILLIONTHS[terminal]:
        raise Fault("No output from {}: open, reversed or unpowered", unit.tag)
    return value


def expect(run: "Run", taken: "Taken") -> None:
    """Works out what its unit should give, for `show_output`."""
    with features.MEASUREMENT as results:
        for measurement in results.measurements(run.task, taken, run.history.rtp):
            run.expected = (measurement.ideal, measurement.tolerance)


def show_output(run: "Run", unit: "Unit", millionths: int, choices: tuple[str, ...], more: Phrase) -> None:
    """With its live error, where one is expected."""
    value, sign = from_counts(millionths, DECIMALS), symbol(unit.output_unit)
    ideal, tolerance = run.expected or (value, None)
    places = 3 if unit.output_unit == "degC" else 4
    limit = "±" + short_text(tolerance, places) if tolerance else ""
    if unit.is_failure_signal(value, ideal):
        run.guide.show(choices, "{}\n{}", Phrase(FAILURE_SIGNAL, unit.tag, fixed_text(value, 2), sign), more)
        return
    if run.expected:
        run.guide.measure(value - ideal, tolerance, unit.output_unit, places)
    run.guide.show(choices, "Output {} {}\t{}\n{}", fixed_text(value, places), sign, limit, more)
