"""The sensors of GOST, ASTM and others: their printed values, and their way through the calibrator."""

import json

import pytest

from calibrator.sensors.loading import load
from fieldcal._inputs.sensor_names import sensor_name
from fieldcal._simulator.bench.physics import industrial_sensor
from sensors.sweep import PER_KELVIN
from support.rig import Rig, task_from
from support.sensor_oracles import power_series
from ui.hand import Hand

# How far a printed value may be off, and mV or Ω by °C.
PRINTED = {
    "XK": (0.0005, {-200: -9.488, 100: 6.862, 600: 49.108, 800: 66.466}),
    "A-1": (0.0005, {100: 1.337, 1000: 16.128, 2500: 33.640}),
    "D": (0.0005, {100: 1.145, 2000: 35.707}),
    # Of an older curve.
    "G": (0.012, {100: 0.333, 1000: 14.389, 2000: 34.022}),
    "Au/Pt": (0.000006, {231.928: 2.23618, 660.323: 9.32044, 961.78: 16.12049}),
    "Pt/Pd": (0.000007, {419.527: 2.96435, 961.78: 10.81309, 1064.18: 12.85320}),
    "100P": (0.005, {-200: 17.24, 100: 139.11, 850: 395.16}),
    "100M-428": (0.005, {-180: 20.53, -100: 56.54, 200: 185.60}),
    "100M-426": (0.005, {-50: 78.70, 200: 185.20}),
    "100N": (0.005, {-60: 69.45, 100: 161.72, 180: 223.21}),
    "Pt100-3926": (0.005, {100: 139.26}),
    "Cu10": (0.001, {0: 9.035, 25: 10.000, 100: 12.897}),
}
TASK = 'procedure = "transmitter"\n{}\n'
UNIT = '[[unit]]\ntag = "TT-{0}"\nsensor = "{1}"\nrange = {2}\npoints = {2}\n'


def signal(sensor, t):
    return sensor.signal(round(t * PER_KELVIN)) / 10**sensor.decimals


def task(settings, ranges):
    return TASK.format(settings) + "".join(
        UNIT.format(place, *one) for place, one in enumerate(ranges.items())
    )


@pytest.mark.parametrize("name", PRINTED)
def test_the_firmware_and_the_bench_give_the_printed_values(name):
    sensor, on_the_bench, (within, rows) = load(name), industrial_sensor(name), PRINTED[name]
    for t, printed in rows.items():
        assert signal(sensor, t) == pytest.approx(printed, abs=within)
        assert on_the_bench.signal(t) == pytest.approx(printed, abs=within)
        assert on_the_bench.temperature(on_the_bench.signal(t)) == pytest.approx(t, abs=2e-4)


def test_the_coefficients_are_those_of_the_reference_data(reference_data):
    data = json.loads((reference_data / "more_sensors.json").read_text("utf-8"))
    for name in data["thermocouples"].keys() - {"L", "U"}:
        sensor = load(name)
        for piece in data["thermocouples"][name]["pieces"]:
            low, high = (int(end) for end in piece["range_c"])
            for t in range(low + 1, high, 7):
                exact = power_series(map(float, piece["coefficients"]), t)
                assert signal(sensor, t) == pytest.approx(exact, abs=2e-6), (name, t)
    for written, curve in data["rtds"].items():
        sensor = load(sensor_name(written))
        assert [sensor.lowest, sensor.highest] == [end * PER_KELVIN for end in curve["range_c"]]
        for t, ohms in curve["computed"]:
            assert signal(sensor, float(t)) == pytest.approx(float(ohms), abs=2e-6), (written, t)


@pytest.mark.parametrize(("name", "nv"), [("A-1", 716), ("XK", -19)])
def test_no_emf_is_left_at_the_junctions_own_temperature(name, nv):
    sensor = load(name)
    assert sensor.signal(0) == nv
    for junction in (0, 23 * PER_KELVIN):
        assert sensor.compensated_signal(junction, junction) == 0
        assert sensor.compensated_temperature(0, junction) == pytest.approx(junction, abs=17)


def test_type_d_stays_level_where_its_function_steps_down():
    # 44 nV at 20.3 µV/K take 2.2 mK.
    emf, join = load("D").signal, 783 * PER_KELVIN
    assert emf(join) == emf(join + 200) < emf(join + 240)


@pytest.mark.parametrize("name", ["Pt/Pd", "Pt100-3926", "100P", "D", "XK"])
def test_a_class_is_refused(name):
    with pytest.raises(Exception, match=f"{name} has no class"):
        task_from(task("", {name: [0, 100]}) + 'tolerance = "class B"')


@pytest.mark.parametrize(
    ("settings", "ranges"),
    [
        (
            "",
            {
                "Au-Pt": [0, 1000],
                "ХК": [-200, 800],
                "WRe3-25": [0, 2320],
                "Cu10": [-50, 150],
                "500П": [0, 850],
            },
        ),
        ('junction = "ice"', {"A-1": [10, 2400]}),
    ],
)
def test_a_run_finds_the_planted_errors(settings, ranges):
    rig = Rig(task(settings, ranges)).run()
    record = rig.record()
    assert len(record["results"]) == 2 * len(ranges)
    for result in record["results"]:
        low, high = map(float, rig.scene.units[result["unit"]].description["range"])
        planted = rig.scene.planted_error(result) * 16 / (high - low)
        assert float(result["error"]) == pytest.approx(planted, abs=float(result["U"])), result
    if settings:
        # E(10 °C) − E(0 °C) is 121.16 µV, and the function rises by 12.28 µV/K.
        mv = float(record["readings"][0]["source"]["signal"])
        assert float(record["results"][0]["actual"]) == pytest.approx(
            10 + (mv - 0.12116) / 0.01228, abs=0.006
        )


def test_a_run_stops_for_a_junction_below_the_sensors_range():
    with Hand(task("", {"G": [0, 2000]})) as hand:
        hand.scene.terminal_celsius = -4
        hand.follow(lambda screen: "The junction is outside the sensor's range" in screen.body)
        assert hand.circuit.front_end.outputs_are_off


def test_a_name_with_a_slash_or_a_leading_digit_is_shown_and_outlasts_a_power_cut():
    hand = Hand()
    hand.circuit.terminals.apply("ohm", 71.4)
    with hand:
        hand.press("Inputs").select("Input 1", "Resistance thermometer…", "50M-428")
        hand.press("BACK", "Source", "OK").select("Thermocouple…", "Type Au/Pt").press("BACK")
    with hand:
        shown = hand.wait(3).screen.body
        assert "50M-428" in shown and "Au/Pt" in shown
        assert float(hand.screen.rows[0].split()[-2]) == pytest.approx(100, abs=0.1)
