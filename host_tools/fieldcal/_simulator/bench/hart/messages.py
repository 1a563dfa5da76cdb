"""Frames as the bench's stations build and hear them."""

import operator
from dataclasses import dataclass
from functools import reduce

from fieldcal._simulator.bench.hart.line import CHARACTER_US, Line, Station

BACK, STX, ACK = 1, 2, 6


@dataclass(frozen=True)
class Message:
    kind: int
    address: bytes
    command: int
    body: bytes = b""
    primary: bool = True
    bursting: bool = False

    def on_wire(self, preambles: int) -> bytes:
        delimiter = self.kind + (128 if len(self.address) == 5 else 0)
        first = self.address[0] + 128 * self.primary + 64 * self.bursting
        frame = bytes([delimiter, first, *self.address[1:], self.command, len(self.body), *self.body])
        return bytes([255] * preambles + [*frame, reduce(operator.xor, frame)])


class Listener(Station):
    """Gathers characters into messages. A gap of a character or more abandons one."""

    def __init__(self, line: Line) -> None:
        super().__init__(line)
        self.last_heard_us = line.now_us
        self._preambles = 0
        self._frame = bytearray()

    def receive(self, message: Message, intact: bool) -> None:
        """A message has just ended. Only a station that acts on messages overrides this."""

    def hear(self, byte: int) -> None:
        frame = self._frame
        if self.line.now_us - self.last_heard_us >= 2 * CHARACTER_US:
            frame.clear()
            self._preambles = 0
        self.last_heard_us = self.line.now_us
        if not frame and not (self._preambles >= 2 and byte % 128 in (BACK, STX, ACK)):
            self._preambles = self._preambles + 1 if byte == 255 else 0
            return
        frame.append(byte)
        header = 8 if frame[0] >= 128 else 4
        if len(frame) > header and len(frame) == header + frame[header - 1] + 1:
            address = bytes([frame[1] % 64, *frame[2 : header - 2]])
            primary, bursting = bool(frame[1] & 128), bool(frame[1] & 64)
            message = Message(
                frame[0] % 128, address, frame[header - 2], bytes(frame[header:-1]), primary, bursting
            )
            intact = not reduce(operator.xor, frame)
            frame.clear()
            self._preambles = 0
            self.receive(message, intact)

    def silent_for(self, duration_us: int) -> bool:
        silent = not self.keyed and not self.hears_carrier()
        return silent and self.line.now_us - self.last_heard_us >= duration_us
