"""Writes a sensor's tables, in the form that `tables` reads."""

import json
import os
from binascii import crc32

from calibrator import const
from calibrator.sensors import Sensor, Thermocouple
from calibrator.sensors.tables import line_checksum

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import BinaryIO

_MOST_KEPT = const(4)


def keep(sensor: Sensor, path: str, needed: list[str]) -> None:
    """The other files in its folder make way, but for those that are `needed`."""
    folder = path.rpartition("/")[0]
    paths = [folder + "/" + name for name in os.listdir(folder)]
    spare = [other for other in paths if other not in needed]
    for other in spare[: max(0, len(paths) + 1 - _MOST_KEPT)]:
        os.remove(other)
    with open(path, "wb") as file:
        write_sensor(sensor, file)


def write_sensor(sensor: Sensor, file: "BinaryIO") -> None:
    curves = [sensor.forward, sensor.inverse]
    if isinstance(sensor, Thermocouple) and sensor.at_junction:
        curves.append(sensor.at_junction)
    tables = [bytes(curve.table) for curve in curves]
    head = {
        "name": sensor.name,
        "unit": sensor.unit,
        "decimals": sensor.decimals,
        "sizes": [len(table) for table in tables],
        "checksums": [crc32(table) for table in tables],
    }
    line = json.dumps(head, separators=(",", ":")).encode() + b"\n"
    file.write(line_checksum(line) + line)
    for table in tables:
        file.write(table)
