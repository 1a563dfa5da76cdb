"""Records of every format and kind come in as their documents read them."""

import codecs
import gzip
import json
import os
from decimal import Decimal
from pathlib import Path

import pytest

import fieldcal
from fieldcal._cli.lab import progress
from fieldcal._documents.calibration import Calibration
from fieldcal._lab import register
from support import documents, journals
from support.documents import resealed
from support.histories import Register, as_simulated, calibrated, on_day, saved, sealed

SAMPLES = Path(__file__).parents[1] / "samples"
KELVIN = """
procedure = "transmitter"
component = [{ name = "Source", standard = "0.1 K" }]
unit = { tag = "TT-K", sensor = "Pt100", range = ["300 K", "500 K"], output = "10--10V", tolerance = "1 K" }
"""
KINDS = {
    **{f"format {n}": lambda n=n: fieldcal.load_record(SAMPLES / f"record-{n}.json.gz") for n in (1, 2, 3)},
    **{name: lambda name=name: documents.simulated(name) for name in ("wbgt", "online", "transmitter-hart")},
    "rounds": journals.in_rounds,
    "strokes and rounds": lambda: journals.compared_in_strokes_and_rounds("transmitter-with-sensor"),
    "failure signal": journals.with_failure_signal,
    "adjusted sheet": documents.adjusted,
    "kelvin": lambda: documents.evaluated(KELVIN, "point,TT-K\n300,9.98\n500,-10.05\n", complete=True),
}


def filed(folder, record):
    with Register(folder, record).open() as lab:
        return {one.tag: one for one in register.calibrations_in(lab, 1)}


def is_printed_as(value, printed):
    """U is rounded up."""
    return abs(value - Decimal(printed)) <= Decimal(1).scaleb(Decimal(printed).as_tuple().exponent)


@pytest.mark.parametrize("kind", KINDS)
def test_the_register_says_what_the_certificate_says(tmp_path, kind):
    record = KINDS[kind]()
    found, job = filed(tmp_path, record), Calibration(record, "en", None)
    assert {tag: one.is_adjusted for tag, one in found.items()} == {
        unit["tag"]: job.was_adjusted(unit) for unit in job.units
    }
    assert {one.record.is_simulated for one in found.values()} == {job.is_simulated}
    errors = {(tag, one.stage, one.point): one for tag in found for one in found[tag].errors}
    assert len(errors) == len(record["results"])
    for result in record["results"]:
        one, printed = errors[result["unit"], result["stage"], Decimal(result["point"])], result["reported"]
        assert one.verdict == result["verdict"]
        if result.get("failure_signal"):
            assert one.error is one.expanded_u is None
            continue
        assert is_printed_as(one.error, printed["error_degC"])
        assert is_printed_as(one.expanded_u, printed["U_degC"])
        assert "hysteresis" not in result or is_printed_as(one.hysteresis, printed["hysteresis_degC"])
    with register.Laboratory(tmp_path) as lab:
        standards = {(one.tag, one.serial) for one in register.all_standards(lab)}
    assert standards == {(one["id"], one.get("serial", "")) for one in job.standards}


def test_a_falling_output_in_volts_and_kelvin_comes_in_as_celsius(tmp_path):
    errors = filed(tmp_path, KINDS["kelvin"]())["TT-K"].errors
    assert [(one.point, one.error, one.tolerance) for one in errors] == [
        (Decimal("26.85"), Decimal("0.2"), 1),
        (Decimal("226.85"), Decimal("0.5"), 1),
    ]


def test_only_the_last_round_is_as_left_and_an_unfinished_adjustment_leaves_nothing(tmp_path):
    found = filed(tmp_path, journals.in_rounds())
    assert {tag: (one.as_found_verdict, one.verdict, one.is_complete) for tag, one in found.items()} == {
        "TT-1": ("fail", "pass-as-left", True),
        "TT-2": ("pass", "pass", True),
        "TT-3": ("pass", "incomplete", False),
    }
    # 4.011 mA, and not the first round's 4.141.
    assert next(one.error for one in found["TT-1"].errors if one.stage == "as-left") == Decimal("0.06875")
    assert Register(tmp_path).json("history", "TT-3")["drift"] == []


def test_a_record_is_kept_as_it_was_sealed_and_adding_it_again_changes_nothing(tmp_path):
    lab, sample = Register(tmp_path / "lab"), SAMPLES / "record-1.json.gz"
    assert "1 added (1 simulated)" in lab.run("add", sample).stdout
    before = lab.files()
    assert sample.read_bytes() in before.values()
    # As an editor on Windows saves it.
    text = json.dumps(json.loads(gzip.decompress(sample.read_bytes())), indent=2, ensure_ascii=False)
    (tmp_path / "COPY.JSON").write_bytes(codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode())
    assert "0 added, 2 already there" in lab.run("add", sample, tmp_path).stdout
    assert lab.files() == before


def test_what_cannot_be_read_is_named_and_the_rest_is_taken(tmp_path):
    good = calibrated("2021-03-01")
    saved(tmp_path / "in", good)
    causes = {
        "edited.json": (sealed(good).replace(b"100.1", b"100.0"), "checksum does not match"),
        "cut.json.gz": (gzip.compress(sealed(good))[:200], "damaged"),
        "empty.json": (b"", "not a record"),
        "newer.json": (sealed(good | {"format": 99}), "format 99 is newer"),
        "task.json": ((SAMPLES / "task-1.json").read_bytes(), "not a record"),
        "hollow.json": (sealed(good | {"task": {}}), "not a record that this fieldcal can read"),
        "huge.json": (b" " * (4 * 1024 * 1024 + 1), "larger than the limit"),
    }
    for name, (data, _) in causes.items():
        (tmp_path / "in" / name).write_bytes(data)
    for passed_over in ("._resource.json", "certificate.pdf"):
        (tmp_path / "in" / passed_over).write_bytes(b"\0")
    lab = Register(tmp_path / "lab")
    done = lab.run("add", tmp_path / "in", tmp_path / "absent", status=1)
    assert "1 added, 8 refused" in done.stdout
    for name, (_, cause) in causes.items():
        assert any(name in line and cause in line for line in done.stderr.splitlines())
    assert len(lab.files()) == 2


def test_a_folder_without_records_begins_no_laboratory(tmp_path):
    assert "holds no record" in Register(tmp_path / "lab").refusal("add", tmp_path)
    assert not os.listdir(tmp_path)


def test_a_records_id_cannot_choose_its_path(tmp_path):
    lab = Register(tmp_path / "lab", resealed(calibrated("2021-03-01"), id="../../../../x:y"))
    assert {path.parent for path in lab.files()} == {lab.folder, lab.folder / "records/2021/03"}


def test_a_damaged_copy_is_refused_and_adding_the_record_again_restores_it(tmp_path):
    lab = Register(tmp_path, record := calibrated("2021-03-01"))
    (copy,) = tmp_path.glob("records/*/*/*")
    copy.write_bytes(sealed(calibrated("2021-03-01", 0.9)))
    with lab.open() as opened, pytest.raises(fieldcal.FieldcalError, match="not the record that was added"):
        register.record_contents(opened, 1)
    assert "restored" in lab.add(record)[0]
    assert copy.read_bytes() == sealed(record)


def test_instruments_are_told_apart_by_customer_tag_and_serial_number(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    assert not lab.add(calibrated("2022-03-01", tag="ti-1", customer="EXAMPLE  chemicals", serial="Ｄ－１"))
    assert not lab.add(calibrated("2022-04-01", customer="Example Foods", serial="F-9"))
    assert "TI-1 begins a new history" in lab.add(calibrated("2023-03-01", serial="D-2"))[0]
    assert "choose with --customer" in lab.refusal("history", "TI-1")

    def days(*options):
        return [one["date"] for one in lab.json("history", "TI-1", *options)["calibrations"]]

    assert days("--customer", "foods") == ["2022-04-01"]
    assert days("--customer", "chem") == ["2023-03-01"]
    assert days("--serial", "d-1") == ["2021-03-01", "2022-03-01"]
    assert [one["serial"] for one in lab.json("due") if one["possibly_replaced"]] == ["Ｄ－１"]


def test_a_simulated_record_is_marked_and_never_joins_a_real_history(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    real = lab.json("history", "TI-1"), lab.json("history", "DIG")
    lab.add(as_simulated(calibrated("2022-03-01", 1.2, certificate="T-2", due="2041-06-30")))
    assert (lab.json("history", "TI-1"), lab.json("history", "DIG")) == real
    assert [one["simulated"] for one in lab.json("history", "TI-1", "--simulated")["calibrations"]] == [True]
    assert "SIMULATED" in lab.run("history", "TI-1", "--simulated").stdout
    assert [(one["due"], one["simulated"]) for one in lab.json("due")] == [
        ("2022-03-01", False),
        ("2023-03-01", True),
        ("2040-06-30", False),
        ("2041-06-30", True),
    ]


def test_details_file_a_bare_record_with_its_instrument(tmp_path):
    lab = Register(tmp_path / "lab", calibrated("2021-03-01"))
    (bare,) = saved(tmp_path, calibrated(None, customer=None, serial=None))
    assert "it has no date" in lab.run("add", bare).stderr
    assert lab.due() == [("TI-1", "2021-03-01", "2022-03-01"), ("TI-1", None, None)]
    (tmp_path / "details.toml").write_text(
        'customer.name = "Example Chemicals"\ncalibration.date = 2022-02-01\n'
        'unit = { tag = "TI-1", serial = "D-1" }'
    )
    lab.run("add", bare, "--details", tmp_path / "details.toml")
    lab.run("add", bare)
    assert lab.due() == [("TI-1", "2022-02-01", "2023-02-01")]
    assert bare.read_bytes() in lab.files().values()


def test_details_that_are_not_taken_are_told_and_a_customer_can_be_put_back(tmp_path):
    lab, record = Register(tmp_path), calibrated("2021-03-01")
    (note,) = lab.add(record, details={"calibration": {"date": "2022-01-01"}})
    assert "the record's '2021-03-01' is kept" in note
    for customer in ("Example Foods", "Example Chemicals"):
        lab.add(record, details={"customer": {"name": customer}})
        assert [one["customer"] for one in lab.json("due") if one["tag"] == "TI-1"] == [customer]


def test_a_clock_that_is_ahead_and_a_shared_id_are_told(tmp_path):
    lab = Register(tmp_path)
    assert "in the future" in lab.add(on_day(calibrated("2021-03-01"), "2999-01-01"))[0]
    assert "both are kept" in lab.add(on_day(calibrated("2021-03-01", 0.9), "2999-01-01"))[-1]


def test_a_long_import_shows_its_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 0)
    saved(tmp_path / "in", calibrated("2021-03-01"), calibrated("2021-03-01", 0.9))
    assert "Adding records: 1/2" in Register(tmp_path / "lab").run("add", tmp_path / "in").stderr


def test_searches_take_every_word_as_text(tmp_path):
    records = calibrated("2021-03-01"), calibrated("2022-03-01", tag="TI-2", customer="示例 100%_")
    with Register(tmp_path, *records).open() as lab:
        for text, tags in {
            "": ["TI-1", "TI-2"],
            "dt-1 CHEM": ["TI-1"],
            "示例 ｔｉ": ["TI-2"],
            "%_": ["TI-2"],
            "' OR 1 --": [],
            "\udcff": [],
        }.items():
            assert [one.tag for one in register.search(lab, text).items] == tags
        newest = register.search_records(lab, "d-1", limit=1)
        assert (newest.total, [one.sha256 for one in newest.items]) == (2, [records[1]["sha256"]])
        assert [register.search_records(lab, "d-1", offset).total for offset in (0, 1, 5)] == [2, 2, 2]
