"""The DACs of the process signals: one sources mA and V, the other sinks as a two-wire transmitter."""

from collections.abc import Callable

from fieldcal._simulator.bench.chips import ShiftRegister
from fieldcal._simulator.bench.clock import Clock


class AD5422(ShiftRegister):
    size = 3
    modes: tuple[int, ...] = (0, 3)
    # By the control register's lowest bits: unit, value at code 0, span.
    _RANGES = (
        ("V", 0, 5),
        ("V", 0, 10),
        ("V", -5, 10),
        ("V", -10, 20),
        ("", 0, 0),
        ("mA", 4, 16),
        ("mA", 0, 20),
        ("mA", 0, 24),
    )

    def __init__(self, loop_is_closed: Callable[[], bool], is_hot: Callable[[], bool]) -> None:
        super().__init__()
        self._loop_is_closed = loop_is_closed
        self._is_hot = is_hot
        self._data = self._control = 0

    def latch(self, word: int) -> None:
        address, data = word >> 16, word & 0xFFFF
        if address == 0x01:
            self._data = data
        elif address == 0x55:
            # A change of range clears the data register.
            self._data *= data & 7 == self._control & 7
            self._control = data
        elif address == 0x56 and data & 1:
            self._data = self._control = 0
        elif address == 0x02:
            status = (self.output("mA") > 0 and not self._loop_is_closed()) << 2 | self._is_hot()
            self.word = (status, self._data, self._control, 0)[data & 3].to_bytes(3)

    @property
    def is_driving(self) -> bool:
        return bool(self._control & 0x1000)

    def output(self, unit: str) -> float:
        """At its "V" or its "mA" pin."""
        own_unit, lowest, span = self._RANGES[self._control & 7]
        return lowest + span * self._data / 65536 if self.is_driving and unit == own_unit else 0.0


class AD5421(ShiftRegister):
    """Strapped for 3.2 to 24 mA, with LDAC tied low. It lives on the loop, behind an isolator."""

    size = 3
    modes: tuple[int, ...] = (1, 2)
    _DAC, _CONTROL, _RESET, _READ = 1, 2, 7, 0x80
    _NO_WATCHDOG, _NO_FAULT_READBACK = 1 << 12, 1 << 11
    _WATCHDOG_S = 1.0

    def __init__(self, clock: Clock, is_powered: Callable[[], bool], is_hot: Callable[[], bool]) -> None:
        super().__init__()
        self._clock = clock
        self._is_powered = is_powered
        self._is_hot = is_hot
        self._reset()

    def _reset(self) -> None:
        self._registers = {self._DAC: 0, self._CONTROL: 0}
        self._written_s = self._clock.seconds

    def has_power(self) -> bool:
        """Without, it forgets everything."""
        if not self._is_powered():
            self._reset()
        return self._is_powered()

    def shift(self, data: bytes) -> bytes:
        return super().shift(data) if self.has_power() else b"\xff" * len(data)

    def latch(self, word: int) -> None:
        command, faults = word >> 16, self._is_hot() * 0x0C00
        self._written_s = self._clock.seconds
        if command in self._registers:
            self._registers[command] = word & 0xFFFF
        elif command == self._RESET:
            self._reset()
        can_read = command & self._READ and self._registers[self._CONTROL] & self._NO_FAULT_READBACK
        self.word = (self._registers.get(command - self._READ, faults) if can_read else faults).to_bytes(3)

    @property
    def milliamps(self) -> float:
        if not self.has_power():
            return 0.0
        watched = not self._registers[self._CONTROL] & self._NO_WATCHDOG
        if watched and self._clock.seconds - self._written_s > self._WATCHDOG_S:
            return 3.2  # the alarm current
        return 3.2 + 20.8 * self._registers[self._DAC] / 65536
