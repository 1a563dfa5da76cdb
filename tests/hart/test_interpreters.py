import random
import struct
from pathlib import Path

import pytest

from fieldcal._simulator.bench.hart.messages import ACK, Message
from support.wasm import run_on_wasm

SCRIPT = Path(__file__).with_name("on_micropython.py").read_text() + "\nmain(given)\n"


def replies():
    bodies = {
        0: bytes.fromhex("0000FE0102050501010800030405"),
        1: struct.pack(">HBf", 0, 33, 4172),
        2: struct.pack(">Hff", 0, 20.5, 103.125),
        15: struct.pack(">HHBfffH", 0, 0, 33, 212, -40, 2, 0),
        34: struct.pack(">BBf", 8, 0, 0.4),
        40: struct.pack(">Hf", 0, 4),
        45: bytes([9, 0]),
    }
    return {
        command: Message(ACK, b"\1\2\3\4\5" if command else b"\0", command, body, False).on_wire(5).hex()
        for command, body in bodies.items()
    }


@pytest.fixture(params=["unix", "32-bit"])
def run(request, unix_port, compiled_firmware):
    return unix_port if request.param == "unix" else lambda *given: run_on_wasm(compiled_firmware, *given)


def test_the_master_runs_on_micropython_and_a_reading_allocates_nothing(run):
    [result] = run(SCRIPT, replies())
    assert result["readings"] == [2300 * 10**5, 2050000]
    assert result["rest"] == [
        ["-40", "100"],
        "0.4",
        8,
        5,
        "HART: Trim 4 mA: the current is not fixed at 4 mA",
        "HART：微调 4 mA：电流未固定在 4 mA",
    ]


def test_what_a_calibration_keeps_resident_fits_22_kb(unix_port):
    [result] = unix_port(SCRIPT, replies(), heap="320K")
    print("resident bytes:", result["resident"])
    assert result["resident"] <= 22 * 1024


def test_no_reading_leaves_a_boards_small_integers(compiled_firmware):
    chance = random.Random(5)
    values = [
        8191.9995,
        -8191.9995,
        *(chance.uniform(-1, 1) * 2 ** chance.randint(-20, 13) for _ in range(500)),
    ]
    script = """
import micropython
from calibrator.hart.readings import FAHRENHEIT, counts, to_celsius
def convert(single):
    micropython.heap_lock()
    try:
        return to_celsius(FAHRENHEIT, counts(single, 0))
    finally:
        micropython.heap_unlock()
print(json.dumps([convert(bytes.fromhex(single)) for single in given]))
"""
    [celsius] = run_on_wasm(compiled_firmware, script, [struct.pack(">f", value).hex() for value in values])
    assert celsius == pytest.approx([(value - 32) / 1.8 * 1e5 for value in values], abs=15)
