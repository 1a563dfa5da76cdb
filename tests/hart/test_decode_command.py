import json

import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._simulator.bench.catalogue import entries

REQUEST = "82BE0105F04D010084"
REPLY = "86BE0105F04D010700440400000000C7"


def decode(*arguments):
    return CliRunner().invoke(cli, ["hart", "decode", *arguments])


def printed(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_the_capture_gives_its_fields_and_its_damaged_frames_are_errors(captured):
    result = decode("--json", *(frame["hex"] for frame in captured))
    valid = [frame for frame in captured if frame["valid"]]
    for frame, found in zip(valid, printed(result), strict=True):
        wanted = frame["decoded"] | {"command": frame["command"], "direction": frame["direction"]}
        assert {name: found[name] for name in wanted} == wanted
    assert result.exit_code == 1
    assert result.stderr.count("bad checksum") == len(captured) - len(valid)


@pytest.mark.parametrize(
    "arguments",
    [
        [REQUEST + REPLY],
        ["FFFFFFFFFF" + REQUEST, "FFFFFDFFFF" + REPLY.lower() + "00"],
        [REQUEST + "00", REPLY],
        bytes.fromhex(REQUEST + "FF" + REPLY).hex(" ").split(),
        [", ".join(f"0x{byte:02x}" for byte in bytes.fromhex(REQUEST)), bytes.fromhex(REPLY).hex(":")],
        ["\t".join(f'"{byte:02X}"' for byte in bytes.fromhex(REQUEST + REPLY))],
        [repr(bytes.fromhex("FFFF" + REQUEST)), repr(bytearray.fromhex(REPLY))],
        [repr(bytes.fromhex(REQUEST + REPLY)).replace("'", "")],
        [" ".join(f"\\x{byte:02x}" for byte in bytes.fromhex(REQUEST + REPLY))],
        [str([hex(byte) for byte in bytes.fromhex(REQUEST + REPLY)])],
        [" ".join(f"{byte:X}" for byte in bytes.fromhex(REQUEST + REPLY))],
        [" ".join(f"{byte:02X}h" for byte in bytes.fromhex(REQUEST + REPLY))],
        ["TX:", REQUEST, "RX:", REPLY],
        [f"TX: {bytes.fromhex(REQUEST).hex(':')}\r\nRX: {bytes.fromhex(REPLY).hex(':')}"],
        [f"2031-04-30 10:02:06 [Tx] -> {REQUEST}\n10:02:06.250 Rx(16): {bytes.fromhex(REPLY)!r}"],
        [f"[10:02:06.120]发→◇{REQUEST}\n接收：{REPLY}"],
    ],
)
def test_frames_are_read_as_people_paste_them(arguments):
    result = decode("--json", *arguments)
    assert [frame["direction"] for frame in printed(result)] == ["request", "reply"]
    assert result.exit_code == 0


def test_a_literal_keeps_its_spaces_and_quotes():
    # Unit 32 is a space, and 0x42220000 is 40.5.
    [frame] = printed(decode("--json", r"""b'\x06\x80\x01\x07\x00\x00 B"\x00\x00\xc0'"""))
    assert frame["fields"] == {"unit": 32, "pv": 40.5}


def test_a_frame_cut_short_does_not_hide_the_next():
    result = decode("--json", REPLY[:18] + "FFFFFF" + REQUEST)
    assert [frame["direction"] for frame in printed(result)] == ["request"]
    assert result.exit_code == 1


def test_a_burst_with_an_expansion_byte_and_infinity():
    [frame] = printed(decode("--json", "21 C3 55 01 07 00 00 20 FF800000 EE"))
    assert (frame["direction"], frame["address"], frame["expansion_hex"]) == ("burst", "03", "55")
    assert frame["fields"] == {"unit": 32, "pv": "-Infinity"}


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["not implemented", "configuration changed, current saturated"]),
        ("zh", ["不支持该命令", "电流饱和"]),
    ],
)
def test_codes_appear_in_words(language, words):
    text = decode("--lang", language, "86BE0105F04D1402404493").stdout
    assert [word for word in words if word not in text] == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (REQUEST[:-1] + "5", "frame 1: bad checksum: 85, but the bytes give 84"),
        (REPLY[:-4], "cut short after 14 bytes"),
        ("82BG", "argument 1: '82BG' is not hexadecimal"),
        ("82B", "odd number of digits"),
        ("Error: " + REQUEST, "'Error' is not hexadecimal"),
        (r"b'\x82\xB'", "not valid as Python's bytes"),
        ("FFFF", "no HART frame"),
        ("", "no HART frame"),
    ],
)
def test_bad_input_is_named(text, cause):
    result = decode(text)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


def test_every_code_has_both_languages_and_the_font_their_characters():
    codes = [entry for entry in entries() if entry.key.startswith("[hart ")]
    assert codes
    assert [entry.key for entry in codes if not (entry.english and entry.chinese)] == []
    chinese = "".join(entry.chinese for entry in codes)
    assert chinese.encode("gb2312", "ignore").decode("gb2312") == chinese
