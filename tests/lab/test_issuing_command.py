"""`fieldcal lab issue` and `fieldcal lab log`."""

import json
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import pytest

from support import keys
from support.documents import pages, resealed
from support.issuing import fieldcal, one_unit, two_units, without_typesetting

ISSUE = ("lab", "issue", "r.json", "--out", "out")
APPROVED = (*ISSUE, "--approver", "Approver A", "--date", "2031-05-02")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FIELDCAL_LAB", "lab")
    monkeypatch.delenv("FIELDCAL_KEY_PASSWORD", raising=False)
    Path("r.json").write_text(json.dumps(one_unit()))
    Path("lab.p12").write_bytes(keys.laboratory().p12(keys.authority()))
    Path("ca.pem").write_bytes(keys.authority().pem)


@pytest.fixture
def quick(monkeypatch):
    without_typesetting(monkeypatch)


def written():
    return sorted(path.name for path in Path("out").iterdir())


def test_it_prints_each_number_writes_both_documents_and_logs(quick):
    Path("r.json").write_text(json.dumps(two_units()))
    Path("d.toml").write_bytes('[certificate]\napproved_by = "批准人甲"\nissued = 2031-05-02'.encode("gbk"))
    before = datetime.now().astimezone().replace(microsecond=0)
    done = fieldcal(*ISSUE, "--details", "d.toml", "--lang", "zh", env={"LOGNAME": "technician"})
    assert (done.exit_code, done.stdout) == (0, "CAL-2031-0001\nCAL-2031-0002\n")
    assert written() == [f"CAL-2031-000{count}.{end}" for count in (1, 2) for end in ("pdf", "xml")]
    done = fieldcal(*ISSUE, "--details", "d.toml", "--amends", "CAL-2031-0001", "--reason", "[b]错字")
    assert (done.exit_code, done.stdout) == (0, "CAL-2031-0003\n")
    *_, entry, last = json.loads(fieldcal("lab", "log", "--json").stdout)
    assert entry["who"] == "technician" and datetime.fromisoformat(entry["time"]) >= before
    assert "CAL-2031-0002" in entry["what"] and "批准人甲" in entry["what"]
    assert last["what"] in fieldcal("lab", "log", "--last", 1).stdout and "[b]错字" in last["what"]


def test_today(quick):
    Path("r.json").write_text(json.dumps(resealed(one_unit(), started="2020-01-02", finished=None)))
    done = fieldcal(*APPROVED, "--date", "Today")
    assert (done.stdout, done.stderr) == (f"CAL-{date.today().year}-0001\n", "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (ISSUE, "with --approver NAME, --date DATE"),
        ((*APPROVED, "--date", "02/05/2031"), "'02/05/2031' is not a date"),
        ((*APPROVED, "--amends", ""), "--amends: the number is empty"),
        ((*APPROVED, "--reason", "x" * 201), "reason: longer than 200"),
        ((*APPROVED, "--out", "r.json/in"), "r.json: not a folder"),
        ((*APPROVED, "--details", "none.toml"), "none.toml: No such file"),
        ((*APPROVED, "--key", "ca.pem"), "ca.pem: not a PKCS#12 file"),
        ((*APPROVED, "--key", "lab.p12"), "no password was typed"),
        (("lab", "issue", "ca.pem", "--out", "out"), "ca.pem: damaged, or not a record"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(arguments, cause):
    done = fieldcal(*arguments)
    assert (done.exit_code, done.stdout.strip()) == (1, "") and cause in done.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["ca.pem", "lab.p12", "r.json"]


def test_another_file_of_the_same_name_is_kept(quick):
    Path("out").mkdir()
    Path("out/CAL-2031-0001.pdf").write_text("another laboratory's")
    assert "written as CAL-2031-0001~2" in fieldcal(*APPROVED).stderr
    assert Path("out/CAL-2031-0001.pdf").read_text() == "another laboratory's" and len(written()) == 3


def test_a_wrong_password_uses_no_number_and_the_right_one_is_stored_nowhere():
    signing = (*APPROVED, "--key", "lab.p12")
    done = fieldcal(*signing, env={"FIELDCAL_KEY_PASSWORD": "wrong"})
    assert done.exit_code == 1 and "lab.p12: the password is wrong" in done.stderr
    done = fieldcal(*signing, input=keys.PASSWORD + "\n")
    assert done.stdout.split() == ["CAL-2031-0001"] and keys.PASSWORD not in done.output
    private = keys.laboratory().key.private_numbers().private_value.to_bytes(32)
    secrets = (private, b"pass ", keys.PASSWORD.encode("utf-16-be"), Path("lab.p12").read_bytes())
    stored = [path for name in ("lab", "out") for path in Path(name).rglob("*") if path.is_file()]
    assert len(stored) >= 6
    assert not [path for path in stored for one in secrets if one in path.read_bytes()]
    for name in written():
        assert fieldcal("verify", Path("out", name), "--trust", "ca.pem").exit_code == 0


def test_two_commands_at_once_sign_with_different_numbers_and_no_network(monkeypatch):
    monkeypatch.setenv("FIELDCAL_KEY_PASSWORD", keys.PASSWORD)
    watched = """
import os, sys
uses = ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto")
sys.addaudithook(lambda event, _: event in uses and os._exit(7))
from fieldcal._cli import main
main()
"""
    command = [sys.executable, "-c", watched, *APPROVED, "--key", "lab.p12"]
    both = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in "AB"
    ]
    said = sorted(one.communicate(timeout=120) for one in both)
    assert [one.returncode for one in both] == [0, 0]
    assert [output for output, _ in said] == ["CAL-2031-0001\n", "CAL-2031-0002\n"]
    for output, errors in said:
        assert output.strip() in pages(Path("out", output.strip() + ".pdf").read_bytes())[0]
        assert all(line.startswith("Note: ") for line in errors.splitlines())
