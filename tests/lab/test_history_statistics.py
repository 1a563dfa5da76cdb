"""The published examples, and the same figures from GTC and scipy."""

import math

import pytest
from GTC import type_a
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fieldcal._lab.history.statistics import (
    STRAIGHT_LINE,
    Fit,
    first_where,
    interval_test,
    students_t,
    time_to_limit,
)

# NASA-HDBK-8739.19-5, tables 7-2 to 7-7.
HANDBOOK = Fit((70, 86, 104, 135, 167, 173), (0.1, 0.11, 0.251, 0.299, 0.403, 0.615), (1, 2))
START, U_AT_START = 10.03, 0.28


def test_the_thermometer_of_gum_h3():
    shown = (21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511)
    corrections = (171, 169, 166, 159, 164, 165, 156, 157, 159, 161, 160)
    fit = Fit([one - 20 for one in shown], [-one / 1000 for one in corrections], STRAIGHT_LINE)
    assert (round(fit.at(0), 4), round(fit.u_of_curve(0), 4)) == (-0.1712, 0.0029)
    assert (round(fit.coefficients[1], 5), round(fit.s, 4)) == (0.00218, 0.0035)
    assert (round(fit.at(10), 4), round(fit.u_of_curve(10), 4)) == (-0.1494, 0.0041)
    assert round(fit.half_width(10, 0.95), 6) == 0.012258


def test_the_handbooks_drift():
    assert HANDBOOK.coefficients == pytest.approx([1.5741e-4, 1.674e-5], rel=2e-4)
    assert round(HANDBOOK.s, 4) == 0.0708


def test_the_handbooks_three_intervals():
    assert round(time_to_limit(HANDBOOK, START, U_AT_START, (9, 11), 0.9, 1000), 1) == 140.1
    # 90 % on one side is 80 % on two.
    assert round(time_to_limit(HANDBOOK, START, U_AT_START, (-math.inf, 11), 0.8, 1000), 2) == 171.75
    assert round(first_where(lambda time: HANDBOOK.u_of_next(time, U_AT_START) >= 0.5, 0, 1000), 2) == 327.15


def test_there_is_no_interval_if_a_limit_is_passed_at_the_start():
    assert time_to_limit(HANDBOOK, 10.5, U_AT_START, (9, 11), 0.9, 1000) is None


@pytest.mark.parametrize(
    ("passed", "days", "confidence", "new_days"),
    [(15, 365, 0.9949, 231), (14, 365, 0.9993, 205), (16, 730, 0.9682, 523)],
)
def test_the_tutorials_examples_of_method_a3(passed, days, confidence, new_days):
    found, factor = interval_test(passed, 20, 0.95)
    assert (round(found, 4), round(days * factor)) == (confidence, new_days)


@settings(max_examples=25)
@given(st.integers(1, 300), st.floats(0, 1))
def test_method_a3_follows_the_binomial_and_at_most_halves(count, share):
    passed = round(count * share)
    confidence, factor = interval_test(passed, count, 0.95)
    assert confidence == pytest.approx(1 - 2 * stats.binom.cdf(passed, count, 0.95), abs=1e-9)
    assert 0.5 <= factor <= 1
    assert (factor < 1) == (confidence > 0.5)


@pytest.mark.parametrize("dof", [1, 2, 3, 4, 9, 30, 501])
def test_students_t(dof):
    assert students_t(0.95, dof) == pytest.approx(stats.t.ppf(0.975, dof), rel=1e-8)


@settings(max_examples=25)
@given(st.dictionaries(st.integers(0, 8000), st.integers(-999, 999), min_size=3, max_size=12))
def test_a_straight_line_is_gtcs(points):
    days, errors = list(points), [one / 1000 for one in points.values()]
    fit, theirs = Fit(days, errors, STRAIGHT_LINE), type_a.line_fit(days, errors)
    predicted = theirs.y_from_x(9000)
    assert fit.at(9000) == pytest.approx(predicted.x, rel=1e-6, abs=1e-7)
    assert fit.u_of_next(9000) == pytest.approx(predicted.u, rel=1e-6, abs=1e-7)
