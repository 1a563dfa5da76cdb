"""Reads the display's pixels as text, by the shapes of its font, and Chinese back into English."""

import re
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

from fieldcal._simulator.bench.catalogue import Entry, entries, screen_entries
from fieldcal._simulator.bench.chips.st75256 import ST75256, WIDTH
from fieldcal._simulator.bench.font_file import read_glyphs

_NARROW, _WIDE = 6, 12
_SOFT_KEY_WIDTH = 60
# The home screen's large digits: their columns, their size, and where the font's top line would lie.
_LARGE, _SCALE, _LARGE_TOP = slice(72, 216), 3, -8
_WITHOUT_RULE = bytes(strip & 0x7F for strip in range(256))
UNREADABLE = "\ufffd"
_CHINESE = "[\u3000-\u9fff\uff00-\uffef]"


@dataclass(frozen=True)
class ScreenText:
    heading: str
    # A row that is part of a picture is empty.
    rows: tuple[str, ...]
    # The row that is shown white on black.
    selected: str | None
    soft_keys: tuple[str, ...]
    # The row above the soft keys.
    hint: str = ""
    has_picture: bool = False

    @cached_property
    def body(self) -> str:
        return " ".join(_unwrapped("\n".join(self.rows)).split())

    def in_english(self) -> "ScreenText":
        """As one who reads Chinese understands it. `selected` stays, since it may be a user's name."""
        if not re.search(_CHINESE, self.heading + self.body + "".join(self.soft_keys)):
            return self
        heading, count = re.split(r"((?: +\d+/\d+)?)$", self.heading, maxsplit=1)[:2]
        return replace(
            self,
            heading=_english(heading) + count,
            rows=tuple(_english("\n".join(self.rows).rstrip()).split("\n")),
            soft_keys=tuple(map(_english, self.soft_keys)),
            hint=_english(self.hint),
        )


def _unwrapped(text: str) -> str:
    return re.sub(f"(?<={_CHINESE})\n(?={_CHINESE})", "", text).replace("\n", " ")


@cache
def _patterns() -> list[tuple[set[str], re.Pattern[str], Entry]]:
    """With the characters that each needs. A row may end anywhere in the Chinese."""
    found = []
    for entry in sorted(screen_entries(), key=lambda entry: -len(entry.english.replace("{}", ""))):
        pattern = ""
        for place, letter in re.findall(r"\{(\d)\}|(\S|\n)", entry.chinese):
            if letter == "\n":
                pattern += r"(?:(?<=\n)|$)"
                continue
            value = r"[^\n。]*?(?:\n[^\n。]+?)??" if pattern else r"[^\n]*?"
            if place and int(place) in entry.words and re.search(r"\n|^\{\}|\{\}$", entry.english):
                value = r"[\s\S]*?"
            pattern += (f"(?P<at{place}>{value})" if place else re.escape(letter)) + r"\s*"
        if letters := set(re.findall(_CHINESE, entry.chinese)):
            found.append((letters, re.compile(pattern), entry))
    return sorted(found, key=lambda one: (-len(one[0]), -len(one[2].chinese)))


@lru_cache(1024)
def _english(text: str) -> str:
    """The longest run of rows that is one entry, then the rest likewise."""
    if not re.search(_CHINESE, text):
        return text
    rows, letters = text.split("\n"), set(text)
    candidates = [(pattern, entry) for needed, pattern, entry in _patterns() if needed <= letters]
    for count in range(len(rows), 0, -1):
        for pattern, entry in candidates if rows[count - 1] else ():
            found = pattern.fullmatch("\n".join(rows[:count]))
            if found and not any("   " in value for value in found.groups()):
                values = [found[f"at{place}"] for place in range(entry.english.count("{}"))]
                values = [
                    (_english if at in entry.words else _unwrapped)(one) for at, one in enumerate(values)
                ]
                return _with_rest(entry.english.format(*values), rows[count:])
    # A label and its value, or the cells of a table.
    cells = re.split("( {2,})", rows[0])
    return _with_rest("".join(map(_english, cells)) if len(cells) > 1 else rows[0], rows[1:])


def _with_rest(english: str, rows: list[str]) -> str:
    return english + "\n" + _english("\n".join(rows)) if rows else english


@cache
def _shrunk(*strips: int) -> int:
    """A column of a large digit, at the font's size."""
    column = int.from_bytes(strips, "little")
    return sum((column >> _SCALE * y + _LARGE_TOP & 1) << y for y in range(3, 13))


class ScreenReader:
    def __init__(self, font: bytes) -> None:
        self._letters: dict[bytes, str] = {}
        # Some glyphs serve two characters: those of the screens' own words win.
        own = self._own = set(re.findall(_CHINESE, "".join(entry.chinese for entry in entries())))
        for letter, columns in read_glyphs(font).items():
            shape = bytes(column & 0xFF for column in columns) + bytes(column >> 8 for column in columns)
            if shape not in self._letters or letter in own:
                self._letters[shape] = letter
        self._text = lru_cache(256)(self._recognise)
        self._large = lru_cache(16)(self._enlarged)

    def read(self, display: ST75256) -> ScreenText:
        lines = [(display.page(2 * row), display.page(2 * row + 1)) for row in range(10)]
        rows = [self._text(*line) for line in lines[:9]]
        for row in (1, 3, 5):
            if UNREADABLE in rows[row] + rows[row + 1] and (
                digits := self._large(*lines[row], *lines[row + 1])
            ):
                left = [self._text(*(page[: _LARGE.start] for page in line)) for line in lines[row : row + 2]]
                right = [self._text(*(page[_LARGE.stop :] for page in line)) for line in lines[row : row + 2]]
                rows[row : row + 2] = (
                    f"{left[0]}  {digits} {right[1]}".strip(),
                    f"{left[1]}  {right[0]}".strip(),
                )
        is_picture = [UNREADABLE in row for row in rows]
        # What follows the progress bar.
        hint = rows[8].rpartition(UNREADABLE)[2].strip()
        rows[1:] = ("" if picture else row for row, picture in zip(rows[1:], is_picture[1:], strict=True))
        selected = next((rows[row] for row in range(1, 8) if lines[row][0][0] & 1), None)
        upper, lower = lines[9]
        keys = [
            self._centred(upper[x : x + _SOFT_KEY_WIDTH], lower[x : x + _SOFT_KEY_WIDTH])
            for x in range(0, WIDTH, _SOFT_KEY_WIDTH)
        ]
        # An empty label keeps its place before others.
        while keys and not keys[-1]:
            keys.pop()
        return ScreenText(rows[0], tuple(rows[1:8]), selected, tuple(keys), hint, any(is_picture[1:8]))

    def _enlarged(self, *pages: bytes) -> str:
        """Empty unless the pixels are digits, enlarged."""
        *upper, lowest = (page[_LARGE] for page in pages)
        # Without the rule under them.
        strips = [*upper, lowest.translate(_WITHOUT_RULE)]
        if any(page[::_SCALE] != page[offset::_SCALE] for page in strips for offset in range(1, _SCALE)):
            return ""
        small = [_shrunk(*column) for column in zip(*(page[::_SCALE] for page in strips), strict=True)]
        text = self._text(bytes(one & 0xFF for one in small), bytes(one >> 8 for one in small))
        return "" if UNREADABLE in text else text

    def _centred(self, upper: bytes, lower: bytes) -> str:
        text = self._text(upper, lower)
        return self._text(upper[3:-3], lower[3:-3]) if UNREADABLE in text else text

    def _recognise(self, upper: bytes, lower: bytes) -> str:
        # Letters leave two pixels free below. The lowest may hold a rule; the other shows inversion.
        size = len(upper)
        top, bottom = int.from_bytes(upper), int.from_bytes(lower)
        inverted = 0xFF * (top & bottom >> 6 & int.from_bytes(b"\1" * size))
        upper = (top ^ inverted).to_bytes(size)
        lower = (bottom ^ inverted).to_bytes(size).translate(_WITHOUT_RULE)

        def letter(x: int, width: int) -> str | None:
            return self._letters.get(upper[x : x + width] + lower[x : x + width])

        text, x = "", 0
        while x < len(upper):
            narrow = letter(x, _NARROW)
            wide = letter(x, _WIDE) if x + _WIDE <= len(upper) else None
            if wide not in self._own and narrow and letter(x + _NARROW, _NARROW):
                wide = None
            text += wide or narrow or UNREADABLE
            x += _WIDE if wide else _NARROW
        return text.strip()
