"""A simulated calibrator with a task on its flash, for tests that need no serial port."""

import tempfile
from pathlib import Path

from fieldcal._build.firmware_files import FONT
from fieldcal._inputs.tasks import read_task
from fieldcal._records.loading import parse_record
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.session import new_calibrator
from fieldcal._simulator.simulator import Simulator

# Every example passes in this heap, which leaves the firmware room to grow.
EXAMPLES_HEAP = "316K"
SHORT_TASK = """
procedure = "transmitter"
points = [0, 100]

[[unit]]
tag = "TT-101"
sensor = "Pt100"
range = [0, 100]
output = "4-20mA"
"""


def task_from(toml):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "job.toml")
        path.write_text(toml, encoding="utf-8")
        return read_task(path)


class Rig:
    def __init__(self, task, seed=1, heap="320K"):
        self.task = task_from(task) if isinstance(task, str) else task
        self.heap = heap
        self.circuit = new_calibrator(self.task, seed)
        self.scene = self.circuit.scene
        # Every different screen that the operator has read.
        self.screens = []
        write_files(self.circuit.flash, {f"tasks/{self.task['name']}.json": sealed_bytes(self.task)})

    def run(self, override=None, until=None):
        """From power-up until the operator has finished, or `until()`. `override` may answer a screen.

        To save time, the units are said to be warm already.
        """

        def watched(screen):
            if screen not in self.screens[-1:]:
                self.screens.append(screen)
            answer = override(screen) if override else None
            return "Is warm" if answer is None and "Is warm" in screen.soft_keys else answer

        operator = Operator(self.circuit, ScreenReader(FONT.read_bytes()), self.task["name"], watched)
        self.circuit.power_up()
        self.simulator = Simulator(self.circuit, self.heap)
        self.simulator.engage(operator)
        with self.simulator:
            self.simulator.wait(lambda: operator.has_finished or (until and until()))
        return self

    def saw(self, words):
        return [screen for screen in self.screens if words in screen.body]

    def records(self):
        found = []
        with mounted(self.circuit.flash) as files:
            for name in sorted(files.listdir("records")) if "records" in files.listdir() else ():
                with files.open("records/" + name, "rb") as file:
                    data = file.read()
                found.append(parse_record(data, name))
        return found

    def record(self):
        (record,) = self.records()
        return record
