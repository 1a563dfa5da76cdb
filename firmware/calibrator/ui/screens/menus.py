"""The menus. An entry is its label, and where it leads."""

from calibrator import const, features
from calibrator.ui.navigation import Visit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_MENUS = {
    "Menu": (
        ("Tasks", Visit(features.TASKS)),
        ("Quick task", Visit(features.QUICK_TASK)),
        ("Records", Visit(features.RECORDS)),
        ("HART", Visit(features.HART)),
        ("Sensor calculator", Visit(features.CALCULATOR)),
        ("Settings", Visit(features.SETTINGS)),
        ("Logging", Visit(features.part("ui.screens.home.logs"))),
        ("Transmitter simulation", Visit(features.part("ui.screens.home.transmitter"))),
        ("Standards", Visit(features.MENUS, "Standards")),
    ),
    "Standards": (
        ("Probes", Visit(features.PROBES)),
        ("Heat source", Visit(features.HEAT_BY_HAND)),
        ("Adjust the calibrator", Visit(features.SELF_ADJUSTMENT)),
    ),
}


def show(panel: "Panel", title: str = "Menu") -> "Visit | None":
    entries = _MENUS[title]
    rows = [panel.say(label) for label, _ in entries]
    while True:
        panel.frame(title, ("Select",))
        key, at = panel.browse(rows)
        if key == "BACK":
            return None
        visit = entries[at][1]
        is_in_the_way = visit.takes_the_terminals and panel.context.outputs.closed
        if key == "F1" and (
            not is_in_the_way or panel.confirm("This uses the terminals. Switch the outputs off?")
        ):
            return visit
