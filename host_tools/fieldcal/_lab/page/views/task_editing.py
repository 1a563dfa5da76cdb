"""The task's form, for a new task, a copy or a change."""

from flask import Blueprint, abort, request

from fieldcal._lab import register
from fieldcal._lab.page.forms.task_form import TaskForm
from fieldcal._lab.page.visit import Reply, go, lab, show, words
from fieldcal._lab.tasks import sources, store
from fieldcal._lab.tasks.checking import Json, compiled
from fieldcal._lab.tasks.written_form import written_task

view = Blueprint("task_editing", __name__)


@view.route("/task/edit", methods=["GET", "POST"])
def edit() -> Reply:
    form, replaces = TaskForm(store.equipment(lab())), request.args.get("task", "")
    notices: list[str] = []
    if request.method == "GET":
        tables, notices = _beginning(form.equipment)
        form.take_tables(tables)
    elif (command := request.form.get("do", "save")) != "save":
        form.take_posted(request.form).change_rows(command)
    else:
        tables = form.take_posted(request.form).tables()
        try:
            if not form.has_errors:
                name = store.save_task(lab(), tables, register.current_user(), replaces)
                return go("tasks.one", name=name, done="saved")
            compiled(tables, form.equipment)
        except ValueError as error:
            form.place_errors(str(error))
    return show("task_form", form=form, replaces=replaces, notices=notices, errors=form.has_errors)


def _beginning(equipment: Json) -> tuple[Json, list[str]]:
    """With what the user should know of it."""
    say, given = words(), request.args
    if "task" in given:
        return store.task_tables(lab(), given["task"]), []
    if "copy" in given:
        return _renamed(store.task_tables(lab(), given["copy"])), []
    if given.get("example") in sources.examples():
        tables, _ = sources.for_another_job(sources.example_tables(given["example"]))
        return _renamed(tables), [say("example-is-made-up")]
    record_id = given.get("record", type=int)
    if instrument_id := given.get("instrument", type=int):
        calibrations = register.calibrations_of(lab(), instrument_id) or abort(404)
        record_id = calibrations[-1].record.id
    if record_id is None:
        return {"unit": [{}]}, []
    record = register.record_contents(lab(), record_id)
    tables = written_task(record["task"])
    lost = sources.unlike(record["task"], TaskForm({}).take_tables(tables).tables())
    tables = sources.with_details(tables, store.details(lab(), record["sha256"]))
    tables, replaced = sources.with_present_equipment(tables, equipment)
    tables, findings = sources.for_another_job(tables)
    listed = {"copy-differs": lost, "copy-has-present": replaced, "copy-has-findings": [*map(say, findings)]}
    return _renamed(tables), [say(key, ", ".join(items)) for key, items in listed.items() if items]


def _renamed(tables: Json) -> Json:
    """So that saving it replaces no other task."""
    taken = {name.casefold() for name in store.task_names(lab())}
    name, count = tables["name"], 1
    while name.casefold() in taken:
        count += 1
        name = f"{tables['name'][:27]}-{count}"
    return tables | {"name": name}
