"""Changes a transmitter's damping and burst mode for a while, and puts them back.

That is done at once, or else when it is next connected: a note is written before anything is changed.
"""

import os

from calibrator import const
from calibrator.errors import BadSignal, Fault, Paused
from calibrator.hart import NO_REPLY, HartError
from calibrator.hart.device import CURRENT_IS_FIXED
from calibrator.instrument.source import LOOP_RELAYS
from calibrator.procedures.hart_notes import BURST, DAMPING, FORMAT, in_words, left_changed, path_of
from calibrator.procedures.hart_units.starting import wait_for
from calibrator.storage import files
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device
    from calibrator.hints import Guide, Json
    from calibrator.procedures.station import Station

_ZERO = const(b"\0\0\0\0")


def unless_refused(device: "Device", command: int, data: bytes) -> "bytes | None":
    """The reply's data. A device that is only busy has not refused."""
    try:
        return device.command(command, data, least_size=1)
    except HartError as error:
        if not 0 < error.code < 0x80 or 32 <= error.code <= 36:
            raise
        return None


def read_damping(device: "Device") -> str:
    return device.command(15, least_size=15)[11:15].hex()


def minimise_damping(device: "Device") -> None:
    """JJF 1183 trims with the damping at its minimum. A device rounds 0 s up to that."""
    path = path_of(device.identity, DAMPING)
    note = (
        read_sealed(path, FORMAT) if files.exists(path) else {"format": FORMAT, DAMPING: read_damping(device)}
    )
    files.save(path, note)
    device.command(34, _ZERO, least_size=1)
    files.save(path, dict(note, least=read_damping(device)))


def end_bursts(device: "Device") -> bool:
    """Whether it was bursting, and has agreed to stop (JJF 1183, 7.2.1.1 c, note 3)."""
    is_protected = device.command(15)[15:16] == b"\x01"
    if is_protected or not device.is_bursting:
        return False
    path, requests = path_of(device.identity, BURST), _burst_requests(device)
    if not files.exists(path):
        files.save(path, {"format": FORMAT, BURST: [request.hex() for request in requests]})
    return all(unless_refused(device, 109, b"\0" + request[1:]) for request in requests)


def _burst_requests(device: "Device") -> list[bytes]:
    """Those of command 109 that give the present state. HART 7 has several messages, each with its code."""
    requests, message, count = [], 0, int(device.revision >= 7)
    while message < count:
        reply = unless_refused(device, 105, bytes((message,))) or b"\0"
        if reply[0]:
            requests.append(bytes((reply[0], message)))
        message, count = message + 1, reply[11] & 0x0F if reply[11:] else 0
    return requests or [b"\x01"]


def put_back(guide: "Guide", device: "Device", only: str = "") -> None:
    """Whatever a note says and the device answers, the operator can go on. Raises only if it is silent."""
    for setting in left_changed(device.identity):
        path, choice = path_of(device.identity, setting), "Try again"
        while choice == "Try again" and only in ("", setting):
            try:
                _restore(device, read_sealed(path, FORMAT))
                choice = "Forget"
            except Fault as fault:
                if not isinstance(fault, HartError):
                    os.rename(path, path + files.DAMAGED)
                    text = "Warning\n{}. Check the transmitter: it may be left with {}."
                    guide.ask(("Go on",), text, fault, in_words([setting]))
                    break
                if fault.code == NO_REPLY:
                    raise
                text = "Warning\nThe transmitter is left with {}.\n{}."
                choice = guide.ask(("Later", "Try again", "Forget"), text, in_words([setting]), fault)
            if choice == "Forget":
                os.remove(path)


def _restore(device: "Device", note: "Json") -> None:
    present = read_damping(device)
    if BURST in note:
        was_bursting = device.is_bursting
        for request in map(bytes.fromhex, note[BURST]):
            if was_bursting:
                # Perhaps it never agreed to stop.
                unless_refused(device, 109, request)
            else:
                device.command(109, request, least_size=1)
        return
    if device.status & CURRENT_IS_FIXED:
        # In multidrop it is parked, and the device refuses.
        unless_refused(device, 40, _ZERO)
    # A damping that somebody has set since then stays.
    if present != note[DAMPING] and present == note.get("least", present):
        device.command(34, bytes.fromhex(note[DAMPING]), least_size=1)


def put_back_after(cause: Exception, station: "Station", device: "Device", is_powered: bool) -> None:
    """After a pause or a fault. If this fails too, the notes stay for the next connection."""
    guide, settings = station.guide, left_changed(device.identity)
    if not settings:
        return
    try:
        if isinstance(cause, Paused):
            # The operator has just switched the outputs off, so they do not come on unasked.
            question = "The transmitter is left with {}. Power its loop to put that back?"
            station.outputs.off()
            if guide.ask(("Later", "Yes"), question, in_words(settings)) == "Later":
                return
            station.source.loop_supply(is_powered, True)
            wait_for(station, device)
        elif not isinstance(cause, BadSignal):
            station.outputs.off(LOOP_RELAYS)
        put_back(guide, device)
    except Fault as fault:
        station.outputs.off()
        text = "Warning\nThe transmitter is left with {}.\n{}."
        guide.ask(("Later",), text, in_words(left_changed(device.identity)), fault)
