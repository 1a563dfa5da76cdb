"""Tasks and records on LittleFS, on real MicroPython."""

import gzip
import hashlib
import json

import pytest

from calibrator.storage.space import bytes_for_run
from fieldcal._build.firmware_files import firmware_files
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from storage.board_flash import Board, fill
from support.connected import TASK
from support.rig import Rig
from support.stored_records import SAMPLE, compressed, on_flash, record_texts, sample_record

STORAGE = """
from calibrator.storage import space
from calibrator.storage.files import RECORDS, TASKS
from calibrator.storage.record_writer import save_record
from calibrator.storage.records import open_record, verify_record
"""


@pytest.fixture
def board(unix_port, tmp_path):
    return Board(unix_port, tmp_path / "flash", STORAGE)


# With two blocks there is no room for the plain text.
@pytest.mark.parametrize("free_blocks", [2, 100])
def test_a_record_is_gzip_of_its_sealed_text_and_reads_back(board, free_blocks):
    board.write({"records/draft": b"left by a power cut"})
    fill(board.flash, free_blocks)
    script = """
save_record("a", given["record"])
with open_record(RECORDS.path("a")) as stream:
    say(json.load(stream)["id"])
say([RECORDS.names(), RECORDS.has("a"), RECORDS.has("b")])
"""
    record = sample_record()
    assert board.run(script, record=record) == [record["id"], [["a"], True, False]]
    ((name, data),) = board.folder("records").items()
    assert (name, gzip.decompress(data)) == ("a.json.gz", sealed_bytes(record))


def test_damage_anywhere_is_named_and_nothing_else_is_raised(board):
    good = SAMPLE.read_bytes()
    text = gzip.decompress(good)
    flipped = [
        good[:at] + bytes([good[at] ^ 1 << at % 8]) + good[at + 1 :]
        for at in (0, 2, *range(10, len(good) - 10, 61), *range(len(good) - 4, len(good)))
    ]
    bad = [*flipped, b"", good[:3], good[:2000], text, compressed(text.replace(b"20.22", b"20.23"))]
    board.write({f"records/{number}.json.gz": data for number, data in enumerate([good, *bad])})
    script = "for n in range(given['count']): say(fault_of(verify_record, str(n)))"
    faults = [f"records/{number + 1} is damaged" for number in range(len(bad))]
    assert board.run(script, count=len(bad) + 1) == [None, *faults]


def test_a_newer_format_is_refused_wherever_its_number_lies(board):
    # The padding moves the number across the edge of a piece that is read.
    newer = [{"a": "x" * padding, "format": 12, "task": {"format": 1}} for padding in range(486, 508)]
    board.write(on_flash({number: sealed_bytes(record) for number, record in enumerate(newer)}))
    board.write({"tasks/t.json": sealed_bytes({"format": 4})})
    script = """
for n in range(22): say(fault_of(verify_record, str(n)))
say(fault_of(files.load_task, "t"))
"""
    *records, task = board.run(script)
    assert records == [f"records/{number} needs newer firmware" for number in range(22)]
    assert task == "tasks/t.json needs newer firmware"


def test_what_is_set_aside_is_kept_and_the_others_stay_usable(board):
    good = sealed_bytes({"format": 1, "name": "好"})
    board.write({"tasks/好.json": good, "tasks/bad.json": good[:-9], "tasks/bad.json.damaged": b"earlier"})
    board.write({"records/a.json.gz": b"junk", "records/b.json.gz": b"", "records/c.json.gz": b""})
    script = """
say(fault_of(files.load_task, "bad"))
say([TASKS.set_aside("bad"), RECORDS.set_aside("a")])
RECORDS.delete("b")
say([TASKS.names(), TASKS.page(0, 9), RECORDS.page(0, 9)])
say(files.load_task("好")["name"])
"""
    assert board.run(script) == [
        "tasks/bad.json is damaged",
        ["tasks/bad.json-2.damaged", "records/a.json.gz.damaged"],
        [["好"], ["好"], ["c"]],
        "好",
    ]
    assert board.folder("tasks") == {
        "好.json": good,
        "bad.json.damaged": b"earlier",
        "bad.json-2.damaged": good[:-9],
    }


def test_pages_show_the_newest_record_first_and_keep_no_other_names(board):
    names = [f"0000000012345678-2031{number:04}-000000" for number in range(300)]
    board.write({f"records/{name}.json.gz": b"" for name in names[::2] + names[1::2]})
    script = """
say([RECORDS.count(), TASKS.count(), TASKS.page(0, 5)])
for first in (0, 5, 298, 300): say(RECORDS.page(first, 5))
def measure():
    most = [0]
    def watch(offset):
        if offset < 64:
            gc.collect()
            most[0] = max(most[0], gc.mem_alloc())
    flash.after_read = watch
    gc.collect()
    most[0] = before = gc.mem_alloc()
    RECORDS.page(100, 5)
    return most[0] - before
say(measure())
"""
    counts, *pages, most = board.run(script)
    assert counts == [300, 0, []]
    assert pages == [names[::-1][first : first + 5] for first in (0, 5, 298, 300)]
    assert 0 < most < 3000


def test_100_records_fit_beside_the_firmware_with_room_for_each_run(board):
    board.write(firmware_files())
    names = list(record_texts(100))
    record = compressed(sealed_bytes(sample_record()))
    board.write({f"records/{name}.json.gz": record for name in names[:-1]})
    script = """
space.require_room(10)
save_record(given["name"], given["record"])
say(RECORDS.count())
"""
    assert board.run(script, name=names[-1], record=sample_record()) == [100]


@pytest.mark.parametrize("free_blocks", [1, 40])
def test_free_space_is_what_littlefs_counts_on_a_pc(board, free_blocks):
    board.write({f"a/b/{number}/file": bytes(600) for number in range(6)})
    fill(board.flash, free_blocks)
    assert board.run("say(space.free_bytes())") == [free_blocks * BLOCK_BYTES]


def test_a_full_flash_is_announced_and_a_failed_save_leaves_nothing(board):
    board.write(on_flash(record_texts(1)))
    kept = board.folder("records")
    fill(board.flash, free_blocks=1)
    script = """
say(fault_of(space.require_room, 5))
before = space.free_bytes()
try:
    save_record("b", given["record"])
except OSError as error:
    say([error.errno, space.free_bytes() - before])
"""
    record = sample_record(results=sample_record()["results"] * 4)
    full = "The flash is full. Download records and delete them"
    assert board.run(script, record=record) == [full, [28, 0]]
    assert board.folder("records") == kept


def test_what_a_run_has_written_counts_towards_its_room(board):
    board.write({"run/journal": bytes(40 * 1024)})
    fill(board.flash, free_blocks=bytes_for_run(40) // BLOCK_BYTES - 5)
    script = "say(fault_of(space.require_room, 40))\nsay(bool(fault_of(space.require_room, 80)))"
    assert board.run(script) == [None, True]


def test_a_first_run_finishes_in_just_the_room_that_it_asks_for():
    rig = Rig(TASK.replace("Pt100", "K"))
    fill(rig.circuit.flash, free_blocks=-(-bytes_for_run(2) // BLOCK_BYTES))
    assert len(rig.run().record()["results"]) == 2


@pytest.mark.parametrize("components", [0, 24])
def test_the_room_asked_for_holds_a_large_record_and_its_journal(components):
    sample = sample_record()
    budget = [
        {
            "c": "1",
            "cu": f"0.00{n * 37}",
            "name": f"第 {n} 项 {n * 7919:x}",
            "type": "B",
            "u": f"0.00{n * 37}",
        }
        for n in range(components)
    ]
    results = [dict(one, budget=one["budget"] + budget) for one in sample["results"]]
    record = compressed(sealed_bytes({"readings": sample["readings"], "results": results}))
    journal = sum(len(sealed_bytes(taken)) for taken in sample["readings"])
    assert len(record) + journal < bytes_for_run(len(results), components) - bytes_for_run(0)


def test_a_record_that_reads_back_wrongly_is_not_called_saved(board):
    script = """
def wear(block, data, offset):
    # After LittleFS has checked it, an earlier page of the record loses its charge.
    if offset == 2048:
        flash.writeblocks(block, ERASED[:256], 256)
flash.after_write = wear
say(fault_of(save_record, "a", given["record"]))
"""
    assert board.run(script, record=sample_record()) == ["The record does not read back from the flash"]
    assert board.folder("records") == {}


def test_a_power_cut_at_any_write_leaves_a_record_whole_or_absent(board):
    board.write(on_flash(record_texts(2)))
    kept, start = board.folder("records"), bytes(board.flash.image)
    script = """
flash.writes_left = given["cut"]
try:
    save_record("new", given["record"])
except (OSError, Fault):
    pass
say(flash.writes_left > 0)
"""
    record = sample_record()
    for cut in range(1, 200):
        board.flash = Flash(start)
        (is_done,) = board.run(script, cut=cut, record=record)
        found = board.folder("records")
        assert kept.items() <= found.items()
        if is_done or "new.json.gz" in found:
            assert gzip.decompress(found["new.json.gz"]) == sealed_bytes(record)
        if is_done:
            break
    assert is_done and cut > 5


def test_a_long_text_is_sealed_as_json_has_it(unix_port):
    document = {"a": '温"\\\n' * 130, "b": 1}
    script = "from calibrator.storage import sealed\nsealed.write_sealed(given, sys.stdout.buffer.write)"
    (read,) = unix_port(script, document)
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    assert read == document | {"sha256": hashlib.sha256(text.encode()).hexdigest()}
