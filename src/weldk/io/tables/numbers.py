"""Numbers as people and programs write them."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from weldk.io.tables.text import plain

Cell: TypeAlias = str | float

_ORDINARY = re.compile(r"[+-]?[0-9]{1,15}(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?")
# Some loggers pad between the sign and the digits.
_NUMBER = re.compile(r"(?:([+-]) *)?(\d[\d.,]*|[.,]\d+|\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?)(?:[eEdD]([+-]?\d{1,3}))?")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_POWER_OF_TEN = re.compile(r" ?[xX×*·] ?10(?:\^|\*\*)")
_LONGEST = 60


def _parts(text: str) -> re.Match[str] | None:
    if len(text) >= _LONGEST:
        return None
    text = re.sub(r"^10\^", "1e", plain(text).removeprefix("'"))
    return _NUMBER.fullmatch(_POWER_OF_TEN.sub("e", text))


def to_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value with this decimal mark. The other mark may only separate thousands."""
    if isinstance(cell, float):
        return cell
    if decimal == "." and _ORDINARY.fullmatch(cell):
        return float(cell)
    if (parts := _parts(cell)) is None:
        return None
    sign, digits, exponent = parts.groups()
    whole, _, fraction = re.sub("[ '’]", "", digits).partition(decimal)
    other = "," if decimal == "." else "."
    if (other in whole and not _GROUPED[other].fullmatch(whole)) or other in fraction or decimal in fraction:
        return None
    return float(f"{sign or ''}{whole.replace(other, '') or 0}.{fraction}e{exponent or 0}")


def is_number(cell: Cell) -> bool:
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell needs as its decimal one. A cell such as 1,234 shows nothing."""
    needed = set()
    for cell in cells:
        if isinstance(cell, str) and not cell.isdecimal() and (parts := _parts(cell)):
            # With an exponent, a mark is never one of thousands.
            marks = [mark for mark in ".," if to_number(cell, mark) is not None and (not parts[3] or mark in parts[2])]
            if len(marks) == 1:
                needed.update(marks)
    return needed


def as_text(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else cell
