"""Tasks at the limits are saved with both stages. With FIELDCAL_THOROUGH they have all their 20 points."""

import os

import pytest

from calibrator.procedures import plan
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.flash_image import write_files
from support.every_feature import ENTRIES, after_using
from support.largest import adjusting_all, largest_task
from support.rig import Rig

POINTS = 20 if os.environ.get("FIELDCAL_THOROUGH") else 2
PROCEDURES = ["online"] + ["transmitter", "transmitter-with-sensor"] * (POINTS == 20)


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_the_largest_task_is_saved_as_found_and_as_left(procedure):
    rig = Rig(largest_task(procedure, POINTS))
    record = rig.run(adjusting_all).record()
    assert (rig.simulator.starts, rig.simulator.watchdog_resets) == (1, 0)
    assert sorted(
        (result["stage"], result["unit"], result["point"]) for result in record["results"]
    ) == sorted(
        (stage, unit["tag"], point)
        for stage in ("as-found", "as-left")
        for unit in rig.task["units"]
        for point in unit.get("points") or rig.task["points"]
    )
    assert len(record["results"]) == 2 * 10 * POINTS
    for result in record["results"]:
        assert len(result["budget"]) > 16
        planted, expanded = rig.scene.planted_error(result), float(result["reported"]["U_degC"])
        assert float(result["error_degC"]) == pytest.approx(planted, abs=expanded), result


def _finished_journal(stored):
    """Each point has 69 readings, which makes the longest lines that a journal can have."""
    task, time = parsed_task(stored), "2031-04-30T09:00:00"
    tags = [unit.tag for unit in task.units]
    calibrator = {"serial": "C-1", "board": "pico", "platform": "rp2", "firmware": "0.2.0"}
    yield {"event": "start", "id": "C-1-20310430-090000", "time": time, "calibrator": calibrator}
    for round in (0, 1):
        for step, point in enumerate(stored["points"]):
            taken = plan.planned(task, point, task.units)
            taken.number, taken.step, taken.time, taken.gate = 20 * round + step + 1, step, time, "met"
            taken.stage, taken.round = ("as-left", 1) if round else ("as-found", None)
            ohm, current = 25.319871 * (1 + 0.00397 * int(point)), 4 + (int(point) - 20) * 16 / 300
            for count, channel in enumerate(plan.channels(task, tags)):
                value = (current if channel in tags else ohm) + count % 7 / 10_000
                taken.add(channel, f"{value:.6f}", 10 * count)
            shown = "\n".join(["-0.0005|0.0032|0.32|pass"] * len(tags))
            yield taken.journal_entry() | {"event": "point", "shown": shown}
        if not round:
            yield {"event": "consent", "consent": True, "time": time, "units": tags}
            yield {"event": "adjusted", "time": time, "units": tags}
    yield {"event": "end", "time": time}


def test_the_longest_journal_is_saved_in_a_heap_that_has_the_names_of_a_whole_run():
    rig = Rig(largest_task("transmitter-with-sensor"))
    of_a_run = (
        "procedures.run",
        "ui.screens.run",
        "heat_sources.link",
        "heat_sources.euro",
        "sensors.fitting.its",
    )
    files = after_using(entry for entry in ENTRIES if entry.startswith(of_a_run))
    files["run/task.json"] = sealed_bytes(rig.task)
    files["run/journal"] = b"".join(map(sealed_bytes, _finished_journal(rig.task)))
    write_files(rig.circuit.flash, files)
    record = rig.run().record()
    assert (len(record["results"]), len(record["readings"][0]["readings"])) == (400, 69)
