"""Sensors' names as people write them: the firmware's forms, and the PC's further ones."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrator.sensors import spelling
from calibrator.sensors.loading import load
from calibrator.sensors.tables import THERMOCOUPLES, resistance_thermometers
from calibrator.sensors.tolerance import classes
from fieldcal._inputs.sensor_names import sensor_name

LISTED = THERMOCOUPLES + resistance_thermometers()


def pairs(forms_by_name):
    return [(written, name) for name, forms in forms_by_name.items() for written in forms.split("|")]


EVERYWHERE = [(name, name) for name in LISTED] + pairs(
    {
        "K": " k |Type K|type-k|TypeK|K-type|K type|K型|K 型|Ｋ|ｋ型|К",
        "C": "WRe5-26|WRe5/26|wre526|W5Re/W26Re|W-5%Re/W-26%Re|W5",
        "D": "WRe3-25|WRe3-WRe25|W3Re/W25Re|Type D",
        "G": "W/W26Re",
        "XK": "xk|ХК",
        "A-1": "A1|BP|А-1|Type A-1",
        "Au/Pt": "AuPt|au-pt|AU/PT",
        "Pt/Pd": "PtPd|Pt-Pd",
        "Pt100": "PT100|Pt-100|Pt_100|Pt100(385)|Pt100 (3850)|pt100-385|Pt100 385|Pt100/3851|"
        "Ｐｔ１００（３８５）|Pt100 (α=0.00385)|Pt100, alpha = .003851|Pt100 (0,00385)",
        "Pt1000": "PT 1000|Pt-1000",
        "Pt25.5": "Pt25.50",
        "Pt400": "Pt400",
        "Pt3920-385": "Pt3920-385|Pt3920(385)",
        "Pt100-3911": "Pt 3911",
        "Pt100-3916": "JPt100|JPT-100|Pt3916|Pt100(3916)",
        "Pt50-3916": "JPt50",
        "Pt100-3926": "PT3926|Pt100 (0.003926)",
        "100P": "100П|100 p|100П (0,00391)",
        "46P": "46П",
        "50M-428": "50M|50М|50m(428)",
        "50M-426": "50М (0,00426)|Cu50(426)",
        "53M-426": "53M-426",
        "100N": "100Н|100N-617",
        "Cu10": "Cu-10|Cu10(427)",
        "Cu50": "CU50|Cu 50",
        "Ni120": "ni120|Ni120 (672)",
    }
)
ON_THE_PC = pairs(
    {
        "K": "K型热电偶|Type K thermocouple|TC-K|T/C K|Typ K|NiCr-Ni|镍铬-镍硅|ТХА|分度号：K",
        "T": "T|TC T|T型热电偶",
        "C": "钨铼5-26|WRe5–26",
        "S": "铂铑10-铂|Pt10%Rh-Pt",
        "XK": "ТХК(L)|хк",
        "Pt100": "Pt100 RTD|Pt100铂电阻|Pt\u2011100|Pt\xa0100|Pt 100 Ω",
        "100P": "100п|ТСП 100П",
        "50M-428": "ТСМ-50М",
    }
)
REFUSED = pairs(
    {
        "DIN 43710.*J differs; GOST's L is XK": "L|Type L|l型",
        "DIN 43710.*T differs": "U|U-type",
        "For R0 write Pt3920-385; for alpha Pt100-385": "PT3920|Pt-3920|Pt3920.0|Pt03920",
        "may be an alpha or R0": "PT385|Pt3850|Pt3851|Pt391|Pt392|Pt3902|Pt3923|Pt375|Pt3750|Pt3910",
        "Write 53M-426 or 53M-428": "53M",
        "unknown sensor.*choose from .*Pt100": "|X|JK|KX|A|Type|Pt|Pt.|Pt0|Pt1e2|Pt10001|P100|N100|100|"
        "Pt1..0|Pt100-392|Pt100(391)|Pt100-0|Pt100 3|Pt1,000|Pt100-385-3916|JPt100(385)|Pt100 A|Cu53|"
        "Cu10(428)|Ni500|Ni1000 TK5000|Ni100(617)|WRe5-20|Fe-CuNi|Cu-CuNi|｟K|Pt" + "1" * 200,
    }
)


@pytest.mark.parametrize(("written", "name"), EVERYWHERE + ON_THE_PC)
def test_a_spelling_gives_a_name_that_can_be_given_again(written, name):
    assert sensor_name(written) == name
    assert sensor_name(name) == name == load(name).name


@pytest.mark.parametrize(("written", "reason"), REFUSED, ids=lambda text: text[:20])
def test_what_is_unknown_or_has_two_meanings_is_refused_with_the_reason(written, reason):
    with pytest.raises(ValueError, match=reason):
        sensor_name(written)


def test_micropython_reads_and_refuses_the_same(unix_port):
    script = """
from calibrator.sensors.spelling import sensor_name
for written in given:
    try:
        print(json.dumps(sensor_name(written)))
    except ValueError as error:
        print(json.dumps(str(error)))
"""
    found = unix_port(script, [written for written, _ in EVERYWHERE + REFUSED])
    assert found[: len(EVERYWHERE)] == [name for _, name in EVERYWHERE]
    for message, (_, reason) in zip(found[len(EVERYWHERE) :], REFUSED, strict=True):
        assert re.search(reason, message), message


@settings(max_examples=150, derandomize=True)
@given(st.lists(st.sampled_from([*"-( .,0KPMN型", "Pt", "JPt", "10", "385", "426", "3916"]), max_size=4))
def test_whatever_is_accepted_can_be_loaded(parts):
    try:
        name = spelling.sensor_name("".join(parts))
    except ValueError as error:
        assert re.search("unknown sensor|alpha or R0", str(error))
    else:
        assert load(name).name == name


def test_only_the_iec_sensors_have_classes():
    with_classes = {name for name in (*LISTED, "Pt25.5", "Pt3920-385") if classes(name)}
    platinum = {f"Pt{size}" for size in (10, 25, 25.5, 50, 100, 200, 500, 1000, "3920-385")}
    assert with_classes == {*"BEJKNRST", *platinum}
