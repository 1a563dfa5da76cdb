"""A laboratory as format 1 stored it: a profile, a certificate, and its signed amendment with an extract."""

import zipfile
from datetime import date
from pathlib import Path

import pytest

from fieldcal._lab import issuing, profile, register
from fieldcal._lab.issuing.archive import free_number
from fieldcal._records.loading import parse_record
from support.issuing import attachments, fieldcal


@pytest.fixture
def lab(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "samples" / "issued-1.zip") as sample:
        sample.extractall(tmp_path)
    with register.Laboratory(tmp_path) as opened:
        yield opened


def test_the_profile_opens_and_the_numbers_go_on(lab):
    own = profile.load(lab)
    assert (own.name, own.print_interval) == ("示例校准实验室", "never")
    assert all(profile.image(lab, file) for file in (own.seal, own.signatures["Approver A"]))
    assert free_number(lab, own, date(2031, 6, 1)).number == "温/31-043"


def test_the_certificates_open_and_verify(lab):
    new, old = issuing.find_certificates(lab).items
    assert (old.number, old.replaced_by, new.reason) == ("温/31-041", "温/31-042", "Not signed")
    extract = parse_record(attachments(issuing.document(lab, new, "pdf"))["record-extract.json"], "extract")
    assert extract["extract_of"] == old.record_sha256
    for ending in (".pdf", ".xml"):
        done = fieldcal("verify", lab.folder / (new.file + ending), "--trust", lab.folder / "signer.pem")
        assert done.exit_code == 0
