"""The one reader for every table that weldk takes."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from weldk._errors import InputError, did_you_mean, require_choice
from weldk._types import Floats
from weldk.files._blocks import Block, find_blocks
from weldk.files._grid import MOST_ROWS, SPACES, Sheet, is_workbook, require_rows, text_sheet, workbook_sheets
from weldk.files._numbers import Cell, decimal_marks, is_number, to_number
from weldk.files._roles import LENGTHS, Role, spelled_unit, split_unit
from weldk.files._text import MEGABYTE, decode, plain, read_bytes

_MOST_BYTES, _MOST_RECORD_BYTES = 50 * MEGABYTE, 1000 * MEGABYTE
_MOST_RECORD_ROWS, _EXCEL_ROWS = 30_000_000, 1_048_576
_ENDS = 1000  # lines at each end of a long record from which its layout is read


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What settles an ambiguous table. `columns` (names, or numbers from 1) and `units` are keyed by role."""

    columns: Mapping[str, str | int] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    table: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None:
            require_choice("decimal", self.decimal, (".", ","))


@dataclass(frozen=True)
class Columns:
    """Numbers are in the role's own unit. `notes` says what had to be assumed."""

    numbers: dict[str, Floats]
    texts: dict[str, list[str]]
    with_units: set[str]
    notes: list[str]


def read_sheets(path: Path, options: ReadOptions, is_record: bool = False) -> tuple[list[Sheet], list[str], str]:
    """The sheets and notes. Of a long record only the two ends are split, and its whole text comes too."""
    data = read_bytes(path, _MOST_RECORD_BYTES if is_record else _MOST_BYTES)
    if is_workbook(data, path):
        return workbook_sheets(data, path, _EXCEL_ROWS if is_record else MOST_ROWS), [], ""
    text, notes = decode(data, path, options.encoding)
    count = text.count("\n")
    require_rows(path, count, _MOST_RECORD_ROWS if is_record else MOST_ROWS)
    if not is_record or count < 20 * _ENDS:
        return [text_sheet(list(enumerate(text.split("\n"), start=1)), options.decimal)], notes, ""
    head, tail = text.split("\n", _ENDS)[:-1], text.rsplit("\n", _ENDS)[1:]
    numbered = [*enumerate(head, start=1), *enumerate(tail, start=count + 2 - _ENDS)]
    return [text_sheet(numbered, options.decimal)], notes, text


def read_columns(path: Path, roles: Sequence[Role], options: ReadOptions, is_record: bool = False) -> Columns:
    """A record may be long, and has only the roles of numbers."""
    sheets, notes, whole_text = read_sheets(path, options, is_record)
    try:
        names = [role.name for role in roles]
        for name in (*options.columns, *options.units):
            require_choice("the role in --column or --unit", name, names)
        block = _choose_block(sheets, roles, options)
        found = _choose_columns(block, roles, options, notes, path)
        numeric = {role.name: found[role.name] for role in roles if role.name in found and not role.is_text}
        counted = [found[role.name] for role in roles if role.is_count]
        decimal = decimal_of(block, list(numeric.values()), options, counted)
        numbers = {name: _numbers(block, column, decimal) for name, column in numeric.items()}
        if whole_text:
            numbers = dict(zip(numeric, _bulk(whole_text, block, list(numeric.values()), decimal), strict=True))
        with_units = set()
        for role in (role for role in roles if role.name in numbers and role.units):
            unit = _unit(block, role, found[role.name], options)
            if unit is not None:
                numbers[role.name] = numbers[role.name] * role.units[unit]
                with_units.add(role.name)
            elif role.plausible:
                notes.append(_assume_unit(role, numbers[role.name], path))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if block.skipped:
        notes.append(f"{path.name}: line {', '.join(map(str, block.skipped[:5]))} was left out as a footer.")
    texts = {name: [str_cell(cell) for cell in cells_of(block, i)] for name, i in found.items() if name not in numbers}
    return Columns(numbers, texts, with_units, notes)


def str_cell(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else cell


def cells_of(block: Block, column: int) -> list[Cell]:
    return [row.cells[column] if column < len(row.cells) else "" for row in block.rows]


def _choose_block(sheets: list[Sheet], roles: Sequence[Role], options: ReadOptions) -> Block:
    def is_heading(text: str) -> bool:
        return any(role.matches(word) is not None for role in roles for word in re.split(r"[\s,;]+", text))

    width = sum(role.required for role in roles)
    blocks = [block for sheet in sheets for block in find_blocks(sheet, width, is_heading)]
    if not blocks:
        raise InputError(f"no table with {width} or more columns of numbers was found")
    return choose_table(blocks, options)


def choose_table(blocks: list[Block], options: ReadOptions) -> Block:
    if options.table is not None:
        named = [
            block for number, block in enumerate(blocks, 1) if str(options.table) in (str(number), block.sheet.name)
        ]
        if len(named) == 1:
            return named[0]
    elif len(blocks) == 1:
        return blocks[0]
    places = [f"{n}: {block.sheet.name} from line {block.rows[0].number}" for n, block in enumerate(blocks[:8], 1)]
    raise InputError(f"choose one of its {len(blocks)} tables with --table N ({' '.join('; '.join(places).split())})")


def _choose_columns(
    block: Block, roles: Sequence[Role], options: ReadOptions, notes: list[str], path: Path
) -> dict[str, int]:
    header, count = block.header, max(len(row.cells) for row in block.rows)
    numeric = [i for i in range(count) if any(is_number(str_cell(c).rstrip("% ")) for c in cells_of(block, i)[:50])]
    if header and (wide := next((row for row in block.rows if any(map(is_number, row.cells[len(header) :]))), None)):
        raise InputError(
            f"line {wide.number} has more numbers than the header has columns; is a comma inside a number?"
        )

    def listed(columns: Sequence[int]) -> str:
        return ", ".join(f"{i + 1}: {header[i]}" if i < len(header) else str(i + 1) for i in columns[:12])

    found = {name: _named_column(header, count, wanted) for name, wanted in options.columns.items()}
    for role in (role for role in roles if role.name not in found):
        open_columns = [i for i in range(len(header)) if i not in found.values() and (role.is_text or i in numeric)]
        ranks = {i: rank for i in open_columns if (rank := role.matches(header[i])) is not None}
        best = [i for i, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1:
            raise InputError(
                f"several columns could be the {role.name} ({listed(best)}); choose with --column {role.name}=N"
            )
        if best:
            found[role.name] = best[0]
    missing = [role.name for role in roles if role.required and role.name not in found]
    spare = [i for i in numeric if i not in found.values()]
    amplitudes = "range" in missing and any(re.search("ampl|振幅", name.lower()) for name in header)
    if missing and (len(spare) != len(missing) or amplitudes):
        raise InputError(
            f"no column is named as the {missing[0]} ({listed(numeric)}); choose with --column {missing[0]}=N"
        )
    for name, column in zip(missing, spare, strict=False):
        found[name] = column
        if len(numeric) > 1:
            notes.append(f"{path.name}: column {column + 1} was taken as the {name}; --column {name}=N overrides that.")
    return found


def _named_column(header: list[str], count: int, wanted: str | int) -> int:
    text = plain(str(wanted)).lower()
    for names in ([name.lower() for name in header], [re.sub(r"\s*[(\[].*", "", name.lower()) for name in header]):
        if names.count(text) == 1:
            return names.index(text)
    if text.isdecimal() and 1 <= int(text) <= count:
        return int(text) - 1
    raise InputError(f"there is no column {wanted!r}; {did_you_mean(text, header or [f'1 to {count}'])}")


def decimal_of(block: Block, columns: list[int], options: ReadOptions, counted: Sequence[int] = ()) -> str:
    """The decimal mark. Where nothing shows it, a value that could be read both ways is refused."""
    if options.decimal is not None:
        return options.decimal
    marks = decimal_marks(cell for column in columns for cell in cells_of(block, column))
    if len(marks) > 1:
        raise InputError("some numbers have a decimal point and others a decimal comma")
    if marks:
        return marks.pop()
    for column in columns:
        for row, cell in zip(block.rows, cells_of(block, column), strict=True):
            if to_number(cell, ".") == to_number(cell, ","):
                continue
            # 697,900 cycles and a stress of 12.345 are what they seem, except where semicolons hint otherwise.
            usual = ("," in str(cell)) == (column in counted)
            if not usual or (block.sheet.delimiter == ";" and len(row.cells) > 1):
                raise InputError(f"line {row.number}: {cell} can be read in two ways; give --decimal . or --decimal ,")
    return "."


def _numbers(block: Block, column: int, decimal: str) -> Floats:
    values = []
    for row, cell in zip(block.rows, cells_of(block, column), strict=True):
        value = to_number(cell.rstrip("% ") if isinstance(cell, str) else cell, decimal)
        if value is None or not np.isfinite(value):
            problem = "is empty" if cell == "" else f"has {str(cell)[:40]!r}, which is not a finite number"
            raise InputError(f"line {row.number}, column {column + 1} {problem}")
        values.append(value)
    return np.array(values)


def _bulk(text: str, block: Block, columns: list[int], decimal: str) -> Floats:
    """The columns of a long record, by NumPy's compiled reader."""
    first, last, delimiter = block.rows[0].number, block.rows[-1].number, block.sheet.delimiter
    body = text.rsplit("\n", text.count("\n") + 1 - last)[0]
    body = body if body.isascii() else plain(f"|{body}")[1:]
    body = body.replace(",", ".") if decimal == "," and delimiter != "," else body
    layout = {"delimiter": None if delimiter == SPACES else plain(delimiter) or delimiter, "quotechar": '"'}
    try:
        values = np.loadtxt(
            io.BytesIO(body.encode()), skiprows=first - 1, usecols=columns, ndmin=2, encoding="utf-8", **layout
        )  # type: ignore[call-overload]
    except ValueError as error:
        raise InputError(f"counting from line {first}, {error}") from None
    if not np.isfinite(values).all():
        raise InputError(f"row {int(np.argmin(np.isfinite(values).all(axis=1))) + 1} of the data is not finite")
    return np.asarray(values.T)


def _unit(block: Block, role: Role, column: int, options: ReadOptions) -> str | None:
    unit = options.units.get(role.name)
    if unit is None and any(str(cell).endswith("%") for cell in cells_of(block, column)):
        unit = "%"
    if unit is None and column < len(block.header):
        unit = split_unit(block.header[column], role)[1]
    if unit is None and role.units is LENGTHS and (stated := re.search(r"Length unit:?[\s,;]*(\w+)", block.preamble)):
        unit = stated[1]
    if unit is None or (unit := spelled_unit(plain(unit))) in role.units:
        return unit
    if not role.required:
        return None
    raise InputError(
        f"the unit {unit!r} of the {role.name} is not known; give --unit {role.name}={'|'.join(role.units)}"
    )


def _assume_unit(role: Role, values: Floats, path: Path) -> str:
    assert role.plausible is not None
    unit, largest = next(iter(role.units)), float(np.abs(values).max())
    shown = {"mpa": "MPa", "-": "fractions"}.get(unit, unit)
    if not role.plausible[0] <= largest <= role.plausible[1]:
        raise InputError(
            f"the {role.name} has no unit, and its largest value, {largest:g}, is doubtful in {shown}; "
            f"give --unit {role.name}={'|'.join(list(role.units)[:4])}"
        )
    return f"{path.name}: the {role.name} has no unit and was taken in {shown}; --unit {role.name}=UNIT overrides that."
