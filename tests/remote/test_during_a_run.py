"""A PC that talks to the calibrator all the time, from a run's start until its record is saved."""

import itertools
import re

import pytest
import serial

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench import faults
from support.connected import at_each_look_at_the_keys
from support.rig import SHORT_TASK, Rig


def replies_in_a_run(rig, line_for, override=lambda screen: None):
    """`line_for(screen)` is sent whenever the firmware looks at its keys. It is a query, or None."""
    port, sent, heard = serial.Serial(), [], bytearray()

    def talk(screen):
        if not port.is_open:
            port.port = rig.simulator.port
            port.open()
        heard.extend(port.read(port.in_waiting))
        is_over = rig.screens and "Record saved" in rig.screens[-1].body
        if not is_over and (line := line_for(screen)):
            sent.append(line)
            port.write(line)

    def await_the_last_reply(screen):
        return "" if "Record saved" in screen.body and heard.count(b"\n") < len(sent) else override(screen)

    at_each_look_at_the_keys(rig.circuit, talk)
    try:
        rig.run(await_the_last_reply)
    finally:
        port.close()
    assert heard.count(b"\n") == len(sent)
    return heard.decode().splitlines()


@pytest.mark.thorough
def test_status_is_answered_throughout_a_run_with_a_trim_and_its_saving():
    task = read_task(example_task("transmitter-hart")) | {"points": ["0", "200"]}
    rig = Rig(task)
    replies = replies_in_a_run(rig, lambda screen: b"TASK:STAT?;SAV?;:SYST:ERR?\n")
    assert [result["stage"] for result in rig.record()["results"]] == ["as-found"] * 2 + ["as-left"] * 2
    found = [re.fullmatch(r'(\w+),(\d+),(\d+),"(.*)";([01]);0,"No error"', reply) for reply in replies]
    assert all(found), set(replies)
    phases = [phase for phase, _ in itertools.groupby((one[1], one[5]) for one in found)]
    assert phases == [("IDLE", "0"), ("RUNNING", "0"), ("RUNNING", "1"), ("IDLE", "0")]
    headings = {one[4] for one in found}
    assert {f"{point} °C  as {stage}" for point in (0, 200) for stage in ("found", "left")} <= headings
    saved = [int(one[2]) for one in found if one[5] == "1"]
    assert saved == sorted(saved)
    assert len(set(saved)) > 2
    assert {(one[3], one[4]) for one in found if one[5] == "1"} == {("4", "Saving the record")}


def test_neither_the_pc_nor_the_off_key_breaks_off_the_saving():
    rig, presses = Rig(SHORT_TASK), ["OFF"]

    def meddle(screen):
        if "Saving the record" not in screen.body:
            return None
        if presses:
            rig.circuit.press(presses.pop())
        return b"*RST;TASK:PAUS;SAV?\n"

    assert "1" in replies_in_a_run(rig, meddle)
    assert rig.saw("Record saved") and not rig.saw("unfinished")
    assert len(rig.record()["results"]) == 2


def test_the_status_registers_follow_a_run_through_a_fault_to_its_saving():
    rig, to_come = Rig(SHORT_TASK), ["low-battery"]

    def ask(screen):
        if rig.circuit.terminals.output and to_come:
            faults.inject(rig.circuit, to_come.pop())
        return b"STAT:OPER:COND?;:STAT:QUES:COND?\n"

    def mend(screen):
        if "Try again" in screen.soft_keys:
            faults.clear(rig.circuit, "low-battery")
            return "Try again"
        return None

    replies = [reply for reply, _ in itertools.groupby(replies_in_a_run(rig, ask, mend))]
    running, live, saving, stopped = "16384;0", "16640;0", "16896;0", "16384;1024"
    remaining = iter(replies)
    assert all(one in remaining for one in (running, live, stopped, live, saving)), replies
    assert {reply.split(";")[1] for reply in replies[replies.index(stopped) + 1 :]} == {"0"}
