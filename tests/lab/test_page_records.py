"""Uploads, review, issuing and the laboratory's settings, form by form."""

import io
import json

import openpyxl
import pytest

from fieldcal._lab import issuing, profile, register
from fieldcal._records.loading import LARGEST_RECORD
from fieldcal._records.sealing import sealed_bytes
from support import keys
from support.issuing import picture, two_units, without_typesetting
from support.lab_page import Visitor, files_in

APPROVED = {"approver": "Approver A", "day": "2031-05-02"}
TASK = {
    "name": "T",
    "unit.0.tag": "TT-1",
    "unit.0.sensor": "Pt100",
    "unit.0.range": "0~100",
    "points": "0, 100",
}
SHEET = {"readings": ("r.csv", b"point,TT-1\n0,4.016\n100,19.968\n"), "day": "2031/4/30"}


@pytest.fixture
def visitor(tmp_path, monkeypatch):
    without_typesetting(monkeypatch)
    return Visitor(tmp_path / "lab")


def upload(visitor, *records):
    return visitor.get("/fetch").press("Upload", {"records": list(records)})


@pytest.fixture
def issue_page(visitor):
    """Its date of issue is in the future, and that note has been seen."""
    upload(visitor, ("r.json", json.dumps(two_units()).encode()))
    return visitor.get("/records/1/issue").press("Check", APPROVED)


def certificates(visitor):
    with register.Laboratory(visitor.folder) as lab:
        return issuing.find_certificates(lab).items[::-1]


def test_each_bad_record_is_refused_by_name_and_the_good_one_is_taken(visitor):
    good = json.dumps(two_units()).encode()
    bad = [("edited.json", good.replace(b"77456", b"77457")), ("huge.json", b" " * (LARGEST_RECORD + 1))]
    before = files_in(visitor.folder)
    page = upload(visitor, *bad)
    assert "edited.json: the checksum does not match" in page.text
    assert "huge.json: larger than the limit of 4 MiB" in page.text
    assert files_in(visitor.folder) == before
    page = upload(visitor, bad[0], ("a.json", good), ("b.json", good))
    assert "New records: 1. Known already: 1." in page.text
    assert visitor.get("/records/1").follow("Sealed record").data == good


def test_too_many_files_are_refused_with_the_limit(visitor):
    page = upload(visitor, *[("r.json", b"{}")] * 501)
    assert (page.status, "500 files" in page.text) == (413, True)


def test_a_sheet_is_stored_only_as_it_was_seen(visitor):
    form = visitor.get("/task/edit").press("Check and save", TASK).follow("Upload readings")
    before = files_in(visitor.folder)
    for wrong, cause in (
        ({"readings": ("big.csv", b"0" * (2**20 + 1))}, "big.csv: larger than the limit of 1 MiB"),
        ({"readings": ("r.csv", b"point,TT-1\n0,four\n")}, "r.csv: "),
        ({"day": ""}, "missing"),
        ({"humidity": "148"}, "cannot be the room's"),
    ):
        errors = form.press("Read the sheet", SHEET | {"temperature": "20", "humidity": "50"} | wrong).errors
        assert errors.keys() == wrong.keys()
        assert cause in errors.popitem()[1]
    read = form.press("Read the sheet", SHEET)
    cells = [cell.text for cell in read.tree.xpath("//*[@id='results']//td")]
    assert [error for error in (0.016, -0.032) if any(cell.startswith(str(error)) for cell in cells)] == [
        0.016,
        -0.032,
    ]
    changed = read.press("Store as a record", {"day": "2931-04-29"})
    assert "Something was changed" in changed.text
    assert files_in(visitor.folder) == before
    assert "it is dated 2931-04-29, in the future" in changed.press("Store as a record").text


def test_the_blank_sheet_has_the_tasks_tag(visitor):
    sheet = visitor.get("/task/edit").press("Check and save", TASK).follow("Blank sheet")
    book = openpyxl.load_workbook(io.BytesIO(sheet.data))
    assert any("TT-1" in str(cell) for row in book.active.values for cell in row)


def test_each_instrument_gets_one_certificate_however_often_the_button_is_pressed(visitor, issue_page):
    assert "Issued: CAL-2031-0001, CAL-2031-0002" in issue_page.press("Issue").text
    assert "This press issued nothing" in issue_page.press("Issue").text
    assert "Tick each instrument" in visitor.get("/records/1/issue").press("Issue", APPROVED).text
    assert [one.tags for one in certificates(visitor)] == [["TI-1"], ["TI-2"]]
    assert b"CAL-2031-0002" in visitor.get("/certificates?q=77456").follow("DCC").data
    book = openpyxl.load_workbook(io.BytesIO(visitor.get("/records/1").follow("Excel").data))
    assert any("CAL-2031-0001, CAL-2031-0002" in row for row in book.active.values)


def test_a_note_must_have_been_shown_before_anything_is_issued(visitor, issue_page):
    page = issue_page.press("Issue", {"certificate.received": "2031-05-01", "tags": ["TI-2"]})
    assert "2031-05-01 is after the calibration" in page.text
    assert not certificates(visitor)
    page.press("Issue")
    assert [one.tags for one in certificates(visitor)] == [["TI-2"]]


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"approver": ""}, "missing"),
        ({"day": "2031-04-29"}, "before the calibration"),
        ({"day": "soon"}, "is not a date"),
        ({"customer.name": ""}, "replaced, but not left out"),
        ({"certificate.interval_months": "200"}, "at most 120"),
        ({"certificate.remarks": "x" * 201}, "longer than 200"),
    ],
)
def test_what_is_wrong_stands_beside_its_field_and_nothing_is_issued(visitor, issue_page, wrong, cause):
    before = files_in(visitor.folder)
    page = issue_page.press("Issue", wrong)
    assert (page.status, page.errors.keys()) == (400, wrong.keys())
    assert cause in page.errors.popitem()[1]
    assert files_in(visitor.folder) == before


def test_what_a_record_lacks_is_asked_and_kept_for_the_amendment(visitor):
    record = json.loads(json.dumps(two_units()))
    del record["sha256"], record["task"]["units"][1]["serial"], record["task"]["details"]["laboratory"]
    record["started"] = record["finished"] = None
    assert "until one is given when issuing" in upload(visitor, ("r.json", sealed_bytes(record))).text
    page = visitor.get("/records/1/issue")
    assert page.errors.keys() == {"calibration.date", "unit TI-2.serial"}
    page.follow("Settings").press("Save", {"name": "A Laboratory", "address": "A Road"})
    typed = {"calibration.date": "2020-01-31", "unit TI-2.serial": "S-9", "approver": "A", "tags": ["TI-2"]}
    assert list(page.press("Issue", typed | {"unit TI-2.serial": "9" * 201}).errors) == ["unit TI-2.serial"]
    page.press("Issue", typed)
    (first,) = certificates(visitor)
    assert (first.serial, first.calibrated) == ("S-9", "2020-01-31")
    assert "2021-01-31" in visitor.get("/").text
    assert visitor.get("/").follow("New task").value("unit.1.serial") == "S-9"

    amend = visitor.get("/certificates").follow(first.number).follow("Amend…")
    assert list(amend.press("Issue", {"approver": "A"}).errors) == ["reason"]
    amend.press("Issue", {"approver": "A", "reason": "A slip"})
    old, new = certificates(visitor)
    assert (new.amends, new.serial, new.reason, old.replaced_by) == (old.number, "S-9", "A slip", new.number)
    assert f"replaced by {new.number}" in visitor.get("/certificates").follow(old.number).text


def test_a_gap_in_the_budget_stands_in_the_way(visitor):
    task = visitor.get("/task/edit").press("Check and save", TASK | {"procedure": "thermometer"})
    sheet = SHEET | {"readings": ("r.csv", b"point,reference,TT-1\n0,0.0,0.1\n100,100.0,100.1\n")}
    record = task.follow("Upload readings").press("Read the sheet", sheet).press("Store as a record")
    page = record.follow("Issue…").press("Issue", APPROVED)
    assert "the uncertainty budget is incomplete" in page.text
    assert "must have that standard, with its expanded uncertainty in °C" in page.text
    assert "[standards" not in page.text + page.press("中文").text
    assert "standards.STD-1.certificate" in page.tree.forms[-1].inputs
    assert not certificates(visitor)


def test_a_preview_is_of_its_instrument_and_takes_no_number(visitor, issue_page, monkeypatch):
    monkeypatch.setattr("fieldcal._lab.issuing.making._pdf", lambda job, _: job.units[0]["serial"].encode())
    assert issue_page.press("Preview TI-2", {"tags": ["TI-1"]}).data == b"77456"
    assert not certificates(visitor)


def test_a_key_needs_its_password_each_time_and_is_never_dropped_unnoticed(visitor, issue_page):
    settings, before = visitor.get("/settings"), files_in(visitor.folder)
    key = {"key": ("lab.p12", keys.laboratory().p12()), "password": keys.PASSWORD}
    assert list(settings.press("Load a key", key | {"password": "wrong"}).errors) == ["password"]
    assert "a.txt: not a PKCS#12" in settings.press("Load a key", {"key": ("a.txt", b"text")}).errors["key"]
    settings = settings.press("Load a key", key)
    page = issue_page.press("Check")
    assert list(page.press("Issue", {"password": "wrong"}).errors) == ["password"]
    assert keys.PASSWORD.encode() not in page.press("Check", {"password": keys.PASSWORD}).data
    settings.press("Unload it")
    assert "no longer loaded" in page.press("Issue", {"password": keys.PASSWORD}).text
    assert files_in(visitor.folder) == before


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG image"),
        (picture("red")[:60], "not a PNG or JPEG image"),
        (picture("red") + bytes(2**21), "larger than the limit of 2 MiB"),
    ],
    ids=["svg", "cut short", "too large"],
)
def test_an_image_that_is_none_is_refused_by_name(visitor, contents, cause):
    before = files_in(visitor.folder)
    page = visitor.get("/settings").press("Upload", {"logo": ("徽标.png", contents)}, within="logo")
    assert page.errors["logo"].startswith(f"徽标.png: {cause}")
    assert files_in(visitor.folder) == before


def test_the_profile_is_saved_or_refused_by_field_and_only_its_images_are_served(visitor):
    page = visitor.get("/settings")
    assert list(page.press("Save", {"name": "Lab", "number_pattern": "{year}"}).errors) == ["number_pattern"]
    signature = {"person": "张 A", "signature": ("s.jpg", picture("blue", format="JPEG"))}
    page = page.press("Save", {"name": "Lab"}).press("Upload", signature, within="signature")
    assert visitor.get(page.tree.find(".//img").get("src")).data.startswith(b"\x89PNG")
    assert visitor.get("/settings/image?file=profile.toml").status == 404
    with register.Laboratory(visitor.folder) as lab:
        assert (profile.load(lab).name, list(profile.load(lab).signatures)) == ("Lab", ["张 A"])
        page.press("Remove")
        assert not profile.load(lab).signatures


def test_an_interval_is_set_and_an_instrument_retired(visitor, issue_page):
    page = visitor.get("/instruments?q=77456").follow("TI-2")
    assert "no tolerance" in page.text
    assert list(page.press("Save", {"months": "0"}).errors) == ["months"]
    assert "2031-10-30" in page.press("Save", {"months": "６"}).text
    page.press("Retire it")
    assert [tag in visitor.get("/?days=all").text for tag in ("TI-1", "TI-2")] == [True, False]


def test_a_standard_lists_where_it_was_used_and_takes_a_new_certificate(visitor, issue_page):
    page = visitor.get("/standards/1")
    for query, count in (("since=2031-04-30", 2), ("since=2031-05-01", 0), ("until=2031-04-29", 0)):
        assert f"{count} in all" in visitor.get("/standards/1?" + query).text
    assert list(visitor.get("/standards/1?since=May").errors) == ["since"]
    assert list(page.press("Save", {"certificate": "N-2"}).errors) == ["due"]
    page.press("Save", {"certificate": "N-2", "due": "2050年1月2日"})
    assert "N-2 2050-01-02" in visitor.get("/standards").text
