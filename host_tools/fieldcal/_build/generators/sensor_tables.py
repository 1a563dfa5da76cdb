"""Writes the firmware's sensors.bin: the finished tables of the listed sensors.

python -m fieldcal._build.generators.sensor_tables
"""

import io
import json

from calibrator.sensors.fitting import rtd
from calibrator.sensors.keeping import write_sensor
from calibrator.sensors.tables import THERMOCOUPLES, resistance_thermometers
from fieldcal._build.firmware_files import DATA
from fieldcal._build.generators.thermocouple_tables import thermocouple

PATH = DATA / "sensors.bin"


def table_file() -> bytes:
    tables, starts = io.BytesIO(), {}
    for name in THERMOCOUPLES + resistance_thermometers():
        starts[name] = tables.tell()
        write_sensor(thermocouple(name) if name in THERMOCOUPLES else rtd.by_name(name), tables)
    return json.dumps(starts, separators=(",", ":")).encode() + b"\n" + tables.getvalue()


if __name__ == "__main__":
    PATH.write_bytes(table_file())
