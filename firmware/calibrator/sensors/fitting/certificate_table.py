"""A standard given by its certificate's table.

Within 5 K of a row the specifications' formula holds: t = tn + (y − y(tn)) over slope(tn). Farther out a
straight line would be tenths of a kelvin off, so the reference function carries on to the next row.
"""

from calibrator import const
from calibrator.sensors.fitting.certificate import number
from calibrator.sensors.fitting.pieces import BITS, ONE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from calibrator.sensors.fitting.certificate import Probe
    from calibrator.sensors.fitting.pieces import Function, Span


class Form:
    """A kind of table: a row's columns, how many there may be, and the least and most °C.

    A row may be `leeway_mk` from its neighbour, with as much again for each 10 K between them.
    `bridge_width` is that of a piece between rows.
    """

    def __init__(
        self, columns: str, lengths: tuple[int, ...], ends: tuple[int, int], leeway_mk: int, bridge_width: int
    ) -> None:
        self.columns = columns
        self.lengths = lengths
        self.least, self.most = ends
        self.leeway_mk = leeway_mk
        self.bridge_width = bridge_width


SPRT = Form("[°C, W, dW/dt]", (3,), (-190, 962), 20, 1 << 21)
TYPE_S = Form("[°C, mV] or [°C, mV, mV per °C]", (2, 3), (200, 1300), 200, 1 << 22)
MOST_ROWS = const(32)
_REACH = 5 * ONE
# Below this platinum bends faster, and needs pieces half as wide.
_COLD = -150 * ONE


def _tangent(t0: int, value: int, slope: int) -> "Function":
    return lambda t: value + (slope * (t - t0) >> BITS)


def _bridge(reference: "Function", start: int, left: int, end: int, right: int) -> "Function":
    left -= reference(start)
    right -= reference(end)
    return lambda t: reference(t) + left + (right - left) * (t - start) // (end - start)


class TableSpans:
    """The spans from `low` to `high` °C, made as they are asked for.

    A list of them would lie scattered among the garbage of long arithmetic, and leave a board's heap with
    no block large enough for a table.
    """

    def __init__(self, probe: "Probe", reference: "Function", join: int, form: Form) -> None:
        """`join` is where the reference function changes equation: no cubic fits across it."""
        rows = probe.get("rows")
        if not isinstance(rows, list) or not 1 <= len(rows) <= MOST_ROWS:
            raise ValueError(f"'rows' must list 1 to {MOST_ROWS} rows, each {form.columns}")
        self._rows = rows
        self._reference = reference
        self._join = join
        self._form = form
        self._order = sorted(range(1, len(rows) + 1), key=lambda place: self._cells(place)[0])
        self.low = self._cells(self._order[0])[0] - _REACH
        self.high = self._cells(self._order[-1])[0] + _REACH

    def _cells(self, place: int) -> list[int]:
        least, most = self._form.least, self._form.most
        row, name = self._rows[place - 1], f"'rows', row {place}"
        if not isinstance(row, list) or len(row) not in self._form.lengths:
            raise ValueError(f"{name} must be {self._form.columns}")
        cells = [number(cell, name) for cell in row]
        if not least * ONE <= cells[0] <= most * ONE:
            raise ValueError(f"{name}: {row[0]} °C is outside {least} to {most} °C")
        return cells

    def _read(self, place: int) -> tuple[int, int, int, int]:
        """Temperature, value, slope, and the reference function's slope."""
        reference, row, cells = self._reference, self._rows[place - 1], self._cells(place)
        t, value = cells[:2]
        ideal_slope = reference(t + (ONE >> 4)) - reference(t - (ONE >> 4)) << 3
        slope = cells[2] if len(cells) == 3 else ideal_slope
        if abs(slope - ideal_slope) > ideal_slope // 25:
            wrong = f"the slope {row[2]}"
        # As a temperature: 0.1 K, and 3 % of the distance from 0 °C.
        elif abs(value - reference(t)) > ideal_slope * (ONE // 10 + abs(t) // 33) >> BITS:
            wrong = row[1]
        else:
            return t, value, slope, ideal_slope
        raise ValueError(
            f"'rows', row {place}: {wrong} is implausible at {row[0]} °C; a row is {self._form.columns}"
        )

    def __iter__(self) -> "Iterator[Span]":
        reference, place = self._reference, self._order[0]
        leeway_mk, bridge_width = self._form.leeway_mk, self._form.bridge_width
        t, value, slope, ideal_slope = self._read(place)
        for place2 in self._order[1:]:
            t2, value2, slope2, ideal_slope2 = self._read(place2)
            if t2 - t < ONE - 1:
                raise ValueError(f"'rows', rows {place} and {place2} are less than 1 °C apart")
            expected = (reference(t2) - reference(t)) * (slope + slope2) // (ideal_slope + ideal_slope2)
            if abs(value2 - value - expected) > slope * leeway_mk * (10 * ONE + t2 - t) // 10000 >> BITS:
                raise ValueError(f"'rows', rows {place} and {place2} disagree: check them for a wrong digit")
            line = _tangent(t, value, slope)
            if t2 - t < 2 * _REACH + ONE:
                yield line, t + t2 >> 1, 1 << 21
            else:
                start, end = t + _REACH, t2 - _REACH
                yield line, start, 1 << 21
                bridge = _bridge(reference, start, line(start), end, value2 - 5 * slope2)
                for upper in [cut for cut in (_COLD, self._join) if start + ONE < cut < end - ONE] + [end]:
                    yield bridge, upper, bridge_width >> 1 if upper <= _COLD + ONE else bridge_width
            t, value, slope, ideal_slope, place = t2, value2, slope2, ideal_slope2, place2
        yield _tangent(t, value, slope), t + _REACH, 1 << 21
