"""A workbook is read as it is shown."""

import io
import re
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.worksheet.cell_range import CellRange

from fieldcal._inputs.readings.files.number_formats import shown
from support.sheets import BATH, LOOP, errors, read, refused, workbook

SHEET = "point,reference,TI-8|80,80,80.9|,80,80.2|,80,80.4"
UNSTATED = BATH.replace("resolution = 0.1\n", "")


def setting(name, value, *cells):
    return lambda sheet: [setattr(sheet[cell], name, value) for cell in cells]


def struck(*cells):
    return setting("font", Font(strike=True), *cells)


CORRECTED = CellRichText(TextBlock(InlineFont(strike=True), "80.9"), " 80.3")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True), "hidden: row 2"),
        (struck("C2"), "struck out: C2"),
        (struck("A2", "B2", "C2"), "struck out: row 2"),
        (setting("value", CORRECTED, "C2"), "struck out: '80.9' in C2"),
    ],
)
def test_what_is_not_shown_is_not_counted(tmp_path, change, said):
    record, account = read(tmp_path, BATH, workbook(SHEET, change))
    assert [(one["point"], one["mean"]) for one in record["results"]] == [("80", "80.3")]
    assert f"Left out, {said}" in account


def test_hidden_columns_and_sheets(tmp_path):
    def hide(sheet):
        sheet.column_dimensions.group("B", "C", hidden=True)
        sheet.parent["Old"].sheet_state = "hidden"
        sheet.parent.active = 1

    book = workbook({"Old": "point,TT-7|0,4.5", "New": "point,TT-7,Raw,TT-7|0,4.3,7,4.01"}, hide)
    record, account = read(tmp_path, LOOP, book)
    assert [one["error"] for one in record["results"]] == ["0.01"]
    assert "Left out, hidden: sheet 'Old'; 'TT-7'; 'Raw'" in account


def test_a_struck_point_beside_readings_is_refused(tmp_path):
    assert "cell A2 in row 2: '80' is struck out" in refused(tmp_path, BATH, workbook(SHEET, struck("A2")))


def test_an_average_with_no_label_is_no_reading(tmp_path):
    plain, book = zipfile.ZipFile(io.BytesIO(workbook(SHEET + "|,,=AVERAGE(C2:C3)"))), io.BytesIO()
    with zipfile.ZipFile(book, "w") as calculated:
        for name in plain.namelist():
            calculated.writestr(name, re.sub(rb"</f><v ?/?>(</v>)?", b"</f><v>80.55</v>", plain.read(name)))
    assert errors(tmp_path, BATH, book.getvalue()) == "80:0.5"


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (20.149999618530273, "0.00", "20.15"),
        (2.25, "0.0", "2.3"),
        (20, "0.0#", "20.0"),
        (1200.5, "#,##0.00_);(#,##0.00)", "1200.50"),
        (-5.5, "0.00_);[Red]\\(0.00\\)", "-5.50"),
        (0.125, "0.0%", "12.5 %"),
        (25, '0"%"', "25 %"),
        (41, '0.0\\ "°F"', "41.0 °F"),
        (4.5, 'General" mA"', "4.5 mA"),
        (40.02, "0.0E+00", "40.02"),
        (0.1 + 0.2, "General", "0.3"),
    ],
)
def test_number_formats(value, number_format, text):
    assert shown(value, number_format)[0] == text


def test_a_format_gives_the_unit(tmp_path):
    book = workbook(
        "point,reference,TI-8|176,176,176.9", setting("number_format", '0.0"°F"', "A2", "B2", "C2")
    )
    assert errors(tmp_path, BATH, book) == "80:0.5"


def test_a_point_keeps_the_digits_that_its_format_hides(tmp_path):
    assert (
        errors(tmp_path, LOOP, workbook("point,TT-7|0.125,6", setting("number_format", "0%", "A2"))) == "50:0"
    )


def test_digits_that_a_format_hides_are_told(tmp_path):
    record, account = read(
        tmp_path, LOOP, workbook("point,TT-7|0,4.014", setting("number_format", "0.00", "B2"))
    )
    assert (record["results"][0]["error"], "B2 4.014 to 4.01" in account) == ("0.01", True)


@pytest.mark.parametrize("value", ["80.3", "80.300003", "80.30000305175781", "80.30000000000001"])
def test_float_noise_is_no_resolution(tmp_path, value):
    (result,) = read(tmp_path, UNSTATED, f"point,reference,TI-8|80,80,{value}")[0]["results"]
    # 2 × √(0.02² + 0.05² / 3) = 0.07
    assert (result["mean"], result["reported"]["U"]) == ("80.3", "0.1")


@pytest.mark.parametrize("value", ["80.300", "+8.03000000E+01", "80.3333333", "176.5 °F"])
def test_the_resolution_is_asked_for(tmp_path, value):
    sheet = f"point,reference,TI-8|80,80,{value}"
    assert "State `resolution` in the task" in refused(tmp_path, UNSTATED, sheet)
    assert errors(tmp_path, BATH, sheet).startswith("80:0.")


def test_formatting_far_beyond_the_values(tmp_path):
    def spoil(sheet):
        sheet["XFD1048576"].font = Font(b=True)
        sheet.merged_cells.ranges.add(CellRange("E9:XFC1048575"))

    assert errors(tmp_path, BATH, workbook(SHEET, spoil)) == "80:0.5"
