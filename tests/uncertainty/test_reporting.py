"""What is printed of a result: its coverage factor, its digits and its verdict."""

import random
from decimal import Decimal

import pytest
from GTC import reporting, type_a, ureal

from support.budgets import BATH, DIG, component, evaluated, steady, thermometer, transmitter
from support.evaluating import records_on_unix_port, save


def test_degrees_of_freedom_and_students_k_agree_with_gtc(tmp_path, unix_port):
    chance, folders, expected = random.Random(1908), [], []
    for index in range(120):
        values = [round(chance.gauss(4.01, 0.003), 5) for _ in range(chance.randint(2, 9))]
        study = [round(chance.gauss(4, 0.001), 5) for _ in range(chance.randint(2, 12))]
        size, dof = round(10 ** chance.uniform(-4, -2.3), 6), chance.choice([None, 3, 50])
        tables = component("a", f"standard = '{size:f} mA'\n" + (f"dof = {dof}" if dof else ""))
        tables += component("b", f"study = {study}\nunit = 'mA'\nmean_of = {len(study)}\nof = 'reference'")
        readings = "point,T\n" + "".join(f"0,{value}\n" for value in values)
        folders.append(save(tmp_path / str(index), transmitter(tables, "coverage = 'student'\n"), readings))
        expected.append(
            type_a.estimate(values) + type_a.estimate(study) + ureal(0, size, dof or float("inf"))
        )
    factors = set()
    for error, record in zip(expected, records_on_unix_port(unix_port, folders), strict=True):
        (result,) = record["results"]
        assert float(result["dof"] or "inf") == pytest.approx(error.df, abs=0.051, rel=1e-4)
        assert float(result["k"]) == pytest.approx(reporting.k_factor(int(error.df + 1e-9)), abs=0.0051)
        assert float(result["U"]) == pytest.approx(float(result["k"]) * error.u, rel=1e-4)
        factors.add(result["k"])
    assert {"12.71", "4.3", "3.18", "2.78", "2.57", "1.96"} <= factors


def test_k_is_2_unless_asked(tmp_path):
    scattered = "point,reference,T\n50,50,50.10\n50,50,50.50\n100,100,100.10\n100,100,100.10\n"
    first, second = evaluated(tmp_path, thermometer(DIG + BATH), scattered)["results"]
    assert [(one["k"], one["dof"]) for one in (first, second)] == [("2", "1"), ("2", None)]


def test_a_row_shows_the_digit_that_decides(tmp_path):
    task = thermometer(DIG + BATH, unit="resolution = 0.1\ntolerance = 0.5\n")
    readings = "point,reference,T\n0,0.01,0.5\n25,24.96,25.5\n50,49.999,50.5\n"
    results = evaluated(tmp_path, task, readings)["results"]
    assert [(one["reported"]["error"], one["reported"]["U"], one["verdict"]) for one in results] == [
        ("0.5", "0.1", "pass"),
        ("0.54", "0.08", "fail"),
        ("0.501", "0.081", "fail"),
    ]


@pytest.mark.parametrize("rule", ["JJF 1094", "simple", "guarded", "four-way"])
def test_the_printed_figures_give_the_printed_verdict(tmp_path, rule):
    chance = random.Random(8)
    task = thermometer(
        DIG.replace("0.05", "0.17") + BATH,
        f"decision_rule = '{rule}'\n",
        "resolution = 0.1\ntolerance = 0.5\n",
    )
    rows = "".join(f"{point},{point + chance.uniform(-0.3, 0.3):.3f},{point}.5\n" for point in range(90))
    seen = set()
    for result in evaluated(tmp_path, task, "point,reference,T\n" + rows)["results"]:
        error, u = abs(Decimal(result["reported"]["error"])), Decimal(result["reported"]["U"])
        limit = Decimal("0.5")
        by_rule = {
            "JJF 1094": "pass" if error <= limit - u else "fail" if error >= limit + u else "undetermined",
            "simple": "pass" if error <= limit else "fail",
            "guarded": "pass" if error <= limit - u else "fail",
            "four-way": ("pass", "conditional-pass", "conditional-fail", "fail")[
                sum(error > edge for edge in (limit - u, limit, limit + u))
            ],
        }
        assert result["verdict"] == by_rule[rule]
        assert error.as_tuple().exponent == u.as_tuple().exponent
        seen.add(result["verdict"])
    assert len(seen) == {"JJF 1094": 3, "four-way": 4}.get(rule, 2)


@pytest.mark.parametrize(("size", "mean", "u"), [("1.2 µA", "4.0123", "0.0024"), ("60 µA", "4.01", "0.12")])
def test_a_transmitters_output_ends_where_u_does(tmp_path, size, mean, u):
    task = transmitter(component("Meter", f"standard = '{size}'"))
    (result,) = evaluated(tmp_path, task, "point,T\n0,4.01234\n")["results"]
    assert [result["reported"][key] for key in ("mean", "U")] == [mean, u]
    assert len(result["reported"]["ideal"]) == len(mean)


def test_a_display_may_drop_a_digit(tmp_path):
    readings = "point,reference,T\n150,150,150.4\n200,200,201\n250,250,251\n"
    record = evaluated(tmp_path, thermometer(DIG + BATH, unit="resolution = 0.1\n"), readings)
    assert [(one["kind"], one["points"]) for one in record["warnings"]] == [
        ("coarse-readings", ["200", "250"])
    ]
    record = evaluated(
        tmp_path, thermometer(DIG + BATH, unit="resolution = [[199.9, 0.1], [1000, 1]]\n"), readings
    )
    assert record["warnings"] == []
    assert [float(one["U"]) for one in record["results"]] == pytest.approx([0.0806, 0.580, 0.580], rel=1e-3)


def test_a_zero_that_a_spreadsheet_left_off_is_no_coarser_display(tmp_path):
    readings = "point,reference,T\n0,0,0\n50,50,50.1\n100,100,100\n150,150,150.1\n200,200,200\n"
    assert evaluated(tmp_path, thermometer(DIG + BATH, unit="resolution = 0.1\n"), readings)["warnings"] == []


def test_a_warning_names_every_point_that_it_concerns(tmp_path):
    task = thermometer(DIG + BATH, unit="resolution = 0.01\ntolerance = '0.1 %reading'\n")
    (warning,) = evaluated(tmp_path, task, steady(50, 100, 250))["warnings"]
    assert (warning["kind"], warning["point"], warning["points"]) == (
        "standard-too-coarse",
        "50",
        ["50", "100"],
    )
