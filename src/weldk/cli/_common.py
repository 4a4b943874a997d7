"""What the commands share: options, progress and printing."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Argument, Option

from weldk._atomic import require_writable
from weldk._errors import InputError, require_choice

if TYPE_CHECKING:
    from weldk._display import Outcome
    from weldk._types import Progress
    from weldk.files._reader import ReadOptions

Kind = TypeVar("Kind")


def _reading(flag: str, metavar: str, text: str) -> Any:
    return Option(flag, metavar=metavar, help=text, rich_help_panel="Reading tables")


CaseArgument = Annotated[str, Argument(metavar="CASE", help="A case file, or a preset's name.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Override a key, as in crack.depth=2.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document.")]
Out = Annotated[Path | None, Option("--out", metavar="DIR", help="Write the results, figures and report here.")]
NoFigures = Annotated[bool, Option("--no-figures", help="With --out, write no figures and no report.")]
Language = Annotated[str, Option("--lang", metavar="en|ja", help="The language of the report.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Use this Dask scheduler instead of local workers.")]
Workers = Annotated[int | None, Option(help="Local worker processes; by default one for each core.")]
StoreFolder = Annotated[Path | None, Option("--store", metavar="DIR", help="The result store; by default DIR/store.")]
Columns = Annotated[
    list[str] | None, _reading("--column", "ROLE=NAME", "Choose a column by name or number: stress=S22.")
]
Units = Annotated[list[str] | None, _reading("--unit", "ROLE=UNIT", "Give a column's unit: distance=m.")]
WhichTable = Annotated[str | None, _reading("--table", "N", "Choose among several tables or sheets.")]
Decimal = Annotated[str | None, _reading("--decimal", "MARK", "The decimal mark: . or ,")]
Encoding = Annotated[str | None, _reading("--encoding", "NAME", "The text's encoding, such as cp932.")]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def one_line(text: str) -> str:
    """A user's text can neither break the line nor steer the terminal."""
    return _CONTROL.sub(" ", text)


def pairs(flag: str, items: list[str] | None) -> dict[str, str]:
    for item in items or []:
        if "=" not in item:
            raise InputError(f"{flag} {item} needs the form NAME=VALUE")
    return {key.strip().lower(): value for key, _, value in (item.partition("=") for item in items or [])}


def overrides(settings: list[str] | None, **flags: Any) -> dict[str, Any]:
    """--set, then the flags that stand for a key: mesh__quality for mesh.quality."""
    from weldk.files._case_file import parse_value

    given = {key: text if key == "name" else parse_value(text) for key, text in pairs("--set", settings).items()}
    return given | {key.replace("__", "."): value for key, value in flags.items() if value is not None}


def reading(
    columns: list[str] | None, units: list[str] | None, table: str | None, decimal: str | None, encoding: str | None
) -> "ReadOptions":
    from weldk.files._reader import ReadOptions

    named = {"columns": pairs("--column", columns), "units": pairs("--unit", units)}
    return ReadOptions(columns=named["columns"], units=named["units"], table=table, decimal=decimal, encoding=encoding)


def read_case(source: str, kind: type[Kind], values: dict[str, Any], options: "ReadOptions") -> tuple[Kind, list[str]]:
    from weldk.files._case_file import read_source
    from weldk.study._parse import build_case

    read = read_source(source, values, options)
    case = build_case(read.mapping)
    if not isinstance(case, kind):
        command = {"Case": "run or life", "TubularCase": "tubular", "LowCycleCase": "lowcycle"}[type(case).__name__]
        raise InputError(f"{source} is a case for weldk {command}")
    return case, read.notes + ["[sweep] was ignored; weldk sweep runs it."] * (read.sweep is not None)


@contextmanager
def _progress() -> Iterator["Progress"]:
    if not sys.stderr.isatty():
        yield lambda message: print(one_line(message), file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(one_line(message)))


def perform(
    analysis: Callable[["Progress"], "Outcome"],
    notes: list[str],
    as_json: bool,
    out: Path | None,
    no_figures: bool,
    language: str,
) -> "Outcome":
    """Run an analysis, save it and print it. `notes` are what the readers had to assume."""
    from weldk.files._export import json_text
    from weldk.report._language import LANGUAGES
    from weldk.report._save import save, with_warnings

    require_choice("--lang", language, LANGUAGES)
    if out is not None:
        require_writable(out)
    with _progress() as progress:
        outcome = with_warnings(analysis(progress), notes)
        if out is not None:
            progress(f"Writing to {out}")
            outcome = save(outcome, out, figures=not no_figures, lang=language)
    if as_json:
        print(json_text(outcome.to_dict()))
    else:
        _print(outcome)
    return outcome


def _print(outcome: "Outcome") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    from weldk._display import shown

    console = Console(markup=False, emoji=False, highlight=False)
    for table in outcome._summary():
        drawn = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for column, heading in enumerate(table.header):
            numeric = table.is_numeric(column)
            drawn.add_column(one_line(heading), justify="right" if numeric else "left", overflow="fold")
        for row in table.rows:
            drawn.add_row(*(one_line(shown(cell)) for cell in row))
        console.print(f"\n{table.title}", style="bold")
        console.print(drawn)
    for number, warning in enumerate(outcome.warnings):
        console.print("\n" * (number == 0) + f"Warning: {one_line(warning)}", style="yellow", soft_wrap=True)
