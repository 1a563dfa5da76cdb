"""Tasks written in °F and K. Expected values are by hand: t/°C = (t/°F - 32) × 5/9 = T/K - 273.15."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from calibrator.numeric.ratio import Ratio
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors import units
from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from support.rig import task_from


def thermometer(unit='range = "0 to 300 °F"', top="", below=""):
    return f'procedure = "thermometer"\n{top}\n[[unit]]\ntag = "TI-7"\n{unit}\n{below}'


def in_fahrenheit(unit="", **others):
    return thermometer(f'range = "0 to 300 °F"\n{unit}', **others)


@pytest.mark.parametrize(
    "written",
    [
        '"-40 to 392 °F"',
        '"-40~392℉"',
        '"(-40～392) ºF"',
        '"-40F-392F"',
        '"-40 deg F ... 392 deg F"',
        '"-40至392华氏度"',
        '["-40 °F", "392 °F"]',
        '[-40, "392 degF"]',
    ],
)
def test_a_range_in_fahrenheit(written):
    task = task_from(thermometer(f"range = {written}"))
    assert (task["scale"], task["format"], task["units"][0]["range"]) == ("degF", 3, ["-40", "200"])


def test_a_range_in_kelvin():
    task = task_from(thermometer('range = "250-400 K"\nresolution = "10 mK"', "points = [250, 273.15, 400]"))
    assert (task["scale"], task["points"]) == ("K", ["-23.15", "0", "126.85"])
    assert task["units"][0]["resolution"] == "0.01"


def test_a_task_in_celsius_may_have_figures_in_fahrenheit_and_keeps_its_format():
    task = task_from(
        thermometer(
            'range = "0 to 100 °C"\nresolution = "0.18 °F"\ntolerance = "0.9 °F"',
            'points = ["0 °C", "122 °F", "373.15 K"]',
        )
    )
    assert "scale" not in task
    assert (task["format"], task["points"]) == (1, ["0", "50", "100"])
    assert task["units"][0]["resolution"] == "0.1"
    assert task["units"][0]["tolerance"] == {"fixed": "0.5", "unit": "degC"}


def test_usual_points_are_round_in_the_units_scale_and_include_the_ice_point():
    task = parsed_task(task_from(thermometer('range = "-20 to 180 °F"').replace("thermometer", "online")))
    assert [task.scale.text(point) for point in task.units[0].points] == [
        "-20",
        "30",
        "32",
        "80",
        "130",
        "180",
    ]


def test_a_differential_range_is_a_difference_and_its_base_is_not():
    task = task_from(
        'procedure = "transmitter"\ndifferential_base = 68\npoints = [0, 45, 90]\n'
        '[[unit]]\ntag = "TD"\nsensor = "Pt100"\nrange = "0 to 90 °F"'
    )
    assert (task["differential_base"], task["points"]) == ("20", ["0", "25", "50"])
    assert task["units"][0]["range"] == ["0", "50"]


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("0.9", {"fixed": "0.5"}),
        ("1 °F", {"fixed": "0.5555555556"}),
        ("0.3 °C", {"fixed": "0.3"}),
        ("0.2 %reading + 0.9", {"of_reading": "0.002", "fixed": "0.5", "scale": "degF"}),
        ("0.2 %reading + 0.3 °C", {"of_reading": "0.002", "fixed": "0.3", "scale": "degF"}),
        ("(0.3 + 0.005|t|) °C", {"of_reading": "0.005", "fixed": "0.3"}),
        ("(0.54 + 0.005|t|) °F", {"of_reading": "0.005", "fixed": "0.3", "scale": "degF"}),
        ("max(0.9, 0.1 %span)", {"fixed": "0.5", "or": {"of_span": "0.001", "unit": "degC"}}),
    ],
)
def test_a_tolerance_beside_a_range_in_fahrenheit(written, stored):
    task = task_from(in_fahrenheit(f'tolerance = "{written}"'))
    assert task["units"][0]["tolerance"] == stored | {"unit": "degC"}


def test_equipment_is_in_the_scale_of_its_own_range():
    task = task_from(
        in_fahrenheit(
            below="""
[standards.DIG]
range = "-4 to 392 °F"
uncertainty = [[-4, 0.09], [392, 0.18]]
drift = 0.036
corrections = [[-4, -0.09], [392, "0.1 °C"]]
[heat_sources.B]
kind = "bath"
range = "-30 to 160 °C"
uniformity = 0.01
stability = "0.036 °F"
[[cmc]]
range = "32 to 212 °F"
uncertainty = 0.27
[[component]]
name = "Immersion"
above = "212 °F"
unit = "°F"
half_width = "0.045"
"""
        )
    )
    (standard,), (bath,), (component,) = task["standards"], task["heat_sources"], task["budget"]
    assert standard["range"] == ["-20", "200"]
    assert standard["uncertainty"][0]["rows"] == [["-20", "0.05"], ["200", "0.1"]]
    assert standard["uncertainty_text"] == "U = 0.09…0.18 °F (k=2)"
    assert standard["drift"][0]["half_width"] == {"fixed": "0.02"}
    assert standard["corrections"] == [["-20", "-0.05"], ["200", "0.1"]]
    assert (bath["range"], bath["uniformity"], bath["stability"]) == (["-30", "160"], "0.01", "0.02")
    assert task["cmc"] == [{"range": ["0", "100"], "uncertainty": "0.15"}]
    assert (component["above"], component["half_width"], component["unit"]) == (
        "100",
        {"fixed": "0.025"},
        "degC",
    )


def test_an_included_laboratory_stays_in_celsius(tmp_path):
    (tmp_path / "lab.toml").write_text(
        "[standards.DIG]\nrange = [-30, 200]\nuncertainty = 0.05\ncorrections = [[-30, 0.02], [200, 0.04]]"
    )
    (tmp_path / "task.toml").write_text(in_fahrenheit(top='include = "lab.toml"'), encoding="utf-8")
    (standard,) = read_task(tmp_path / "task.toml")["standards"]
    assert (standard["range"], standard["scale"]) == (["-30", "200"], "degC")
    assert standard["corrections"] == [["-30", "0.02"], ["200", "0.04"]]
    assert standard["uncertainty"][0]["expanded"] == {"fixed": "0.05"}

    (tmp_path / "lab.toml").write_text("points = [0, 100]")
    with pytest.raises(FieldcalError, match="points: '0' may be in °C or in"):
        read_task(tmp_path / "task.toml")


def test_a_share_of_a_reading_in_fahrenheit_needs_format_3_in_any_task():
    below = '[[component]]\nname = "Readout"\nhalf_width = "0.01 %reading + 0.09 °F"'
    task = task_from(thermometer("range = [0, 100]", below=below))
    assert task["budget"][0]["half_width"] == {"of_reading": "0.0001", "fixed": "0.05", "scale": "degF"}
    assert task["format"] == 3


@pytest.mark.parametrize(
    ("task", "cause"),
    [
        (thermometer('range = "0 °C to 212 °F"'), "unit 1.range: write both ends in one scale"),
        (thermometer('range = "-500 to 0 °F"'), "-500 °F is below absolute zero"),
        (thermometer('range = "0 to 100.00001 °F"'), "more than 4 decimals"),
        (thermometer('range = [0, 300]\ntolerance = "1°F"'), "unit 1.range: say whether"),
        (thermometer('range = [0, 300]\nresolution = "0.1 F"'), "unit 1.range: say whether"),
        (thermometer("range = [0, 300]", 'points = ["100 °F"]'), "unit 1.range: say whether"),
        (thermometer('range = "0 to 300 °C"', 'points = [0, 100, "200 °F"]'), "points: '0' may be in"),
        (thermometer('range = "0 to 300 °C"\nresolution = "0.1 °F"'), "no step of a display in °C"),
        (in_fahrenheit(below='[[unit]]\ntag = "TI-8"\nrange = [0, 90]'), "TI-7 in °F and that of TI-8 in °C"),
        (in_fahrenheit("points = [0, 400]"), "400 °F is outside"),
        (in_fahrenheit('tolerance = "0.30+0.005|t|"'), "say whether t is in °C"),
        (in_fahrenheit('tolerance = "0.1 °C + 0.1 °F + 0.1"'), "mixes °C and °F"),
        (in_fahrenheit(top='scale = "°F"'), "scale: unknown key"),
        (in_fahrenheit(below="[standards.D]\nuncertainty = 0.05"), "standards.D.uncertainty: '0.05' may be"),
        (in_fahrenheit(below="[standards.D]\ncorrections = [[0, 0.1]]"), "standards.D.corrections: '0' may"),
        (in_fahrenheit(below='[heat_sources.B]\nkind = "bath"\nrange = [0, 200]'), "heat_sources.B.range"),
        (in_fahrenheit(below='[[component]]\nname = "x"\nhalf_width = 0.1'), "component 1.half_width"),
        (in_fahrenheit(below='[[component]]\nname = "x"\nstudy = [-0.1, 0.1]'), "component 1.study"),
        (in_fahrenheit(below='[[component]]\nname = "x"\nstandard = "1 %reading"'), "component 1.standard"),
        (in_fahrenheit(below='[[component]]\nname = "x"\nstandard = "1 K"\nup_to = 90'), "component 1.up_to"),
    ],
)
def test_what_could_be_in_two_scales_is_refused(task, cause):
    with pytest.raises(FieldcalError, match=cause):
        task_from(task)


def test_every_point_prints_as_it_was_written_and_converts_exactly():
    chance = random.Random(15)
    for name, zero, degree in (("degF", 32, Fraction(5, 9)), ("K", Fraction("273.15"), 1)):
        scale = TemperatureScale(name)
        for _ in range(500):
            shown = Fraction(chance.randint(-4_000_000, 50_000_000), 10 ** chance.choice((4, 4, 3)))
            stored = scale.stored(Ratio(shown.numerator, shown.denominator))
            exact = scale.exact(stored)
            assert Fraction(scale.text(stored)) == shown
            assert Fraction(exact.numerator, exact.denominator) == (shown - zero) * degree
            # The instrument's own display agrees.
            assert abs(units.from_celsius(name, int(Decimal(stored).scaleb(5))) - shown * 10**5) <= 1
