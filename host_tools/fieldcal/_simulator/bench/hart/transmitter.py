"""A HART temperature transmitter on the line: addressing, timing, bursts and planted faults."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace

from fieldcal._simulator.bench.hart.application import Application
from fieldcal._simulator.bench.hart.line import CHARACTER_US, Line
from fieldcal._simulator.bench.hart.messages import ACK, BACK, STX, Listener, Message
from fieldcal._simulator.bench.hart.stages import Stages

_RT1_US, _RT2_US = 33 * CHARACTER_US, 8 * CHARACTER_US
_CHECKSUM_ERROR = 0x88
_BUSY, _DELAY_STARTED, _DELAY_RUNNING, _DELAY_CONFLICT = 32, 33, 34, 36


def one_in(count: int, chance: random.Random) -> Iterator[bool]:
    """True exactly once in each run of `count`, at a place left to chance."""
    while True:
        chosen = chance.randrange(count)
        yield from (place == chosen for place in range(count))


class Transmitter(Listener):
    """`stages` is its analogue side and `application` its settings. It starts with no errors."""

    def __init__(
        self,
        line: Line,
        chance: random.Random,
        *,
        revision: int = 7,
        tag: str = "TT-101",
        range_celsius: tuple[float, float] = (0, 100),
        polling_address: int = 0,
        spoil_one_in: int = 0,
    ) -> None:
        if revision not in (5, 6, 7):
            raise ValueError(f"a HART revision is 5, 6 or 7, not {revision}")
        super().__init__(line)
        self.stages = Stages(line, *range_celsius, random.Random(chance.random()))
        self.application = Application(line, self.stages, revision, chance.randrange(1, 1 << 24), tag)
        self.application.polling_address = polling_address
        self.stages.parked = polling_address != 0
        self.reply_delay_us = 3 * CHARACTER_US
        # How many of the next requests are answered `busy`, and how long a sensor trim takes.
        self.busy_replies = 0
        self.trim_duration_us = 0
        self.spoiled_replies = 0
        # From power to its first reply.
        self.start_up_us = 0
        # Whether a reply has two bits of one column flipped, which only their characters' parity shows.
        self.flip_pair: Iterator[bool] = itertools.repeat(False)
        # Its RTD current is pulsed, unless it has been made steady since its power came on.
        self.pulses = self.is_made_steady = False
        self._chance = random.Random(chance.random())
        self.spoil = one_in(spoil_one_in, self._chance) if spoil_one_in else itertools.repeat(False)
        self._delayed: tuple[Message, int] | None = None
        self._burst_to_primary = False
        self._burst_plan = 0

    def set_power(self, on: bool) -> None:
        self.line.catch_up()
        if on != self.stages.powered:
            self.stages.powered = on
            self.stages.started_us = self.line.now_us + self.start_up_us
            self.is_made_steady = False
            self.stages.fixed_ma = self._delayed = None
            self.application.cold_start = {True, False}
            self.key(False)
            self._plan_burst(self.start_up_us + _RT1_US)

    def set_bursting(self, on: bool) -> None:
        self.line.catch_up()
        codes = self.application.burst_codes
        codes[:] = [int(on)] + [0] * (len(codes) - 1)
        self._plan_burst(_RT1_US)

    def receive(self, message: Message, intact: bool) -> None:
        # A request is left time for its reply, and a reply is followed by a burst at once.
        self._plan_burst(CHARACTER_US // 2 if message.kind == ACK and intact else _RT1_US)
        if not (self.stages.is_running and message.kind == STX and self._is_addressed(message)):
            return
        code, data = self._answer(message) if intact else (_CHECKSUM_ERROR, b"")
        status = self.application.status(message.primary) if intact else 0
        body = bytes([code, status]) + data
        reply = replace(message, kind=ACK, body=body, bursting=self.application.bursting)
        characters = bytearray(reply.on_wire(self.application.reply_preambles))
        if next(self.spoil):
            self.spoiled_replies += 1
            if self._chance.random() < 0.5:
                return
            place = self._chance.randrange(self.application.reply_preambles, len(characters))
            characters[place] ^= 1 << self._chance.randrange(8)
        elif next(self.flip_pair):
            self.spoiled_replies += 1
            bit = 1 << self._chance.randrange(8)
            for place in self._chance.sample(range(-len(body) - 1, 0), 2):
                characters[place] ^= bit
        self.line.after(self.reply_delay_us, lambda: self._send(bytes(characters), CHARACTER_US // 2))

    def _is_addressed(self, message: Message) -> bool:
        application = self.application
        if len(message.address) == 1:
            return message.command == 0 and message.address[0] == application.polling_address
        if message.command not in (11, 21):
            return message.address == application.long_address
        tag = application.stored[13][:6] if message.command == 11 else application.stored[20]
        addressed = message.address in (bytes(5), application.long_address)
        return addressed and application.knows(message.command) and message.body == tag

    def _answer(self, request: Message) -> tuple[int, bytes]:
        if self.busy_replies:
            self.busy_replies -= 1
            return _BUSY, b""
        if request.command in (82, 83) and self.trim_duration_us:
            if self._delayed is None:
                self._delayed = (request, self.line.now_us + self.trim_duration_us)
                return _DELAY_STARTED, b""
            running, done_us = self._delayed
            if self.line.now_us < done_us:
                return _DELAY_RUNNING if request == running else _DELAY_CONFLICT, b""
            self._delayed = None
        return self.application.execute(request.command, request.body, request.primary)

    def _send(self, characters: bytes, pause_us: int) -> None:
        if self.stages.powered:
            self._plan_burst(self.transmit(characters) + pause_us)

    def _plan_burst(self, delay_us: int) -> None:
        """Replaces the plan before it."""
        self._burst_plan += 1
        plan = self._burst_plan
        if self.application.bursting and self.stages.powered:
            self.line.after(delay_us, lambda: self._burst() if plan == self._burst_plan else None)

    def _burst(self) -> None:
        if not (self.silent_for(0) and self.stages.is_running):
            self._plan_burst(_RT1_US)
            return
        primary = self._burst_to_primary = not self._burst_to_primary
        code, data = self.application.execute(1, b"", primary)
        body = bytes([code, self.application.status(primary)]) + data
        burst = Message(BACK, self.application.long_address, 1, body, primary, bursting=True)
        self._send(burst.on_wire(self.application.reply_preambles), _RT2_US)
