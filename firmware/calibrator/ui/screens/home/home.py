"""The keys of the home screen."""

from calibrator import const, features
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home.readout import Readout
from calibrator.ui.toolkit.entry import is_typing
from calibrator.ui.toolkit.keys import SOFT_KEYS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_SOFT_KEYS = (
    ("Tasks", Visit(features.TASKS)),
    ("Inputs", Visit(features.INPUTS)),
    ("Source", Visit(features.SOURCE)),
    ("Menu", Visit(features.MENUS)),
)


def show(panel: "Panel") -> Visit:
    instrument = panel.context.manual
    readout = Readout(panel, instrument)
    panel.screen.soft_keys([panel.say(label) for label, _ in _SOFT_KEYS])
    while True:
        readout.draw()
        key, output = panel.key(), instrument.output
        if key in ("UP", "DOWN") and output.function and not instrument.adjuster:
            output.nudge(key == "UP")
        elif is_typing(key) and output.function:
            return Visit(features.SOURCE, key)
        elif key in SOFT_KEYS:
            return _SOFT_KEYS[SOFT_KEYS.index(key)][1]
