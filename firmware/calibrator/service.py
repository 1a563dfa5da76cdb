"""What the PC tool calls through mpremote."""

from calibrator import VERSION, const
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board


def set_clock(board: "Board", time: str, only_if_untrusted: bool) -> None:
    calendar = DS3231(board.i2c)
    if not (only_if_untrusted and calendar.trusted()):
        calendar.set(time)


def identity(board: "Board") -> "tuple[str, str, str | None]":
    """The serial number, the firmware's version, and the time if the clock knows it."""
    try:
        time = DS3231(board.i2c).now()
    except Fault:
        time = None
    return board.serial_number, VERSION, time
