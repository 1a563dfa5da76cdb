import subprocess
import sys
from types import SimpleNamespace

import pytest

from fieldcal import FieldcalError
from fieldcal._device.ports import announce, find_port
from support.connected import connected, fieldcal


@pytest.fixture(autouse=True)
def usb(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDCAL_SIMULATORS", str(tmp_path / "simulators"))
    ports = [
        SimpleNamespace(device="COM1", vid=None, pid=None, serial_number=None),
        SimpleNamespace(device="COM3", vid=0x0403, pid=0x6001, serial_number="modem"),
    ]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)
    return ports


def test_only_a_pico_is_taken_for_a_calibrator(usb):
    with pytest.raises(FieldcalError, match="no calibrator found"):
        find_port()
    usb.append(SimpleNamespace(device="COM5", vid=0x2E8A, pid=0x0005, serial_number="e661"))
    assert find_port() == "COM5"
    with announce("pretend"), pytest.raises(FieldcalError, match=r"COM5 \(board e661\), pretend \(simul"):
        find_port()
    assert find_port() == "COM5"


def test_a_running_simulator_is_found():
    with connected({"tasks/mine.json": b""}) as board, announce(board.port):
        assert "  mine\n" in fieldcal("list").output


def test_a_killed_simulator_is_forgotten(tmp_path):
    script = "import os\nfrom fieldcal._device.ports import announce\nwith announce('pretend'): os._exit(0)"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert len(list((tmp_path / "simulators").iterdir())) == 1
    with pytest.raises(FieldcalError, match="no calibrator found"):
        find_port()


def test_an_absent_port_is_named(tmp_path):
    done = fieldcal("list", "--port", tmp_path / "absent")
    assert done.exit_code == 1 and "absent: cannot open the port" in done.stderr
