"""A sheet of readings: shown as it was read, and stored only when the user has seen that."""

import base64
import json
import tempfile
from pathlib import Path

from flask import Blueprint, request

from calibrator.procedures.specifications.description import check_room
from fieldcal._documents.calibration import Calibration
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.entered_checks import entered_checks
from fieldcal._inputs.readings.evaluation import Evaluated, evaluate
from fieldcal._inputs.readings.reader import LARGEST_FILE
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._inputs.user_files import setting_number
from fieldcal._lab import register
from fieldcal._lab.page import uploads
from fieldcal._lab.page.review import review
from fieldcal._lab.page.views import records
from fieldcal._lab.page.visit import FieldError, Reply, go, lab, show, typed, typed_day, words
from fieldcal._lab.tasks import store
from fieldcal._lab.tasks.checking import Json
from fieldcal._records.findings import check_name

view = Blueprint("sheets", __name__)


@view.route("/task/readings", methods=["GET", "POST"])
def upload() -> Reply:
    task = store.stored_task(lab(), typed("name"))
    checks = _checks(task)
    values: Json = {"name": task["name"], "checks": checks, "largest": LARGEST_FILE}
    values |= {"sheet": "", "sheet_name": "", "made": None}
    if request.method == "GET":
        return show("sheet", **values)
    try:
        name, data = _sheet()
        # The page carries it, so that nothing is stored and it need not be chosen again.
        values |= {"sheet": base64.b64encode(data).decode(), "sheet_name": name}
        made = _evaluated(task, checks, name, data)
        record = json.loads(made.sealed)
        if typed("do") == "store" and typed("seen") == record["sha256"]:
            added = register.add(lab(), made.sealed, name, register.current_user())
            if added.notes:
                return records.one(added.record.id, [words()("done-stored"), *added.notes])
            return go("records.one", number=added.record.id, done="stored")
    except FieldcalError as error:
        return show("sheet", error, **values)
    values |= {"made": made, "seen": record["sha256"], "has_changed": typed("do") == "store"}
    return show("sheet", review=review(Calibration(record, words().language, None)), **values)


def _checks(task: Json) -> list[Json]:
    """Each with the name that `entered_checks` knows it by."""
    parsed, language = parsed_task(task), words().language
    spec = parsed.spec
    conditions = [*spec.conditions, *["warm-up"] * bool(spec.warm_up_minutes)]
    return [{"key": name, "label": check_name(name, language), "is_figure": False} for name in conditions] + [
        {
            "key": f"{unit.tag}:{check.name}",
            "label": words()("brackets", check_name(check.name, language), unit.tag),
            "is_figure": check.least_megohm is not None,
        }
        for unit in parsed.units
        for check in spec.checks
        if check.is_for(unit.kinds)
    ]


def _sheet() -> tuple[str, bytes]:
    if file := request.files.get("readings"):
        try:
            return uploads.file_name(file.filename), uploads.contents(file, LARGEST_FILE)
        except FieldcalError as error:
            raise FieldError("readings", error) from error
    try:
        if data := base64.b64decode(typed("sheet")):
            return uploads.file_name(typed("sheet_name")), data
    except ValueError:
        pass
    raise FieldError("readings", words()("choose-a-file"))


def _room() -> Json | None:
    room: Json = {}
    for name in ("temperature", "humidity") if typed("temperature") or typed("humidity") else ():
        try:
            if not typed(name):
                raise ValueError("missing")
            room[name] = f"{setting_number(typed(name)):f}"
            check_room(name, room[name])
        except ValueError as error:
            raise FieldError(name, error) from error
    return room or None


def _entered(task: Json, checks: list[Json]) -> list[str]:
    entered = []
    for index, check in enumerate(checks):
        if answer := typed(f"check-{index}"):
            entered.append(f"{check['key']}={answer}")
            try:
                entered_checks(parsed_task(task), entered[-1:])
            except ValueError as error:
                raise FieldError(f"check-{index}", str(error).partition("': ")[2]) from error
    return entered


def _evaluated(task: Json, checks: list[Json], name: str, data: bytes) -> Evaluated:
    if not (day := typed_day("day")):
        raise FieldError("day", "missing")
    room, entered = _room(), _entered(task, checks)
    columns = [line.strip() for line in typed("columns").splitlines() if line.strip()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet")
        path.write_bytes(data)
        try:
            return evaluate(task, path, day, room, entered, bool(typed("keep_slips")), columns)
        except FieldcalError as error:
            raise FieldError("readings", str(error).replace(str(path), name)) from error
