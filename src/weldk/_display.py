"""Tables and charts as plain values, which the terminal, the files and the reports each draw their way."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

from weldk._types import Document, Floats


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
        return cls(title, ("Quantity", "Value", "Unit"), [row for row in rows if row[1] is not None])

    @classmethod
    def of_records(cls, title: str, records: Sequence[Document]) -> "Table":
        return cls(title, list(records[0]), [list(record.values()) for record in records])

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows)

    def html(self) -> str:
        def line(tag: str, cells: Sequence[Any]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(shown(cell))}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(line("td", row) for row in self.rows)
        return f"<table><caption>{escape(self.title)}</caption>{line('th', self.header)}{body}</table>"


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


def shown(value: Any) -> str:
    """A value as people read it: four significant digits, and whole numbers from a thousand up."""
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and math.isfinite(value) and 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:.4g}" if isinstance(value, float) else value if isinstance(value, str) else str(value)


class Outcome(ABC):
    """What every analysis returns."""

    warnings: tuple[str, ...]

    @abstractmethod
    def to_dict(self) -> Document:
        """The document that `--json` prints."""

    @abstractmethod
    def _summary(self) -> list[Table]: ...

    def _exports(self) -> dict[str, Table]:
        """The tables that are saved as CSV, by file name."""
        return {}

    def _repr_html_(self) -> str:
        notes = [f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings]
        return "".join([table.html() for table in self._summary()] + notes)
