"""A transmitter's 4 to 20 mA as the temperature that it stands for. Numbers count 10^-5 of their unit."""

from calibrator import const
from calibrator.numeric.ratio import divide_half_even

_ZERO = const(400_000)
_SPAN = const(1_600_000)
# NAMUR NE 43: at these and beyond, a current is no measurement.
_FAILURE_LOW = const(360_000)
_FAILURE_HIGH = const(2_100_000)
_WHOLE_SPAN = const(10_000_000)


def percent_of(counts: int, span: int) -> int:
    return divide_half_even(counts * _WHOLE_SPAN, span)


def scaled(current: "int | None", low: int, high: int) -> "tuple[int, int] | None":
    """Its percentage, and its value between `low` at 4 mA and `high` at 20 mA. None if it means none."""
    if current is None or not _FAILURE_LOW < current < _FAILURE_HIGH:
        return None
    current -= _ZERO
    return percent_of(current, _SPAN), low + divide_half_even(current * (high - low), _SPAN)
