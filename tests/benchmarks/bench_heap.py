"""The heap that calibrations need on the 64-bit unix port. Name `demos`, `largest` or `twenty` to run one."""

import sys
import time
from concurrent.futures import ProcessPoolExecutor

from fieldcal import FieldcalError
from fieldcal._build.firmware_files import FONT
from fieldcal._examples import example_names, example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader
from support.largest import adjusting_all, largest_task
from support.rig import Rig
from ui.hand import Hand

DEMOS = [name for name in example_names() if not name.startswith("spec-")]
MIXED = ["transmitter", "thermometer-furnace", "transmitter-hart", "wbgt", "transmitter-digital"]


def fits(task, kib, override=None):
    try:
        return Rig(task, heap=f"{kib}K").run(override).record()
    except FieldcalError as error:
        if "memory" not in str(error):
            raise
        return None


def smallest_heap(name):
    """Upwards in steps of 8K. Fragmentation can make one size fail where a smaller one does not."""
    task = read_task(example_task(name))
    for kib in range(272, 328, 8):
        if fits(task, kib):
            return f"{name}: {kib}K"
    return f"{name}: DOES NOT FIT in 320K"


def largest(procedure):
    """As found and as left."""
    task, began = largest_task(procedure), time.monotonic()
    record = fits(task, 320, adjusting_all)
    outcome = f"{len(record['results'])} results in 320K" if record else "DOES NOT FIT in 320K"
    return (
        f"largest {procedure}, {len(sealed_bytes(task))} bytes: {outcome}, {time.monotonic() - began:.0f} s"
    )


def twenty():
    """Each kind at its range's two ends, in turn, with the bench set up anew for each."""
    tasks = [read_task(example_task(name)) for name in MIXED]
    for task in tasks:
        task.pop("points", None)
        for unit in task["units"]:
            unit["points"] = unit["range"]
    files = {f"tasks/{task['name']}.json": sealed_bytes(task) for task in tasks}
    levels = []
    with Hand(tasks[0], files=files, gauge=True) as hand:
        for task in tasks * 4:
            hand.scene.set_up(task)
            operator = Operator(hand.circuit, ScreenReader(FONT.read_bytes()), task["name"], is_warm)
            hand._go(lambda operator=operator: operator.act() or operator.has_finished)
            levels.append(hand.wait(5).gauge.used)
    assert (len(hand.records()), hand.simulator.starts) == (20, 1)
    return f"heap in use at the home screen after each of twenty calibrations: {levels}"


def is_warm(screen):
    return "Is warm" if "Is warm" in screen.soft_keys else None


if __name__ == "__main__":
    jobs = {
        "demos": [(smallest_heap, name) for name in DEMOS],
        "largest": [(largest, name) for name in ("transmitter", "transmitter-with-sensor", "online")],
        "twenty": [(twenty,)],
    }
    with ProcessPoolExecutor() as pool:
        for outcome in [pool.submit(*job) for part in sys.argv[1:] or jobs for job in jobs[part]]:
            print(outcome.result(), flush=True)
