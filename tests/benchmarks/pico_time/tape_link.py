"""Runs on MicroPython, in place of boards/unix/bench_link.py. Replies come from a recording.

For each request it reports the firmware's work since the one before. Its clock stands still in here, while flash
is read, and during imports and the collections that the firmware asks for. It allocates nothing meanwhile.
"""

import builtins
import gc
import struct
import sys

import micropython
from utime import ticks_diff, ticks_us

# The clock's microseconds, and how often it was stopped; imports; collections asked for, and their
# microseconds; automatic collections, and how many of those came while the clock ran.
REPORT = "<7I"
_ERASED = b"\xff" * 256
_EIO = 5
_IDLE_REQUESTS = 20_000
# Asking for the free heap walks all of it, so that is done only after this much has been allocated.
_BYTES_TO_A_LOOK = 1024


class _Meter:
    def __init__(self):
        self.depth = self.allocated = self.towards_threshold = self.room = 0
        self.threshold = -1
        self.look(gc.mem_free(), True)
        self.clear()
        self.since = ticks_us()

    def clear(self):
        self.own_us = self.stops = self.imports = self.asked = self.asked_us = 0
        self.automatic = self.automatic_on_the_clock = 0

    def stop(self):
        now = ticks_us()
        if not self.depth:
            self.own_us += ticks_diff(now, self.since)
            self.stops += 1
        self.count_automatic()
        self.depth += 1

    def go(self):
        self.depth -= 1
        self.since = ticks_us()

    def count_automatic(self):
        """MicroPython does not count them. One comes at each `gc.threshold`, or else shows as more free heap."""
        allocated, count = micropython.mem_total(), 0
        if self.threshold > 0:
            self.towards_threshold += allocated - self.allocated
            count = self.towards_threshold // self.threshold
            self.towards_threshold %= self.threshold
        elif allocated - self.looked_at > _BYTES_TO_A_LOOK:
            free = gc.mem_free()
            # At least one each time that the free heap has been used up.
            spent = (micropython.mem_current() - self.held) // self.room
            count = max(spent, free > self.free + 4 * _BYTES_TO_A_LOOK)
            self.look(free, count)
        self.allocated = allocated
        self.automatic += count
        self.automatic_on_the_clock += 0 if self.depth else count

    def look(self, free, is_collected):
        self.free, self.looked_at, self.held = free, micropython.mem_total(), micropython.mem_current()
        if is_collected:
            self.room = max(free, self.room // 2)


class _Collector:
    """Stands in for `gc`."""

    mem_free, mem_alloc = gc.mem_free, gc.mem_alloc

    @staticmethod
    def collect():
        meter.stop()
        began = ticks_us()
        gc.collect()
        meter.asked_us += ticks_diff(ticks_us(), began)
        meter.asked += 1
        meter.towards_threshold = 0
        meter.look(gc.mem_free(), True)
        meter.go()

    @staticmethod
    def threshold(amount):
        meter.threshold = amount
        gc.threshold(amount)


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
        self._report, self._reply = bytearray(struct.calcsize(REPORT)), bytearray(6)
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
        reply = self._reply
        if self._tape.readinto(reply) != len(reply) or reply[0] != ord(kind):
            raise SystemExit
        if answer:
            self._tape.readinto(answer)
        if kind in "WE":
            self.flash.seek(argument)
            for _ in range(1 if kind == "W" else 16):
                self.flash.write(data or _ERASED)
        meter.go()
        if reply[1]:
            raise OSError(_EIO)
        return reply[2] | reply[3] << 8 | reply[4] << 16 | reply[5] << 24

    def _send_report(self):
        struct.pack_into(
            REPORT,
            self._report,
            0,
            meter.own_us,
            meter.stops,
            meter.imports,
            meter.asked,
            meter.asked_us,
            meter.automatic,
            meter.automatic_on_the_clock,
        )
        self._reports.write(self._report)
        meter.clear()


meter = _Meter()
link = _Link()
