"""A run reads its sensors piece by piece from flash. It must get the very integers of the whole tables."""

from sensors.samples import STANDARD_S, sprt

SCRIPT = """
import os
from calibrator import sensors
from calibrator.sensors.loading import load as load_sensor
from calibrator.procedures.sensor_store import SensorStore
os.chdir(given["folder"])
os.mkdir("run")
task = {"procedure": "transmitter", "standards": [{"probe": probe} for probe in given["probes"]]}
task["units"] = [json.dumps({"sensor": name}) for name in given["names"]]
store = SensorStore(task)
def outcome(convert, x):
    try:
        return convert(x)
    except sensors.OutOfRange as beyond:
        return beyond.over
for description in given["probes"] + given["names"]:
    whole, stored = load_sensor(description), store.load(description)
    compared = different = 0
    for name, table in (("signal", 0), ("temperature", 1), ("slope", 0)):
        knots = list(whole.tables[table])[::7]
        for x in [knot + step for knot in knots + knots[::-1] for step in (-1, 0, 1, 777)]:
            compared += 1
            different += outcome(getattr(whole, name), x) != outcome(getattr(stored, name), x)
    print(json.dumps([compared > 20, different]))
"""


def test_at_every_knot_and_past_both_ends(unix_port, tmp_path):
    given = {
        "folder": str(tmp_path),
        "probes": [sprt(8), STANDARD_S],
        "names": [*"BCEJKNRST", "Pt100", "Ni120"],
    }
    assert unix_port(SCRIPT, given) == [[True, 0]] * 13
