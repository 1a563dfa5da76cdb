"""The master on the calibrator's modem, and the digital value of a transmitter that has been found."""

from calibrator import const
from calibrator.errors import Fault, Paused
from calibrator.hart import DAMAGED_REPLY, LOOP_BUSY, NO_REPLY, HartError
from calibrator.hart.device import Device
from calibrator.procedures.hart_units import new_master

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import TypeVar

    from calibrator.hints import Callable, Guide
    from calibrator.procedures.station import Station

    Given = TypeVar("Given")
    Answer = TypeVar("Answer")

# Bits of the device status: a malfunction, and a primary variable beyond its limits.
_NO_MEASUREMENT = const(0x81)
_BUSY = const(32)
# 0.02 °C.
_AGREEMENT = const(20_000)
_MOST_FRAMES = const(7)
_MOST_FAILURES = const(3)


def ask_again(guide: "Guide", fault: Fault) -> None:
    """A refusal, a busy device and noise are no hazard: the loop keeps its power, and the device its warmth.

    One that has gone silent may have lost its power, so that fault is raised again.
    """
    if isinstance(fault, HartError) and fault.code < 0 and fault.code not in (DAMAGED_REPLY, LOOP_BUSY):
        raise fault
    if guide.ask(("Try again", "Stop"), "Fault\n{}.\nThe loop stays powered.", fault) == "Stop":
        raise Paused


def patiently(guide: "Guide", exchange: "Callable[[Given], Answer]", given: "Given") -> "Answer":
    while True:
        try:
            return exchange(given)
        except HartError as error:
            ask_again(guide, error)


def read_pv(station: "Station", identity: bytes, is_recorded: bool = True) -> int:
    """In millionths of a degree Celsius, as the meter counts.

    Any one frame may hold flipped bits, so it is neither a recorded value nor a fault. Nor are two that are
    equal: many a flipped exponent gives 0. The value is the middle one of three that agree, or else of seven.
    """
    device = Device(new_master(station.board, station.guide.idle), identity)
    values: list[int] = []
    failures = 0
    while len(values) < _MOST_FRAMES:
        try:
            value = 10 * device.read_celsius()
        except HartError as error:
            failures += 1
            # The link has repeated the first kinds already.
            if LOOP_BUSY <= error.code <= NO_REPLY or error.code == _BUSY or failures >= _MOST_FAILURES:
                ask_again(station.guide, error)
                values, failures = [], 0
            continue
        if device.status & _NO_MEASUREMENT:
            failures += 1
            if failures >= _MOST_FAILURES:
                raise Fault("HART: the transmitter reports a malfunction, or an input beyond its limits")
            continue
        if not is_recorded:
            return value
        values.append(value)
        failures, last = 0, sorted(values[-3:])
        if len(last) == 3 and last[2] - last[0] <= _AGREEMENT:
            return last[1]
    return sorted(values)[_MOST_FRAMES // 2]
