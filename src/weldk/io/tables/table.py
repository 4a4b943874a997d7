"""The first step of reading: from a file to one table with its header. Nothing here knows what a column means."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from weldk.core.errors import InputError, concerning
from weldk.core.messages import joined, say
from weldk.io.tables.blocks import Block, find_blocks
from weldk.io.tables.channels import channel_sheets
from weldk.io.tables.grid import MOST_ROWS, Sheet, require_rows, text_sheet
from weldk.io.tables.numbers import Cell, decimal_marks, to_number
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.signatures import channel_format, refuse_other_formats
from weldk.io.tables.text import MEGABYTE, find_encoding, pieces, read_bytes
from weldk.io.tables.workbook import is_workbook, workbook_sheets

_MOST_BYTES = 50 * MEGABYTE
_MOST_RECORD_BYTES = 1000 * MEGABYTE
_MOST_RECORD_ROWS = 30_000_000
_EXCEL_ROWS = 1_048_576
_LONG, _HEAD = 20_000, 2000  # lines: a longer record has its layout read from its head alone


@dataclass(frozen=True)
class Rest:
    """The text of a long record after its head, in runs of whole lines, from line number `first`."""

    first: int
    pieces: Iterator[str]


def read_sheets(
    path: Path, options: ReadOptions, is_record: bool = False, is_long: bool = False
) -> tuple[list[Sheet], list[str], Rest | None]:
    """A table that `is_long` may have as many rows as a workbook can."""
    data = read_bytes(path, _MOST_RECORD_BYTES if is_record or is_long else _MOST_BYTES)
    most_rows = _MOST_RECORD_ROWS if is_record else _EXCEL_ROWS if is_long else MOST_ROWS
    if kind := channel_format(data, path):
        sheets, notes = channel_sheets(data, path, kind, most_rows, _HEAD if is_record else most_rows)
        return sheets, notes, None
    refuse_other_formats(data, path)
    if is_workbook(data, path):
        return workbook_sheets(data, path, _EXCEL_ROWS if is_record or is_long else MOST_ROWS), [], None
    encoding, notes = find_encoding(data, path, options.encoding)
    count = max(data.count(b"\n"), data.count(b"\r"))
    require_rows(path, count, most_rows)
    text = pieces(data, encoding)
    rest = None
    if is_record and count >= _LONG:
        *lines, remainder = next(text).split("\n", _HEAD)
        rest = Rest(len(lines) + 1, chain([remainder], text))
    else:
        lines = "".join(text).split("\n")
    with concerning(path):
        return [text_sheet(list(enumerate(lines, start=1)), options.decimal)], notes, rest


def find_table(sheets: list[Sheet], width: int, options: ReadOptions) -> Block:
    blocks = [block for sheet in sheets for block in find_blocks(sheet, width)]
    if not blocks:
        raise InputError("no table with {width} or more columns of numbers was found", width=width)
    return choose_table(blocks, options)


def choose_table(blocks: list[Block], options: ReadOptions) -> Block:
    if options.table is not None:
        named = [block for n, block in enumerate(blocks, 1) if str(options.table) in (str(n), block.sheet.name)]
        if len(named) == 1:
            return named[0]
    elif len(blocks) == 1:
        return blocks[0]
    places = [_place_of(block, f"{number}: {block.sheet.name}".strip()) for number, block in enumerate(blocks[:8], 1)]
    raise InputError(
        "choose one of its {count} tables with --table N ({places})", count=len(blocks), places=joined(places, "; ")
    )


def _place_of(block: Block, name: str) -> str:
    if (channels := block.sheet.channels) is None:
        return say("{table} from line {line}", table=name, line=block.rows[0].number)
    first = channels.names[0]
    return name if first in name else f"{name} / {first}"


def shown_decimal(cells: Sequence[Cell]) -> str | None:
    marks = decimal_marks(cells)
    if len(marks) > 1:
        raise InputError("some numbers have a decimal point and others a decimal comma")
    return marks.pop() if marks else None


def decimal_of(
    block: Block, columns: dict[int, list[Cell]], options: ReadOptions, counted: Sequence[int] = ()
) -> str | None:
    """The decimal mark, if the cells of these columns show it. A value that could be read both ways is refused."""
    if mark := options.decimal or shown_decimal([cell for cells in columns.values() for cell in cells]):
        return mark
    for column, cells in columns.items():
        for row, cell in zip(block.rows, cells, strict=True):
            if to_number(cell, ".") == to_number(cell, ","):
                continue
            # 697,900 cycles and a stress of 12.345 are what they seem, except where semicolons hint otherwise.
            usual = ("," in str(cell)) == (column in counted)
            if not usual or (block.sheet.delimiter == ";" and len(row.cells) > 1):
                raise InputError(
                    "line {line}: {cell} can be read in two ways; give --decimal . or --decimal ,",
                    line=row.number,
                    cell=cell,
                )
    return None
