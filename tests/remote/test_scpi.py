"""SCPI's syntax, status and errors, through PyVISA. Error numbers and bits are SCPI-99's and IEEE 488.2's."""

import re
import subprocess
import sys

import pytest

from calibrator import VERSION
from calibrator.remote import common
from calibrator.remote.manual import adjusting, field, measuring, sourcing, upkeep
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.panel.watched_scene import WatchedScene
from instrument.rig import connected
from support.panel import Sim
from support.scpi_manual import AS_PRINTED, HEADERS, MANUAL

MANUAL_COMMANDS = [row for one in (measuring, sourcing, upkeep, adjusting, field) for row in one.COMMANDS]


def test_identity(remote):
    assert remote.ask("*IDN?") == f"fieldcal,pico,{remote.circuit.unique_id.hex().upper()},{VERSION}"


@pytest.mark.parametrize(
    "line",
    [
        "SYST:ERR?\n",
        "*WAI\rSYST:ERR?\r",
        "\n\r\rSYST:ERR?\n\r",
        "system:error:next?\r\n",
        " :SYSTem:ERRor? \n",
        "\n\t*wai;;syst:err?;\n",
    ],
)
def test_forms_and_line_ends(remote, line):
    remote.visa.write_raw(line.encode())
    assert remote.visa.read() == '0,"No error"'


@pytest.mark.parametrize("value", ["0.012", "12MA", "12 mA", "+1.2E-2", "1.2e4uA", ".012A"])
def test_numbers(remote, value):
    assert remote.number(f"SOURCE:FUNCTION CURRENT;LEVEL {value};LEVEL?") == pytest.approx(0.012, abs=2e-7)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (b"SYSTE:ERR?", -113),
        (b"*IDN", -113),
        (b"MEAS:CURR", -113),
        (b"SOUR2:FUNC VOLT", -113),
        (b"CONF3:VOLT", -114),
        (b"*RST 1", -108),
        (b"SOUR:FUNC", -109),
        (b"SOUR::FUNC VOLT", -102),
        (b"SOUR:SPAN 1,", -102),
        (b"?", -102),
        (b"*ID\x00N?", -101),
        (b"TASK:STAR '\xff\xfe'", -101),
        (b'TASK:STAR "job', -151),
        (b"TASK:STAR nothing", -256),
        (b"SOUR:FUNC WARP", -224),
        (b"SOUR 1", -221),
        (b"READ?", -221),
        (b"SOUR:FUNC VOLT;LEV high", -104),
        (b"SOUR:FUNC VOLT;LEV 1.2.3", -120),
        (b"SOUR:FUNC VOLT;LEV 1 OHM", -131),
        (b"SOUR:FUNC VOLT;LEV 1e99;:OUTP ON", -222),
        (b"CONF:TEMP Q", -222),
        (b"CONF:TEMP Pt100,5", -222),
        (b"CONF:RES 5000", -222),
        (b"CONF:RES 1000,1,1", -108),
        (b"MEAS:VOLT? 10,1e-7", -222),
        (b"MEAS:VOLT? 10,-1", -222),
        (b"MEAS:CURR? 20MV", -131),
        (b"MEAS:TEMP? Pt100,4,900", -222),
        (b"SOUR:FUNC VOLT;LEV MAXI", -104),
        (b"SOUR:FUNC VOLT;LEV? 5", -224),
        (b"OUTP MAX", -224),
        (b"*ESE 255.6", -222),
        (b"*ESE #HG", -120),
        (b"STAT:OPER:ENAB 65536", -222),
        (b"STAT:PRES 1", -108),
        (b"STAT:OPER:COND 1", -113),
        (b"*ESE 256", -222),
        (b"SOUR:FUNC VOLT;:OUTP ON" + b" " * 234, -363),
        (b"A" * 3000, -363),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_line_queues_one_error_and_the_next_works(remote, line, code):
    remote.visa.write_raw(line + b"\n")
    assert [int(error.split(",")[0]) for error in remote.errors()] == [code]
    assert remote.front_end.outputs_are_off


@pytest.mark.parametrize("mask", ["32", "32.0", "+3.2E1", "3.2 e 1", "31.7", "#H20", "#q40", "#B100000"])
def test_masks(remote, mask):
    assert remote.ask(f"*ESE {mask};*SRE {mask};STAT:QUES:ENAB {mask};*ESE?;*SRE?;ENAB?") == "32;32;32"


@pytest.mark.parametrize("end", [b"\r\n", b"\r", b"\n"])
def test_the_longest_line(remote, end):
    remote.visa.write_raw(b"*OPC?".rjust(256) + end)
    assert remote.visa.read() == "1"


def test_the_queue_overflows_at_its_end(remote):
    remote.visa.write_raw(b"*RST 1\n" + b"X\n" * 20)
    assert remote.errors() == [
        '-108,"Parameter not allowed"',
        *['-113,"Undefined header"'] * 14,
        '-350,"Queue overflow"',
    ]


def test_status_registers(remote):
    remote.visa.write("*ESE 48;*SRE 32;*OPC;X")
    assert remote.ask("*STB?;*ESR?;*ESR?;*STB?;*ESE?;*SRE?") == "100;33;0;4;48;32"
    remote.visa.write("SOUR 1")
    assert remote.ask("*ESR?;*CLS;*STB?;SYST:ERR:COUN?") == "16;0;0"


def test_reset(remote):
    remote.do("CONF:CURR;:UNIT:TEMP F;:SOUR:FUNC VOLT;:OUTP ON;OUTP:LOOP ON;*RST")
    assert remote.front_end.outputs_are_off
    assert remote.ask("CONF?;:UNIT:TEMP?;:SOUR:FUNC?") == '"",4;C;""'


def test_the_manual_and_the_tables_have_the_same_commands():
    rows = [*common.COMMANDS, *common.status_commands(), *MANUAL_COMMANDS]
    assert sorted(AS_PRINTED) == sorted(row[0].decode() for row in rows)


def test_the_manual_lists_real_commands(remote):
    assert len(HEADERS) > 60
    for first in range(0, len(HEADERS), 15):
        some = HEADERS[first : first + 15]
        remote.visa.write("\n".join(header + " 1,2,3,4,5,6,7" for header in some))
        assert remote.errors() == ['-108,"Parameter not allowed"'] * len(some), some


def test_the_manuals_example_on_a_newly_started_simulator(tmp_path):
    (script,) = re.findall(r"```python\n(.*?)```", MANUAL, re.S)
    (tmp_path / "example.py").write_text(script, "utf-8")
    with Sim() as sim:
        sim.do("set_speed", speed="100")
        command = [sys.executable, tmp_path / "example.py", sim.port]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)
        assert (done.returncode, done.stderr) == (0, "")
        assert not sim.view()["source"]
    lines = done.stdout.splitlines()[1:]
    rows = [[float(word) for word in re.findall(r"[-+]?\d+\.\d+", line)] for line in lines]
    assert [round(row[0]) for row in rows] == [0, 125, 250, 375, 500]
    twin = WatchedScene(read_task(example_task("transmitter"))).units["TT-101"]
    for celsius, _, error in rows:
        # The calibrator's stated accuracy comes to about 0.3 K.
        assert error == pytest.approx(twin.planted_error(celsius), abs=0.3)


def test_a_task_is_started_followed_and_paused():
    with connected() as remote:
        assert remote.ask("TASK:CAT?;STAT?") == '"job";IDLE,0,0,""'
        assert remote.ask('SOUR:FUNC VOLT;:OUTP ON;:TASK:STAR "job";STAT?').startswith("RUNNING")
        remote.wait(3)
        assert remote.ask("TASK:STAT?").startswith("RUNNING")
        assert remote.front_end.outputs_are_off
        assert remote.refusal("MEAS:CURR?") == '-221,"Settings conflict;A task is running"'
        for row in MANUAL_COMMANDS:
            assert remote.refusal(re.sub(r"[\[\]#]", "", row[0].decode())).startswith("-221"), row[0]
        assert remote.refusal("TASK:STAR job").startswith("-221")
        remote.do("*RST")
        assert remote.ask("TASK:STAT?").startswith("PAUSED")
        assert remote.refusal("CAL:SEC:STAT OFF,1234").startswith("-221")
