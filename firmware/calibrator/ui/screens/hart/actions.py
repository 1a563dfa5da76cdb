"""The menu of what can be done with a HART transmitter."""

from calibrator import const, features
from calibrator.ui.screens.hart import loop_test, unit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.loop import Loop


def _trim(loop: "Loop") -> None:
    if described := unit.described(loop):
        with features.TRIM_ON_THE_SPOT as trimming:
            trimming.show(loop, described)


ACTIONS = (
    ("Loop test", loop_test.show),
    ("Trim", _trim),
    ("Make a task", unit.make_task),
    ("Scan addresses", unit.choose_by_scan),
)
