"""Finding the transmitter on the loop, or the reason why none answers."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart import NO_REPLY, HartError
from calibrator.hart.device import Device, Master
from calibrator.hart.discovery import scan
from calibrator.procedures.hart_units import restoring

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.station import Station

_START_UP_MS = const(2000)
# In millionths of a mA. A two-wire transmitter cannot run on less than about 3.6 mA.
_LEAST_LOOP_CURRENT = const(3_000_000)


def find(station: "Station", master: Master, polling_address: int = 0) -> Device:
    """On a loop that is powered. Puts back what an interrupted trim left changed. Raises Fault."""
    station.guide.show((), "Looking for the HART device")
    station.guide.wait(_START_UP_MS)
    try:
        device = master.identify(polling_address)
    except HartError as error:
        if error.code != NO_REPLY:
            raise
        device = _search(station, master, polling_address)
    restoring.put_back(device)
    return device


def _search(station: "Station", master: Master, asked: int) -> Device:
    guide = station.guide
    if station.read("mA") < _LEAST_LOOP_CURRENT:
        raise Fault("No HART device: no loop current. Check the wiring, polarity and supply")
    for address, found in scan(master):
        guide.show(("Stop",), "Looking at polling address {} of 63", address)
        if isinstance(found, Device):
            question = "No device at polling address {}, but one answers at {}."
            if address != asked and guide.ask(("Use it", "Stop"), question, asked, address) == "Stop":
                raise Fault("The HART device is at another polling address")
            return found
        if guide.wait(0):
            break
    raise Fault("No HART device: current flows, but none answers. It may not be a HART transmitter")
