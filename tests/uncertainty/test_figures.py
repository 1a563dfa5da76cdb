"""Standards and heat sources as numbers, and the laboratory's CMC. GTC gives the expected values."""

import math

import pytest
from GTC import type_b

from support.budgets import BATH, DIG, component, evaluated, gaps, steady, thermometer, transmitter
from support.evaluating import records_on_unix_port, refusal, save

RESOLUTION = type_b.uniform(0.005)
OF_THE_BATH = (type_b.uniform(0.02), type_b.uniform(0.01))


def combined(record):
    return [float(result["u_c"]) for result in record["results"]]


def test_figures_enter_by_themselves_where_they_serve(tmp_path, unix_port):
    standards = """
[standards.LOW]
uncertainty = [[100, 0.09], [0, "30 mK"]]
k = 3
drift = "±0.02 °C"
range = [0, 100]
[standards.HIGH]
uncertainty = "0.2 °C + 0.1 %reading"
range = [101, 1000]
[heat_sources.F]
kind = "furnace"
range = [250, 1200]
uniformity = 0.25
"""
    record = evaluated(
        tmp_path, thermometer(standards + BATH, 'reference = ["LOW", "HIGH"]\n'), steady(50, 280, 600)
    )
    assert combined(record) == pytest.approx(
        [
            math.hypot(0.06 / 3, type_b.uniform(0.02), *OF_THE_BATH, RESOLUTION),
            math.hypot(0.48 / 2, *OF_THE_BATH, RESOLUTION),
            math.hypot(0.8 / 2, type_b.uniform(0.25), RESOLUTION),
        ],
        rel=1e-5,
    )
    assert [(one["reference"], one["heat_source_id"]) for one in record["readings"]] == [
        ("LOW", "B"),
        ("HIGH", "B"),
        ("HIGH", "F"),
    ]
    assert (record["format"], record["warnings"]) == (2, [])
    assert records_on_unix_port(unix_port, [tmp_path])[0]["results"] == record["results"]


def test_a_task_names_its_heat_sources(tmp_path):
    block = '[heat_sources."Block 9"]\nkind = "dry block"\nuniformity = "0.1 °C"\n'
    record = evaluated(tmp_path, thermometer(DIG + BATH + block, 'heat_sources_used = "block 9"\n'))
    assert combined(record) == pytest.approx([math.hypot(0.025, type_b.uniform(0.1), RESOLUTION)], rel=1e-5)
    assert record["readings"][0]["heat_source"] == "dry-block"
    assert "other-heat-source" not in [one["kind"] for one in record["deviations"]]


def test_another_calibrator_is_source_and_meter(tmp_path):
    other = '[standards.CAL]\nuncertainty = ["0.1 °C", "0.02 %reading + 2 µA"]\n'
    record = evaluated(tmp_path, transmitter(other))
    expected = [math.hypot(0.05 * 16 / 400, (2e-4 * current + 0.002) / 2) for current in (4.01, 20.01)]
    assert (combined(record), gaps(record)) == (pytest.approx(expected, rel=1e-5), {})


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (component("Certificate", "expanded = 0.05\nk = 2"), (0.025, *OF_THE_BATH)),
        (component("标准器证书", "expanded = 0.08\nk = 2"), (0.04, *OF_THE_BATH)),
        (component("Bath uniformity", "half_width = 0.01"), (0.025, *OF_THE_BATH)),
        (component("Bath", "half_width = 0.1"), (0.025, type_b.uniform(0.1))),
        (component("x", 'half_width = 0.01\ncovers = "stability"'), (0.025, *OF_THE_BATH)),
        # Other effects add.
        (component("Reference self-heating", "standard = 0.01"), (0.01, 0.025, *OF_THE_BATH)),
        (component("Non-linearity", "standard = 0.01"), (0.01, 0.025, *OF_THE_BATH)),
    ],
)
def test_nothing_is_counted_twice(tmp_path, written, expected):
    record = evaluated(tmp_path, thermometer(DIG + BATH + written))
    assert combined(record) == pytest.approx([math.hypot(*expected, RESOLUTION)], rel=1e-5)


def test_corrections_are_interpolated_and_added(tmp_path):
    task = thermometer(DIG + "corrections = [[0.02, 0.02], [99.98, -0.05]]\n" + BATH).replace("1000]", "100]")
    results = evaluated(tmp_path, task, steady(0, 50, 100, error=0))["results"]
    assert [one["correction"] for one in results] == ["0.02", "-0.015", "-0.05"]
    assert [one["actual"] for one in results] == ["0.02", "49.985", "99.95"]
    assert [one["error"] for one in results] == ["-0.02", "0.015", "0.05"]
    assert "corrections: they do not reach 150 °C" in refusal(
        save(tmp_path, task.replace("100]", "200]"), steady(150))
    )


def test_no_u_below_the_cmc_is_printed_and_the_verdict_uses_it(tmp_path):
    cmc = '[[cmc]]\nrange = [0, 100]\nuncertainty = "0.204 °C"\n'
    cmc += '[[cmc]]\nrange = [0, 300]\nuncertainty = 1\nprocedure = "online"\n'
    task = thermometer(DIG + BATH + cmc, unit="resolution = 0.01\ntolerance = 0.3\n")
    inside, outside = evaluated(tmp_path, task, steady(50, 200, error=0.2))["results"]
    assert (inside["U"], inside["reported"]["U"], inside["cmc"]) == ("0.204", "0.21", True)
    assert (inside["verdict"], outside["verdict"]) == ("undetermined", "pass")
    assert (inside["u_c"], outside["reported"]["U"]) == (outside["u_c"], "0.06")


@pytest.mark.parametrize(
    ("tables", "keys", "cause"),
    [
        ("[standards.A]\nk = 2\n", "", "standards.A.k: goes with `uncertainty`"),
        ("[standards.A]\nuncertainty = 0\n", "", "standards.A.uncertainty: must be above zero"),
        ("[standards.A]\nuncertainty = '5 furlongs'\n", "", "unknown unit"),
        ("[standards.A]\nuncertainty = [[0, 1], [0, 2]]\n", "", "0 °C has two rows"),
        ("[standards.A]\ncorrections = [0, 1]\n", "", "rows of two numbers"),
        ("[standards.A]\ncorrections = [[0, 0.1], [1000, 999.9]]\n", "", "999.9 °C is no correction"),
        (DIG + DIG.replace("DIG", "B"), "", "say which of DIG, B"),
        (
            DIG + "[standards.A]\ncorrections = [[0, 1]]\n",
            "reference = 'DIG'\nequipment = 'A'\n",
            "only a `reference`",
        ),
        (DIG + "drift = '1 µV'\n", "", "'Drift: DIG': no output, sensor or reference here is in mV"),
        (BATH, "heat_sources_used = ['C']\n", "there is no [heat_sources.C]; there is B"),
        (BATH.replace("10 mK", "1 mA"), "", "heat_sources.B.stability"),
    ],
)
def test_bad_figures(tmp_path, tables, keys, cause):
    assert cause in refusal(save(tmp_path, thermometer(tables, keys), steady(50)))
