import io

import pypdf
import pytest

from fieldcal._documents import render
from support.documents import compared, evaluated, pages, simulated, squeezed, text_of


@pytest.mark.parametrize("format", ["raw-pdf", "xlsx"])
@pytest.mark.parametrize(
    ("procedure", "places"),
    [
        ("online", ["标准器测量范围"]),
        ("wbgt", ["仪器状况"]),
        ("transmitter", ["准确度等级无记录", "对应电量值"]),
        ("transmitter-with-sensor", ["准确度等级无记录"]),
    ],
)
def test_a_form_has_the_places_of_its_annex(procedure, places, format):
    text = squeezed(text_of(simulated(procedure), format, "zh"))
    assert [one for one in places if one not in text] == []


@pytest.mark.parametrize(
    ("sensor", "top", "row"),
    [
        # JJF 1183, annex C.
        ("K", "", "mV 0.000 4.096 8.138"),
        # IEC 60751 at 20, 120 and 220 °C.
        ("Pt100", "differential_base = 20", "Ω 107.794 146.068 183.188"),
    ],
)
def test_the_tables_signal_of_an_evaluated_transmitter(sensor, top, row):
    task = f'procedure = "transmitter"\n{top}\nunit = {{tag = "TT", sensor = "{sensor}", range = [0, 200]}}'
    record = evaluated(task, "point,TT\n0,4.001\n100,12.001\n200,20.001\n")
    assert squeezed("对应电量值 / " + row) in squeezed(text_of(record, "raw-pdf", "zh"))


def test_details_supply_the_forms_texts_and_the_customers_contact():
    texts = {"accuracy_class": "0.5 级", "condition": "Scratched", "tolerance_source": "Order 77"}
    details = {
        "unit": {"tag": "TI-1"} | texts,
        "standards": {"DIG": {"range": [-40, 160]}},
        "customer": {"contact": "Ms Li, 010 5550 1234"},
    }
    record = compared(unit="resolution = 0.01\ntolerance = '1 °C'")
    wanted = [*texts.values(), "-40 °C to 160 °C", "Ms Li, 010 5550 1234"]
    for format in ("pdf", "raw-pdf", "xlsx", "dcc"):
        text = squeezed(text_of(record, format, details=details))
        assert [one for one in wanted if squeezed(one) not in text] == []


def test_resolutions_by_range():
    readings = "point,reference,TI-1\n0,0.00,0.1\n0,0.00,0.1\n100,100.00,100\n100,100.00,100\n"
    record = compared(readings, unit="resolution = [[50, 0.1], [100, 1]]")
    assert "Resolution 0.1 °C up to 50 °C; 1 °C above 50 °C" in text_of(record)


@pytest.mark.thorough
def test_the_signatures_keep_with_the_last_results_at_any_length():
    """Each point lengthens the form by less than the signatures' height, until its end passes a page's."""
    ends = []
    for count in range(1, 25, 2):
        rows = "".join(f"{at},{at}.000,{at}.{at + 10}\n" * 2 for at in range(count))
        found = pages(render(compared("point,reference,TI-1\n" + rows), "raw-pdf", "en"))
        (number,) = (number for number, page in enumerate(found) if "Calibrated by" in page)
        assert f"{count - 1}.{count + 9}" in found[number].split("Calibrated by")[0]
        ends.append(number)
    assert ends[0] < ends[-1]


def test_the_signed_table_keeps_its_headings_over_their_columns():
    places = {}

    def visit(text, matrix, text_matrix, _font, _size):
        places.setdefault(text.strip(), matrix[4] + text_matrix[4] * matrix[0])

    record = compared(unit="resolution = 0.01\ntolerance = '5 °C'")
    for page in pypdf.PdfReader(io.BytesIO(render(record, "raw-pdf", "en"))).pages:
        page.extract_text(visitor_text=visit)
    assert places["Verdict"] == pytest.approx(places["Pass"], abs=10)
