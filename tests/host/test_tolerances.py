"""Tolerances as data sheets print them. Each limit is worked out by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldcal import FieldcalError
from fieldcal._inputs.tasks.tolerances import stored_tolerance
from support.evaluating import record_of, records_on_unix_port, save
from support.rig import task_from

INDICATOR = """procedure = "thermometer"
[[unit]]
tag = "T"
sensor = "Pt100"
range = [-100, 400]
resolution = [[199.9, 0.1], [400, 1]]
tolerance = "{}"
"""
TRANSMITTER = """procedure = "transmitter"
[[unit]]
tag = "T"
sensor = "K"
range = [0, 800]
tolerance = "{}"
"""
READINGS = {
    INDICATOR: "point,reference,T\n-50,-50,-50.1\n300,300,301\n",
    TRANSMITTER: "point,T\n100,6.01\n600,16.01\n",
}
# The limits at both points, in °C or in mA at 0.02 mA/°C, and the ways to write them.
LIMITS = [
    (INDICATOR, "1.1 2", ["±(0.2%FS+1字)", "±0.2%F.S±1个字", "±（０．２％ＦＳ＋１字）", "0.2级±1d"]),
    (INDICATOR, "0.35 3.3", ["±(0.1% rdg + 3 dgt)", "0.1 % of reading + 3 counts", "读数的0.1%+3 LSD"]),
    (INDICATOR, "0.55 1.8", ["0.30+0.005|t|", "±(0,3 + 0,005·｜t｜) ℃", "0.3+5×10-3 × |t|", "0.3°C+0.5%t"]),
    (INDICATOR, "0.25 0.75", ["A级", "class A", "IEC 60751 Kl. A", "Class A (IEC 60751)", "A 级（绕线）"]),
    (INDICATOR, "2.5 2.5", ["0.5级", "class 0,5", "精度等级：0.5级", "≤满量程的±0.5%", "5‰ of range"]),
    (INDICATOR, "5 5", ["1级", "1.0级", "accuracy class 1", "+/- 1 % of full scale"]),
    (INDICATOR, "0.75 1.25", ["class A + 0.1 %span", "±(0.1%FS+A级)"]),
    (INDICATOR, "0.007 0.007", ["±(5 + 2) mK"]),
    (
        INDICATOR,
        "0.4 0.6",
        [
            "±0.4 °C or ±0.2 % of reading, whichever is greater",
            "0.2% o.r. or 0.4 K (whichever is the larger)",
            "the greater of 0.4 °C and 0.2 %rdg",
            "max(0.4,0.002|t|)",
            "Max{0,4 °C; 0,2 %rdg}",
            "0.2 %reading, min. 0.4 °C",
            "±0.4℃或±0.2%读数，取大者",
            "±0.4℃或示值的±0.2%（以较大者为准）",
            "取0.4℃与0.2%t中的较大值",
            "0.4℃或0.2%t，两者取其大",
            "0.2%读数，但不小于0.4℃",
        ],
    ),
    (
        INDICATOR,
        "0.6 1.9",
        [
            "(±0.3% of PV or ±0.5°C, whichever is greater) ±1 digit max.",
            "±0.3% of PV or ±0.5°C, whichever is greater, ±1 digit",
        ],
    ),
    (TRANSMITTER, "0.03 0.048", ["class 1", "Ⅰ级", "一级", "IEC 60584-1 1级", "±1.5℃或±0.4%|t|，取大者"]),
    (TRANSMITTER, "0.03 0.048", ["1.5 °C or 0.4 %reading, whichever is greater"]),
    (TRANSMITTER, "0.16 0.16", ["1.0级"]),
    (TRANSMITTER, "0.06 0.1", ["class 2 + 10 µA"]),
    (TRANSMITTER, "0.04 0.048", ["max(0.04 mA, class 1)"]),
]


def folder_with(folder, task, written):
    return save(folder, task.format(written), READINGS[task])


def limits_in(record):
    return " ".join(result["tolerance"] for result in record["results"])


@pytest.mark.parametrize(
    ("task", "limits", "written"),
    [pytest.param(task, limits, one, id=one) for task, limits, ways in LIMITS for one in ways],
)
def test_the_limit_at_each_point(tmp_path, task, limits, written):
    assert limits_in(record_of(folder_with(tmp_path, task, written))) == limits


def test_the_calibrator_finds_the_same_limits(tmp_path, unix_port):
    folders = [
        folder_with(tmp_path / str(place), task, ways[0]) for place, (task, _, ways) in enumerate(LIMITS)
    ]
    assert list(map(limits_in, records_on_unix_port(unix_port, folders))) == [row[1] for row in LIMITS]


@pytest.mark.parametrize("written", ["A级（薄膜）", "class A, thin film"])
def test_a_film_element_has_its_own_range(written):
    with pytest.raises(FieldcalError, match="the class does not reach -100 °C"):
        task_from(INDICATOR.format(written))


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("0.3+0.005|t|", 1),
        ("0.5级", 1),
        ("A级", 1),
        ("1 digit", 3),
        ("class A + 0.1 °C", 3),
        ("max(1 °C, 1 %span)", 3),
    ],
)
def test_what_older_firmware_would_misread_has_a_newer_format(written, number):
    assert task_from(INDICATOR.replace("[[199.9, 0.1], [400, 1]]", "1").format(written))["format"] == number


NO_RESOLUTION = INDICATOR.replace("resolution", "# ")


@pytest.mark.parametrize(
    ("task", "written", "cause"),
    [
        (NO_RESOLUTION, "0.5%FS+1字", "needs the unit's `resolution`"),
        (TRANSMITTER, "0.5%FS+1字", "needs the unit's `resolution`"),
        (TRANSMITTER, "1级", "write 'class 1', or '1.0级'"),
        (INDICATOR.replace("sensor", "# "), "2级", "write 'class 2', or '2.0级'"),
        (INDICATOR.replace("sensor", "# "), "A级", "needs the unit's `sensor`"),
        (INDICATOR, "0.7级", "no usual accuracy grade"),
        (INDICATOR, "1/3 class B", "has no class"),
        (INDICATOR, "ASTM class A", "has no class"),
        (INDICATOR, "class A + class B", "give the class once"),
        (INDICATOR, "class A ±(0.15+0.002|t|)", "join the terms"),
        (INDICATOR, "100±0.5", "join the terms"),
        (INDICATOR, "±0.5°C (±0.1%FS)", "only + may join"),
        (INDICATOR, "2(0.3+0.005|t|)", "only + may join"),
        (INDICATOR, "0.5%FS+", "cannot read"),
        (INDICATOR, "0.2°C or 0.1%span", "only the greater"),
        (INDICATOR, "0.2°C or 0.1%span, whichever is less", "only the greater"),
        (INDICATOR, "0.2℃或0.1%FS，取较小者", "only the greater"),
        (INDICATOR, "min(0.2°C, 0.1%span)", "only the greater"),
        (INDICATOR, "0.1%FS，但不大于0.2℃", "does not say of what"),
        (INDICATOR, "0.1%FS，最大0.2℃", "does not say of what"),
        (INDICATOR, "0.1%FS or 0.2°C max.", "only the greater"),
        (INDICATOR, "max(1 °C, 2 °C, 1 %span)", "cannot read"),
        (INDICATOR, "2.2°C or 0.75%, whichever is greater", "does not say of what"),
    ],
    ids=lambda value: value[-24:],
)
def test_what_could_mean_two_things_is_refused(task, written, cause):
    with pytest.raises(FieldcalError, match=r"unit 1\.tolerance: ") as refused:
        task_from(task.format(written))
    assert cause in str(refused.value)


PIECES = [*"()±+,级字 ", "0.5", "1", "%FS", "°C", "|t|", "class", "A", " or ", "max", "取大者", "min."]


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join))
def test_any_jumble_is_a_limit_or_a_refusal(written):
    try:
        stored = stored_tolerance(written, {"output": "display", "sensor": "Pt100", "resolution": "1"})
    except ValueError:
        return
    assert stored.keys() & {"fixed", "of_span", "of_reading", "digits", "class"}
