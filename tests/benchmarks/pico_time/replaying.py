"""Plays a recording to the firmware several times, and keeps the least time for each stretch of it."""

import itertools
import os
import subprocess
import tempfile
import time
from array import array
from bisect import bisect_left
from pathlib import Path

from fieldcal._build.firmware_files import BOARDS, compile_module
from fieldcal._simulator.interpreter import find_micropython
from pico_time.costs import Work

# As in tape_link.py.
_FIELDS, _IDLE_REQUESTS = 7, 20_000
# Short enough that one of the replays has it undisturbed, and long beside the clock's step of 1 µs.
_STRETCH_US = 200
# A long session is replayed only twice.
_ENOUGH_S = 30
# tape_link.py takes 6K of the heap. It also puts off the collections that a threshold asks for, which leaves
# the heap in smaller pieces. Their number does not depend on this.
_GAUGE_KIB = 6 + 32


def replay(recording, heap_kib, folder):
    """The columns of tape_link's reports."""
    Path(folder, "flash").write_bytes(recording.flash)
    # No pipes: a process that is woken by one would disturb the timing.
    with (
        open(Path(folder, "tape"), "rb") as tape,
        open(Path(folder, "reports"), "wb") as reports,
        open(Path(folder, "output"), "wb") as output,
    ):
        descriptors = (reports.fileno(), tape.fileno())
        start = f"__import__('start').run(*{descriptors}, {tape.fileno()}, ('boot.py', 'main.py'), globals())"
        subprocess.run(
            [find_micropython(), "-X", f"heapsize={heap_kib + _GAUGE_KIB}K", "-c", start],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=descriptors,
            cwd=folder,
            env=os.environ | {"MICROPYPATH": str(folder)},
            check=False,
        )
    numbers = array("I", Path(folder, "reports").read_bytes())
    if len(numbers) < _FIELDS * (_IDLE_REQUESTS + recording.marks["end"]):
        said = Path(folder, "output").read_text("utf-8", "replace")[-1500:]
        raise SystemExit(f"The replay in {heap_kib}K left its recording. Is that heap too small?\n{said}")
    return [numbers[field::_FIELDS][: _IDLE_REQUESTS + recording.marks["end"]] for field in range(_FIELDS)]


def lay_out(recording, folder):
    sources = {path.stem: path for path in (BOARDS / "unix").glob("*.py")}
    for name, source in (sources | {"bench_link": Path(__file__).with_name("tape_link.py")}).items():
        Path(folder, f"{name}.mpy").write_bytes(compile_module(source, name))
    Path(folder, "tape").write_bytes(recording.tape)


def least(timings):
    best, first, stretch_us = array("I"), 0, 0
    for at, microseconds in enumerate(timings[0], 1):
        stretch_us += microseconds
        if stretch_us >= _STRETCH_US or at == len(timings[0]):
            best += min((timing[first:at] for timing in timings), key=sum)
            first, stretch_us = at, 0
    return best


class Timeline:
    """The firmware's work between any two places of a recording."""

    def __init__(self, recording, heap_kib, replays):
        self.recording = recording
        with tempfile.TemporaryDirectory() as folder:
            lay_out(recording, folder)
            runs, began = [], time.monotonic()
            while len(runs) < replays and (len(runs) < 2 or time.monotonic() - began < _ENOUGH_S):
                runs.append(replay(recording, heap_kib, folder))
        own_us, asked_us = least([run[0] for run in runs]), least([run[4] for run in runs])
        _, stops, imports, asked, _, automatic, on_the_clock = runs[0]
        stop_us = sum(own_us[1:_IDLE_REQUESTS]) / (_IDLE_REQUESTS - 1)
        # An automatic collection is taken to last as long as one that was asked for.
        collection_us = sum(asked_us) / sum(asked)

        def totals(column):
            return array("d", itertools.accumulate(itertools.islice(column, _IDLE_REQUESTS, None)))

        self._unix_s = totals(
            (microseconds - stop_us * stopped - collection_us * collected) / 1e6
            for microseconds, stopped, collected in zip(own_us, stops, on_the_clock, strict=True)
        )
        self._imports, self._asked, self._automatic = totals(imports), totals(asked), totals(automatic)
        self._erases, self._sleeps = sorted(recording.erases), list(recording.sleeps_us)
        self._slept_us = [0, *itertools.accumulate(recording.sleeps_us.values())]

    def work(self, start, end):
        """From the sending of one request to the sending of another. A `start` of -1 is power-on."""

        def within(totals):
            return totals[end] - (totals[start] if start >= 0 else 0)

        slept_us = [self._slept_us[bisect_left(self._sleeps, at)] for at in (start, end)]
        return Work(
            unix_s=within(self._unix_s),
            imports=int(within(self._imports)),
            collections=int(within(self._asked) + within(self._automatic)),
            automatic=int(within(self._automatic)),
            erases=bisect_left(self._erases, end) - bisect_left(self._erases, start),
            asleep_s=(slept_us[1] - slept_us[0]) / 1e6,
        )
