"""An RS-232 line, a character at a time. Each end reads what arrives in its own format."""

from dataclasses import dataclass
from functools import partial

from fieldcal._simulator.bench.clock import Timeline

# Of MicroPython's UART, each way.
_BUFFER_SIZE = 256


@dataclass(frozen=True)
class Format:
    baud: int
    bits: int = 8
    # "N", "E" or "O".
    parity: str = "N"
    stop: int = 1

    def __str__(self) -> str:
        return f"{self.baud} {self.bits}{self.parity}{self.stop}"

    @property
    def character_us(self) -> int:
        return round((1 + self.bits + (self.parity != "N") + self.stop) * 1e6 / self.baud)

    def _levels(self, byte: int) -> list[int]:
        """From the start bit to the first stop bit. No receiver looks at a second."""
        data = [byte >> bit & 1 for bit in range(self.bits)]
        parity = [] if self.parity == "N" else [(sum(data) + (self.parity == "O")) % 2]
        return [0, *data, *parity, 1]

    def read(self, byte: int, sent_as: "Format") -> tuple[int, bool]:
        """What this receiver samples in the middle of its bits, and whether parity and framing hold."""
        if sent_as == self:
            return byte % (1 << self.bits), True
        sent = sent_as._levels(byte)
        places = [int((bit + 0.5) * sent_as.baud / self.baud) for bit in range(len(self._levels(0)))]
        levels = [sent[min(place, len(sent) - 1)] for place in places]
        value = sum(level << bit for bit, level in enumerate(levels[1 : 1 + self.bits]))
        return value, levels == self._levels(value)


class End:
    """One end of the line. It is full duplex."""

    def __init__(self, timeline: Timeline, line_format: Format) -> None:
        self.timeline = timeline
        self.format = line_format
        self.far_end: End | None = None
        self._sent_until_us = -(10**9)
        self._resets = 0

    def hear(self, byte: int, is_intact: bool) -> None:
        """A character has just ended."""
        raise NotImplementedError

    def shift_out(self, data: bytes) -> None:
        """Queues characters behind those already waiting."""
        delay_us = self._sending_us()
        for byte in data:
            delay_us += self.format.character_us
            self.timeline.after(delay_us, partial(self._deliver, byte, self.format, self._resets))
        self._sent_until_us = self.timeline.now_us + delay_us

    def _sending_us(self) -> int:
        return max(0, self._sent_until_us - self.timeline.now_us)

    def _deliver(self, byte: int, sent_as: Format, resets: int) -> None:
        if self.far_end and resets == self._resets:
            self.far_end.hear(*self.far_end.format.read(byte, sent_as))


class Port(End):
    """The calibrator's transceiver and the UART behind it. Every call acts at the clock's present time."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__(timeline, Format(115200))
        self._received = bytearray()

    def cable_to(self, far_end: End | None) -> None:
        self.timeline.catch_up()
        if self.far_end:
            self.far_end.far_end = None
        self.far_end = far_end
        if far_end:
            far_end.far_end = self

    def reset(self) -> None:
        """What has not left yet is lost, so the far end may be left with half a command."""
        self.timeline.catch_up()
        self._resets += 1
        self._sent_until_us = self.timeline.now_us
        self._received.clear()

    def hear(self, byte: int, is_intact: bool) -> None:
        # The Pico's UART hands on broken characters too.
        if len(self._received) < _BUFFER_SIZE:
            self._received.append(byte)

    def write(self, data: bytes) -> int:
        """Returns how many bytes the buffer took."""
        self.timeline.catch_up()
        taken = data[: max(0, _BUFFER_SIZE - self._sending_us() // self.format.character_us)]
        self.shift_out(taken)
        return len(taken)

    def txdone(self) -> bool:
        self.timeline.catch_up()
        return not self._sending_us()

    def readinto(self, buffer: bytearray) -> int | None:
        """None if nothing has arrived, as from MicroPython's UART."""
        self.timeline.catch_up()
        count = min(len(buffer), len(self._received))
        buffer[:count] = self._received[:count]
        del self._received[:count]
        return count or None
