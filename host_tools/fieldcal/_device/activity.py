"""Asks the application what it is doing, without disturbing it."""

import re
import time
from collections.abc import Collection
from enum import Enum
from typing import Any

_STATE_QUERY = b"TASK:STAT?"
_REPLY = re.compile(rb"(RUNNING|PAUSED|IDLE),.*?(?:;([01]);([01])(?:;(\d+))?)?\r?\n")
# The raw REPL answers Ctrl-A; one left waiting for code asks for more once it has had enough bytes.
_FROM_A_REPL = re.compile(re.escape(_STATE_QUERY) + rb"|raw REPL|[\x01\x04]")
# In SCPI's operation register.
_LOGGING = 1 << 10
_USUAL_REPLY_S = 2
_LONGEST_SILENCE_S = 9
_LONGEST_SAVING_S = 900


class Activity(Enum):
    """Each with the reason why a command leaves the calibrator alone."""

    RUNNING = (
        "a calibration is running. Finish it, or use --force: "
        "the outputs go off, and finished points are kept"
    )
    PAUSED = "a calibration is paused. Finish it, or use --force: finished points are kept"
    LOGGING = "a log is running. Stop it, or use --force: it then ends, and its readings are kept"
    OUTPUTS_ON = "its outputs are on, and would go off. Switch them off, or use --force"
    SILENT = (
        "the calibrator does not answer. It may be busy, or run another program: check the cable and try "
        "again, or use --force"
    )
    SAVING = "it is still saving a record"


def obstacle(serial: Any, unless: Collection[Activity]) -> Activity | None:
    """The first of `unless` that holds. The saving of a record is waited for in any case."""
    deadline = time.monotonic() + _LONGEST_SAVING_S
    while Activity.SAVING in (found := _activities(serial, unless)):
        if time.monotonic() > deadline:
            return Activity.SAVING
        time.sleep(0.2)
    first = next((activity for activity in unless if activity in found), None)
    if Activity.LOGGING in found and not first:
        # Or its last minute would be lost.
        _listen(serial, b"LOG:STOP;*OPC?\n", re.compile(rb"1\r?\n"), _LONGEST_SILENCE_S)
    return first


def _activities(serial: Any, wanted: Collection[Activity]) -> set[Activity]:
    query = _STATE_QUERY + b";SAV?;:SYST:LIVE?;:STAT:OPER:COND?\n"
    serial.read(serial.in_waiting)
    # Silence is a busy application, or a raw REPL.
    heard = _listen(serial, query, _REPLY, 1)
    if not heard:
        heard = _listen(
            serial, b"\x01" + b"\n" * 256 + query, _REPLY, _LONGEST_SILENCE_S if wanted else _USUAL_REPLY_S
        )
    if not heard:
        return {Activity.SILENT}
    if heard.re is _FROM_A_REPL:
        return set()
    state, is_saving, is_live, operation = heard.groups()
    if is_live is None and Activity.OUTPUTS_ON in wanted:
        # Firmware 0.1.0 has only the first query.
        outputs = _listen(serial, b"*OPC?;:OUTP?;OUTP:LOOP?\n", re.compile(rb"1(.*)\n"), _USUAL_REPLY_S)
        is_live = b"1" if outputs and b"1" in outputs[0][1:] else b"0"
    holds = {
        Activity.RUNNING: state == b"RUNNING",
        Activity.PAUSED: state == b"PAUSED",
        Activity.SAVING: is_saving == b"1",
        Activity.LOGGING: bool(int(operation or 0) & _LOGGING),
        Activity.OUTPUTS_ON: is_live == b"1",
    }
    return {activity for activity, does in holds.items() if does}


def _listen(serial: Any, query: bytes, reply: re.Pattern[bytes], seconds: int) -> re.Match[bytes] | None:
    serial.write(query)
    heard, deadline = b"", time.monotonic() + seconds
    while time.monotonic() < deadline:
        heard = heard[-256:] + serial.read(max(1, serial.in_waiting))
        if found := reply.search(heard) or _FROM_A_REPL.search(heard):
            return found
    return None
