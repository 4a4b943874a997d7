"""From a file to rows of cells."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from weldk.core.errors import InputError
from weldk.core.types import Floats
from weldk.io.tables.clock import DATE, TIME_OF_DAY
from weldk.io.tables.numbers import Cell, is_number
from weldk.io.tables.text import plain

MOST_ROWS = 200_000
MOST_COLUMNS = 2000
SPACES = " "
# Neither Excel's #N/A nor a specimen called #3 or #3 east starts a comment.
# Nor do the stars that stand for a number too large for its field.
_NUMBERED_NAME = r"\d+\"?[,;\t]|\d+[\s_-]?[^\W\d][^,;\t]*[,;\t][ \"]*-?\d"
_COMMENT = re.compile(rf"\s*\"?(%(?![\",;\t]|strain)|#(?![A-Z/0]+[!?A]|{_NUMBERED_NAME})|\*(?!\*{{2,11}}\s*$)|!|//)")
_SAMPLE = 300
_WITH_UNIT = re.compile(r"[+-]?\d[\d.,]* ?[^\d\s]\S*")
_DECIMAL = r"(?:\d+\.\d*|\.\d+)(?:[eEdD][+-]\d\d\d?)?"
_GLUED = re.compile(rf"(?<!\S)[+-]?{_DECIMAL}(?:-{_DECIMAL})+(?!\S)")
# Between spaces, a date and its time are one cell, and so are the two ends of a class.
_WORD = re.compile(rf'"[^"]*"|(?:{DATE}) {TIME_OF_DAY}(?!\S)|[\d.,]+ (?:[-~～–]|to) [\d.,]+(?!\S)|[<>≥≤]=? \d\S*|\S+')


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[Cell]
    text: str = ""
    comment: bool = False


@dataclass(frozen=True, eq=False)
class Channels:
    """The columns of a binary file, which says itself what their names and units are. `interval` is in seconds."""

    names: list[str]
    units: list[str]
    values: list[Floats]
    interval: float | None
    is_from_logger: bool


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[Line]
    delimiter: str = ""
    channels: Channels | None = None


def _unglued(text: str) -> str:
    """Numbers of a fixed width touch at a minus sign. A class such as 12.5-17.5 is left as it is."""

    def spaced(match: re.Match[str]) -> str:
        parts = re.findall(rf"[+-]?{_DECIMAL}", match[0])
        is_class = len(parts) == 2 and not re.search("[eEdD]", match[0]) and 0 <= float(parts[0]) < -float(parts[1])
        return match[0] if is_class else " ".join(parts)

    return _GLUED.sub(spaced, text) if "-" in text else text


def split_line(text: str, delimiter: str) -> list[Cell]:
    if delimiter == SPACES:
        return [cell.strip('"') for cell in (word[0] for word in _WORD.finditer(_unglued(text)))]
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
    if len(cells) > MOST_COLUMNS:
        raise InputError("line {line} has more than the limit of {limit} columns", line=number, limit=MOST_COLUMNS)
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
    # Each number may have its unit beside it.
    for delimiter in "\t;,":
        widths = {len(split_line(text, delimiter)) for text in sample if delimiter in text}
        cells = (plain(str(cell)) for text in numeric for cell in split_line(text, delimiter))
        is_headed = any(delimiter in text and not re.search(r"\d", text) for text in sample)
        if is_headed and widths != {1} and any(_WITH_UNIT.fullmatch(cell) for cell in cells):
            return delimiter
    spaced = (words for text in numeric if len(words := _unglued(text).split()) > 1)
    return SPACES if any(is_number(words[-1]) or sum(map(is_number, words)) > 1 for words in spaced) else ";"


def _has_single_heading(sample: list[str]) -> bool:
    """Lines such as 12,5 under one heading are one column with decimal commas."""
    return not is_number(sample[0])


def text_sheet(numbered: list[tuple[int, str]], decimal: str | None) -> Sheet:
    texts = [text for _, text in numbered]
    declared = re.fullmatch(r'"?sep=(.)"?', texts[0].strip(" ")) if texts else None
    delimiter = declared[1] if declared else _delimiter(texts, decimal)
    lines = []
    open_text = ""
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
