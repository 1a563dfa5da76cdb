"""Puts the page together: its views, language, limits and errors."""

from datetime import date
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Flask, Response, g, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from fieldcal._documents.blocks import Alert, Number
from fieldcal._errors import FieldcalError
from fieldcal._lab.page import uploads, visit
from fieldcal._lab.page.views import (
    calibrator,
    certificates,
    data_logs,
    due,
    equipment,
    instruments,
    issue,
    log,
    records,
    settings,
    sheets,
    standards,
    task_editing,
    tasks,
)
from fieldcal._lab.page.words import PageWords
from fieldcal._lab.register import Laboratory
from fieldcal._records.findings import LANGUAGES

_VIEWS = (
    due, instruments, standards, tasks, task_editing, sheets, calibrator, records, issue, certificates,
    data_logs, equipment, settings, log,
)  # fmt: skip
_LANGUAGE_COOKIE = "fieldcal-language"
_A_YEAR_S = 365 * 24 * 3600


class _App(Flask):
    request_class = uploads.UploadRequest

    def dispatch_request(self) -> visit.Reply:
        if request.endpoint == "static":
            return super().dispatch_request()
        # A connection serves one thread.
        with Laboratory(self.config["FOLDER"]) as g.lab:
            return super().dispatch_request()


def laboratory_app(folder: Path) -> Flask:
    """Without its guards, which `_loopback` adds."""
    with Laboratory(folder) as lab:
        is_made_up = lab.is_made_up
    app = _App(__name__)
    app.config.update(
        FOLDER=folder,
        MAX_CONTENT_LENGTH=uploads.LARGEST_REQUEST,
        # A sheet of readings comes back in a field, after it has been looked at.
        MAX_FORM_MEMORY_SIZE=2 * 1024 * 1024,
        MAX_FORM_PARTS=uploads.MOST_FILES + 1,
    )
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        is_made_up=is_made_up,
        rows_to_a_page=visit.ROWS,
        offset=visit.offset,
        today=date.today,
        here=_here,
        size_text=uploads.size_text,
        say=lambda *key_and_values: visit.words()(*key_and_values),
        first_said=lambda *keys: visit.words().first(*keys),
    )
    app.jinja_env.filters["message"] = lambda english: visit.words().message(english)
    app.jinja_env.tests.update(
        alert=lambda text: isinstance(text, Alert), figure=lambda text: isinstance(text, Number)
    )
    app.url_value_preprocessor(_choose_language)
    app.after_request(_keep_language)
    for kind in (FieldcalError, OSError, HTTPException):
        app.register_error_handler(kind, _explain)
    for module in _VIEWS:
        app.register_blueprint(module.view)
    return app


def _here(**changed: Any) -> str:
    arguments = {key: value for key, value in request.args.items() if key not in ("done", "lang", "of")}
    return "?" + urlencode(arguments | changed)


def _choose_language(*_: object) -> None:
    wishes = [request.args.get("lang"), request.cookies.get(_LANGUAGE_COOKIE)]
    wishes += [name[:2].lower() for name in request.accept_languages.values()]
    g.say = PageWords(next((one for one in wishes if one in LANGUAGES), "en"))


def _keep_language(response: Response) -> Response:
    if request.args.get("lang") in LANGUAGES:
        response.set_cookie(
            _LANGUAGE_COOKIE, request.args["lang"], _A_YEAR_S, httponly=True, samesite="Strict"
        )
    return response


def _explain(error: Exception) -> visit.Reply:
    say, status, cause = visit.words(), 400, str(error)
    if isinstance(error, OSError):
        status, cause = 500, ": ".join(map(str, filter(None, (error.filename, error.strerror or error))))
    elif isinstance(error, HTTPException):
        status, cause = error.code or 500, error.description or ""
        if status == 403:
            # Another site is told nothing of the laboratory.
            return error.get_response()
        if status == 413:
            cause = say("too-much", uploads.size_text(uploads.LARGEST_REQUEST), uploads.MOST_FILES)
        elif status in (404, 500):
            cause = say(f"status-{status}")
    return render_template("trouble.html", trouble=cause), status
