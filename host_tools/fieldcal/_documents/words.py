"""The documents' words in one language."""

import tomllib
from functools import cache
from importlib.resources import files

from fieldcal._records.findings import LANGUAGES


@cache
def _table() -> dict[str, list[str]]:
    return tomllib.loads((files(__package__) / "words.toml").read_text(encoding="utf-8"))


class Words:
    def __init__(self, language: str) -> None:
        self.language = language
        self._index = LANGUAGES.index(language)

    def __call__(self, key: str, *values: object) -> str:
        text = _table()[key][self._index]
        return text.format(*values) if values else text

    def name(self, name: str, prefix: str = "") -> str:
        """A name from a record. One that the user or a newer firmware made up stays as it is."""
        return self(prefix + name) if prefix + name in _table() else name

    def joined(self, separator: str, *parts: str | None) -> str:
        return self(separator).join(filter(None, parts))
