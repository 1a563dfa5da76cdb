"""The menu of what can be done with a HART transmitter."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.numeric.text import parse
from calibrator.ui.navigation import Instead, Visit
from calibrator.ui.screens.hart import loop_test, unit
from calibrator.ui.screens.hart.loop import Loop

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.toolkit.panel import Panel


def _trim(loop: Loop) -> "Visit | None":
    if not (draft := unit.described(loop)):
        return None
    loop.panel.frame("Trim")
    if parse(draft.low) >= parse(draft.high):
        raise Fault("A range that falls cannot be trimmed here")
    question = "Trim {} at {} and {} °C?\n\nThis changes it for good, and leaves no record as a task does."
    if not loop.panel.confirm(question, draft.tag, draft.low, draft.high):
        return None
    return Instead(features.TRIM_ON_THE_SPOT, loop.known, draft)


ACTIONS = (
    ("Loop test", loop_test.show),
    ("Trim", _trim),
    ("Make a task", unit.make_task),
    ("Scan addresses", unit.choose_by_scan),
)


def show(panel: "Panel", known: "Known") -> "Visit | None":
    action = panel.choose("HART", ACTIONS)
    following: Visit | None = action and action(Loop(panel, known))
    return following
