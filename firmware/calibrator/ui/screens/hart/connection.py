"""A HART transmitter beside manual work: the way into all but its live values."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.ui.navigation import Instead, Visit
from calibrator.ui.screens import notices

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_FINDING = features.part("ui.screens.hart.finding")


def show(panel: "Panel", work: features.Feature = _FINDING, *arguments: object) -> "Visit | None":
    """Manual work stands still meanwhile, with its outputs as they are. Its commands give up their room."""
    context, instrument = panel.context, panel.context.manual
    if instrument.adjuster:
        return Instead(notices.refused, Fault("The calibrator is being adjusted"))
    panel.keys.remote.unload_manual_commands()
    context.instrument = None
    try:
        with work as feature:
            following: Visit | None = feature.show(panel, *arguments)
        return following
    except Paused:
        context.outputs.off()
        raise
    except (Fault, ValueError) as error:
        panel.tell("Fault\n{}.", error)
        return None
    finally:
        context.instrument = instrument
        instrument.restart()
