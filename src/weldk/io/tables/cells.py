"""Cells that stand where a number would: classes, bounds, marked lives, drop-outs and overloads."""

import re
from functools import lru_cache

from weldk.io.tables.clock import is_stamp
from weldk.io.tables.numbers import Cell, is_number
from weldk.io.tables.text import plain

DROP_OUT = re.compile(
    r"[+-]?nan|n/?a|#[A-Z/0]+[!?A]|null|none|missing|err(or)?|open|burn ?out|-{1,3}|欠測|欠損|断線|エラー|",
    re.IGNORECASE,
)
OVERLOAD = re.compile(
    r"[+-]?(inf(inity)?|over( ?(load|flow|range))?|under( ?range)?|ov[fl]?|o\.?l\.?|オーバー?)|\+{3,}|-{4,12}|\*{3,12}",
    re.IGNORECASE,
)
_DAMAGED = re.compile(r"\(\d[\d.,]*\)|[\d.,]+-")

_VALUE = r"\d[\d.,]*(?:[eE][+-]?\d+)?|\.\d+"
_SYMBOL = r"[^\d<>≤≥≦≧=]{1,8}"
_CLASSES = [
    re.compile(pattern.replace("LOW", f"(?P<low>{_VALUE})").replace("HIGH", f"(?P<high>{_VALUE})"), re.IGNORECASE)
    for pattern in (
        r"(?:from |>=? ?)?LOW ?(?:-|--|~|〜|—|\.\.\.?|to|bis|から|以上|超) ?[~〜]? ?<?=? ?HIGH ?(?:未満|以下)?",
        r"[\[(]LOW ?[,;] ?HIGH[\])]",
        rf"LOW ?[<≤≦]=? ?{_SYMBOL} ?[<≤≦]=? ?HIGH",
        r"(?:[>≥≧]=?|over|above|more than|über|ab) ?LOW",
        r"LOW ?(?:\+|-|~|〜|[<≤≦]|以上|超え?|超過|or more|and (?:over|above|up)|(?:-|~|to) ?(?:inf|∞))",
        r"(?:[<≤≦]=?|~|〜|under|below|less than|up to|bis) ?HIGH",
        r"HIGH ?(?:未満|以下|or less)",
    )
]


_LEVEL = r"([+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d\d?)?)"
_LEVELS = re.compile(rf"[\[(]{_LEVEL} ?(?:, |;|,(?=-|.*\]$)) ?{_LEVEL}[\])]|{_LEVEL} ?(?:~|〜|to|\.\.) ?{_LEVEL}")


def class_edges(text: str) -> tuple[str | None, str | None] | None:
    """The lower and upper edge of a class such as 10-20, as written. An open side is None."""
    for pattern in _CLASSES:
        if match := pattern.fullmatch(text):
            return match.groupdict().get("low"), match.groupdict().get("high")
    return None


def level_edges(text: str) -> tuple[float, float] | None:
    """Of a class of stress levels such as (-30, -10] or -30~-10, which unlike a class of ranges may be below zero."""
    match = _LEVELS.fullmatch(plain(text))
    edges = [float(edge) for edge in match.groups() if edge] if match else None
    return (edges[0], edges[1]) if edges else None


def split_number(text: str) -> tuple[str, str, str] | None:
    """What stands before the one number of a cell, the number, and what stands after it."""
    match = re.fullmatch(
        r"([^\d+.-]*)([+-]?\.?\d(?:[\d.,' ]*\d)?(?:[eE][+-]?\d+| ?[xX×*] ?10\^-?\d+|\^\d+)?)(.*)", text
    )
    return (match[1].strip(), match[2], match[3].strip()) if match and is_number(match[2]) else None


@lru_cache(maxsize=4096)
def is_value(cell: Cell) -> bool:
    """A number, or what stands where one was meant. It makes its line a row, which is then read or reported."""
    if isinstance(cell, float) or is_number(cell):
        return True
    text = plain(cell)
    if text in ("", "-"):
        return False
    if DROP_OUT.fullmatch(text) or OVERLOAD.fullmatch(text) or _DAMAGED.fullmatch(text):
        return text.lower() not in ("none", "open", "error", "over", "under")  # these can be headings too
    if is_stamp(text) or level_edges(text) or class_edges(re.sub(r" ?(MPa|N/mm2|ksi|με)", "", text)):
        return True
    parts = split_number(text)
    return bool(parts and parts[0] in ("", ">", "≥", "≧") and _SUFFIX.fullmatch(parts[2]))


_SUFFIX = re.compile(
    r"%|[*+→↑†]+|->|± ?[\d.,]+|mm|s|MPa|N/mm2|ksi|με|万回?|回|\(?(run[- ]?out|r\.?o\.?|未破断)\)?|", re.IGNORECASE
)
