"""Finds the HART transmitter on a run's input, and checks it against the task."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart.device import CURRENT_IS_FIXED
from calibrator.hart.ranges import range_celsius
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.hart_units.finding import find
from calibrator.procedures.hart_units.reading import new_master

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.station import Station
    from calibrator.procedures.unit import Unit


def identify(station: "Station", unit: "Unit") -> "Json":
    """Returns what the record says of it."""
    device = find(station, new_master(station.board, station.guide.idle), unit.polling_address)
    tag = device.read_tag()
    if unit.output_unit == "mA":
        low, high = range_celsius(device.command(15))
        if device.status & CURRENT_IS_FIXED:
            raise Fault("The loop current of {} is fixed: it is in a loop test, or in multidrop", unit.tag)
        ends = (unit.low, unit.high) if unit.slope == unit.gain else (unit.high, unit.low)
        for own, stated in zip((low, high), ends):
            if (parse(own) - stated).magnitude() > Ratio(2, 1000):
                low, high = unit.scale.text(low), unit.scale.label(high)
                raise Fault("{} is ranged {} to {}, unlike its task", unit.tag, low, high)
    return {"unit": unit.tag, "tag": tag, "revision": device.revision, "identity": device.identity.hex()}
