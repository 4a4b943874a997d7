"""Tables whose headers are weldk's own keys, such as tables of cases."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from weldk.case.loading import COMPONENTS
from weldk.case.mapping import plain_key
from weldk.case.schema import known_keys, require_key
from weldk.core.errors import InputError, concerning
from weldk.core.messages import about, caution
from weldk.core.reading import Reading
from weldk.core.types import Document
from weldk.io.tables.blocks import Block, is_footer
from weldk.io.tables.cells import split_number
from weldk.io.tables.columns import Intake, commented_rows_warning
from weldk.io.tables.grid import Sheet
from weldk.io.tables.header import Header
from weldk.io.tables.headings import Heading, read_heading
from weldk.io.tables.numbers import as_text, to_number
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.table import choose_table, decimal_of, read_sheets
from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import Quantity, unit_named
from weldk.study.cases import AnyCase, column_name, unit_of

_QUANTITIES = {"mm": Quantity.LENGTH, "MPa": Quantity.STRESS, "°": Quantity.ANGLE, "": Quantity.RATIO}
_ONLY_SPELLINGS = {"MPa√m": ("mpa√m", "mpa*m^0.5", "mpam^0.5", "mpa·m^0.5"), "°C": ("°c", "c", "degc")}
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments", "no", "no.", "備考", "メモ")
_ALIASES = {
    # These keys were alone in having their names when they were released.
    "name": "name",
    "depth": "crack.depth",
    "yield_stress": "growth.yield_stress",
    "max_stress": "growth.max_stress",
    **{name: f"load.{name}" for name in COMPONENTS},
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
    "フランジ幅": "girder.flange_width",
    "フランジ厚": "girder.flange_thickness",
    "溶込み深さ": "weld.penetration",
    "せん断応力": "load.shear",
    "曲げ応力": "load.bending",
}


def keyed_block(
    intake: Intake, path: Path, options: ReadOptions, is_key: Callable[[str], bool], is_long: bool = False
) -> Block:
    """The rows under the line that holds the most keys."""
    sheets, notes, _ = read_sheets(path, options, is_long=is_long)
    blocks = [block for sheet in sheets if (block := _under_header(sheet, is_key))]
    if not blocks:
        raise InputError("{path} has no header of known keys with rows under it", path=path)
    block = choose_table(blocks, options)
    intake.notes += notes
    if commented := [line.number for line in block.strays]:
        intake.notes.append(about(path.name, commented_rows_warning(commented)))
    for number in block.footers:
        intake.notes.append(
            about(path.name, caution("footer-left-out", "line {lines} was left out as a footer.", lines=number))
        )
    return block


def _under_header(sheet: Sheet, is_key: Callable[[str], bool]) -> Block | None:
    lines = [line for line in sheet.lines if any(cell != "" for cell in line.cells)]
    keys = [sum(is_key(str(cell)) for cell in line.cells) for line in lines[:50]]
    if not any(keys):
        return None
    header, *below = lines[keys.index(max(keys)) :]
    rows = [line for line in below if line.cells != header.cells]
    names = [plain(str(cell)) for cell in header.cells]
    if rows and all(_is_unit(plain(as_text(cell))) for cell in rows[0].cells):
        units = [plain(str(cell)).strip("[]()-") for cell in rows.pop(0).cells] + [""] * len(names)
        names = [f"{name} [{unit}]" if unit else name for name, unit in zip(names, units, strict=False)]
    footers = []
    commented = [line for line in rows if line.comment and sum(cell != "" for cell in line.cells) > 1]
    rows = [line for line in rows if not line.comment]
    # Under a table of several columns, a closing line of text alone is a footer.
    while rows and (is_footer(rows[-1]) or (max(keys) > 1 and sum(cell != "" for cell in rows[-1].cells) == 1)):
        footers.append(rows.pop().number)
    header_of_names = Header([Heading(name) for name in names])
    return Block(sheet, header_of_names, rows, footers=footers, strays=commented) if rows else None


def _is_unit(text: str) -> bool:
    unit = unit_named(text)
    return bool(
        re.fullmatch(r"[\[(].*[\])]|-|", text) or (unit and unit.quantity in _QUANTITIES.values() and text != "1")
    )


def records_of(block: Block, keys: dict[int, str], texts: set[str], options: ReadOptions) -> list[Document]:
    numeric = {column: block.cells(column) for column, key in keys.items() if key not in texts}
    decimal = decimal_of(block, numeric, options) or "."
    for row in block.rows:
        if any(cell != "" and column not in keys for column, cell in enumerate(row.cells)):
            raise InputError("line {line} has a value in a column with no header", line=row.number)
    records: list[Document] = [{} for _ in block.rows]
    for column, key in keys.items():
        for record, cell in zip(records, block.cells(column), strict=True):
            number = None if key in texts else to_number(cell, decimal)
            if cell != "":
                record[key] = as_text(cell) if number is None else number
    return records


def _reading(kind: str, path: Path, key: str, heading: Heading, records: list[Document]) -> Reading:
    values = [record[key] for record in records if key in record]
    numbers = [value for value in values if isinstance(value, float)]
    unit = heading.unit.name if heading.unit else None
    return Reading(
        kind, str(path), key, heading.text, unit, len(values), min(numbers, default=None), max(numbers, default=None)
    )


def _key_and_heading(text: str, known: list[str]) -> tuple[str, Heading]:
    """A key may leave out its section, and have a unit in brackets or as its last word."""

    def key_of(name: str) -> str | None:
        owners = [key for key in known if key.endswith(f".{name}") or name in (key, key.replace(".", "_"))]
        return _ALIASES.get(name) or (owners[0] if len(owners) == 1 else None)

    text = plain(text)
    bare = re.sub(r"[(\[【].*", "", text)
    if (key := key_of(plain_key(bare))) is None:
        key = next(
            (key for key in known if unit_of(key) in _ONLY_SPELLINGS and plain_key(bare) == column_name(key)), None
        )
    if key:
        return key, replace(read_heading(text[len(bare) :]), text=text)
    for cut in re.finditer(r"[\s_,]+(?:in\s+|/\s*)?|/|(?<=[^\x00-\x7f])(?=[A-Za-z])", bare):
        key = key_of(plain_key(bare[: cut.start()]))
        unit = unit_named(bare[cut.end() :])
        if key and unit:
            return key, Heading(text, unit=unit)
    return plain_key(bare), Heading(text)


def _with_unit_of_cells(block: Block, column: int, key: str, heading: Heading) -> Heading:
    """Move a unit from the cells of a column, such as 12 mm, to its heading."""
    units: dict[str | None, int] = {}
    for row in (row for row in block.rows if column < len(row.cells) and row.cells[column] != ""):
        parts = split_number(plain(as_text(row.cells[column])))
        spelled = parts[2] if parts and not parts[0] else ""
        is_own = spelled.lower().replace(" ", "") in _ONLY_SPELLINGS.get(unit_of(key), ())
        unit = None if is_own or not spelled else unit_named(spelled)
        if parts and (unit or is_own):
            row.cells[column] = parts[1]
        units.setdefault(unit.name if unit else None, row.number)
    if not (names := units.keys() - {None}):
        return heading
    unit = unit_named(str(min(map(str, names))))
    assert unit is not None
    # A bare number is in the heading's unit, or else in weldk's own.
    is_odd = heading.unit.factor != unit.factor if heading.unit else None in units and unit.factor != 1
    if len(names) > 1 or is_odd or unit_of(key) in _ONLY_SPELLINGS:
        raise InputError(
            "line {line}: the cells and the heading of {key} are not all in one unit that it can have",
            line=max(units.values()),
            key=key,
        )
    return replace(heading, unit=unit)


def _require_own_unit(key: str, heading: str) -> None:
    """A toughness and a temperature are not converted."""
    given = re.search(r"[(\[【](.*?)[)\]】]?$", heading)
    if given and given[1].lower().replace(" ", "") not in _ONLY_SPELLINGS[unit_of(key)]:
        raise InputError("{key} cannot be in {unit!r}", key=key, unit=given[1])


def read_cases(intake: Intake, path: Path, kind: type[AnyCase], options: ReadOptions) -> list[Document]:
    """A row for each case. An empty cell keeps the study's own value."""
    known = known_keys(kind)
    block = keyed_block(intake, path, options, lambda text: _key_and_heading(text, known)[0] in known)
    with concerning(path):
        found = {i: _key_and_heading(named.text, known) for i, named in enumerate(block.header.headings) if named.text}
        for column, (key, heading) in found.items():
            if key in known and key != "name":
                found[column] = key, _with_unit_of_cells(block, column, key, heading)
        records = records_of(block, {column: key for column, (key, _) in found.items()}, {"name", *_REMARKS}, options)
        factors = {}
        for key, heading in (pair for pair in found.values() if pair[0] not in _REMARKS):
            require_key(kind, key)
            unit = heading.unit
            if key in factors:
                raise InputError("{key} has two columns", key=key)
            if unit_of(key) in _ONLY_SPELLINGS:
                _require_own_unit(key, heading.text)
                unit = None
            elif heading.unknown or (unit and unit.quantity is not _QUANTITIES[unit_of(key)] and unit.name != "-"):
                raise InputError("{key} cannot be in {unit!r}", key=key, unit=unit.name if unit else heading.unknown)
            if key == "growth.max_stress" and "growth" not in heading.text.lower():
                doubt = caution("key-assumed", "max_stress was taken as growth.max_stress, not fracture.max_stress.")
                intake.notes.append(about(path.name, doubt))
            factors[key] = unit.factor if unit else 1.0
            intake.readings.append(_reading("cases", path, key, heading, records))

    def converted(key: str, value: Any) -> Any:
        return float(f"{value * factors[key]:.12g}") if isinstance(value, float) else value

    return [{key: converted(key, value) for key, value in record.items() if key in factors} for record in records]
