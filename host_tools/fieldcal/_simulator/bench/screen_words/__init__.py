"""The screens' words in Chinese: the readable source of the firmware's catalogue.

A line of a .txt file here is `English => 中文`. `\\n` is a line end and `\\t` a jump to the right margin.
Values are `{}` in the English. In the Chinese they are `{}` in the same order, or `{1}` by their place.
A star, as in `{*}` or `{1*}`, marks a value that is words to translate. Any other, such as a tag, stays.
"""

import re
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    english: str
    # With every value by its place.
    chinese: str
    words: tuple[int, ...]


def _entry(line: str) -> Entry:
    english, chinese = line.replace("\\n", "\n").replace("\\t", "\t").split(" => ")
    in_order, words = count(), []

    def placed(value: re.Match[str]) -> str:
        place = int(value[1] or next(in_order))
        if value[2]:
            words.append(place)
        return f"{{{place}}}"

    chinese = re.sub(r"\{(\d?)(\*?)\}", placed, chinese)
    if sorted(map(int, re.findall(r"\{(\d)\}", chinese))) != list(range(english.count("{}"))):
        raise ValueError("the two sides differ in their values")
    return Entry(english, chinese, tuple(words))


@cache
def entries() -> tuple[Entry, ...]:
    """Those with the most words of their own come first, since they are the surer match."""
    found: dict[str, Entry] = {}
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            if line and not line.startswith("#"):
                try:
                    entry = _entry(line)
                    if found.setdefault(entry.english, entry) is not entry:
                        raise ValueError("listed twice")
                except ValueError as error:
                    raise ValueError(f"{path.name}, line {number}: {error}") from None
    return tuple(sorted(found.values(), key=lambda entry: -len(entry.english.replace("{}", ""))))
