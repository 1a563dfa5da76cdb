"""DS3231, the calendar clock. It keeps local time, in the years 2000 to 2099."""

from calibrator import const
from calibrator.drivers.bus import I2cDevice
from calibrator.errors import Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import I2c

_TIME = const(0x00)
_STATUS = const(0x0F)
_OSCILLATOR_STOPPED = const(0x80)


def days_in(year: int, month: int) -> int:
    """Until 2099, as far as the clock goes."""
    return 28 + (year % 4 == 0) if month == 2 else 31 - (month - 1) % 7 % 2


def time_text(year: int, month: int, day: int, hour: int, minute: int, second: int) -> "str | None":
    """None for a time that the clock does not have."""
    is_time = 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60
    if not (is_time and 2000 <= year <= 2099 and 1 <= month <= 12 and 1 <= day <= days_in(year, month)):
        return None
    return f"{year}-{month:02d}-{day:02d}T{hour:02d}:{minute:02d}:{second:02d}"


class DS3231:
    def __init__(self, i2c: "I2c") -> None:
        self._device = I2cDevice(i2c, 0x68, "clock")

    def trusted(self) -> bool:
        return not self._device.read(_STATUS, bytearray(1))[0] & _OSCILLATOR_STOPPED

    def now(self) -> str:
        """As 2031-04-30T13:05:09."""
        if not self.trusted():
            raise Fault("The clock is not set. Push a task from a PC to set it")
        second, minute, hour, _, day, month, year = self._device.read(_TIME, bytearray(7))
        # BCD prints as hexadecimal.
        return f"20{year:02x}-{month & 0x1F:02x}-{day:02x}T{hour:02x}:{minute:02x}:{second:02x}"

    def set(self, time: str) -> None:
        second, minute, hour, day, month, year = (int(time[at : at + 2], 16) for at in (17, 14, 11, 8, 5, 2))
        self._device.write(_TIME, bytes((second, minute, hour, 1, day, month, year)))
        self._device.write(_STATUS, b"\x00")
