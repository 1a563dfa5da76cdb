"""Commands, response codes, status bits and units as phrases. Their words are in the catalogue, by code."""

from calibrator.language import Phrase, is_listed

_UNITS = {32: "°C", 33: "°F", 34: "°R", 35: "K", 36: "mV", 37: "Ω", 39: "mA", 57: "%", 58: "V", 163: "kΩ"}


def carries_data(code: int) -> bool:
    """True for success and for warnings."""
    return code in (0, 8, 14, 30, 31) or 24 <= code <= 27 or 96 <= code <= 127


def _listed(name: str) -> "Phrase | None":
    code = "[hart " + name + "]"
    return Phrase(code) if is_listed(code) else None


def command_name(command: int) -> Phrase:
    return _listed(f"command {command}") or Phrase("Command {}", command)


def response(command: int, code: int) -> Phrase:
    """For the first status byte, or the code of a HartError."""
    if code >= 0x80:
        words = Phrase("the device received a damaged request")
        for place, cause in enumerate(_bits("line", code & 0x7F)):
            words = Phrase("{}, {}" if place else "{}: {}", words, cause)
        return words
    known = _listed(f"response {command}.{code}") or _listed(f"response {code}")
    return known or Phrase("warning {}" if carries_data(code) else "error {}", code)


def device_status(status: int) -> list[Phrase]:
    return _bits("status", status)


def extended_status(status: int) -> list[Phrase]:
    return _bits("extended", status)


def variable_status(status: int) -> list[Phrase]:
    found = (_listed(f"quality {status >> 6}"), _listed(f"limit {status >> 4 & 3}"))
    return [phrase for phrase in found if phrase]


def unit(code: int) -> Phrase:
    if code in _UNITS:
        return Phrase(_UNITS[code])
    return _listed(f"unit {code}") or Phrase("unit {}", code)


def _bits(group: str, byte: int) -> list[Phrase]:
    return [_listed(f"{group} {bit}") or Phrase("bit {}", bit) for bit in range(7, -1, -1) if byte >> bit & 1]
