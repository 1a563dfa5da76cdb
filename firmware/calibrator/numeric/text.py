"""Decimal text, the only form in which numbers enter and leave the firmware.

The work is done in bytes: MicroPython looks each new `str` up among all its names, which is slow.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio

# Bounds on the size of the long integers that a text can ask for.
_LONGEST = const(48)
_LARGEST_EXPONENT = const(99)


def _signed(digits: bytes, whole_text: str) -> int:
    unsigned = digits[1:] if digits[:1] in (b"+", b"-") else digits
    if not unsigned.isdigit():
        raise ValueError(f"'{whole_text}' is not a number")
    return -int(unsigned, 10) if digits[:1] == b"-" else int(unsigned, 10)


def parse_counts(text: str) -> tuple[int, int]:
    """The digits and the number of decimals, as written: '-1.20' gives (-120, 2)."""
    if len(text) > _LONGEST:
        raise ValueError(f"a number has at most {_LONGEST} characters")
    mantissa, has_exponent, power = text.encode().lower().partition(b"e")
    exponent = _signed(power, text) if has_exponent else 0
    if abs(exponent) > _LARGEST_EXPONENT:
        raise ValueError(f"the exponent of '{text}' is beyond {_LARGEST_EXPONENT}")
    whole, _, fraction = mantissa.partition(b".")
    if fraction and not fraction.isdigit():
        raise ValueError(f"'{text}' is not a number")
    return _signed(whole + fraction, text), len(fraction) - exponent


def parse(text: str) -> Ratio:
    # Not by `from_counts`: this lies at the end of the stack's deepest paths.
    counts, decimals = parse_counts(text)
    return Ratio(counts, 10**decimals) if decimals >= 0 else Ratio(counts * 10**-decimals)


def counts_digits(counts: int, decimals: int) -> bytes:
    """counts × 10^-decimals, with every decimal. A zero has no sign."""
    if decimals <= 0:
        return b"%d" % (counts * 10**-decimals)
    digits = b"%0*d" % (decimals + 1 + (counts < 0), counts)
    return digits[:-decimals] + b"." + digits[-decimals:]


def short_digits(counts: int, decimals: int) -> bytes:
    """The same without trailing zeros."""
    digits = counts_digits(counts, decimals)
    return digits.rstrip(b"0").rstrip(b".") if decimals > 0 else digits


def counts_text(counts: int, decimals: int) -> str:
    return counts_digits(counts, decimals).decode()


def fixed_text(value: Ratio, decimals: int) -> str:
    """Rounded half to even, with exactly this many decimals."""
    return counts_digits(value.counts(decimals), decimals).decode()


def short_text(value: Ratio, decimals: int) -> str:
    """Rounded half to even, without trailing zeros."""
    return short_digits(value.counts(decimals), decimals).decode()
