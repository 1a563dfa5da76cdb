"""The catalogue and the font, on their own."""

import re
import struct
from collections import Counter

import pytest
from fieldcal._simulator.bench.screen_words import entries

from fieldcal._build.firmware_files import FONT
from fieldcal._build.generators import chinese, rtd_tables, wiring_pictures
from ui.english_texts import firmware_texts, texts_in

# Never shown whole: keys of a task, or parts that are joined to others before they are looked up.
_NOT_SHOWN = (
    "\nmeasure mA:",
    "name model maker",
    "Calibrator: ",
    "\nHold the second",
    " Hold the second",
    "{}/{} ",
)
_SCREEN = """
from calibrator.ui.screen import Screen
class Part:
    def __getattr__(self, name): return self
    def __call__(self, *values, **named): pass
screen = Screen(Part())
"""


@pytest.mark.parametrize(
    ("path", "make"),
    [
        (chinese.PATH, chinese.font_and_catalogue),
        (wiring_pictures.PATH, wiring_pictures.pictures),
        (rtd_tables.PATH, rtd_tables.tables),
    ],
)
def test_generated_files_are_current(path, make):
    assert path.read_bytes() == make(), f"run python -m {make.__module__}"


def test_every_text_of_the_firmware_is_translated():
    listed = {entry.english for entry in entries()}
    missing = {
        text: file
        for text, file in firmware_texts().items()
        if text not in listed and not text.startswith(_NOT_SHOWN)
    }
    assert not missing, "add these to host_tools/fieldcal/_simulator/bench/screen_words/"


def test_the_search_finds_prose_labels_and_faults_only():
    source = (
        'def f(x: "Json"):\n "A docstring."\n ask(("Done",), "Open the {}.", x["unit"], "Up>a|low one>b")'
    )
    assert set(texts_in(source)) == {"Done", "Open the {}.", "low one"}
    assert set(texts_in('a("Not shown"); Fault(f"No {x} here")', is_speaking=False)) == {"No {} here"}


def test_no_two_texts_share_their_chinese():
    """Or the bench's operator could not read it back."""
    assert [text for text, count in Counter(entry.chinese for entry in entries()).items() if count > 1] == []


def test_every_picture_has_an_instruction_that_calls_for_it():
    said = "\n".join(firmware_texts()).replace("to {}", "to the 24 V loop: to the mA input: to the V input")
    assert [phrase for phrase in wiring_pictures.LAYERS if phrase not in said] == []


def test_every_letter_has_a_glyph():
    font = FONT.read_bytes()
    have = set(map(chr, struct.unpack_from(f">{int.from_bytes(font[:2])}H", font, 2)))
    used = set("".join(entry.english + entry.chinese for entry in entries()))
    assert used - have == {"\n", "\t"}


def test_every_text_fits_the_screen_in_both_languages(unix_port):
    """With values as long as a usual tag."""
    texts = [text.format(*["TT-1001A"] * 6) for entry in entries() for text in (entry.english, entry.chinese)]
    (rows,) = unix_port(_SCREEN + "print(json.dumps([screen.wrap(text) for text in given]))", texts)
    assert [text for text, lines in zip(texts, rows, strict=True) if len(lines) > 7] == []
    assert [lines for lines in rows if any(re.match("[，。：？）]", line) for line in lines)] == []


def test_words_are_translated_and_names_are_not(unix_port):
    script = """
from calibrator.ui.chinese import translate
for text, values in given:
    print(json.dumps(translate(screen.font, text, values)))
"""
    cases = {
        ("Set the {} to {} °C.{}", ("bath", "50", "")): "将恒温槽设定为 50 °C。",
        ("Is {} whole, undamaged and marked?", ("bath",)): "bath 外观完好、标识齐全吗？",
        (
            "Fault\n{}.",
            ("No output from pass: open, reversed or unpowered",),
        ): "故障\npass 无输出：开路、接反或未供电。",
        ("Fault\n{}.", ("The clock does not answer",)): "故障\n时钟无应答。",
        ("HART: Write damping: no reply", ()): "HART：写阻尼：无应答",
        ("Error and U (k=2)\n{}", ("fail 0.1 ±0.2 °C pass\n{0} 1 fail",)): (
            "示值误差和 U (k=2)\nfail 0.1 ±0.2 °C 合格\n{0} 1 不合格"
        ),
        ("Nobody listed {}", ("bath",)): "Nobody listed bath",
    }
    assert unix_port(_SCREEN + script, list(cases)) == list(cases.values())


def test_all_of_gb_2312_is_drawn_and_none_of_it_stays_on_the_heap(unix_port):
    pairs = (bytes((row, cell)) for row in range(0xA1, 0xF8) for cell in range(0xA1, 0xFF))
    letters = "".join(pair.decode("gb2312", "ignore") for pair in pairs)
    script = (
        _SCREEN
        + """
import gc
from calibrator.ui.font import code_points
def used():
    screen.forget()
    gc.collect()
    return gc.mem_alloc()
def show_all():
    lacking = 0
    for text in given:
        screen.rows(screen.wrap(text))
        for code in code_points(text):
            glyph = screen.font.glyph(code)
            is_narrow = code > 0x2E7F and len(glyph) != 24
            lacking += glyph == screen.font.glyph(63) or not any(glyph) or is_narrow
    return lacking
before = used()
print(json.dumps([show_all(), used() - before]))
"""
    )
    letters = letters.replace("\u3000", "")
    ((lacking, grown),) = unix_port(script, [letters[at : at + 40] for at in range(0, len(letters), 40)])
    assert len(letters) == 7444
    assert lacking == 0
    assert grown < 1500
