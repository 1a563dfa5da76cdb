import pytest

from support.documents import evaluated, squeezed, text_of

TASK = """
procedure = "transmitter"
[[unit]]
tag = "TT-1"
sensor = { r0 = 100.2, a = 3.9e-3, b = -6e-7 }
range = [200, 0]
output = "0-10V"
tolerance = "0.5 %span"
"""


@pytest.fixture(scope="module")
def record():
    return evaluated(TASK, "point,TT-1\n0,10.002\n100,5.015\n200,0.004\n", complete=True)


@pytest.mark.parametrize("format", ["pdf", "raw-pdf", "xlsx", "dcc"])
@pytest.mark.parametrize(
    ("language", "output", "note"),
    [("en", "10 V to 0 V, falling", "the opposite sign"), ("zh", "10 V～0 V，随温度升高而减小", "符号相反")],
)
def test_the_span_and_the_coefficients_are_stated(record, format, language, output, note):
    text = squeezed(text_of(record, format, language))
    for wanted in (output, "R0 = 100.2 Ω", "A = 3.9E-3 /°C", "B = -6E-7 /°C"):
        assert squeezed(wanted) in text
    if format in ("pdf", "dcc"):
        assert squeezed(note) in text


def test_the_raw_record_has_the_sensors_own_resistances(record):
    # 100.2 Ω × (1 + 0.39 − 0.006), and × (1 + 0.78 − 0.024).
    assert "100.200 138.677 175.951" in text_of(record, "raw-pdf")
