"""Makes a quick task, and edits or copies a stored one. Its rows and its checks are loaded in turn."""

from calibrator import const, features
from calibrator.storage import files
from calibrator.storage.files import TASKS
from calibrator.storage.probes import load_probe
from calibrator.storage.task_format import task_format
from calibrator.ui.screens import notices
from calibrator.ui.screens.tasks.draft import Draft, put

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.navigation import Visit
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel", name: str = "", is_copy: bool = False, task: "Json | None" = None) -> "Visit | None":
    """`task` is empty at first. It keeps the changes to a stored task while the PC has an errand."""
    is_changed = bool(task)
    panel.frame("Copy the task" if is_copy else "Edit the task" if name else "Quick task")
    title = panel.title
    if not task:
        panel.cursors["units"] = 0
    if task is None:
        if not panel.draft:
            panel.draft = Draft().task()
            scale = panel.context.settings.temperature_unit
            put(panel.draft, "scale", scale != "degC" and scale)
        task = panel.draft
    elif not task:
        panel.cursors[title] = 0
        _load(task, name, is_copy)
    while True:
        with features.part("ui.screens.tasks.fields") as fields:
            key = fields.edit(panel, task, name, is_copy, is_changed)
        if key == "BACK":
            return None
        if _save(panel, task, name, is_copy):
            break
        is_changed = True
    if not name:
        # These are not the next instrument's.
        task["units"][0].pop("serial", None)
        task["units"][0].pop("polling_address", None)
        task["details"].get("certificate", {}).pop("remarks", None)
        # Not imported above, since a stored task is edited without it.
        with features.MANUAL_WORK as manual_work:
            manual_work.drop_changed_probes(panel)
    panel.cursors[panel.say("Tasks")] = TASKS.names().index(task["name"])
    return notices.start(task["name"]) if key == "F2" else None


def _load(task: "Json", name: str, is_copy: bool) -> None:
    task.update(files.load_task(name))
    # Its file may have been renamed.
    task["name"] = name
    if is_copy:
        for unit in task["units"]:
            unit.pop("serial", None)
        for key in ("number", "received", "issued"):
            task["details"].get("certificate", {}).pop(key, None)


def _save(panel: "Panel", task: "Json", name: str, is_copy: bool) -> bool:
    panel.busy("Checking the task")
    panel.forget_words()
    if not name:
        # A probe may have been typed in anew since it was chosen.
        task["standards"] = [load_probe(probe) for probe in task["references"]]
    task["format"] = task_format(task)
    try:
        with features.part("ui.screens.tasks.checks") as checks:
            checks.check(task)
    except ValueError as error:
        panel.tell("Not saved.\n{}.", error)
        return False
    saved = task["name"]
    if saved != name and TASKS.has(saved) and not panel.confirm("Replace the task {}?", saved):
        return False
    files.save(TASKS.path(saved), task)
    if saved != name and TASKS.has(name) and not is_copy:
        TASKS.delete(name)
    return True
