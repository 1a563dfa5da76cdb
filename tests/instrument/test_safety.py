"""Outputs go off whatever ends the application, and the watchdog leaves mpremote alone."""

import subprocess
import sys

import pytest

from fieldcal._build.firmware_files import firmware_files
from fieldcal._errors import FieldcalError
from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.simulator import Simulator
from instrument.rig import TASK, connected
from support.rig import Rig

ALL_ON = "SOUR:FUNC VOLT;LEV 5;:OUTP ON;OUTP:LOOP ON"
# In the home screen's place, for its first start only.
HOME = """
import os, time
from calibrator.instrument.source import Source
from calibrator.numeric.ratio import Ratio

def run(context):
    if "started" in os.listdir():
        return
    open("started", "w").close()
    from calibrator.ui.screen import Screen
    Screen(context.board).text_row(0, "started")
    if {on}:
        Source(context.board, context.outputs).output(Ratio(5), "V")
    context.poll()
    time.sleep_ms(1000)
    {then}
"""


def _with_home(on, then):
    rig = Rig(TASK.format("K"))
    home = {"calibrator/ui/home.py": HOME.format(on=on, then=then).encode()}
    write_files(rig.circuit.flash, firmware_files(keep_names=True) | home)
    simulator = Simulator(rig.circuit, "400K")
    simulator.speed = float("inf")
    seen_on = []
    simulator.on_sleep = lambda: rig.circuit.terminals.output and seen_on.append(rig.scene.clock.seconds)
    return simulator, seen_on


def test_a_crash_switches_the_outputs_off():
    simulator, seen_on = _with_home(True, "1 // 0")
    with pytest.raises(FieldcalError, match="ZeroDivisionError"), simulator:
        simulator.wait(lambda: False)
    assert seen_on
    assert simulator.circuit.front_end.outputs_are_off


@pytest.mark.parametrize(("on", "seconds"), [(True, 68), (False, 908)])
def test_the_watchdog_ends_a_loop_that_does_not_poll(on, seconds):
    simulator, seen_on = _with_home(on, "while True: time.sleep_ms(500)")
    with simulator:
        simulator.wait(lambda: simulator.watchdog_resets and simulator.circuit.front_end.outputs_are_off)
    assert simulator.circuit.scene.clock.seconds == pytest.approx(seconds, abs=3)
    assert bool(seen_on) == on


def test_ctrl_c_and_a_power_cut_switch_off_and_mpremote_may_take_its_time():
    with connected() as remote:
        simulator = remote.simulator
        remote.do(ALL_ON)
        remote.wait(75)
        assert remote.output()
        simulator.cut_power()
        simulator.wait(lambda: simulator.starts == 2)
        remote.until_home()
        assert remote.front_end.outputs_are_off

        remote.do(ALL_ON)
        remote.visa.write_raw(b"\x03")
        simulator.wait(lambda: remote.front_end.outputs_are_off)

        simulator.speed = float("inf")
        command = [sys.executable, "-m", "mpremote", "connect", simulator.port]
        for options in (["resume"], []):
            script = "import time; time.sleep(1000); print('awake')"
            done = subprocess.run([*command, *options, "exec", script], capture_output=True, timeout=60)
            assert b"awake" in done.stdout, done
        assert simulator.watchdog_resets == 0


def test_a_reset_that_leaves_the_dacs_powered_parks_them():
    rig = Rig(TASK.format("K"))
    front_end = rig.circuit.front_end
    front_end.process_dac.latch(0x551001)
    front_end.millivolt_dac.latch(0x200012)
    write_files(rig.circuit.flash, {"main.py": b""})
    assert not front_end.outputs_are_off
    with Simulator(rig.circuit):
        assert front_end.outputs_are_off
