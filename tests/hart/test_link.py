import itertools

import pytest

from calibrator.hart import DAMAGED_REPLY, LOOP_BUSY, NO_REPLY, HartError, discovery
from fieldcal._simulator.bench.hart.host import Host
from fieldcal._simulator.bench.hart.line import CHARACTER_US, Station
from fieldcal._simulator.bench.hart.messages import ACK, BACK, STX, Listener, Message
from hart.rig import Rig

CHARACTER_MS = 11 / 1.2


def failure(action, *arguments):
    with pytest.raises(HartError) as caught:
        action(*arguments)
    return caught.value.code


def pauses_before_requests(rig, primary):
    """Each of one master's requests: the message before it, and the silence between, in characters."""
    return [
        (before, (began - ended) / CHARACTER_MS)
        for (before, _, ended), (message, began, _) in itertools.pairwise(rig.analyser.log)
        if message.kind == STX and message.primary == primary
    ]


class Script(Listener):
    """Answers each request with the next of its messages."""

    def __init__(self, line, replies):
        super().__init__(line)
        self.replies = iter(replies)

    def receive(self, message, intact):
        wire = next(self.replies).on_wire(5)
        self.line.after(2 * CHARACTER_US, lambda: self.transmit(wire))


@pytest.mark.parametrize(("primary", "rt1"), [(True, 33), (False, 41)])
def test_silence_is_tried_four_times_at_rt1(primary, rt1):
    rig = Rig(primary)
    assert failure(rig.master.identify, 7) == NO_REPLY
    assert rig.analyser.log[0][1] >= rt1 * CHARACTER_MS
    pauses = [pause for _, pause in pauses_before_requests(rig, primary)]
    assert len(pauses) == 3
    assert all(rt1 <= pause < rt1 + 2 for pause in pauses)


def test_the_other_master_is_left_rt2_after_each_reply():
    rig = Rig()
    device = rig.master.identify()
    for _ in range(3):
        device.read_celsius()
    assert [8 <= pause < 10 for _, pause in pauses_before_requests(rig, False)] == [True] * 4


@pytest.mark.parametrize("delay_characters", [0, 28])
def test_the_quickest_and_the_slowest_reply_need_no_retry(delay_characters):
    rig = Rig(primary=True)
    rig.transmitter.reply_delay_us = delay_characters * CHARACTER_US
    rig.master.identify()
    # The second confirms the first.
    assert len(rig.analyser.requests(0)) == 2


def test_timers_run_across_the_wrap_of_the_ticks():
    def timeline(start_ms):
        rig = Rig(start_ms=start_ms, spoil_one_in=2)
        device = rig.master.identify()
        device.read_celsius()
        device.read_celsius()
        return [round(ended - start_ms) for _, _, ended in rig.analyser.log]

    unwrapped = timeline(0)
    for before_wrap_ms in range(1, unwrapped[-1], 150):
        assert timeline(2**30 - before_wrap_ms) == unwrapped


@pytest.mark.parametrize("seed", range(3))
def test_readings_are_the_same_when_one_reply_in_ten_is_spoiled(seed):
    rig = Rig(seed=seed, spoil_one_in=10)
    device = rig.master.identify()
    for celsius in range(60):
        rig.stages.sense(celsius)
        assert device.read_celsius() == celsius * 10**5
    assert rig.transmitter.spoiled_replies >= 6


@pytest.mark.parametrize(
    "wrong",
    [{"address": b"\1\2\3\4\6"}, {"command": 2}, {"primary": True}, {"kind": BACK}, {"body": b"\x88\0"}],
)
def test_only_the_reply_to_the_request_is_taken(wrong):
    rig = Rig(polling_address=1)
    identity = Message(ACK, b"\0", 0, bytes.fromhex("0000FE0102050501010800030405"), primary=False)
    right = {"kind": ACK, "address": b"\1\2\3\4\5", "command": 1, "body": b"\0\0right", "primary": False}
    Script(
        rig.line, [identity, identity, Message(**right | {"body": b"\0\0wrong"} | wrong), Message(**right)]
    )
    assert rig.master.identify().command(1) == b"right"


def test_a_communication_error_that_persists_is_named():
    rig = Rig(polling_address=1)
    Script(rig.line, [Message(ACK, b"\0", 0, b"\xc8\0", primary=False)] * 4)
    with pytest.raises(HartError, match="damaged request: parity, checksum"):
        rig.master.identify()


def test_busy_replies_use_up_no_tries_but_end_at_last():
    rig = Rig()
    device = rig.master.identify()
    rig.transmitter.busy_replies = 10
    assert device.read_celsius() == 0
    rig.transmitter.busy_replies = 1000
    assert failure(device.read_celsius) == 32


def test_a_delayed_response_is_awaited_with_the_identical_request():
    rig = Rig()
    rig.transmitter.trim_duration_us = 5_000_000
    assert rig.master.identify().command(83, b"\0") == b"\0"
    assert rig.clock.seconds > 5
    assert len(set(rig.analyser.requests(83))) == 1


@pytest.mark.parametrize("primary", [False, True])
@pytest.mark.parametrize("bursting", [False, True])
def test_the_loop_is_shared_with_another_master(primary, bursting):
    rig = Rig(primary)
    rig.transmitter.set_bursting(bursting)
    host = Host(rig.line, rig.application.long_address, not primary)
    rig.sleep_ms(2000)
    device = rig.master.identify()
    rig.stages.sense(25)
    replies_before = host.replies
    assert [device.read_celsius() for _ in range(10)] == [25 * 10**5] * 10
    assert rig.line.collisions == 0
    assert host.replies - replies_before >= 9
    assert host.requests - host.replies <= 1


def test_with_a_bursting_device_requests_follow_the_other_masters_burst_within_hold():
    rig = Rig()
    rig.transmitter.set_bursting(True)
    device = rig.master.identify()
    # Long enough to overflow the UART with turns that have lapsed.
    for pause_ms in range(0, 9000, 700):
        rig.sleep_ms(pause_ms)
        device.read_celsius()
    assert failure(rig.master.identify, 9) == NO_REPLY
    turns = pauses_before_requests(rig, False)
    assert {(before.kind, before.primary, pause < 2) for before, pause in turns} == {(BACK, True, True)}
    assert rig.line.collisions == 0
    device.command(109, b"\0")
    assert device.read_celsius() == 0


def test_a_carrier_that_never_ends_is_reported_and_not_talked_over():
    rig = Rig()
    Station(rig.line).key(True)
    assert failure(rig.master.identify) == LOOP_BUSY
    assert failure(list, discovery.scan(rig.master)) == LOOP_BUSY
    assert rig.line.collisions == 0


def test_a_loop_without_its_resistor_carries_nothing():
    rig = Rig()
    rig.line.loop_ohms = 10
    assert failure(rig.master.identify) == NO_REPLY


@pytest.mark.parametrize("redraw_ms", [0, 40, 90])
def test_the_display_keeps_running_and_costs_no_reply(redraw_ms):
    rig = Rig()
    rig.transmitter.reply_delay_us = 0
    calls = []
    rig.idle = lambda: (calls.append(rig.ticks_ms()), rig.sleep_ms(redraw_ms))
    device = rig.master.identify()
    for _ in range(5):
        device.read_celsius()
    assert len(rig.analyser.requests(1)) == 5
    assert max(later - earlier for earlier, later in itertools.pairwise(calls)) <= 120 + redraw_ms


@pytest.mark.parametrize("after_ms", range(0, 500, 35))
def test_an_abort_drops_the_carrier_and_the_next_command_works(after_ms):
    rig = Rig()
    device = rig.master.identify()
    deadline = rig.ticks_ms() + after_ms

    def abort():
        if rig.ticks_ms() >= deadline:
            raise InterruptedError

    rig.idle = abort
    with pytest.raises(InterruptedError):
        device.command(13)
    assert not rig.modem.keyed
    rig.idle = lambda: None
    assert device.read_current() == 4 * 10**5


def test_a_scan_finds_every_device_of_a_multidrop_loop():
    rig = Rig(polling_address=1, revision=5, spoil_one_in=10)
    last = rig.add_transmitter(polling_address=63)
    rig.add_transmitter(polling_address=20)
    rig.add_transmitter(polling_address=20)
    last.stages.sense(63)
    found = {address: answer for address, answer in discovery.scan(rig.master) if answer}
    assert list(found) == [1, 20, 63]
    assert found[1].address == rig.application.long_address
    assert found[20].code == DAMAGED_REPLY
    assert (found[1].read_celsius(), found[63].read_celsius()) == (0, 63 * 10**5)
