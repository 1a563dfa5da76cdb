"""`fieldcal hart decode`: captured frames in words, by the firmware's own decoder."""

import json
import sys
from itertools import chain
from typing import Any

import click

from calibrator.hart import commands, frames, ieee754, meanings, words
from calibrator.hart.words import carries_data
from calibrator.language import Phrase, say
from fieldcal._errors import FieldcalError
from fieldcal._inputs.pasted_bytes import pasted_bytes

_DIRECTIONS = {frames.BURST: "burst", frames.REQUEST: "request", frames.REPLY: "reply"}
_PREAMBLE = b"\xff\xff"


def _pieces(arguments: tuple[str, ...]) -> list[bytes]:
    pieces = []
    for place, argument in enumerate(arguments, 1):
        try:
            pieces += pasted_bytes(argument)
        except ValueError as error:
            raise FieldcalError(f"argument {place}: {error}") from error
    return pieces


def _fault(frame: bytes, verdict: int) -> str:
    if verdict == frames.BAD_CHECKSUM:
        return (
            f"bad checksum: {frame[-1]:02X}, but the bytes give {frames.checksum(frame, len(frame) - 1):02X}"
        )
    if verdict == frames.CUT_SHORT:
        return f"cut short after {len(frame)} bytes"
    return "a reply without its two status bytes"


def _first_frame(stream: bytes) -> tuple[bytes, int] | None:
    found: list[tuple[bytes, int]] = []
    decoder = frames.Decoder(lambda frame, size, verdict: found.append((bytes(frame[:size]), verdict)))
    for byte in chain(_PREAMBLE, stream):
        decoder.feed(byte)
        if found:
            break
    decoder.end()
    return found[0] if found else None


def _find_frames(stream: bytes) -> list[tuple[bytes, int]]:
    """Each frame with the decoder's verdict. Preambles are optional at the start and right after a frame."""
    found = []
    while first := _first_frame(stream):
        frame, verdict = first
        start = (_PREAMBLE + stream).index(_PREAMBLE + frame)
        end = start + len(frame)
        # A bad frame may be noise that has run into a good one.
        inner = stream.find(_PREAMBLE, start, end + 1) if verdict != frames.INTACT else -1
        hidden = _first_frame(stream[inner:]) if inner >= 0 else None
        if hidden and hidden[1] == frames.INTACT and stream.index(hidden[0], inner) < end:
            end = inner
        found.append(first)
        stream = stream[end:]
    return found


def _split(pieces: list[bytes]) -> list[tuple[bytes, int]]:
    """Arguments may each hold whole frames, or be parts of one stream, such as a byte each."""
    together = _find_frames(b"".join(pieces))
    apart = [frame for piece in pieces for frame in _find_frames(piece)]
    return max(together, apart, key=lambda found: sum(verdict == frames.INTACT for _, verdict in found))


def _json_number(single: bytes) -> float | str:
    text = ieee754.to_text(single)
    return text if ieee754.to_ratio(single) is None else float(text)


def _said(language: str, phrases: list[Phrase]) -> list[str]:
    return [say(language, phrase) for phrase in phrases]


def _describe(frame: bytes, language: str) -> dict[str, Any]:
    offset, long_frame = frames.data_offset(frame[0]), bool(frame[0] & 0x80)
    address_end = 6 if long_frame else 2
    command, data, is_reply = frame[offset - 2], frame[offset:-1], frame[0] & 7 != frames.REQUEST
    described: dict[str, Any] = {
        "direction": _DIRECTIONS[frame[0] & 7],
        "command": command,
        "address": (bytes([frame[1] & 0x3F]) + frame[2:address_end]).hex().upper(),
        "long_frame": long_frame,
        "primary_master": bool(frame[1] & 0x80),
        "burst_bit": bool(frame[1] & 0x40),
        "expansion_hex": frame[address_end : offset - 2].hex().upper(),
        "byte_count": len(data),
        "response_code": None,
        "device_status": None,
    }
    has_fields = True
    if is_reply:
        code, status, data = data[0], data[1], data[2:]
        has_fields = carries_data(code)
        described |= {
            "response_code": code,
            "device_status": status,
            "response": say(language, words.response(command, code)),
            # After a communication error the second byte means nothing.
            "status": [] if code & 0x80 else _said(language, meanings.device_status(status)),
        }
    fields = commands.decode(command, data, is_reply, _json_number) if has_fields else {}
    return described | {"data_hex": data.hex().upper(), "fields": fields}


def _field_text(name: str, value: Any, language: str) -> str:
    worded = {
        "unit": lambda code: [meanings.unit(code)],
        "status": meanings.variable_status,
        "extended_status": meanings.extended_status,
    }
    if name in worded and (meaning := worded[name](value)):
        return f"{name}: {value} ({', '.join(_said(language, meaning))})"
    # Quoted, so that padding shows and control characters do not reach the terminal.
    return f"{name}: {value!r}"


def _lines(frame: dict[str, Any], language: str) -> list[str]:
    master = "primary" if frame["primary_master"] else "secondary"
    lines = [
        f"{frame['direction']} {frame['command']} ({say(language, words.command_name(frame['command']))}), "
        f"address {frame['address']}, {master} master"
    ]
    if "response" in frame:
        lines.append(f"  response: {frame['response_code']} ({frame['response']})")
        meaning = f" ({', '.join(frame['status'])})" if frame["status"] else ""
        lines.append(f"  device status: 0x{frame['device_status']:02X}{meaning}")
    for name, value in frame["fields"].items():
        if name in ("variables", "slots"):
            lines += [
                "  " + ", ".join(_field_text(key, group[key], language) for key in group) for group in value
            ]
        else:
            lines.append("  " + _field_text(name, value, language))
    if frame["data_hex"] and not frame["fields"]:
        lines.append(f"  data: {frame['data_hex']}")
    return lines


@click.group("hart")
def hart_command() -> None:
    """Work with HART frames."""


@hart_command.command("decode")
@click.argument("arguments", metavar="HEX...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="One JSON object a frame, a line each.")
@click.option("--lang", type=click.Choice(["en", "zh"]), default="en", help="Language of the codes' words.")
def decode_command(arguments: tuple[str, ...], as_json: bool, lang: str) -> None:
    """Decode frames given in hexadecimal or as Python's bytes, with or without preambles.

    A damaged frame is reported on standard error, the others are still printed, and the exit status is 1.
    """
    found = _split(_pieces(arguments))
    if not found:
        raise FieldcalError("no HART frame found: one begins with a delimiter such as 02, 06, 82 or 86")
    for number, (frame, verdict) in enumerate(found, 1):
        if verdict != frames.INTACT:
            click.echo(f"Error: frame {number}: {_fault(frame, verdict)}", err=True)
        elif as_json:
            click.echo(json.dumps(_describe(frame, lang)))
        else:
            click.echo("\n".join(_lines(_describe(frame, lang), lang)))
    sys.exit(int(any(verdict != frames.INTACT for _, verdict in found)))
