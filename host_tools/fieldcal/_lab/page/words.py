"""The page's words in one language. What a certificate has a word for is called the same here."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from fieldcal._documents.words import Words
from fieldcal._records.findings import LANGUAGES

# The patterns are tried one by one, so their time must be bounded.
_LONGEST_REWORDED = 1000
# How a record's finding says to close a gap, in the terms of a task file: the table, and the figure's unit.
_GAP_ADVICE = re.compile(
    r'(?:In the task, under|应在任务的) \[+(standards|heat_sources|component).*"\.\.\. (\S+)"$'
)


@cache
def table(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def _rewordings(language: str) -> list[tuple[re.Pattern[str], str]]:
    """Each matches the end of a line, after any place that it names. The most specific comes first."""
    found = []
    for english in sorted(table("messages"), key=lambda one: -len(one.replace("{}", ""))):
        wordings = table("messages")[english]
        wording = ([english, wordings] if isinstance(wordings, str) else wordings)[LANGUAGES.index(language)]
        # A value that comes first holds no place.
        pattern = re.escape(english).replace(r"\{\}", r"((?:(?!: ).)*?)", english.startswith("{}"))
        pattern = pattern.replace(r"\{\}", "(.*?)")
        found.append((re.compile(rf"(?:^ *|(?<=: )){pattern}$"), wording))
    return found


class PageWords:
    def __init__(self, language: str) -> None:
        self.language = language
        self._index = LANGUAGES.index(language)
        self._of_documents = Words(language)

    def __call__(self, key: str, *values: object) -> str:
        if key not in table("words"):
            return self._of_documents(key, *values)
        text: str = table("words")[key][self._index]
        return text.format(*values) if values else text

    def first(self, *keys: str) -> str:
        """The words of the first key that has any, or else the last key itself."""
        for key in keys:
            if key in table("words") or self._of_documents.name(key) != key:
                return self(key)
        return keys[-1]

    def message(self, english: object) -> str:
        """What another part of fieldcal said, with the page's controls in place of the command's options."""
        return "\n".join(map(self._line, str(english).splitlines()))

    def _line(self, line: str) -> str:
        if gap := _GAP_ADVICE.search(line):
            return line[: gap.start()] + self(f"gap-in-{gap[1]}", gap[2])
        for pattern, wording in _rewordings(self.language) if len(line) <= _LONGEST_REWORDED else ():
            if found := pattern.search(line):
                return line[: found.start()] + wording.format(*found.groups())
        return line
