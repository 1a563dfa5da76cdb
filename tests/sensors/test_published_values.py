"""Printed tables and real certificates, from the reference data."""

import csv
import json

import pytest

from calibrator.sensors.loading import load
from sensors.sweep import PER_KELVIN
from support.sensor_oracles import oracle_for

BOTH_WAYS = """
from calibrator.sensors import OutOfRange
from calibrator.sensors.loading import load
for letter, rows in given:
    sensor = load(letter)
    for temperature, emf_nv in rows:
        try:
            found = sensor.temperature(emf_nv)
        except OutOfRange:
            found = None
        print(json.dumps([sensor.signal(temperature), found]))
"""


def read(reference_data, name):
    return json.loads((reference_data / name).read_text(encoding="utf-8"))


def signal_at(sensor, t):
    return sensor.signal(round(float(t) * PER_KELVIN)) / 10**sensor.decimals


def temperature_at(sensor, signal):
    return sensor.temperature(round(float(signal) * 10**sensor.decimals)) / PER_KELVIN


def test_every_nist_row_reproduces_on_the_unix_port(reference_data, unix_port):
    tables = {}
    with (reference_data / "thermocouple_tables.csv").open() as file:
        for row in csv.DictReader(file):
            point = int(row["t_c"]) * PER_KELVIN, round(float(row["emf_mv"]) * 1e6)
            tables.setdefault(row["type"], []).append(point)
    rows = [(letter, *point) for letter, points in tables.items() for point in points]
    assert len(rows) == 12_026
    oracles = {letter: oracle_for(letter) for letter in tables}
    answers = unix_port(BOTH_WAYS, list(tables.items()))
    for (letter, temperature, printed_nv), (emf_nv, found) in zip(rows, answers, strict=True):
        oracle, t = oracles[letter], temperature / PER_KELVIN
        limit_nv = max(2, oracle.slope(t) * 100)
        assert abs(emf_nv - printed_nv) <= 500 + limit_nv, (letter, t)
        if letter == "B" and t < 250:
            assert found is None, t
        else:
            # A rounded end value may lie beyond the function's end, and then reads as that end.
            ends = [oracle.signal(end) * 1e6 for end in (250 if letter == "B" else oracle.low, oracle.high)]
            wanted_nv = min(max(printed_nv, ends[0]), ends[1])
            assert abs(oracle.signal(found / PER_KELVIN) * 1e6 - wanted_nv) <= limit_nv, (letter, t)


@pytest.mark.parametrize(
    ("name", "curve"),
    [
        ("Pt100", "pt_385"),
        ("Pt100-3911", "pt_3911"),
        ("Pt100-3916", "pt_3916_cvd"),
        ("Cu50", "cu_428_china"),
        ("Ni1000", "ni_618"),
        ("Ni120", "ni_672"),
    ],
)
def test_vendors_rtd_tables(reference_data, name, curve):
    published, sensor = read(reference_data, "rtd_curves.json")["curves"][curve], load(name)
    assert [sensor.lowest, sensor.highest] == [end * PER_KELVIN for end in published["range_c"]]
    (checks,) = [value for key, value in published.items() if key.startswith("checks_")]
    for check in checks:
        for t, ohms in check["rows"]:
            assert signal_at(sensor, t) == pytest.approx(float(ohms), abs=check["worst_error_ohm"] + 1e-4)


def test_an_ideal_sprt_has_the_its90_ratios_at_the_fixed_points(reference_data):
    sensor = load({"kind": "its90", "rtp": "100"} | dict.fromkeys(("a4", "b4", "a6", "b6", "c6", "d"), "0"))
    points = [point for point in read(reference_data, "its90.json")["fixed_points"] if point["number"] >= 7]
    assert len(points) == 9
    for point in points:
        assert temperature_at(sensor, 100 * float(point["Wr"])) == pytest.approx(
            float(point["t90_C"]), abs=2e-5
        )


def test_a_national_institutes_sprt_certificate(reference_data):
    case = read(reference_data, "probe_cases.json")["sprt"]
    sensor = load({"kind": "its90"} | {key: case[key] for key in ("rtp", "a8", "b8")})
    for row in case["rows"]:
        assert temperature_at(sensor, row["r_ohm"]) == pytest.approx(float(row["t_c"]), abs=1e-4)


def test_a_standard_type_s_certificate(reference_data):
    case = read(reference_data, "probe_cases.json")["type_s"]
    sensor = load({"kind": "type-s"} | {key: case[key] for key in ("zn", "al", "cu")})
    for t, emf_mv in case["emf_mv"].items():
        assert signal_at(sensor, t) == pytest.approx(float(emf_mv), abs=52e-6)
