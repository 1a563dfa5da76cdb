"""Waiting for a transmitter whose power has just come on."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart import NO_REPLY, HartError

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device
    from calibrator.hints import Iterator
    from calibrator.procedures.station import Station

_FIRST_WAIT_MS = const(2000)
# An Endress+Hauser TMT162 takes 29 s in SIL mode.
_LONGEST_S = const(40)
_BUSY = const(32)
# In millionths of a mA. A two-wire transmitter draws more even while it starts.
_LEAST_LOOP_CURRENT = const(1_000_000)


def tries(station: "Station") -> "Iterator[None]":
    """Yields whenever it is time to ask, until that is given up. Raises Fault at once if no current flows."""
    guide, meter, began = station.guide, station.meter, station.now_ms()
    guide.show((), "Looking for the HART device")
    guide.wait(_FIRST_WAIT_MS)
    while True:
        is_last = station.since_ms(began) >= _LONGEST_S * 1000
        yield
        # Not by `station.read`: it may not excite its sensor yet.
        meter.begin("mA")
        meter.wait(guide.idle)
        if meter.counts < _LEAST_LOOP_CURRENT:
            raise Fault("No HART device: no loop current. Check the wiring, polarity and supply")
        seconds = min(station.since_ms(began) // 1000, _LONGEST_S)
        text = "Current flows, but there is no answer yet.\nWaiting for the transmitter to start: {} of {} s"
        guide.show(("Skip",), text, seconds, _LONGEST_S)
        if is_last or guide.wait(500):
            return


def wait_for(station: "Station", device: "Device") -> None:
    """If it stays silent, the next command says so."""
    for _ in tries(station):
        try:
            device.command(15)
            return
        except HartError as error:
            if error.code not in (NO_REPLY, _BUSY):
                raise
