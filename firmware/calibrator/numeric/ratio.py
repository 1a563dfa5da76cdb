"""Exact fractions of long integers, for rare work: results, budgets, loading a probe."""


def small(value: int) -> int:
    """On MicroPython a long integer stays long, and allocates, however small it becomes. This undoes it."""
    return int(b"%d" % value)


def divide_half_even(numerator: int, denominator: int) -> int:
    """The nearest integer, ties to even (GB/T 8170). The denominator is positive."""
    quotient, remainder = divmod(numerator, denominator)
    excess = 2 * remainder - denominator
    return small(quotient + 1 if excess > 0 or (excess == 0 and quotient & 1) else quotient)


def integer_root(square: int) -> int:
    """The square root, rounded down."""
    if square < 0:
        raise ValueError("a negative number has no square root")
    if square == 0:
        return 0
    root = 1 << 2 * len(b"%x" % square)
    while True:
        closer = (root + square // root) >> 1
        if closer >= root:
            return root
        root = closer


class Ratio:
    """A fraction that is never reduced: on a board, longer products cost less than Euclid's loop."""

    def __init__(self, numerator: int, denominator: int = 1) -> None:
        if denominator == 0:
            raise ZeroDivisionError("division by zero")
        self.numerator = numerator if denominator > 0 else -numerator
        self.denominator = abs(denominator)

    def __add__(self, other: "Ratio") -> "Ratio":
        mine, theirs = self.denominator, other.denominator
        if mine % theirs == 0:
            return Ratio(self.numerator + other.numerator * (mine // theirs), mine)
        if theirs % mine == 0:
            return Ratio(self.numerator * (theirs // mine) + other.numerator, theirs)
        return Ratio(self.numerator * theirs + other.numerator * mine, mine * theirs)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + Ratio(-other.numerator, other.denominator)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio(self.numerator * other.numerator, self.denominator * other.denominator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self._lead(other) == 0

    def __lt__(self, other: "Ratio") -> bool:
        return self._lead(other) < 0

    def __le__(self, other: "Ratio") -> bool:
        return self._lead(other) <= 0

    def __gt__(self, other: "Ratio") -> bool:
        return self._lead(other) > 0

    def __ge__(self, other: "Ratio") -> bool:
        return self._lead(other) >= 0

    def _lead(self, other: "Ratio") -> int:
        return self.numerator * other.denominator - other.numerator * self.denominator

    def over(self, other: "Ratio") -> "Ratio":
        return Ratio(self.numerator * other.denominator, self.denominator * other.numerator)

    def is_one(self) -> bool:
        return self.numerator == self.denominator

    def magnitude(self) -> "Ratio":
        return Ratio(abs(self.numerator), self.denominator)

    def squared(self) -> "Ratio":
        return self * self

    def counts(self, decimals: int) -> int:
        """The value in steps of 10^-decimals, rounded half to even."""
        if decimals < 0:
            return divide_half_even(self.numerator, self.denominator * 10**-decimals)
        return divide_half_even(self.numerator * 10**decimals, self.denominator)


def from_counts(counts: int, decimals: int) -> Ratio:
    """counts × 10^-decimals."""
    return Ratio(counts, 10**decimals) if decimals >= 0 else Ratio(counts * 10**-decimals)


def mean(values: list[Ratio]) -> Ratio:
    return sum(values, Ratio(0)).over(Ratio(len(values)))
