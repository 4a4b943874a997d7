"""Find the tables among a file's titles, comments and footers."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

from weldk.files._grid import SPACES, Line, Sheet
from weldk.files._numbers import is_number
from weldk.files._text import plain

_FOOTER = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|min(imum)?|max(imum)?|mean|average|mittelwert|count)\b(?![-_]).{0,12}"
    r"|(at )?node|value|(合計|総計|小計|計|平均|最大|最小)値?:?",
    re.IGNORECASE,
)
# What stands where a number was meant. It makes its line a row, which is then reported.
_NOT_A_NUMBER = re.compile(r"[+-]?(nan|inf(inity)?)|n/?a|#[A-Z/0]+[!?A]|\(\d+[.,]?\d*\)|[\d.,]+-", re.IGNORECASE)
_RULER = re.compile(r"[-=_+|\s]*")
UNITS_ONLY = re.compile(r"[\[(].*[\])]|-|[cmμµ]?m|[kMG]?(Pa|N)|N/m.*|%|m?s|deg|°|")


@dataclass(frozen=True)
class Block:
    """`header` has a name for each column, or none at all. `preamble` is all the text above the rows."""

    sheet: Sheet
    header: list[str]
    rows: list[Line]
    preamble: str
    skipped: list[int]


def _number_columns(line: Line) -> list[int]:
    if line.comment:
        return []
    cells = (cell.removesuffix("%").rstrip() if isinstance(cell, str) else cell for cell in line.cells)
    return [i for i, cell in enumerate(cells) if is_number(cell) or _NOT_A_NUMBER.fullmatch(str(cell))]


def is_footer(line: Line) -> bool:
    return bool(_FOOTER.fullmatch(plain(next((str(cell) for cell in line.cells if cell != ""), ""))))


def find_blocks(sheet: Sheet, width: int, is_heading: Callable[[str], bool]) -> list[Block]:
    """Runs of rows with at least `width` numbers. A header that is repeated on each page joins its runs."""
    runs: list[tuple[list[Line], list[tuple[Line, list[int]]]]] = [([], [])]
    for line in sheet.lines:
        if _RULER.fullmatch("".join(map(str, line.cells))):
            continue
        numbers = _number_columns(line)
        if numbers:
            runs[-1][1].append((line, numbers))
        elif runs[-1][1]:
            runs.append(([line], []))
        else:
            runs[-1][0].append(line)

    blocks: list[Block] = []
    above: list[Line] = []
    for texts, run in runs:
        above += texts
        block, after = _block(sheet, above, run, width)
        if block is None:
            above += [line for line, _ in run]
            continue
        last = blocks[-1] if blocks else None
        remark = all(line.comment and not is_heading(line.text) for line in above)
        if last and (remark or (block.header and block.header == last.header)):
            blocks[-1] = replace(last, rows=last.rows + block.rows, skipped=last.skipped + block.skipped)
        else:
            blocks.append(block)
        above = after
    # Beside a real table, a lone line that starts with words is a title or a footer.
    return [block for block in blocks if len(block.rows) > 1 or is_number(block.rows[0].cells[0])] or blocks


def _block(
    sheet: Sheet, above: list[Line], run: list[tuple[Line, list[int]]], width: int
) -> tuple[Block | None, list[Line]]:
    """The table in a run of lines with numbers, and the lines after it."""
    full = [numbers for line, numbers in run if len(numbers) >= width and not is_footer(line)]
    if not full:
        return None, []
    usual = Counter(tuple(numbers) for numbers in full).most_common(1)[0][0]
    if len(run) == 1 and sheet.delimiter == SPACES and len(run[0][0].cells) > 2 * len(usual):
        return None, []  # a sentence

    def is_row(line: Line, numbers: list[int]) -> bool:
        # A damaged row counts, so that it is reported and not dropped.
        first = str(line.cells[usual[0]]) if usual[0] < len(line.cells) else ""
        damaged = re.match(r"[-+.,]?\d", first) and not re.match(r"\d{4}[-/.]\d", first)
        under_header = line is run[0][0] and above and len(above[-1].cells) == len(line.cells) > 1
        rest_is_there = len(usual) > 1 and set(usual[1:]) <= set(numbers) and (first == "" or under_header)
        return not is_footer(line) and bool(usual[0] in numbers or damaged or rest_is_there)

    inside = [index for index, entry in enumerate(run) if is_row(*entry)]
    lines = [line for line, _ in run]
    rows = [line for line in lines[inside[0] : inside[-1] + 1] if not is_footer(line)]
    above, after = above + lines[: inside[0]], lines[inside[-1] + 1 :]
    kept = {row.number for row in rows}
    skipped = [line.number for line in lines[inside[0] :] if line.number not in kept]
    count = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    return Block(sheet, _header(sheet, above, count), rows, "\n".join(line.text for line in above), skipped), after


def _header(sheet: Sheet, above: list[Line], count: int) -> list[str]:
    if not above:
        return []
    names = _names(sheet, above[-1], count)
    if len(above) > 1 and names and all(UNITS_ONLY.fullmatch(name) for name in names):
        upper = _names(sheet, above[-2], count)
        pairs = zip(upper, names + [""] * len(upper), strict=False)
        names = [f"{name} [{unit.strip('[]()')}]" if unit else name for name, unit in pairs] or names
    return names if count == 1 or sum(map(bool, names)) > 1 else []


def _names(sheet: Sheet, line: Line, count: int) -> list[str]:
    names = [plain(str(cell)) for cell in line.cells]
    if sheet.delimiter != SPACES:
        return names
    # Names may hold single spaces; failing that, a unit belongs to the word before it.
    text = plain(line.text)
    words = re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*(?:\s+@\s*\S+)?|[(\[][^)\]]*[)\]]", text)
    return next((way for way in (re.split(r"\s{2,}|\t", text), words, names, [text]) if len(way) == count), [])
