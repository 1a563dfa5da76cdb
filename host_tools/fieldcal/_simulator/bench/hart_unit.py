"""A HART transmitter under test, with errors planted in both of its stages."""

import random
from typing import Any

from fieldcal._simulator.bench.clock import Clock
from fieldcal._simulator.bench.hart.line import Line
from fieldcal._simulator.bench.hart.transmitter import Transmitter
from fieldcal._simulator.bench.physics import shown_in
from fieldcal._simulator.bench.units import Unit

_FAHRENHEIT = 33


class HartUnit(Unit):
    """Its digital value is off by the input stage's error, and its current by the output stage's too."""

    def __init__(self, description: dict[str, Any], clock: Clock, line: Line, chance: random.Random) -> None:
        super().__init__(description, clock, chance)
        ends = (self._low, self._low + self._span)
        self.transmitter = Transmitter(
            line,
            chance,
            revision=chance.choice((5, 7)),
            tag="".join(letter for letter in description["tag"].upper() if " " <= letter <= "_")[:8],
            range_celsius=ends,
            polling_address=description.get("polling_address", 0),
        )
        if chance.random() < 0.5:
            self.transmitter.application.unit = _FAHRENHEIT
        self.stages = stages = self.transmitter.stages
        if self.ends[0] > self.ends[1]:
            stages.range_celsius = ends[::-1]
        sign = chance.choice((-1, 1))
        stages.input_errors_k = (
            sign * chance.uniform(1.5, 2.5) * self._span / 1000,
            sign * chance.uniform(2.5, 3.5) * self._span / 1000,
        )
        stages.output_errors_ma = (sign * chance.uniform(0.005, 0.01), sign * chance.uniform(0.025, 0.04))
        stages.bow_k = chance.uniform(-1, 1) * self._span / 5000
        stages.noise_k = self._span * 5e-6
        stages.set_damping(round(self.damping_s, 1))
        self.transmitter.set_power(False)

    def planted_error(self, celsius: float, as_found: bool = False) -> float:
        stages, share = self.stages, (celsius - self._low) / self._span

        def between(ends: tuple[float, float], share: float) -> float:
            return ends[0] + (ends[1] - ends[0]) * share

        digital = celsius + between(stages.input_errors_k, share) + stages.bow_k * 4 * share * (1 - share)
        digital = digital if as_found else stages.sensor_trim(digital)
        if self.description["output"] == "hart":
            return digital - celsius
        at_4, at_20 = (self._low, self._low + self._span)[:: 1 if self.ends[0] < self.ends[1] else -1]
        current = 4 + 16 * (digital - at_4) / (at_20 - at_4)
        current = current if as_found else stages.current_trim(current)
        current += between(stages.output_errors_ma, (current - 4) / 16)
        return at_4 + (current - 4) / 16 * (at_20 - at_4) - celsius

    def trim(self) -> None:
        """As if with another communicator."""
        lower, upper = self._low, self._low + self._span
        errors = self.stages.input_errors_k
        self.stages.sensor_trim.points = [(lower + errors[0], lower), (upper + errors[1], upper)]

    def sense(self, celsius: float | None) -> None:
        self.stages.sense(celsius)

    def follow(self, celsius: float) -> None:
        self.stages.follow(celsius)

    def output(self) -> float:
        return self.stages.output()

    def display(self) -> str:
        return f"{shown_in(self.scale, self.stages.pv_celsius(), self.is_differential):.2f}"
