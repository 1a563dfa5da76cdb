"""Runs on MicroPython, in place of boards/unix/bench_link.py. Replies come from a recording.

For each request it reports the firmware's work since the one before. Its clock stands still in here, while
flash is read, and during imports and the collections that the firmware asks for.

Its functions are small, since a large one has its frame on the heap, which would count towards a collection.
"""

import builtins
import gc
import sys
from array import array

import micropython
from utime import ticks_diff, ticks_us

_ERASED = b"\xff" * 256
_EIO = 5
# What can be used of 320K, and what this module takes.
_HEAP_LIKE_A_PICOS = 322 * 1024
_IDLE_REQUESTS = 20_000
# Another process's turn takes longer than this.
_LONG_US = 300
# Asking for the free heap walks all of it, so that is done only after this much has been allocated.
_BYTES_TO_A_LOOK = 1024


class _Scheduler:
    """Linux tells for how long other processes have kept this one from running."""

    def __init__(self):
        self._text, self._kept_us, self.asked_at = bytearray(64), 0, ticks_us()
        try:
            self._file = open("/proc/self/schedstat", "rb")  # noqa: SIM115
        except OSError:
            self._file = None

    def kept_us(self):
        """Since it was last asked. It is the second number there, in nanoseconds."""
        if not self._file:
            return 0
        self._file.seek(0)
        self._file.readinto(self._text)
        field = nanoseconds = 0
        for at in range(len(self._text)):
            if self._text[at] == 32:
                field += 1
            elif field == 1:
                nanoseconds = 10 * nanoseconds + self._text[at] - 48
            elif field:
                break
        before, self._kept_us, self.asked_at = self._kept_us, nanoseconds // 1000, ticks_us()
        return self._kept_us - before

    def start(self):
        if ticks_diff(ticks_us(), self.asked_at) > _LONG_US:
            self.kept_us()
        return ticks_us()

    def run_since(self, start):
        passed_us = ticks_diff(ticks_us(), start)
        return max(0, passed_us - self.kept_us()) if passed_us > _LONG_US else passed_us


class _Meter:
    def __init__(self):
        self.depth = self.collected_at = self.room = 0
        self.threshold = -1
        self.look(gc.mem_free(), True)
        self.clear()
        self.since = scheduler.start()

    def clear(self):
        self.own_us = self.stops = self.imports = self.asked = self.asked_us = 0
        self.automatic = self.on_the_clock = 0

    def stop(self):
        if not self.depth:
            self.own_us += scheduler.run_since(self.since)
            self.stops += 1
        self.count_automatic()
        self.depth += 1

    def go(self):
        self.depth -= 1
        self.since = scheduler.start()

    def count_automatic(self):
        """MicroPython does not count them, but one shows as more free heap."""
        allocated, count = micropython.mem_total(), 0
        if allocated - self.looked_at > _BYTES_TO_A_LOOK:
            free = gc.mem_free()
            # At least one each time that the free heap has been used up.
            spent = (micropython.mem_current() - self.held) // self.room
            count = max(spent, free > self.free + 4 * _BYTES_TO_A_LOOK)
            self.look(free, count)
        self.on_the_clock += 0 if self.depth else count
        if self.threshold > 0:
            # These come before the heap is full. They are counted by bytes, and made off the clock.
            count = (allocated - self.collected_at) // self.threshold
            self.collected_at += count * self.threshold
            if count:
                gc.collect()
                self.look(gc.mem_free(), True)
        self.automatic += count

    def look(self, free, is_collected):
        self.free, self.looked_at, self.held = free, micropython.mem_total(), micropython.mem_current()
        if is_collected:
            self.room = max(free, self.room // 2)


class _Collector:
    """Stands in for `gc`."""

    @staticmethod
    def mem_free():
        """As on a Pico, whatever the heap: release 0.1 sets its threshold by this."""
        return _HEAP_LIKE_A_PICOS - gc.mem_alloc()

    @staticmethod
    def collect():
        meter.stop()
        began = scheduler.start()
        gc.collect()
        meter.asked_us += scheduler.run_since(began)
        meter.asked += 1
        meter.collected_at = micropython.mem_total()
        meter.look(gc.mem_free(), True)
        meter.go()

    @staticmethod
    def threshold(amount):
        meter.threshold = amount
        # What was allocated before brings on one collection at most.
        meter.collected_at = max(meter.collected_at, micropython.mem_total() - amount)


def _import(name, scope=None, local=None, names=(), level=0, load=builtins.__import__):
    meter.stop()
    # Only the outermost import counts, for all that it brings in.
    is_new = meter.depth == 1 and (name not in sys.modules or hasattr(sys.modules[name], "__path__"))
    before = _files_loaded() if is_new else 0
    try:
        return load(name, scope, local, names, level)
    finally:
        if is_new:
            meter.imports += _files_loaded() - before
        meter.count_automatic()
        meter.go()


def _files_loaded():
    """A package with no __init__.py is a module, but costs no file."""
    count = 0
    for name in sys.modules:
        count += hasattr(sys.modules[name], "__file__")
    return count


def _read_flash(flash, block, answer, offset=0):
    meter.stop()
    link.flash.seek(block * 4096 + offset)
    link.flash.readinto(answer)
    meter.go()


class _Link:
    def open(self, reports, tape):
        """The flash is a file in the current folder, which is still in reach."""
        self.flash = open("flash", "r+b")  # noqa: SIM115
        self._reports, self._tape = open(reports, "wb"), open(tape, "rb")  # noqa: SIM115
        self._report, self._reply = array("I", [0] * 7), bytearray(6)
        # First some requests with nothing between them, to show what stopping the clock costs.
        pin = sys.modules["machine"].Pin(0)
        _Collector.collect()
        for _ in range(_IDLE_REQUESTS):
            pin(0)
        sys.modules["start"]._Flash.readblocks = _read_flash
        sys.modules["gc"] = _Collector
        builtins.__import__ = _import

    def tell(self, kind, argument, data=b"", wanted=0):
        meter.stop()
        self._send_report()
        meter.go()

    def ask(self, kind, argument, data=b"", answer=None):
        meter.stop()
        self._send_report()
        self._read_reply(kind, answer)
        if kind in "WE":
            self._change_flash(argument, data)
        meter.go()
        return self._value()

    def _read_reply(self, kind, answer):
        if self._tape.readinto(self._reply) != len(self._reply) or self._reply[0] != ord(kind):
            if sys.exc_info()[1]:
                sys.print_exception(sys.exc_info()[1])
            raise SystemExit
        if answer:
            self._tape.readinto(answer)

    def _change_flash(self, address, data):
        self.flash.seek(address)
        for _ in range(1 if data else 16):
            self.flash.write(data or _ERASED)

    def _value(self):
        reply = self._reply
        if reply[1]:
            raise OSError(_EIO)
        return reply[2] | reply[3] << 8 | reply[4] << 16 | reply[5] << 24

    def _send_report(self):
        report = self._report
        # The clock's microseconds, and how often it was stopped.
        report[0], report[1] = meter.own_us, meter.stops
        report[2] = meter.imports
        # Collections that were asked for, and their microseconds.
        report[3], report[4] = meter.asked, meter.asked_us
        # Automatic ones, and how many of those came while the clock ran.
        report[5], report[6] = meter.automatic, meter.on_the_clock
        self._reports.write(self._report)
        meter.clear()


scheduler = _Scheduler()
meter = _Meter()
link = _Link()
