"""A person at the keys of the simulated calibrator. The firmware stands still between two of their acts."""

import math
import queue
import threading

from PIL import Image

from fieldcal._build.firmware_files import FONT, firmware_files
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.simulator import Simulator
from support.rig import Rig

TRANSMITTER = """
name = "TT-101"
procedure = "transmitter"
[[unit]]
tag = "TT-101"
sensor = "Pt100"
range = [0, 100]
tolerance = "0.5 %span"
"""
# Added to boot.py: whenever the firmware waits for a key, it tells a gauge on the I²C bus its heap in use.
_HEAP_GAUGE = b"""
import gc, machine, time
def _sleep(ms, sleep=time.sleep_ms, bus=machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5), freq=400_000)):
    if ms >= 25:
        gc.collect()
        bus.writeto_mem(0x10, 0, gc.mem_alloc().to_bytes(4, "big"))
    sleep(ms)
time.sleep_ms = _sleep
"""
_KEY_POLL_US = 25_000
# Work that lasts longer than this after a key, such as a HART exchange, can be watched and broken into.
_LONG_WORK_US = 200_000
_READER = ScreenReader(FONT.read_bytes())


class _Gauge:
    used = most = 0

    def write(self, register, data):
        self.used = int.from_bytes(data)
        self.most = max(self.most, self.used)


class Hand(Rig):
    def __init__(self, task=TRANSMITTER, language="en", files=None, gauge=False, heap="320K"):
        super().__init__(task, heap=heap)
        stored = (
            {"settings.json": sealed_bytes({"format": 1, "language": language})} if language != "en" else {}
        )
        if gauge:
            stored["boot.py"] = firmware_files()["boot.py"] + _HEAP_GAUGE
        write_files(self.circuit.flash, stored | (files or {}))
        self.gauge = _Gauge()
        # Every different screen that was shown while the firmware waited for a key.
        self.shown = []
        # Called whenever the firmware looks at the keys, which it also does amid long work.
        self.on_glance = lambda: None

    def __enter__(self):
        self.has_finished = False
        self._until, self._waiting = lambda: True, threading.Event()
        self._orders = queue.SimpleQueue()
        self._asked_for_key_at, self._changes = None, -1
        self._pressed_at = math.inf
        self.circuit.power_up()
        self.circuit.i2c_chips[0x10] = self.gauge
        keypad, read = self.circuit.keypad, self.circuit.keypad.read

        def noting(register, size):
            self.on_glance()
            self._asked_for_key_at = None if keypad.events else self.scene.clock.microseconds
            return read(register, size)

        keypad.read = noting
        self.simulator = Simulator(self.circuit, self.heap)
        self.simulator.engage(self)
        self.simulator.__enter__()
        self._await()
        return self

    def __exit__(self, *error):
        """As a power cut."""
        self.has_finished = True
        self._orders.put(lambda: True)
        self.simulator.__exit__(*error)

    def act(self):
        """The firmware also glances at the keys on its way to the next screen, but then sleeps less."""
        asked_at, self._asked_for_key_at = self._asked_for_key_at, None
        if asked_at is not None and not self.circuit.keypad.events:
            if self._changes != self.circuit.display.changes:
                self._changes = self.circuit.display.changes
                self.seen = _READER.read(self.circuit.display)
                if self.seen not in self.shown[-1:]:
                    self.shown.append(self.seen)
            now = self.scene.clock.microseconds
            is_waiting = now - asked_at >= _KEY_POLL_US or now - self._pressed_at >= _LONG_WORK_US
            while is_waiting and self._until() and not self.has_finished:
                self._waiting.set()
                self._until = self._orders.get()
                if self.circuit.keypad.events:
                    return

    def _await(self):
        self.simulator.wait(lambda: self._waiting.wait(0.2))
        self._waiting.clear()

    def _go(self, until):
        self._orders.put(until)
        self._await()

    @property
    def screen(self):
        """In English, whatever the language."""
        return self.seen.in_english()

    def look(self):
        """At this moment, in English. For `on_glance`."""
        return _READER.read(self.circuit.display).in_english()

    def press(self, *keys):
        """Keys by name, or soft keys by their English label."""
        for key in keys:
            labels = self.screen.soft_keys
            self.circuit.press(f"F{labels.index(key) + 1}" if key in labels else key)
            self._pressed_at = self.scene.clock.microseconds
            self._go(lambda: True)
        return self

    def type(self, number):
        return self.press(*number, "OK")

    def select(self, *labels):
        """In turn, moves to the row that begins with each label, and presses OK."""
        for label in labels:
            self.point_at(label).press("OK")
        return self

    def point_at(self, label):
        for _ in range(40):
            seen = self.seen
            row = type(seen)("", (seen.selected or "",), None, ()).in_english().rows[0]
            if (row + "  ").startswith(label + "  "):
                return self
            self.press("DOWN")
        raise AssertionError(f"no row {label!r} in {self.screen}")

    def wait(self, seconds, until=None):
        """In simulated time. With `until`, which is given the screen, it is an error if the time runs out."""
        end = self.scene.clock.seconds + seconds
        self._go(lambda: self.scene.clock.seconds >= end or (until and until(self.screen)))
        assert not until or until(self.screen), self.screen
        return self

    def wait_for(self, words, seconds=30):
        return self.wait(seconds, lambda screen: words in screen.body)

    def follow(self, until, override=None):
        """The bench's operator works until a screen is as asked."""
        operator = Operator(self.circuit, _READER, self.task["name"], override)
        self._go(lambda: until(self.screen) or operator.has_finished or operator.act())
        assert until(self.screen), self.screen
        return self

    def value(self, label):
        """What stands at the right of a label."""
        (row,) = (row for row in self.screen.rows if row.startswith(label + "  "))
        return row[len(label) :].strip()

    def file(self, path):
        with mounted(self.circuit.flash) as files, files.open(path, "rb") as file:
            return file.read()

    def image(self):
        pages = [self.circuit.display.page(page) for page in range(20)]
        image = Image.new("P", (240, 160))
        image.putpalette([222, 230, 214, 28, 36, 32])
        image.putdata([pages[y >> 3][x] >> (y & 7) & 1 for y in range(160) for x in range(240)])
        return image
