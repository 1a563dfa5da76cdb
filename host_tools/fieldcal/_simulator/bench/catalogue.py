"""Reads the firmware's catalogue of texts, whose README gives its form. The bench's operator reads both."""

import re
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from itertools import count
from pathlib import Path

_LINE = re.compile(r"(?:(\[[^\]]+\]) )?(.+?)(?: => (.+))?")


@dataclass(frozen=True)
class Entry:
    # Its code, or else its English.
    key: str
    english: str
    # With every value by its place. Empty for a text that is always in English.
    chinese: str
    # The places of the values that are texts themselves.
    words: tuple[int, ...]


def parse_entry(line: str) -> Entry:
    parts = _LINE.fullmatch(line)
    assert parts
    code, english, chinese = (part.replace("\\n", "\n").replace("\\t", "\t") for part in parts.groups(""))
    in_order, words = count(), []

    def placed(value: re.Match[str]) -> str:
        place = int(value[1] or next(in_order))
        if value[2]:
            words.append(place)
        return f"{{{place}}}"

    chinese = re.sub(r"\{(\d?)(\*?)\}", placed, chinese)
    if not (chinese or code.startswith("[scpi")):
        raise ValueError("the Chinese is missing")
    if sorted(map(int, re.findall(r"\{(\d)\}", chinese))) != list(range(english.count("{}"))):
        raise ValueError("the two sides differ in their values")
    return Entry(code or english, english, chinese, tuple(words))


@cache
def entries() -> tuple[Entry, ...]:
    # Found, not imported: the bench runs none of the firmware's code.
    package = find_spec("calibrator")
    assert package and package.origin
    found: dict[str, Entry] = {}
    for path in sorted(Path(package.origin).parent.glob("language/catalogue/*.txt")):
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            if line and not line.startswith("#"):
                try:
                    entry = parse_entry(line)
                    if found.setdefault(entry.key, entry) is not entry:
                        raise ValueError("listed twice")
                except ValueError as error:
                    raise ValueError(f"{path}, line {number}: {error}") from None
    return tuple(found.values())


def screen_entries() -> list[Entry]:
    """Without HART's and SCPI's codes, and without those that are only punctuation."""
    return [
        entry
        for entry in entries()
        if not entry.key.startswith(("[hart", "[scpi")) and re.search("[A-Za-z]", entry.english)
    ]
