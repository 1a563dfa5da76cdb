"""The cache of verdicts, on MicroPython and LittleFS."""

import gzip

import pytest

from fieldcal._simulator.flash_image import mounted
from storage.board_flash import Board, fill
from support.stored_records import judged, on_flash

_IMPORTS = """
from calibrator.storage import outcomes
from calibrator.ui.screens.records import verdicts

def listed(*tasks, most=999):
    asked = []
    def read(name, done, total):
        if done == most:
            return False
        asked.append(name)
        try:
            verdicts.verify_record(name)
            return verdicts.summary(name)
        except Fault:
            return None
    outcomes.update(read)
    say([asked, outcomes.newest(list(tasks))[0]])
"""
AWKWARD = '炉 "},[["\\'
TEXTS = {
    "1-1": judged("A", {"T": "fail"}),
    "1-2": judged(AWKWARD, {AWKWARD: "undetermined", "{": "pass"}),
    "1-3": judged("A", {"T": "pass"}),
}
PASSED = {"A": ["A", [["T", "pass"]]]}


@pytest.fixture
def board(unix_port, tmp_path):
    board = Board(unix_port, tmp_path / "flash", _IMPORTS)
    board.write(on_flash(TEXTS))
    return board


def cache(board):
    with mounted(board.flash) as files:
        return files.open("outcomes", "rb").read() if "outcomes" in files.listdir("/") else None


def test_each_record_is_read_once_and_its_line_goes_with_it(board):
    both = PASSED | {AWKWARD: [AWKWARD, [[AWKWARD, "undetermined"], ["{", "pass"]]]}
    script = 'for _ in "12": listed("A", "B", given["task"])'
    assert board.run(script, task=AWKWARD) == [[list(TEXTS), both], [[], both]]
    assert board.run('files.RECORDS.delete("1-3"); listed("A")') == [[[], {"A": ["A", [["T", "fail"]]]}]]
    assert b"1-3" not in cache(board)
    board.run('files.RECORDS.delete("1-1"); files.RECORDS.delete("1-2"); outcomes.update()')
    assert cache(board) is None


def test_a_damaged_cache_is_made_anew(board):
    board.run("listed()")
    good = cache(board)
    for damaged, asked in (
        (good.replace(b'"T","pass"', b'"T","fail"'), ["1-3"]),
        (good[:-20], ["1-3"]),
        (b"\xff" * 9000, list(TEXTS)),
        (b"", list(TEXTS)),
    ):
        board.write({"outcomes": damaged})
        assert board.run('listed("A")') == [[asked, PASSED]]
        assert cache(board) == good


def test_a_record_replaced_by_one_of_the_same_size_does_not_keep_its_verdict(board):
    texts = [gzip.compress(judged("A", {"T": verdict}), 0) for verdict in ("pass", "fail")]
    assert len(texts[0]) == len(texts[1])
    board.write({"records/1-4.json.gz": texts[0]})
    assert board.run('listed("A")')[0][1] == PASSED
    board.write({"records/1-4.json.gz": texts[1]})
    shown = [newest["A"] for _, newest in board.run('listed("A"); listed("A")')]
    assert shown == [None, ["A", [["T", "fail"]]]]


def test_a_newer_record_that_is_unread_or_damaged_hides_an_older_verdict(board):
    assert board.run('listed("A", most=1); listed("A")') == [[["1-1"], {}], [["1-2", "1-3"], PASSED]]
    board.write({"records/1-4.json.gz": b"?"})
    assert board.run('listed("A"); listed("A")') == [[["1-4"], {}], [[], {}]]


def test_a_full_flash_stops_no_list(board):
    board.write(on_flash({f"1-4{number}": TEXTS["1-3"] for number in range(10)}))
    fill(board.flash, 0)
    script = 'listed("A"); outcomes.add("1-1", ["A", []]); say(len(list(outcomes.entries())))'
    (_, newest), count = board.run(script)
    assert (newest, count) == ({}, 13)
