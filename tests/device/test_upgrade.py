"""Upgrading a calibrator that firmware 0.1.0 has filled, and left in the middle of a run."""

import json
from pathlib import Path

import pytest

from calibrator import VERSION
from fieldcal import FieldcalError
from fieldcal._build.firmware_files import firmware_files
from fieldcal._device.link import Link
from fieldcal._records.loading import parse_record
from fieldcal._records.sealing import sealed_bytes
from support.cable import Cable
from support.connected import connected, fieldcal

SAMPLES = Path(__file__).parents[1] / "samples"
RECORD = (SAMPLES / "record-1.json.gz").read_bytes()
RECORDS = {f"records/0000000012345678-20310430-{number:06}.json.gz": RECORD for number in range(101)}
# Up to the third of five points.
JOURNAL = (SAMPLES / "journal-1.jsonl").read_bytes().splitlines(keepends=True)[:10]
ENTRIES = [json.loads(line) for line in JOURNAL]


def unsealed(name):
    return {key: value for key, value in json.loads((SAMPLES / name).read_bytes()).items() if key != "sha256"}


def first_firmware():
    """Files of its paths and sizes. The two scripts are comments, so the board comes up at its REPL."""
    rows = map(str.split, Path(__file__).with_name("firmware-0.1.0.txt").read_text("utf-8").splitlines())
    return {path: b"#" * int(size) for path, size in rows}


def users_files():
    dates = ENTRIES[0]["calibrator"]["adjustment"]
    adjustment = unsealed("adjustment-1.json")
    adjustment["ranges"] = dict.fromkeys(adjustment["ranges"], f"0 0 {dates['date']} {dates['due']}")
    return RECORDS | {
        "adjustment/first-copy.json": sealed_bytes(adjustment),
        "adjustment/second-copy.json": sealed_bytes(adjustment),
        "settings.json": (SAMPLES / "settings-1.json").read_bytes(),
        "tasks/transmitter-hart.json": (SAMPLES / "task-1.json").read_bytes(),
        "run/task.json": (SAMPLES / "task-1.json").read_bytes(),
        "run/journal": b"".join(JOURNAL),
        # Firmware 0.1.0 kept the run's sensor tables here.
        "run/sensors": bytes(2360),
    }


@pytest.fixture
def board():
    with connected(first_firmware() | users_files(), unsealed("task-1.json")) as board:
        yield board


def test_101_records_and_a_paused_run_outlast_the_upgrade(board):
    assert json.loads(board.command("list", "--json", "--no-verdicts").stdout)["free_bytes"] < 16 * 1024
    done = board.command("install")
    assert done.exit_code == 0, done.output
    assert board.files() == firmware_files() | users_files()
    assert board.state() == "PAUSED"

    # The transmitter on the bench is the one that the journal names.
    identity = bytes.fromhex(next(entry["identity"] for entry in ENTRIES if "identity" in entry))
    transmitter = board.circuit.scene.units["TT-104"].transmitter
    transmitter.application.long_address = bytes([identity[1] % 64, identity[2]]) + identity[9:12]
    operator = board.operator(lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None)
    board.simulator.wait(lambda: operator.has_finished)

    records, path = board.files("records"), f"records/{ENTRIES[0]['id']}.json.gz"
    record = parse_record(records.pop(path), path)
    assert records == RECORDS
    assert board.files("run") == {}
    assert record["calibrator"] == ENTRIES[0]["calibrator"] | {"firmware_at_end": VERSION}
    taken = [entry["readings"].split("|")[1] for entry in ENTRIES if entry["event"] == "point"]
    assert [point["readings"][0][1] for point in record["readings"][:3]] == taken
    as_found = [result["point"] for result in record["results"] if result["stage"] == "as-found"]
    assert as_found == ["0", "50", "100", "150", "200"]


def test_a_flash_without_a_free_block_is_upgraded(board):
    with Link(board.port) as link, pytest.raises(FieldcalError, match="flash is full"):
        for number in range(10):
            link.write(f"tasks/{number}.json", bytes(2000))
    assert json.loads(board.command("list", "--json", "--no-verdicts").stdout)["free_bytes"] == 0
    tasks = board.files("tasks")
    done = board.command("install")
    assert done.exit_code == 0, done.output
    assert board.files() == firmware_files() | users_files() | tasks


@pytest.mark.thorough
def test_an_upgrade_may_be_cut_short_at_every_stage(board):
    for last_words in (
        b"begin('boot.py",
        b"os.remove('calibrator/hart/",
        b"begin('board.mpy",
        b"def prune",
        b"begin('calibrator/modules",
        b"begin('calibrator/font",
        b"begin('main.py",
    ):
        with Cable(board.port, lambda sent, _, words=last_words: words in sent) as cable:
            assert "check the cable" in fieldcal("install", "--port", cable.port).stderr
        # The simulator raises if what is left of the firmware crashes.
        starts = board.simulator.starts
        board.simulator.cut_power()
        board.simulator.wait(lambda starts=starts: board.simulator.starts > starts)
        listed = json.loads(board.command("list", "--json", "--no-verdicts").stdout)
        assert (listed["firmware"], len(listed["records"]), listed["has_unfinished_run"]) == (None, 101, True)
        assert "main.py" not in board.files()
    done = board.command("install")
    assert done.exit_code == 0, done.output
    assert board.files() == firmware_files() | users_files()
    assert board.state() == "PAUSED"
