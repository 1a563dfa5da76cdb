"""Tasks at the limits are saved with both stages. With FIELDCAL_THOROUGH they have all their 20 points."""

import os

import pytest

from support.largest import adjusting_all, largest_task
from support.rig import Rig

POINTS = 20 if os.environ.get("FIELDCAL_THOROUGH") else 2
# The first needs the most memory.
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
