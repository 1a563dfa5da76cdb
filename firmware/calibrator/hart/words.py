"""Commands and response codes as phrases. Their words are in the catalogue, by code."""

from calibrator.language import Phrase, is_listed


def carries_data(code: int) -> bool:
    """True for success and for warnings."""
    return code in (0, 8, 14, 30, 31) or 24 <= code <= 27 or 96 <= code <= 127


def listed_name(name: str) -> "Phrase | None":
    code = "[hart " + name + "]"
    return Phrase(code) if is_listed(code) else None


def command_name(command: int) -> Phrase:
    return listed_name(f"command {command}") or Phrase("Command {}", command)


def response(command: int, code: int) -> Phrase:
    """For the first status byte, or the code of a HartError."""
    if code >= 0x80:
        words = Phrase("the device received a damaged request")
        for place, cause in enumerate(bits("line", code & 0x7F)):
            words = Phrase("{}, {}" if place else "{}: {}", words, cause)
        return words
    known = listed_name(f"response {command}.{code}") or listed_name(f"response {code}")
    return known or Phrase("warning {}" if carries_data(code) else "error {}", code)


def bits(group: str, byte: int) -> list[Phrase]:
    return [
        listed_name(f"{group} {bit}") or Phrase("bit {}", bit) for bit in range(7, -1, -1) if byte >> bit & 1
    ]
