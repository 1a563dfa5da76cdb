"""The corrections of a trim, with the calibrator's source and meter."""

from calibrator import const
from calibrator.hart import trims
from calibrator.instrument.meter import DECIMALS
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import short_text
from calibrator.procedures.hart_units.trimming import SETTLING_MS
from calibrator.procedures.signals import source_temperature
from calibrator.procedures.temperatures import sourced_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device
    from calibrator.hints import Callable
    from calibrator.procedures.station import Station
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

CURRENT_SETTLING_MS = const(1000)


def trim_sensor(task: "Task", station: "Station", device: "Device", unit: "Unit", point: int) -> None:
    """`point` is 1 for the lower end of the range, and 2 for the upper."""
    end = unit.low if point == trims.LOWER else unit.high
    produced = source_temperature(task, station, unit, task.base + end)
    station.guide.wait(SETTLING_MS)
    trims.trim_sensor(device, point, short_text(sourced_temperature(task, unit, end, produced), 4))


def loop_current(station: "Station") -> "Callable[[], Ratio]":
    """What measures for `trims.trim_output`. To call that from here would take too much of the stack."""

    def measure() -> Ratio:
        station.guide.wait(CURRENT_SETTLING_MS)
        return from_counts(station.read("mA"), DECIMALS)

    return measure
