"""Rainflow matrices: counts by range and mean, or by the two levels of a cycle."""

import re
from dataclasses import replace
from itertools import zip_longest

from weldk.core.errors import InputError
from weldk.io.tables import roles
from weldk.io.tables.blocks import Block, is_footer, is_ruler
from weldk.io.tables.cells import class_edges, is_value, level_edges
from weldk.io.tables.columns import Columns, not_a_number
from weldk.io.tables.grid import Line, Sheet
from weldk.io.tables.header import Header
from weldk.io.tables.headings import Heading, read_heading
from weldk.io.tables.numbers import Cell, as_text, is_number, to_number
from weldk.io.tables.text import plain

_AXIS = r"range|ampl\w*|mean|from|to|範囲|振幅|平均|δσ|σa|σm"
_MEAN_LABEL = re.compile(r"(?:mean|平均)\w*[ _=:]*([-+]?\d[\d.]*).*", re.IGNORECASE)
_SIDES = ("rows", "columns")


def as_list(table: Columns, sheets: list[Sheet]) -> Block | None:
    """A matrix, if the file has one, rewritten with a row for each of its cells."""
    found = [(sheet, place) for sheet in sheets for place in range(len(sheet.lines)) if _heads_a_matrix(sheet, place)]
    if not found:
        return None
    wanted = str(table.options.table)
    chosen = [pair for number, pair in enumerate(found, 1) if wanted in (str(number), pair[0].name)]
    if len(chosen or found) > 1:
        raise InputError("choose one of its {count} matrices with --table N", count=len(found))
    sheet, place = (chosen or found)[0]
    top = sheet.lines[place]
    above = [plain(line.text) for line in sheet.lines[:place]]
    labels = {column: _label(cell) for column, cell in enumerate(top.cells) if column and _is_label(cell)}
    down, across = _axes(table, top, sheet.lines[:place])
    rows = []
    footers = []
    strays = []
    counted = []
    for line in (line for line in sheet.lines[place + 1 :] if not is_ruler(line) and not line.comment):
        if is_footer(line):
            footers.append(line.number)
        elif _heads_a_matrix(sheet, sheet.lines.index(line)):
            break
        elif is_value(line.cells[0]):
            cells = line.cells + [""] * len(top.cells)
            if any(
                is_value(cell) and not top_cell
                for cell, top_cell in zip_longest(line.cells[1:], map(as_text, top.cells[1:]), fillvalue="")
            ):
                raise InputError("line {line} has a value in a column with no header", line=line.number)
            counted.append(line)
            counts = {column: 0.0 if cells[column] in ("", "-") else cells[column] for column in labels}
            rows += [
                Line(line.number, [cells[0], labels[column], count], line.text) for column, count in counts.items()
            ]
        elif any(map(is_value, line.cells)):
            strays.append(replace(line, cells=[0.0] * 3))
    _require_blanks_meant(counted, list(labels))
    if down.says("from") or across.says("from"):
        rows = [replace(row, cells=[_middle(row.cells[0]), _middle(row.cells[1]), row.cells[2]]) for row in rows]
        down = replace(down, words="from peak")
        across = replace(across, words="to")
    count = read_heading("half cycles" if re.search(roles.HALVES, " ".join([*above, top.text]).lower()) else "count")
    return Block(
        sheet, Header([down, across, count], remarks=above, lines=sheet.lines[:place]), rows, [0, 1, 2], footers, strays
    )


def _is_label(cell: Cell) -> bool:
    text = plain(as_text(cell))
    return is_number(cell) or bool(
        level_edges(text)
        or class_edges(text.replace("-", "", text.startswith("-")).replace("~-", "~"))
        or _MEAN_LABEL.fullmatch(text)
    )


def _label(cell: Cell) -> Cell:
    match = _MEAN_LABEL.fullmatch(plain(as_text(cell)))
    return match[1] if match else cell


def _middle(cell: Cell) -> Cell:
    edges = level_edges(as_text(cell))
    return sum(edges) / 2 if edges else cell


def _require_blanks_meant(lines: list[Line], columns: list[int]) -> None:
    """A matrix may write no cycles as a blank. One that writes them as 0, and has a few blanks, has lost counts."""
    cells = {
        (row, place): [*line.cells, *[""] * column][column]
        for row, line in enumerate(lines)
        for place, column in enumerate(columns)
    }
    blanks = [(row, place) for (row, place), cell in cells.items() if cell == "" and row != place]
    if blanks and len(blanks) < len(cells) / 5 and any(to_number(cell, ".") == 0 for cell in cells.values()):
        row, place = blanks[0]
        raise not_a_number(lines[row].number, columns[place], "")


def _heads_a_matrix(sheet: Sheet, place: int) -> bool:
    """A corner that is empty or names an axis, then levels in order, over a row that starts with a level."""
    line = sheet.lines[place]
    cells = [cell for cell in line.cells[1:] if cell != "" and (_is_label(cell) or not is_footer(Line(0, [cell])))]
    if len(cells) < 2 or is_value(line.cells[0]) or not all(map(_is_label, cells)):
        return False
    corner = plain(as_text(line.cells[0])).lower()
    below = next((later for later in sheet.lines[place + 1 : place + 4] if not is_ruler(later)), None)
    if below is None or not is_value(below.cells[0]) or (corner and not re.search(_AXIS, corner)):
        return False
    earlier = sheet.lines[place - 1].cells if place else [""]
    levels = [to_number(cell, ".") for cell in cells]
    in_order = None in levels or levels in (sorted(levels), sorted(levels, reverse=True))  # type: ignore[type-var]
    is_first_row = any(roles.COUNT.rank(read_heading(as_text(cell))) is not None for cell in earlier[1:])
    return in_order and not is_value(earlier[0]) and not is_first_row


def _axes(table: Columns, top: Line, above: list[Line]) -> tuple[Heading, Heading]:
    """What the rows and the columns are."""
    corner = plain(as_text(top.cells[0]))
    unit = read_heading(corner).unit
    parts = [
        part
        for part in re.split(r"[\\¥|]|/(?![a-z]{1,2}\d?[\])])| vs\.? |(?<=from)[ -](?=to)", corner.lower())
        if part.strip()
    ]
    names = [part.strip() for part in parts if re.search(_AXIS, part)]
    spanning = " ".join(as_text(cell) for cell in above[-1].cells[1:]).lower() if above else ""
    if len(names) == 1 and any(_MEAN_LABEL.fullmatch(plain(as_text(cell))) for cell in top.cells[1:]):
        names.append("mean")
    elif len(names) == 1 and re.search(_AXIS, spanning):
        names.append(spanning.strip())
    given = table.named.get("range") or table.named.get("amplitude")
    if given and given.value.lower() in _SIDES:
        role = "range" if "range" in table.named else "amplitude"
        names = [role, "mean"] if given.value.lower() == "rows" else ["mean", role]
        del table.named[role]
    if len(names) != 2:
        raise InputError(
            "it is a matrix, but does not say which side has the ranges; give --column range=rows or --column "
            "range=columns"
        )
    down, across = (replace(heading, unit=heading.unit or unit) for heading in map(read_heading, names))
    return down, across
