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

    Answer = TypeVar("Answer")

# Bits of the device status: a malfunction, and a primary variable beyond its limits.
_NO_MEASUREMENT = const(0x81)
# In steps of 10^-5 °C.
_AGREEMENT = const(2000)
_MOST_FRAMES = const(7)
_MOST_FAILURES = const(3)


def ask_again(guide: "Guide", fault: Fault) -> None:
    """The loop keeps its power, and so the transmitter its warmth."""
    if guide.ask(("Try again", "Stop"), "Fault\n{}.\nThe loop stays powered.", fault) == "Stop":
        raise Paused


def patiently(guide: "Guide", exchange: "Callable[[], Answer]") -> "Answer":
    """A refusal, a busy device and noise are no hazard. One that has gone silent may have lost its power."""
    while True:
        try:
            return exchange()
        except HartError as error:
            if error.code < 0 and error.code not in (DAMAGED_REPLY, LOOP_BUSY):
                raise
            ask_again(guide, error)


def read_pv(station: "Station", identity: bytes, is_recorded: bool = True) -> int:
    """In millionths of a degree Celsius, as the meter counts."""
    device = Device(new_master(station.board, station.guide.idle), identity)
    return 10 * patiently(station.guide, lambda: _agreed_celsius(device, is_recorded))


def _agreed_celsius(device: Device, is_recorded: bool) -> int:
    """Any one frame may hold flipped bits, so it is neither a recorded value nor a fault.

    The value is that of two equal frames, the middle one of three that agree, or the middle one of seven.
    """
    values: list[int] = []
    failures = 0
    while len(values) < _MOST_FRAMES:
        try:
            value = device.read_celsius()
            if device.status & _NO_MEASUREMENT:
                raise Fault("HART: the transmitter reports a malfunction, or an input beyond its limits")
        except Fault as fault:
            failures += 1
            # The link has repeated these already.
            is_final = isinstance(fault, HartError) and (
                LOOP_BUSY <= fault.code <= NO_REPLY or fault.code == 32
            )
            if is_final or failures == _MOST_FAILURES:
                raise
            continue
        if value in values or not is_recorded:
            return value
        values.append(value)
        failures, last = 0, sorted(values[-3:])
        if len(last) == 3 and last[2] - last[0] <= _AGREEMENT:
            return last[1]
    return sorted(values)[_MOST_FRAMES // 2]
