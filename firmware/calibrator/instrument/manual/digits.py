"""The manual instrument's numbers: integers that count 10^-5 of their unit, and their digits."""

from calibrator import const
from calibrator.language import symbol
from calibrator.numeric.text import counts_text, parse

DECIMALS = const(5)
_TENS = (1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000)


def counts_of(text: str) -> int:
    """A number as typed."""
    return parse(text).counts(DECIMALS)


def shifted(counts: int, places: int) -> int:
    """counts × 10^places, rounded half to even."""
    if places >= 0:
        return counts * _TENS[places]
    places = _TENS[-places]
    return (counts + (places >> 1) - 1 + (counts // places & 1)) // places


def digits_text(counts: int, places: int) -> str:
    return counts_text(shifted(counts, places - DECIMALS), places)


def quantity(counts: "int | None", places: int, unit: str) -> str:
    return "-" if counts is None else digits_text(counts, places) + " " + symbol(unit)
