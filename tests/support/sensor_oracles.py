"""Reference functions in floats, from independent libraries or straight from the standards' formulas.

Nothing here comes from the firmware. Doubles are good to 0.01 nV and 1 nK on these functions, except type T
near −270 °C, which a test checks with mpmath.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import thermocouple_its90
from rtd_sensor import _definitions, ni1000, pt100

from fieldcal._simulator.bench.formulas import formula


class Oracle(NamedTuple):
    """°C to mV or Ω."""

    signal: Callable[[float], float]
    low: float
    high: float
    joins: tuple[float, ...] = ()

    def slope(self, t):
        """By a parabola through three points that keep to the side of a join that `t` is on."""
        step = -0.01 if any(0 <= edge - t < 0.03 for edge in (*self.joins, self.high)) else 0.01
        return (4 * self.signal(t + step) - 3 * self.signal(t) - self.signal(t + 2 * step)) / (2 * step)


def power_series(coefficients, x):
    return math.fsum(c * x**power for power, c in enumerate(coefficients))


# fmt: off
ITS90_A = [
    -2.13534729, 3.18324720, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
]
ITS90_C = [
    2.78157254, 1.64650916, -0.13714390, -0.00649767, -0.00234444,
    0.00511868, 0.00187982, -0.00204472, -0.00046122, 0.00045724,
]
# fmt: on
SUB_RANGES = {
    4: (-189.3442, 0.01),
    5: (-38.8344, 29.7646),
    6: (0, 961.78),
    7: (0, 660.323),
    8: (0, 419.527),
    9: (0, 231.928),
    10: (0, 156.5985),
    11: (0, 29.7646),
}
_JOINS = {"B": (630.615,), "J": (760,), "R": (1064.18, 1664.5), "S": (1064.18, 1664.5)}


def reference_ratio(t):
    kelvin = t + 273.15
    if t >= 0.01:
        return power_series(ITS90_C, (kelvin - 754.15) / 481)
    return math.exp(power_series(ITS90_A, (math.log(kelvin / 273.16) + 1.5) / 1.5))


def _sprt(probe):
    used = [number for number in SUB_RANGES if f"a{number}" in probe]

    def ratio(t):
        number = used[0] if t <= 0.01 else used[-1]
        a, b, c = (float(probe.get(f"{letter}{number}", 0)) for letter in "abc")
        d, w660 = (float(probe["d"]), ratio(660.323)) if number == 6 and t > 660.323 else (0, 0)
        w = ideal = reference_ratio(t)
        for _ in range(14):
            second = math.log(w) if number == 4 else w - 1
            w = ideal + a * (w - 1) + b * (w - 1) * second + c * (w - 1) ** 3 + d * (w - w660) ** 2
        return w

    low, high = SUB_RANGES[used[0]][0], SUB_RANGES[used[-1]][1]
    return Oracle(lambda t: float(probe["rtp"]) * ratio(t), low, high, (0.01, 660.323))


def _platinum(r0, a, b, c):
    return Oracle(lambda t: r0 * (1 + a * t + b * t * t + (t < 0) * c * (t - 100) * t**3), -200, 850, (0,))


def _standard_s(probe):
    emf = thermocouple_its90.TypeS.emf
    zn, al, cu = 419.527, 660.323, 1084.62
    at_zn, at_al, at_cu = (float(probe[key]) - emf(t) for key, t in (("zn", zn), ("al", al), ("cu", cu)))
    first = (at_al - at_zn) / (al - zn)
    second = ((at_cu - at_al) / (cu - al) - first) / (cu - zn)
    return Oracle(lambda t: emf(t) + at_zn + (t - zn) * (first + (t - al) * second), 295, 1105, (1064.18,))


def _nickel_120():
    # The library's own function shifts the published cubics to meet; these are the cubics as published.
    segments = _definitions.NI_6720_NORTH_AMERICAN_DEFINITION.segments
    ends = [segment.maximum_temperature_c for segment in segments]

    def ohms(t):
        return 120 * power_series(segments[sum(t > end for end in ends)].coefficients, t)

    return Oracle(ohms, -80, 260, tuple(ends[:-1]))


def _named(name):
    if published := formula(name):
        return Oracle(*published[1:])
    if name in thermocouple_its90.letters():
        couple = thermocouple_its90.get(name)
        return Oracle(couple.emf, *couple.range, _JOINS.get(name, (0,)))
    r0 = float(name[2:])
    if name.startswith("Pt"):
        return Oracle(lambda t: pt100.celsius_to_resistance(t) * r0 / 100, -200, 850, (0,))
    if name == "Ni120":
        return _nickel_120()
    return Oracle(lambda t: ni1000.celsius_to_resistance(t) * r0 / 1000, -60, 250)


def _table(probe):
    """The specifications' straight line within 5 K of a row; between those, the reference function."""
    is_sprt = probe["kind"] == "its90-table"
    ideal = Oracle(reference_ratio if is_sprt else thermocouple_its90.TypeS.emf, -200, 1400)
    rows = sorted([float(cell) for cell in row] for row in probe["rows"])
    rows = [row if len(row) == 3 else [*row, ideal.slope(row[0])] for row in rows]
    joins, gaps = [], []
    for (left, *_), (right, *_) in pairwise(rows):
        if right - left < 11:
            joins.append((left + right) / 2)
        else:
            gaps.append((left + 5, right - 5))
            joins.extend(gaps[-1])

    midpoints = [(left[0] + right[0]) / 2 for left, right in pairwise(rows)]

    def line(t):
        row_c, value, slope = rows[bisect_left(midpoints, t)]
        return value + slope * (t - row_c)

    def signal(t):
        for start, end in gaps:
            if start < t < end:
                left, right = (line(edge) - ideal.signal(edge) for edge in (start, end))
                return ideal.signal(t) + left + (right - left) * (t - start) / (end - start)
        return line(t)

    scale = float(probe.get("rtp", 1))
    return Oracle(lambda t: scale * signal(t), rows[0][0] - 5, rows[-1][0] + 5, tuple(joins))


def oracle_for(description):
    if isinstance(description, str):
        return _named(description)
    if "rows" in description:
        return _table(description)
    if description["kind"] == "cvd":
        oracle = _platinum(*(float(description.get(key, 0)) for key in ("r0", "a", "b", "c")))
    else:
        oracle = {"its90": _sprt, "type-s": _standard_s}[description["kind"]](description)
    low, high = map(float, description.get("range", (oracle.low, oracle.high)))
    return oracle._replace(low=low, high=high)
