"""Takes records in: from the calibrator, or from files."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from flask import Blueprint, request

from fieldcal._device.connection import connect
from fieldcal._errors import FieldcalError
from fieldcal._lab import register
from fieldcal._lab.page import uploads
from fieldcal._lab.page.visit import FieldError, Reply, lab, show, typed, words
from fieldcal._records.loading import LARGEST_RECORD

view = Blueprint("calibrator", __name__)

# Two requests on one serial port would garble each other.
ONE_AT_A_TIME = threading.Lock()
FETCHED = "fetched"


@dataclass
class _Intake:
    added: list[register.Added] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    new_logs: int = 0
    known_logs: int = 0

    def take(self, name: str, read: Callable[[], bytes]) -> None:
        try:
            self.added.append(register.add(lab(), read(), name, register.current_user()))
        except FieldcalError as error:
            self.problems.append(str(error))


@view.route("/fetch", methods=["GET", "POST"])
def fetch() -> Reply:
    intake, trouble = None, None
    if request.method == "POST":
        try:
            intake = _uploaded() if typed("do") == "upload" else _pulled()
        except FieldcalError as error:
            trouble = error
    return show("fetch", trouble, intake=intake, largest=LARGEST_RECORD, most=uploads.MOST_FILES)


def _uploaded() -> _Intake:
    intake, files = _Intake(), [file for file in request.files.getlist("records") if file.filename]
    if not files:
        raise FieldError("records", words()("choose-a-file"))
    for file in files:
        intake.take(uploads.file_name(file.filename), partial(uploads.contents, file, LARGEST_RECORD))
    return intake


def _pulled() -> _Intake:
    """The copies stay in a folder of their own, so that no record is downloaded twice."""
    intake, folder = _Intake(), lab().folder / FETCHED
    with ONE_AT_A_TIME, connect(typed("port") or None, force=bool(typed("force"))) as calibrator:
        # The example's folder may be gone when the page is closed.
        pulled = calibrator.pull(folder, delete=bool(typed("delete")) and not lab().is_made_up)
    intake.problems += pulled.problems
    intake.new_logs, intake.known_logs = len(pulled.new_logs), len(pulled.logs_already_there)
    for path in sorted(pulled.new + pulled.already_there):
        intake.take(path.name, path.read_bytes)
    return intake
