"""Signals of one's own on the calibrator's inputs, and a perfect meter on its outputs."""

from collections.abc import Callable

INPUT_UNITS = ("mA", "V", "mV", "ohm")

# None is an open circuit. A function is asked at every conversion.
Signal = float | Callable[[], float | None] | None


class Terminals:
    """An input that is given no signal here is connected to the scene."""

    def __init__(self, output: Callable[[], tuple[str, float] | None]) -> None:
        self._output = output
        self._signals: dict[str, Signal] = {}
        # Of each lead to the Ω input.
        self.lead_ohms = 0.0
        # What the device on the Ω source drives through it.
        self.excitation_ma = 0.3

    @property
    def output(self) -> tuple[str, float] | None:
        """The unit and true value at the source terminals; None if they are open."""
        return self._output()

    def apply(self, unit: str, signal: Signal) -> None:
        if unit not in INPUT_UNITS:
            raise ValueError(f"there is no '{unit}' input; choose from {', '.join(INPUT_UNITS)}")
        self._signals[unit] = signal

    def loop_back(self, unit: str) -> None:
        """Wires the source terminals to an input."""
        self.apply(unit, lambda: found[1] if (found := self.output) and found[0] == unit else None)

    def release(self, unit: str) -> None:
        self._signals.pop(unit, None)

    def signal(self, unit: str, otherwise: Callable[[], float | None]) -> float | None:
        signal = self._signals.get(unit, otherwise)
        return signal() if callable(signal) else signal
