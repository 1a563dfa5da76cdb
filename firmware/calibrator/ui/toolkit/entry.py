"""Typing a number."""

from calibrator import const
from calibrator.numeric.text import counts_text, parse_counts

_LONGEST = const(12)


def is_typing(key: str) -> bool:
    """A digit, the point or the sign. The other keys have names."""
    return len(key) == 1


def edited(typed: str, key: str, longest: int = _LONGEST) -> str:
    if key == "DEL":
        return typed[:-1]
    if key == "-":
        return typed[1:] if typed.startswith("-") else "-" + typed
    is_second_point = key == "." and "." in typed
    return typed + key if is_typing(key) and len(typed) < longest and not is_second_point else typed


def number(typed: str) -> "str | None":
    """With its decimals as typed. None until there is a digit."""
    return counts_text(*parse_counts(typed)) if typed.strip("-.") else None
