import pytest

from fieldcal._documents import render
from support.documents import compared, csv_rows, text_of, xml_texts

# Against a tolerance of 0.3 °C, with U of 0.053 °C: one error in each of ILAC-G8's four zones.
ERRORS = {0: 0.10, 25: 0.28, 50: 0.32, 100: 0.50}
READINGS = "point,reference,TI-1\n" + "".join(f"{at},{at},{at + by:.2f}\n" * 2 for at, by in ERRORS.items())


def judged(rule=None, unit="tolerance = '0.3 °C'"):
    top = f"decision_rule = '{rule}'" if rule else ""
    return compared(READINGS, top=top, unit="resolution = 0.01\n" + unit)


@pytest.mark.parametrize(
    ("rule", "named", "conformity", "conclusions"),
    [
        (None, "(JJF 1094", "pass pass fail fail", ["Out of tolerance at 50, 100 °C"]),
        ("simple", "(ILAC-G8, simple", "pass pass fail fail", ["Out of tolerance at 50, 100 °C"]),
        ("guarded", "(ILAC-G8, guarded", "pass fail fail fail", ["Not accepted at 25, 50, 100 °C"]),
        (
            "four-way",
            "(ILAC-G8, four-way",
            "pass conditionalPass conditionalFail fail",
            ["Conditional pass at 25 °C", "Conditional fail at 50 °C", "Out of tolerance at 100 °C"],
        ),
    ],
)
def test_the_rule_is_stated_with_its_verdicts(rule, named, conformity, conclusions):
    record = judged(rule)
    for format in ("pdf", "raw-pdf", "xlsx", "dcc"):
        text = text_of(record, format)
        assert "Decision rule " + named in text and text.count("Decision rule (") == text.count(named)
    assert [one for one in conclusions if one not in text_of(record)] == []
    assert xml_texts(render(record, "dcc", "en"), ".//dcc:conformityXMLList") == [conformity]
    assert {row["Decision rule"] for row in csv_rows(render(record, "csv", "en"))} == {named[1:]}


def test_conditional_verdicts_in_chinese():
    record, wanted = judged("four-way"), ["合格", "有条件合格", "有条件不合格", "不合格"]
    assert [row["判定"] for row in csv_rows(render(record, "csv", "zh"))] == wanted
    assert "25 °C 校准点有条件合格" in text_of(record, language="zh")


@pytest.mark.parametrize(
    ("unit", "origin"),
    [
        ("tolerance = '0.3 °C'", "was set in the laboratory's task, which names no source"),
        ("tolerance = '0.3 °C'\ntolerance_source = 'Data sheet 4.2'", "comes from: Data sheet 4.2."),
        ("tolerance = 'class A'\nsensor = 'Pt100'", "is that of class A in IEC 60751"),
        ("tolerance = 'class 1'\nsensor = 'K'", "is that of class 1 in IEC 60584-1"),
    ],
)
def test_where_the_tolerance_comes_from(unit, origin):
    assert all("The tolerance of TI-1 " + origin in text_of(judged(unit=unit), one) for one in ("pdf", "dcc"))
