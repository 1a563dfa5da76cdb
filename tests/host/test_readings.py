import io

import openpyxl
import pytest
import thermocouple_its90
from hypothesis import given
from hypothesis import strategies as st

from fieldcal._simulator.bench.physics import Sprt
from support.evaluating import record_of, refusal, run_evaluate, save

TASK = 'procedure = "thermometer"\n[[unit]]\ntag = "TI-201"\nrange = [-20, 100]\n'
CLEAN = "point,reference,TI-201\n-20,-20.03,-20.0\n-20,-20.02,-19.9\n100,99.97,100.2\n100,99.96,100.0\n"
WIDE = str.maketrans("0123456789.-,", "０１２３４５６７８９．－，")
CERTIFICATE = {"rtp": 25.319871, "a8": -1.2134e-4, "b8": -9.919e-6}
WITH_SPRT = (
    TASK.replace("[-20", "[1")
    + "[standards.S1.probe]\nkind = 'its90'\n"
    + "".join(f"{key} = {value}\n" for key, value in CERTIFICATE.items())
)


def workbook(rows, number_format=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active["C"] if number_format else ():
        cell.number_format = number_format
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


ROWS = [line.split(",") for line in CLEAN.split()]
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "gbk": CLEAN.replace("point", "校准点/℃").replace("reference", "标准（℃）").encode("gbk"),
    "windows-1252": CLEAN.replace("reference", "reference (°C)").encode("cp1252"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title and blank rows": "Bench 2, Tuesday,,\n\n" + CLEAN.replace("\n", "\n,,\n"),
    "spaces and case": CLEAN.replace(",", " , ").replace("point", "POINT").replace("TI", "ti"),
    "full width": CLEAN.translate(WIDE),
    "point written once": CLEAN.replace("-20,-20.02", ",-20.02").replace("100,99.96", ",99.96"),
    "units in cells": CLEAN.replace("100.2", "100.2℃").replace("100,", "100.0 °C,"),
    "a note": CLEAN.replace("\n", ",seen by Li\n"),
    "workbook": workbook([["Title"], ROWS[0], *([float(cell) for cell in row] for row in ROWS[1:])], "0.0"),
}


def test_clean_file(tmp_path):
    results = record_of(save(tmp_path, TASK, CLEAN))["results"]
    assert [(one["point"], one["actual"], one["error"]) for one in results] == [
        ("-20", "-20.025", "0.075"),
        ("100", "99.965", "0.135"),
    ]


@pytest.mark.parametrize("way", SAVED)
def test_saved_another_way(tmp_path, way):
    clean, other = (record_of(save(tmp_path, TASK, text)) for text in (CLEAN, SAVED[way]))
    assert other == clean


@pytest.mark.parametrize(
    ("readings", "message"),
    [
        ("", "no header row"),
        ("point,reference,TI-201\n", "no readings"),
        (CLEAN.replace("TI-201", "TI-202"), "row 1: the column 'TI-202' is not"),
        (CLEAN.replace("reference", "TI-201"), "two columns are for 'TI-201'"),
        (CLEAN.replace("100.2", "1OO.2"), "row 4, column 'TI-201': '1OO.2' is not a number"),
        (CLEAN.replace("100.2", "nan"), "'nan' is not a number"),
        (CLEAN.replace("100.2", "100,2"), "row 4: '2' is under no header"),
        (CLEAN.replace("100.2", '"100,2"'), "other numbers have a decimal point"),
        (CLEAN.replace("100.2", "4 mA"), "is not in degC"),
        (CLEAN.replace("TI-201", "TI-201 (K)"), "K is below absolute zero"),
        (CLEAN.replace("100,", "101,"), "row 4: the point 101 °C is outside the range of TI-201"),
        (CLEAN.replace("99.97", "35.26"), "row 4: the reference, 35.26 degC, is over 20 °C from the point"),
        (CLEAN.replace("99.97", "").replace("99.96", ""), "point 100 has no reading in a column 'reference'"),
        (CLEAN.replace("reference", "reference (ohm)"), "no reference probe that gives ohm"),
        (CLEAN + "100,99.9,100\n" * 5000, "limit of 5000 rows"),
        (CLEAN + "\n" * 2**20, "limit of 1024 KiB"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
        (workbook([ROWS[0], [100, 99.97, "=B2+0.1"]]), "'=B2+0.1' is not a number"),
    ],
    # A workbook's bytes hold the time of day, and parallel workers must agree on each test's name.
    ids=lambda value: value[-30:] if isinstance(value, str) else "workbook",
)
def test_a_bad_file_names_its_place_and_cause(tmp_path, readings, message):
    text = refusal(save(tmp_path, TASK, readings))
    assert "readings.csv: " in text
    assert message in text


@given(st.integers(0, len(CLEAN)), st.integers(0, 6), st.text(',;\t\n"-.e09 (Ω)标\0', max_size=6))
def test_any_damage_is_taken_or_refused_clearly(tmp_path_factory, start, length, text):
    folder = save(
        tmp_path_factory.getbasetemp() / "fuzz", TASK, CLEAN[:start] + text + CLEAN[start + length :]
    )
    done = run_evaluate(folder)
    assert done.exit_code == 0 or (isinstance(done.exception, SystemExit) and "readings.csv: " in done.stderr)


def test_rtp_measured_afterwards_takes_the_place_of_the_certificates(tmp_path):
    drifted = Sprt(CERTIFICATE, rtp_drift=4e-5)
    readings = f"point,reference (ohm),TI-201\n100,{drifted.signal(99.97):.7f},100.1\n"
    without = record_of(save(tmp_path, WITH_SPRT, readings))
    assert float(without["results"][0]["actual"]) > 99.98
    assert {"kind": "rtp-not-measured", "standard": "S1"} in without["deviations"]
    measured = record_of(save(tmp_path, WITH_SPRT, f"{readings}Rtp,{drifted.rtp:.7f},\n"))
    assert float(measured["results"][0]["actual"]) == pytest.approx(99.97, abs=1e-4)


def transmitter(folder, settings, keys, readings):
    task = f'{settings}\n[[unit]]\ntag = "T"\n{keys}\n'
    return record_of(save(folder, task, readings))["results"]


def test_voltage_output_and_a_range_below_zero(tmp_path):
    keys = 'sensor = "Pt100"\nrange = [-50, 150]\noutput = "1-5V"\ntolerance = "10 mV"'
    (result,) = transmitter(tmp_path, 'procedure = "transmitter"', keys, "point,T\n0,2.012\n")
    found = [
        result[key] for key in ("error", "error_unit", "error_degC", "error_percent", "tolerance", "verdict")
    ]
    assert found == ["0.012", "V", "0.6", "0.3", "0.01", "fail"]


@pytest.mark.parametrize(("method", "counted"), [("result", 1), ("source", 0)])
def test_cable_correction_counts_once(tmp_path, method, counted):
    settings = f'procedure = "transmitter"\ncable = {{ correction = "-12 µV", method = "{method}" }}'
    (result,) = transmitter(tmp_path, settings, 'sensor = "J"\nrange = [0, 400]', "point,T\n200,12\n")
    couple = thermocouple_its90.get("J")
    assert float(result["actual"]) == pytest.approx(
        couple.temperature(couple.emf(200) - 0.012 * counted), abs=1e-4
    )


def test_differential_transmitter(tmp_path):
    settings = 'procedure = "transmitter-with-sensor"\ndifferential_base = 20'
    (result,) = transmitter(
        tmp_path, settings, "range = [0, 80]", "point,reference,reference 2,T\n40,60.05,19.95,12\n"
    )
    assert (result["actual"], result["error"]) == ("40.1", "-0.02")


def test_tolerance_of_a_class(tmp_path):
    keys = 'sensor = "Pt100"\nrange = [0, 160]\ntolerance = "class A"'
    (result,) = transmitter(tmp_path, 'procedure = "transmitter"', keys, "point,T\n100,14\n")
    assert result["tolerance"] == "0.035"  # (0.15 + 0.002 × 100) °C at 0.1 mA a kelvin


def test_as_found_and_as_left(tmp_path):
    keys = 'sensor = "Pt100"\nrange = [0, 100]\ntolerance = "0.5 %span"'
    results = transmitter(
        tmp_path, 'procedure = "transmitter"', keys, "stage,point,T\nas found,0,4.2\n调整后,0,4\n"
    )
    assert [(one["stage"], one["verdict"]) for one in results] == [("as-found", "fail"), ("as-left", "pass")]


def test_deviations_and_warnings(tmp_path):
    task = (
        TASK
        + "tolerance = 0.1\n[standards.Old]\ndue = 2020-01-31\n"
        + "[[component]]\nname = 'Bath'\nhalf_width = 0.05\n"
    )
    record = record_of(save(tmp_path, task, "point,reference,TI-201\n50,50.3,50\n"), "--room", "26", "50")
    assert {found["kind"] for found in record["deviations"]} == {
        "too-few-points",
        "limit-not-a-point",
        "room-temperature",
        "too-few-readings",
        "off-point",
    }
    assert [found["kind"] for found in record["warnings"]] == [
        "standard-overdue",
        "standard-too-coarse",
        "incomplete-budget",
    ]
    assert "Old was due for calibration on 2020-01-31" in run_evaluate(tmp_path).stdout
