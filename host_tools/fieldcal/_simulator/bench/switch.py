"""A temperature switch under test. Its set point and deadband are planted from the seed."""

import math
import random
from collections.abc import Callable
from typing import Any

from fieldcal._simulator.bench.clock import Clock
from fieldcal._simulator.bench.units import Unit

_STEP_S = 0.25
# After so long unobserved, only the end of the time is worked through.
_LONGEST_GAP_S = 300


class Switch(Unit):
    """Its sensor lags, its relay waits for a delay, and its contact bounces."""

    # In a heat source: the temperature around it, so many seconds ago.
    surroundings: Callable[[float], float] | None = None

    def __init__(self, description: dict[str, Any], clock: Clock, chance: random.Random) -> None:
        super().__init__(description, clock, chance)
        figures = description["switch"]
        self._sign = 1 if figures["action"] == "high" else -1
        self.is_normally_open: bool = figures["contact"] == "normally-open"
        self._point = float(description["points"][0])
        width = float(figures["ramp"][1]) - float(figures["ramp"][0])
        least, most = map(float, figures.get("deadband", (0, min(3.0, width / 5))))
        self.deadband = least + chance.uniform(0.35, 0.65) * (most - least)
        self.zero_error = chance.choice((-1, 1)) * chance.uniform(0.3, 0.6) * min(1.0, width / 10)
        self._trimmed_by = 0.0
        # The standard deviation of each change's temperature.
        self.scatter = 0.01
        # Together they stay within what its task states.
        self.lag_s, self.delay_s = (float(figures["delay"]) * chance.uniform(0.2, 0.4) for _ in range(2))
        self.bounce_s = 0.02
        self.never_trips = self.never_resets = self.is_tripped = False
        # A shock, as from a knock on the bench, flips the contact for this long in each second.
        self.glitch_s = 0.0
        self._sensed: float | None = None
        self._off_by = 0.0
        self._beyond_since_s: float | None = None
        self._changed_s = -math.inf

    def planted(self, as_found: bool = False) -> dict[str, float]:
        """In °C: at present, or before any trim."""
        trip = self._point + self.planted_error(self._point, as_found)
        return {"set": trip, "reset": trip - self._sign * self.deadband, "deadband": self.deadband}

    def planted_error(self, celsius: float, as_found: bool = False) -> float:
        return self.zero_error + self._trimmed_by * as_found

    def trim(self) -> None:
        self._catch_up()
        self._trimmed_by, self.zero_error = self._trimmed_by + self.zero_error, 0.0

    def sense(self, celsius: float | None) -> None:
        """An open sensor drives it upscale."""
        self._catch_up()
        self._input = self._low + 2 * self._span if celsius is None else celsius

    def follow(self, celsius: float) -> None:
        self._catch_up()

    def display(self) -> str:
        """Its contact, as a symbol."""
        return "───" if self.is_closed() else "─/ ─"

    def is_closed(self) -> bool:
        self._catch_up()
        now = self._clock.seconds
        is_bouncing = now - self._changed_s < self.bounce_s and self._chance.random() < 0.5
        is_flipped = is_bouncing or now % 1 < self.glitch_s
        return (self.is_tripped == self.is_normally_open) != is_flipped

    def _catch_up(self) -> None:
        now = self._clock.seconds
        self._updated_s = max(self._updated_s, now - _LONGEST_GAP_S)
        while self._updated_s < now:
            before, self._updated_s = self._updated_s, min(now, self._updated_s + _STEP_S)
            around = self.surroundings(now - self._updated_s) if self.surroundings else self._input
            decay = math.exp((before - self._updated_s) / self.lag_s) if self.lag_s else 0
            self._sensed = around if self._sensed is None else around + (self._sensed - around) * decay
            self._compare(self._sensed, self._updated_s)

    def _compare(self, celsius: float, time_s: float) -> None:
        threshold = self.planted()["reset" if self.is_tripped else "set"] + self._off_by
        is_held = self.never_resets if self.is_tripped else self.never_trips
        if is_held or (self._sign * (celsius - threshold) > 0) == self.is_tripped:
            self._beyond_since_s = None
            return
        if self._beyond_since_s is None:
            self._beyond_since_s = time_s
        if time_s - self._beyond_since_s >= self.delay_s:
            self.is_tripped, self._changed_s = not self.is_tripped, self._beyond_since_s + self.delay_s
            self._beyond_since_s, self._off_by = None, self._chance.gauss(0, self.scatter)
