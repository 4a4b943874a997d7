"""Tables and charts as plain values, which the terminal, the files and the reports each draw their way."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from html import escape
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from weldk.core.errors import AnalysisError
from weldk.core.messages import code_of, joined, say
from weldk.core.reading import Reading
from weldk.core.types import Document, Floats

RESULT_FORMAT = 1
_MOST_READINGS = 24


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def of_columns(cls, title: str, columns: dict[str, Any]) -> "Table":
        return cls(title, list(columns), list(zip(*columns.values(), strict=True)))

    @classmethod
    def of_quantities(cls, title: str, rows: Sequence[tuple[str, Any, str]]) -> "Table":
        """A row for each quantity that has a value."""
        return cls(title, (say("Quantity"), say("Value"), say("Unit")), [row for row in rows if row[1] is not None])

    @classmethod
    def of_records(cls, title: str, records: Sequence[Document]) -> "Table":
        return cls(title, list(records[0]), [list(record.values()) for record in records])

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows)

    def html(self) -> str:
        def line(tag: str, cells: Sequence[Any]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(shown(cell))}</{tag}>" for cell in cells) + "</tr>"

        lines = "".join(line("td", row) for row in self.rows)
        return f"<table><caption>{escape(self.title)}</caption>{line('th', self.header)}{lines}</table>"


@dataclass(frozen=True, eq=False)
class Series:
    """Series with the same `colour` number are drawn alike; by default each gets its own."""

    label: str
    x: Sequence[Any] | Floats
    y: Sequence[Any] | Floats
    style: Literal["line", "dashed", "points", "open", "both", "guide"] = "line"
    colour: int | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    name: str
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series] = field(default_factory=list)
    log: Literal["", "x", "y", "xy"] = ""
    equal_axes: bool = False
    in_report: bool = True
    wide: bool = False


def rounded(life: float | None) -> float | None:
    """To three digits. A life's first is seldom sure, and 1 % in K moves its third."""
    return None if life is None else float(f"{life:.3g}")


def shown(value: Any) -> str:
    """A value as people read it: four significant digits, and whole numbers from a thousand up."""
    if value is None:
        return "–"
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, int | float) and math.isfinite(value) and 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:.4g}" if isinstance(value, float) else value if isinstance(value, str) else str(value)


@dataclass(frozen=True, eq=False)
class Outcome(ABC):
    """What every analysis returns. `inputs_read` says what was taken from each of the user's tables.

    `unused_inputs` are the keys that were given and had no effect, and `assumed` has each default that was taken.
    """

    inputs_read: tuple[Reading, ...] = field(default=(), kw_only=True)
    unused_inputs: tuple[str, ...] = field(default=(), kw_only=True)
    assumed: Document = field(default_factory=dict, kw_only=True)
    _used: frozenset[str] = field(default=frozenset(), kw_only=True, repr=False)
    if TYPE_CHECKING:  # each kind has this field in a place of its own

        @property
        def warnings(self) -> tuple[str, ...]: ...

    @property
    def warning_codes(self) -> tuple[str, ...]:
        """A code for each of `warnings`, which stays when the wording changes."""
        return tuple(map(code_of, self.warnings))

    def to_dict(self) -> Document:
        """The document that `--json` prints."""
        return {
            "format": RESULT_FORMAT,
            **_detached(self._document()),
            "inputs_read": [asdict(reading) for reading in self.inputs_read],
            "unused_inputs": list(self.unused_inputs),
            "assumed": _detached(self.assumed),
            "warnings": [str(warning) for warning in self.warnings],
            "warning_codes": list(self.warning_codes),
        }

    @abstractmethod
    def _document(self) -> Document: ...

    @abstractmethod
    def _summary(self) -> list[Table]: ...

    def _exports(self) -> dict[str, Table]:
        """The tables that are saved as CSV, by file name."""
        return {}

    def _repr_html_(self) -> str:
        notes = [f"<p>{escape(note)}</p>" for note in (*assumed_notes(self), *unused_notes(self))]
        notes += [f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings]
        return "".join([table.html() for table in tables_of(self)] + notes)


def _detached(value: Any) -> Any:
    """With lists and dictionaries of its own, and plain text in the place of messages."""
    if isinstance(value, dict):
        return {key: _detached(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_detached(item) for item in value]
    return str(value) if isinstance(value, str) else value


AnyOutcome = TypeVar("AnyOutcome", bound=Outcome)


def amended(outcome: AnyOutcome, warnings: Sequence[str], readings: Sequence[Reading] = ()) -> AnyOutcome:
    """With those of the warnings and readings that it does not have yet."""
    changes: dict[str, Any] = {
        "warnings": tuple(dict.fromkeys([*outcome.warnings, *warnings])),
        "inputs_read": tuple(dict.fromkeys([*outcome.inputs_read, *readings])),
    }
    return replace(outcome, **changes) if warnings or readings else outcome


def require_finite(values: Any, name: str = "") -> None:
    """Refuse a document in which any number is infinite or undefined."""
    if isinstance(values, float) and not math.isfinite(values):
        raise AnalysisError(
            "the result {name} is not a finite number; look for an input that is far too large or too small", name=name
        )
    if isinstance(values, dict):
        for key, value in values.items():
            require_finite(value, f"{name}.{key}".removeprefix("."))
    elif isinstance(values, list | tuple):
        for value in values:
            require_finite(value, name)


def finite(outcome: AnyOutcome) -> AnyOutcome:
    require_finite(outcome._document())
    return outcome


def used_keys(outcome: Outcome) -> frozenset[str]:
    """Those of its case that had a part in it, whether they were given or not."""
    return outcome._used


def unused_notes(outcome: Outcome) -> list[str]:
    if not outcome.unused_inputs:
        return []
    return [say("These keys were given, but have no effect here: {keys}.", keys=", ".join(outcome.unused_inputs))]


def assumed_notes(outcome: Outcome) -> list[str]:
    if not outcome.assumed:
        return []
    pairs = (joined((key, _as_typed(value)), " = ") for key, value in outcome.assumed.items())
    return [say("These defaults were assumed: {values}.", values=joined(pairs))]


def _as_typed(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:g}"


def tables_of(outcome: Outcome) -> list[Table]:
    """What was read, then what was found."""
    return readings_tables(outcome) + outcome._summary()


def readings_tables(outcome: Outcome) -> list[Table]:
    return [readings_table(outcome.inputs_read)] if outcome.inputs_read else []


def exports_of(outcome: Outcome) -> dict[str, Table]:
    return outcome._exports()


def readings_table(readings: Sequence[Reading]) -> Table:
    header = (
        say("File"),
        say("Role"),
        say("Column"),
        say("Unit"),
        say("Rows"),
        say("Least"),
        say("Most"),
        say("Used as"),
    )
    rows = [
        (PurePath(one.file).name, one.role, one.column, one.unit, one.rows, one.min, one.max, _conversion(one))
        for one in readings[:_MOST_READINGS]
    ]
    if len(readings) > len(rows):
        return Table(
            say("What was read (the first {shown} of {count})", shown=len(rows), count=len(readings)), header, rows
        )
    return Table(say("What was read"), header, rows)


def _conversion(reading: Reading) -> str | None:
    if reading.factor is None or reading.factor == 1:
        return reading.used_as
    return f"× {reading.factor:.5g} {reading.used_as or ''}".strip()
