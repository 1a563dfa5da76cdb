"""The catalogue, the font and the pictures, on their own."""

import ast
import re
from collections import Counter

import pytest

from calibrator.procedures.results.cautions import _GAPS
from calibrator.procedures.specifications.known import PROCEDURES
from fieldcal._build.firmware_files import DATA, FONT
from fieldcal._build.generators import catalogue, pictures
from fieldcal._simulator.bench.catalogue import entries, parse_entry, screen_entries
from fieldcal._simulator.bench.font_file import read_glyphs
from ui import english_texts
from ui.english_texts import firmware_texts, first_arguments, literals, members, negative_constants

# A record's names of components, which are shown by their codes; and the crash's screen, in both languages.
_NOT_LOOKED_UP = (
    "Repeatability",
    "Resolution",
    "Calibrator: ",
    "Uniformity: ",
    "Stability: ",
    "Rate × delay",
    "Step of the ramp",
    "Stopped 已",
    "The outputs are off. Switch",
)
_SCREEN = """
from calibrator.ui.toolkit.screen import Screen
class Part:
    def __getattr__(self, name): return self
    def __call__(self, *values, **named): pass
screen = Screen(Part())
"""


def codes(group):
    return {entry.key[len(group) + 2 : -1] for entry in entries() if entry.key.startswith(f"[{group} ")}


def test_the_catalogue_on_flash_is_current():
    assert catalogue.PATH.read_bytes() == catalogue.catalogue(), f"run python -m {catalogue.__name__}"


@pytest.mark.parametrize("name", ["pictures.bin", "digits.bin"])
def test_the_pictures_on_flash_are_current(name):
    assert (DATA / name).read_bytes() == pictures.pictures()[name], f"run python -m {pictures.__name__}"


def test_every_text_of_the_firmware_is_listed():
    listed = {entry.key for entry in entries()}
    missing = {
        text: file
        for text, file in firmware_texts().items()
        if text not in listed and not text.startswith(_NOT_LOOKED_UP)
    }
    assert not missing, "add these to firmware/calibrator/language/catalogue/"


def test_the_search_finds_prose_labels_and_faults_only():
    source = """
TABLE = (("low", "lo"), ("°C", "degC"))
def f(x: "Json"):
    "A docstring."
    ask(("Done",), "Open the {}.", x["unit"], panel.say("on" if x else "off"))
"""
    assert english_texts.texts_in(ast.parse(source)) == {"low", "Done", "Open the {}.", "on", "off"}
    source = 'a("Not shown"); Fault("No {} here", x)'
    assert english_texts.texts_in(ast.parse(source), is_speaking=False) == {"No {} here"}


def test_no_listed_text_is_unused():
    assert {entry.key for entry in entries() if not entry.key.startswith("[")} - literals() == set()


def test_the_codes_are_those_that_the_firmware_makes():
    specifications = PROCEDURES.values()
    conditions = {name for one in specifications for name in one.conditions}
    assert codes("check") == conditions | {check.name for one in specifications for check in one.checks}
    assert {source.name for one in specifications for source in one.heat_sources} <= {
        entry.key for entry in entries()
    }
    others = {"room-temperature", "room-humidity", "clock-behind"}
    cautions = "procedures/results/cautions.py"
    # These three are not shown before a run.
    unseen = {"no-budget", "rtp-shifted", "coarse-readings"}
    assert (
        codes("warning")
        == (members(cautions, "kind") | first_arguments(cautions, "warning") | others) - unseen
    )
    assert codes("gap") == {missing for missing, _ in _GAPS}
    assert codes("figure") == {"Certificate", "Drift", "Uniformity", "Stability"}
    assert codes("deviation") | {"failure-signal"} == first_arguments(
        "procedures/results/point_findings.py", "note"
    )
    own = ("junction", "measure mA", "measure V", "measure mV", "measure ohm", "source mV", "source ohm")
    assert codes("component") == members("procedures/results/budget.py", "name") | {
        "Calibrator: " + name for name in own
    } | {"Rate × delay", "Step of the ramp"}
    assert codes("scpi") == negative_constants("remote/") | {"0"}
    assert {code for code in codes("hart response") if code[0] == "-"} == negative_constants("hart/__init__")
    # The others are the protocol's own numbers, which any device may send.
    looked_up = {
        text.split()[0] for text in literals("hart/words.py") | literals("hart/meanings.py") if text.strip()
    }
    assert {code.split()[0] for code in codes("hart")} <= looked_up
    groups = {entry.key[1:].split()[0] for entry in entries() if entry.key.startswith("[")}
    assert groups == {"check", "warning", "gap", "figure", "deviation", "component", "scpi", "hart", "stage"}


def test_every_text_but_scpis_has_chinese():
    worded = [entry for entry in entries() if re.search("[a-z]", entry.english)]
    lacking = {entry.key for entry in worded if not re.search("[\u4e00-\u9fff]", entry.chinese)}
    assert lacking == {f"[scpi {code}]" for code in codes("scpi")}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Open", "Chinese is missing"),
        ("Open {} => 打开", "differ in their values"),
        ("Open => 打开 {}", "differ in their values"),
        ("{} to {} => {0} 至 {0}", "differ in their values"),
        ("{} to {} => {1} 至 {2*}", "differ in their values"),
    ],
)
def test_a_line_whose_sides_disagree_is_refused(line, cause):
    with pytest.raises(ValueError, match=cause):
        parse_entry(line)


def test_every_text_is_given_as_many_values_as_it_has_braces():
    uses = list(english_texts.texts_with_values())
    assert len(uses) > 100
    assert [text for text, values in uses if text.count("{}") != values] == []


def test_the_firmware_finds_every_text_in_both_languages(unix_port):
    values, translated = list("abcdef"), [entry for entry in entries() if entry.chinese]
    script = """
from calibrator.language import say
keys, values = given
print(json.dumps([[say(language, key, tuple(values)) for language in ("en", "zh")] for key in keys]))
"""
    (said,) = unix_port(script, [[entry.key for entry in translated], values])
    assert said == [[entry.english.format(*values), entry.chinese.format(*values)] for entry in translated]


def test_no_two_texts_share_their_chinese():
    """Or the bench's operator could not read it back."""
    counts = Counter(entry.chinese for entry in screen_entries())
    assert [text for text, count in counts.items() if count > 1] == []


def test_every_picture_has_an_instruction_that_calls_for_it():
    joined = {"-input": ("mA", "V"), "-reference": ("ohm", "mV")}
    said = literals("procedures/") | literals("ui/")
    said |= {unit + end for end, units in joined.items() if end in said for unit in units}
    assert set(pictures.LAYERS) - said == set()


def test_every_letter_has_a_glyph():
    used = "".join([entry.english + entry.chinese for entry in entries()] + list(literals("ui/")))
    assert set(used) - set(read_glyphs(FONT.read_bytes())) == {"\n", "\t"}


def test_every_text_fits_the_screen_in_both_languages(unix_port):
    """With values as long as a usual tag."""
    texts = [text.format(*["TT-1001A"] * 6) for entry in entries() for text in (entry.english, entry.chinese)]
    (rows,) = unix_port(_SCREEN + "print(json.dumps([screen.wrap(text) for text in given]))", texts)
    assert [text for text, lines in zip(texts, rows, strict=True) if len(lines) > 7] == []
    assert [lines for lines in rows if any(re.match("[，。：？）]", line) for line in lines)] == []


def test_every_soft_key_has_room_for_its_label_in_both_languages():
    glyphs, labels = read_glyphs(FONT.read_bytes()), set(english_texts.soft_key_labels())
    assert {"Turn off", "Go on", "Try again", "Set aside"} <= labels
    labels |= {entry.chinese for entry in entries() if entry.key in labels}
    assert [label for label in labels if sum(len(glyphs[letter]) for letter in label) > 54] == []


def test_words_are_translated_and_names_are_not(unix_port):
    cases = {
        'Phrase("Set the {} to {}.{}", Phrase("bath"), "50 °C", "")': "将恒温槽设定为 50 °C。",
        'Phrase("[check appearance]", "bath")': "bath 外观完好、标识齐全吗？",
        'Phrase(FAULT, Fault("No output from {}: open, reversed or unpowered", "pass"))': (
            "故障\npass 无输出：开路、接反或未供电。"
        ),
        'Phrase(FAULT, Fault("The {} does not answer", Phrase("clock")))': "故障\n时钟无应答。",
        "HartError(34, NO_REPLY)": "HART：写阻尼：无应答",
        'Phrase(ERRORS, joined([Phrase("{} pass", "fail 0.1 ±0.2 °C"), Phrase("× {} fail", "{0} 1")]))': (
            "示值误差和 U (k=2)\nfail 0.1 ±0.2 °C 合格\n× {0} 1 不合格"
        ),
        'Phrase("Nobody listed {}", "bath")': "Nobody listed bath",
    }
    script = r"""
from calibrator.errors import Fault
from calibrator.hart import NO_REPLY, HartError
from calibrator.language import Phrase, joined, say
FAULT, ERRORS = "Fault\n{}.", "Error and U (k=2)\n{}"
for text in given:
    print(json.dumps(say("zh", eval(text))))
"""
    assert unix_port(script, list(cases)) == list(cases.values())


def test_all_of_gb_2312_is_drawn_and_none_of_it_stays_on_the_heap(unix_port):
    pairs = (bytes((row, cell)) for row in range(0xA1, 0xF8) for cell in range(0xA1, 0xFF))
    letters = "".join(pair.decode("gb2312", "ignore") for pair in pairs)
    script = (
        _SCREEN
        + """
import gc
from calibrator.ui.toolkit.font import code_points
def used():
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
lacking, remembered = show_all(), used() - before
# A new font has forgotten its recent glyphs.
screen.__init__(Part())
print(json.dumps([lacking, remembered, used() - before]))
"""
    )
    letters = letters.replace("\u3000", "")
    texts = [letters[at : at + 40] for at in range(0, len(letters), 40)]
    ((lacking, remembered, grown),) = unix_port(script, texts)
    assert len(letters) == 7444
    assert lacking == 0
    assert remembered < 8000
    assert grown < 1500
