"""The standards, heat sources and CMC that the laboratory's tasks choose from."""

from flask import Blueprint, request

from fieldcal._lab import register
from fieldcal._lab.page.forms import layout
from fieldcal._lab.page.forms.form import Form
from fieldcal._lab.page.visit import Reply, go, lab, show
from fieldcal._lab.tasks import listed_standards, store
from fieldcal._lab.tasks.checking import compiled_equipment

view = Blueprint("equipment", __name__)


@view.route("/equipment", methods=["GET", "POST"])
def edit() -> Reply:
    form = Form(layout.EQUIPMENT)
    if request.method == "GET":
        form.take_tables(store.equipment(lab()))
    elif (command := request.form.get("do", "save")) != "save":
        form.take_posted(request.form).change_rows(command)
    else:
        tables = form.take_posted(request.form).tables()
        try:
            compiled_equipment(tables)
            if not form.has_errors:
                listed_standards.save(lab(), tables, register.current_user())
                return go(".edit", done="saved")
        except ValueError as error:
            form.place_errors(str(error))
    return show("equipment", form=form, errors=form.has_errors)
