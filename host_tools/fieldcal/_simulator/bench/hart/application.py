"""What a HART 5, 6 or 7 temperature transmitter does with each command."""

import struct
from collections.abc import Callable
from typing import Any

from fieldcal._simulator.bench.hart.line import Line
from fieldcal._simulator.bench.hart.stages import Stages

# Unit code: the reading at 0 °C, and its change for each kelvin.
_SCALES = {32: (0.0, 1.0), 33: (32.0, 1.8), 34: (491.67, 1.8), 35: (273.15, 1.0)}
_SENSOR_LIMITS = (-200.0, 850.0)
_LEAST_SPAN_K = 10.0
_MOST_CORRECTION_K = 10.0
_TERMINALS_CELSIUS = 23.0
_NO_VALUE = bytes.fromhex("7FA00000")
# Made up.
_MAKER, _MODEL = 0xF9, 0x21
_CHANGING = {6, 17, 18, 19, 22, 34, 35, 44, 45, 46, 59, 82, 83, 109}
_SINCE_HART_6 = {7, 9, 20, 21, 22, 105}


class Refused(Exception):
    """With the response code."""


def packed(text: str, characters: int) -> bytes:
    bits = "".join(f"{ord(letter) % 64:06b}" for letter in text.upper().ljust(characters)[:characters])
    return int(bits, 2).to_bytes(characters * 3 // 4)


def _fields(layout: str, data: bytes) -> tuple[Any, ...]:
    if len(data) < struct.calcsize(">" + layout):
        raise Refused(5)
    return struct.unpack_from(">" + layout, data)


def _within(value: float, least: float, most: float, too_high: int = 3, too_low: int = 4) -> None:
    if not least <= value <= most:
        raise Refused(too_low if value < least else too_high)


def _single(value: float) -> bytes:
    return struct.pack(">f", value) if value == value else _NO_VALUE


class Application:
    def __init__(self, line: Line, stages: Stages, revision: int, device_id: int, tag: str) -> None:
        self.revision = revision
        self.long_address = bytes([_MAKER % 64, _MODEL]) + device_id.to_bytes(3)
        self.polling_address = 0
        self.unit = 32
        self.write_protected = False
        # Each burst message's control code. Before HART 7 there is one message.
        self.burst_codes = [0] * (3 if revision >= 7 else 1)
        # Commands that this model does not implement.
        self.lacks: set[int] = set()
        self.request_preambles = self.reply_preambles = 5
        self.change_counter = 0
        # By master: True is the primary.
        self.changed: set[bool] = set()
        self.cold_start = {True, False}
        # By the command that reads each.
        self.stored = {
            12: packed("", 32),
            13: packed(tag, 8) + packed("TEMPERATURE", 16) + bytes([1, 6, 124]),
            16: bytes(3),
            20: tag.encode("latin-1", "replace")[:32].ljust(32, b"\0"),
        }
        self._line = line
        self._stages = stages
        self._warning = 0
        self._handlers: dict[int, Callable[[bytes], bytes]] = {
            **dict.fromkeys((0, 11, 21), self._identity),
            1: lambda _: self._temperature(stages.pv_celsius()),
            2: lambda _: _single(stages.intended_ma()) + _single(stages.percent()),
            3: self._dynamic_variables,
            6: self._write_polling_address,
            7: lambda _: bytes([self.polling_address, not stages.parked]),
            9: self._device_variables,
            **{command: self._reader(command) for command in self.stored},
            14: self._sensor_limits,
            15: self._output_information,
            **{command: self._writer(read) for command, read in {17: 12, 18: 13, 19: 16, 22: 20}.items()},
            34: self._write_damping,
            35: self._write_range,
            38: self._check_counter,
            40: self._fix_current,
            44: self._write_unit,
            45: lambda data: self._trim_current(0, data),
            46: lambda data: self._trim_current(1, data),
            48: lambda _: bytes([stages.sensor_open]) + bytes(13 if revision >= 6 else 5),
            59: self._write_preambles,
            80: self._trim_points,
            81: self._trim_guidelines,
            82: self._trim_sensor,
            83: self._restore_trim,
            105: self._burst_configuration,
            109: self._write_burst_mode,
        }

    @property
    def bursting(self) -> bool:
        return any(self.burst_codes)

    def knows(self, command: int) -> bool:
        is_too_new = self.revision < 6 and command in _SINCE_HART_6
        return command in self._handlers and command not in self.lacks and not is_too_new

    def execute(self, command: int, data: bytes, primary: bool) -> tuple[int, bytes]:
        """The response code and the reply's data."""
        if not self.knows(command):
            return 64, b""
        if self.write_protected and command in _CHANGING:
            return 7, b""
        self._warning = 0
        try:
            reply = self._handlers[command](data)
        except Refused as refusal:
            return refusal.args[0], b""
        if command in _CHANGING:
            self.changed = {True, False}
            self.change_counter += 1
        elif command == 38:
            self.changed.discard(primary)
        return self._warning, reply

    def status(self, primary: bool) -> int:
        stages = self._stages
        bits = {
            0x90: stages.sensor_open,
            0x40: primary in self.changed,
            0x20: primary in self.cold_start,
            0x08: stages.parked or stages.fixed_ma is not None,
            0x04: stages.saturated(),
            0x01: not _SENSOR_LIMITS[0] <= stages.pv_celsius() <= _SENSOR_LIMITS[1],
        }
        self.cold_start.discard(primary)
        return sum(bit for bit, is_set in bits.items() if is_set)

    def _temperature(self, *celsius: float) -> bytes:
        """The unit code, then each value in that unit."""
        zero, slope = _SCALES[self.unit]
        return bytes([self.unit]) + b"".join(_single(zero + slope * value) for value in celsius)

    def _least_span(self) -> bytes:
        return _single(_LEAST_SPAN_K * _SCALES[self.unit][1])

    def _celsius(self, unit: int, value: float) -> float:
        if unit not in _SCALES:
            raise Refused(18)
        # To a millikelvin's tenth, so that a limit sent in another unit is not lost to rounding.
        return round((value - _SCALES[unit][0]) / _SCALES[unit][1], 4)

    def _reader(self, command: int) -> Callable[[bytes], bytes]:
        return lambda _: self.stored[command]

    def _writer(self, read_by: int) -> Callable[[bytes], bytes]:
        def write(data: bytes) -> bytes:
            (self.stored[read_by],) = _fields(f"{len(self.stored[read_by])}s", data)
            return self.stored[read_by]

        return write

    def _identity(self, _: bytes) -> bytes:
        identity = bytes([254, _MAKER, _MODEL, self.request_preambles, self.revision, 1, 3, 2 << 3, 0])
        identity += self.long_address[2:]
        identity += struct.pack(
            ">BBHBHHB", self.reply_preambles, 1, self.change_counter, 0, _MAKER, _MAKER, 1
        )
        return identity[: {5: 12, 6: 17, 7: 22}[self.revision]]

    def _dynamic_variables(self, _: bytes) -> bytes:
        variables = self._temperature(self._stages.pv_celsius()) + self._temperature(_TERMINALS_CELSIUS)
        return _single(self._stages.intended_ma()) + variables

    def _device_variables(self, data: bytes) -> bytes:
        _fields("B", data)
        values = {0: self._stages.pv_celsius(), 1: _TERMINALS_CELSIUS}
        reply = b"\0"
        for code in data[: 8 if self.revision >= 7 else 4]:
            if code in values:
                quality = 0 if code == 0 and self._stages.sensor_open else 0xC0
                reply += bytes([code, 64, *self._temperature(values[code]), quality])
            else:
                reply += bytes([code, 0, 250, *_NO_VALUE, 0x30])
        time_of_day = self._line.now_us % (86_400 * 10**6) * 32 // 1000
        return reply + (time_of_day.to_bytes(4) if self.revision >= 7 else b"")

    def _sensor_limits(self, _: bytes) -> bytes:
        return bytes(3) + self._temperature(*reversed(_SENSOR_LIMITS)) + self._least_span()

    def _output_information(self, _: bytes) -> bytes:
        reply = bytes(2) + self._temperature(*reversed(self._stages.range_celsius))
        reply += _single(self._stages.damping_s) + bytes([self.write_protected])
        return reply + {5: bytes([_MAKER]), 6: bytes([_MAKER, 0]), 7: bytes([250, 0])}[self.revision]

    def _write_polling_address(self, data: bytes) -> bytes:
        (address,) = _fields("B", data)
        _within(address, 0, 63 if self.revision >= 6 else 15, too_high=2)
        self.polling_address = address
        self._stages.parked = not data[1] if self.revision >= 6 and len(data) > 1 else address != 0
        return bytes([address, not self._stages.parked])[: 2 if self.revision >= 6 else 1]

    def _write_damping(self, data: bytes) -> bytes:
        (seconds,) = _fields("f", data)
        _within(seconds, 0, 60)
        self._stages.set_damping(round(seconds, 1))
        reply = _single(self._stages.damping_s)
        self._warning = 0 if reply == data[:4] else 8
        return reply

    def _write_range(self, data: bytes) -> bytes:
        unit, *values = _fields("Bff", data)
        upper, lower = (self._celsius(unit, value) for value in values)
        if not any(_SENSOR_LIMITS[0] <= end <= _SENSOR_LIMITS[1] for end in (lower, upper)):
            raise Refused(13)
        _within(lower, *_SENSOR_LIMITS, too_high=9, too_low=10)
        _within(upper, *_SENSOR_LIMITS, too_high=11, too_low=12)
        if lower == upper:
            raise Refused(29)
        self._warning = 14 if abs(upper - lower) < _LEAST_SPAN_K else 0
        self._stages.range_celsius = (lower, upper)
        return data[:9]

    def _check_counter(self, data: bytes) -> bytes:
        if self.revision < 7:
            return b""
        if data and _fields("H", data) != (self.change_counter,):
            raise Refused(9)
        return self.change_counter.to_bytes(2)

    def _fix_current(self, data: bytes) -> bytes:
        (milliamps,) = _fields("f", data)
        if self._stages.parked:
            raise Refused(11)
        if milliamps:
            _within(milliamps, 3.5, 23)
        self._stages.fixed_ma = milliamps or None
        return data[:4]

    def _write_unit(self, data: bytes) -> bytes:
        (unit,) = _fields("B", data)
        if unit not in _SCALES:
            raise Refused(2)
        self.unit = unit
        return data[:1]

    def _trim_current(self, end: int, data: bytes) -> bytes:
        (measured,) = _fields("f", data)
        nominal, driven = self._stages.current_trim.points[end]
        if self._stages.parked:
            raise Refused(11)
        if self._stages.fixed_ma != nominal:
            raise Refused(9)
        _within(measured, nominal - 1, nominal + 1)
        # Relative, as in a real device: the same request twice corrects twice.
        self._stages.current_trim.points[end] = (nominal, driven + nominal - measured)
        return data[:4]

    def _write_preambles(self, data: bytes) -> bytes:
        (count,) = _fields("B", data)
        _within(count, 5, 20)
        self.reply_preambles = count
        return data[:1]

    def _trimmed_variable(self, data: bytes) -> bytes:
        (variable,) = _fields("B", data)
        if variable:
            raise Refused(19 if variable == 1 else 17)
        return data[:1]

    def _trim_points(self, data: bytes) -> bytes:
        points = [applied for _, applied in self._stages.sensor_trim.points]
        return self._trimmed_variable(data) + self._temperature(*points)

    def _trim_guidelines(self, data: bytes) -> bytes:
        least, most = _SENSOR_LIMITS
        limits = self._temperature(least, most - _LEAST_SPAN_K, least + _LEAST_SPAN_K, most)
        return self._trimmed_variable(data) + b"\3" + limits + self._least_span()

    def _trim_sensor(self, data: bytes) -> bytes:
        self._trimmed_variable(data)
        _, point, unit, value = _fields("BBBf", data)
        _within(point, 1, 2, too_high=2, too_low=2)
        applied, raw = self._celsius(unit, value), self._stages.raw_celsius()
        _within(applied, *_SENSOR_LIMITS, too_high=9, too_low=10)
        points = self._stages.sensor_trim.points
        if self._stages.sensor_open or abs(raw - points[2 - point][0]) < _LEAST_SPAN_K:
            raise Refused(13)
        if abs(applied - raw) > _MOST_CORRECTION_K:
            raise Refused(11)
        points[point - 1] = (raw, applied)
        return data[:7]

    def _restore_trim(self, data: bytes) -> bytes:
        reply = self._trimmed_variable(data)
        self._stages.restore_factory_trim()
        return reply

    def _burst_message(self, data: bytes) -> int:
        message = data[0] if data and self.revision >= 7 else 0
        _within(message, 0, len(self.burst_codes) - 1, too_high=9)
        return message

    def _burst_configuration(self, data: bytes) -> bytes:
        message = self._burst_message(data)
        if self.revision < 7:
            return bytes([self.burst_codes[0], 1, *[250] * 4])
        return bytes([self.burst_codes[message], 31, *[250] * 8, message, len(self.burst_codes), 0, 1])

    def _write_burst_mode(self, data: bytes) -> bytes:
        (mode,) = _fields("B", data)
        _within(mode, 0, 1, too_high=2)
        self.burst_codes[self._burst_message(data[1:])] = mode
        return data[: 2 if self.revision >= 7 else 1]
