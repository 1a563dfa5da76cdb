"""The protocols without a line: their requests as the makers print them, and any bytes for an answer."""

import importlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrator.errors import Fault
from calibrator.heat_sources import modbus
from calibrator.heat_sources.link import safe_temperature
from calibrator.heat_sources.protocol import ask
from calibrator.numeric.text import parse
from fieldcal._errors import FieldcalError
from support.rig import task_from

FILES = ("hart_ascii", "fluke_scpi", "julabo", "eurotherm", "yudian")
TASK = """
procedure = "thermometer"
[[unit]]
tag = "A"
range = [0, 100]
[heat_sources.B]
kind = "bath"
"""


def controller(name):
    return importlib.import_module(f"calibrator.heat_sources.{name}").Controller()


def answered(dialogue, *replies):
    """Each reply comes byte by byte. Returns the requests, and the outcome or else None."""
    requests, answer, replies = [], None, list(replies)
    try:
        while True:
            request, find = dialogue.send(answer)
            requests.append(request)
            reply = replies.pop(0) if find and replies else b""
            answers = [find(reply[:end]) for end in range(len(reply) + 1)] if find else []
            answer = next((one for one in answers if one is not None), None)
            if find and answer is None:
                return requests, None
    except StopIteration as end:
        return requests, end.value


def test_a_modbus_frame_is_as_pymodbus_has_it():
    requests, value = answered(modbus.read(1, 1), bytes.fromhex("01 03 02 04 D2 3A D9"))
    assert (requests, value) == ([bytes.fromhex("01 03 00 01 00 01 D5 CA")], 1234)


@pytest.mark.parametrize("bit", range(7 * 8))
def test_no_flipped_bit_of_a_modbus_reply_is_believed(bit):
    reply = (int.from_bytes(bytes.fromhex("01 03 02 04 D2 3A D9")) ^ 1 << bit).to_bytes(7)
    with pytest.raises(ValueError):
        answered(modbus.read(1, 1), reply)


def test_an_echo_and_an_unasked_reading_are_passed_over():
    assert answered(ask(b"s\r", b"set:"), b"t: 55.6 C\r\ns\r\nset: 100.00 C\r\n")[1] == "100.00 C"


@pytest.mark.parametrize(
    ("name", "request_"),
    [("hart_ascii", b"s=-5.50\r"), ("fluke_scpi", b"SOUR:SPO -5.50\r"), ("julabo", b"OUT_SP_00 -5.50\r")],
)
def test_a_setting_in_text(name, request_):
    assert answered(controller(name).write(parse("-5.5")))[0] == [request_]


def test_a_setting_that_a_register_cannot_hold_is_not_sent():
    with pytest.raises(Fault, match="too many digits"):
        answered(controller("eurotherm").write(parse("400")))


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.sampled_from(FILES),
    st.sampled_from(("identify", "read")),
    st.lists(
        st.one_of(st.binary(max_size=12), st.from_regex(rb"\A(set:|t:|u:)?[ -~]{0,9}\r\n\Z")), max_size=6
    ),
)
def test_any_answer_gives_a_value_or_a_refusal(name, method, replies):
    try:
        requests, outcome = answered(getattr(controller(name), method)(), *replies)
    except (ValueError, Fault):
        return
    assert requests
    assert outcome is None or isinstance(outcome, str if method == "identify" else tuple)


@pytest.mark.parametrize(
    ("table", "degc"),
    [
        ({"range": ["-30", "150"]}, 25),
        ({"range": ["300", "1200"]}, 300),
        ({"range": ["-80", "0"]}, 0),
        ({"range": ["300", "1200"], "safe_temperature": "50"}, 50),
    ],
)
def test_the_safe_temperature(table, degc):
    assert safe_temperature(table) == degc * 100_000


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('protocol = "julabo"', "B.range: is needed with a protocol"),
        ("baud = 9600", "B.baud: is for a heat source with a protocol"),
        ('protocol = "julabo"\nrange = [0, 100]\naddress = 2', "B.address: julabo has none"),
        ('protocol = "julabo"\nrange = [0, 100]\nsafe_temperature = 120', "above the heat source's range"),
        ('protocol = "yudian-modbus"\nrange = [0, 100]\naddress = 0', "address"),
    ],
)
def test_a_task_refuses_a_link_that_cannot_be(keys, cause):
    with pytest.raises(FieldcalError, match=cause):
        task_from(TASK + keys)


def test_a_safe_temperature_is_in_the_scale_of_the_range_and_older_firmware_refuses_the_task():
    task = task_from(TASK + 'protocol = "julabo"\nrange = "32 to 212 °F"\nsafe_temperature = 77\nbaud = 9600')
    (source,) = task["heat_sources"]
    assert (task["format"], source["safe_temperature"], source["baud"]) == (3, "25", 9600)
