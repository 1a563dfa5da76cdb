"""A HART transmitter under test, with errors planted in both of its stages."""

import itertools
import random
from typing import Any

from fieldcal._simulator.bench.clock import Clock
from fieldcal._simulator.bench.hart.line import Line
from fieldcal._simulator.bench.hart.transmitter import Transmitter, one_in
from fieldcal._simulator.bench.physics import shown_in
from fieldcal._simulator.bench.units import Unit

_FAHRENHEIT = 33
KINDS = (
    "ordinary",
    "multidrop",
    "slow-start",
    "no-trim-commands",
    "write-protected",
    "pulsed-excitation",
    "bursting",
    "bad-parity",
)
_MULTIDROP_ADDRESS = 3
# An Endress+Hauser TMT162 in SIL mode.
_SLOW_START_US = 29_000_000
# An Endress+Hauser TMT182 has none of them.
_TRIM_COMMANDS = {45, 46, 80, 81, 82, 83}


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
        self.kind = "ordinary"

    def become(self, kind: str) -> None:
        """One of `KINDS`, with the same errors. It starts anew, as another transmitter would."""
        transmitter, application = self.transmitter, self.transmitter.application
        was_powered, self.kind = self.stages.powered, kind
        transmitter.set_power(False)
        address = self.description.get("polling_address", 0)
        application.polling_address = address or _MULTIDROP_ADDRESS * (kind == "multidrop")
        self.stages.parked = application.polling_address != 0
        transmitter.start_up_us = _SLOW_START_US * (kind == "slow-start")
        application.lacks = set(_TRIM_COMMANDS) if kind == "no-trim-commands" else set()
        application.write_protected = kind == "write-protected"
        transmitter.pulses = kind == "pulsed-excitation"
        transmitter.set_bursting(kind == "bursting")
        transmitter.flip_pair = one_in(5, self._chance) if kind == "bad-parity" else itertools.repeat(False)
        transmitter.set_power(was_powered)

    @property
    def pulses_excitation(self) -> bool:
        return self.transmitter.pulses and not self.transmitter.is_made_steady

    def make_steady(self) -> None:
        """As a Rosemount 644's Active Calibrator Mode, which ends with its power."""
        self.transmitter.is_made_steady = self.stages.powered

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
        errors = self.stages.output_errors_ma
        self.stages.current_trim.points = [(4, 4 - errors[0]), (20, 20 - errors[1])]

    def sense(self, celsius: float | None) -> None:
        self.stages.sense(celsius)

    def follow(self, celsius: float) -> None:
        self.stages.follow(celsius)

    def output(self) -> float:
        return self.stages.output()

    def display(self) -> str:
        return f"{shown_in(self.scale, self.stages.pv_celsius(), self.is_differential):.2f}"
