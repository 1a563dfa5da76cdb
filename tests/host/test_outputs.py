"""Any linear output, and a sensor with its own coefficients, against hand arithmetic."""

import pytest

from calibrator.numeric.text import parse
from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._inputs.tasks.outputs import output_name
from support.evaluating import record_of, records_on_unix_port, save
from support.rig import task_from

OWN = "{ r0 = 100.2, a = 3.9e-3, b = -6e-7 }"


def task(keys, sensor='"Pt100"', ends="[0, 200]"):
    return f'procedure = "transmitter"\n[[unit]]\ntag = "T"\nsensor = {sensor}\nrange = {ends}\n{keys}\n'


@pytest.mark.parametrize(
    ("stored", "spellings"),
    [
        ("4-20mA", "4~20 mA|(4～20) mA DC|4mA-20mA|4 ... 20 MA|4至20mA|4 20 mA|4.0–20.0 mA|DC 4_20mA"),
        ("0-10V", "0…10 V|0 - 10 VDC|０－１０Ｖ|0V to +10V|0..10v|0—10 V d.c."),
        ("20-4mA", "20-4mA|20 mA ~ 4 mA"),
        ("-10-10V", "-10 to 10 V|−10…+10 V|±10 V|+/-10V|-10-10V|-10 V - 10 V"),
        ("10--10V", "10 to -10 V|10--10V"),
        ("0.5-4.5V", "0.5-4.5V|0,5…4,5 V|.5-4.50 V"),
        ("hart", "HART"),
    ],
)
def test_spellings(stored, spellings):
    assert {output_name(written) for written in spellings.split("|")} == {stored}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (task('output = "0-10"'), "output: '0-10' is not hart, display, or a span in mA or V"),
        (task('output = "0-100mV"'), "a span in mA or V"),
        (task('output = "4mA-20V"'), "a span in mA or V"),
        (task('output = "5-5.0V"'), "has no span"),
        (task('output = "0-5000V"'), "at most 1000"),
        (task('output = "10-50mA"'), "beyond the 30 mA that the calibrator measures"),
        (task('output = "0-20mA"\nwiring = "two-wire"'), "wiring: 0-20mA leaves a two-wire transmitter no"),
        (task('output = "0-20mA"\nhart = true'), "hart: needs a 4-20mA output"),
        (task('output = "display"', ends="[200, 0]"), "range: the lower limit must come first"),
        (task('output = "0-10V"').replace("transmitter", "thermometer"), "this procedure takes display"),
        (task('tolerance = "class A"', OWN), "this one has its own coefficients"),
        (task("", OWN, "[-50, 50]"), "below 0 °C it needs 'c', or 'beta'"),
        (task("", "{ r0 = 100, a = 3.9e-3 }"), "sensor: 'b' is missing"),
        (task("", '{ kind = "its90", rtp = 25.5 }'), "sensor: 'kind' must be cvd"),
        (task("", '"absent.toml"'), "absent.toml"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(FieldcalError, match=cause):
        task_from(text)


def test_a_reversed_range_is_a_falling_output_and_older_firmware_refuses_both():
    falling = task_from(task('output = "20-4mA"'))
    assert task_from(task("", ends="[200, 0]")) == falling
    assert task_from(task('output = "20-4mA"', ends='"200~0 ℃"')) == task_from(task(""))
    assert [one["format"] for one in (falling, task_from(task("", OWN)), task_from(task("")))] == [3, 3, 1]


@pytest.mark.parametrize(
    ("output", "is_loop_powered", "failures", "readings"),
    [
        ("20-4mA", True, "3.6 21", "3.8 20.5"),
        ("5-1V", False, "0.9 5.25", "0.95 5.1"),
        ("0-20mA", False, "", "0 3.6 21"),
        ("0-10V", False, "", "0 0.9 5.25"),
        ("4-24mA", True, "", "21 24"),
    ],
)
def test_what_is_loop_powered_and_what_signals_failure(output, is_loop_powered, failures, readings):
    (unit,) = parsed_task(task_from(task(f'output = "{output}"'))).units
    assert unit.is_loop_powered == is_loop_powered
    found = [
        one for one in f"{failures} {readings}".split() if unit.is_failure_signal(parse(one), parse(one))
    ]
    assert found == failures.split()


# At 50 °C of 0 to 200 °C. The tolerance of 0.2 °C + 0.1 %span is 0.4 °C.
@pytest.mark.parametrize(
    ("output", "reading", "error", "degc", "percent", "tolerance", "verdict"),
    [
        ("0-10V", "2.515", "0.015", "0.3", "0.15", "0.02", "pass"),
        ("20-4mA", "16.016", "0.016", "-0.2", "-0.1", "0.032", "pass"),
        ("20-0mA", "14.9", "-0.1", "1", "0.5", "0.04", "fail"),
        ("10 to -10 V", "5.01", "0.01", "-0.1", "-0.05", "0.04", "pass"),
        ("-10 to 10 V", "-5.1", "-0.1", "-1", "-0.5", "0.04", "fail"),
        ("50-10mA", "40.02", "0.02", "-0.1", "-0.05", "0.08", "pass"),
    ],
)
def test_errors_by_hand(tmp_path, output, reading, error, degc, percent, tolerance, verdict):
    keys = f'output = "{output}"\ntolerance = "0.2 °C + 0.1 %span"'
    (result,) = record_of(save(tmp_path, task(keys), f"point,T\n50,{reading}\n"))["results"]
    names = ("error", "error_degC", "error_percent", "tolerance", "verdict")
    assert [result[name] for name in names] == [error, degc, percent, tolerance, verdict]
    reported = result["reported"]
    assert [float(reported[name]) for name in names[:3]] == [float(error), float(degc), float(percent)]
    assert min(float(reported[name]) for name in ("U", "U_degC", "U_percent")) > 0


def test_a_falling_output_has_the_uncertainty_of_a_rising_one_on_micropython_too(tmp_path, unix_port):
    folders = [
        save(tmp_path / output, task(f'output = "{output}"', OWN), "point,T\n100,12.008\n")
        for output in ("4-20mA", "20-4mA")
    ]
    rising, falling = [record["results"][0] for record in records_on_unix_port(unix_port, folders)]
    assert (rising["error_degC"], falling["error_degC"]) == ("0.1", "-0.1")
    assert (falling["U"], falling["budget"]) == (rising["U"], rising["budget"])
    # 0.08 mA/K over 100.2 Ω × (3.9e-3 − 2 × 6e-7 × 100) = 0.378756 Ω/K.
    assert [line["c"] for line in falling["budget"] if line["unit"] == "ohm"] == ["0.2112"]


def test_a_sensor_from_a_probe_file(tmp_path):
    folder = save(tmp_path, task("", '"Own.TOML"'), "point,T\n100,12\n")
    (folder / "Own.TOML").write_text('kind = "cvd"\n"R₀" = "99.98 Ω"\n"α" = 0.00385\n"δ" = 1.5\n', "utf-8")
    (unit,) = record_of(folder)["task"]["units"]
    assert unit["sensor"] == "PRT 99.98Ω"
    # A = α(1 + δ/100) and B = −αδ/10⁴.
    assert [float(unit["probe"][key]) for key in ("r0", "a", "b")] == [99.98, 3.90775e-3, -5.775e-7]


def test_the_strokes_of_a_falling_output(tmp_path):
    readings = "point,stroke,T\n100,up,12.008\n200,up,4.000\n100,down,11.984\n"
    reported = record_of(save(tmp_path, task("", ends="[200, 0]"), readings))["results"][0]["reported"]
    # At −0.08 mA/K, and 0.16 mA for one per cent.
    by_hand = {"": (0.008, -0.016, 0.024), "_degC": (-0.1, 0.2, 0.3), "_percent": (-0.05, 0.1, 0.15)}
    for ending, values in by_hand.items():
        names = ("error_up", "error_down", "hysteresis")
        assert tuple(float(reported[name + ending]) for name in names) == values
