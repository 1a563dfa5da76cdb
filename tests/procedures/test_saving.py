"""From a finished journal to its record, on MicroPython and LittleFS."""

import pytest

from storage.board_flash import Board
from support.journals import Journal, rising

_IMPORTS = """
from calibrator.procedures import saving
from calibrator.procedures.beginning import resumed_task
from calibrator.procedures.history import History
from calibrator.storage import journal

task = resumed_task()
history = History(task, journal.entries)

def finish():
    return saving.finish(task, history, None, lambda: None)
"""


@pytest.fixture
def board(unix_port, tmp_path):
    """The limit is 0.08 mA. A is adjusted twice, D is left in mid-adjustment, and E lacks a point."""
    journal = Journal(tags=tuple("ABCDE"))
    for tag in "AC":
        rising(journal, tag, "4.211", "12.222", "20.233")
    for tag in "BD":
        rising(journal, tag, "4.004", "12.005", "20.006")
    rising(journal, "E", "4.004", "12.005")
    rising(journal.adjust("A"), "A", "4.141", "12.152", "20.163")
    rising(journal.adjust("A"), "A", "4.011", "12.012", "20.013")
    board = Board(unix_port, tmp_path / "flash", _IMPORTS)
    board.write(journal.adjust("D", time=None).on_flash())
    return board


def test_the_verdicts_that_saving_notes_are_those_of_its_record(board):
    script = """
name, noted = finish()
from calibrator.ui.screens.records import verdicts
say([noted, verdicts.summary(name)])
"""
    ((noted, read),) = board.run(script)
    assert noted == read
    assert [verdict for _, verdict in noted[1]] == [
        "pass-as-left",
        "pass",
        "fail",
        "incomplete",
        "incomplete",
    ]


@pytest.mark.parametrize("key", ["deviations", "earlier_results", "results"])
def test_after_a_fault_amid_a_list_no_code_stays_loaded_and_the_run_can_be_saved(board, key):
    script = """
def on_a_full_flash(name, document):
    next(document[given["key"]]())
    raise Fault("full")

before, save_record, saving.save_record = set(sys.modules), saving.save_record, on_a_full_flash
say([fault_of(finish), set(sys.modules) == before, journal.is_open()])
saving.save_record = save_record
say([finish()[0], set(sys.modules) == before, journal.is_open()])
"""
    assert board.run(script, key=key) == [["full", True, True], ["C-1-20310430", True, False]]
