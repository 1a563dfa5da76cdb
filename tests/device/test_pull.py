import gzip
import json
import random

import pytest

from fieldcal._records.sealing import sealed_bytes
from support.cable import Cable
from support.connected import connected, fieldcal
from support.stored_records import on_flash, record_texts, sample_record

TEXTS = record_texts(3)
FIRST, SECOND, THIRD = TEXTS
STORED = on_flash(TEXTS)


def saved(folder):
    return {path.name.removesuffix(".json"): path.read_bytes() for path in folder.glob("*")}


def test_only_new_records_are_fetched_and_none_is_deleted(tmp_path):
    out = tmp_path / "校准 记录" / "new"
    with connected(STORED) as board:
        assert "3 new, 0 already" in board.command("pull", "--out", out).output
        (out / f"{SECOND}.json").unlink()
        with Cable(board.port) as cable:
            assert "1 new, 2 already" in fieldcal("pull", "--out", out, "--port", cable.port).output
        assert [name for name in TEXTS if name.encode() in cable.sent] == [SECOND]
        assert board.files() == STORED
    assert saved(out) == TEXTS


def test_a_different_file_is_never_overwritten_nor_taken_for_the_copy(tmp_path):
    mine = {FIRST: b"my notes", SECOND: TEXTS[SECOND].replace(b"20.22", b"20.23")}
    # The same record, saved again by an editor.
    mine[THIRD] = json.dumps(json.loads(TEXTS[THIRD]), indent=2).replace("\n", "\r\n").encode("utf-16")
    for name, data in mine.items():
        (tmp_path / f"{name}.json").write_bytes(data)
    with connected(STORED) as board:
        assert board.command("pull", "--out", tmp_path).output.count("a different file has its name") == 2
        again = board.command("pull", "--out", tmp_path, "--delete")
        assert f"0 new, 3 already in {tmp_path}; 3 deleted" in again.output
        assert board.files() == {}
    found = saved(tmp_path)
    assert [found.pop(name) for name in mine] == list(mine.values())
    assert sorted(found.values()) == [TEXTS[FIRST], TEXTS[SECOND]]


def test_two_calibrators_share_a_folder(tmp_path):
    others = record_texts(1, serial="00000000ABCDEF01")
    for texts in (TEXTS, others):
        with connected(on_flash(texts)) as board:
            board.command("pull", "--out", tmp_path)
    assert saved(tmp_path) == TEXTS | others


def test_damaged_and_newer_records_are_named_and_kept_and_the_others_arrive(tmp_path):
    damaged = on_flash({"edited": TEXTS[FIRST].replace(b"20.22", b"20.23")})
    damaged |= {"records/cut.json.gz": STORED[f"records/{FIRST}.json.gz"][:999], "records/nil.json.gz": b""}
    newer = on_flash({"newer": sealed_bytes(sample_record(format=99))})
    with connected(STORED | damaged | newer) as board:
        done = board.command("pull", "--out", tmp_path, "--delete")
        assert board.files() == {f"{path}.damaged": data for path, data in damaged.items()} | newer
        assert "Set aside: 3" in board.command("list").output
    assert done.exit_code == 1
    assert "records/edited.json.gz: the checksum does not match" in done.stderr
    assert "records/cut.json.gz: damaged" in done.stderr
    assert "records/newer.json.gz: record format 99 is newer" in done.stderr
    assert saved(tmp_path) == TEXTS | {f"{path[8:]}.damaged": data for path, data in damaged.items()}


def test_names_that_windows_refuses_are_changed(tmp_path):
    with connected(on_flash({"..\\a:b": TEXTS[FIRST], "con": TEXTS[SECOND]})) as board:
        board.command("pull", "--out", tmp_path)
    assert saved(tmp_path) == {"..-a-b": TEXTS[FIRST], "_con": TEXTS[SECOND]}


def test_nothing_is_deleted_if_the_copy_cannot_be_written(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "file").touch()
    with connected(STORED) as board:
        assert "it is a file" in board.command("pull", "--out", tmp_path / "file", "--delete").stderr
        monkeypatch.setattr("os.fsync", disk_full)
        assert "No space left" in board.command("pull", "--out", tmp_path / "out", "--delete").stderr
        assert board.files() == STORED
    assert saved(tmp_path / "out") == {}


@pytest.fixture(scope="module")
def bytes_in_a_pull(tmp_path_factory):
    with connected(STORED) as board, Cable(board.port) as cable:
        fieldcal("pull", "--out", tmp_path_factory.mktemp("out"), "--delete", "--port", cable.port)
    return len(cable.sent) + len(cable.received)


STAGES = {
    "asking": b"TASK:STAT",
    "resetting": b"\r\x01\x04",
    "sending code": b"def digest",
    "listing": b"for top in",
    "asking for a record": f"chunks('records/{SECOND}".encode(),
    "deleting": b"os.remove(",
    "restarting": b"\r\x02",
}


@pytest.mark.parametrize("stage", [*STAGES, *random.Random(8).sample(range(10, 95), 4)])
@pytest.mark.thorough
def test_a_cable_pulled_at_any_stage_loses_nothing_and_the_next_pull_completes(
    stage, bytes_in_a_pull, tmp_path
):
    def should_pull(sent, received):
        if stage in STAGES:
            return STAGES[stage] in sent
        return len(sent) + len(received) > bytes_in_a_pull * stage // 100

    with connected(STORED) as board:
        with Cable(board.port, should_pull) as cable:
            cut = fieldcal("pull", "--out", tmp_path, "--delete", "--port", cable.port)
        assert cut.exit_code == 1 and "check the cable" in cut.stderr
        left = {path[8:-8]: gzip.decompress(data) for path, data in board.files().items()}
        assert left | saved(tmp_path) == TEXTS
        again = board.command("pull", "--out", tmp_path, "--delete")
        assert again.exit_code == 0, again.output
        assert (saved(tmp_path), board.files()) == (TEXTS, {})
