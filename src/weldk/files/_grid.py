"""From a file to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path

from weldk._errors import InputError
from weldk.files._clock import DATE, TIME_OF_DAY
from weldk.files._numbers import Cell, is_number
from weldk.files._text import MEGABYTE, plain

MOST_ROWS = 200_000
_MOST_COLUMNS = 2000
_MOST_UNPACKED = 300 * MEGABYTE
SPACES = " "
# Neither Excel's #N/A nor a specimen called #3 starts a comment.
# Nor do the stars that stand for a number too large for its field.
_COMMENT = re.compile(r"\s*\"?(%(?![\",;\t]|strain)|#(?![A-Z/0]+[!?A]|\d+\"?[,;\t])|\*(?!\*{2,11}\s*$)|!|//)")
_SAMPLE = 300
# Between spaces, a date and its time are one cell, and so are the two ends of a class.
_WORD = re.compile(rf'"[^"]*"|(?:{DATE}) {TIME_OF_DAY}(?!\S)|[\d.,]+ (?:[-~～–]|to) [\d.,]+(?!\S)|[<>≥≤]=? \d\S*|\S+')


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[Cell]
    text: str = ""
    comment: bool = False


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[Line]
    delimiter: str = ""


def split_line(text: str, delimiter: str) -> list[Cell]:
    if delimiter == SPACES:
        return [cell.strip('"') for cell in (word[0] for word in _WORD.finditer(text))]
    cells = _parse(text, delimiter) if '"' in text else text.split(delimiter)
    return [cell.strip() for cell in cells]


def _parse(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [text]


def split_text(number: int, text: str, delimiter: str) -> Line:
    comment = _COMMENT.match(text)
    text = text[comment.end() :].lstrip("%#*!") if comment else text
    cells = split_line(text, delimiter)
    if len(cells) > _MOST_COLUMNS:
        raise InputError("line {line} has more than the limit of {limit} columns", line=number, limit=_MOST_COLUMNS)
    return Line(number, cells, text, bool(comment))


def _delimiter(texts: list[str], decimal: str | None) -> str:
    """The first separator under which the lines with digits fall into clean cells."""
    sample = [text for text in texts[:_SAMPLE] + texts[-_SAMPLE:] if text.strip() and not _COMMENT.match(text)]
    numeric = [text for text in sample if re.search(r"\d", text)]
    for delimiter in "\t;|,，":
        rows = [split_line(text, delimiter) for text in numeric if delimiter in text]
        rows = [row for row in rows if len(row) > 1 and any(map(is_number, row))]
        others = [text for text in numeric if delimiter not in text and any(map(is_number, text.split()))]
        if not rows or 2 * len(rows) < len(others):
            continue
        # Two numbers left in one cell show that spaces are what separates.
        joined = [c for row in rows for c in map(str, row) if len(c.split()) > 1 and all(map(is_number, c.split()))]
        headed = any(delimiter in text and not any(map(is_number, split_line(text, delimiter))) for text in sample)
        if joined and not (all(map(is_number, joined)) and (headed or delimiter != ",")):
            continue
        one_column = all(is_number(text) for text in numeric if delimiter in text) and not headed
        if delimiter == "," and one_column and (decimal == "," or _has_single_heading(sample)):
            continue
        return delimiter
    spaced = (words for text in numeric if len(words := text.split()) > 1)
    return SPACES if any(is_number(words[-1]) or sum(map(is_number, words)) > 1 for words in spaced) else ";"


def _has_single_heading(sample: list[str]) -> bool:
    """Lines such as 12,5 under one heading are one column with decimal commas."""
    return not is_number(sample[0])


def text_sheet(numbered: list[tuple[int, str]], decimal: str | None) -> Sheet:
    texts = [text for _, text in numbered]
    declared = re.fullmatch(r'"?sep=(.)"?', texts[0].strip(" ")) if texts else None
    delimiter = declared[1] if declared else _delimiter(texts, decimal)
    lines, open_text = [], ""
    for position, (number, text) in enumerate(numbered):
        text = open_text + text
        # A spreadsheet's cell can hold a line break, inside quotes.
        closes_soon = text.count('"') % 2 and any('"' in later for later in texts[position + 1 : position + 4])
        if closes_soon and re.search(rf'(^|{re.escape(delimiter)})"[^"]*$', text):
            open_text = text + " "
            continue
        open_text = ""
        lines.append(split_text(number, text, delimiter))
    return Sheet("", lines, delimiter)


def require_rows(path: Path, count: int, most: int = MOST_ROWS) -> None:
    if count > most:
        raise InputError("{path} has more than the limit of {most:,} rows for this kind of table", path=path, most=most)


def is_workbook(data: bytes, path: Path) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("{path} is an old or password-protected Excel file; save it as .xlsx or CSV", path=path)
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, path: Path, most_rows: int) -> list[Sheet]:
    import openpyxl

    sheets, count = [], 0
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MOST_UNPACKED:
            raise InputError(
                "{path} unpacks to more than the limit of {most} MB", path=path, most=_MOST_UNPACKED // MEGABYTE
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # many programs record them wrongly
                lines = []
                for number, row in enumerate(sheet.iter_rows(), start=1):
                    cells = [_excel_cell(cell.value, cell.number_format) for cell in row[:_MOST_COLUMNS]]
                    if any(cell != "" for cell in cells):
                        lines.append(Line(number, cells, " ".join(plain(str(cell)) for cell in cells)))
                        require_rows(path, count := count + 1, most_rows)
                sheets.append(Sheet(sheet.title, lines))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError("{path} cannot be read as an Excel workbook: {reason}", path=path, reason=error) from error
    return sheets


def _excel_cell(value: object, number_format: str | None) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Excel shows 0.05 as 5 %, and the header then says %.
        return f"{100 * value:.12g}%" if "%" in (number_format or "") else float(value)
    return "" if value is None else str(value).strip()
