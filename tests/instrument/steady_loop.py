"""A script for MicroPython: the manual instrument on a stand-in board that allocates nothing itself."""

import gc

import micropython

from calibrator.context import Context
from calibrator.drivers.ad7124 import _crc8
from calibrator.drivers.st75256 import ST75256
from calibrator.instrument.manual.instrument import Instrument
from calibrator.instrument.outputs import Outputs
from calibrator.remote.port import RemotePort
from calibrator.ui.toolkit.keys import Keys
from calibrator.ui.toolkit.large_digits import LargeDigits

# About 20 mV, 139 Ω and 12 mA, by the ADC's plus pin.
CODES = {9: 0x800000 + 2_332_000, 4: 0x800000 + 2_147_000, 6: 0x800000 + 2_332_000, 0: 0x800000 + 3_221_000}
KEY_SCANNER = 0x34


class Pin:
    def __init__(self, board, chip):
        self.board, self.chip = board, chip

    def __call__(self, level):
        self.board.selected = self.chip


class Level:
    def __init__(self, level):
        self.level = level

    def read_u16(self):
        return self.level


class Board:
    def __init__(self):
        self.clock = self.analog_spi = self.i2c = self
        self.adc_select, self.millivolt_select, self.process_select = Pin(self, 1), Pin(self, 2), Pin(self, 3)
        self.relay_latch = self.relay_disable = self.ohm_select = Pin(self, 0)
        self.battery, self.excitation = Level(40000), Level(12000)
        self.now = self.pin = self.gain = self.reply = self.selected = 0
        self.registers = [0] * 4

    def ticks_ms(self):
        return self.now

    def ticks_diff(self, later, earlier):
        return later - earlier

    def sleep_ms(self, duration):
        self.now += duration

    def check_in(self, running):
        pass

    def receive(self, byte):
        return False

    def readfrom_mem_into(self, address, register, answer):
        if address == KEY_SCANNER:
            answer[0] = 0
        else:
            answer[0] = 0x01 if register else 11
            answer[1] = 0x17 if register else self.now >> 9 & 3

    def writeto_mem(self, address, register, data):
        pass

    def init(self, baudrate, polarity, phase):
        pass

    def write(self, frame):
        if self.selected == 1 and frame[0] == 0x09:
            self.pin = (frame[1] << 8 | frame[2]) >> 5 & 31
        elif self.selected == 1 and frame[0] == 0x19:
            self.gain = frame[2] & 7

    def write_readinto(self, frame, answer):
        if self.selected == 1:
            self.converter(frame)
        else:
            self.dac(frame[0] << 16 | frame[1] << 8 | frame[2], frame)

    def converter(self, frame):
        frame[1] = 0x14 * (frame[0] == 0x45)
        if frame[0] == 0x42:
            self.put(0xFFFFFF if self.gain == 4 else CODES[self.pin] + (self.now * 7 & 255), frame, 1)
        frame[-1] = _crc8(frame, len(frame) - 1)

    def dac(self, word, frame):
        self.put(self.reply, frame, 0)
        if self.selected == 2 and word >> 23:
            self.reply = self.registers[word >> 20 & 3]
        elif self.selected == 2:
            self.registers[word >> 20 & 3] = word
        elif word >> 16 == 2:
            self.reply = self.registers[word & 3] * bool(word & 3)
        elif word >> 16:
            self.registers[1 + (word >> 16 == 0x55)] = word & 0xFFFF

    def put(self, word, frame, at):
        frame[at] = word >> 16
        frame[at + 1] = word >> 8 & 255
        frame[at + 2] = word & 255


class Loop:
    def __init__(self, first, wires, second, source, unit):
        self.context = Context(board := Board(), Outputs(board))
        self.keys = Keys(self.context, RemotePort(self.context))
        self.instrument = instrument = Instrument(board, self.context.outputs)
        instrument.set_temperature_unit(unit)
        instrument.measure(0, first, wires)
        instrument.measure(1, second)
        instrument.inputs[0].set_filter(16)
        instrument.source(source)
        instrument.output.sweep("ramp" if wires == 4 else "steps", 7)
        self.parts = instrument.inputs + (instrument.output,)  # noqa: RUF005
        self.digits = LargeDigits(ST75256(board, board.ohm_select, board.ohm_select, board))

    def readings(self):
        return self.parts[0].count + self.parts[1].count

    def run(self, until):
        while self.readings() < until:
            self.context.board.now += 403
            self.keys.next(0)
            self.instrument.step()
            self.show(0)
            self.show(1)
            self.show(2)

    def show(self, place):
        part = self.parts[place]
        assert not part.fault
        self.digits.show(place, part.value, part.places)


def locked(loop, readings):
    micropython.heap_lock()
    try:
        loop.run(readings)
    finally:
        micropython.heap_unlock()


def in_use():
    gc.collect()
    return gc.mem_alloc()


def report(set_up, readings):
    loop = Loop(*set_up)
    loop.run(8)
    before = in_use()
    locked(loop, readings)
    grown = in_use() - before
    return {
        "grown": grown,
        "readings": loop.readings(),
        "shown": [str(loop.digits.shown[at : at + 8], "ascii") for at in (0, 8, 16)],
    }
