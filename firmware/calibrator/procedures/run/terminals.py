"""A unit's two sides: the signal that the calibrator gives it, and the output that it gives back."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.procedures.signals import source_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.numeric.ratio import Ratio
    from calibrator.procedures.readings import Sourced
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
    value = run.station.read(unit.output_unit)
    if value < _LEAST_MILLIONTHS[unit.output_unit]:
        raise Fault("No output from {}: open, reversed or unpowered", unit.tag)
    return value
