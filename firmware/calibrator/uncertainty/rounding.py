"""Rounding of uncertainties to GB/T 8170. It works on their exact squares, so a tie is a true tie."""

from calibrator.numeric.ratio import Ratio, from_counts, integer_root, small
from calibrator.numeric.text import counts_text, fixed_text, short_digits


def _shifted(numerator: int, denominator: int, decimals: int) -> tuple[int, int]:
    """The whole part and the rest of a square, once its root is counted in steps of 10^-decimals."""
    shift: int = 100 ** abs(decimals)
    return divmod(numerator, denominator * shift) if decimals < 0 else divmod(numerator * shift, denominator)


def _root_counts(square: Ratio, decimals: int, upward: bool) -> int:
    # The root is taken in half steps, so that an odd one is a half or more.
    whole, rest = _shifted(4 * square.numerator, square.denominator, decimals)
    halves = integer_root(small(whole))
    below, is_exact = halves >> 1, not rest and halves * halves == whole
    if upward:
        return below if is_exact and not halves & 1 else below + 1
    return below + 1 if halves & 1 and (below & 1 or not is_exact) else below


def _decimals_for(square: Ratio, digits: int) -> int:
    """How many decimals show this many significant digits of a root, which is above zero."""
    # A hexadecimal digit of the square is 0.602 decimal ones of the root, so these are a few too many.
    decimals = digits + 1 - (len(b"%x" % square.numerator) - len(b"%x" % square.denominator)) * 602 // 1000
    whole = _shifted(square.numerator, square.denominator, decimals)[0]
    return decimals + digits - (len(b"%d" % whole) + 1) // 2


def root_digits(square: Ratio, digits: int) -> bytes:
    """The square root, to this many significant digits."""
    if square.numerator == 0:
        return b"0"
    decimals = _decimals_for(square, digits)
    return short_digits(_root_counts(square, decimals, False), decimals)


def rounded_u(expanded_squared: Ratio, decimals: int, upward: bool, least_squared: "Ratio | None") -> int:
    """In steps of 10^-decimals. It is never zero, under 95 % of U or under the least."""
    counts = _root_counts(expanded_squared, decimals, upward) or 1
    # Half a step is under 5 % of ten.
    if counts < 10 and from_counts(counts, decimals).squared() < expanded_squared * Ratio(95 * 95, 10_000):
        counts += 1
    return max(counts, _root_counts(least_squared, decimals, True)) if least_squared else counts


def report(
    error: Ratio,
    expanded_squared: Ratio,
    digits: int,
    upward: bool,
    finest: int,
    least_squared: "Ratio | None" = None,
) -> tuple[str, str]:
    """The error and U as printed. U has at most `finest` decimals, and the error ends where it does."""
    decimals = min(finest, _decimals_for(expanded_squared, digits)) if expanded_squared.numerator else finest
    counts = rounded_u(expanded_squared, decimals, upward, least_squared)
    if counts == 10**digits:
        counts, decimals = counts // 10, decimals - 1
    return fixed_text(error, decimals), counts_text(counts, decimals)
