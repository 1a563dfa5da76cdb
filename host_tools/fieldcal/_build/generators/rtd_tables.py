"""Writes the firmware's rtd_tables.bin: the finished tables of the resistance thermometers in its list.

python -m fieldcal._build.generators.rtd_tables

Fitting one takes more heap than is free beside the manual instrument. These are fitted by the same code.
"""

import struct

from calibrator import sensors
from calibrator.ui.choices import SENSORS
from fieldcal._build.firmware_files import FONT

PATH = FONT.with_name("rtd_tables.bin")


def tables() -> bytes:
    data = b""
    for name in SENSORS.split():
        sensor = sensors.load(name)
        if sensor.unit == "ohm":
            forward, inverse = (struct.pack(f"<{len(table)}i", *table) for table in sensor.tables)
            data += f"{sensor.name} {sensor.decimals} {len(forward)} {len(inverse)}\n".encode()
            data += forward + inverse
    return data


if __name__ == "__main__":
    PATH.write_bytes(tables())
