"""Run an analysis for a command: show its progress, save it and print it."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from weldk.cli.common import Shared
from weldk.core.atomic import require_writable
from weldk.core.messages import say, translate

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

    from weldk.core.types import Progress
    from weldk.display.outcome import Outcome

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")

_LONGEST_NAME, _LONGEST_HEADING_WORD = 26, 9  # characters


def one_line(text: str, language: str) -> str:
    """A user's text can neither break the line nor steer the terminal."""
    return _CONTROL.sub(" ", translate(text, language))


@contextmanager
def _progress(language: str) -> Iterator["Progress"]:
    if not sys.stderr.isatty():
        yield lambda message: print(one_line(message, language), file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(one_line(message, language)))


def perform(shared: Shared, analysis: Callable[["Progress"], "Outcome"]) -> "Outcome":
    from weldk.display.outcome import amended, finite
    from weldk.io.export import json_text
    from weldk.report.save import save

    shared.intake.require_options_used()
    if shared.out is not None:
        require_writable(shared.out)
    with _progress(shared.language) as progress:
        outcome = amended(finite(analysis(progress)), shared.intake.notes, shared.intake.readings)
        if shared.out is not None:
            progress(say("Writing to {folder}", folder=shared.out))
            outcome = save(outcome, shared.out, figures=not shared.no_figures, lang=shared.language)
    if shared.as_json:
        print(json_text(outcome.to_dict()))
    else:
        _print(outcome, shared.language)
    return outcome


def _hold_words_whole(console: "Console", table: "Table") -> None:
    """A folded number or name reads as another. A heading with no spaces, as in Japanese, may fold anywhere."""
    for column in table.columns:
        widest = max((console.measure(cell).maximum for cell in column.cells), default=0)
        is_single_words = all(" " not in str(cell) for cell in column.cells) and widest <= _LONGEST_NAME
        if column.justify == "right" or is_single_words:
            column.width = max(widest, min(console.measure(column.header).minimum, _LONGEST_HEADING_WORD))


def _print(outcome: "Outcome", language: str) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from weldk.display.outcome import assumed_notes, shown, tables_of, unused_notes

    console = Console(markup=False, emoji=False, highlight=False)
    for table in tables_of(outcome):
        drawn = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for column, heading in enumerate(table.header):
            justify = "right" if table.is_numeric(column) else "left"
            drawn.add_column(Text(one_line(heading, language), no_wrap=False), justify=justify, overflow="fold")  # type: ignore[arg-type]
        for row in table.rows:
            drawn.add_row(*(one_line(shown(cell), language) for cell in row))
        if console.measure(drawn, options=console.options.update_width(1000)).maximum > console.width:
            _hold_words_whole(console, drawn)
        console.print(f"\n{one_line(table.title, language)}", style="bold")
        console.print(drawn)
    for note in assumed_notes(outcome):
        console.print(f"\n{one_line(note, language)}", style="dim")
    if outcome.warnings or outcome.unused_inputs:
        console.print()
    for note in unused_notes(outcome):
        console.print(one_line(note, language), style="yellow", soft_wrap=True)
    for warning in outcome.warnings:
        console.print(one_line(say("Warning: {text}", text=warning), language), style="yellow", soft_wrap=True)
