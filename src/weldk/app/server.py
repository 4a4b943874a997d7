"""The app's server. It listens on loopback, and answers only its own page.

Flask serves plain files and JSON. trame would bring VTK's viewer, but with a large client and its state on the server.
"""

import logging
import mimetypes
import os
import re
import socket
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Flask, Response, abort, request
from pydantic import ValidationError
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.serving import make_server

import weldk
from weldk.app.form import key_in
from weldk.app.jobs import Jobs
from weldk.app.routes import language, routes
from weldk.app.uploads import Uploads
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import say, translate
from weldk.core.types import Document
from weldk.io.tables.text import MEGABYTE

LOOPBACK, USUAL_PORT = "127.0.0.1", 8597  # a browser keeps the form by the page's address, so that should stay the same
_MOST_UPLOADED = 1001 * MEGABYTE
_MOST_ASKED = 5 * MEGABYTE
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _refuse_strangers() -> None:
    """Another site's page can reach loopback too, under its own name or by a form. Its scripts can set no header."""
    is_ours = request.host.partition(":")[0] in (LOOPBACK, "localhost")
    is_ours &= request.headers.get("Origin", f"http://{request.host}") == f"http://{request.host}"
    if request.path != "/":  # a link may lead to the page itself
        is_ours &= request.headers.get("Sec-Fetch-Site", "none") in ("same-origin", "none")
    if not is_ours or (request.method == "POST" and "X-Weldk" not in request.headers):
        abort(403)
    request.max_content_length = _MOST_UPLOADED if request.endpoint == "api.upload" else _MOST_ASKED


@contextmanager
def application() -> Iterator[Flask]:
    """Its uploads and results are in a temporary folder, which goes with it."""
    mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise
    with TemporaryDirectory(prefix="weldk-", ignore_cleanup_errors=True) as folder:
        app = Flask(__name__, static_folder="page", static_url_path="/page")
        jobs = Jobs(Path(folder))
        app.json.sort_keys = False  # type: ignore[attr-defined]
        app.before_request(_refuse_strangers)
        app.register_blueprint(routes(Uploads(Path(folder)), jobs))
        app.get("/")(lambda: app.send_static_file("index.html"))

        @app.after_request
        def guarded(response: Response) -> Response:
            response.headers.update(_HEADERS)
            return response

        def refusal(error: Any) -> tuple[Document, int]:
            reason = reason_of(error)
            if isinstance(error, RequestEntityTooLarge):
                reason = say(
                    "that is more than the limit of {limit} MB", limit=(request.max_content_length or 0) // MEGABYTE
                )
            own_folder = re.escape(folder + os.sep) + r"\w+" + re.escape(os.sep)
            return {"error": re.sub(own_folder, "", translate(reason, language())), "key": key_in(error)}, 400

        for kind in (InputError, AnalysisError, ValidationError, RequestEntityTooLarge):
            app.register_error_handler(kind, refusal)
        try:
            yield app
        finally:
            jobs.end_all()


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        raise InputError("cannot listen on port {port}: {reason}", port=port, reason=reason_of(error)) from None


def serve(port: int | None, opens_browser: bool, tell: Callable[[str], None]) -> None:
    """Until Ctrl-C. With no port it takes the usual one, or else any that is free."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with _listening(port) as listener, application() as app:
        port = listener.getsockname()[1]
        server = make_server(LOOPBACK, port, app, threaded=True, fd=listener.fileno())
        weldk.life(
            replace(weldk.preset("T25L4"), growth=weldk.Growth(method="instant"))
        )  # the first keystroke is then quick
        tell(address := f"http://{LOOPBACK}:{port}/")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.serve_forever()
