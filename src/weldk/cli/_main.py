"""The weldk command: every failure ends in one line and an exit status."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from weldk._errors import AnalysisError, InputError
from weldk._version import __version__
from weldk.cli import _gusset, _init, _members, _studies
from weldk.cli._terminal import one_line

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
for command in (
    _init.init,
    _gusset.run,
    _gusset.life,
    _gusset.fg,
    _gusset.sn,
    _studies.sweep,
    _studies.table,
    _studies.validate,
    _members.tubular,
    _members.lowcycle,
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
    try:
        return int(app(arguments, prog_name="weldk", standalone_mode=False) or 0)
    except InputError as error:
        message, status = str(error), BAD_INPUT
    except AnalysisError as error:
        message, status = str(error), FAILED
    except MemoryError:
        message, status = "there is not enough memory; try a lower mesh.quality", FAILED
    except (KeyboardInterrupt, typer.Abort):
        message, status = "interrupted", INTERRUPTED
    except Exception as error:
        # Typer's usage errors, whose class has moved between its releases.
        if not hasattr(error, "format_message"):
            raise
        message, status = error.format_message(), BAD_INPUT
    print(f"weldk: error: {one_line(message, 'en')}", file=sys.stderr)
    return status


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks some of our signs
    sys.exit(exit_status())
