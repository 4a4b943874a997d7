"""The command that opens weldk in a browser."""

import json
import signal
import sys
from importlib.util import find_spec
from typing import Annotated

from typer import Option

from weldk.cli import common
from weldk.cli.terminal import one_line
from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.messages import LANGUAGES, say


def app(
    port: Annotated[int | None, Option(help="By default 8597 or, if that is taken, any free one. 0 is any.")] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    as_json: common.AsJson = False,
    language: common.Language = "en",
) -> None:
    """Open a local page that leads from a drawing to a report."""
    require_choice("--lang", language, LANGUAGES)
    require_range("--port", port or 0, 0, 65535, "")
    if not (find_spec("flask") and find_spec("tomli_w")):
        raise InputError('the app is an extra; install it with: pip install "weldk[app]"')
    from weldk.app.server import serve

    def tell(address: str) -> None:
        line = one_line(say("weldk is at {address} until you press Ctrl-C", address=address), language)
        print(json.dumps({"format": 1, "address": address}) if as_json else line, flush=True)

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # so that its jobs and files go with it
    serve(port, not no_browser, tell)
