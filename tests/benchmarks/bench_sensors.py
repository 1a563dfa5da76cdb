"""Signal to temperature in integers, beside the usual ways in floats, on the unix port in one run.

The floats get every advantage: loops unrolled, constants inline, and garbage collected off the clock.
Then the worst error and the heap of every kind of sensor.
"""

import json
import platform
import statistics
import subprocess
import tempfile
from functools import reduce
from pathlib import Path

from thermocouple_its90._data import TYPES

from fieldcal._build.firmware_files import compiled_modules, data_files
from fieldcal._simulator.interpreter import find_micropython
from sensors.heap import HEAP_KEPT
from sensors.samples import SAMPLES, loaded
from sensors.sweep import Sweep
from support.sensor_oracles import oracle_for

READINGS = 500
ROUNDS = 200
SWEEP_POINTS = 20_000

CALLENDAR_VAN_DUSEN = (
    """
def in_floats(ohms):
    if not 18.52 <= ohms <= 390.482:
        raise ValueError
    rise = ohms * 0.01 - 1.0
    t = (sqrt(1.527480889e-5 - 2.31e-6 * rise) - 3.9083e-3) / -1.155e-6
    if rise < 0.0:
"""
    + 2
    * """
        miss = (((t - 100.0) * -4.183e-12 * t - 5.775e-7) * t + 3.9083e-3) * t - rise
        t -= miss / (((t - 75.0) * -1.6732e-11 * t - 1.155e-6) * t + 3.9083e-3)
"""
    + """
    return t
"""
)

TIMING = """
import gc, time
from math import sqrt
from calibrator.sensors.loading import load

def microseconds(convert, signals):
    gc.collect()
    start = time.ticks_us()
    for signal in signals:
        convert(signal)
    return time.ticks_diff(time.ticks_us(), start) / len(signals)

name, counts, rounds = given
ways = ((load(name).temperature, counts), (in_floats, [n / 1e6 for n in counts]))
print(json.dumps([[microseconds(*way) for way in ways] for _ in range(rounds)]))
for convert, signals in ways:
    print(json.dumps([convert(signal) for signal in signals]))
"""


def on_unix_port(firmware, script, given):
    done = subprocess.run(
        [
            find_micropython(),
            "-X",
            "heapsize=1M",
            "-c",
            "import json, sys\ngiven = json.load(sys.stdin)\n" + script,
        ],
        input=json.dumps(given),
        env={"MICROPYPATH": firmware},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def nist_inverse(ranges):
    lines = ["def in_floats(mv):", f"    if mv < {ranges[0]['mv_min']}: raise ValueError"]
    for part in ranges:
        horner = reduce(lambda inner, coefficient: f"({inner}) * mv + {coefficient}", part["coeffs"][::-1])
        lines.append(f"    if mv <= {part['mv_max']}: return {horner}")
    return "\n".join([*lines, "    raise ValueError"])


def measure(name, firmware):
    """Microseconds a call in each round, and the worst error in mK, each for integers and for floats."""
    oracle = oracle_for(name)
    if name in TYPES:
        ranges = TYPES[name]["inverse"]
        baseline, low, high = nist_inverse(ranges), ranges[0]["t_min_c"], ranges[-1]["t_max_c"]
    else:
        baseline, low, high = CALLENDAR_VAN_DUSEN, oracle.low, oracle.high
    # Off any round temperature, so that the rounding of the result shows.
    temperatures = [low + (high - low) * (n + 0.5**0.5) / READINGS for n in range(READINGS)]
    counts = [round(oracle.signal(t) * 1e6) for t in temperatures]
    times, *results = on_unix_port(firmware, baseline + TIMING, [name, counts, ROUNDS])
    exact = [
        t + (n / 1e6 - oracle.signal(t)) / oracle.slope(t) for t, n in zip(temperatures, counts, strict=True)
    ]
    errors_mk = [
        1e3 * max(abs(found * scale - t) for found, t in zip(result, exact, strict=True))
        for result, scale in zip(results, (1e-5, 1), strict=True)
    ]
    return times, errors_mk


def report_speed(firmware):
    print(f"Signal to temperature: unix port on {platform.machine()}, median of {ROUNDS} rounds")
    print("sensor  integer µs  float µs  ratio  integer error mK  float error mK")
    for name in [*TYPES, "Pt100"]:
        times, (our_error, their_error) = measure(name, firmware)
        ours, theirs = map(statistics.median, zip(*times, strict=True))
        # Within a round both ways meet the same load on the machine.
        ratio = statistics.median(integer / floating for integer, floating in times)
        print(f"{name:6}{ours:12.3f}{theirs:10.3f}{ratio:7.2f}{our_error:18.3f}{their_error:16.3f}")


def report_accuracy(firmware):
    print(
        f"\nWorst error over its limit (0.1 mK, or 2 nV where that is more), {SWEEP_POINTS} points each way"
    )
    print("sensor              to signal  to temperature  heap bytes")
    sizes = on_unix_port(firmware, HEAP_KEPT, list(SAMPLES.values()))
    for (name, description), size in zip(SAMPLES.items(), sizes, strict=True):
        sweep = Sweep(loaded(name), description)
        there, back = max(sweep.to_signal(SWEEP_POINTS)), max(sweep.to_temperature(SWEEP_POINTS))
        print(f"{name:19}{there.share:10.2f}{back.share:16.2f}{size:12}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, contents in (compiled_modules() | data_files()).items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(contents)
        report_speed(folder)
        report_accuracy(folder)
