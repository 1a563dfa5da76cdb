"""What keeps a command from stopping the application: a save, live outputs, and silence."""

import threading
import time

import pytest
import serial

import fieldcal
from fieldcal._build.firmware_files import firmware_files
from fieldcal._device.activity import Activity, obstacle
from fieldcal._records.sealing import sealed_bytes
from support.cable import Cable
from support.connected import TASK, at_each_look_at_the_keys, connected
from support.connected import fieldcal as command
from support.rig import task_from

CTRL_C = b"\x03"


@pytest.mark.parametrize("options", [[], ["--force"]])
def test_pull_waits_until_the_record_is_saved(options, tmp_path):
    is_saving, interruptions = threading.Event(), []

    def draw_out_the_saving(screen):
        if "Saving the record" not in screen.body or b'"Saving the record"' in cable.received:
            return
        is_saving.set()
        deadline = time.monotonic() + 20
        while not cable.sent and time.monotonic() < deadline:
            time.sleep(0.01)
        time.sleep(0.05)

    def note_interruption(sent, received):
        if CTRL_C in sent and b"IDLE" not in received:
            interruptions.append(bytes(received))

    stored = {"tasks/炉温 1.json": sealed_bytes(task_from(TASK))}
    with connected(firmware_files() | stored) as board, Cable(board.port, note_interruption) as cable:
        at_each_look_at_the_keys(board.circuit, draw_out_the_saving)
        board.operator(lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None)
        board.simulator.wait(is_saving.is_set)
        done = command("pull", "--out", tmp_path, "--port", cable.port, *options)
    assert b'"Saving the record"' in cable.received
    assert not interruptions
    assert done.exit_code == 0, done.output
    (record,) = map(fieldcal.load_record, tmp_path.iterdir())
    assert len(record["results"]) == 2


@pytest.mark.parametrize("line", [b"SOUR:FUNC VOLT;:OUTP ON", b"OUTP:LOOP ON"])
def test_list_leaves_live_outputs_alone_unless_forced(line):
    with connected(firmware_files()) as board:
        with serial.Serial(board.port, timeout=20) as port:
            port.write(b"SYST:LIVE?;:" + line + b";:SYST:LIVE?\n")
            assert port.readline() == b"0;1\n"
        done = board.command("list")
        assert done.exit_code == 1 and "outputs are on" in done.stderr and "--force" in done.stderr
        assert board.simulator.starts == 1
        assert not board.circuit.front_end.outputs_are_off
        assert "Records: 0" in board.command("list", "--force").output
        assert board.circuit.front_end.outputs_are_off
        assert board.command("list").exit_code == 0


@pytest.fixture
def silent(monkeypatch):
    """A board whose program reads nothing from the port."""
    monkeypatch.setattr("fieldcal._device.activity._LONGEST_SILENCE_S", 0.2)
    monkeypatch.setattr("fieldcal._device.activity._USUAL_REPLY_S", 0.2)
    with connected({}) as board:
        with serial.Serial(board.port, timeout=20) as port:
            port.write(b"import time; print('as' + 'leep'); time.sleep(1000)\r")
            assert port.read_until(b"asleep").endswith(b"asleep")
        yield board


def test_silence_is_not_taken_for_a_stopped_application(silent, tmp_path):
    with Cable(silent.port) as cable:
        for words in (["pull", "--out", tmp_path], ["list"]):
            done = command(*words, "--port", cable.port)
            assert done.exit_code == 1 and "does not answer" in done.stderr and "--force" in done.stderr
    assert CTRL_C not in cable.sent
    assert silent.command("pull", "--out", tmp_path, "--force").exit_code == 0


def test_install_replaces_a_silent_program(silent):
    assert silent.command("install").exit_code == 0
    assert silent.state() == "IDLE"


class FirstFirmware:
    """The port of firmware 0.1.0: a line ends at the first header that it does not know."""

    def __init__(self, state, source, loop):
        self._replies = {b"TASK:STAT?": state, b"*OPC?": b"1", b"OUTP?": source, b"OUTP:LOOP?": loop}
        self._unread = b""

    @property
    def in_waiting(self):
        return len(self._unread)

    def write(self, line):
        replies = [self._replies.get(header.strip(b":\n")) for header in line.split(b";")]
        self._unread += b";".join(replies[: [*replies, None].index(None)]) + b"\n"

    def read(self, size):
        data, self._unread = self._unread[:size], self._unread[size:]
        return data


@pytest.mark.parametrize(
    ("state", "source", "loop", "expected"),
    [
        (b'IDLE,0,0,""', b"0", b"0", None),
        (b'IDLE,0,0,""', b"1", b"0", Activity.OUTPUTS_ON),
        (b'IDLE,0,0,""', b"0", b"1", Activity.OUTPUTS_ON),
        (b'PAUSED,0,0,""', b"0", b"0", Activity.PAUSED),
        (b'RUNNING,0,0,"job;1;1"', None, None, Activity.RUNNING),
    ],
)
def test_firmware_0_1_0_is_understood(state, source, loop, expected):
    assert obstacle(FirstFirmware(state, source, loop), list(Activity)) == expected
