"""Saved Fg tables."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from weldk.case.mapping import plain_key
from weldk.core.errors import InputError, concerning
from weldk.core.reading import Reading
from weldk.core.types import Document
from weldk.io.readers.keyed_tables import keyed_block, records_of
from weldk.io.tables.columns import Intake
from weldk.study.fg_table import PARAMETERS, FgTable, curves_by_name, later_parameters, table_of_rows

_NUMBERS = ("format", *PARAMETERS, "size_mm", "fg")


def load_fg_table(path: str | Path) -> FgTable:
    """Read the fg_table.csv or fg_table.xlsx that `weldk table` or `save` wrote."""
    return read_fg_table(Intake(), Path(path))


def read_fg_table(intake: Intake, path: Path) -> FgTable:
    own = Intake(intake.options)
    try:
        with concerning(path):
            table = table_of_rows(map(_tidy, _as_written(path)))
    except (OSError, ValueError, csv.Error):  # not as weldk left it
        rows = _as_saved_again(own, path)
        with concerning(path):
            table = table_of_rows(map(_tidy, rows))
    curves = [curve for _, of_joint in curves_by_name(table) for curve in of_joint.values()]
    count = sum(len(curve.sizes) for curve in curves)
    extremes = float(min(curve.values.min() for curve in curves)), float(max(curve.values.max() for curve in curves))
    reading = Reading("fg-table", str(path), "fg", "fg", None, count, *extremes)
    intake.readings.append(reading)
    intake.notes += own.notes
    return replace(table, warnings=tuple(own.notes), inputs_read=(reading,))


def _tidy(row: Document) -> Document:
    return row | {"name": re.sub(r"^'(?=[=+\-@])", "", row.get("name", "")), "point": plain_key(row.get("point"))}


def _as_written(path: Path) -> Iterator[Document]:
    """Row by row, so that any table that weldk can write, it can read."""
    if not path.is_file():  # a pipe can be read only once
        raise ValueError(path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        header = file.readline(2000).strip().split(",")
        later = [key for key in later_parameters() if key in header]
        if header != ["format", "name", *PARAMETERS, *later, "point", "size_mm", "fg"]:
            raise ValueError(path)
        for cells in csv.reader(file):
            row: Document = dict(zip(header, cells, strict=True))
            yield row | {key: float(row[key]) for key in (*_NUMBERS, *later)}


def _as_saved_again(intake: Intake, path: Path) -> list[Document]:
    block = keyed_block(
        intake, path, intake.options, lambda text: plain_key(text) in ("point", "size_mm", "fg"), is_long=True
    )
    with concerning(path):
        keys = {
            i: plain_key(named.text.partition(" [")[0]) for i, named in enumerate(block.header.headings) if named.text
        }
        # weldk writes a decimal point; a table saved again with commas has many that show it.
        records = records_of(block, keys, {"name", "point"}, intake.options)
        numbers = [*_NUMBERS, *(key for key in later_parameters() if key in keys.values())]
        for row, record in zip(block.rows, records, strict=True):
            if bad := next((key for key in numbers if not isinstance(record.get(key), float)), None):
                raise InputError("line {line} has no number for {key}", line=row.number, key=bad)
    return records
