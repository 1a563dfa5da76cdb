"""The same integers on CPython, the unix port and the 32-bit MicroPython, with nothing allocated."""

import json

import pytest

from sensors.samples import SAMPLES, loaded
from sensors.sweep import inputs
from support.wasm import run_on_wasm

# With the heap locked, MicroPython moves a large call frame to the stack without a word. So the same work is
# also done unlocked, and the unix port's running total of allocations must not change.
CONVERT = """
import io, sys
from array import array
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.scale import Scale
from calibrator.sensors import OutOfRange, units
from calibrator.sensors.loading import load
from calibrator.sensors.keeping import write_sensor
from calibrator.sensors.tables import read_sensor
try:
    import micropython
    heap_lock, heap_unlock = micropython.heap_lock, micropython.heap_unlock
    allocated_so_far = micropython.mem_total if sys.platform != "webassembly" else int
except ImportError:
    heap_lock = heap_unlock = allocated_so_far = int

def fill(convert, values, results):
    for i in range(len(values)):
        results[i] = convert(values[i])

def beyond(convert, value):
    try:
        return convert(value)
    except OutOfRange as error:
        return "over" if error.over else "under"

def run(convert, values, outside=(0, 0)):
    results = array("i", values)
    heap_lock()
    try:
        fill(convert, values, results)
        low, high = beyond(convert, outside[0]), beyond(convert, outside[1])
    finally:
        heap_unlock()
    before = allocated_so_far()
    fill(convert, values, results)
    allocated = allocated_so_far() - before
    return {"results": list(results), "outside": [low, high], "allocated": allocated}

def as_kept_on_flash(sensor):
    file = io.BytesIO()
    write_sensor(sensor, file)
    file.seek(0)
    return read_sensor(file)

def convert_all(description, temperatures, signals):
    sensor = load(description)
    if sys.implementation.name == "micropython":
        sensor = as_kept_on_flash(sensor)
    far = (-0x3F000000, 0x3F000000)
    runs = [run(sensor.signal, temperatures, far), run(sensor.slope, temperatures, far)]
    runs.append(run(sensor.temperature, signals, far))
    if sensor.unit == "mV":
        runs.append(run(lambda t: sensor.compensated_signal(t, 2345678), temperatures, far))
        emfs = [emf - sensor.junction_emf(2345678) for emf in signals]
        runs.append(run(lambda emf: sensor.compensated_temperature(emf, 2345678), emfs, far))
    return runs

def display_and_scale():
    temperatures = list(range(-27000000, 250000000, 999983)) + [250000000]
    runs = []
    for unit in units.UNITS:
        runs.append(run(lambda t: units.from_celsius(unit, t), temperatures))
        runs.append(run(lambda t: units.to_celsius(unit, t), runs[-1]["results"]))
        runs.append(run(lambda t: units.difference_in(unit, t), temperatures))
    values = list(range(-0x1FFFFFFF, 0x1FFFFFFF, 9999991)) + [0x1FFFFFFF]
    for factor in (Ratio(1, 3), Ratio(0xFFFFFFF, 0x10000000), Ratio(199, 100)):
        runs.append(run(Scale(factor).apply, values))
    return runs

for case in given:
    print(json.dumps(convert_all(*case)))
print(json.dumps(display_and_scale()))
"""


@pytest.fixture(scope="module")
def cases():
    return [
        [description, inputs(loaded(name).signal, 300), inputs(loaded(name).temperature, 300)]
        for name, description in SAMPLES.items()
    ]


@pytest.fixture(scope="module")
def on_cpython(cases):
    lines = []
    exec(CONVERT, {"given": cases, "json": json, "print": lines.append})
    return [json.loads(line) for line in lines]


@pytest.mark.parametrize("port", ["unix", "32-bit"])
def test_micropython_gives_cpythons_integers_under_heap_lock(
    port, cases, on_cpython, unix_port, compiled_firmware
):
    found = unix_port(CONVERT, cases) if port == "unix" else run_on_wasm(compiled_firmware, CONVERT, cases)
    for name, runs, expected in zip([*SAMPLES, "display and scale"], found, on_cpython, strict=True):
        assert [run["allocated"] for run in runs] == [0] * len(runs), name
        assert [run == other for run, other in zip(runs, expected, strict=True)] == [True] * len(runs), name
        if name in SAMPLES:
            assert all(run["outside"] == ["under", "over"] for run in runs), name


def test_the_32_bit_lock_catches_an_integer_of_more_than_31_bits(compiled_firmware):
    script = """
from micropython import heap_lock, heap_unlock
def fits(value):
    heap_lock()
    try:
        return value + 1 > 0
    except MemoryError:
        return False
    finally:
        heap_unlock()
print(json.dumps([fits(0x3FFFFFFE), fits(0x3FFFFFFF)]))
"""
    assert run_on_wasm(compiled_firmware, script) == [[True, False]]
