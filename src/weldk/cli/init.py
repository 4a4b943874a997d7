"""Write a commented case file."""

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from weldk.cli import common
from weldk.cli.terminal import one_line
from weldk.core.atomic import write_text
from weldk.core.errors import InputError, require_choice
from weldk.core.messages import LANGUAGES, say


def init(
    file: Annotated[Path, Argument(metavar="[FILE]", help="The file to write.")] = Path("case.toml"),
    kind: Annotated[str, Option(metavar="gusset|tubular|lowcycle", help="The kind of case.")] = "gusset",
    preset: Annotated[str, Option(metavar="NAME", help="The specimen whose dimensions to start from.")] = "T25L4",
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write it in.")] = Path(),
    force: Annotated[bool, Option("--force", help="Replace the file if it is there.")] = False,
    as_json: common.AsJson = False,
    language: common.Language = "en",
) -> None:
    """Write a commented case file to start from."""
    from weldk.case.case import preset as specimen
    from weldk.cli.starters import STARTERS, text_of

    require_choice("--lang", language, LANGUAGES)
    require_choice("--kind", kind, STARTERS)
    starter = STARTERS[kind](specimen(preset))
    path = out / file
    if path.exists() and not force:
        raise InputError("{path} is already there; --force replaces it", path=path)
    write_text(path, text_of(starter, language))
    print(
        json.dumps({"format": 1, "file": str(path)}) if as_json else one_line(say("Wrote {path}", path=path), language)
    )
    if sys.stdout.isatty():
        _compile_in_background()


def _compile_in_background() -> None:
    """While a person edits the case, a small model is solved, so that the first run finds its kernels compiled."""
    crack = ["--set", "crack.depth=2", "--set", "crack.half_length=3"]
    command = [sys.executable, "-P", "-m", "weldk", "run", "T9L2", "--quality", "draft", *crack]
    silent = subprocess.DEVNULL
    with suppress(OSError):  # from the home folder, since Windows would lock the user's
        subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent, cwd=Path.home(), start_new_session=True)
