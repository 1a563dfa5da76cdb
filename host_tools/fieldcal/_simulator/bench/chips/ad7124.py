"""AD7124-8: its serial interface, and conversions on one channel.

Wherever the data sheet leaves room, this is the most awkward part that it allows: one of the standard grade.
"""

import math
import random
from typing import Protocol

from fieldcal._simulator.bench.clock import Clock

_STATUS, _CONTROL, _DATA, _IO_CONTROL, _ERROR, _ERROR_ENABLE = 0, 1, 2, 3, 6, 7
_CHANNELS, _CONFIGURATIONS, _FILTERS = 0x09, 0x19, 0x21
# By address: size in bytes and value after reset.
_REGISTERS = (
    [(1, 0x90), (2, 0), (3, 0), (3, 0), (2, 0), (1, 0x14), (3, 0), (3, 0x40), (1, 0), (2, 0x8001)]
    + [(2, 0x0001)] * 15
    + [(2, 0x0860)] * 8
    + [(3, 0x060180)] * 8
    + [(3, 0x800000)] * 8
    + [(3, 0x500000)] * 8
)
_READ_ONLY = (_STATUS, _DATA, 5, _ERROR, 8)
_CRC_BIT, _NO_REFERENCE_BIT = 1 << 2, 1 << 11
_CONTINUOUS, _SINGLE, _STANDBY = range(3)
# The detector's threshold lies between 0.7 and 1 V.
_LEAST_REFERENCE_VOLTS = 1.0
_EXCITATION_AMPS = (0, 50e-6, 100e-6, 250e-6, 500e-6, 750e-6, 1e-3, 1e-3)
_CLOCK_HZ_BY_POWER_MODE = (76_800, 153_600, 614_400, 614_400)
# Volts rms at 9.4 samples a second, for gains 1 to 128.
_NOISE = (240e-9, 150e-9, 91e-9, 71e-9, 45e-9, 31e-9, 25e-9, 23e-9)


def _crc_of_byte(byte: int) -> int:
    remainder = byte << 8
    for bit in range(7, -1, -1):
        if remainder >> bit & 0x100:
            remainder ^= 0x107 << bit
    return remainder


_CRC_TABLE = [_crc_of_byte(byte) for byte in range(256)]


def _crc(data: bytes) -> int:
    remainder = 0
    for byte in data:
        remainder = _CRC_TABLE[remainder ^ byte]
    return remainder


class AnalogInputs(Protocol):
    def between(self, plus: int, minus: int, gain: int, excitation: dict[int, float]) -> float:
        """Volts between two pins, given the amperes that leave each pin."""

    def reference(self, index: int, excitation: dict[int, float]) -> float:
        """Volts across REFIN1 (index 0) or REFIN2."""


class AD7124:
    modes: tuple[int, ...] = (3,)

    def __init__(self, clock: Clock, inputs: AnalogInputs, noise: random.Random) -> None:
        self._clock = clock
        self._inputs = inputs
        self._noise = noise
        self.is_noisy = True
        self.excitation_factor = noise.uniform(0.96, 1.04)
        self._reset()

    def _reset(self) -> None:
        self._values = [value for _, value in _REGISTERS]
        self._ready_at: float | None = None

    @property
    def excitation(self) -> dict[int, float]:
        """The amperes that leave each pin. Only the B grade would keep them up in standby."""
        return {} if self._is_in_standby() else self._currents()

    def deselect(self) -> None:
        pass

    def shift(self, data: bytes) -> bytes:
        """Takes one whole frame."""
        idle, address = b"\xff" * len(data), data[0] & 0x3F
        if data.startswith(b"\xff" * 8):
            self._reset()
        if data[0] & 0x80 or address >= len(_REGISTERS):
            return idle
        if data[0] & 0x40:
            self._catch_up()
            return (b"\xff" + self._read(data[0], address) + idle)[: len(data)]
        self._write(address, data)
        return idle

    def _read(self, command: int, address: int) -> bytes:
        values = self._values
        values[_STATUS] = values[_STATUS] & ~0x40 | bool(values[_ERROR]) << 6
        answer = values[address].to_bytes(_REGISTERS[address][0])
        if address == _STATUS:
            values[_STATUS] &= ~0x10
        elif address == _ERROR:
            values[_ERROR] = 0
        elif address == _DATA:
            if values[_CONTROL] & 0x400:
                answer += bytes([values[_STATUS]])
            values[_STATUS] |= 0x80
        if values[_ERROR_ENABLE] & _CRC_BIT:
            answer += bytes([_crc(bytes([command]) + answer)])
        return answer

    def _write(self, address: int, frame: bytes) -> None:
        values, end = self._values, 1 + _REGISTERS[address][0]
        if values[_ERROR_ENABLE] & _CRC_BIT and frame[end : end + 1] != bytes([_crc(frame[:end])]):
            values[_ERROR] |= _CRC_BIT
        elif len(frame) >= end and address not in _READ_ONLY:
            was_in_standby, before = self._is_in_standby(), values[address]
            values[address] = int.from_bytes(frame[1:end])
            if address == _CONTROL:
                self._start(was_in_standby)
            elif address in (_IO_CONTROL, _ERROR_ENABLE) and values[address] != before and not was_in_standby:
                self._checked_reference()

    def _start(self, was_in_standby: bool) -> None:
        self._ready_at = None
        if self._mode() in (_CONTINUOUS, _SINGLE):
            self._values[_STATUS] |= 0x80
            self._ready_at = self._clock.seconds + 4 / self._rate_hz()
        if was_in_standby and not self._is_in_standby():
            self._flag_no_reference()

    def _mode(self) -> int:
        return self._values[_CONTROL] >> 2 & 0xF

    def _is_in_standby(self) -> bool:
        """A single conversion ends there."""
        is_done = self._ready_at is None or self._clock.seconds >= self._ready_at
        return self._mode() == _STANDBY or (self._mode() == _SINGLE and is_done)

    def _channel(self) -> int:
        return next((value for value in self._values[_CHANNELS:_CONFIGURATIONS] if value & 0x8000), 0)

    def _configuration(self) -> int:
        return self._values[_CONFIGURATIONS + (self._channel() >> 12 & 7)]

    def _rate_hz(self) -> float:
        word = self._values[_FILTERS + (self._channel() >> 12 & 7)] & 0x7FF
        return _CLOCK_HZ_BY_POWER_MODE[self._values[_CONTROL] >> 6 & 3] / 32 / max(word, 1)

    def _currents(self) -> dict[int, float]:
        io, currents = self._values[_IO_CONTROL], dict[int, float]()
        for pin, level in ((io & 0xF, io >> 8 & 7), (io >> 4 & 0xF, io >> 11 & 7)):
            currents[pin] = currents.get(pin, 0) + _EXCITATION_AMPS[level] * self.excitation_factor
        return currents

    def _flag_no_reference(self) -> None:
        """It stands until the error register is read."""
        self._values[_ERROR] |= self._values[_ERROR_ENABLE] & _NO_REFERENCE_BIT

    def _checked_reference(self) -> float | None:
        chosen = self._configuration() >> 3 & 3
        volts = self._inputs.reference(chosen, self._currents()) if chosen < 2 else 0.0
        if chosen == 2 and self._values[_CONTROL] & 0x100:
            volts = 2.5
        if volts < _LEAST_REFERENCE_VOLTS:
            self._flag_no_reference()
            return None
        return volts

    def _catch_up(self) -> None:
        """Only the latest conversion is worked out."""
        if self._ready_at is None or self._clock.seconds < self._ready_at:
            return
        self._values[_DATA] = self._code()
        self._values[_STATUS] &= ~0x80
        period = 1 / self._rate_hz()
        following = self._clock.seconds + period - (self._clock.seconds - self._ready_at) % period
        self._ready_at = following if self._mode() == _CONTINUOUS else None

    def _code(self) -> int:
        channel, configuration, reference = self._channel(), self._configuration(), self._checked_reference()
        if reference is None:
            return 0xFFFFFF
        gain = 1 << (configuration & 7)
        volts = self._inputs.between(channel >> 5 & 0x1F, channel & 0x1F, gain, self._currents())
        noise = _NOISE[configuration & 7] * math.sqrt(self._rate_hz() / 9.4)
        ratio = (volts + self._noise.gauss(0, noise * self.is_noisy)) * gain / reference
        code = (ratio + 1) * 2**23 if configuration & 0x800 else ratio * 2**24
        return min(max(round(code), 0), 0xFFFFFF)
