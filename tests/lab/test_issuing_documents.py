"""What an issued PDF shows and carries."""

import io
import json

import pypdf
import pytest

from fieldcal import FieldcalError
from fieldcal._lab import issuing, profile, register
from fieldcal._records.sealing import sealed_bytes
from support.documents import pages, simulated, squeezed
from support.issuing import attachments, issued, one_unit, picture, prepared, two_units

LOGO, SEAL, MARK, SIGNATURE, UNUSED = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0), (9, 9, 9)


@pytest.fixture
def lab(tmp_path):
    with register.Laboratory(tmp_path) as opened:
        for key, colour in zip(profile.IMAGES, (LOGO, SEAL, MARK), strict=True):
            profile.save_image(opened, key, picture(colour), key, "A")
        for person, colour in (("approver  a", SIGNATURE), ("Approver B", UNUSED)):
            profile.save_signature(opened, person, picture(colour), person, "A")
        profile.save(opened, {"accreditation_number": "EX L0001"}, "A")
        yield opened


def colours(pdf):
    cover = pypdf.PdfReader(io.BytesIO(pdf)).pages[0]
    return {one.image.convert("RGB").getpixel((0, 0)) for one in cover.images}


def pdf_of(lab, record, **request):
    return issuing.document(lab, issued(lab, record, **request)[-1], "pdf")


@pytest.mark.parametrize(("language", "words"), [("en", "replacesno."), ("zh", "替代编号为")])
def test_the_cover_of_an_amendment(lab, language, words):
    first = pdf_of(lab, one_unit(), language=language)
    reason = '#panic("x") *改* <b>'
    pdf = pdf_of(lab, one_unit(), language=language, amends="CAL-2031-0001", reason=reason)
    cover, *rest = map(squeezed, pages(pdf))
    assert colours(pdf) == {LOGO, SEAL, MARK, SIGNATURE}
    for text in (words + "CAL-2031-0001", squeezed(reason), "EXL0001", "ApproverA"):
        assert text in cover
    assert all("CAL-2031-0002" in page for page in (cover, *rest))
    assert len(pages(first)) == len(rest) + 1
    assert not any(word in cover for word in ("DRAFT", "PREVIEW", "signedby", "草稿", "预览", "数字签名"))


def test_it_carries_its_dcc_and_the_record_as_sealed(lab):
    (one,) = issued(lab, one_unit())
    record = sealed_bytes({key: value for key, value in one_unit().items() if key != "sha256"})
    expected = {"CAL-2031-0001.xml": issuing.document(lab, one, "dcc"), "record.json": record}
    assert attachments(issuing.document(lab, one, "pdf")) == expected


def test_it_tells_of_no_other_instrument(lab):
    pdf = pdf_of(lab, two_units(), tags=["TI-2"])
    carried = attachments(pdf)
    assert json.loads(carried["record-extract.json"])["extract_of"] == two_units()["sha256"]
    everything = " ".join([*pages(pdf), *map(bytes.decode, carried.values())])
    assert "TI-2" in everything and "TI-1" not in everything


def test_simulated_and_unaccredited_work_looks_it(lab):
    pdf = pdf_of(lab, simulated("transmitter"), is_accredited=False)
    assert all("SIMULATED" in page for page in pages(pdf))
    assert colours(pdf) == {LOGO, SEAL, SIGNATURE} and "L0001" not in pages(pdf)[0]
    assert b"L0001" not in attachments(pdf)["CAL-2031-0001.xml"]


def test_a_preview_is_marked_and_has_no_number_seal_or_signature(lab):
    pdf = issuing.preview(lab, prepared(lab, one_unit()))
    assert all("PREVIEW" in page and "CAL-" not in page and "EX-0200" not in page for page in pages(pdf))
    assert colours(pdf) == {LOGO, MARK} and not issuing.find_certificates(lab).total


def test_a_person_without_a_signature_is_pointed_out(lab):
    assert (
        "the profile has no signature of Aprover A" in prepared(lab, one_unit(), approver="Aprover A").notes
    )


def test_a_missing_image_is_not_left_out_in_silence(lab):
    profile.save(lab, {"seal": "gone.png"}, "A")
    with pytest.raises(FieldcalError, match=r"gone\.png"):
        issued(lab, one_unit())
