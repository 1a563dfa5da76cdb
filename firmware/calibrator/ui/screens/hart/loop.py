"""The calibrator on a HART loop, and the transmitter that it works with."""

from calibrator import const
from calibrator.hart.device import Device
from calibrator.procedures.hart_units import new_master
from calibrator.procedures.station import Station
from calibrator.ui.toolkit.guide import Guide

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.toolkit.panel import Panel


class Loop:
    def __init__(self, panel: "Panel", known: "Known") -> None:
        self.panel = panel
        self.known = known
        self.guide = Guide(panel)
        self.station = Station(panel.context.board, panel.context.outputs, self.guide)
        self.master = new_master(panel.context.board, self._idle)
        if known.identity:
            self.device = Device(self.master, known.identity)
        # While a transmitter is being put back, not even OFF may break in.
        self.is_releasing = False

    def close_relays(self) -> None:
        self.station.source.loop_supply(self.known.is_powered, self.known.has_our_resistor)

    def _idle(self) -> None:
        if self.is_releasing:
            self.panel.keys.glance(at_the_keys=False)
        else:
            self.guide.idle()
