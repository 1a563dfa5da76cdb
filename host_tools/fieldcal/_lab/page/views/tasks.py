"""The list of tasks, and one task with what can be done with it."""

from datetime import date

from flask import Blueprint, request

from fieldcal._device.connection import open_link, push_task
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.template import template
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._lab.page.views.calibrator import ONE_AT_A_TIME
from fieldcal._lab.page.visit import ROWS, Reply, download, go, lab, offset, show, typed, words
from fieldcal._lab.register import Page, current_user
from fieldcal._lab.tasks import sources, store
from fieldcal._lab.tasks.checking import Json
from fieldcal._lab.tasks.forecast import warnings_ahead
from fieldcal._lab.tasks.written_form import written_task
from fieldcal._records.findings import finding_texts
from fieldcal._records.own_scale import OwnScale

view = Blueprint("tasks", __name__)


@view.get("/tasks")
def listing() -> Reply:
    names = [name for name in store.task_names(lab()) if typed("q").casefold() in name.casefold()]
    tasks = [_summary(name) for name in names[offset() : offset() + ROWS]]
    return show("tasks", found=Page(tasks, len(names)), examples=sources.examples())


def _summary(name: str) -> Json:
    try:
        return store.task_tables(lab(), name)
    except FieldcalError as error:
        return {"name": name, "damage": str(error)}


@view.route("/task", methods=["GET", "POST"])
def one() -> Reply:
    name = typed("name")
    if request.method == "GET":
        return _page(name)
    if typed("do") == "delete":
        store.remove_task(lab(), name, current_user())
        return go(".listing", done="deleted")
    try:
        task = store.stored_task(lab(), name, for_calibrator=True)
        with ONE_AT_A_TIME, open_link(typed("port") or None, bool(typed("force"))) as link:
            push_task(link, task)
    except FieldcalError as error:
        return _page(name, error)
    lab().log(current_user(), f"sent task {name} to {link.port}")
    return go(".one", name=name, done="sent")


def _page(name: str, trouble: Exception | None = None) -> Reply:
    tables = store.task_tables(lab(), name)
    try:
        task = store.stored_task(lab(), name)
    except FieldcalError as error:
        # The equipment that it names has changed.
        return show("task", error, name=name, task=None)
    scale, written = OwnScale(task), written_task(task)
    units = [
        shown
        | {
            "points": [scale.of_points.text(point) for point in unit.points],
            "tolerance": own.get("tolerance"),
        }
        for shown, own, unit in zip(written["unit"], tables["unit"], parsed_task(task).units, strict=True)
    ]
    warnings = finding_texts(warnings_ahead(task, date.today()), words().language)
    return show("task", trouble, name=name, task=task, written=written, units=units, warnings=warnings)


@view.get("/task/sheet")
def blank_sheet() -> Reply:
    task = parsed_task(store.stored_task(lab(), typed("name")))
    return download(template(task, words().language), f"{task.name}-readings.xlsx")
