"""The loop test: a fixed current beside the measured one."""

from calibrator import const, features
from calibrator.errors import Paused
from calibrator.hart import HartError
from calibrator.hart.trims import fix_current, release_current
from calibrator.instrument.meter import DECIMALS
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import fixed_text, parse
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.loop import Loop

_USUAL_CURRENTS = {"F1": "4", "F2": "12", "F3": "20"}
# Multidrop, and no such command.
_NEVER_FIXED = (11, 64)
_RESTORING = features.part("procedures.hart_units.restoring")


def show(loop: "Loop") -> None:
    panel = loop.panel
    panel.frame("Loop test")
    if not panel.confirm(
        "Fix the transmitter's current?\n\nIt will not follow the process. Put any control on manual first."
    ):
        return
    is_bursting = False
    try:
        panel.busy("Reading the transmitter")
        loop.device.command(15)
        if is_bursting := loop.device.is_bursting:
            with _RESTORING as restoring:
                restoring.end_bursts(loop.device)
        wanted: str | None = "4"
        while wanted:
            panel.busy("Writing to the transmitter")
            wanted = _measure(loop, parse(fix_current(loop.device, wanted)))
    finally:
        # A loop that has lost our 24 V has released it. An outside supply still needs the resistor.
        if panel.context.outputs.closed or not loop.known.is_powered:
            _release(loop, is_bursting)
        elif is_bursting:
            with _RESTORING as restoring:
                restoring.put_back_after(Paused(), loop.station, loop.device, True)


def _release(loop: "Loop", was_bursting: bool) -> None:
    loop.panel.busy("Releasing the current")
    loop.is_releasing = True
    try:
        loop.close_relays()
        if was_bursting:
            with _RESTORING as restoring:
                restoring.put_back(loop.guide, loop.device)
        release_current(loop.device)
    except HartError as error:
        # One that refuses to fix its current refuses this too, and has named the cause already.
        if error.code in _NEVER_FIXED:
            return
        loop.panel.context.outputs.off()
        loop.panel.tell("No answer: the current may still be fixed. Switch the transmitter off and on.")
    finally:
        loop.is_releasing = False


def _measure(loop: "Loop", fixed: Ratio) -> "str | None":
    """Until the next current is chosen. None to end."""
    panel = loop.panel
    while True:
        panel.frame(None, ("4 mA", "12 mA", "20 mA", "Release"), "Or type a current")
        key = ""
        while not key:
            measured = from_counts(loop.station.read("mA"), DECIMALS)
            values = (("Fixed at", fixed), ("Measured", measured), ("Error", measured - fixed))
            panel.screen.rows(panel.rows([(label, fixed_text(value, 4) + " mA") for label, value in values]))
            key = panel.key(200)
        if key in ("BACK", "F4"):
            return None
        if key in _USUAL_CURRENTS:
            return _USUAL_CURRENTS[key]
        typed = is_typing(key) and panel.number("Current, from 3.5 to 23 mA", typed=key)
        if typed and Ratio(7, 2) <= parse(typed) <= Ratio(23):
            return typed
