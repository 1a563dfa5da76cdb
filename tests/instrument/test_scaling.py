from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibrator.instrument.manual.scaling import scaled

ENDS = st.integers(-27_000_000, 330_000_000)


@pytest.mark.parametrize(
    ("milliamps", "span", "expected"),
    [(12, (0, 200), (50, 100)), (8, (100, -100), (25, 50)), (3.8, (0, 800), (-1.25, -10))],
)
def test_by_hand(milliamps, span, expected):
    counts = [round(number * 100_000) for number in (milliamps, *span)]
    assert [number / 100_000 for number in scaled(*counts)] == list(expected)


@pytest.mark.parametrize("current", [None, 0, 360_000, 2_100_000, 2_175_000])
def test_a_failure_signal_is_no_temperature(current):
    assert scaled(current, 0, 10_000_000) is None


@given(st.integers(360_001, 2_099_999), ENDS, ENDS)
def test_the_value_lies_on_the_line_through_both_ends(current, low, high):
    exact = Fraction(low * (2_000_000 - current) + high * (current - 400_000), 1_600_000)
    assert abs(scaled(current, low, high)[1] - exact) <= Fraction(1, 2)
