"""The pair of wires, a character at a time: who hears what and when, and what collides."""

from collections.abc import Callable

from fieldcal._simulator.bench.clock import Clock, Timeline

# A start bit, 8 data bits, parity and a stop bit at 1200 bit/s.
CHARACTER_US = round(11 * 1_000_000 / 1200)
_USABLE_OHMS = (230, 600)


class Line(Timeline):
    def __init__(self, clock: Clock, loop_ohms: float = 250) -> None:
        super().__init__(clock)
        self.loop_ohms = loop_ohms
        self.stations: list[Station] = []
        self.collisions = 0

    @property
    def carries_signal(self) -> bool:
        return _USABLE_OHMS[0] <= self.loop_ohms <= _USABLE_OHMS[1]


class Station:
    """Anything with a modem. It is half duplex: deaf while its own carrier is on."""

    def __init__(self, line: Line) -> None:
        line.catch_up()
        self.line = line
        self.keyed = False
        self._keyed_us = self._released_us = self._shifted_us = -1
        line.stations.append(self)

    def hear(self, byte: int) -> None:
        """A character has just ended. Only a station that listens overrides this."""

    def hears_carrier(self) -> bool:
        return self.line.carries_signal and any(other.keyed for other in self._others())

    def key(self, on: bool) -> None:
        if on and not self.keyed:
            self._keyed_us = self.line.now_us
            self.line.collisions += self.hears_carrier()
        elif self.keyed and not on:
            self._released_us = self.line.now_us
        self.keyed = on

    def shift_out(self, data: bytes) -> int:
        """Queues characters behind those already waiting. Returns the time until the last has left."""
        delay_us = self.shifting_us()
        for byte in data:
            delay_us += CHARACTER_US
            self.line.after(delay_us, self._delivery(byte))
        self._shifted_us = self.line.now_us + delay_us
        return delay_us

    def shifting_us(self) -> int:
        return max(0, self._shifted_us - self.line.now_us)

    def transmit(self, data: bytes) -> int:
        """With the carrier on for just as long as the characters take, which is returned."""
        self.key(True)
        duration_us = self.shift_out(data)
        self.line.after(duration_us, lambda: self.key(False))
        return duration_us

    def _others(self) -> list["Station"]:
        return [station for station in self.line.stations if station is not self]

    def _keyed_since(self, time_us: int) -> bool:
        return self.keyed or self._released_us > time_us

    def _delivery(self, byte: int) -> Callable[[], None]:
        def deliver() -> None:
            began_us = self.line.now_us - CHARACTER_US
            if not (self.line.carries_signal and self.keyed and self._keyed_us <= began_us):
                return
            listeners = [other for other in self._others() if not other._keyed_since(began_us)]
            # Two carriers at once leave nothing of either character.
            garbled = len(listeners) < len(self.line.stations) - 1
            for listener in listeners:
                listener.hear((byte * 37 + began_us) % 255 if garbled else byte)

        return deliver


class Modem(Station):
    """The calibrator's AD5700 and the UART behind it. Every call acts at the clock's present time."""

    def __init__(self, line: Line, buffer_size: int = 300) -> None:
        super().__init__(line)
        self._received = bytearray()
        self._buffer_size = buffer_size

    def hear(self, byte: int) -> None:
        if len(self._received) < self._buffer_size:
            self._received.append(byte)

    def set_rts(self, high: int) -> None:
        """Low transmits. Characters that leave while it is high are lost."""
        self.line.catch_up()
        self.key(not high)

    def carrier_detect(self) -> bool:
        self.line.catch_up()
        return not self.keyed and self.hears_carrier()

    def write(self, data: bytes) -> int:
        """Returns how many bytes the buffer took."""
        self.line.catch_up()
        taken = data[: self._buffer_size - self.shifting_us() // CHARACTER_US]
        self.shift_out(taken)
        return len(taken)

    def txdone(self) -> bool:
        self.line.catch_up()
        return not self.shifting_us()

    def readinto(self, buffer: bytearray) -> int | None:
        """None if nothing has arrived, as from MicroPython's UART."""
        self.line.catch_up()
        count = min(len(buffer), len(self._received))
        buffer[:count] = self._received[:count]
        del self._received[:count]
        return count or None
