"""`fieldcal sim`."""

import signal
import threading
import time
import webbrowser
from contextlib import ExitStack
from pathlib import Path

import click

from fieldcal._build.firmware_files import firmware_files
from fieldcal._cli.options import example_argument, heap_option
from fieldcal._device.ports import announce
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.panel.desk import Desk, runnable_examples, store_task
from fieldcal._simulator.panel.server import serving
from fieldcal._simulator.panel.watched_scene import WatchedScene
from fieldcal._simulator.session import adjust_at_factory
from fieldcal._simulator.simulator import Simulator
from fieldcal._simulator.state import StateFolder, update_firmware

_SAVE_EVERY_S = 0.2
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@click.command("sim")
@example_argument
@click.option("--state", type=Path, metavar="DIR", help="Keeps the calibrator's flash between runs.")
@heap_option
@click.option("--no-browser", is_flag=True, help="Prints the panel's address without opening it.")
def sim_command(example: str, state: Path | None, heap: str, no_browser: bool) -> None:
    """Run the simulated calibrator, with its front panel in a browser, until Ctrl-C.

    EXAMPLE is one that `fieldcal examples` writes, or a task file of your own. The other commands reach
    the simulator through the serial port that it prints.

    \b
    Examples:
      fieldcal sim
      fieldcal sim thermometer --state my-calibrator
    """
    task = read_task(example_task(example))
    with ExitStack() as stack:
        folder = stack.enter_context(StateFolder(state)) if state else None
        flash = folder.flash() if folder else Flash()
        update_firmware(flash, firmware_files(), folder.image_path if folder else "the simulator")
        scene = WatchedScene(store_task(flash, task, replace=example not in runnable_examples()))
        circuit = Circuit(scene, flash)
        adjust_at_factory(circuit)
        if folder:
            circuit.unique_id = folder.unique_id()
        stops = _catch_stop_signals()
        if folder:
            stack.callback(lambda: folder.save(bytes(flash.image)))
        simulator = stack.enter_context(Simulator(circuit, heap))
        desk = Desk(simulator, scene)
        simulator.call(desk.look_at_flash)
        simulator.call(desk.wire_first_unit)
        url = stack.enter_context(serving(desk))
        stack.enter_context(announce(simulator.port))
        click.echo(f"serial: {simulator.port}\npanel: {url}")
        click.echo("Ctrl-C stops the simulator.", err=True)
        if not no_browser:
            # A text browser would not return.
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        while not stops:
            # Raises if the firmware has crashed.
            image = simulator.call(desk.look_at_flash)
            if folder:
                folder.save(image)
            time.sleep(_SAVE_EVERY_S)


def _catch_stop_signals() -> list[int]:
    """Noted instead of raised, so that a second Ctrl-C cannot interrupt the saving of the flash."""
    caught: list[int] = []
    for stop in _STOP_SIGNALS:
        # Under `nohup`, a hang-up stays ignored.
        if stop != signal.SIGHUP or signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _frame: caught.append(number))
    return caught
