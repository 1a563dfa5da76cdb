"""The firmware's driver, link and master, plugged into the bench's line."""

import random
from types import SimpleNamespace

from calibrator.drivers.ad5700 import AD5700
from calibrator.hart.device import Master
from calibrator.hart.link import Link
from calibrator.numeric.text import parse
from fieldcal._simulator.bench.clock import Clock
from fieldcal._simulator.bench.hart.line import CHARACTER_US, Line, Modem
from fieldcal._simulator.bench.hart.messages import STX, Listener
from fieldcal._simulator.bench.hart.transmitter import Transmitter


class Analyser(Listener):
    """Logs each message, with the times at which its carrier began and its last character ended."""

    def __init__(self, line):
        super().__init__(line)
        self.log = []
        self._began_us = 0

    def hear(self, byte):
        if self.line.now_us - self.last_heard_us > CHARACTER_US:
            self._began_us = self.line.now_us - CHARACTER_US
        super().hear(byte)

    def receive(self, message, intact):
        self.log.append((message, self._began_us / 1000, self.line.now_us / 1000))

    def requests(self, command):
        return [message for message, _, _ in self.log if (message.kind, message.command) == (STX, command)]


class Rig:
    def __init__(self, primary=False, seed=0, start_ms=0, **transmitter):
        self.clock = Clock()
        self.clock.microseconds = start_ms * 1000
        self.line = Line(self.clock)
        self.chance = random.Random(seed)
        self.transmitter = self.add_transmitter(**transmitter)
        self.stages, self.application = self.transmitter.stages, self.transmitter.application
        self.analyser = Analyser(self.line)
        self.modem = Modem(self.line)
        self.link = Link(AD5700(self.modem, self.modem.set_rts, self.modem.carrier_detect), primary)
        self.board = SimpleNamespace(
            clock=self,
            hart_uart=self.modem,
            hart_rts=self.modem.set_rts,
            hart_carrier=self.modem.carrier_detect,
        )
        self.idle = lambda: None
        self.master = Master(self.link, self, lambda: self.idle())

    def add_transmitter(self, **options):
        return Transmitter(self.line, self.chance, **options)

    def ticks_ms(self):
        return self.clock.microseconds // 1000 % 2**30

    def sleep_ms(self, duration):
        self.clock.microseconds += duration * 1000

    def measure_ma(self):
        return parse(f"{self.stages.output():.6f}")
