"""Outputs go off whatever ends the application, and the watchdog leaves mpremote alone."""

import ast
import re
import subprocess
import sys

import pytest

from fieldcal._build.firmware_files import PACK, PACKAGE, compile_module, compiled_modules, pack
from fieldcal._errors import FieldcalError
from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.simulator import Simulator
from instrument.rig import TASK, connected
from support.rig import Rig

ALL_ON = "SOUR:FUNC VOLT;LEV 5;:OUTP ON;OUTP:LOOP ON"
HOME_PATH = "ui/screens/home/home"
# In the home screen's place, for its first start only.
HOME = """
import os, time
usual_show = show

def show(panel):
    if "started" in os.listdir():
        return usual_show(panel)
    open("started", "w").close()
    panel.screen.text_row(0, "started")
    if {on}:
        panel.context.instrument.source("V")
        panel.context.instrument.output.set(500_000)
        panel.context.instrument.output.switch(True)
    panel.key(0)
    time.sleep_ms(1000)
    {then}
"""


def _with_home(folder, on, then):
    rig, source = Rig(TASK.format("K")), folder / "home.py"
    usual = (PACKAGE / f"{HOME_PATH}.py").read_text("utf-8")
    source.write_text(usual + HOME.format(on=on, then=then), "utf-8")
    home = {f"calibrator/{HOME_PATH}.mpy": compile_module(source, "home")}
    write_files(rig.circuit.flash, {PACK: pack(compiled_modules() | home)})
    simulator = Simulator(rig.circuit)
    simulator.speed = float("inf")
    seen_on = []
    simulator.on_sleep = lambda: rig.circuit.terminals.output and seen_on.append(rig.scene.clock.seconds)
    return simulator, seen_on


def test_a_crash_switches_the_outputs_off(tmp_path):
    simulator, seen_on = _with_home(tmp_path, True, "1 // 0")
    with pytest.raises(FieldcalError, match="ZeroDivisionError"), simulator:
        simulator.wait(lambda: False)
    assert seen_on
    assert simulator.circuit.front_end.outputs_are_off


@pytest.mark.parametrize("on", [True, False])
def test_the_watchdog_ends_a_loop_that_does_not_poll(tmp_path, on):
    simulator, seen_on = _with_home(tmp_path, on, "while True: time.sleep_ms(500)")
    with simulator:
        simulator.wait(lambda: simulator.watchdog_resets and simulator.circuit.front_end.outputs_are_off)
    assert simulator.circuit.scene.clock.seconds == pytest.approx(68, abs=3)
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


def test_a_traceback_has_the_names_and_lines_of_the_source():
    with connected() as remote:
        remote.visa.write_raw(b"\x03")
        printed = ""
        while "KeyboardInterrupt" not in printed:
            printed += remote.visa.read()
    frames = re.findall(r'File "calibrator\.([\w.]+)", line (\d+), in (\w+)', printed)
    assert ("application", "run") in [(module, name) for module, _, name in frames], printed
    assert len(frames) > 3
    for module, line, name in frames:
        source = ast.parse((PACKAGE / f"{module.replace('.', '/')}.py").read_text("utf-8"))
        functions = [one for one in ast.walk(source) if isinstance(one, ast.FunctionDef) and one.name == name]
        calls = [one for function in functions for one in ast.walk(function) if isinstance(one, ast.Call)]
        assert int(line) in [call.lineno for call in calls], (module, line, name)


def test_a_reset_that_leaves_the_dacs_powered_parks_them():
    rig = Rig(TASK.format("K"))
    front_end = rig.circuit.front_end
    front_end.process_dac.latch(0x551001)
    front_end.millivolt_dac.latch(0x200012)
    write_files(rig.circuit.flash, {"main.py": b""})
    assert not front_end.outputs_are_off
    with Simulator(rig.circuit):
        assert front_end.outputs_are_off
