"""Status bits and units as phrases. Their words are in the catalogue, by code."""

from calibrator.hart.words import bits, listed_name
from calibrator.language import Phrase

_UNITS = {32: "°C", 33: "°F", 34: "°R", 35: "K", 36: "mV", 37: "Ω", 39: "mA", 57: "%", 58: "V", 163: "kΩ"}


def device_status(status: int) -> list[Phrase]:
    return bits("status", status)


def extended_status(status: int) -> list[Phrase]:
    return bits("extended", status)


def variable_status(status: int) -> list[Phrase]:
    found = (listed_name(f"quality {status >> 6}"), listed_name(f"limit {status >> 4 & 3}"))
    return [phrase for phrase in found if phrase]


def unit(code: int) -> Phrase:
    if code in _UNITS:
        return Phrase(_UNITS[code])
    return listed_name(f"unit {code}") or Phrase("unit {}", code)
