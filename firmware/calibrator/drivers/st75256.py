"""ST75256, the controller of the 240×160 display, in monochrome. A byte is 8 pixels, top one lowest."""

from calibrator import const
from calibrator.drivers.bus import SpiDevice

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Clock, Pin, Spi

WIDTH = const(240)

# Commands with their arguments, between commas. As a tuple they would hold 900 bytes of the heap for good.
_START_UP = const(
    b"\x30,"  # first command set
    b"\x94,"  # wake
    b"\x31,"  # second command set
    b"\xd7\x9f,"  # do not load settings from the chip's own memory
    b"\x32\x00\x01\x00,"  # booster at 6 kHz, bias 1:14
    b"\x30,"
    b"\xca\x00\x9f\x20,"  # 160 lines
    b"\xf0\x10,"  # monochrome
    b"\xbc\x00,"  # columns first, not mirrored
    b"\x0c,"  # lowest bit on top
    b"\x81\x18\x05,"  # contrast
    b"\x20\x0b"  # booster, regulator and follower on
)


class ST75256:
    def __init__(self, spi: "Spi", select: "Pin", data: "Pin", clock: "Clock") -> None:
        self._device = SpiDevice(spi, select, 0, 4_000_000)
        self._data = data
        self._two = bytearray(2)
        for step in _START_UP.split(b","):
            self._command(step[:1], step[1:])
        clock.sleep_ms(100)
        self._command(b"\xaf", b"")

    def write(self, first_page: int, pages: int, left: int, pixels: "bytes | bytearray") -> None:
        """A rectangle, page by page. Nothing is allocated."""
        self._pair(b"\x15", left, left + len(pixels) // pages - 1)
        self._pair(b"\x75", first_page, first_page + pages - 1)
        self._command(b"\x5c", pixels)

    def set_contrast(self, level: int) -> None:
        """The operating voltage, in steps of 0.04 V."""
        self._pair(b"\x81", level & 0x3F, level >> 6)

    def _pair(self, command: bytes, first: int, second: int) -> None:
        self._two[0] = first
        self._two[1] = second
        self._command(command, self._two)

    def _command(self, command: bytes, arguments: "bytes | bytearray") -> None:
        self._data(0)
        self._device.transfer(command)
        if arguments:
            self._data(1)
            self._device.transfer(arguments)
