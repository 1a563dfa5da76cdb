"""The panel's routes."""

import io
from contextlib import AbstractContextManager
from typing import Any

from flask import Flask, Response, abort, request, send_file
from pydantic import ValidationError

from fieldcal._documents import FORMATS, render
from fieldcal._errors import FieldcalError
from fieldcal._loopback import served
from fieldcal._simulator.panel import view
from fieldcal._simulator.panel.desk import ACTIONS, Desk

_LARGEST_REQUEST = 4096


def serving(desk: Desk) -> AbstractContextManager[str]:
    """Yields the page's address."""
    app = Flask(__name__, static_folder="page", static_url_path="")
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    _explain_errors(app)
    _add_routes(app, desk)
    return served(app, "panel")


def _explain_errors(app: Flask) -> None:
    @app.errorhandler(FieldcalError)
    def explain(error: FieldcalError) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 400

    @app.errorhandler(ValidationError)
    def explain_argument(error: ValidationError) -> tuple[dict[str, str], int]:
        first = error.errors()[0]
        return {"error": f"{first['loc'][0]}: {first['msg']}"}, 400


def _add_routes(app: Flask, desk: Desk) -> None:
    call = desk.simulator.call

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/choices")
    def choices() -> dict[str, Any]:
        return view.choices(desk)

    @app.get("/view")
    def present_view() -> dict[str, Any]:
        return call(lambda: view.view(desk)) | {"records": view.records(desk)}

    @app.post("/do/<name>")
    def act(name: str) -> dict[str, Any]:
        if name not in ACTIONS:
            abort(404)
        arguments = request.get_json()
        if not isinstance(arguments, dict) or "self" in arguments:
            raise FieldcalError("an action takes a JSON object of its arguments")
        call(lambda: ACTIONS[name](desk, **arguments))
        return {}

    @app.get("/records/<name>/<kind>/<language>")
    def certificate(name: str, kind: str, language: str) -> Response:
        document = render(desk.stored.record(name), kind, language)
        return send_file(
            io.BytesIO(document), as_attachment=True, download_name=f"{name}-{language}{FORMATS[kind]}"
        )
