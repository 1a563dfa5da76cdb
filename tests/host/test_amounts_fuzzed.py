"""Whatever stands where a task takes an amount or a tolerance is read, or refused in words."""

import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrator.numeric.text import parse
from fieldcal import FieldcalError
from fieldcal._inputs.tasks.amounts import Amounts, kelvins
from fieldcal._inputs.tasks.tolerances import stored_tolerance
from support.rig import task_from

TIMES = 50 if os.environ.get("FIELDCAL_THOROUGH") else 1
SOURCED = 'procedure = "transmitter"\n{}\n[[unit]]\ntag = "T"\nsensor = "K"\nrange = [0, 800]\n'
HEATED = (
    'procedure = "thermometer"\n{}\n[[unit]]\ntag = "T"\nsensor = "Pt100"\nrange = {}\nresolution = 0.1\n'
)
IN_CELSIUS, IN_FAHRENHEIT = "[0, 100]", '["32 °F", "212 °F"]'
# Tasks with @ in an amount's place.
PLACES = [
    SOURCED.format("") + "tolerance = @",
    SOURCED.format("") + 'output = "0-10V"\ntolerance = @',
    SOURCED.format("[cable]\ncorrection = @"),
    SOURCED.format('[[component]]\nname = "A"\nhalf_width = @'),
] + [
    HEATED.format(before, ends) + after
    for ends in (IN_CELSIUS, IN_FAHRENHEIT)
    for before, after in [
        ("", "tolerance = @"),
        ('[[component]]\nname = "A"\nexpanded = @\nk = 2', ""),
        ('[[component]]\nname = "A"\ns = ["0.1 °C", @]', ""),
        ('reference = "S"\n[standards.S]\nuncertainty = @', ""),
        ('reference = "S"\n[standards.S]\nuncertainty = "0.1 °C"\ndrift = @', ""),
        ('reference = "S"\n[standards.S]\nuncertainty = [["0 °C", "0.1 °C"], ["100 °C", @]]', ""),
        ('reference = "S"\n[standards.S]\ncorrections = [["0 °C", "0.1 °C"], ["100 °C", @]]', ""),
        ('[heat_sources.B]\nkind = "bath"\nuniformity = @', ""),
    ]
]


def some_of(words):
    return st.sampled_from(words.split("~"))


NUMBERS = some_of("0~1~2~0.5~0,5~.02~1,000~-1~1e-99~1e99~9e18~1e-30~5×10-3~１．５~²~٣~.~1.2.3~" + "9" * 40)
UNITS = some_of(
    "~ °C~ °F~K~mK~ mA~µA~V~mV~Ω~%~%FS~ %span~% of reading~ppm rdg~% of 100 °F~‰×2V~|t|~t°F~字~ digits~级"
)
WORDS = some_of(
    "+~+~±~(~)~,~ ~ or ~或~max~取大者~, whichever is greater~ min. ~"
    "class ~A~B~film~IEC 60751~精度~满量程的~\\u0000"
)
TERMS = st.builds(str.__add__, NUMBERS, UNITS)
NOISE = st.text(st.characters(exclude_categories=("Cs", "Cc"), exclude_characters='"\\'), max_size=3)
WRITTEN = (
    st.lists(TERMS, min_size=1, max_size=3).map("+".join)
    | st.builds("max({}; {})".format, TERMS, TERMS)
    | st.lists(TERMS | WORDS | NOISE, max_size=7).map("".join)
)


def task_with(place, written):
    return task_from(place.replace("@", f'"{written}"'))


def test_each_place_takes_an_amount():
    for place in PLACES:
        assert task_with(place, "0.1 mV" if "cable" in place else "0.1 °C")["units"]


@settings(max_examples=150 * TIMES)
@given(st.sampled_from(PLACES), WRITTEN)
def test_in_a_task(place, written):
    try:
        task_with(place, written)
    except FieldcalError as error:
        assert "job.toml: " in str(error)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("", "cannot read ''"),
        ("1e99 °F", "too large|say whether it is in °C"),
        ("1e-99 °C", "48 digits"),
        ("1 K+" * 60 + "1 K", "200"),
    ],
    ids=["blank", "huge", "tiny", "long"],
)
def test_the_extremes_are_refused_in_every_place(written, cause):
    for place in PLACES:
        if "cable" not in place:
            with pytest.raises(FieldcalError, match=cause):
                task_with(place, written)


READERS = [
    lambda written: Amounts().terms(written),
    lambda written: Amounts("°F").terms(written),
    lambda written: {"fixed": kelvins(written)},
    lambda written: stored_tolerance(written, {"output": "0-10V", "sensor": "K"}),
    lambda written: stored_tolerance(written, {"output": "display", "resolution": "1"}, "degF"),
]


@settings(max_examples=300 * TIMES)
@given(WRITTEN)
def test_what_is_read_is_a_figure_that_the_firmware_can_read(written):
    for read in READERS:
        try:
            terms = read(written)
        except ValueError:
            continue
        for one in (terms, terms.get("or", {})):
            for key in one.keys() & {"fixed", "of_span", "of_reading", "digits"}:
                assert parse(one[key]).numerator >= 0
