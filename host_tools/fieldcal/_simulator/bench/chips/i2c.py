"""The junction thermometer, the calendar clock and the keypad scanner."""

import random
from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta

from fieldcal._simulator.bench.clock import Clock


class TMP117:
    _FIRST_CONVERSION_S = 0.125

    def __init__(self, clock: Clock, celsius: Callable[[], float], noise: random.Random) -> None:
        self._clock = clock
        self._celsius = celsius
        self._noise = noise
        self._powered_at = clock.seconds

    def read(self, register: int, size: int) -> bytes:
        ready = self._clock.seconds - self._powered_at >= self._FIRST_CONVERSION_S
        word = {1: 0x0220 | ready << 13, 0x0F: 0x0117}.get(register, 0)
        if register == 0:
            word = round((self._celsius() + self._noise.gauss(0, 0.003)) * 128) if ready else -0x8000
        return (word & 0xFFFF).to_bytes(2).ljust(size, b"\xff")[:size]

    def write(self, register: int, data: bytes) -> None:
        pass


class DS3231:
    """It has a battery, and so outlasts a power cut."""

    def __init__(self, clock: Clock, now: datetime) -> None:
        self._clock = clock
        self._origin = now - timedelta(seconds=clock.seconds)
        self.oscillator_stopped = False

    def read(self, register: int, size: int) -> bytes:
        now = self._origin + timedelta(seconds=self._clock.seconds)
        registers = bytes.fromhex(now.strftime("%S %M %H 01 %d %m %y")).ljust(0x0F, b"\0")
        registers += bytes([self.oscillator_stopped << 7])
        return registers[register:].ljust(size, b"\0")[:size]

    def write(self, register: int, data: bytes) -> None:
        if register == 0 and len(data) == 7:
            digits = (data[:3] + data[4:6]).hex() + "20" + data[6:].hex()
            self._origin = datetime.strptime(digits, "%S%M%H%d%m%Y") - timedelta(seconds=self._clock.seconds)
        elif register == 0x0F and not data[0] & 0x80:
            self.oscillator_stopped = False


class TCA8418:
    _COUNT, _NEXT_EVENT, _ROWS, _COLUMNS = 0x03, 0x04, 0x1D, 0x1E
    _QUEUE_LENGTH = 10

    def __init__(self) -> None:
        self._registers: dict[int, int] = {}
        self.events: deque[int] = deque()

    def tap(self, row: int, column: int) -> None:
        """Only pins that were made part of the matrix are scanned."""
        if self._registers.get(self._ROWS, 0) >> row & self._registers.get(self._COLUMNS, 0) >> column & 1:
            key = 10 * row + column + 1
            self.events.extend([0x80 | key, key][: self._QUEUE_LENGTH - len(self.events)])

    def read(self, register: int, size: int) -> bytes:
        if register == self._NEXT_EVENT:
            return bytes(self.events.popleft() if self.events else 0 for _ in range(size))
        return bytes(
            [len(self.events) if register == self._COUNT else self._registers.get(register, 0)] * size
        )

    def write(self, register: int, data: bytes) -> None:
        self._registers[register] = data[-1]
