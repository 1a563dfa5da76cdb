"""A HART master. It does no I/O of its own: the modem and the time are passed in."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart.words import command_name, response

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import HartDevice

# Failures that the master finds itself. They are negative, so that they share a field with response codes.
NO_REPLY = const(-1)
DAMAGED_REPLY = const(-2)
LOOP_BUSY = const(-3)
SHORT_REPLY = const(-4)
NOT_TEMPERATURE = const(-5)
NO_VALUE = const(-6)
TRIM_FAILED = const(-7)

WRITE_PROTECTED = const(7)


class HartError(Fault):
    """A command failed. `code` is the device's response code, or one of the failures above."""

    def __init__(self, command: int, code: int) -> None:
        super().__init__("HART: {}: {}", command_name(command), response(command, code))
        self.command = command
        self.code = code


def check_writable(device: "HartDevice", command: int) -> None:
    """Some devices only report their protection, and leave it to the master to respect it."""
    if device.command(15)[15:16] == b"\x01":
        raise HartError(command, WRITE_PROTECTED)
