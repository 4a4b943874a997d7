"""The rows of a record as arrays. A long one goes through NumPy's compiled reader, a piece at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.core.errors import InputError
from weldk.core.types import Floats, Ints
from weldk.io.tables.blocks import is_footer, is_remark, is_ruler, value_columns
from weldk.io.tables.cells import DROP_OUT, OVERLOAD
from weldk.io.tables.clock import Stamps, parse_stamps
from weldk.io.tables.columns import Columns, not_a_number
from weldk.io.tables.grid import SPACES, Line, split_text
from weldk.io.tables.numbers import Cell, as_text, to_number
from weldk.io.tables.table import shown_decimal
from weldk.io.tables.text import plain

_FEW = 100  # lines; where the compiled reader fails, it is tried on smaller pieces down to this


@dataclass(frozen=True, eq=False)
class Samples:
    """By column. A drop-out is NaN, and an overload infinite."""

    lines: Ints
    values: dict[int, Floats]
    stamps: dict[int, Stamps]


def read_samples(table: Columns, numeric: list[int], stamped: list[int]) -> Samples:
    if (channels := table.block.sheet.channels) is not None:
        numbers = np.arange(1, len(channels.values[0]) + 1, dtype=np.int32)
        return Samples(numbers, {column: np.asarray(channels.values[column], dtype=float) for column in numeric}, {})
    table.require_no_strays(numeric)
    reader = _Reader(table, numeric, stamped)
    parts = [reader.by_cell(table.block.rows)]
    if table.rest is not None:
        first = table.rest.first
        for piece in table.rest.pieces:
            lines = piece.removesuffix("\n").split("\n")
            parts += reader.in_bulk(lines, first)
            first += len(lines)
    return Samples(
        np.concatenate([part.lines for part in parts]),
        {column: np.concatenate([part.values.pop(column) for part in parts]) for column in numeric},
        {column: _joined([part.stamps.pop(column) for part in parts]) for column in stamped},
    )


def _joined(parts: list[Stamps]) -> Stamps:
    return Stamps(np.concatenate([part.date for part in parts]), np.concatenate([part.seconds for part in parts]))


def _without_digits(line: Line) -> str:
    return re.sub(r"[\d\s]", "", line.text)


class _Reader:
    def __init__(self, table: Columns, numeric: list[int], stamped: list[int]) -> None:
        self.table = table
        self.numeric = numeric
        self.stamped = stamped
        block = table.block
        self.delimiter = block.sheet.delimiter
        self.decimal = table.decimal({column: table.cells(column) for column in numeric})
        self.header_lines = {_without_digits(line) for line in table.header.lines}
        self.closing_line: Line | None = None  # text that is no row, after which no row may follow
        if table.rest is not None:
            later = (line for line in block.sheet.lines if line.number > block.rows[-1].number)
            list(self._rows_among(later))
        # Reading the first column too keeps a footer such as "Max,74" from passing for a row.
        guard = [block.filled[0]] if block.filled[0] in table.numeric else []
        self.parsed = list(dict.fromkeys([*numeric, *guard]))
        self.stamp_width = 10 + max(
            (len(as_text(cell)) for column in stamped for cell in block.cells(column)), default=0
        )
        counts = {row.text.count(self.delimiter) for row in block.rows[1:]}
        self.separators = counts.pop() if len(counts) == 1 and self.delimiter != SPACES else None
        # Between spaces, NumPy takes a date and its time for two cells.
        spaced = [
            column for column in table.stamped if self.delimiter == SPACES and " " in as_text(block.cells(column)[0])
        ]
        self.split_stamps = [] if '"' in block.rows[0].text else spaced

    def by_cell(self, rows: list[Line]) -> Samples:
        def cells(column: int) -> list[Cell]:
            return [row.cells[column] if column < len(row.cells) else "" for row in rows]

        self.decimal = self.decimal or shown_decimal([cell for column in self.numeric for cell in cells(column)])
        values = {
            column: np.array([self._value(cell, row, column) for row, cell in zip(rows, cells(column), strict=True)])
            for column in self.numeric
        }
        texts = {column: np.array([plain(as_text(cell)) for cell in cells(column)]) for column in self.stamped}
        lines = np.array([row.number for row in rows], dtype=np.int32)
        return Samples(lines, values, {column: parse_stamps(text) for column, text in texts.items()})

    def _value(self, cell: Cell, row: Line, column: int) -> float:
        if (value := to_number(cell, self.decimal or ".")) is not None:
            return value
        text = plain(as_text(cell))
        if (value := to_number(re.sub(r" ?(%|MPa|N/mm2|ksi|με|s)$", "", text), self.decimal or ".")) is not None:
            return value
        if OVERLOAD.fullmatch(text):
            return np.inf
        if DROP_OUT.fullmatch(text):
            return np.nan
        raise not_a_number(row.number, column, cell)

    def in_bulk(self, lines: list[str], first: int) -> list[Samples]:
        if (samples := self._compiled(lines, first)) is not None:
            self._require_open(first)
            return [samples]
        if len(lines) > _FEW:
            step = len(lines) // 8 + 1
            return [
                part for at in range(0, len(lines), step) for part in self.in_bulk(lines[at : at + step], first + at)
            ]
        split = (split_text(number, text, self.delimiter) for number, text in enumerate(lines, first))
        rows = list(self._rows_among(split))
        return [self.by_cell(rows)] if rows else []

    def _rows_among(self, lines: Iterator[Line]) -> Iterator[Line]:
        for line in lines:
            is_overload = len(line.cells) == 1 and "+++" in line.text
            if (is_ruler(line) and not is_overload) or is_remark(line):
                continue
            if value_columns(line) and not is_footer(line):
                self._require_open(line.number)
                named = len(self.table.header.headings)
                if named and any(to_number(cell, ".") is not None for cell in line.cells[named:]):
                    raise InputError(
                        "line {line} has more numbers than the header has columns; is a comma inside a number?",
                        line=line.number,
                    )
                yield line
            elif _without_digits(line) not in self.header_lines and not is_footer(line):
                self.closing_line = self.closing_line or line

    def _require_open(self, number: int) -> None:
        if self.closing_line is not None:
            raise InputError(
                "line {line} ({text}) is not a row, and rows follow it from line {later}; mend it, or split the file "
                "there",
                line=self.closing_line.number,
                text=self.closing_line.text[:40],
                later=number,
            )

    def _compiled(self, lines: list[str], first: int) -> Samples | None:
        """None if any line is not a plain row."""
        numbers = np.arange(first, first + len(lines), dtype=np.int32)
        if "" in lines:
            numbers = numbers[[line != "" for line in lines]]
            lines = list(filter(None, lines))
        text = "\n".join(lines)
        if (
            not text.strip()
            or "#" in text
            or (self.separators and text.count(self.delimiter) != self.separators * len(lines))
        ):
            return None
        tidy = text if text.isascii() else plain(f"|{text}|")[1:-1]
        if self.decimal == "," and self.delimiter != ",":
            tidy = tidy.replace(",", ".")
        if self.delimiter != SPACES and " " in as_text(self.table.block.rows[0].cells[self.numeric[0]]):
            tidy = re.sub(r"(?<=[+-]) +", "", tidy)
        fields: list[tuple[int, Any]] = [(self._place(column), float) for column in self.parsed]
        for column in self.stamped:
            fields += [
                (self._place(column) + part, f"U{self.stamp_width}")
                for part in range(1 + (column in self.split_stamps))
            ]
        try:
            found = np.loadtxt(
                lines if tidy is text else tidy.split("\n"),
                dtype=[(f"f{place}", kind) for place, kind in fields],
                usecols=[place for place, _ in fields],
                delimiter=None if self.delimiter == SPACES else plain(self.delimiter) or self.delimiter,
                quotechar='"',
                comments=None,
                ndmin=1,
            )
        except ValueError:
            return None
        stamps = {column: parse_stamps(self._stamp_cells(found, column)) for column in self.stamped}
        if len(found) != len(numbers) or any(np.isnan(part.seconds).any() for part in stamps.values()):
            return None
        return Samples(numbers, {column: found[f"f{self._place(column)}"].copy() for column in self.numeric}, stamps)

    def _place(self, column: int) -> int:
        return column + sum(earlier < column for earlier in self.split_stamps)

    def _stamp_cells(self, found: Any, column: int) -> Any:
        cells = found[f"f{self._place(column)}"]
        return cells + " " + found[f"f{self._place(column) + 1}"] if column in self.split_stamps else cells
