import json

from fieldcal._build.firmware_files import firmware_files
from fieldcal._records.sealing import sealed_bytes
from support.cable import Cable
from support.connected import TASK, connected, fieldcal
from support.rig import task_from
from support.stored_records import SAMPLE, judged, on_flash

ENDED_EARLY = [{"kind": "points-not-taken", "stage": "as-found", "unit": "T1", "points": ["100"]}]


def test_list_reads_the_records_of_a_board_without_a_cache_and_keeps_its_lines():
    texts = {
        "1-2": judged("a b", {"T1": "fail"}),
        "1-3": judged("a b", {"T1": "pass", "T2": "pass"}, deviations=ENDED_EARLY),
    }
    stored = on_flash(texts) | {"records/1-1.json.gz": SAMPLE.read_bytes()[:-9]}
    stored |= {"tasks/a b.json": b"", "tasks/new.json": b""}
    with connected(stored) as board:
        output = board.command("list").stdout
        listed = json.loads(board.command("list", "--json").stdout)
        assert board.files() == stored
        assert board.command("list", "--no-verdicts").stdout == output.partition("\nVerdicts")[0]
    assert output.split("\n\n")[1:] == [
        "Tasks: 2\n  a b\n  new",
        "Records: 3\n  1-1\n  1-2\n  1-3",
        "Verdicts of tasks\na b: T1 incomplete, T2 pass",
        "Verdicts of records\n1-1: cannot be read; `fieldcal pull` says why\n1-2: T1 fail\n"
        "1-3: T1 incomplete, T2 pass\n",
    ]
    units = {"T1": "incomplete", "T2": "pass"}
    assert listed["task_verdicts"] == {
        "a b": {"record": "1-3", "task": "a b", "verdict": "incomplete", "units": units}
    }


def test_a_run_leaves_its_verdict_in_the_cache_until_its_record_is_deleted(tmp_path):
    task = task_from(TASK)
    task["units"][0]["tolerance"] = {"fixed": "30", "unit": "degC"}
    with connected(firmware_files() | {"tasks/炉温 1.json": sealed_bytes(task)}, task) as board:
        operator = board.operator(lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None)
        board.simulator.wait(lambda: operator.has_finished)
        with Cable(board.port) as cable:
            assert "炉温 1: TT-101 pass\n" in fieldcal("list", "--port", cable.port).stdout
        assert b"chunks('outcomes" in cable.sent and b"chunks('records/" not in cable.sent
        assert board.command("pull", "--delete", "--out", tmp_path).exit_code == 0
        assert board.files("outcomes") == {}
