"""Find the tables among a file's titles, settings, comments and footers."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from weldk.io.tables.cells import is_value
from weldk.io.tables.clock import is_stamp
from weldk.io.tables.grid import SPACES, Line, Sheet
from weldk.io.tables.header import Header, label_of, read_header
from weldk.io.tables.headings import read_heading
from weldk.io.tables.numbers import Cell, as_text, is_number
from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import Quantity, unit_named

_FOOTER = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|min(imum)?|max(imum)?|mean|average|avg|mittelwert|count|rms"
    r"|std ?dev)\b(?![-_]).{0,12}"
    r"|(at )?node|value|(合計|総計|小計|計|平均|最大|最小|標準偏差)値?:?",
    re.IGNORECASE,
)
_RULER = re.compile(r"[-=_+|\s]*")
_MEASURED = (Quantity.STRESS, Quantity.STRAIN, Quantity.COUNT, Quantity.FORCE)


@dataclass(frozen=True)
class Block:
    """`filled` are the columns that usually hold a value. `footers` are totals and the like, which were left out.

    `strays` are lines with values next to the rows that are neither rows nor known footers.
    """

    sheet: Sheet
    header: Header
    rows: list[Line]
    filled: list[int] = field(default_factory=list)
    footers: list[int] = field(default_factory=list)
    strays: list[Line] = field(default_factory=list)

    def cells(self, column: int) -> list[Cell]:
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]

    @property
    def commented_rows(self) -> list[int]:
        """The comments under the header that have the shape of a row which starts with a name."""
        if not self.filled or self.filled[0] == 0:
            return []
        near = range(self.rows[0].number - 1, self.rows[-1].number + 2)
        lines = (line for line in self.sheet.lines if line.comment and line.number in near)
        return [
            line.number for line in lines if all(i < len(line.cells) and is_value(line.cells[i]) for i in self.filled)
        ]

    @property
    def is_keyed(self) -> bool:
        """Whether every row starts with a word, as settings do."""
        return not any(row.cells[0] == "" or is_value(row.cells[0]) for row in self.rows)


_Run = list[tuple[Line, list[int]]]


def value_columns(line: Line) -> list[int]:
    if line.comment or (isinstance(line.cells[0], str) and not is_value(line.cells[0]) and label_of(line)):
        return []
    columns = [index for index, cell in enumerate(line.cells) if is_value(cell)]
    # A line of dates alone is a setting, unless the rest of its row is empty.
    only_stamps = all(is_stamp(as_text(line.cells[index])) for index in columns)
    return [] if only_stamps and (len(columns) > 1 or len(line.cells) == 1 or columns != [0]) else columns


def is_ruler(line: Line) -> bool:
    text = "".join(map(as_text, line.cells))
    return bool(_RULER.fullmatch(text))


def is_footer(line: Line) -> bool:
    return bool(_FOOTER.fullmatch(plain(next((as_text(cell) for cell in line.cells if cell != ""), ""))))


def is_remark(line: Line) -> bool:
    """A comment that names no quantity and no unit, and so cannot change what the rows after it mean."""
    words = re.split(r"[\s,;:=()\[\]]+", plain(line.text))
    return line.comment and not any(
        read_heading(word).quantity in _MEASURED or (len(word) > 2 and unit_named(word)) for word in words
    )


def find_blocks(sheet: Sheet, width: int) -> list[Block]:
    """Runs of rows with at least `width` values. A header that is repeated on each page joins its runs."""
    if (channels := sheet.channels) is not None:
        header = Header(list(map(read_heading, channels.names, channels.units)), channels=channels)
        return (
            [Block(sheet, header, sheet.lines, list(range(len(channels.names))))]
            if len(channels.names) >= width
            else []
        )
    blocks: list[Block] = []
    above: list[Line] = []
    runs = _runs(sheet)
    for position, (texts, run) in enumerate(runs):
        above += texts
        block = _block(sheet, above, run, width)
        longer_follows = any(len(later) > 1 for _, later in runs[position + 1 : position + 40])
        if block is None or (longer_follows and _is_settings(block, bool(blocks))):
            if blocks and run and all(map(is_remark, above)):
                blocks[-1].strays.extend(line for line, _ in run if not is_footer(line))
            above += [line for line, _ in run]
        elif blocks and _continues(blocks[-1], block, above):
            last = blocks.pop()
            parts = {name: getattr(last, name) + getattr(block, name) for name in ("rows", "footers", "strays")}
            blocks.append(replace(last, **parts))
            above = []
        elif blocks and len(block.rows) == 1 and block.is_keyed:
            above += block.rows  # a closing line such as "Printed, 2026"
        else:
            blocks.append(block)
            above = []
    if blocks:
        blocks[-1].header.remarks.extend(plain(line.text) for line in above)  # footnotes
    return [block for block in blocks if len(block.rows) > 1 or not block.is_keyed] or blocks


def _runs(sheet: Sheet) -> list[tuple[list[Line], _Run]]:
    """Each run of lines with values, after the lines of text that lead to it."""
    runs: list[tuple[list[Line], _Run]] = [([], [])]
    for line in sheet.lines:
        # Among single numbers, +++++ is a logger's overload.
        is_overload = len(line.cells) == 1 and runs[-1][1] and is_value(line.cells[0]) and "+" in line.text
        if is_ruler(line) and not is_overload:
            continue
        if columns := value_columns(line):
            runs[-1][1].append((line, columns))
        elif runs[-1][1]:
            runs.append(([line], []))
        else:
            runs[-1][0].append(line)
    return runs


def _is_settings(block: Block, follows_a_table: bool) -> bool:
    """Whether a run that comes before a longer one belongs to that one's header."""
    if block.is_keyed:
        measured = [column for column in block.filled if block.header.heading(column).quantity in _MEASURED]
        return len(block.rows) == 1 or not measured
    # catman repeats such as the number of samples under every channel.
    values = {block.rows[0].cells[column] for column in block.filled}
    return len(block.rows) == 1 and not follows_a_table and block.header.is_from_logger and len(values) == 1


def _continues(last: Block, block: Block, above: list[Line]) -> bool:
    if all(map(is_remark, above)):
        return True
    if any("End_of_Header" in line.text for line in above):  # a further segment of a LabVIEW file
        return block.header.settings.get("unit") in (None, last.header.settings.get("unit"))
    units = [part.header.units_in_remarks(_MEASURED) for part in (last, block)]
    return bool(block.header.headings) and block.header.headings == last.header.headings and units[1] in ([], units[0])


def _block(sheet: Sheet, above: list[Line], run: _Run, width: int) -> Block | None:
    full = [columns for line, columns in run if len(columns) >= width and not is_footer(line)]
    if not full:
        return None
    # Of shapes that are equally common the later wins, since settings come first.
    usual = Counter(tuple(columns) for columns in reversed(full)).most_common(1)[0][0]
    if len(run) == 1 and sheet.delimiter == SPACES and len(run[0][0].cells) > 2 * len(usual):
        return None  # a sentence

    def is_row(line: Line, columns: list[int]) -> bool:
        # A damaged row counts, so that it is reported and not dropped.
        first = as_text(line.cells[usual[0]]) if usual[0] < len(line.cells) else ""
        # The name of a group may stand on its first row alone.
        has_shape = tuple(columns) in (usual, usual[1:])
        starts_group = line is run[0][0] and has_shape and any(_is_heading_of(one, line) for one in above[-2:])
        if is_footer(line) or (usual[0] > 0 and not (starts_group or _fits(line, run[-1][0], usual))):
            return False
        if usual[0] in columns or (re.match(r"[-+.,]?\d", first) and not re.match(r"\d{4}[-/.]\d", first)):
            return True
        under_header = line is run[0][0] and bool(above) and _is_heading_of(above[-1], line)
        return len(usual) > 1 and set(usual[1:]) <= set(columns) and (first == "" or under_header)

    inside = [index for index, entry in enumerate(run) if is_row(*entry)]
    if not inside:
        return None
    lines = [line for line, _ in run]
    rows = [line for line in lines[inside[0] : inside[-1] + 1] if not is_footer(line)]
    footers = [line.number for line in lines[inside[0] :] if is_footer(line)]
    strays = [line for line in lines[inside[-1] + 1 :] if not is_footer(line)]
    count = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    header = read_header(above + lines[: inside[0]], sheet.delimiter, count, list(usual))
    return Block(sheet, header, rows, list(usual), footers, strays)


def _fits(line: Line, last: Line, usual: tuple[int, ...]) -> bool:
    """Rows that start with an empty cell are not continued upward by settings that start with a word."""
    return line.cells[0] == "" or last.cells[0] != "" or is_number(line.cells[0])


def _is_heading_of(upper: Line, line: Line) -> bool:
    cells = [as_text(cell) for cell in upper.cells]
    if len(cells) != len(line.cells) or len(cells) < 2 or not all(cells[:2]):
        return False
    return any(read_heading(cell).quantity for cell in cells) or not read_heading(as_text(line.cells[0])).quantity
