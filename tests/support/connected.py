"""A simulated calibrator on a serial port, with the commands that a user would type."""

import contextlib
import functools

import serial
from click.testing import CliRunner

from fieldcal._build.firmware_files import FONT
from fieldcal._cli import cli
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.scene import Scene
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.simulator import Simulator
from support.rig import SHORT_TASK, task_from

TASK = 'name = "炉温 1"' + SHORT_TASK


def fieldcal(*arguments):
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def at_each_look_at_the_keys(circuit, act):
    """Also amid long work, when the firmware does not sleep. It waits while `act(screen)` runs."""
    reader, find_chip = ScreenReader(FONT.read_bytes()), circuit.i2c
    read = functools.lru_cache(1)(lambda display, changes: reader.read(display))

    def watched(pins, address):
        chip = find_chip(pins, address)
        if chip is circuit.keypad:
            act(read(circuit.display, circuit.display.changes))
        return chip

    circuit.i2c = watched


class Connected:
    def __init__(self, simulator, task):
        self.simulator, self.task = simulator, task
        self.port, self.circuit = simulator.port, simulator.circuit

    def command(self, *arguments):
        return fieldcal(*arguments, "--port", self.port)

    def files(self, top=""):
        """Contents by path."""
        image = self.simulator.call(lambda: bytes(self.circuit.flash.image))
        with mounted(Flash(image)) as files:
            paths = [f"{folder}/{name}".lstrip("/") for folder, _, names in files.walk("/") for name in names]
            return {path: files.open(path, "rb").read() for path in paths if path.startswith(top)}

    def state(self):
        """The application's own answer, or nothing if it does not run."""
        with serial.Serial(self.port, timeout=5) as line:
            line.write(b"TASK:STAT?\n")
            while (reply := line.readline()) and not reply.startswith((b"IDLE", b"RUNNING", b"PAUSED")):
                pass
        return reply.decode().strip().split(",")[0]

    def operator(self, override=None):
        """Sets to work after a power cut."""
        operator = Operator(self.circuit, ScreenReader(FONT.read_bytes()), self.task["name"], override)
        self.simulator.engage(operator)
        self.simulator.cut_power()
        return operator


@contextlib.contextmanager
def connected(contents, task=None):
    flash, task = Flash(), task or task_from(TASK)
    write_files(flash, contents)
    with Simulator(Circuit(Scene(task, 1), flash)) as simulator:
        yield Connected(simulator, task)
