import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from fieldcal import FieldcalError
from fieldcal._cli import cli
from fieldcal._documents import FORMATS, render
from support.documents import RECORDS, pages, resealed, simulated, smallest

RECORD = RECORDS / "transmitter.json"
DETAILS = Path(__file__).with_name("details.toml")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(cli, ["certificate", *map(str, arguments)], catch_exceptions=False)


def saved(record):
    Path("r.json").write_text(json.dumps(record), encoding="utf-8")
    return "r.json"


@pytest.mark.parametrize(
    ("arguments", "name", "start"),
    [
        ([], "transmitter-en.pdf", b"%PDF"),
        (["--format", "raw-pdf", "--lang", "zh"], "transmitter-zh-raw.pdf", b"%PDF"),
        (["--out", "新 folder/记录.XLSX"], "新 folder/记录.XLSX", b"PK"),
        (["--format", "csv", "--out", "results"], "results", b"\xef\xbb\xbfTag,"),
        (["--format", "dcc", "--out", "."], "transmitter-en.xml", b"<?xml"),
    ],
)
def test_writes_one_file_and_prints_its_name(arguments, name, start):
    done = run(RECORD, *arguments)
    assert (done.exit_code, Path(done.stdout.strip())) == (0, Path(name))
    # This record's task gave the calibrator a serial number that is not its own.
    assert ["not 'FC-0001'" in line for line in done.stderr.splitlines()] == [True]
    assert [path for path in Path().rglob("*") if path.is_file()] == [Path(name)]
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("format", "name", "warns"),
    [("csv", "c.PDF", True), ("dcc", "c.xlsx", True), ("csv", "c.xls", True), ("csv", "c.CSV", False),
     ("csv", "EX-1.2", False), ("dcc", "c.dcc", False), ("raw-pdf", "c.pdf", False)],
)  # fmt: skip
def test_an_ending_that_contradicts_the_format_gets_a_warning(format, name, warns):
    done = run(RECORD, "--format", format, "--out", name)
    assert done.exit_code == 0 and Path(name).exists()
    assert (
        f"Warning: {name} ends in {Path(name).suffix}, but is written as {format}" in done.stderr
    ) == warns


def test_a_draft_is_listed_refused_as_final_and_then_completed():
    record = saved(smallest())
    refused = run(record, "--final", "--out", "c.pdf")
    assert refused.exit_code == 1 and "customer.name" in refused.stderr and not Path("c.pdf").exists()
    draft = run(record, "--out", "c.pdf")
    assert draft.exit_code == 0 and "draft" in draft.stderr and "unit TI-1.serial" in draft.stderr
    final = run(record, "--final", "--details", DETAILS, "--out", "c.pdf")
    assert (final.exit_code, final.stderr) == (0, "")
    assert "DRAFT" not in pages(Path("c.pdf").read_bytes())[0]


def test_an_edited_record_is_refused():
    record = simulated("transmitter")
    record["results"][0]["reported"]["error"] = "0.0000"
    done = run(saved(record), "--out", "c.pdf")
    assert done.exit_code == 1 and "checksum" in done.stderr and not Path("c.pdf").exists()
    with pytest.raises(FieldcalError, match="checksum"):
        render(record, "csv", "en")


def test_the_record_is_never_overwritten():
    Path("record").write_bytes(RECORD.read_bytes())
    assert run("record", "--out", "record").exit_code == 1
    assert Path("record").read_bytes() == RECORD.read_bytes()


@pytest.mark.parametrize("format", FORMATS)
def test_a_run_that_ended_before_its_first_point(format):
    record = resealed(simulated("thermometer"), readings=[], results=[], rtp=[], room=None, finished=None)
    done = run(saved(record), "--format", format, "--out", "document")
    if format in ("raw-pdf", "xlsx"):
        assert done.exit_code == 0 and Path("document").exists()
    else:
        assert done.exit_code == 1 and "has no results" in done.stderr


def test_a_unit_that_was_not_reached_is_said_to_be_so():
    record = simulated("thermometer")
    last = record["task"]["units"][-1]["tag"]
    record = resealed(record, results=[one for one in record["results"] if one["unit"] != last])
    assert f"{last} No readings were taken" in " ".join(pages(render(record, "pdf", "en")))


@pytest.mark.parametrize(("format", "language"), [("docx", "en"), ("pdf", "fr")])
def test_unknown_format_or_language(format, language):
    with pytest.raises(FieldcalError, match="is not one of"):
        render(RECORD, format, language)


def test_several_records_go_into_a_folder_and_a_bad_one_stops_no_other():
    Path("bad.json").write_text("{}")
    copy = saved(simulated("transmitter"))
    done = run("bad.json", RECORD, RECORDS / "wbgt.json", copy, "--format", "dcc", "--out", "all")
    names = ["transmitter-en.xml", "wbgt-en.xml", "r-en.xml"]
    assert (done.exit_code, done.stdout.split()) == (1, [str(Path("all", name)) for name in names])
    assert Path("all/wbgt-en.xml").read_bytes() == render(simulated("wbgt"), "dcc", "en")
    assert "bad.json: not a record" in done.stderr and "1 of 4 records" in done.stderr
    assert done.stderr.count("both have the number") == done.stderr.count(
        "r.json both have the number EX-0001"
    )
    assert "EX-0001" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [([RECORDS / "wbgt.json", "--out", "one.pdf"], "must be a folder"), (["Transmitter.json"], "one file")],
)
def test_several_records_never_share_a_file(arguments, cause):
    done = run(RECORD, *arguments)
    assert done.exit_code == 1 and cause in done.stderr and not list(Path().iterdir())
