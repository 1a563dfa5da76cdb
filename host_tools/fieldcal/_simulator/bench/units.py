"""Transmitters and thermometers under test, with errors planted from the seed."""

import math
import random
import re
from decimal import Decimal
from typing import Any

from fieldcal._simulator.bench.clock import Clock
from fieldcal._simulator.bench.physics import shown_in

_SPAN = re.compile(r"(-?[\d.]+)-(-?[\d.]+)(mA|V)")
# 21.75 mA, as a share of the span.
_UPSCALE_FAILURE = 1.109375
_NOISE_OF_SPAN = 10e-6


class Unit:
    # Of its display.
    scale = "degC"
    is_differential = False

    def __init__(self, description: dict[str, Any], clock: Clock, chance: random.Random) -> None:
        self.description = description
        found = _SPAN.fullmatch(description["output"].replace("hart", "4-20mA"))
        # The calibrator's input that it is wired to, and its output at the range's lower and upper limit.
        self.terminal = found[3] if found else None
        self.ends = (float(found[1]), float(found[2])) if found else (0.0, 0.0)
        self.is_self_powered = (
            self.terminal == "V"
            or min(self.ends) < 4
            or "supply" in description
            or description.get("wiring") == "four-wire"
        )
        self._clock = clock
        self._chance = chance
        self._low, high = map(float, description["range"])
        self._span = high - self._low
        self._resolution = Decimal(description.get("resolution", "0.01"))
        # In kelvin: at the lower end, gained by the upper end, and of the bow in the middle.
        size = max(0.0015 * self._span, 3 * float(self._resolution))
        self.zero_error, self.span_error, self.linearity_error = (
            chance.choice((-1, 1)) * chance.uniform(0.4, 1) * share * size for share in (1, 1, 0.4)
        )
        self._as_found = (self.zero_error, self.span_error)
        self.damping_s = chance.uniform(1, 3)
        self.position = chance.uniform(-1, 1)
        # In kelvin, at the middle of the range: how much higher it reads going down than going up.
        self.hysteresis = 0.0
        self._damped = self._input = self._lagging = self._low
        self._is_open = False
        self._updated_s = clock.seconds

    def planted_error(self, celsius: float, as_found: bool = False) -> float:
        """In kelvin: at present, or before any trim."""
        zero, span = self._as_found if as_found else (self.zero_error, self.span_error)
        fraction = (celsius - self._low) / self._span
        return zero + span * fraction + self.linearity_error * 4 * fraction * (1 - fraction)

    def planted_hysteresis(self, celsius: float) -> float:
        """The loop closes at both ends of the range."""
        fraction = (celsius - self._low) / self._span
        return self.hysteresis * max(0.0, 4 * fraction * (1 - fraction))

    def trim(self) -> None:
        if self.zero_error or self.span_error:
            self._as_found = (self.zero_error, self.span_error)
        self._damp()
        self._input -= self.zero_error + self.span_error * (self._lagging - self._low) / self._span
        self.zero_error = self.span_error = 0.0

    def sense(self, celsius: float | None) -> None:
        """The input from now on. With None the sensor is open, and the unit signals a failure."""
        self._damp()
        self._is_open = celsius is None
        if celsius is None:
            self._input = self._low + 2 * self._span
        else:
            play = self.planted_hysteresis(celsius) / 2
            self._lagging = min(max(self._lagging, celsius - play), celsius + play)
            self._input = self._lagging + self.planted_error(celsius)

    def follow(self, celsius: float) -> None:
        """An input that moves much more slowly than the damping."""
        self.sense(celsius)
        self._damped = self._input

    def output(self) -> float:
        """In mA or V. Any span is limited as NAMUR NE 43 limits 4 to 20 mA."""
        zero, span = min(self.ends), abs(self.ends[1] - self.ends[0])
        fraction = (self._damp() - self._low) / self._span + self._chance.gauss(0, _NOISE_OF_SPAN)
        if self.ends[0] > self.ends[1]:
            fraction = 1 - fraction
        return zero + span * (_UPSCALE_FAILURE if self._is_open else min(max(fraction, -0.0125), 1.03125))

    def display(self) -> str:
        """What the operator reads on it, or on the meter at its output."""
        if self.terminal:
            return f"{self.output():.4f}"
        shown = shown_in(self.scale, self._damp(), self.is_differential)
        rows = self.description.get("resolutions") or [["inf", self._resolution]]
        step = Decimal(next((step for up_to, step in rows if shown <= float(up_to)), rows[-1][1]))
        return f"{round(shown / float(step)) * step:f}"

    def _damp(self) -> float:
        decay = math.exp((self._updated_s - self._clock.seconds) / self.damping_s)
        self._damped = self._input + (self._damped - self._input) * decay
        self._updated_s = self._clock.seconds
        return self._damped
