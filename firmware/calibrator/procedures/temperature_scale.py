"""The scale that a task's temperatures are shown and typed in. The engine itself works in °C."""

from calibrator import const
from calibrator.language import symbol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import parse, short_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

# A point is stored in °C with five decimals, which tell these in any scale.
SHOWN_DECIMALS = const(4)


class TemperatureScale:
    """`name` is degF or K. Any other, such as degC or an output's mA, converts nothing."""

    def __init__(self, name: str = "degC", is_difference: bool = False) -> None:
        self.name = name
        self.is_difference = is_difference

    @property
    def converts(self) -> bool:
        return self.name in ("degF", "K")

    @property
    def degree(self) -> Ratio:
        """In kelvin."""
        return Ratio(5, 9) if self.name == "degF" else Ratio(1)

    def _ice_point(self) -> Ratio:
        return Ratio(0) if self.is_difference else Ratio(27315, 100) if self.name == "K" else Ratio(32)

    def from_celsius(self, degc: Ratio) -> Ratio:
        return degc.over(self.degree) + self._ice_point() if self.converts else degc

    def to_celsius(self, shown: Ratio) -> Ratio:
        return (shown - self._ice_point()) * self.degree if self.converts else shown

    def stored(self, shown: Ratio) -> str:
        return short_text(self.to_celsius(shown), 5)

    def text(self, stored: str) -> str:
        """As it was written: 37.77778 gives 100 in °F."""
        return short_text(self.from_celsius(parse(stored)), SHOWN_DECIMALS) if self.converts else stored

    def exact(self, stored: str) -> Ratio:
        """In °C: 37.77778 gives 340/9 in °F."""
        return self.to_celsius(parse(self.text(stored)))

    def label(self, stored: str) -> str:
        return self.text(stored) + " " + symbol(self.name)

    def named(self, degc: Ratio) -> str:
        return short_text(self.from_celsius(degc), 3) + " " + symbol(self.name)

    def evenly_between(self, ends: list[str], gaps: int) -> list[str]:
        """Stored points that are round in this scale, without the ends."""
        low, high = [parse(self.text(end)) for end in ends]
        steps = [(low + (high - low) * Ratio(step, gaps)).counts(3) for step in range(1, gaps)]
        return [self.stored(from_counts(counts, 3)) for counts in steps]


def task_scale(task: "Json") -> TemperatureScale:
    """Of the units' ranges, points and readings."""
    return TemperatureScale(task.get("scale", "degC"), "differential_base" in task)
