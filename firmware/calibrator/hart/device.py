"""One device on the loop: its address, any command, and the readings that a calibration takes."""

from calibrator import const
from calibrator.hart import DAMAGED_REPLY, NO_VALUE, NOT_TEMPERATURE, SHORT_REPLY, HartError, frames, readings
from calibrator.hart.link import TRIES, Link
from calibrator.hart.words import carries_data

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Clock

MOST_PREAMBLES = const(20)
# A bit of the device status.
CURRENT_IS_FIXED = const(0x08)
_POLL_MS = const(5)
# Commands whose replies do not change by themselves: identity, settings, trim limits, a fixed current.
_CONFIRMED = (0, 7, 11, 12, 13, 14, 15, 16, 20, 21, 40, 80, 81, 105)
_MOST_REPLIES = const(6)
# The bits of the device status that are acted on.
_DECISIVE_STATUS = const(0x89)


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

    def ask(self, command: int, request: bytes, tries: int, least_size: int) -> bytes:
        """The reply's data. A setting, a refusal and a short reply count only when they have come twice.

        The UART delivers bytes with bad parity, and two flipped bits in one column pass the checksum.
        """
        link = self.link
        seen: list[object] = []
        while len(seen) < _MOST_REPLIES:
            try:
                self.transact(command, request, tries)
            except HartError as error:
                is_refusal = 0 < error.code < 0x80 and not 32 <= error.code <= 36
                if tries == 1 or not is_refusal or error.code in seen:
                    raise
                seen.append(error.code)
                continue
            data = bytes(link.data[: link.size])
            reply = (data, link.status & _DECISIVE_STATUS, link.is_bursting)
            if link.size < least_size:
                if reply in seen:
                    raise HartError(command, SHORT_REPLY)
            elif reply in seen or command not in _CONFIRMED:
                return data
            seen.append(reply)
        raise HartError(command, DAMAGED_REPLY)

    def identify(self, polling_address: int = 0, tries: int = TRIES) -> "Device":
        if not 0 <= polling_address <= 63:
            raise ValueError(f"a polling address is from 0 to 63, not {polling_address}")
        request = frames.request(bytes((polling_address,)), 0, b"", MOST_PREAMBLES, self.link.primary)
        device = Device(self, self.ask(0, request, tries, 12))
        device.polling_address = polling_address
        return device

    def find(self, address: bytes, command: int, data: bytes, tries: int = TRIES) -> "Device":
        """By a command that is answered with an identity: 0, 11 or 21."""
        request = frames.request(address, command, data, MOST_PREAMBLES, self.link.primary)
        return Device(self, self.ask(command, request, tries, 12))


class Device:
    """`status`, `warning` (0 for none) and `is_bursting` are those of the last command that succeeded."""

    # Known only of one that was found by it.
    polling_address = 0

    def __init__(self, master: Master, identity: bytes) -> None:
        self.identity = identity
        self.address = bytes((identity[1] & 0x3F, identity[2])) + identity[9:12]
        self.revision = identity[4]
        self._master = master
        self._note()
        # Built once, so that a reading allocates nothing.
        self._read_pv = self._request(1, b"")
        self._read_current = self._request(2, b"")

    def command(self, command: int, data: bytes = b"", tries: int = TRIES, least_size: int = 0) -> bytes:
        """Any command. Returns the reply's data."""
        reply = self._master.ask(command, self._request(command, data), tries, least_size)
        self._note()
        return reply

    def read_celsius(self) -> int:
        """The primary variable of one frame, in steps of 10^-5 °C, whichever unit the device uses."""
        reply = self._transact(1, self._read_pv, 5)
        if not readings.CELSIUS <= reply[0] <= readings.KELVIN:
            raise HartError(1, NOT_TEMPERATURE)
        return readings.to_celsius(reply[0], _value(1, reply, 1))

    def read_current(self) -> int:
        """The current that the device means to draw, in steps of 10^-5 mA."""
        return _value(2, self._transact(2, self._read_current, 4), 0)

    def _request(self, command: int, data: bytes) -> bytes:
        preambles = min(max(5, self.identity[3]), MOST_PREAMBLES)
        return frames.request(self.address, command, data, preambles, self._master.link.primary)

    def _transact(self, command: int, request: bytes, least_size: int) -> bytearray:
        link = self._master.link
        self._master.transact(command, request, TRIES)
        self._note()
        if link.size < least_size:
            raise HartError(command, SHORT_REPLY)
        return link.data

    def _note(self) -> None:
        link = self._master.link
        self.status, self.warning, self.is_bursting = link.status, link.code, link.is_bursting


def _value(command: int, reply: bytearray, offset: int) -> int:
    value = readings.counts(reply, offset)
    if value is None:
        raise HartError(command, NO_VALUE)
    return value
