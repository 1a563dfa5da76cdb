"""The master on the calibrator's modem, and the digital value of a transmitter that has been found."""

from calibrator import const
from calibrator.drivers.ad5700 import AD5700
from calibrator.errors import Fault
from calibrator.hart.device import Device, Master
from calibrator.hart.link import Link

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable
    from calibrator.procedures.station import Station

# Bits of the device status: a malfunction, and a primary variable beyond its limits.
_NO_MEASUREMENT = const(0x81)


def new_master(board: "Board", idle: "Callable[[], None]") -> Master:
    return Master(Link(AD5700(board.hart_uart, board.hart_rts, board.hart_carrier)), board.clock, idle)


def read_pv(station: "Station", identity: bytes) -> int:
    """In millionths of a degree Celsius, as the meter counts."""
    device = Device(new_master(station.board, station.guide.idle), identity)
    celsius = device.read_celsius()
    if device.status & _NO_MEASUREMENT:
        raise Fault("HART: the transmitter reports a malfunction, or an input beyond its limits")
    return 10 * celsius
