"""Serves a page to this computer alone: the simulator's panel, or the laboratory."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Flask, Response, abort, request
from werkzeug.serving import WSGIRequestHandler, make_server

_LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _QuietHandler(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: object) -> None:
        pass


@contextmanager
def served(app: Flask, name: str) -> Iterator[str]:
    """Yields the page's address."""
    server = make_server(_LOOPBACK, 0, app, threaded=True, request_handler=_QuietHandler)
    guard(app, name, server.port)
    threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
    try:
        yield f"http://{_LOOPBACK}:{server.port}/"
    finally:
        server.shutdown()


def guard(app: Flask, name: str, port: int) -> None:
    hosts = (f"{_LOOPBACK}:{port}", f"localhost:{port}")

    def refuse_other_sites() -> None:
        """Any site that the user visits can send requests here, or point a name of its own at loopback."""
        host = request.headers.get("Host", "").lower()
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, f"The {name} answers only its own page, at http://{hosts[0]}/")

    # Before whatever the page itself does with a request.
    app.before_request_funcs.setdefault(None, []).insert(0, refuse_other_sites)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
