"""Sensor names, and what a probe's certificate may and may not say."""

import re

import pytest

from calibrator.sensors.loading import load
from sensors.samples import CVD, STANDARD_S, sprt, sprt_table, type_s_table
from sensors.sweep import PER_KELVIN

SPRT_TABLE = sprt_table([0, 50, 100])
S_TABLE = type_s_table([400, 500])


def without(probe, key):
    return {name: value for name, value in probe.items() if name != key}


def with_row(probe, row):
    return probe | {"rows": [probe["rows"][0], row]}


@pytest.mark.parametrize(
    "name", ["", "X", "JK", "Pt", "Pt0", "Pt1e2", "Pt-100", "Pt100-392", "Pt10001", "100"]
)
def test_a_stored_name_that_is_no_sensors_is_refused(name):
    with pytest.raises(ValueError, match=f"unknown sensor '{name}'"):
        load(name)


def test_a_name_that_a_released_record_may_hold_keeps_its_meaning():
    sensor = load("Pt3920")
    assert sensor.signal(0) == 3920 * 10**sensor.decimals


@pytest.mark.parametrize(
    ("probe", "key"),
    [
        (probe, key)
        for probe in (CVD, STANDARD_S, sprt(4, 6), sprt(5), sprt(7), sprt(8), sprt(9), SPRT_TABLE, S_TABLE)
        for key in probe
    ],
)
def test_every_figure_is_needed_and_checked_by_name(probe, key):
    for wrong in (without(probe, key), probe | {key: "99999"}, probe | {key: "n/a"}, probe | {key: ["1"]}):
        with pytest.raises(ValueError, match=f"'{key}'"):
            load(wrong)


REFUSED = [
    (CVD | {"b": "5.775e-7"}, "'b' = 5.775e-7 is implausible"),
    (CVD | {"a": "3.9083"}, "'a' = 3.9083 is implausible"),
    (CVD | {"c": "-4.183e-9"}, "'c' = -4.183e-9 is implausible"),
    (CVD | {"alpha": "0.00385"}, "'alpha' is not a key of kind cvd"),
    (CVD | {"range": ["100", "0"]}, "'range' must be [low, high]"),
    (CVD | {"range": ["0", "900"]}, "within -200 to 850"),
    (sprt(), "the coefficients of a sub-range are missing"),
    (sprt(8) | {"a8": "-1.2134"}, "'a8' = -1.2134 is implausible"),
    (sprt(8) | {"c8": "0"}, "'c8' is not a key"),
    (sprt(8, 9), "'a8', 'b8', 'a9', 'b9' overlap"),
    (sprt(4, 8, 10), "overlap"),
    (sprt(8) | {"range": ["0", "660"]}, "within -5 to 424"),
    (STANDARD_S | {"zn": "5.8563", "al": "3.4441"}, "'zn' = 5.8563 is implausible"),
    (sprt_table(range(0, 330, 10)), "'rows' must list 1 to 32 rows"),
    (sprt_table([*range(-190, 170, 12), 560, 960]), "more than 6 KB"),
    (with_row(SPRT_TABLE, ["100", "1.39269"]), "row 2 must be [°C, W, dW/dt]"),
    (with_row(SPRT_TABLE, ["100", "35.515", "0.003867"]), "row 2: 35.515 is implausible"),
    (with_row(SPRT_TABLE, ["100", "1.39269", "0.0986"]), "row 2: the slope 0.0986 is implausible"),
    (with_row(SPRT_TABLE, ["100", "1.39569", "0.003867"]), "rows 1 and 2 disagree"),
    (with_row(SPRT_TABLE, SPRT_TABLE["rows"][0]), "less than 1 °C apart"),
    (with_row(S_TABLE, ["1400", "14.373"]), "1400 °C is outside 200 to 1300"),
]


@pytest.mark.parametrize(("probe", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_slip_in_a_certificate_is_named(probe, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        load(probe)


def test_micropython_refuses_them_in_the_same_words(unix_port):
    script = """
from calibrator.sensors.loading import load
for probe in given:
    try:
        load(probe)
    except ValueError as error:
        print(json.dumps(str(error)))
"""
    for found, (_, message) in zip(unix_port(script, [probe for probe, _ in REFUSED]), REFUSED, strict=True):
        assert message in found


@pytest.mark.parametrize(
    ("probe", "low", "high"),
    [(without(CVD, "c"), 0, 420), (sprt(8), -5, 100), (sprt(4), -80, 5), (STANDARD_S, 250, 1200)],
)
def test_a_stated_range_replaces_the_usual_one(probe, low, high):
    sensor = load(probe | {"range": [str(low), str(high)]})
    assert (sensor.lowest, sensor.highest) == (low * PER_KELVIN, high * PER_KELVIN)


def test_a_table_follows_the_specifications_formula_with_its_rows_in_any_order():
    rows = [["600", "5.2410", "0.01021"], ["500", "4.2350", "0.00990"]]
    found = load({"kind": "type-s-table", "rows": rows}).temperature(5_262_000) / PER_KELVIN
    assert found == pytest.approx(600 + (5.262 - 5.241) / 0.01021, abs=2e-5)
