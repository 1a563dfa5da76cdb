from datetime import datetime

import pytest

from fieldcal import FieldcalError, load_record
from fieldcal._build.firmware_files import PACK, compiled_modules, firmware_files, pack
from fieldcal._device.install import install
from fieldcal._device.link import Link
from support.cable import Cable
from support.connected import TASK, connected, fieldcal
from support.stored_records import on_flash, record_texts

USERS_FILES = on_flash(record_texts(1)) | {"tasks/a.json": b"task", "adjustment.json": b"adjustment"}


def older_build():
    """With a module and a data file that differ, and a file and a folder that are gone."""
    return firmware_files() | {
        PACK: pack(compiled_modules() | {"calibrator/hart/trims.mpy": b"old"}),
        "calibrator/digits.bin": firmware_files()["calibrator/digits.bin"] + b"old",
        "calibrator/gone.mpy": b"old",
        "calibrator/service/notes.bin": b"old",
    }


def test_install_on_empty_flash_calibrate_and_install_again(tmp_path):
    (tmp_path / "job.toml").write_text(TASK, encoding="utf-8")
    with connected({}) as board:
        assert "run `fieldcal install`" in board.command("push", tmp_path / "job.toml").stderr
        started = datetime.now().replace(microsecond=0)
        assert board.command("install").exit_code == 0
        assert board.files() == firmware_files()
        assert board.command("push", tmp_path / "job.toml").exit_code == 0
        operator = board.operator()
        board.simulator.wait(lambda: operator.has_finished)
        calibrated = board.files()
        assert "0 written, 0 removed" in board.command("install").output
        assert board.files() == calibrated
        assert board.command("pull", "--out", tmp_path / "out").exit_code == 0
        assert board.state() == "IDLE"
    (record,) = map(load_record, (tmp_path / "out").iterdir())
    assert len(record["results"]) >= 2
    assert 0 <= (datetime.fromisoformat(record["started"]) - started).total_seconds() < 300


def test_an_interrupted_upgrade_never_starts_and_can_be_run_again():
    with connected(older_build() | USERS_FILES) as board:
        for last_words in (b"os.remove('calibrator/", b"begin('calibrator/modules", b"begin('main.py"):
            with Cable(board.port, lambda sent, _, words=last_words: words in sent) as cable:
                assert "check the cable" in fieldcal("install", "--port", cable.port).stderr
            assert "main.py" not in board.files()
        assert "missing or incomplete" in board.command("list").output
        assert board.command("install").exit_code == 0
        assert board.files() == firmware_files() | USERS_FILES
        assert board.state() == "IDLE"


def test_too_little_room_is_refused_before_anything_changes():
    contents = {"main.py": b"", "data.bin": bytes(1000 * 1024)}
    with connected(contents) as board:
        assert "Nothing was changed" in board.command("install").stderr
        assert board.files() == contents


def test_another_programs_scripts_are_kept():
    # The smallest firmware will do; it has no clock to set.
    firmware = {"board.mpy": firmware_files()["board.mpy"], PACK: pack({}), "boot.py": b"", "main.py": b""}
    theirs = {"main.py": b"a = 1", "main.py.old": b"a = 0", "board.py": b"b = 2"}
    with connected(theirs) as board:
        with Link(board.port) as link:
            installed = install(link, firmware)
        kept = {"main.py-2.old": b"a = 1", "main.py.old": b"a = 0", "board.py.old": b"b = 2"}
        assert board.files() == firmware | kept
    assert installed.kept_scripts == ["main.py-2.old", "board.py.old"]
    assert "ImportError" in installed.clock_problem


@pytest.mark.parametrize(
    ("implementation", "cause"),
    [
        (("micropython", (1, 22, 2), 4358), "micropython 1.22.2; put MicroPython 1.28 or newer"),
        (("circuitpython", (9, 2, 1), 774), "circuitpython 9.2.1; put MicroPython"),
        (("micropython", (2, 0, 0), 7), "cannot run bytecode of version 6"),
    ],
)
def test_an_unfit_interpreter_is_refused(implementation, cause, monkeypatch):
    with connected({}) as board:
        with Link(board.port) as link, pytest.raises(FieldcalError, match=cause):
            monkeypatch.setattr(link, "value", lambda expression: implementation)
            install(link, firmware_files())
        assert board.files() == {}


def test_a_file_that_reads_back_wrongly_does_not_replace_the_old_one():
    with connected({"a": b"old"}) as board:
        with Link(board.port) as link, pytest.raises(FieldcalError, match="a reads back differently"):
            link.write("a", b"new", advance=lambda size: link.run("f.write(b'noise')"))
        assert board.files() == {"a": b"old"}
