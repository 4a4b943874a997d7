"""What the commands share: their options, and reading a case."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Argument, Option

from weldk.core.errors import InputError, require_choice
from weldk.core.messages import LANGUAGES, caution

if TYPE_CHECKING:
    from weldk.io.tables.columns import Intake

Kind = TypeVar("Kind")

CaseArgument = Annotated[str, Argument(metavar="CASE", help="A case file, or a preset's name.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Override a key, as in crack.depth=2.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document.")]
Language = Annotated[str, Option("--lang", metavar="en|ja", help="The language of the report and of all messages.")]
Solver = Annotated[
    str | None, Option(metavar="weldk|scikit-fem", help="The same as mesh.solver: scikit-fem is a slow cross-check.")
]
Days = Annotated[float | None, Option(help="How many days the histogram or history stands for.")]
Scale = Annotated[float | None, Option(help="Multiply the histogram or history by this.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Use this Dask scheduler instead of local workers.")]
Workers = Annotated[int | None, Option(help="Local worker processes; by default as many as cores and memory allow.")]
Wait = Annotated[float, Option(metavar="SECONDS", help="How long a scheduler may be without workers.")]
StoreFolder = Annotated[Path | None, Option("--store", metavar="DIR", help="The result store; by default DIR/store.")]

_OUTPUT_OPTIONS = {
    "as_json": (AsJson, False),
    "out": (Annotated[Path | None, Option(metavar="DIR", help="Write the results, figures and report here.")], None),
    "no_figures": (Annotated[bool, Option("--no-figures", help="With --out, write no figures and no report.")], False),
    "language": (Language, "en"),
}
_READING_OPTIONS = {
    "column": (list[str], "ROLE=NAME", "Choose a column by name or number: stress=S22, or history.stress=3."),
    "unit": (list[str], "ROLE=UNIT", "Give a column's unit: distance=m, or for one file profile.stress=Pa."),
    "table": (str, "N", "Choose among several tables or sheets."),
    "decimal": (str, "MARK", "The decimal mark: . or ,"),
    "encoding": (str, "NAME", "The text's encoding, such as cp932."),
    "rate": (float, "HZ", "The sampling rate of a history."),
    "dropouts": (str, "skip|keep", "Leave out drop-outs and overloads, or keep numbers that look like them."),
    "origin": (list[str], "X", "The toe's coordinate in a profile: 10, or surface=125."),
    "thickness": (float, "MM", "The thickness that a profile's depth is divided by."),
    "stress_ratio": (float, "R", "The stress ratio of tests that give only their largest stress."),
    "runout_at": (float, "CYCLES", "Tests that lasted this long ran out."),
}
TABLES = ("column", "unit", "table", "decimal", "encoding")
RECORDS = (*TABLES, "rate", "dropouts")
PROFILES = ("origin", "thickness")


@dataclass(frozen=True)
class Shared:
    """The options that every analysis takes. `intake` reads its tables."""

    as_json: bool
    out: Path | None
    no_figures: bool
    language: str
    intake: "Intake"


def with_shared_options(*reading: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the options for output, and the named ones for reading, in place of its first parameter."""
    added = dict(_OUTPUT_OPTIONS)
    for name in reading:
        kind, metavar, text = _READING_OPTIONS[name]
        added[name] = Annotated[kind | None, Option(metavar=metavar, help=text, rich_help_panel="Reading tables")], None

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def command(**given: Any) -> None:
            require_choice("--lang", given["language"], LANGUAGES)
            intake = _intake({name: given.pop(name) for name in reading})
            function(Shared(**{name: given.pop(name) for name in _OUTPUT_OPTIONS}, intake=intake), **given)

        parameters = list(inspect.signature(function).parameters.values())[1:] + [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            for name, (annotation, default) in added.items()
        ]
        vars(command)["__signature__"] = inspect.Signature(parameters)
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return command

    return decorate


def _intake(given: dict[str, Any]) -> "Intake":
    from weldk.io.tables.columns import Intake
    from weldk.io.tables.options import ReadOptions

    columns = pairs("--column", given.pop("column", None))
    units = pairs("--unit", given.pop("unit", None))
    origins = {}
    for item in given.pop("origin", None) or []:
        kind, _, value = item.rpartition("=")
        require_choice("--origin", kind or "profile", ("profile", "surface", "averaged", "residual"))
        try:
            origins[kind or "profile"] = float(value)
        except ValueError:
            raise InputError("--origin {item} needs a number", item=item) from None
    return Intake(ReadOptions(columns=columns, units=units, origins=origins, **given))


def pairs(flag: str, items: list[str] | None) -> dict[str, str]:
    for item in items or []:
        if "=" not in item:
            raise InputError("{flag} {item} needs the form NAME=VALUE", flag=flag, item=item)
    return {key.strip().lower(): value for key, _, value in (item.partition("=") for item in items or [])}


def overrides(settings: list[str] | None, **flags: Any) -> dict[str, Any]:
    """--set, then the flags that stand for a key: mesh__quality for mesh.quality."""
    from weldk.io.case_file import parse_value

    given = {key: text if key == "name" else parse_value(text) for key, text in pairs("--set", settings).items()}
    return given | {key.replace("__", "."): value for key, value in flags.items() if value is not None}


def read_case(source: str, kind: type[Kind], values: dict[str, Any], intake: "Intake") -> Kind:
    from weldk.io.case_file import read_case_file
    from weldk.study.cases import build_case

    read = read_case_file(source, values, intake)
    case = build_case(read.mapping)
    if not isinstance(case, kind):
        command = {"Case": "run|life|assess", "TubularCase": "tubular", "LowCycleCase": "lowcycle"}[type(case).__name__]
        raise InputError("{source} is a case for weldk {command}", source=source, command=command)
    if read.sweep is not None:
        intake.notes.append(caution("sweep-ignored", "[sweep] was ignored; weldk sweep runs it."))
    return case
