"""The register as a folder: its format, backups, crashes and two programs at once."""

import contextlib
import shutil
import sqlite3
import subprocess
import sys
import threading
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner

from fieldcal import FieldcalError
from fieldcal._cli import cli
from fieldcal._lab import example, issuing, register
from fieldcal._lab.history import history_of
from fieldcal._lab.register import folder, standards
from support.histories import WHO, Register, calibrated, on_day, saved, sealed

SAMPLE = Path(__file__).parents[1] / "samples/register-1.zip"


def execute(lab, statement):
    with contextlib.closing(sqlite3.connect(lab.folder / folder.DATABASE)) as db:
        return db.execute(statement).fetchall()


@pytest.fixture
def sample(tmp_path):
    shutil.unpack_archive(SAMPLE, tmp_path / "sample")
    return Register(tmp_path / "sample")


def test_the_sample_of_format_1_opens_and_takes_more(sample):
    assert execute(sample, "PRAGMA user_version") == [(1,)]
    assert ("TI-1", "2024-03-01", "2025-09-01") in sample.due()
    assert ("DIG", "2024-05-01", "2041-06-30") in sample.due("standard")
    assert sample.json("history", "TI-1")["drift"][1]["degC_a_year"] == pytest.approx(0.3, abs=0.001)
    assert sample.json("history", "SPRT-1")["rtp"][0]["ohm"] == "25.31984425"
    with sample.open() as lab:
        stored = register.search_records(lab).items
        assert sorted(register.record_contents(lab, one.id)["format"] for one in stored) == [1, *[2] * 5, 3]
        (issued,) = issuing.archive.certificates_of(lab, register.stored_record(lab, 4).sha256)
        assert issuing.document(lab, issued, "pdf").startswith(b"%PDF")
    sample.add(calibrated("2025-03-01"))
    assert ("TI-1", "2025-03-01", "2026-09-01") in sample.due()


def test_other_tables_need_another_format(sample, tmp_path):
    def tables(lab):
        query = "SELECT m.name, c.name FROM sqlite_master AS m LEFT JOIN pragma_table_info(m.name) AS c"
        return set(execute(lab, query))

    assert tables(Register(tmp_path / "new", calibrated("2021-03-01"))) == tables(sample) or folder.FORMAT > 1


def test_a_copy_of_the_folder_is_a_backup_even_while_it_is_open(tmp_path):
    lab = Register(tmp_path / "lab")
    with lab.open() as opened:
        register.add(opened, sealed(calibrated("2021-03-01")), "record", WHO)
        shutil.copytree(lab.folder, tmp_path / "备份 copy")
    expected = lab.json("history", "TI-1")
    shutil.rmtree(lab.folder)
    copy = Register(tmp_path / "备份 copy")
    assert copy.json("history", "TI-1") == expected
    with copy.open() as opened:
        assert register.record_contents(opened, 1) == calibrated("2021-03-01")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda lab, file: execute(lab, "PRAGMA user_version = 2"), "format 2 is newer"),
        (lambda lab, file: execute(lab, "PRAGMA application_id = 0"), "not a fieldcal register"),
        (lambda lab, file: file.write_bytes(b"text" * 500), "damaged"),
        (lambda lab, file: file.write_bytes(file.read_bytes()[:9000]), "damaged"),
        (lambda lab, file: file.write_bytes(b""), "missing or empty"),
        (lambda lab, file: file.unlink(), "missing or empty"),
    ],
)
def test_a_database_that_cannot_be_used_is_named_and_left_alone(tmp_path, spoil, cause):
    lab = Register(tmp_path / "lab", calibrated("2021-03-01"))
    spoil(lab, lab.folder / folder.DATABASE)
    before = lab.files()
    for command in (["due"], ["add", *saved(tmp_path, calibrated("2021-03-01", 0.9))]):
        said = lab.refusal(*command)
        assert cause in said
        assert folder.DATABASE in said
    assert lab.files() == before


def test_a_failure_halfway_leaves_no_half_of_a_record(tmp_path, monkeypatch):
    lab, record = Register(tmp_path, calibrated("2021-03-01")), calibrated("2022-03-01", tag="TI-2")
    before = lab.json("due")

    def fail(*_):
        raise sqlite3.OperationalError("database or disk is full")

    with monkeypatch.context() as patch, pytest.raises(FieldcalError, match="disk is full"):
        patch.setattr(standards, "file_uses", fail)
        lab.add(record)
    assert lab.json("due") == before
    lab.add(record)
    assert (len(lab.due()), len(lab.files())) == (2, 3)


def test_two_programs_may_begin_a_register_and_add_the_same_records_at_once(tmp_path):
    records = [sealed(on_day(calibrated("2021-03-01"), f"2021-03-{day}")) for day in range(10, 16)]
    start, new = threading.Barrier(2), []

    def add():
        start.wait()
        with register.Laboratory(tmp_path) as lab:
            new.extend([register.add(lab, one, "record", WHO).is_new for one in records])

    threads = [threading.Thread(target=add) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(new) == [False] * 6 + [True] * 6
    assert len(Register(tmp_path).json("history", "TI-1")["calibrations"]) == 6


def test_the_folder_is_the_options_or_the_environments_or_in_the_home(tmp_path):
    (record,) = map(str, saved(tmp_path, calibrated("2021-03-01")))
    home = dict.fromkeys(("HOME", "USERPROFILE"), str(tmp_path))
    for name, variable, before, after in (
        ("fieldcal-lab", None, [], []),
        ("named", "~/named", [], []),
        ("last", "~/named", [], ["--lab", "~/last"]),
        ("first", "~/named", ["--lab", "~/first"], []),
    ):
        CliRunner().invoke(
            cli, ["lab", *before, "add", record, *after], env=home | {"FIELDCAL_LAB": variable}
        )
        assert (tmp_path / name / folder.DATABASE).exists()


def test_reading_makes_no_laboratory(tmp_path):
    done = Register(tmp_path / "lab").run("due", "--json")
    assert (done.stdout, "no laboratory" in done.stderr) == ("[]\n", True)
    assert not (tmp_path / "lab").exists()


def test_other_commands_load_nothing_of_the_laboratory():
    script = (
        "import sys; from fieldcal._cli import cli\n"
        "for name in ('lab', 'verify', 'convert', 'pull'): cli.get_command(None, name)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "fieldcal._cli.lab" in loaded.split()
    assert not {"fieldcal._lab", "sqlite3", "flask", "pyhanko", "signxml"} & set(loaded.split())


def test_the_example_is_all_simulated_and_has_something_of_everything(tmp_path):
    today = date(2031, 4, 30)
    example.build_example(tmp_path, today)
    before = Register(tmp_path).files()
    example.build_example(tmp_path, today)
    assert Register(tmp_path).files() == before
    with register.Laboratory(tmp_path) as lab:
        due = register.due_list(lab, today)
        assert all(one.is_simulated and one.due for one in due)
        assert 0 < sum(one.is_overdue for one in due) < len(due) / 2
        bases = {history_of(lab, one.id).advice("en").basis for one in register.search(lab).items}
        assert bases >= {"too-few", "stable", "drift", "found-out"}
        assert len(register.rtp_readings(lab, register.standards_named(lab, "SPRT-1")[0].id)) > 10


def test_the_example_keeps_out_of_a_real_laboratory(tmp_path):
    lab = Register(tmp_path, calibrated("2021-03-01"))
    before = lab.files()
    with pytest.raises(FieldcalError, match="needs a folder of its own"):
        example.build_example(tmp_path)
    assert lab.files() == before
