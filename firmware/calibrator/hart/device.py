"""One device on the loop: its address, any command, and the readings that a calibration takes."""

from calibrator import const
from calibrator.hart import NO_VALUE, NOT_TEMPERATURE, SHORT_REPLY, HartError, frames, readings, strings
from calibrator.hart.link import TRIES, Link
from calibrator.hart.words import carries_data

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Clock

MOST_PREAMBLES = const(20)
# A bit of the device status.
CURRENT_IS_FIXED = const(0x08)
_POLL_MS = const(5)


class Master:
    """Waits for the link, and calls `idle` meanwhile. An exception from `idle` abandons the request."""

    def __init__(self, link: Link, clock: "Clock", idle: "Callable[[], object]") -> None:
        self.link = link
        self._clock = clock
        self._idle = idle

    def transact(self, command: int, request: bytes, tries: int) -> None:
        link = self.link
        link.start(request, tries)
        try:
            while link.poll(self._clock.ticks_ms()):
                if not link.urgent:
                    self._idle()
                self._clock.sleep_ms(_POLL_MS)
        finally:
            link.cancel()
        if not carries_data(link.code):
            raise HartError(command, link.code)

    def identify(self, polling_address: int = 0, tries: int = TRIES) -> "Device":
        if not 0 <= polling_address <= 63:
            raise ValueError(f"a polling address is from 0 to 63, not {polling_address}")
        return self.find(bytes((polling_address,)), 0, b"", tries)

    def find(self, address: bytes, command: int, data: bytes, tries: int = TRIES) -> "Device":
        """By a command that is answered with an identity: 0, 11 or 21."""
        link = self.link
        self.transact(command, frames.request(address, command, data, MOST_PREAMBLES, link.primary), tries)
        if link.size < 12:
            raise HartError(command, SHORT_REPLY)
        return Device(self, bytes(link.data[: link.size]))


class Device:
    """`status` and `warning` (0 for none) are those of the last command that succeeded."""

    def __init__(self, master: Master, identity: bytes) -> None:
        self.identity = identity
        self.address = bytes((identity[1] & 0x3F, identity[2])) + identity[9:12]
        self.revision = identity[4]
        self.status, self.warning = master.link.status, master.link.code
        self._master = master
        # Built once, so that a reading allocates nothing.
        self._read_pv = self._request(1, b"")
        self._read_current = self._request(2, b"")

    def command(self, command: int, data: bytes = b"", tries: int = TRIES, least_size: int = 0) -> bytes:
        """Any command. Returns the reply's data."""
        reply = self._transact(command, self._request(command, data), tries, least_size)
        return bytes(reply[: self._master.link.size])

    def read_tag(self) -> str:
        return strings.unpack(self.command(13)[:6]).rstrip()

    def read_polling_address(self) -> int:
        """Before revision 6 no command tells it, and it counts as 0."""
        return self._transact(7, self._request(7, b""), TRIES, 1)[0] if self.revision >= 6 else 0

    def read_celsius(self) -> int:
        """The primary variable in steps of 10^-5 °C, whichever temperature unit the device uses."""
        reply = self._transact(1, self._read_pv, TRIES, 5)
        if not readings.CELSIUS <= reply[0] <= readings.KELVIN:
            raise HartError(1, NOT_TEMPERATURE)
        return readings.to_celsius(reply[0], _value(1, reply, 1))

    def read_current(self) -> int:
        """The current that the device means to draw, in steps of 10^-5 mA."""
        return _value(2, self._transact(2, self._read_current, TRIES, 4), 0)

    def _request(self, command: int, data: bytes) -> bytes:
        preambles = min(max(5, self.identity[3]), MOST_PREAMBLES)
        return frames.request(self.address, command, data, preambles, self._master.link.primary)

    def _transact(self, command: int, request: bytes, tries: int, least_size: int) -> bytearray:
        link = self._master.link
        self._master.transact(command, request, tries)
        self.status, self.warning = link.status, link.code
        if link.size < least_size:
            raise HartError(command, SHORT_REPLY)
        return link.data


def _value(command: int, reply: bytearray, offset: int) -> int:
    value = readings.counts(reply, offset)
    if value is None:
        raise HartError(command, NO_VALUE)
    return value
