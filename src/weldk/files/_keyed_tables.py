"""Tables whose headers are weldk's own keys: tables of cases, and saved Fg tables."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from weldk._errors import InputError
from weldk._types import Document
from weldk.files._blocks import UNITS_ONLY, Block, is_footer
from weldk.files._grid import Sheet
from weldk.files._numbers import to_number
from weldk.files._reader import ReadOptions, cells_of, choose_table, decimal_of, read_sheets, str_cell
from weldk.files._roles import LENGTHS, STRESSES, Role, split_unit
from weldk.files._text import plain
from weldk.study._parse import AnyCase, known_keys, plain_key, require_key, unit_of
from weldk.study._table import PARAMETERS, FgTable

_UNITS = {"mm": LENGTHS, "mpa": STRESSES, "deg": dict.fromkeys(("deg", "°", "degrees", "度"), 1.0), "": {"-": 1.0}}
_ANY_UNIT = Role("", (), {unit: factor for units in _UNITS.values() for unit, factor in units.items()})
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments", "no", "no.", "備考", "メモ")
_ALIASES = {
    **dict.fromkeys(("case", "label", "id", "名前", "名称", "ケース", "ケース名"), "name"),
    **dict.fromkeys(("板厚", "主板厚"), "joint.plate_thickness"),
    **dict.fromkeys(("板幅", "主板幅"), "joint.plate_width"),
    **dict.fromkeys(("ガセット長", "ガセット長さ"), "joint.gusset_length"),
    **dict.fromkeys(("ガセット厚", "ガセット板厚"), "joint.gusset_thickness"),
    **dict.fromkeys(("き裂深さ", "亀裂深さ"), "crack.depth"),
    **dict.fromkeys(("き裂半長", "亀裂半長"), "crack.half_length"),
    **dict.fromkeys(("応力範囲", "引張応力"), "load.tension"),
    "ガセット高さ": "joint.gusset_height",
    "止端半径": "weld.toe_radius",
    "フランク角": "weld.flank_angle",
    "主板側脚長": "weld.leg_plate",
    "ガセット側脚長": "weld.leg_gusset",
    "曲げ応力": "load.bending",
}


def _keyed_block(path: Path, options: ReadOptions, is_key: Callable[[str], bool]) -> tuple[Block, list[str]]:
    """The rows under the line that holds the most keys."""
    sheets, notes, _ = read_sheets(path, options)
    blocks = [block for sheet in sheets if (block := _under_header(sheet, is_key))]
    if not blocks:
        raise InputError(f"{path} has no header of known keys with rows under it")
    block = choose_table(blocks, options)
    return block, notes + [f"{path.name}: line {number} was left out as a footer." for number in block.skipped]


def _under_header(sheet: Sheet, is_key: Callable[[str], bool]) -> Block | None:
    lines = [line for line in sheet.lines if any(cell != "" for cell in line.cells)]
    keys = [sum(is_key(str(cell)) for cell in line.cells) for line in lines[:50]]
    if not any(keys):
        return None
    header, *below = lines[keys.index(max(keys)) :]
    rows, names = [line for line in below if line.cells != header.cells], [plain(str(cell)) for cell in header.cells]
    if rows and all(UNITS_ONLY.fullmatch(plain(str(cell))) for cell in rows[0].cells):
        units = [plain(str(cell)).strip("[]()-") for cell in rows.pop(0).cells] + [""] * len(names)
        names = [f"{name} [{unit}]" if unit else name for name, unit in zip(names, units, strict=False)]
    skipped = [line.number for line in rows if line.comment]
    # Under a table of several columns, a closing line of text alone is a footer.
    while rows and (is_footer(rows[-1]) or (max(keys) > 1 and sum(cell != "" for cell in rows[-1].cells) == 1)):
        skipped.append(rows.pop().number)
    rows = [line for line in rows if not line.comment]
    return Block(sheet, names, rows, "", skipped) if rows else None


def _records(block: Block, keys: dict[int, str], texts: set[str], options: ReadOptions) -> list[Document]:
    decimal = decimal_of(block, [column for column, key in keys.items() if key not in texts], options)
    for row in block.rows:
        if any(cell != "" and column not in keys for column, cell in enumerate(row.cells)):
            raise InputError(f"line {row.number} has a value in a column with no header")
    records: list[Document] = [{} for _ in block.rows]
    for column, key in keys.items():
        for record, cell in zip(records, cells_of(block, column), strict=True):
            number = None if key in texts else to_number(cell, decimal)
            if cell != "":
                record[key] = str_cell(cell) if number is None else number
    return records


def read_cases(path: Path, kind: type[AnyCase], options: ReadOptions) -> tuple[list[Document], list[str]]:
    """A row for each case. A key may leave out its section, and an empty cell keeps the study's own value."""
    known = known_keys(kind)

    def key_of(heading: str) -> str:
        name = plain_key(split_unit(plain(heading), _ANY_UNIT)[0])
        owners = [key for key in known if key.endswith(f".{name}") or key.replace(".", "_") == name]
        return _ALIASES.get(name) or (owners[0] if len(owners) == 1 else name)

    block, notes = _keyed_block(path, options, lambda heading: key_of(heading) in known)
    try:
        keys, factors = {column: key_of(name) for column, name in enumerate(block.header) if name}, {}
        for column, key in keys.items():
            if key in _REMARKS:
                continue
            require_key(kind, key)
            unit, allowed = split_unit(block.header[column], _ANY_UNIT)[1], _UNITS[unit_of(key)]
            if key in factors or (unit is not None and unit not in allowed):
                raise InputError(f"{key} has two columns" if key in factors else f"{key} cannot be in {unit!r}")
            factors[key] = allowed[unit] if unit else 1.0
        records = _records(block, keys, {"name", *_REMARKS}, options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None

    def converted(key: str, value: Any) -> Any:
        return float(f"{value * factors[key]:.12g}") if isinstance(value, float) else value

    return [
        {key: converted(key, value) for key, value in record.items() if key in factors} for record in records
    ], notes


def load_fg_table(path: str | Path) -> FgTable:
    """Read the fg_table.csv or fg_table.xlsx that `weldk table` or `save` wrote."""
    return read_fg_table(Path(path), ReadOptions())


def read_fg_table(path: Path, options: ReadOptions) -> FgTable:
    numeric = ("format", *PARAMETERS, "size_mm", "fg")
    block, notes = _keyed_block(path, options, lambda heading: plain_key(heading) in ("point", "size_mm", "fg"))
    try:
        keys = {column: plain_key(name.partition(" [")[0]) for column, name in enumerate(block.header) if name}
        # weldk writes a decimal point; a table saved again with commas has many that show it.
        records = _records(block, keys, {"name", "point"}, options)
        for row, record in zip(block.rows, records, strict=True):
            if bad := next((key for key in numeric if not isinstance(record.get(key), float)), None):
                raise InputError(f"line {row.number} has no number for {bad}")
            record["name"] = re.sub(r"^'(?=[=+\-@])", "", record.get("name", ""))
            record["point"] = plain_key(record.get("point"))
        return replace(FgTable._of_rows(records), warnings=tuple(notes))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
