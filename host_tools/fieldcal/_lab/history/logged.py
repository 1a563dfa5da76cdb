"""A log as `pull` has saved it: each input's figures and plot."""

import csv
import io
import math
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from pathlib import Path

from fieldcal._device.pull import LARGEST_LOG_CSV
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._lab.history.chart import DANGER, Chart, Spot

# About one for each pixel across a plot.
_STRIPS = 600


@dataclass(frozen=True)
class Series:
    """One input. A gap is None."""

    title: str
    values: list[Decimal | None]

    def figures(self) -> tuple[Decimal, Decimal, Decimal] | None:
        """The lowest, the highest and the mean."""
        found = [value for value in self.values if value is not None]
        if not found:
            return None
        return min(found), max(found), round(Decimal(sum(found)) / len(found), _places(found))

    def svg(self, times: list[float], x_label: str, gap_label: str, colour: str) -> str | None:
        """Each strip keeps its extremes, so that no spike is lost. No line passes through one with a gap."""
        if not (figures := self.figures()):
            return None
        chart, size = Chart(self.title, self.title, x_label), math.ceil(len(times) / _STRIPS)
        lines: list[list[Spot]] = [[]]
        gaps: list[Spot] = []
        for first in range(0, len(times), size):
            strip = list(zip(times[first : first + size], self.values[first : first + size], strict=True))
            spots = sorted((float(value), time) for time, value in strip if value is not None)
            extremes = sorted({(time, value) for value, time in spots[:1] + spots[-1:]})
            if len(spots) < len(strip):
                gaps.append((next(time for time, value in strip if value is None), float(figures[0])))
                lines += [[spot] for spot in extremes] + [[]]
            else:
                lines[-1] += extremes
        for line in filter(None, lines):
            chart.draw("line" if len(line) > 1 else "dot", line, colour)
        if gaps:
            chart.draw("ring", gaps, DANGER, gap_label)
        return chart.svg()


@dataclass(frozen=True)
class Logged:
    """`notes` are each a first time, a last time and a text."""

    times: list[str]
    seconds: list[int]
    inputs: list[Series]
    notes: list[tuple[str, str, str]]


def read_log(path: Path) -> Logged:
    reader = csv.reader(io.StringIO(user_files.read_text(path, LARGEST_LOG_CSV), newline=""))
    try:
        titles = next(reader, [])
        if titles[:2] + titles[-1:] != ["Time", "Elapsed (s)", "Note"] or len(titles) not in (4, 5):
            raise ValueError(titles)
        log = Logged([], [], [Series(title, []) for title in titles[2:-1]], [])
        notes = []
        for time, elapsed, *cells, note in filter(any, reader):
            log.times.append(time)
            log.seconds.append(int(_number(elapsed)))
            notes.append(note)
            for series, cell in zip(log.inputs, cells, strict=True):
                series.values.append(_number(cell) if cell else None)
    except (ValueError, ArithmeticError, csv.Error):
        raise FieldcalError(
            f"{path.name}: line {reader.line_num}: is not as the calibrator logged it"
        ) from None
    for note, run in groupby(zip(notes, log.times, strict=True), lambda pair: pair[0]):
        if note:
            times = [time for _, time in run]
            log.notes.append((times[0], times[-1], note))
    return log


def _number(cell: str) -> Decimal:
    number = Decimal(cell)
    if not abs(number) < 10**12:
        raise ValueError(cell)
    return number


def _places(values: list[Decimal]) -> int:
    return min(5, max(-int(value.as_tuple().exponent) for value in values[:_STRIPS]))
