"""Write results as JSON, CSV and Excel."""

import csv
import io
import json
import re
from pathlib import Path
from typing import Any

from weldk.core.atomic import replacing, write_text
from weldk.core.types import Document
from weldk.display.outcome import Table

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")


def json_text(document: Document) -> str:
    return json.dumps(document, indent=1, allow_nan=False, default=str)


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.9g}"
    if not isinstance(value, str):
        return str(value)
    text = _CONTROL.sub(" ", value)
    # A spreadsheet would run such text as a formula.
    return f"'{text}" if _FORMULA.match(text) else text


def write_csv(path: Path, table: Table) -> None:
    """UTF-8 with a byte-order mark, without which Japanese Excel reads CP932."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in (table.header, *table.rows))
    write_text(path, text.getvalue(), "utf-8-sig")


def write_workbook(path: Path, tables: dict[str, Table]) -> None:
    import openpyxl
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for row_number, row in enumerate((table.header, *table.rows), start=1):
            for column, value in enumerate(row, start=1):
                cell = sheet.cell(row_number, column, _CONTROL.sub(" ", value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"  # never a formula
        for column, heading in enumerate(table.header, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 2, 12)
        sheet.freeze_panes = "A2"
    with replacing(path) as scratch:
        book.save(scratch)
