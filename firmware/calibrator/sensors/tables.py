"""A sensor as finished tables on flash: a line of JSON that describes them, then their words.

The line begins with its own CRC in hexadecimal, and the JSON has those of the tables.
data/sensors.bin holds the listed sensors', after a line that says where each starts. Words are little-endian,
as on every board.
"""

import json
from array import array
from binascii import crc32

from calibrator import const, data_path
from calibrator.errors import Damaged, Invalid
from calibrator.sensors import Sensor, Thermocouple
from calibrator.sensors.curve import Curve

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import BinaryIO

    from calibrator.sensors import Description

THERMOCOUPLES = ("K", "J", "T", "E", "N", "S", "R", "B", "C", "D", "G", "XK", "A-1", "Au/Pt", "Pt/Pd")
# As a tuple these would keep 2 KB of the core's heap.
_RESISTANCE_THERMOMETERS = (
    b"Pt100 Pt1000 Pt500 Pt200 Pt50 Pt25 Pt10 Pt100-3911 Pt100-3916 Pt100-3926 Cu10 Cu50 Cu100 "
    b"Ni100 Ni120 Ni1000 50P 100P 50M-428 100M-428 50M-426 100M-426 100N"
)
_FAMILIES = {
    "its90": "SPRT",
    "its90-table": "SPRT",
    "cvd": "RTD",
    "type-s": "type S",
    "type-s-table": "type S",
}


def resistance_thermometers() -> tuple[str, ...]:
    """Those that are listed."""
    return tuple([name.decode() for name in _RESISTANCE_THERMOMETERS.split()])


def listed_name(description: object) -> "str | None":
    """Its listed spelling, if it is listed in any letter case."""
    if isinstance(description, str):
        wanted = description.encode().strip().upper().replace(b" ", b"")
        for name in [name.encode() for name in THERMOCOUPLES] + _RESISTANCE_THERMOMETERS.split():
            if name.upper() == wanted:
                return name.decode()
    return None


def family(description: "Description") -> str:
    """How a sensor that is not listed gets its tables."""
    kind = "cvd" if isinstance(description, str) else str(description.get("kind"))
    if kind not in _FAMILIES:
        raise Invalid("'kind' must be its90, its90-table, cvd, type-s or type-s-table")
    return _FAMILIES[kind]


def read_listed(name: str) -> Sensor:
    with open(data_path("sensors.bin"), "rb") as file:
        try:
            file.seek(json.loads(file.readline())[name], 1)
            return read_sensor(file)
        except (ValueError, KeyError):
            raise Damaged("The tables of {} are damaged", name)


def read_sensor(file: "BinaryIO") -> Sensor:
    """Raises ValueError if it is damaged."""
    line = file.readline()
    if line[:8] != line_checksum(line[8:]):
        raise ValueError
    head = json.loads(line[8:])
    curves = []
    for size, checksum in zip(head["sizes"], head["checksums"]):
        # Read in place, since a copy would need a second large block.
        table = array("i", range(size // 4))
        if file.readinto(table) != size or crc32(table) != checksum:  # type: ignore[attr-defined]
            raise ValueError
        curves.append(Curve(table))
    if head["unit"] == "mV":
        return Thermocouple(head["name"], *curves)
    return Sensor(head["name"], head["unit"], head["decimals"], *curves)


def line_checksum(line: bytes) -> bytes:
    return b"%08x" % crc32(line)
