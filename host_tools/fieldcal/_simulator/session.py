"""A whole calibration in the simulator: push the task, let the operator work, pull the record."""

from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from calibrator.instrument import adjustment
from calibrator.instrument.ranges import RANGES
from fieldcal._build.firmware_files import FONT, firmware_files
from fieldcal._device.connection import pull_records, push_task
from fieldcal._device.link import Link
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.scene import Scene
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.simulator import Simulator


def new_calibrator(task: dict[str, Any], seed: int) -> Circuit:
    """With the firmware and a factory adjustment on its flash, on a bench set up for the task."""
    flash = Flash()
    write_files(flash, firmware_files())
    circuit = Circuit(Scene(task, seed), flash)
    adjust_at_factory(circuit)
    return circuit


def adjust_at_factory(circuit: Circuit) -> None:
    """Stores what cancels the front end's errors as built, unless the calibrator was ever adjusted."""
    with mounted(circuit.flash) as files:
        if adjustment.FOLDER in files.listdir():
            return
    day = date.today() - timedelta(days=30)
    ranges = {}
    for one in RANGES:
        gain, offset = circuit.front_end.errors_as_built[one.name]
        # A source's constants are its error; an input's are the inverse.
        if one.function == "measure":
            gain, offset = -gain / (1 + gain), -offset / (1 + gain)
        counts = round(offset * 10**one.decimals)
        ranges[one.name] = f"{round(gain * 1e9)} {counts} {day} {day + timedelta(days=365)}"
    sealed = sealed_bytes({"format": adjustment.FORMAT, "count": 1, "ranges": ranges})
    write_files(circuit.flash, {f"{adjustment.FOLDER}/{copy}": sealed for copy in adjustment.COPIES})


def calibrate(
    circuit: Circuit, task: dict[str, Any], heap: str, records: Path, report: Callable[[str], None]
) -> Path:
    """Returns the downloaded record. `report` is told what is going on, or given the screen's heading."""
    operator = Operator(circuit, ScreenReader(FONT.read_bytes()), task["name"])

    def has_finished() -> bool:
        report(operator.screen.heading)
        return operator.has_finished

    report("Starting the firmware")
    with Simulator(circuit, heap) as simulator:
        report("Pushing the task")
        with Link(simulator.port) as link:
            push_task(link, task)
            simulator.engage(operator)
        simulator.wait(has_finished)
        report("Pulling the record")
        with Link(simulator.port) as link:
            return pull_records(link, records)[-1]
