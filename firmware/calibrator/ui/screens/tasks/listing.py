"""The stored tasks, each with the verdict of its newest record: start one, look at it, or delete it."""

from calibrator import const, features
from calibrator.language import symbol
from calibrator.procedures.temperature_scale import task_scale
from calibrator.storage import outcomes
from calibrator.storage.files import TASKS, load_task
from calibrator.ui.navigation import Visit
from calibrator.ui.screens import notices
from calibrator.ui.screens.home.manual_work import drop_changed_probes
from calibrator.ui.screens.records import verdicts
from calibrator.ui.toolkit.choices import PROCEDURES
from calibrator.ui.toolkit.verdict_labels import VERDICTS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.storage.outcomes import Summary
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel") -> "Visit | None":
    while names := TASKS.names():
        newest, is_lacking = outcomes.newest(names)
        if is_lacking:
            panel.frame("Tasks")
            verdicts.update(panel)
            newest = outcomes.newest(names)[0]
        rows = [verdicts.with_verdict(panel, name, newest.get(name)) for name in names]
        key = ""
        while key != "F4":
            panel.frame("Tasks", ("Start", "Details", "New", "Delete"))
            key, at = panel.browse(rows)
            name, choice = names[at], None
            if key == "F2":
                choice = panel.read(None, ("Start", "Edit", "Copy"), _details(panel, name, newest.get(name)))
            if key == "BACK":
                return None
            if key == "F3":
                return Visit(features.QUICK_TASK)
            if key == "F1" or choice == "Start":
                return notices.start(name)
            if choice and (not panel.context.outputs.closed or panel.confirm("Switch the outputs off?")):
                visit = Visit(features.QUICK_TASK, name, choice == "Copy", {})
                # The heap has no room for manual work beside a large task and its checks.
                visit.takes_the_terminals = True
                return visit
        if panel.confirm("Delete the task {}?\nIts records stay.", name):
            TASKS.delete(name)
            drop_changed_probes(panel)
    text = "No tasks yet. Make one here, or send one from a PC:\n\nfieldcal push task.toml"
    return Visit(features.QUICK_TASK) if panel.ask("Tasks", ("New",), text) else None


def _details(panel: "Panel", name: str, summary: "Summary | None") -> list[str]:
    task = load_task(name)
    scale, points = task_scale(task), task.get("points")
    lines = [name, panel.label(PROCEDURES, task["procedure"])]
    if task.get("field_check"):
        lines.append(panel.say("Field check"))
    for unit in task["units"]:
        low, high = scale.text(unit["range"][0]), scale.label(unit["range"][1])
        lines.append(panel.say("{}: {} to {}  {}", unit["tag"], low, high, unit.get("sensor", "")))
        if "switch" in unit:
            lines.append(panel.say("Set point: {}", scale.label(unit["points"][0])))
        if "serial" in unit:
            lines.append(panel.say("Serial number: {}", unit["serial"]))
        if verdict := summary and dict(summary[1]).get(unit["tag"]):
            lines.append(panel.say("Last record: {}", panel.label(VERDICTS, verdict)))
    certificate = task["details"].get("certificate", {})
    for text, value in (
        ("Technician: {}", certificate.get("calibrated_by")),
        ("Note: {}", certificate.get("remarks")),
        ("Points: {}", points and ", ".join(map(scale.text, points)) + " " + symbol(scale.name)),
        ("Strokes: {}", "strokes" in task and panel.say("up and down")),
        ("Cycles: {}", task.get("cycles")),
        ("Reference: {}", ", ".join(task.get("references", ()))),
    ):
        if value:
            lines.append(panel.say(text, value))
    return panel.screen.wrap("\n".join(lines))
