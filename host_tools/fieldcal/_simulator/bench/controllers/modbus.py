"""A Modbus RTU server. Silence ends a frame, and a frame with any flaw gets no answer."""

import struct
from functools import partial
from typing import ClassVar

from fieldcal._simulator.bench.controllers.controller import Controller

READ, WRITE_ONE, WRITE_MANY = 3, 6, 16
ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE = 1, 2, 3
_BROADCAST = 0
_LONGEST_FRAME, _MOST_REGISTERS = 256, 125


class Refusal(Exception):
    """Its argument is the exception code."""


def _checked(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return frame + crc.to_bytes(2, "little")


class ModbusController(Controller):
    functions: ClassVar[tuple[int, ...]]
    decimals = 1
    _frame = b""
    _is_spoilt = False
    _heard_us = 0

    def registers(self) -> dict[int, int]:
        raise NotImplementedError

    def write(self, register: int, value: int) -> None:
        raise NotImplementedError

    def counts(self, celsius: float) -> int:
        return min(max(round(self.shown(celsius) * 10.0**self.decimals), -32768), 32767)

    def take(self, byte: int, is_intact: bool) -> None:
        now_us, character_us = self.timeline.now_us, self.format.character_us
        # The standard fixes both gaps above 19200 bit/s.
        within_us, between_us = max(750, character_us * 3 // 2), max(1750, character_us * 7 // 2)
        began_us = now_us - character_us
        if self._frame:
            self._is_spoilt |= began_us - self._heard_us > within_us
        else:
            self._is_spoilt = began_us - self._sent_until_us < between_us
        self._is_spoilt |= not is_intact or len(self._frame) == _LONGEST_FRAME
        self._frame = (self._frame + bytes([byte]))[:_LONGEST_FRAME]
        self._heard_us = now_us
        # A character that begins just within the gap is heard only at its end.
        self.timeline.after(between_us + character_us, partial(self._end_frame, now_us))

    def _end_frame(self, heard_us: int) -> None:
        if heard_us != self._heard_us:
            return
        frame, self._frame = self._frame, b""
        self.heard = frame
        if self._is_spoilt or len(frame) < 4 or _checked(frame[:-2]) != frame:
            return
        address, function = frame[:2]
        if address in (self.address, _BROADCAST):
            try:
                answer = bytes([function]) + self._serve(function, frame[2:-2])
            except Refusal as refusal:
                answer = bytes([function | 0x80, *refusal.args])
            if address != _BROADCAST:
                self.reply(_checked(bytes([address]) + answer))

    def _serve(self, function: int, data: bytes) -> bytes:
        if function not in self.functions:
            raise Refusal(ILLEGAL_FUNCTION)
        if len(data) < 4 or (len(data) > 4) != (function == WRITE_MANY):
            raise Refusal(ILLEGAL_VALUE)
        first, count = struct.unpack_from(">HH", data)
        if function == WRITE_ONE:
            self.write(first, int.from_bytes(data[2:], signed=True))
            return data
        if not 1 <= count <= _MOST_REGISTERS:
            raise Refusal(ILLEGAL_VALUE)
        wanted, registers = range(first, first + count), self.registers()
        if not registers.keys() >= set(wanted):
            raise Refusal(ILLEGAL_ADDRESS)
        if function == READ:
            return struct.pack(f">B{count}h", 2 * count, *(registers[one] for one in wanted))
        if not data[4] == len(data) - 5 == 2 * count:
            raise Refusal(ILLEGAL_VALUE)
        for register, value in zip(wanted, struct.unpack_from(f">{count}h", data, 5), strict=True):
            self.write(register, value)
        return data[:4]
