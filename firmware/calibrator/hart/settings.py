"""Reading and changing a device's configuration. Numbers are decimal text.

Every write returns what the device really took, which it may have rounded.
"""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.hart import SHORT_REPLY, HartError, check_writable, commands
from calibrator.hart.ranges import range_celsius
from calibrator.numeric.text import parse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device, Master
    from calibrator.hints import Json

_BROADCAST = bytes(5)


def ask(device: "Device", command: int, fields: "Json | None" = None, needed: str = "") -> "Json":
    """Any listed command, by its fields. The reply must reach as far as the field `needed`."""
    reply = commands.decode(command, device.command(command, commands.encode(command, fields or {})))
    if needed and needed not in reply:
        raise HartError(command, SHORT_REPLY)
    return reply


def write(device: "Device", command: int, fields: "Json", needed: str = "") -> "Json":
    """As `ask`, but nothing is sent to a device that is write protected."""
    check_writable(device, command)
    return ask(device, command, fields, needed)


def find_by_tag(master: "Master", tag: str) -> "Device":
    return master.find(_BROADCAST, 11, commands.encode(11, {"tag": tag}))


def find_by_long_tag(master: "Master", long_tag: str) -> "Device":
    return master.find(_BROADCAST, 21, commands.encode(21, {"long_tag": long_tag}))


def write_tag(device: "Device", tag: str) -> str:
    """The descriptor and the date share the command, and are kept."""
    fields = ask(device, 13, needed="year")
    fields["tag"] = tag
    return str(write(device, 18, fields, "tag")["tag"]).rstrip()


def _range(fields: "Json") -> tuple[int, str, str]:
    return fields["unit"], fields["lower_range"], fields["upper_range"]


def read_range(device: "Device") -> tuple[int, str, str]:
    """The unit code, and the values at 4 mA and 20 mA."""
    return _range(ask(device, 15, needed="lower_range"))


def read_range_celsius(device: "Device") -> tuple[str, str]:
    """To 0.001 °C, which hides the rounding of a range that the device keeps in another unit."""
    return range_celsius(device.command(15))


def write_range(device: "Device", unit: int, lower: str, upper: str) -> tuple[int, str, str]:
    """`unit` is that of the two values. The unit of the primary variable stays as it is."""
    if parse(lower) == parse(upper):
        raise Invalid("a range cannot begin and end at {}", lower)
    fields = {"unit": unit, "lower_range": lower, "upper_range": upper}
    return _range(write(device, 35, fields, "lower_range"))


def read_unit(device: "Device") -> int:
    return int(ask(device, 1, needed="unit")["unit"])


def write_unit(device: "Device", unit: int) -> int:
    return int(write(device, 44, {"unit": unit}, "unit")["unit"])


def read_damping(device: "Device") -> str:
    """In seconds. Written back, the text gives the very same bytes."""
    return str(ask(device, 15, needed="damping_s")["damping_s"])


def write_damping(device: "Device", seconds: str) -> str:
    if parse(seconds).numerator < 0:
        raise Invalid("damping cannot be negative: {}", seconds)
    return str(write(device, 34, {"damping_s": seconds}, "damping_s")["damping_s"])


def write_polling_address(device: "Device", address: int) -> int:
    """Any address but 0 parks the loop current at 4 mA, for multidrop."""
    highest = 63 if device.revision >= 6 else 15
    if not 0 <= address <= highest:
        raise Invalid("a HART {} polling address is from 0 to {}, not {}", device.revision, highest, address)
    fields = {"polling_address": address}
    if device.revision >= 6:
        fields["loop_current_mode"] = int(address == 0)
    return int(write(device, 6, fields, "polling_address")["polling_address"])


def clear_changed_flag(device: "Device") -> None:
    """Clears this master's `configuration changed` bit."""
    fields = {}
    if device.revision >= 7:
        counter = "config_change_counter"
        fields[counter] = ask(device, 0, needed=counter)[counter]
    ask(device, 38, fields)
