"""The keys of the home screen."""

from calibrator import const, features
from calibrator.storage import journal
from calibrator.ui.navigation import Visit
from calibrator.ui.screens import notices
from calibrator.ui.screens.home.manual_work import remember, steer
from calibrator.ui.screens.home.readout import Readout
from calibrator.ui.toolkit.keys import SOFT_KEYS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_SOFT_KEYS = (
    ("Tasks", Visit(features.TASKS)),
    ("Inputs", Visit(features.part("ui.screens.home.inputs"))),
    ("Source", Visit(features.part("ui.screens.home.sourcing"))),
    ("Menu", Visit(features.MENUS)),
)


def show(panel: "Panel") -> Visit:
    # No run begins or ends behind this screen, so the flash is asked once.
    instrument, is_open, keys = panel.context.manual, journal.is_open(), list(_SOFT_KEYS)
    if is_open:
        keys[0] = ("Paused", Visit(notices.unfinished_run))
    readout = Readout(panel, instrument, is_open)
    panel.screen.soft_keys([panel.say(label) for label, _ in keys])
    while True:
        readout.draw()
        key = panel.key()
        if key == "F2" and instrument.loop_is_wanted and not instrument.loop_is_on:
            # The operator has been told, and is on the way to its switch.
            instrument.loop_is_wanted = False
            remember(panel)
        if key in SOFT_KEYS:
            return keys[SOFT_KEYS.index(key)][1]
        if following := steer(instrument, key):
            return following
