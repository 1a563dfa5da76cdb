"""Baths, furnaces and chambers: they approach a setting with a lag, and fluctuate about it."""

import math
import random
from collections import deque
from dataclasses import dataclass

from fieldcal._simulator.bench.clock import Clock

# Kind: the lowest and highest setting, in °C.
HEAT_SOURCES = {
    "bath": (-196, 660),
    "dry-block": (-100, 1200),
    "furnace": (0, 1700),
    "chamber": (-80, 300),
    "cell": (0.01, 0.01),
}


@dataclass
class Behaviour:
    lag_s: float
    # Half-widths, in kelvin.
    fluctuation: float
    gradient: float
    setting_error: float
    # A healthy one has neither.
    offset: float = 0.0
    drift_per_minute: float = 0.0


def usual_behaviour(kind: str) -> Behaviour:
    return {
        "bath": Behaviour(lag_s=120, fluctuation=0.008, gradient=0.005, setting_error=0.08),
        "dry-block": Behaviour(lag_s=90, fluctuation=0.015, gradient=0.015, setting_error=0.1),
        "furnace": Behaviour(lag_s=200, fluctuation=0.05, gradient=0.1, setting_error=2),
        "chamber": Behaviour(lag_s=200, fluctuation=0.04, gradient=0.06, setting_error=0.2),
        "cell": Behaviour(lag_s=20, fluctuation=0, gradient=0, setting_error=0),
    }[kind]


class HeatSource:
    def __init__(self, clock: Clock, behaviour: Behaviour, celsius: float, chance: random.Random) -> None:
        self._clock = clock
        self.behaviour = behaviour
        self._setting_error = chance.uniform(-1, 1) * behaviour.setting_error
        self._waves = [
            (chance.uniform(0.8, 1.2) * period, chance.uniform(0, math.tau)) for period in (47, 130, 290)
        ]
        # By hand, where it has no controller.
        self.setting: float | None = None
        # The latest moves, for sensors that follow late: when each began, from where and towards what.
        self._moves = deque([(clock.seconds, celsius, celsius)], maxlen=64)

    def set(self, celsius: float) -> None:
        self.setting = celsius
        self.approach(celsius + self._setting_error + self.behaviour.offset)

    def approach(self, celsius: float) -> None:
        """This true temperature."""
        self._moves.append((self._clock.seconds, self.level(), celsius))

    def level(self) -> float:
        """The true temperature without its fluctuation."""
        return self._trend(self._clock.seconds)

    def celsius(self, position: float = 0.0, delay_s: float = 0.0) -> float:
        """At a position from -1 to 1 across the working space, for a sensor that follows late."""
        time = self._clock.seconds - delay_s
        waves = sum(math.sin(math.tau * time / period + phase) for period, phase in self._waves) / len(
            self._waves
        )
        return self._trend(time) + waves * self.behaviour.fluctuation + position * self.behaviour.gradient

    def _trend(self, time: float) -> float:
        began, start, target = next(
            (move for move in reversed(self._moves) if move[0] <= time), self._moves[0]
        )
        elapsed = max(0.0, time - began)
        approach = (start - target) * math.exp(-elapsed / self.behaviour.lag_s)
        return target + approach + self.behaviour.drift_per_minute * elapsed / 60
