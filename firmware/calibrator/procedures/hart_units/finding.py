"""Finding the transmitter on the loop, or the reason why none answers."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.hart import NO_REPLY, HartError
from calibrator.hart.device import Device, Master
from calibrator.hart.discovery import scan
from calibrator.procedures.hart_notes import left_changed
from calibrator.procedures.hart_units.reading import ask_again
from calibrator.procedures.hart_units.starting import tries

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.station import Station


def find(station: "Station", master: Master, polling_address: int = 0) -> Device:
    """On a loop that is powered, and stays so. Puts back what was left changed. Raises Fault."""
    device = None
    while not device:
        try:
            for _ in tries(station):
                try:
                    device = master.identify(polling_address)
                    break
                except HartError as error:
                    if error.code != NO_REPLY:
                        raise
            device = device or _search(station, master, polling_address)
        except HartError as error:
            ask_again(station.guide, error)
            continue
        if not device:
            silence = "No HART device: current flows, but none answers. It may not be a HART transmitter"
            ask_again(station.guide, Fault(silence))
    if left_changed(device.identity):
        with features.part("procedures.hart_units.restoring") as restoring:
            restoring.put_back(station.guide, device)
    return device


def _search(station: "Station", master: Master, asked: int) -> "Device | None":
    guide = station.guide
    guide.show(("Stop",), "Looking at polling address {} of 63", 0)
    for address, found in scan(master):
        guide.show(("Stop",), "Looking at polling address {} of 63", address)
        if isinstance(found, Device):
            question = "No device at polling address {}, but one answers at {}."
            if address != asked and guide.ask(("Use it", "Stop"), question, asked, address) == "Stop":
                raise Fault("The HART device is at another polling address")
            return found
        if guide.wait(0):
            break
    return None
