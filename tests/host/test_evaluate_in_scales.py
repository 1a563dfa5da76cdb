"""`evaluate` and the documents for units in °F and K, against hand arithmetic."""

import io
import json

import pytest
from click.testing import CliRunner
from dcclib.validation import SchematronValidator
from lxml import etree
from openpyxl import load_workbook

from fieldcal._cli import cli
from fieldcal._documents import render
from support.documents import csv_rows, sheets, squeezed, text_of, xml_texts
from support.evaluating import record_of, records_on_unix_port, refusal, run_evaluate, save

TRANSMITTER = """
procedure = "transmitter"
decision_rule = "simple"
[[unit]]
tag = "TT"
sensor = "Pt100"
range = "50 to 250 °F"
tolerance = "0.5 °F"
"""
# 0.08 mA for each °F. At 200 °F the error is just the tolerance.
CURRENTS = "point,TT\n50,4.000\n100,8.012\n150,11.980\n200,16.040\n250,20.041\n"
THERMOMETER = """
procedure = "thermometer"
decision_rule = "simple"
[standards.DIG]
range = "0 to 400 °F"
uncertainty = "0.08 °F"
[heat_sources.B]
kind = "bath"
range = "-30 to 150 °C"
uniformity = 0
[[unit]]
tag = "TI"
range = "100 to 200 °F"
resolution = 0.1
tolerance = "0.25 %reading"
"""
SHOWN = "point,reference,TI\n100,100.04,100.3\n100,100.04,100.3\n200,199.90,200.4\n200,199.90,200.4\n"


def figures(record, *keys):
    return [tuple(one["reported"].get(key) for key in keys) for one in record["results"]]


def test_a_transmitter(tmp_path):
    record = record_of(save(tmp_path, TRANSMITTER, CURRENTS))
    assert (record["format"], record["deviations"]) == (3, [])
    assert [(one["point"], one["error"], one["error_degC"], one["verdict"]) for one in record["results"]] == [
        ("10", "0", "0", "pass"),
        ("37.77778", "0.012", "0.083333", "pass"),
        ("65.55556", "-0.02", "-0.138889", "pass"),
        ("93.33333", "0.04", "0.277778", "pass"),
        ("121.11111", "0.041", "0.284722", "fail"),
    ]
    assert figures(record, "point", "actual", "error_degF", "error_degC")[1] == (
        "100",
        "100.00",
        "0.15",
        "0.083",
    )
    table = run_evaluate(tmp_path).stdout
    assert "°C" not in table
    assert "\n  100  100.00" in table


def test_a_thermometer_is_rounded_once_in_its_scale_with_the_deciding_digit(tmp_path, unix_port):
    """u is √(0.04² + 0.05²/3) = 0.0493 °F. At 100 °F the error, 0.26, is over 0.25; at 200 °F it is 0.5."""
    record = record_of(save(tmp_path, THERMOMETER, SHOWN))
    assert figures(record, "point", "actual", "mean", "error", "U", "tolerance", "error_degC") == [
        ("100", "100.04", "100.30", "0.3", "0.1", "0.25", "0.14"),
        ("200", "199.90", "200.40", "0.5", "0.1", "0.5", "0.28"),
    ]
    low, high = record["results"]
    assert (low["verdict"], high["verdict"]) == ("fail", "pass")
    assert (low["actual"], low["error"], low["error_unit"]) == ("37.8", "0.14444444", "degC")
    assert float(low["u_c"]) == pytest.approx(0.049329 / 1.8, abs=1e-6)
    assert record["readings"][0]["scales"] == {"reference": "degF", "TI": "degF"}
    assert [one[1] for one in record["readings"][0]["readings"][:2]] == ["100.04", "100.3"]
    assert records_on_unix_port(unix_port, [tmp_path])[0]["results"] == record["results"]

    # 0.24 would print as 0.2, which seems to pass.
    record = record_of(save(tmp_path, THERMOMETER.replace("0.25 %", "0.23 %"), SHOWN.replace(".04", ".06")))
    assert (figures(record, "error", "U")[0], record["results"][0]["verdict"]) == (("0.24", "0.10"), "fail")


@pytest.mark.parametrize(
    ("task", "sheet"),
    [
        (THERMOMETER, "point (°F),reference (°C),TI (°F)\n100,37.80,100.3\n"),
        (THERMOMETER, "point (%),reference (K),TI\n0,310.95,100.3\n"),
        (THERMOMETER, "point (°C),reference (°F),TI (°F)\n37.778,100.04,100.3\n"),
        (THERMOMETER.replace('"0 to 400 °F"', '"0 to 200 °C"'), "point,reference,TI\n100,37.80,100.3\n"),
        (THERMOMETER.replace('"0 to 400 °F"', '"0 to 200 °C"'), "point,reference,TI\n100,100.04,100.3\n"),
    ],
)
def test_columns_in_other_scales(tmp_path, task, sheet):
    (result,) = record_of(save(tmp_path, task, sheet))["results"]
    assert (result["point"], result["actual"], result["error"]) == ("37.77778", "37.8", "0.14444444")


def test_an_unstated_resolution_and_a_slip_are_in_the_units_scale(tmp_path):
    task = THERMOMETER.replace("resolution = 0.1", "")
    result = record_of(save(tmp_path, task, SHOWN))["results"][0]
    # 0.05 °F / √3, in kelvin.
    assert [line["u"] for line in result["budget"] if line["name"] == "Resolution"] == ["0.01604"]
    # 3.4 K is the limit at 100 °F, which is 6.1 °F.
    assert run_evaluate(save(tmp_path, task, SHOWN.replace("100.3", "105.3", 1))).exit_code == 0
    assert "107.3 of TI is far from 100.3" in refusal(
        save(tmp_path, task, SHOWN.replace("100.3", "107.3", 1))
    )
    assert "300 °F is outside" in refusal(save(tmp_path, task, SHOWN + "300,300.01,300.1\n"))


def test_a_class_and_digits_are_exact_at_a_round_point(tmp_path):
    """Class A at 400 °F is 1.8 × 0.15 + 0.002 × 368 = 1.006 °F."""
    task = TRANSMITTER.replace('"0.5 °F"', '"class A + 2 digits"\noutput = "display"\nresolution = 0.001')
    record = record_of(save(tmp_path, task.replace("250", "400"), "point,TT\n400,401.008\n"))
    assert (figures(record, "tolerance"), record["results"][0]["verdict"]) == ([("1.008",)], "pass")


def test_kelvin(tmp_path):
    task = THERMOMETER.replace("100 to 200 °F", "280 to 400 K").replace("0.25 %", "0.1 %")
    record = record_of(save(tmp_path, task, "point,reference (K),TI\n300,300.02,300.3\n"))
    assert figures(record, "point", "actual", "error", "error_K", "tolerance") == [
        ("300", "300.02", "0.3", "0.3", "0.3")
    ]
    assert record["results"][0]["point"] == "26.85"
    assert "Range 280 K to 400 K" in text_of(record)
    assert set(xml_texts(render(record, "dcc", "en"), ".//dcc:results//si:unitXMLList")) == {r"\kelvin"}


def test_a_differential_transmitter(tmp_path):
    task = "differential_base = 68\n" + TRANSMITTER.replace("50 to 250", "0 to 80")
    record = record_of(save(tmp_path, task, "point,TT\n20,8.010\n"))
    assert (record["results"][0]["point"], record["results"][0]["error"]) == ("11.11111", "0.01")
    assert "at a nominal 68 °F" in text_of(record)


def test_the_blank_workbook_is_in_the_scales_that_are_read(tmp_path):
    save(tmp_path, THERMOMETER.replace('"0 to 400 °F"', '"0 to 200 °C"'), "")
    blank = tmp_path / "blank.xlsx"
    assert (
        not CliRunner().invoke(cli, ["template", str(tmp_path / "task.toml"), "--out", str(blank)]).exit_code
    )
    rows = list(load_workbook(io.BytesIO(blank.read_bytes())).worksheets[0].values)
    assert rows[1][1:4] == ("Point (°F)", "Reference (°C)", "TI (°F)")
    assert sorted({row[1] for row in rows[2:]}) == [100, 125, 150, 175, 200]


@pytest.fixture(scope="module")
def thermometer(tmp_path_factory):
    return record_of(save(tmp_path_factory.mktemp("f"), THERMOMETER, SHOWN.replace("199.90", "199.00")))


@pytest.mark.parametrize(("format", "language"), [("pdf", "en"), ("raw-pdf", "zh")])
def test_printed_documents_have_no_celsius(thermometer, format, language):
    text = squeezed(text_of(thermometer, format, language))
    # But in the line that a gap in the budget asks for.
    assert "°C" not in text.replace('"...°C"', "")
    assert "37.7" not in text
    assert "-22°F" in text
    if language == "en":
        assert "100100.04100.300.30.1±0.25Fail" in text
        assert "Outoftoleranceat100,200°F." in text
        assert "200°F:theactualtemperaturewas-1°Foffthepoint;thelimitis0.36°F" in text
    else:
        assert "TI100.3°F" in text
        assert "B0.02887°F10.02887" in text


def test_spreadsheets(thermometer):
    row, _ = csv_rows(render(thermometer, "csv", "en"))
    assert [row[key] for key in ("Point / °F", "Actual temperature / °F", "Error / °F", "Unit")] == [
        "100",
        "100.04",
        "0.3",
        "°F",
    ]
    assert "37.7" not in json.dumps(sheets(render(thermometer, "xlsx", "en")), default=str)


def test_the_dcc_has_kelvin_first(thermometer):
    data = render(thermometer, "dcc", "en")

    def texts(kind, name):
        return xml_texts(data, f".//dcc:quantity[@refType='{kind}']/si:hybrid//si:{name}XMLList")

    assert texts("basic_nominalValue", "value") == ["310.9278 366.4833", "100 200"]
    assert texts("basic_measurementError", "unit") == [r"\kelvin", "°F"]
    assert texts("basic_measurementError", "value") == ["0.1667 0.7778", "0.3 1.4"]
    assert texts("basic_measurementError", "valueExpandedMU") == ["0.0556 0.0556", "0.1 0.1"]
    assert texts("basic_toleranceLimitLower", "value") == ["-0.1389 -0.2778", "-0.25 -0.5"]
    found = SchematronValidator.for_dcc().validate_str(data.decode())
    assert not [
        one.text for one in found.failed_assertions + found.successful_reports if one.role != "information"
    ]


def test_the_dcc_fits_its_schema(thermometer, reference_data):
    schema = etree.XMLSchema(file=str(reference_data / "dcc/schema/v3.3.0/dcc.xsd"))
    schema.assertValid(etree.fromstring(render(thermometer, "dcc", "zh")))
