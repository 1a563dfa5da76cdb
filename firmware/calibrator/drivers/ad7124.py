"""AD7124-8, the 24-bit converter behind every input. Every frame has its CRC.

It converts without a break. A single conversion would end in standby, where all but the B grade switch the
excitation off, and which may set the flag for a missing reference on being left.
"""

from calibrator import const
from calibrator.drivers.bus import SpiDevice
from calibrator.errors import Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Clock, Pin, Spi

FULL_SCALE = const(0x800000)

_READ = const(0x40)
_STATUS = const(0x00)
_CONTROL = const(0x01)
_DATA = const(0x02)
_IO_CONTROL = const(0x03)
_ID = const(0x05)
_ERRORS = const(0x06)
_CHANNEL_0 = const(0x09)
_CONFIGURATION_0 = const(0x19)
_FILTER_0 = const(0x21)

_BUSY = const(0x80)
_ERROR = const(0x40)
_NO_REFERENCE = const(0x0800)
_CHECK_CRC_AND_REFERENCE = const(b"\x07\x00\x08\x04")  # a whole frame, for the error enable register
_CONTINUOUS_AT_FULL_POWER = const(0x0180)  # with the internal reference on
_ENABLE = const(0x8000)
_BIPOLAR_BUFFERED = const(0x09E0)
# Sinc4 at 10 samples a second rejects both 50 and 60 Hz, and settles in four of them.
_FILTER_WORD = const(1920)
_CONVERSION_MS = const(402)
_LATEST_MS = const(500)


def _crc8(frame: bytearray, length: int) -> int:
    crc = bit = 0
    while bit < 8 * length:
        if not bit & 7:
            crc ^= frame[bit >> 3]
        crc = (crc << 1 ^ 0x107) if crc & 0x80 else crc << 1
        bit += 1
    return crc


class AD7124:
    def __init__(self, spi: "Spi", select: "Pin", clock: "Clock") -> None:
        self._device = SpiDevice(spi, select, 3)
        self._clock = clock
        # By register size: command, data, CRC.
        self._frames = [bytearray(size + 2) for size in range(4)]
        self._started = 0

    def reset(self) -> None:
        self._device.transfer(b"\xff" * 8)
        self._clock.sleep_ms(4)
        self._device.transfer(_CHECK_CRC_AND_REFERENCE)
        if self._read(_ID, 1) not in (0x14, 0x16, 0x17):
            raise Fault("The ADC is not an AD7124-8")
        self._write(_FILTER_0, 3, _FILTER_WORD)

    def excite(self, pin: int, first: int, second: int) -> None:
        """Both sources drive one input pin. Levels 1 to 6 are about 50, 100, 250, 500, 750 and 1000 µA."""
        self._write(_IO_CONTROL, 3, second << 11 | first << 8 | pin << 4 | pin)

    def start(self, pins: int, set_up: int) -> None:
        """`pins` is 32 × plus + minus; `set_up` is 8 × reference (REFIN1, REFIN2, 2.5 V) + log2 of gain."""
        self._write(_CHANNEL_0, 2, _ENABLE | pins)
        self._write(_CONFIGURATION_0, 2, _BIPOLAR_BUFFERED | set_up)
        # This starts the filter afresh.
        self._write(_CONTROL, 2, _CONTINUOUS_AT_FULL_POWER)
        self._started = self._clock.ticks_ms()
        # What was flagged until now says nothing of this conversion.
        self._take_errors()

    def remaining_ms(self) -> int:
        return _CONVERSION_MS - self._clock.ticks_diff(self._clock.ticks_ms(), self._started)

    def result(self) -> "int | None":
        """A signed code, where FULL_SCALE is reference ÷ gain. None while it converts.

        FULL_SCALE itself, which no conversion gives, means that the reference was under about 1 V.
        """
        remaining = self.remaining_ms()
        if remaining > 0:
            return None
        status = self._read(_STATUS, 1)
        if status & _ERROR and self._take_errors():
            return FULL_SCALE
        # It is also busy for a moment before each further result.
        if not (status & _BUSY and self._read(_STATUS, 1) & _BUSY):
            return self._read(_DATA, 3) - FULL_SCALE
        if remaining < _CONVERSION_MS - _LATEST_MS:
            raise Fault("The ADC does not finish its conversion")
        return None

    def _take_errors(self) -> int:
        """Reading clears them. Any but a missing reference is raised."""
        errors = self._read(_ERRORS, 3)
        if errors & ~_NO_REFERENCE:
            raise Fault("ADC checksum error")
        return errors

    def _write(self, register: int, size: int, value: int) -> None:
        frame = self._frames[size]
        frame[0] = register
        while size:
            frame[size] = value & 0xFF
            value >>= 8
            size -= 1
        frame[-1] = _crc8(frame, len(frame) - 1)
        self._device.transfer(frame)

    def _read(self, register: int, size: int) -> int:
        frame = self._frames[size]
        value = size + 1
        while value:
            frame[value] = 0
            value -= 1
        frame[0] = _READ | register
        self._device.transfer(frame, frame)
        frame[0] = _READ | register
        if _crc8(frame, size + 2):
            is_silent = frame[1] == frame[-1] and frame[1] in (0, 0xFF)
            raise Fault("The ADC does not answer" if is_silent else "ADC checksum error")
        while size:
            value = value << 8 | frame[-1 - size]
            size -= 1
        return value
