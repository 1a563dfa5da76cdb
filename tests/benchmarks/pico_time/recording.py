"""A session on the bench, with all that passed between the firmware and the bench."""

import contextlib
import os
import pickle
import subprocess
import sys
from collections import deque
from functools import cached_property
from pathlib import Path
from unittest import mock

from fieldcal._build.firmware_files import FONT
from fieldcal._simulator import session, wire
from fieldcal._simulator.bench.screen_reader import ScreenReader
from ui.hand import Hand

# Added to boot.py. The PC's bytes come over the I²C bus, so that they are recorded with all else.
_PC_ON_THE_BUS = b"""
def _receive(board, byte):
    board.i2c.readfrom_mem_into(0x10, 0, byte)
    return byte[0] > 0
Board.receive = _receive
"""
# Run by the other checkout's own code. Release 0.1 has the builder in another place.
_BUILD = """
import pickle, sys
try:
    from fieldcal._firmware_files import firmware_files
except ImportError:
    from fieldcal._build.firmware_files import firmware_files
sys.stdout.buffer.write(pickle.dumps(firmware_files()))
"""
_PC, _KEYPAD, _PRESSED = 0x10, 0x34, 0x80
_READER = ScreenReader(FONT.read_bytes())


def firmware_of(checkout):
    path = os.pathsep.join(str(Path(checkout, part)) for part in ("firmware", "host_tools"))
    environment = os.environ | {"PYTHONPATH": path, "PYTHONDONTWRITEBYTECODE": "1"}
    built = subprocess.run(
        [sys.executable, "-c", _BUILD], env=environment, stdout=subprocess.PIPE, check=True
    )
    return pickle.loads(built.stdout)


class Pc:
    def __init__(self):
        self.unsent = deque()

    def send(self, line):
        self.unsent.extend(line.encode() + b"\n")

    def read(self, register, size):
        return bytes([self.unsent.popleft() if self.unsent else 0])


class Picture:
    """What the display showed after request `at`."""

    def __init__(self, at, display):
        self.at = at
        self._pages = [display.page(index) for index in range(20)]
        self.is_blank = not any(map(any, self._pages))

    def page(self, index):
        return self._pages[index]

    @cached_property
    def text(self):
        return _READER.read(self).in_english()


class Recording:
    """A place in it is the number of a request."""

    def __init__(self, flash):
        self.flash = bytes(flash.image)
        # Each reply, after the letter of its request.
        self.tape = bytearray()
        self.length = 0
        self.sleeps_us, self.erases, self.pictures = {}, set(), []
        # Where the firmware looked for a key or for the PC, and where it found a key or a line's first byte.
        self.key_polls, self.pc_polls, self.arrivals = [], [], []
        # Where it slept after finding no key.
        self.waits = []
        # Places that the session has named.
        self.marks = {}
        self._changes, self._drawn_at, self._is_in_a_line = 0, None, False

    def mark(self, name):
        self.marks[name] = self.length

    def note_request(self, circuit, kind, argument):
        at = self.length
        self.length += 1
        if circuit.display.changes != self._changes:
            self._changes, self._drawn_at = circuit.display.changes, at - 1
        if self._drawn_at is not None and kind not in b"pwf":
            self.pictures.append(Picture(self._drawn_at, circuit.display))
            self._drawn_at = None
        if kind == wire.SLEEP:
            self.sleeps_us[at] = argument
            self.tape += kind + wire.awake(False)
            # The watchdog may be fed in between.
            if self.key_polls and at - self.key_polls[-1] <= 2 and argument >= 10_000:
                self.waits.append(at)
        elif kind == b"E":
            self.erases.add(at)

    def note_reply(self, kind, argument, reply):
        at, address = self.length - 1, argument >> 8 & 0xFF
        self.tape += kind + reply
        if kind == b"i" and address == _KEYPAD:
            self.key_polls.append(at)
            if reply[-1] & _PRESSED:
                self.arrivals.append(at)
        elif kind == b"i" and address == _PC:
            self.pc_polls.append(at)
            if reply[-1] and not self._is_in_a_line:
                self.arrivals.append(at)
            self._is_in_a_line = reply[-1] not in b"\0\n"


def with_pc(firmware, task, language, files, pc):
    """A hand at a calibrator with this firmware. The heap is ample: a replay has the real one."""
    with mock.patch.object(session, "firmware_files", lambda: firmware):
        boot = {"boot.py": firmware["boot.py"] + _PC_ON_THE_BUS}
        hand = Hand(task, language, boot | (files or {}), heap="2M")
    hand.gauge = hand.pc = pc
    return hand


@contextlib.contextmanager
def recorded(firmware, task, language="en", files=None):
    """Gives a hand at the keys, with a `pc` and a `recording`."""
    hand = with_pc(firmware, task, language, files, Pc())
    recording = hand.recording = Recording(hand.circuit.flash)
    requests, serve = wire.requests, wire.serve

    def noting_requests(received):
        for request in requests(received):
            recording.note_request(hand.circuit, *request[:2])
            yield request

    def noting_replies(circuit, kind, argument, data, wanted):
        if reply := serve(circuit, kind, argument, data, wanted):
            recording.note_reply(kind, argument, reply)
        return reply

    with mock.patch.multiple(wire, requests=noting_requests, serve=noting_replies), hand:
        yield hand
        recording.mark("end")
