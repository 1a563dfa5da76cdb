"""A smart transmitter's analogue side: an input stage and an output stage, each with its own error."""

import math
import random
from collections.abc import Callable

from fieldcal._simulator.bench.hart.line import Line

# NAMUR NE 43.
_SATURATED_MA = (3.8, 20.5)
_ALARM_MA = 21.75
_STARTING_MA = 3.55


class TwoPointTrim:
    """A straight line through two points, which a trim moves one at a time."""

    def __init__(self, lower: float, upper: float) -> None:
        self.points = [(lower, lower), (upper, upper)]

    def __call__(self, raw: float) -> float:
        (raw_lower, lower), (raw_upper, upper) = self.points
        return lower + (raw - raw_lower) * (upper - lower) / (raw_upper - raw_lower)


class Stages:
    """Errors are at the lower and the upper end, and straight between; the bow cannot be trimmed out."""

    def __init__(self, line: Line, lower_celsius: float, upper_celsius: float, chance: random.Random) -> None:
        self.range_celsius = self._planted_over = (lower_celsius, upper_celsius)
        self.input_errors_k = (0.0, 0.0)
        self.bow_k = 0.0
        self.noise_k = 0.0
        self.output_errors_ma = (0.0, 0.0)
        self.sensor_trim = TwoPointTrim(lower_celsius, upper_celsius)
        self.current_trim = TwoPointTrim(4, 20)
        self.fixed_ma: float | None = None
        self.parked = False
        self.powered = True
        self.started_us = 0
        self.sensor_open = False
        self.damping_s = 0.0
        # For a sensor of its own: the temperature around it, which moves much more slowly than the damping.
        self.surroundings: Callable[[], float] | None = None
        self._line = line
        self._chance = chance
        self._input = self._damped = lower_celsius
        self._updated_us = line.now_us

    def sense(self, celsius: float | None) -> None:
        """The input from now on. With None the sensor is open."""
        self.raw_celsius()
        self.sensor_open = celsius is None
        self._input = self._input if celsius is None else celsius

    def follow(self, celsius: float) -> None:
        """An input that moves much more slowly than the damping."""
        self.sense(celsius)
        self._damped = celsius

    def set_damping(self, seconds: float) -> None:
        self.raw_celsius()
        self.damping_s = seconds

    def restore_factory_trim(self) -> None:
        self.sensor_trim = TwoPointTrim(*self._planted_over)

    def raw_celsius(self) -> float:
        """Damped, before the sensor trim."""
        self._line.catch_up()
        if self.surroundings:
            self._input = self._damped = self.surroundings()
        elapsed_s = (self._line.now_us - self._updated_us) / 1e6
        self._updated_us = self._line.now_us
        remaining = math.exp(-elapsed_s / self.damping_s) if self.damping_s else 0
        self._damped = self._input + (self._damped - self._input) * remaining
        share = _share(self._damped, self._planted_over)
        return self._damped + _between(self.input_errors_k, share) + self.bow_k * 4 * share * (1 - share)

    def pv_celsius(self) -> float:
        celsius = self.sensor_trim(self.raw_celsius()) + self._chance.gauss(0, self.noise_k)
        return math.nan if self.sensor_open else celsius

    @property
    def is_running(self) -> bool:
        self._line.catch_up()
        return self.powered and self._line.now_us >= self.started_us

    def percent(self) -> float:
        return 100 * _share(self.pv_celsius(), self.range_celsius)

    def intended_ma(self) -> float:
        """What the transmitter believes that it draws."""
        wanted = 4 + 0.16 * self.percent()
        if self.parked:
            return 4.0
        if self.fixed_ma is not None:
            return self.fixed_ma
        return _ALARM_MA if self.sensor_open else min(max(wanted, _SATURATED_MA[0]), _SATURATED_MA[1])

    def saturated(self) -> bool:
        return self.fixed_ma is None and self.intended_ma() in _SATURATED_MA

    def output(self) -> float:
        """The true loop current in mA."""
        if self.powered and not self.is_running:
            return _STARTING_MA
        intended = self.intended_ma()
        driven = self.current_trim(intended)
        return driven + _between(self.output_errors_ma, _share(driven, (4, 20))) if self.powered else 0.0


def _share(value: float, ends: tuple[float, float]) -> float:
    return (value - ends[0]) / (ends[1] - ends[0])


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] + (ends[1] - ends[0]) * share
