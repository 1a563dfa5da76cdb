"""The menu of what can be done with a HART transmitter."""

from calibrator import const, features
from calibrator.ui.screens.hart.loop import Loop

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.navigation import Visit
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.toolkit.panel import Panel

_UNIT = features.part("ui.screens.hart.unit")

# Each is a feature, and its function.
ACTIONS = (
    ("Loop test", (features.part("ui.screens.hart.loop_test"), "show")),
    ("Trim", (_UNIT, "trim")),
    ("Make a task", (_UNIT, "make_task")),
    ("Scan addresses", (_UNIT, "choose_by_scan")),
)


def show(panel: "Panel", known: "Known") -> "Visit | None":
    if not (action := panel.choose("HART", ACTIONS)):
        return None
    with action[0] as feature:
        following: Visit | None = getattr(feature, action[1])(Loop(panel, known))
    return following
