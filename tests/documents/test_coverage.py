import pytest
from scipy import stats

from fieldcal._documents import FORMATS, render
from fieldcal._documents.coverage import student_probability
from support.documents import SCATTERED, compared, csv_rows, resealed, squeezed, text_of, xml_texts

HEADER, *ROWS = SCATTERED.splitlines()
STEADY, ONLY_SCATTERED = ("\n".join([HEADER, *rows]) for rows in (ROWS[:2], ROWS[2:]))
ERROR = ".//dcc:quantity[@refType='basic_measurementError']//si:"


def in_dcc(record, name):
    return xml_texts(render(record, "dcc", "en"), ERROR + name)[0].split()


@pytest.mark.parametrize("degrees", [1, 1.04, 1.5, 2, 2.7, 9, 19.9, 500])
@pytest.mark.parametrize("k", [2, 2.78])
def test_students_distribution_is_scipys(k, degrees):
    assert student_probability(k, degrees) == pytest.approx(2 * stats.t.cdf(k, degrees) - 1, abs=1e-6)


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("format", ["pdf", "raw-pdf", "xlsx", "dcc"])
def test_95_percent_is_claimed_only_where_it_holds(format, language):
    assert "95%" in squeezed(text_of(compared(STEADY), format, language))
    # With one degree of freedom it is Cauchy's distribution: 2 atan(2) / π = 70.5 %, just under.
    short = squeezed(text_of(compared(ONLY_SCATTERED), format, language))
    assert "95%" not in short and "70%" in short


def test_points_that_fall_short_are_named_beside_those_that_do_not():
    record = compared()
    text, degrees = text_of(record), record["results"][1]["dof"]
    assert "fewer than 20 for TI-1 (100 °C)" in text and "At the other points it is about 95 %" in text
    assert f"{record['results'][1]['reported']['U']} {degrees} 70" in text
    assert in_dcc(record, "coverageProbabilityXMLList") == ["0.95", "0.70"]
    rows = csv_rows(render(record, "csv", "en"))
    assert [
        (row["k"], row["Effective degrees of freedom"], row["Coverage probability / %"]) for row in rows
    ] == [
        ("2", "∞", "95"),
        ("2", degrees, "70"),
    ]


@pytest.mark.parametrize(("degrees", "probability"), [("2", "0.82"), ("19.9", "0.94"), ("20", "0.95")])
def test_the_claim_begins_at_twenty_degrees_of_freedom(degrees, probability):
    record = compared(STEADY)
    record = resealed(record, results=[one | {"dof": degrees} for one in record["results"]])
    assert in_dcc(record, "coverageProbabilityXMLList") == [probability]


def test_an_old_record_gets_its_degrees_of_freedom():
    record = compared(ONLY_SCATTERED)
    old = resealed(
        record, results=[{k: v for k, v in one.items() if k != "dof"} for one in record["results"]]
    )
    assert in_dcc(old, "coverageProbabilityXMLList") == ["0.70"]


@pytest.mark.parametrize("procedure", ["thermometer", "online", "wbgt", "transmitter-with-sensor"])
def test_students_k_is_printed_and_never_called_2(procedure):
    unit = "resolution = 0.01\noutput = 'display'"
    record = compared(ONLY_SCATTERED, procedure=procedure, top="coverage = 'student'", unit=unit)
    k = record["results"][0]["k"]
    assert float(k) > 10
    for format in FORMATS:
        text = squeezed(text_of(record, format))
        # But for the reference's own certificate.
        assert k in text and "k=2" not in text.replace("U=0.05°C(k=2)", "")
    assert (in_dcc(record, "coverageFactorXMLList"), in_dcc(record, "coverageProbabilityXMLList")) == (
        [k],
        ["0.95"],
    )


def test_the_raw_record_has_k_and_the_degrees_of_freedom_of_every_point():
    record = compared(top="coverage = 'student'")
    budget = text_of(record, "raw-pdf").split("Uncertainty budget")[-1]
    for result in record["results"]:
        assert f"Effective degrees of freedom {result['dof'] or '∞'}" in budget
        assert squeezed(f"U (k={result['k']}) {result['reported']['U']}") in squeezed(budget)


def test_where_u_is_the_cmc():
    record = compared(top="cmc = [{ range = [-30, 50], uncertainty = '0.2 °C' }]")
    for format in ("pdf", "raw-pdf", "xlsx", "dcc"):
        assert "For TI-1 (0 °C), U is the laboratory's calibration and" in text_of(record, format)
    assert text_of(record, "raw-pdf").count("raised to the CMC") == 1
    assert ["CMC" in row["Remarks"] for row in csv_rows(render(record, "csv", "en"))] == [True, False]
    assert "CMC" not in text_of(compared())
