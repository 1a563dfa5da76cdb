"""Texts in the operator's language. `catalogue/` has them all, and says how to add one.

The firmware reads data/catalogue.bin, which is made from it: the 16-bit offsets of 128 lists and of their
end, then the lists. An entry is a zero byte, then its key, English and Chinese with \\v between. The key's
CRC picks its list.
"""

import struct
from binascii import crc32

from calibrator import const, data_path

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import BinaryIO, TypeAlias

    # An exception's arguments are those of a phrase.
    Text: TypeAlias = "str | Phrase | Exception"

LANGUAGES = ("en", "zh")
LISTS = const(128)
_MOST_REMEMBERED = const(24)


class Phrase:
    """A text with the values for its braces, to be put into a language when it is shown.

    A value that is a phrase or an exception is translated too. Any other, such as a tag, stays as it is.
    """

    def __init__(self, text: str, *values: object) -> None:
        self.args = (text,) + values


class _Catalogue:
    def __init__(self) -> None:
        self._file: BinaryIO | None = None
        self.recent: dict[str, list[str]] = {}

    def open(self) -> "BinaryIO":
        """It stays open, since finding a file takes longer than finding an entry."""
        self._file = self._file or open(data_path("catalogue.bin"), "rb")  # noqa: SIM115
        return self._file

    def entry(self, key: str) -> list[str]:
        """The text in each language. Empty if it is not listed."""
        if key not in self.recent:
            if len(self.recent) >= _MOST_REMEMBERED:
                self.recent.clear()
            self.recent[key] = read_entry(key.encode())
        return self.recent[key]


_catalogue = _Catalogue()


def open_catalogue() -> None:
    """Or else it is opened when first needed, which may be where the stack is deepest."""
    _catalogue.open()


def forget_texts() -> None:
    _catalogue.recent.clear()


def read_entry(key: bytes) -> list[str]:
    """From flash. It takes less of the stack than `say`, and the PC's commands come on top of other work."""
    file = _catalogue.open()
    file.seek(2 * (crc32(key) % LISTS))
    start, end = struct.unpack(">HH", file.read(4))
    file.seek(start)
    found = file.read(end - start).partition(b"\0" + key + b"\v")[2].partition(b"\0")[0]
    return [text.decode() for text in found.split(b"\v")] if found else []


def is_listed(key: str) -> bool:
    return bool(_catalogue.entry(key))


def say(language: str, text: "Text", values: tuple[object, ...] = ()) -> str:
    """A text is its own key, unless it is a code in square brackets. One that is not listed stays English."""
    if not isinstance(text, str):
        values, text = text.args[1:], str(text.args[0])
    if language != "en" or text.startswith("["):
        entry = _catalogue.entry(text)
        text = (entry and entry[LANGUAGES.index(language)]) or text
    if not values:
        return text
    filled = []
    for value in values:
        filled.append(say(language, value) if isinstance(value, (Phrase, Exception)) else value)
    return text.format(*filled)


def in_english(text: "Text") -> str:
    return say("en", text)


def joined(phrases: list[Phrase], separator: str = "\n") -> Phrase:
    return Phrase(separator.join(["{}"] * len(phrases)), *phrases)


def symbol(unit: str) -> str:
    return {"degC": "°C", "degF": "°F", "ohm": "Ω"}.get(unit, unit)
