"""What is issued, what is refused, and amendments."""

import copy
import hashlib
import json
import sqlite3

import pytest

from fieldcal import FieldcalError
from fieldcal._lab import issuing, profile, register
from support import journals
from support.documents import compared, resealed, simulated, xml_texts
from support.issuing import issued, one_unit, prepared, two_units, without_typesetting

ERRORS = ".//dcc:quantity[@refType='basic_measurementError']//si:valueXMLList"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    without_typesetting(monkeypatch)
    with register.Laboratory(tmp_path / "lab") as opened:
        yield opened


def dcc_of(lab, certificate):
    return issuing.document(lab, certificate, "dcc")


def numbers(lab):
    return [one.number for one in issuing.find_certificates(lab).items[::-1]]


def notes(batch):
    return [one for one in batch.notes if "in the future" not in one]


def with_standard(record, **changes):
    task = copy.deepcopy(record["task"])
    task["standards"][0].update(changes)
    return resealed(record, task=task)


def test_the_laboratory_gives_the_number_whatever_the_task_or_the_details_state(lab):
    (first,) = issued(lab, one_unit())
    (second,) = issued(lab, one_unit(), details={"certificate": {"number": first.number}})
    assert numbers(lab) == ["CAL-2031-0001", "CAL-2031-0002"]
    assert xml_texts(dcc_of(lab, second), ".//dcc:uniqueIdentifier") == ["CAL-2031-0002"]
    assert xml_texts(dcc_of(lab, second), ".//dcc:issueDate") == ["2031-05-02"]
    assert b"EX-0200" not in dcc_of(lab, first)
    assert register.search_records(lab).total == 1


def test_a_second_certificate_of_a_record_is_pointed_out(lab):
    (first,) = issued(lab, one_unit())
    batch = prepared(lab, one_unit(), language="zh")
    issuing.issue(lab, batch, "A")
    (note,) = notes(batch)
    assert first.number in note and f"{lab.folder / first.file}.pdf" in note


def test_each_instrument_has_its_own_certificate(lab):
    details = {"unit": [{"tag": "TI-2", "condition": "Dented"}]}
    first, second = (dcc_of(lab, one) for one in issued(lab, two_units(), details=details))
    for data, errors in ((first, [0.1, 0.2]), (second, [-0.3, -0.7])):
        assert [list(map(float, one.split())) for one in xml_texts(data, ERRORS)] == [errors]
    for text in (b"TI-2", b"77456", b"Dented"):
        assert text in second and text not in first
    assert b"TI-1" not in second


@pytest.mark.parametrize(
    ("record", "instruments"),
    [
        (lambda: simulated("wbgt"), [["WET", "GLOBE", "DRY"]]),
        (lambda: simulated("online"), [["CH-1", "CH-2", "CH-3"]]),
        (lambda: simulated("thermometer"), [["TI-201"], ["TI-202"]]),
        (lambda: two_units("00123"), [["TI-1", "TI-2"]]),
    ],
)
def test_channels_of_one_instrument_share_a_certificate(lab, record, instruments):
    batch = prepared(lab, record())
    assert (batch.instruments, batch.obstacles) == (instruments, [])


def test_an_instrument_is_chosen_by_its_tag(lab):
    assert prepared(lab, two_units(), tags=["ti-2"]).instruments == [["TI-2"]]
    with pytest.raises(FieldcalError, match="has no unit TI-3, only TI-1, TI-2"):
        prepared(lab, two_units(), tags=["TI-3"])


def test_a_unit_that_was_never_read_gets_none(lab):
    journal = journals.rising(journals.Journal(tags=("TT-1", "TT-2")), "TT-1", "4.011", "12.012", "20.013")
    batch = prepared(lab, journal.record())
    assert batch.instruments == [["TT-1"]]
    assert "TT-2 has no results, and gets no certificate" in batch.notes


def unadjusted():
    record = simulated("transmitter")
    return resealed(record, warnings=[{"kind": "calibrator-unadjusted"}])


@pytest.mark.parametrize(
    ("record", "request_", "place", "english", "chinese"),
    [
        (one_unit, {"approver": " "}, "certificate.approved_by", "the approver", "批准人"),
        (one_unit, {"day": ""}, "certificate.issued", "the date of issue", "签发日期"),
        (one_unit, {"day": "2031-04-29"}, "certificate.issued", "before the calibration", "早于校准日期"),
        (lambda: compared(more=""), {}, "budget", "lacks the heat source", "温度源"),
        (lambda: with_standard(one_unit(), due="2031-04-29"), {}, "standards", "2031-04-29", "2031-04-29"),
        (lambda: with_standard(one_unit(), certificate=""), {}, "standards.DIG.certificate", "DIG", "证书"),
        (unadjusted, {}, "standards", "unadjusted", "未经调整"),
        (lambda: journals.Journal().record(), {}, "results", "no results", "没有"),
        (one_unit, {"reason": "Typo"}, "amends", "no certificate to replace", "未指明"),
        (one_unit, {"amends": "X-1", "reason": "Typo"}, "amends", "no certificate X-1", "X-1"),
    ],
)
def test_an_obstacle_is_named_and_nothing_is_stored(lab, record, request_, place, english, chinese):
    batch = prepared(lab, record(), **request_)
    (found,) = batch.obstacles
    assert found.key == place and english in found.en and chinese in found.zh
    with pytest.raises(FieldcalError, match=english):
        issuing.issue(lab, batch, "A")
    assert (numbers(lab), register.search_records(lab).total) == ([], 0)


def test_a_standard_must_be_in_date_on_the_day_of_calibration_not_of_issue(lab):
    assert prepared(lab, with_standard(one_unit(), due="2031-04-30")).obstacles == []


def test_a_date_in_the_future_is_pointed_out(lab):
    assert prepared(lab, one_unit(), day="2301-05-02").notes == [
        "the date of issue, 2301-05-02, is in the future"
    ]


def test_a_newer_certificate_of_a_standard_does_not_cure_an_expired_one(lab):
    details = {"standards": {"DIG": {"due": "2035-01-01"}}}
    batch = prepared(lab, with_standard(one_unit(), due="2031-04-29"), details=details)
    assert [one.key for one in batch.obstacles] == ["standards"]


def test_one_failure_issues_none_and_uses_no_number(lab, monkeypatch):
    def typeset(job, _files):
        if job.units[0]["tag"] == "TI-2":
            raise FieldcalError("cannot make the PDF")
        return b"PDF"

    with monkeypatch.context() as patch, pytest.raises(FieldcalError, match="cannot make"):
        patch.setattr("fieldcal._lab.issuing.making._pdf", typeset)
        issued(lab, two_units())
    assert not (lab.folder / "certificates").exists() and not register.log_entries(lab).total
    assert [one.number for one in issued(lab, two_units())] == ["CAL-2031-0001", "CAL-2031-0002"]


def test_the_details_prevail_over_the_profile_and_that_over_the_task(lab):
    profile.save(lab, {"name": "Profile Lab", "address": "Profile Road"}, "A")
    (job,) = prepared(lab, one_unit(), details={"laboratory": {"address": "Branch Road"}}).jobs
    assert (job.laboratory["name"], job.laboratory["address"]) == ("Profile Lab", "Branch Road")


@pytest.mark.parametrize(
    ("policy", "stated", "printed"),
    [
        ("if-stated", None, None),
        ("if-stated", 24, 24),
        ("never", 24, None),
        ("always", None, 12),
        ("always", 6, 6),
    ],
)
def test_the_interval_is_printed_only_on_request(lab, policy, stated, printed):
    profile.save(lab, {"print_interval": policy}, "A")
    (one,) = issued(lab, one_unit(), details=stated and {"certificate": {"interval_months": stated}})
    said = [text for text in xml_texts(dcc_of(lab, one), ".//dcc:content") if "Suggested interval" in text]
    assert [text.split()[-2] for text in said] == [str(printed)] * bool(printed)


def test_the_interval_that_the_register_holds_is_printed(lab):
    profile.save(lab, {"print_interval": "always"}, "A")
    register.add(lab, json.dumps(one_unit()).encode(), "r.json", "A")
    register.set_interval(lab, register.instruments_tagged(lab, "TI-1")[0].id, 30, "A")
    assert b"at most 30 months" in dcc_of(lab, *issued(lab, one_unit()))


def test_a_customer_other_than_the_registers_is_pointed_out(lab):
    register.add(lab, json.dumps(one_unit()).encode(), "r.json", "A", {"customer": {"name": "Right Ltd"}})
    batch = prepared(lab, one_unit())
    issuing.issue(lab, batch, "A")
    assert ["Right Ltd" in note and "Example Chemicals Ltd" in note for note in notes(batch)] == [True]


def test_an_amendment_replaces_one_instruments_certificate_and_changes_nothing(lab):
    _, old = issued(lab, two_units())
    before = dcc_of(lab, old)
    details = {"customer": {"name": "Right Ltd"}}
    batch = prepared(lab, two_units(), amends=old.number.lower(), reason="Wrong <name>", details=details)
    (new,) = issuing.issue(lab, batch, "Technician B")
    assert (new.number, new.tags, new.customer) == ("CAL-2031-0003", ["TI-2"], "Right Ltd")
    assert notes(batch) == ["the customer is 'Right Ltd', but was 'Example Chemicals Ltd' on CAL-2031-0002"]
    data = dcc_of(lab, new)
    assert xml_texts(data, ".//dcc:replacedUniqueIdentifier") == [old.number]
    assert xml_texts(data, ".//dcc:previousReport/dcc:value") == [hashlib.sha256(before).hexdigest()]
    assert any("Wrong <name>" in text for text in xml_texts(data, ".//dcc:content"))
    assert dcc_of(lab, old) == before
    found = issuing.certificates_of(lab, two_units()["sha256"])
    assert [one.replaced_by for one in found] == [None, new.number, None]
    entry = register.log_entries(lab).items[0]
    assert entry.who == "Technician B"
    assert all(text in entry.what for text in (new.number, old.number, "Wrong <name>", "Approver A"))


def test_amendments_that_are_refused(lab):
    first, second = issued(lab, two_units())
    issued(lab, two_units(), amends=first.number, reason="R")
    as_simulated = resealed(two_units(), calibrator=two_units()["calibrator"] | {"platform": "linux"})
    for record, changes, cause in (
        (two_units(), {"amends": first.number}, "already replaced by CAL-2031-0003"),
        (two_units(), {"reason": " "}, "needs its reason"),
        (two_units(), {"day": "2031-05-01"}, "before that of CAL-2031-0002"),
        (two_units(), {"tags": ["TI-1"]}, "is of TI-2"),
        (one_unit(), {}, "is of TI-2"),
        (as_simulated, {}, "not both real"),
    ):
        with pytest.raises(FieldcalError, match=cause):
            issued(lab, record, **{"amends": second.number, "reason": "R"} | changes)
    assert len(numbers(lab)) == 3


def test_a_record_that_was_evaluated_again_amends_and_says_what_differs(lab):
    _, old = issued(lab, two_units())
    batch = prepared(lab, two_units("77465"), amends=old.number, reason="Digits swapped")
    assert (batch.instruments, batch.obstacles) == ([["TI-2"]], [])
    assert [note.split(" is ")[0] for note in notes(batch)] == ["the serial number", "the record's checksum"]


def test_of_two_amendments_prepared_at_once_only_one_is_issued(lab):
    (old,) = issued(lab, one_unit())
    first, second = (prepared(lab, one_unit(), amends=old.number, reason=why) for why in "AB")
    issuing.issue(lab, first, "A")
    with pytest.raises(FieldcalError, match="already replaced"):
        issuing.issue(lab, second, "B")


def test_an_issued_certificate_cannot_change_unnoticed(lab):
    (one,) = issued(lab, one_unit())
    for statement in ("UPDATE certificates SET customer = 'X'", "DELETE FROM certificates"):
        with pytest.raises(sqlite3.IntegrityError, match="never"):
            lab.db.execute(statement)
    (lab.folder / f"{one.file}.xml").write_bytes(dcc_of(lab, one) + b" ")
    (lab.folder / f"{one.file}.pdf").unlink()
    for kind in ("pdf", "dcc"):
        with pytest.raises(FieldcalError, match=r"CAL-2031-0001.*restore it"):
            issuing.document(lab, one, kind)


def test_certificates_are_found_by_any_of_their_names(lab):
    issued(lab, two_units())
    for text, tags in {
        "77456": ["TI-2"],
        "ｔｉ-1 chemicals": ["TI-1"],
        "2031-05-02": ["TI-2", "TI-1"],
        "cal-2031-0001": ["TI-1"],
        "%": [],
    }.items():
        assert [one.tags[0] for one in issuing.find_certificates(lab, text).items] == tags


def test_an_extract_is_not_issued(lab):
    with pytest.raises(FieldcalError, match="only an extract"):
        prepared(lab, resealed(one_unit(), extract_of="0" * 64))
