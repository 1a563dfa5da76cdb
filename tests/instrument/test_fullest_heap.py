"""Manual work when the heap is fullest: names are never freed, and the PC's commands stay loaded."""

import pytest

from fieldcal._build.firmware_files import FONT
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.flash_image import write_files
from instrument.rig import connected
from support.rig import Rig

READER = ScreenReader(FONT.read_bytes())


def screen(remote):
    return remote.simulator.call(lambda: READER.read(remote.circuit.display))


def press(remote, *keys):
    for key in keys:
        remote.simulator.call(lambda key=key: remote.circuit.press(key))
        remote.wait(1)


def select(remote, *labels):
    for label in labels:
        for _ in range(20):
            if (screen(remote).selected or "").startswith(label):
                break
            press(remote, "DOWN")
        else:
            pytest.fail(f"no {label} in {screen(remote)}")
        press(remote, "OK")


@pytest.mark.thorough
def test_an_its90_probe_is_fitted_after_a_run_and_the_menus_with_a_pc_attached():
    rig = Rig(read_task(example_task("transmitter-hart")) | {"points": ["0", "200"]})
    thermometer = read_task(example_task("thermometer"))
    write_files(rig.circuit.flash, {"tasks/thermometer.json": sealed_bytes(thermometer)})
    operator = Operator(
        rig.circuit, READER, rig.task["name"], lambda seen: "Is warm" if "Is warm" in seen.soft_keys else None
    )
    with connected(rig) as remote:
        remote.simulator.engage(operator)
        remote.simulator.cut_power()
        remote.simulator.wait(lambda: operator.has_finished)
        remote.wait(2)
        for label in ("Quick task", "Records", "Sensor calculator", "Settings", "Standards"):
            press(remote, "F4")
            select(remote, label)
            press(remote, "OK", "OFF")
        remote.do("SOUR:FUNC TEMP,Pt100;:OUTP ON;:CONF2:TEMP K")
        press(remote, "F2", "OK")
        select(remote, "Reference probe", "SPRT-1")
        assert remote.ask("CONF1?;CONF2?;:SOUR:FUNC?;:OUTP?") == '"/SPRT-1",4;"K",4;"Pt100";1'

        remote.do("SOUR:FUNC CURR;:TRAN:STAR 2,0,100;:LOG:STAR 1")
        for label in ("Logging", "Transmitter simulation", "Sensor calculator", "Settings"):
            press(remote, "BACK", "BACK", "BACK", "F4")
            select(remote, label)
            assert screen(remote).heading.startswith(label)
        remote.simulator.wait(lambda: int(remote.ask("LOG:COUN?")) > 60)
        assert remote.ask("LOG:STAT?;:OUTP?") == "1;1"
        remote.do("LOG:STOP")
        press(remote, "BACK")
        select(remote, "Records")
        press(remote, "OK", "OK")
        assert "Plot" in screen(remote).soft_keys
