from decimal import Decimal

import pytest
from dcclib.validation import SchematronValidator
from lxml import etree

from fieldcal._documents import render
from support import journals
from support.documents import (
    NAMESPACES,
    PROCEDURES,
    adjusted,
    compared,
    evaluated,
    large,
    simulated,
    smallest,
    upgraded_in_mid_run,
    xml_texts,
)

# The D-SI brochure's spellings. A degree Celsius needs its kelvin beside it.
D_SI_UNITS = {r"\kelvin", r"\degreecelsius", r"\milli\ampere", r"\volt", r"\one"}


def differential():
    task = """
        procedure = "transmitter"
        differential_base = 20
        unit = { tag = "DT", sensor = "Pt100", range = [0, 50], output = "1-5V" }
    """
    return evaluated(task, "point,DT\n0,1.001\n50,5.002\n")


def with_every_choice():
    top = "coverage = 'student'\ndecision_rule = 'four-way'\nspecification = 'Q/EX 12-2030'"
    return compared(top=top, unit="resolution = 0.01\ntolerance = '0.3 °C'")


@pytest.fixture(scope="module")
def documents():
    records = {name: simulated(name) for name in PROCEDURES}
    records |= {
        make.__name__: make() for make in (smallest, adjusted, upgraded_in_mid_run, differential, large)
    }
    records |= {make.__name__: make() for make in (compared, with_every_choice)}
    details = {
        "customer": {"name": "<a>&", "contact": "]]>"},
        "certificate": {"received": "2020-01-02", "issued": "2035-01-02", "approved_by": "A", "remarks": "R"},
    }
    return {
        name: (record, render(record, "dcc", ("en", "zh")[index % 2], details if index % 3 == 0 else None))
        for index, (name, record) in enumerate(records.items())
    }


@pytest.fixture(scope="module")
def every_kind(documents):
    """With those whose results take more than one list, or that name no norm."""
    makers = (journals.in_strokes, journals.in_rounds, journals.field_check, journals.with_failure_signal)
    return [data for _, data in documents.values()] + [render(make(), "dcc", "zh") for make in makers]


def test_schema(every_kind, reference_data):
    schema = etree.XMLSchema(file=str(reference_data / "dcc/schema/v3.3.0/dcc.xsd"))
    for data in every_kind:
        schema.assertValid(etree.fromstring(data))


def test_schematron_finds_no_error_and_no_warning(every_kind):
    validator = SchematronValidator.for_dcc()

    def complaints(data):
        found = validator.validate_str(data.decode())
        return [
            one.text
            for one in found.failed_assertions + found.successful_reports
            if one.role != "information"
        ]

    for data in every_kind:
        assert complaints(data) == []
    assert complaints(data.replace(b'refId="item1"', b'refId="nothing"'))


def test_the_firmware_that_began_a_run_and_any_other_that_ended_it(documents):
    path = ".//dcc:measurementResult/dcc:usedSoftware/dcc:software/dcc:release"
    assert xml_texts(documents["transmitter"][1], path) == ["v0.1.0"]
    assert xml_texts(documents["upgraded_in_mid_run"][1], path) == ["v0.1.0", "v0.2.0"]


def test_units_are_d_si_and_lists_are_of_equal_length(documents):
    for _, data in documents.values():
        assert set(xml_texts(data, ".//si:unitXMLList")) <= D_SI_UNITS
        root = etree.fromstring(data)
        for table in root.iterfind(".//dcc:list", NAMESPACES):
            lists = table.xpath(
                ".//si:valueXMLList | .//si:valueExpandedMUXMLList | .//dcc:conformityXMLList",
                namespaces=NAMESPACES,
            )
            assert len(lists) >= 5 and len({len(one.text.split()) for one in lists}) == 1
        for hybrid in root.iterfind(".//si:hybrid", NAMESPACES):
            kelvin, celsius = (one.text.split() for one in hybrid.iterfind(".//si:valueXMLList", NAMESPACES))
            assert {Decimal(k) - Decimal(c) for k, c in zip(kelvin, celsius, strict=True)} == {
                Decimal("273.15")
            }


def test_errors_and_uncertainties_are_the_devices(documents):
    error = ".//dcc:quantity[@refType='basic_measurementError']/si:realListXMLList"
    for record, data in documents.values():
        tags = [unit["tag"] for unit in record["task"]["units"]]
        results = sorted(
            record["results"], key=lambda r: (tags.index(r["unit"]), r["stage"], Decimal(r["point"]))
        )
        for key, path in (("error", "/si:valueXMLList"), ("U", "//si:valueExpandedMUXMLList")):
            assert " ".join(xml_texts(data, error + path)).split() == [
                one["reported"][key] for one in results
            ]


def test_stages_and_verdicts(documents):
    _, data = documents["adjusted"]
    assert xml_texts(data, ".//dcc:status") == ["beforeAdjustment", "afterAdjustment"]
    assert xml_texts(data, ".//dcc:conformityXMLList") == [
        "pass conditionalPass conditionalFail fail",
        "pass pass pass pass",
    ]


def test_a_difference_of_temperatures_has_no_offset(documents):
    _, data = documents["differential"]
    assert xml_texts(data, ".//dcc:quantity[@refType='basic_nominalValue']//si:valueXMLList") == ["0 50"]


def test_marks_country_and_place():
    data = render(simulated("wbgt"), "dcc", "en", {"dcc": {"country": "DE", "location": "customer"}})
    assert b"SIMULATED" in data and b"DRAFT" not in data
    assert xml_texts(data, ".//dcc:countryCodeISO3166_1") + xml_texts(data, ".//dcc:performanceLocation") == [
        "DE",
        "customer",
    ]
    draft = render(smallest(), "dcc", "en")
    assert b"DRAFT" in draft and xml_texts(draft, ".//dcc:beginPerformanceDate") == ["0001-01-01"]
