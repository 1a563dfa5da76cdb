"""Whatever is on the loop, or is pasted into the decoder, nothing crashes and nothing hangs."""

import contextlib
import itertools

import hart_protocol
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrator.hart import HartError, commands, frames, ranges
from calibrator.hart.strings import read_tag
from fieldcal._cli import cli
from fieldcal._simulator.bench.hart.line import CHARACTER_US
from fieldcal._simulator.bench.hart.messages import ACK, Listener, Message
from hart.rig import Rig

PREAMBLE = b"\xff" * 5
KNOWN = [0, 1, 2, 3, 6, 7, 9, *range(11, 23), 33, 34, 35, 38, 40, 44, 45, 46, 48, 59, 80, 81, 82, 83, 109]
BYTE = st.integers(0, 255)
# Random bytes are seldom a unit, an infinity, a NaN or a preamble.
DATA = st.lists(
    st.binary(max_size=12)
    | st.sampled_from([b"\x20", b"\x7f\x80\0\0", b"\x7f\xa0\0\0", b"\xff\xff", bytes(4)]),
    max_size=12,
).map(b"".join)
BODY = st.tuples(st.sampled_from([0, 0, 0, 8, 32, 64, 0x88]) | BYTE, BYTE, DATA).map(
    lambda parts: bytes(parts[:2]) + parts[2]
)


@st.composite
def whole_frames(draw):
    kind, is_long, expansion = draw(st.sampled_from([1, 2, 6])), draw(st.booleans()), draw(st.integers(0, 3))
    size = (5 if is_long else 1) + expansion
    frame = bytes([is_long << 7 | expansion << 5 | kind]) + draw(st.binary(min_size=size, max_size=size))
    body = draw(BODY)
    frame += bytes([draw(st.sampled_from(KNOWN) | BYTE), len(body)]) + body
    return frame + hart_protocol.tools.calculate_checksum(frame)


@st.composite
def damaged_frames(draw):
    frame = draw(whole_frames())
    at = draw(st.integers(0, len(frame)))
    return PREAMBLE + frame[:at] + draw(st.binary(max_size=2)) + frame[at + draw(st.integers(0, 300)) :]


STREAM = st.lists(whole_frames().map(PREAMBLE.__add__) | damaged_frames() | DATA, max_size=5).map(b"".join)


def decoded(*streams):
    """The line falls silent after each stream."""
    found = []
    decoder = frames.Decoder(lambda frame, size, verdict: found.append((bytes(frame[:size]), verdict)))
    for stream in streams:
        for byte in stream:
            decoder.feed(byte)
        decoder.end()
    return found


@given(STREAM, whole_frames())
def test_only_whole_frames_are_intact_and_silence_ends_any_confusion(stream, last):
    found = decoded(stream, PREAMBLE + last)
    assert found.pop() == (last, frames.INTACT)
    # Each needs two preambles and a delimiter of its own.
    assert len(found) <= len(stream) // 3
    for frame, verdict in found:
        assert b"\xff\xff" + frame in stream
        if verdict == frames.INTACT:
            count_at = (7 if frame[0] & 0x80 else 3) + (frame[0] >> 5 & 3)
            assert len(frame) == count_at + frame[count_at] + 2
            assert hart_protocol.tools.calculate_checksum(frame[:-1]) == frame[-1:]


@given(DATA, st.booleans())
def test_any_data_gives_fields_for_every_command(data, is_reply):
    for command in KNOWN:
        assert isinstance(commands.decode(command, data, is_reply), dict)


@settings(max_examples=60)
@given(STREAM, st.sampled_from([["--json"], ["--lang", "zh"], []]))
def test_the_command_prints_frames_or_names_the_fault(stream, options):
    result = CliRunner().invoke(cli, ["hart", "decode", *options, stream.hex()], catch_exceptions=False)
    assert (result.exit_code, bool(result.stdout or result.stderr)) in ((0, True), (1, True))
    assert bool(result.stderr) == bool(result.exit_code)


class Babbler(Listener):
    """Answers with each of its replies twice, for ever: a body in a right frame, or any stream."""

    def __init__(self, line, replies):
        super().__init__(line)
        self.replies = itertools.cycle(reply for reply in replies for _ in range(2))

    def receive(self, message, intact):
        is_framed, wire = next(self.replies)
        if is_framed:
            wire = Message(ACK, message.address, message.command, wire, message.primary).on_wire(5)
        self.line.after(2 * CHARACTER_US, lambda: self.transmit(wire or b"\0"))


@settings(max_examples=25)
@given(st.lists(st.tuples(st.just(True), BODY) | st.tuples(st.just(False), STREAM), min_size=1, max_size=4))
def test_the_master_gets_an_answer_or_a_hart_error_in_the_end(replies):
    rig = Rig()
    device = rig.master.identify()
    rig.transmitter.set_power(False)
    Babbler(rig.line, replies)

    def watch():
        assert rig.clock.seconds < 3600, "it hangs"

    rig.idle = watch
    for exchange in (
        rig.master.identify,
        device.read_celsius,
        lambda: read_tag(device),
        lambda: ranges.range_celsius(device.command(15)),
    ):
        with contextlib.suppress(HartError):
            exchange()
        assert not rig.modem.keyed
