"""Rounding and verdicts on the unix port, against Python's decimal module."""

import random
from decimal import ROUND_HALF_EVEN, ROUND_UP, Context, Decimal, localcontext

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from calibrator.numeric.text import parse
from calibrator.uncertainty.conformity import verdict
from calibrator.uncertainty.rounding import report, root_digits

REPORT = """
from calibrator.numeric.text import parse
from calibrator.uncertainty.rounding import report
for error, expanded, digits, upward, finest in given:
    print(json.dumps(report(parse(error), parse(expanded).squared(), digits, upward, finest)))
"""


def by_decimal(error, expanded, digits, upward, finest):
    mode = ROUND_UP if upward else ROUND_HALF_EVEN
    last = max(Decimal(expanded).adjusted() - digits + 1, -finest)
    rounded = Decimal(expanded).quantize(Decimal(1).scaleb(last), mode) or Decimal(1).scaleb(last)
    if rounded < Decimal("0.95") * Decimal(expanded):
        rounded = Decimal(expanded).quantize(Decimal(1).scaleb(last), ROUND_UP)
    rounded = Context(prec=digits).plus(rounded)
    value = Decimal(error).quantize(rounded, ROUND_HALF_EVEN)
    return [f"{value if value else abs(value):f}", f"{rounded:f}"]


@pytest.mark.parametrize(
    ("error", "expanded", "digits", "upward", "finest", "expected"),
    [
        ("0.0125", "0.0125", 2, False, 8, ("0.012", "0.012")),
        ("-0.0135", "0.0135", 2, False, 8, ("-0.014", "0.014")),
        ("0.3", "0.143", 2, False, 1, ("0.3", "0.2")),
        ("1.3", "1.48", 2, False, 0, ("1", "2")),
        ("0.3", "0.105", 2, False, 1, ("0.3", "0.1")),
        ("0.12345", "0.0996", 2, False, 8, ("0.12", "0.10")),
        ("0.149", "0.095", 1, False, 8, ("0.1", "0.1")),
        ("1.26", "0.0901", 1, True, 8, ("1.3", "0.1")),
        ("-0.04", "0.004", 2, False, 1, ("0.0", "0.1")),
        ("1234", "150", 1, False, 8, ("1200", "200")),
    ],
)
def test_ties_new_digits_and_zeros(error, expanded, digits, upward, finest, expected):
    assert report(parse(error), parse(expanded).squared(), digits, upward, finest) == expected


def test_random_values_on_the_unix_port(unix_port):
    chance = random.Random(8170)

    def short_number():
        # Few digits, and many fives and nines: ties and carries are common.
        digits = "".join(chance.choices("0123455599", k=chance.randint(1, 4)))
        return f"{Decimal(digits).scaleb(chance.randint(-6, 0)):f}"

    cases = [
        [
            chance.choice(("", "-")) + short_number(),
            expanded,
            chance.choice((1, 2)),
            chance.random() < 0.3,
            chance.choice((0, 1, 2, 8)),
        ]
        for expanded in (short_number() for _ in range(4000))
        if Decimal(expanded)
    ]
    assert unix_port(REPORT, cases) == [by_decimal(*case) for case in cases]


@given(st.decimals("1e-12", "1e6", places=12))
@example(Decimal("2"))
def test_square_roots(square):
    with localcontext(prec=6):
        assert Decimal(root_digits(parse(f"{square:f}"), 6).decode()) == square.sqrt()


@given(st.integers(-40, 40), st.integers(1, 20), st.integers(1, 30))
def test_verdict_follows_jjf_1094(error, expanded, tolerance):
    if 3 * expanded <= tolerance:
        expected = "pass" if abs(error) <= tolerance else "fail"
    elif abs(error) <= tolerance - expanded:
        expected = "pass"
    else:
        expected = "fail" if abs(error) >= tolerance + expanded else "undetermined"
    assert verdict(parse(str(error)), parse(str(expanded**2)), parse(str(tolerance))) == expected


@given(st.integers(-40, 40), st.integers(1, 20), st.integers(1, 30))
def test_verdicts_follow_ilac_g8(error, expanded, tolerance):
    def by(rule):
        return verdict(parse(str(error)), parse(str(expanded**2)), parse(str(tolerance)), rule)

    assert by("simple") == ("pass" if abs(error) <= tolerance else "fail")
    assert by("guarded") == ("pass" if abs(error) <= tolerance - expanded else "fail")
    limits = {
        "pass": tolerance - expanded,
        "conditional-pass": tolerance,
        "conditional-fail": tolerance + expanded,
    }
    assert by("four-way") == next((name for name, limit in limits.items() if abs(error) <= limit), "fail")
