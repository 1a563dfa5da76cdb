"""The HART transmitter that is on a run's input."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart.device import CURRENT_IS_FIXED, Device
from calibrator.hart.ranges import range_celsius
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.hart_units.finding import find, new_master

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.station import Station
    from calibrator.procedures.unit import Unit

# Bits of the device status: a malfunction, and a primary variable beyond its limits.
_NO_MEASUREMENT = const(0x81)


def identify(station: "Station", unit: "Unit") -> "Json":
    """Finds it, checks it against the task, and returns what the record says of it."""
    device = find(station, new_master(station.board, station.guide.idle), unit.polling_address)
    tag = device.read_tag()
    if unit.output_unit == "mA":
        low, high = range_celsius(device.command(15))
        if device.status & CURRENT_IS_FIXED:
            raise Fault("The loop current of {} is fixed: it is in a loop test, or in multidrop", unit.tag)
        for own, stated in ((low, unit.low), (high, unit.high)):
            if (parse(own) - stated).magnitude() > Ratio(2, 1000):
                raise Fault("{} is ranged {} to {} °C, unlike its task", unit.tag, low, high)
    return {"unit": unit.tag, "tag": tag, "revision": device.revision, "identity": device.identity.hex()}


def read_pv(station: "Station", identity: bytes) -> int:
    """In millionths of a degree Celsius, as the meter counts."""
    device = Device(new_master(station.board, station.guide.idle), identity)
    celsius = device.read_celsius()
    if device.status & _NO_MEASUREMENT:
        raise Fault("HART: the transmitter reports a malfunction, or an input beyond its limits")
    return 10 * celsius
