"""Wiring a HART transmitter's loop, and finding the transmitter."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.hart import HartError
from calibrator.hart.device import CURRENT_IS_FIXED
from calibrator.instrument.outputs import LOOP_SUPPLY
from calibrator.instrument.source import HART_RESISTOR
from calibrator.procedures.hart_units.finding import find
from calibrator.procedures.hart_units.reading import patiently
from calibrator.ui.navigation import Instead, Visit
from calibrator.ui.screens.hart.known import Known
from calibrator.ui.screens.hart.loop import Loop

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

# Each stands for whether the calibrator powers the loop, and whether its 250 Ω is in it.
_LOOPS = (
    ("Our 24 V and 250 Ω", (True, True)),
    ("Outside supply, our 250 Ω", (False, True)),
    ("Outside supply and resistor", (False, False)),
)


def show(panel: "Panel") -> "Visit | None":
    outputs = panel.context.outputs
    was_on, resistor = bool(outputs.closed & LOOP_SUPPLY), bool(outputs.closed & HART_RESISTOR)
    wiring = panel.choose("HART: what powers the loop?", _LOOPS, (was_on or not resistor, True))
    if not wiring:
        return None
    known = Known(*wiring)
    loop = Loop(panel, known)
    panel.frame("HART")
    if known.is_powered:
        loop.guide.instruct(("loop",), "Wire the transmitter to the 24 V loop.")
    else:
        # Before another supply is wired to it.
        loop.station.source.loop_supply(False, resistor)
        loop.guide.instruct(
            ("mA-input",), "The transmitter's loop: to the mA input, in series with its supply."
        )
    try:
        _connect(loop)
    except Fault:
        loop.station.source.loop_supply(was_on and known.is_powered, resistor)
        raise
    return Instead(features.HART_VALUES, known)


def _connect(loop: Loop) -> None:
    loop.close_relays()
    device = find(loop.station, loop.master)
    loop.known.identity, loop.known.polling_address = device.identity, device.polling_address
    patiently(loop.guide, device.command, 15)
    # In multidrop the current is always fixed.
    is_left_fixed = device.status & CURRENT_IS_FIXED and not device.polling_address
    if is_left_fixed and loop.panel.confirm("The transmitter's current is fixed. Release it?"):
        try:
            device.command(40, bytes(4))
        except HartError as error:
            loop.panel.tell("Not possible.\n{}.", error)
