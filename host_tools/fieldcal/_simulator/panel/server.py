"""Serves the page to this computer alone."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Flask, Response, abort, request, send_file
from pydantic import ValidationError
from werkzeug.serving import WSGIRequestHandler, make_server

from fieldcal._documents import FORMATS, render
from fieldcal._errors import FieldcalError
from fieldcal._simulator.panel import view
from fieldcal._simulator.panel.desk import ACTIONS, Desk

_LOOPBACK = "127.0.0.1"
_LARGEST_REQUEST = 4096
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _QuietHandler(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: object) -> None:
        pass


@contextmanager
def serving(desk: Desk) -> Iterator[str]:
    """Yields the page's address."""
    app = Flask(__name__, static_folder="page", static_url_path="")
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    server = make_server(_LOOPBACK, 0, app, threaded=True, request_handler=_QuietHandler)
    hosts = (f"{_LOOPBACK}:{server.port}", f"localhost:{server.port}")
    _guard(app, hosts)
    _add_routes(app, desk)
    threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
    try:
        yield f"http://{hosts[0]}/"
    finally:
        server.shutdown()


def _guard(app: Flask, hosts: tuple[str, ...]) -> None:
    @app.before_request
    def refuse_other_sites() -> None:
        """Any site that the user visits can send requests here, or point a name of its own at loopback."""
        host = request.headers.get("Host", "").lower()
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, f"The panel answers only its own page, at http://{hosts[0]}/")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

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
