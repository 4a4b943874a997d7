"""From an Excel workbook to rows of cells, each as Excel shows it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from weldk.core.errors import InputError
from weldk.io.tables.blocks import is_footer
from weldk.io.tables.grid import MOST_COLUMNS, Line, Sheet, require_rows
from weldk.io.tables.numbers import Cell
from weldk.io.tables.text import MEGABYTE, plain

_MOST_UNPACKED = 300 * MEGABYTE
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# A formula with no value beside it. One whose value is an empty text has the type "str".
_BARE_FORMULA = re.compile(rb'<c r="([A-Z]+(\d+))"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')  # in a number format


def is_workbook(data: bytes, path: Path) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("{path} is an old or password-protected Excel file; save it as .xlsx or CSV", path=path)
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, path: Path, most_rows: int) -> list[Sheet]:
    import openpyxl

    sheets = []
    count = 0
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
            raise InputError(
                "{path} unpacks to more than the limit of {most} MB", path=path, most=_MOST_UNPACKED // MEGABYTE
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                lines = []
                for line in _lines(sheet):
                    lines.append(line)
                    require_rows(path, count := count + 1, most_rows)
                # In the mode that spares memory, openpyxl shows neither merged cells nor formulas.
                source = archive.read(_part_of(sheet))
                _require_stored_values(source, lines, path)
                _fill_merged_rows(source, lines)
                sheets.append(Sheet(sheet.title, lines))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError("{path} cannot be read as an Excel workbook: {reason}", path=path, reason=error) from error
    return sheets


def _part_of(sheet: Any) -> str:
    """The name of a sheet's file within the workbook."""
    return str(vars(sheet)["_worksheet_path"])


def _lines(sheet: Any) -> Iterator[Line]:
    sheet.reset_dimensions()  # many programs record them wrongly
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells = [_cell(cell.value, cell.number_format or "") for cell in row[:MOST_COLUMNS]]
        if any(cell != "" for cell in cells):
            yield Line(number, cells, " ".join(plain(str(cell)) for cell in cells))


def _cell(value: object, number_format: str) -> Cell:
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else str(value).strip()
    if "%" not in number_format:
        return float(value)
    # Excel shows 0.05 as 5 %, and the header then says %. A % in quotes is only written after the number.
    return f"{(100 if '%' in _LITERAL.sub('', number_format) else 1) * value:.12g}%"


def _require_stored_values(source: bytes, lines: list[Line], path: Path) -> None:
    bare = _BARE_FORMULA.findall(source)
    totals = {line.number for line in lines if is_footer(line)} if bare else set()
    for cell in (cell for cell, row in bare if int(row) not in totals):
        raise InputError(
            "{path}: the cell {cell} has a formula with no stored value; open the workbook in Excel, and save it once",
            path=path,
            cell=cell.decode(),
        )


def _fill_merged_rows(source: bytes, lines: list[Line]) -> None:
    """A cell that is merged downward holds for each of its rows. Headings are left as they are."""
    from openpyxl.utils import range_boundaries

    merged = _MERGED.findall(source)
    rows = (
        {line.number: line.cells for line in lines if any(isinstance(cell, float) for cell in line.cells)}
        if merged
        else {}
    )
    for reference in merged:
        column, top, _, bottom = range_boundaries(reference.decode())
        if top not in rows or column > len(rows[top]):
            continue
        for cells in (rows[number] for number in range(top + 1, min(bottom, lines[-1].number) + 1) if number in rows):
            cells += [""] * (column - len(cells))
            cells[column - 1] = rows[top][column - 1]
