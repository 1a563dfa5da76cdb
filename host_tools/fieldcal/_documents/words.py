"""The documents' words in one language."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from fieldcal._records.findings import LANGUAGES


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "words.toml").read_text(encoding="utf-8"))


class Words:
    def __init__(
        self, language: str, is_field_check: bool = False, scale: str = "°C", is_switch: bool = False
    ) -> None:
        self.language = language
        self._scale = scale
        self._index = LANGUAGES.index(language)
        usual = dict(_table())
        instead, of_switches = usual.pop("in-a-field-check"), usual.pop("for-a-switch")
        usual |= of_switches if is_switch else {}
        self._words: dict[str, list[str]] = usual | instead if is_field_check else usual

    def __call__(self, key: str, *values: object) -> str:
        text = self._words[key][self._index].replace("°C", self._scale)
        return text.format(*values) if values else text

    def name(self, name: str, prefix: str = "") -> str:
        """A name from a record. One that the user or a newer firmware made up stays as it is."""
        return self(prefix + name) if prefix + name in self._words else name

    def joined(self, separator: str, *parts: str | None) -> str:
        return self(separator).join(filter(None, parts))
