"""Puts `_bench.screen_words` after the glyphs in font.bin. `calibrator.ui.chinese` gives the form.

python -m fieldcal._build.generators.chinese
"""

import re
import struct
from itertools import accumulate

from calibrator.hart import words_en, words_zh
from calibrator.ui.chinese import LISTS
from fieldcal._simulator.bench.font_file import end_of_glyphs
from fieldcal._simulator.bench.screen_words import Entry, entries
from fieldcal._build.firmware_files import FONT

PATH = FONT


def _hart_words() -> list[Entry]:
    """The commands and response codes that a fault may name."""
    english, chinese = (
        dict(line.split("=", 1) for line in words.TABLE.strip().splitlines())
        for words in (words_en, words_zh)
    )
    pairs = {english[key]: chinese[key] for key in english if re.match(r"[cr]-?\d", key)}
    own = {entry.english for entry in entries()}
    return [Entry(*pair, ()) for pair in pairs.items() if pair[0] not in own]


def catalogue() -> bytes:
    lists = [b""] * (LISTS + 1)
    for entry in (*entries(), *_hart_words()):
        line = "\v".join((entry.english, entry.chinese, "".join(map(str, entry.words))))
        encoded = line.replace("\n", "\r").encode() + b"\n"
        lists[sum(entry.english.encode()) % LISTS] += encoded
        # Filled-in text is matched a line at a time, and by words, not by punctuation alone.
        if "{}" in entry.english and "\n" not in entry.english and re.search("[A-Za-z°]", entry.english):
            lists[LISTS] += encoded
    offsets = accumulate((len(one) + 1 for one in lists[:-1]), initial=2 * len(lists))
    return struct.pack(f">{len(lists)}H", *offsets) + b"\n".join(lists) + b"\n"


def font_and_catalogue() -> bytes:
    font = FONT.read_bytes()
    return font[: end_of_glyphs(font)] + catalogue()


if __name__ == "__main__":
    PATH.write_bytes(font_and_catalogue())
