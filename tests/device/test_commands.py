"""`push` and `list`, a calibration in the way, and the Python interface."""

import gzip
import json
import subprocess
import sys

import pytest

import fieldcal
from fieldcal._build.firmware_files import firmware_files
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from fieldcal._simulator.flash_image import mounted
from support.cable import Cable
from support.connected import TASK, connected
from support.connected import fieldcal as command
from support.rig import task_from
from support.stored_records import SAMPLE, on_flash, record_texts

TEXTS = record_texts(1)


@pytest.fixture
def job(tmp_path):
    (tmp_path / "job.toml").write_text(TASK, encoding="utf-8")
    return tmp_path / "job.toml"


def test_push_and_list_leave_the_calibrator_running(job):
    with connected(firmware_files() | on_flash(TEXTS)) as board:
        assert f"Sent 炉温 1 to {board.port}" in board.command("push", job).output
        listed = json.loads(board.command("list", "--json").stdout)
        assert board.state() == "IDLE"
        assert board.files("tasks") == {"tasks/炉温 1.json": sealed_bytes(board.task)}
    with mounted(Flash(bytes(board.circuit.flash.image))) as files:
        assert listed["free_bytes"] == (files.block_count - files.used_block_count) * BLOCK_BYTES
    assert (listed["tasks"], listed["records"]) == (["炉温 1"], list(TEXTS))
    assert listed["serial_number"] == board.circuit.unique_id.hex().upper()


def test_one_bad_task_stops_a_push_before_the_port_is_opened(job, tmp_path):
    other = tmp_path / "other.toml"
    for text, cause in (
        (TASK.replace("Pt100", "Xy100"), "Xy100"),
        (TASK.replace("TT-101", "TT-2"), "like that of"),
    ):
        other.write_text(text, encoding="utf-8")
        done = command("push", job, other, "--port", tmp_path / "absent")
        assert done.exit_code == 1 and "other.toml" in done.stderr and cause in done.stderr


def test_a_running_calibration_is_left_alone_unless_forced(job, tmp_path):
    stored = {"tasks/炉温 1.json": sealed_bytes(task_from(TASK))}
    with connected(firmware_files() | stored) as board:
        operator = board.operator()
        board.simulator.wait(lambda: "1/" in operator.screen.heading)
        board.simulator.call(lambda: setattr(operator, "has_finished", True))
        starts = board.simulator.starts
        for words in (["list"], ["push", job], ["pull", "--out", tmp_path], ["install"]):
            with Cable(board.port) as cable:
                done = command(*words, "--port", cable.port)
            assert done.exit_code == 1 and "a calibration is running" in done.stderr
            assert b"\x03" not in cable.sent
        assert (board.state(), board.simulator.starts) == ("RUNNING", starts)

        assert "A run is unfinished" in board.command("list", "--force").output
        assert board.state() == "PAUSED"
        assert board.command("pull", "--out", tmp_path).exit_code == 0
        assert "a calibration is paused" in board.command("install").stderr


def test_the_python_interface(job, tmp_path):
    with connected(firmware_files() | on_flash(TEXTS)) as board:
        with pytest.raises(KeyError), fieldcal.connect(board.port) as calibrator:
            assert calibrator.push(str(job)) == calibrator.contents().tasks == ["炉温 1"]
            (path,) = calibrator.pull(str(tmp_path / "out")).new
            raise KeyError
        assert board.state() == "IDLE"
    record = fieldcal.load_record(str(path))
    assert record["results"][0]["reported"]["error"].encode() in fieldcal.render(record, "csv", "zh")
    record["results"][0]["verdict"] = "fail"
    with pytest.raises(fieldcal.FieldcalError, match="checksum does not match"):
        fieldcal.render(record, "csv", "zh")


def test_a_compressed_record_that_is_cut_or_huge_is_refused(tmp_path):
    path = tmp_path / "record.json.gz"
    for data, cause in ((SAMPLE.read_bytes()[:-1], "damaged"), (gzip.compress(bytes(5 << 20)), "limit")):
        path.write_bytes(data)
        with pytest.raises(fieldcal.FieldcalError, match=cause):
            fieldcal.load_record(path)


def test_importing_fieldcal_loads_no_library():
    script = "import fieldcal, sys; print(*sys.modules); [getattr(fieldcal, name) for name in dir(fieldcal)]"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not {"serial", "mpremote", "pydantic", "typst"} & set(done.stdout.split())


def test_every_command_loads_without_the_modules_that_windows_lacks():
    # The libraries choose for themselves what to import, so they are loaded before the pretence.
    script = """
import sys, click, mpremote.transport_serial, mpy_cross, pydantic.main, rich.progress, subprocess, uuid
sys.modules.update(dict.fromkeys(["fcntl", "termios", "tty", "pty"]))
sys.platform = "win32"
from fieldcal._cli import cli
cli(["--help"], standalone_mode=False)
cli(["sim", "wbgt", "--no-browser"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert "pull" in done.stdout and "does not run on Windows" in done.stderr, done.stderr
