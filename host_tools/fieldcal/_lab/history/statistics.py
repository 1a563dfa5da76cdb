"""Least squares with prediction intervals, and the interval test. They advise, and enter no certificate."""

import math
from collections.abc import Callable, Sequence
from functools import cache

STRAIGHT_LINE = (0, 1)
THROUGH_ORIGIN = (1,)


def first_where(holds: Callable[[float], bool], low: float, high: float) -> float:
    """Where a condition that fails at `low` begins to hold for good. `high` if it never does."""
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


@cache
def students_t(confidence: float, dof: int) -> float:
    """Two-sided. The probability is the series of Abramowitz and Stegun, 26.7.3 and 26.7.4."""

    def is_enough(angle: float) -> bool:
        is_odd = dof % 2
        total, term = 0.0, math.cos(angle) ** is_odd
        for power in range(is_odd, dof - 1, 2):
            total += term
            term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
        total *= math.sin(angle)
        return ((angle + total) * 2 / math.pi if is_odd else total) >= confidence

    return math.sqrt(dof) * math.tan(first_where(is_enough, 0, math.pi / 2))


class Fit:
    """y as a sum of one or two powers of x. It needs more points than powers, and x that differ."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float], powers: tuple[int, ...]) -> None:
        self._powers = powers
        self._inverse = _inverse([[math.fsum(x ** (p + q) for x in xs) for q in powers] for p in powers])
        moments = [math.fsum(x**p * y for x, y in zip(xs, ys, strict=True)) for p in powers]
        self.coefficients = [_dot(row, moments) for row in self._inverse]
        self.dof = len(xs) - len(powers)
        self.s = math.sqrt(math.fsum((y - self.at(x)) ** 2 for x, y in zip(xs, ys, strict=True)) / self.dof)

    def at(self, x: float) -> float:
        return _dot(self.coefficients, [x**p for p in self._powers])

    def u_of_curve(self, x: float) -> float:
        terms = [x**p for p in self._powers]
        return self.s * math.sqrt(max(0, _dot(terms, [_dot(row, terms) for row in self._inverse])))

    def u_of_next(self, x: float, u_at_start: float = 0) -> float:
        """Of one more observation at x, added to a value that is known to within `u_at_start`."""
        return math.hypot(u_at_start, self.s, self.u_of_curve(x))

    def half_width(self, x: float, confidence: float, u_at_start: float = 0) -> float:
        """Of the prediction interval."""
        return students_t(confidence, self.dof) * self.u_of_next(x, u_at_start)


def _dot(left: Sequence[float], right: Sequence[float]) -> float:
    return math.fsum(a * b for a, b in zip(left, right, strict=True))


def _inverse(matrix: list[list[float]]) -> list[list[float]]:
    if len(matrix) == 1:
        return [[1 / matrix[0][0]]]
    (a, b), (c, d) = matrix
    determinant = a * d - b * c
    return [[d / determinant, -b / determinant], [-c / determinant, a / determinant]]


def time_to_limit(
    drift: Fit,
    start: float,
    u_at_start: float,
    limits: tuple[float, float],
    confidence: float,
    longest: float,
) -> float | None:
    """Until the prediction interval reaches a limit (NASA-HDBK-8739.19-5, 7). None if it begins past one."""

    def is_outside(time: float) -> bool:
        value, half = start + drift.at(time), drift.half_width(time, confidence, u_at_start)
        return value - half < limits[0] or value + half > limits[1]

    return None if is_outside(0) else first_where(is_outside, 0, longest)


def interval_test(passed: int, count: int, target: float) -> tuple[float, float]:
    """NCSLI RP-1, method A3: the confidence that the interval is too long, and a factor to shorten it."""
    as_few = math.fsum(
        math.exp(math.log(math.comb(count, k)) + k * math.log(target) + (count - k) * math.log(1 - target))
        for k in range(passed + 1)
    )
    confidence = 1 - 2 * as_few
    return confidence, max(0.5, 10 ** ((passed / count - target) * confidence)) if confidence > 0.5 else 1
