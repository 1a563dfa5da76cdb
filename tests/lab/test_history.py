"""`fieldcal lab history`: drift, advice, Rtp and the plots."""

import json
import math
import random
from datetime import date, timedelta
from decimal import Decimal
from xml.etree import ElementTree

import numpy
import pytest
from scipy import optimize, stats

from fieldcal._lab import register
from fieldcal._lab.history import history_of, plots
from fieldcal._lab.history.drift import Drift, PointDrift, fitted
from support import journals
from support.documents import resealed, simulated
from support.histories import Register, calibrated, from_sheet, on_day

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def yearly(tmp_path):
    """From errors at 100 °C, each as found or (as found, as left), on 1 March from 2021."""

    def made(*errors, **unit):
        stages = [one if isinstance(one, tuple) else (one,) for one in errors]
        records = [calibrated("2021-03-01", *one, **unit) for one in stages]
        return Register(tmp_path, *(on_day(one, f"{2021 + at}-03-01") for at, one in enumerate(records)))

    return made


def advice(lab, *options):
    return lab.json("history", "TI-1", *options)["advice"]


def texts(svg):
    return [one.text for one in ElementTree.fromstring(svg).iter(SVG + "text")]


def test_drift_runs_from_as_left_to_the_next_as_found(yearly):
    lab = yearly(0.1, (0.42, 0), 0.27, (0.6, -0.1), 0.19)
    days, drifts = numpy.array([365, 365, 366, 365]), numpy.array([0.32, 0.27, 0.33, 0.29])
    (rate,), (squares,), *_ = numpy.linalg.lstsq(days[:, None], drifts)
    u_left = float(calibrated("2021-03-01", 0.19)["results"][1]["u_c"])

    def band(after):
        u = math.sqrt(u_left**2 + squares / 3 * (1 + after**2 / (days @ days)))
        return stats.t.interval(0.95, 3, 0.19 + rate * after, u)

    found = lab.json("history", "TI-1")
    assert found["drift"][1]["degC_a_year"] == pytest.approx(rate * 365.25, abs=1e-6)
    assert found["drift"][1]["prediction_degC"] == pytest.approx(band(365.25), abs=1e-6)
    assert found["drift"][0]["degC_a_year"] == 0
    with lab.open() as opened:
        weakest = history_of(opened, 1).weakest
    assert weakest.days_in_tolerance() == pytest.approx(optimize.brentq(lambda t: band(t)[1] - 1, 0, 3000))


def test_the_prediction_interval_holds_the_next_error_95_times_in_100():
    chance, held = random.Random(1), 0
    left = register.PointError("as-left", Decimal(0), Decimal(0), None, None, None, None, None)
    for _ in range(2000):
        spans = [chance.randint(200, 500) for _ in range(4)]
        *past, last = [Drift(date.min, days, days / 1000 + chance.gauss(0, 0.05)) for days in spans]
        error, half = PointDrift(Decimal(0), past, date.min, left, fitted(past)).predicted(last.days)
        held += abs(last.degc - error) <= half
    assert stats.binomtest(held, 2000, 0.95).pvalue > 0.01


@pytest.mark.parametrize(
    ("errors", "months", "basis", "said"),
    [
        ((0.1,), 12, "too-few", "too few calibrations"),
        ((0.1, 0.19, 0.27), 12, "too-few", "it has 3"),
        # One failure in one halves the interval, which is A3's limit.
        ((0.1, (1.2, 0)), 6, "found-out", "out of tolerance in 1 of 1"),
        ((0.1, (0.9, 0)), 9, "found-near", "90 % of its tolerance at 100 °C"),
        ((0.1, 0.1, 0.1, 0.1), 18, "stable", "may be lengthened"),
        # 0.3 °C a year leaves 0.4 °C of room for 16 months, less the prediction interval.
        ((-0.3, 0, 0.3, 0.6), 15, "drift", "drifts by +0.3 °C a year"),
        ((0, 0.3, 0.6, 0.9), 3, "drift", "Shorten the interval to 3 months"),
        # Nothing is assured, so the mean drift decides: 0.1 °C of room at 0.4 °C a year.
        ((0.3, 0, -0.3, -0.9), 3, "no-margin", "not one month is assured"),
        ((1.2,), 12, "too-few", "last left out of tolerance"),
    ],
)
def test_advice(yearly, errors, months, basis, said):
    found = advice(yearly(*errors))
    assert (found["interval_months"], found["basis"]) == (months, basis)
    assert said in found["reason"]


def test_a_failure_keeps_the_interval_from_growing(yearly):
    assert advice(yearly(0.1, (1.2, 0), *[0.1] * 28))["interval_months"] == 12


def test_a_point_that_is_new_keeps_the_interval_from_growing(yearly):
    lab, record = yearly(0.1, 0.1, 0.1, 0.1), on_day(calibrated("2021-03-01", 0.1), "2025-03-01")
    lab.add(resealed(record, results=[*record["results"], record["results"][1] | {"point": "50"}]))
    assert advice(lab)["reason"].startswith("Keep the interval of 12 months. At 50 °C there are too few")


def test_with_no_tolerance_the_drift_is_given_and_the_interval_kept(yearly):
    found = yearly(0, 0.3, 0.6, 0.9, tolerance=None).json("history", "TI-1")
    assert found["drift"][1]["degC_a_year"] == pytest.approx(0.3, abs=0.001)
    assert (found["advice"]["interval_months"], found["advice"]["basis"]) == (12, "no-tolerance")


def test_advice_does_not_compound_when_it_is_followed(yearly):
    lab = yearly(0.1, (1.2, 0))
    lab.run("set", "TI-1", "--interval", advice(lab)["interval_months"])
    assert advice(lab)["reason"].startswith("Keep the interval of 6 months")


def test_repeats_within_days_are_no_drift_and_hide_no_failure(yearly):
    lab = yearly(0.1, (1.2, 0))
    lab.add(*(on_day(calibrated("2021-03-01", 0.1), f"2022-03-0{day}") for day in (2, 3, 4, 5)))
    found = lab.json("history", "TI-1")
    assert found["drift"][1] == {"point": "100", "intervals": 1}
    assert found["advice"]["interval_months"] == 6


def test_a_field_check_is_no_drift_but_its_adjustment_is_a_new_start(yearly):
    lab = yearly(0.1, 0.19)
    lab.add(resealed(on_day(calibrated("2021-03-01", 0.9), "2022-06-01"), field_check=True))
    lab.add(resealed(on_day(calibrated("2021-03-01", 0.9, 0), "2022-09-01"), field_check=True))
    lab.add(on_day(calibrated("2021-03-01", 0.27), "2023-03-01"))
    with lab.open() as opened:
        drifts = history_of(opened, 1).points[1].drifts
    assert [(one.days, one.degc) for one in drifts] == [(365, 0.09), (181, 0.27)]


def test_the_order_of_adding_changes_nothing(tmp_path):
    first = date(2021, 3, 1)
    errors = (0.1, 0.19, 0.27, 0.6, 0.9)
    records = [
        on_day(calibrated("2021-03-01", one), str(first + timedelta(300 * at)))
        for at, one in enumerate(errors)
    ]
    expected = Register(tmp_path / "in-order", *records).json("history", "TI-1")
    assert [one["date"] for one in expected["calibrations"]] == [one["started"] for one in records]
    for seed in range(3):
        random.Random(seed).shuffle(records)
        assert Register(tmp_path / str(seed), *records).json("history", "TI-1") == expected


def test_the_worse_stroke_is_held_against_the_tolerance(tmp_path):
    lab = Register(tmp_path, journals.in_strokes())
    # The mean is 0.01 mA and the strokes lie 0.24 mA apart, at 0.16 mA a degree.
    assert "+0.0625 °C at 50 °C, hysteresis 1.5 °C" in lab.run("history", "TT-1").stdout
    with lab.open() as opened:
        assert history_of(opened, 1).points[1].limit == 0.5 - 0.75


def test_a_task_in_fahrenheit_is_shown_in_fahrenheit_and_stored_in_celsius(tmp_path):
    task = """
        procedure = "thermometer"
        component = [{name = "Reference", standard = "0.01 °C"}]
        unit = { tag = "TI-1", range = ["32 °F", "212 °F"], tolerance = "1.8 °F" }
    """
    sheet = "point,reference,TI-1\n" + "212,212.00,{0}\n" * 2
    shown = ("212.00", "212.18", "212.36", "212.54")
    lab = Register(
        tmp_path, *(from_sheet(task, sheet.format(one), f"{2021 + at}-03-01") for at, one in enumerate(shown))
    )
    found = lab.json("history", "TI-1")
    last = found["calibrations"][-1]["results"][0]
    assert [Decimal(last[key]) for key in ("point", "error_degC", "tolerance_degC")] == [
        100,
        Decimal("0.3"),
        1,
    ]
    assert "At 212 °F it drifts by +0.18 °F a year" in found["advice"]["reason"]
    with lab.open() as opened:
        labels = texts(plots.errors_plot(history_of(opened, 1), "en"))
    assert {"Error / °F", "212 °F", "2"} <= set(labels)


def test_the_plot_puts_errors_between_the_tolerance_lines_to_scale(yearly, tmp_path):
    yearly(0.1, (0.9, 0), 0.3, 0.6).run("history", "TI-1", "--plot", tmp_path / "plot.svg")
    svg = ElementTree.parse(tmp_path / "plot.svg").getroot()
    dashed = [one for one in svg.iter(SVG + "polyline") if one.get("stroke-dasharray")]
    upper, lower = (float(one.get("points").split(",")[-1]) for one in dashed[:2])
    _, found, left = [[float(one.get("cy")) for one in marks] for marks in svg.iter(SVG + "g")][1:4]
    errors = [1 - 2 * (y - upper) / (lower - upper) for y in found + left]
    assert errors == pytest.approx([0.1, 0.9, 0.3, 0.6, 0], abs=0.005)
    assert "95 % prediction interval at 100 °C" in texts(ElementTree.tostring(svg))


def test_chinese_advice_and_plots_have_no_english(yearly):
    lab = yearly(0.1, (1.2, 0), 0.3, 0.6)
    with lab.open() as opened:
        history = history_of(opened, 1)
    said = texts(plots.errors_plot(history, "zh")) + texts(plots.drift_plot(history, "zh"))
    said.append(advice(lab, "--lang", "zh")["reason"])
    assert "缩短" in said[-1]
    assert not [text for text in said if any(one.islower() for one in text or "")]


def test_one_calibration_has_a_plot_and_an_undated_one_has_none(tmp_path):
    lab = Register(
        tmp_path / "lab", calibrated("2021-03-01", 0, tolerance=None), calibrated(None, tag="TI-2")
    )
    lab.run("history", "TI-1", "--plot", tmp_path / "one.svg")
    assert "2021-03-01" in texts((tmp_path / "one.svg").read_text("utf-8"))
    assert "no dated errors" in lab.refusal("history", "TI-2", "--plot", tmp_path / "none.svg")
    assert "must end in .svg" in lab.refusal("history", "TI-1", "--plot", tmp_path / "one.png")


def test_an_sprts_rtp_is_charted_in_millikelvin(tmp_path):
    record = simulated("thermometer")
    certified = Decimal(record["task"]["standards"][0]["probe"]["rtp"])
    # ITS-90's reference function rises by 0.0039885 a kelvin at the triple point. The last was skipped.
    ohms = [f"{certified * (1 + Decimal('3.9885e-6') * mk):.8f}" for mk in (0, 2, 4)] + [None]
    lab = Register(
        tmp_path,
        *(
            resealed(on_day(record, f"{2021 + at}-03-01"), rtp=[{"standard": "SPRT-1", "ohm": ohm}])
            for at, ohm in enumerate(ohms)
        ),
    )
    assert [one["mK"] for one in lab.json("history", "SPRT-1")["rtp"]] == [0, 2, 4]
    assert "+2.00 mK a year" in lab.run("history", "S-1021", "--plot", tmp_path / "rtp.svg").stdout
    assert {"SIMULATED", "on its certificate"} <= set(texts((tmp_path / "rtp.svg").read_text("utf-8")))


def test_json_is_ascii_and_has_the_promised_keys(yearly):
    said = yearly(0.1, customer="示例化工").run("history", "ｔｉ－１", "--json").stdout
    found = json.loads(said)
    assert said.isascii()
    assert (found["customer"], len(found["calibrations"])) == ("示例化工", 1)
    assert {"interval_months", "reason"} <= found["advice"].keys()
