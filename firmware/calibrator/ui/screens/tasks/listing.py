"""The stored tasks: start one, look at it, or delete it."""

from calibrator import const, features
from calibrator.storage.files import TASKS, load_task
from calibrator.ui.navigation import Visit
from calibrator.ui.screens import notices
from calibrator.ui.screens.home.manual_work import drop_changed_probes
from calibrator.ui.toolkit.choices import PROCEDURES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel") -> "Visit | None":
    while names := TASKS.names():
        panel.frame("Tasks", ("Start", "Details", "New", "Delete"))
        key, at = panel.browse(names)
        if key == "BACK":
            return None
        if key == "F3":
            return Visit(features.QUICK_TASK)
        if key == "F1" or (key == "F2" and panel.read(None, ("Start",), _details(panel, names[at]))):
            return notices.start(names[at])
        if key == "F4" and panel.confirm("Delete the task {}?\nIts records stay.", names[at]):
            TASKS.delete(names[at])
            drop_changed_probes(panel)
    text = "No tasks yet. Make one here, or send one from a PC:\n\nfieldcal push task.toml"
    return Visit(features.QUICK_TASK) if panel.ask("Tasks", ("New",), text) else None


def _details(panel: "Panel", name: str) -> list[str]:
    task = load_task(name)
    lines = [name, panel.label(PROCEDURES, task["procedure"])]
    for unit in task["units"]:
        low, high = unit["range"]
        lines.append(panel.say("{}: {} to {} °C  {}", unit["tag"], low, high, unit.get("sensor", "")))
    if "points" in task:
        lines.append(panel.say("Points: {} °C", ", ".join(task["points"])))
    if task.get("references"):
        lines.append(panel.say("Reference: {}", ", ".join(task["references"])))
    return panel.screen.wrap("\n".join(lines))
