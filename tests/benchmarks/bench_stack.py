"""The deepest path through the firmware, as a number of plain nested calls.

A PC asks for the run's state meanwhile. Each function is made to note the interpreter's stack in use,
which is divided by what one plain call takes.
An import counts as 2.5 calls, as on a Pico, whose stack holds 30 of the one or 12 of the other.
"""

import ast
import contextlib
import itertools
import os
import sys
import tempfile
from pathlib import Path

from fieldcal._build.firmware_files import PACKAGE, compile_module, firmware_files
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.flash_image import write_files
from support.rig import Rig
from support.stored_records import on_flash, record_texts
from ui.test_everywhere import with_functions
from ui.tours import WITH_THE_INSTRUMENT, WITHOUT_IT, connect_hart, go_home, hart_action, hart_hand

# Added to boot.py. It tells a gauge on the I²C bus each new greatest depth, with the path that led there.
GAUGE = b"""
import builtins, machine, micropython, outer, inner
def _nest(left):
    return _nest(left - 1) if left else micropython.stack_use()
_base, _call, _import = _nest(0), (_nest(10) - _nest(0)) // 10, inner.used - outer.used
_bus, _path, _state = machine.I2C(0, machine.Pin(4), machine.Pin(5), 1), {}, [0, 0]
def _gauge(place, imports=0):
    _state[1] += imports
    used = micropython.stack_use()
    for deeper in [one for one in _path if one > used - _call // 2]:
        del _path[deeper]
    _path[used] = place
    calls = (used - _base - _state[1] * (_import - _call * 5 // 2)) // _call
    if calls > _state[0] and imports >= 0:
        _state[0] = calls
        _bus.writeto_mem(0x10, 0, ("%d %s" % (calls, " ".join(_path[one] for one in sorted(_path)))).encode())
builtins._gauge = _gauge
"""
NESTED = b"import micropython\nused = micropython.stack_use()\nimport inner\n"


class Gauge:
    calls, path = 0, ""

    def write(self, register, data):
        calls, _, self.path = data.decode().partition(" ")
        self.calls = int(calls)


def noting_firmware():
    files = firmware_files(keep_names=True)
    files["boot.py"] = GAUGE + files["boot.py"]
    for name in ("outer", "inner"):
        files[f"{name}.py"] = NESTED
    with tempfile.TemporaryDirectory() as folder:
        for source in PACKAGE.rglob("*.py"):
            tree = ast.parse(source.read_text("utf-8"))
            for node in ast.walk(tree):
                if isinstance(node, ast.FunctionDef):
                    node.body[:0] = ast.parse(f"_gauge('{source.stem}.{node.name}')").body
            tree.body[:0] = ast.parse(f"_gauge('import:{source.stem}', 1)").body
            tree.body += ast.parse("_gauge('', -1)").body
            copy = Path(folder, source.name)
            copy.write_text(ast.unparse(tree), "utf-8")
            name = source.relative_to(PACKAGE.parent).with_suffix(".mpy").as_posix()
            files[name] = compile_module(copy, source.stem)
    return files


def deepest(task, firmware):
    rig, gauge = Rig(task, heap="4M"), Gauge()
    write_files(rig.circuit.flash, firmware)
    power_up = rig.circuit.power_up

    def with_gauge():
        power_up()
        rig.circuit.i2c_chips[0x10] = gauge

    rig.circuit.power_up = with_gauge

    def ask_by_scpi(_):
        port = os.open(rig.simulator.port, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        with contextlib.suppress(BlockingIOError):
            if next(screens) % 7 == 0:
                os.write(port, b"TASK:STAT?\n")
            os.read(port, 4096)
        os.close(port)

    screens = itertools.count()
    rig.run(ask_by_scpi)
    return gauge


def deepest_screen(firmware):
    """In Chinese, whose words are looked up at the end of every path."""
    hand = hart_hand("zh", files=firmware | on_flash(record_texts(1)), heap="4M")
    hand.gauge = Gauge()
    with hand:
        with_functions(hand)
        for tour in (WITH_THE_INSTRUMENT | WITHOUT_IT).values():
            go_home(tour(hand))
        connect_hart(hand).press("Set up").wait_for("Damping").press("BACK")
        hart_action(hand, "Loop test").press("Yes").wait_for("Fixed at").press("Release")
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Yes", "Done")
        hand.wait_for("Which stage").press("Both").wait_for("back at its own damping", 200)
    return hand.gauge


if __name__ == "__main__":
    firmware = noting_firmware()
    for name in sys.argv[1:] or ("transmitter", "transmitter-hart", "thermometer-furnace", "screens"):
        gauge = (
            deepest_screen(firmware)
            if name == "screens"
            else deepest(read_task(example_task(name)), firmware)
        )
        print(f"{name}: as deep as {gauge.calls} plain calls, through {gauge.path}")
