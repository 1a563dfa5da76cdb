"""What users have on flash: the samples must always open, and one bad file spoils no other."""

import json
from pathlib import Path

import pytest

import fieldcal
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.flash_image import mounted, write_files
from support.rig import Rig
from ui.hand import Hand
from ui.tours import go_home

SAMPLES = Path(__file__).parents[1] / "samples"


def sample(name):
    return (SAMPLES / name).read_bytes()


def adjusted_on(dates):
    adjustment = json.loads(sample("adjustment-1.json"))
    del adjustment["sha256"]
    adjustment["ranges"] = dict.fromkeys(adjustment["ranges"], f"0 0 {dates['date']} {dates['due']}")
    return sealed_bytes(adjustment)


def test_a_run_that_format_1_left_in_mid_trim_is_finished():
    task = json.loads(sample("task-1.json"))
    del task["sha256"]
    entries = [json.loads(line) for line in sample("journal-1.jsonl").splitlines()]
    identity = next(entry["identity"] for entry in entries if "identity" in entry)
    rig = Rig(task)
    transmitter = rig.scene.units["TT-104"].transmitter
    transmitter.application.long_address = bytes([int(identity[2:4], 16) % 64]) + bytes.fromhex(
        identity[4:6] + identity[18:24]
    )
    transmitter.stages.set_damping(0)
    dates = entries[0]["calibrator"]["adjustment"]
    stored = {
        "run/task.json": sample("task-1.json"),
        "run/journal": sample("journal-1.jsonl"),
        f"hart-{identity[2:6]}{identity[18:24]}.json": sample("hart-note-1.json"),
        "adjustment/first-copy.json": adjusted_on(dates),
    }
    write_files(rig.circuit.flash, stored)
    record = rig.run().record()
    assert (record["id"], record["task"]) == (entries[0]["id"], task)
    taken = [entry["readings"].split("|")[1] for entry in entries if entry["event"] == "point"]
    assert [point["readings"][0][1] for point in record["readings"][:5]] == taken
    assert [result["stage"] for result in record["results"]] == ["as-found"] * 5 + ["as-left"] * 5
    assert transmitter.stages.damping_s == 1.5


def test_a_probe_of_format_1_is_measured_with():
    with Hand(files={"probes/A1.json": sample("probe-1.json")}) as hand:
        hand.circuit.terminals.apply("ohm", 138.5055 * 1.0002)
        hand.press("Inputs", "OK").select("Reference probe…", "A1")
        reading = go_home(hand).wait(3).screen.rows[0].split("  ")[1].split()[0]
        assert float(reading) == pytest.approx(100, abs=0.02)


@pytest.mark.parametrize("kind", ["pdf", "raw-pdf", "xlsx", "csv", "dcc"])
def test_a_record_of_format_1_gives_every_document(kind):
    record = fieldcal.load_record(SAMPLES / "record-1.json.gz")
    assert (len(record["results"]), record["results"][0]["reported"]["error"]) == (10, "0.18")
    assert len(fieldcal.render(record, kind, "zh")) > 500


@pytest.mark.parametrize("kind", ["pdf", "raw-pdf", "xlsx", "csv", "dcc"])
def test_a_record_of_format_2_gives_every_document(kind):
    record = fieldcal.load_record(SAMPLES / "record-2.json.gz")
    assert [result["verdict"] for result in record["results"]] == ["pass", "pass", "conditional-pass"]
    assert fieldcal.missing_details(record) == []
    assert len(fieldcal.render(record, kind, "en")) > 500


def test_a_task_of_format_2_runs_with_its_figures():
    task = json.loads(sample("task-2.json"))
    del task["sha256"]
    record = Rig(task).run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None).record()
    first, *_, last = record["results"]
    assert (record["format"], first["U"], first["correction"], last["reported"]["U"]) == (
        2,
        "0.15",
        "0.02",
        "1",
    )


@pytest.mark.parametrize("kind", ["raw-pdf", "xlsx", "dcc"])
def test_a_record_of_format_3_gives_its_documents(kind):
    record = fieldcal.load_record(SAMPLES / "record-3.json.gz")
    assert (len(record["adjustments"]), len(record["results"]), len(record["earlier_results"])) == (2, 6, 3)
    middle = record["results"][1]
    # The journal has 11.923687 mA going up, and 11.887084 going down.
    assert (middle["reported"]["point"], middle["hysteresis"]) == ("122", "0.036603")
    assert len(fieldcal.render(record, kind, "en")) > 500


def test_a_run_that_journal_2_left_in_its_second_round_is_finished():
    task = json.loads(sample("task-3.json"))
    del task["sha256"]
    entries = [json.loads(line) for line in sample("journal-2.jsonl").splitlines()]
    dates = entries[0]["calibrator"]["adjustment"]
    rig = Rig(task)
    stored = {
        "run/task.json": sample("task-3.json"),
        "run/journal": sample("journal-2.jsonl"),
        "adjustment/first-copy.json": adjusted_on(dates),
    }
    write_files(rig.circuit.flash, stored)
    record = rig.run(lambda screen: "Finish" if "Finish" in screen.soft_keys else None).record()
    assert (record["id"], record["task"], record["format"]) == (entries[0]["id"], task, 3)
    taken = [entry["readings"].split("|")[1] for entry in entries if entry["event"] == "point"]
    assert [point["readings"][0][1] for point in record["readings"][:7]] == taken
    assert [point["stroke"] for point in record["readings"]] == (["up"] * 3 + ["down"] * 2) * 2


def test_a_damaged_task_is_set_aside_and_a_newer_one_is_refused():
    hand = Hand()
    damaged = sealed_bytes(hand.task).replace(b"Pt100", b"Pt101")
    write_files(
        hand.circuit.flash, {"tasks/A.json": damaged, "tasks/B.json": sealed_bytes(hand.task | {"format": 4})}
    )
    with hand:
        hand.press("Tasks", "Start").wait_for("The task A is damaged, and has been set aside").press("Close")
        hand.press("Tasks", "Start").wait_for("tasks/B.json needs newer firmware").press("Close")
        assert hand.press("Tasks").screen.rows[:3] == ("B", "TT-101", "")
        hand.press("DOWN", "Start").wait_for("Room temperature")
    assert hand.file("tasks/A.json.damaged") == damaged


def test_a_full_flash_is_announced_before_a_run_starts():
    hand = Hand()
    with mounted(hand.circuit.flash) as files:
        free = files.block_count - files.used_block_count
    write_files(hand.circuit.flash, {"filler": bytes((free - 10) * 4088)})
    with hand:
        hand.press("Tasks", "Start").wait_for("The flash is full")
    with mounted(hand.circuit.flash) as files:
        assert "run" not in files.listdir()
