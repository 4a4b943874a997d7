"""The weldk command: every failure ends in one line and an exit status."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import typer

from weldk.cli import app as page
from weldk.cli import cases, init, members, studies
from weldk.cli.terminal import one_line
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import LANGUAGES, say
from weldk.core.process import collect_seldom
from weldk.core.version import __version__

BAD_INPUT = 2
FAILED = 1
INTERRUPTED = 130

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
for command in (
    init.init,
    page.app,
    cases.run,
    cases.life,
    cases.assess,
    cases.fg,
    cases.sn,
    studies.sweep,
    studies.table,
    studies.validate,
    members.tubular,
    members.lowcycle,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Stress, K and fatigue life of welded steel joints. Units: mm, MPa, degrees and MPa√m."""
    if context.invoked_subcommand is None:
        print(f"weldk {__version__}" if version else context.get_help())


def exit_status(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    message: str
    try:
        # Not through Typer's own main, which takes any end of a file for Ctrl-C, and keeps Ctrl-C to itself.
        command = typer.main.get_command(app)
        with command.make_context("weldk", list(arguments)) as context:
            command.invoke(context)
        return 0
    except typer.Exit as finished:
        return finished.exit_code
    except InputError as error:
        message = reason_of(error)
        status = BAD_INPUT
    except AnalysisError as error:
        message = reason_of(error)
        status = FAILED
    except MemoryError:
        message = say("there is not enough memory; try a lower mesh.quality")
        status = FAILED
    except KeyboardInterrupt as error:
        message = reason_of(error) or say("interrupted")
        status = INTERRUPTED
    except BrokenPipeError:  # as when the output goes to head
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        # Typer's usage errors, whose class has moved between its releases.
        if not hasattr(error, "format_message"):
            raise
        message = error.format_message()
        status = BAD_INPUT
    print(one_line(say("weldk: error: {message}", message=message), _language(arguments)), file=sys.stderr)
    return status


def _language(arguments: list[str]) -> str:
    """Read apart from the other options, since an error may come before they are."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    chosen = [word for flag, word in pairwise(words) if flag == "--lang" and word in LANGUAGES]
    return chosen[-1] if chosen else "en"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a redirected stream the system's code page, which lacks √, ÷ or Japanese.
            is_ours_to_choose = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_ours_to_choose else None, errors="replace")
    collect_seldom()
    status = exit_status()
    gc.freeze()  # a last search for garbage would take half a second
    sys.exit(status)
