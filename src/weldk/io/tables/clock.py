"""Dates and times of day as loggers write them, parsed a whole column at a time."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from weldk.core.types import Floats, Ints

SECONDS_PER_DAY = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DATE = r"\d{4}[-/.年]\d\d?[-/.月]\d\d?日?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d\d?[- /][A-Za-z]{3}[- /](?:\d{4}|\d\d)"
TIME_OF_DAY = (
    r"\d{1,3}[:時]\d\d?(?:[:分]\d\d?)?(?:[.,:]\d{1,19})?[分秒]?(?: ?[AaPp][Mm])?(?: ?(?:Z|UTC|JST|[+-]\d\d:?\d\d))?"
)
_STAMP = re.compile(rf"'?(?:(?P<date>{DATE})(?:[T _]+|$))?(?P<time>{TIME_OF_DAY})?")
_TIME_PARTS = re.compile(
    r"(?P<hour>\d+)[:時](?P<minute>\d+)(?:[:分](?P<second>\d+))?(?:[.,:](?P<fraction>\d{1,9})\d*)?[分秒]?"
    r" ?(?P<half>[AaPp][Mm])? ?(?:(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d))?"
)
_MOST_SHAPES = 500
_EPOCH = np.datetime64("2000-01-01")  # near enough for a double to hold microseconds


def is_stamp(text: str) -> bool:
    return len(text) > 2 and _STAMP.fullmatch(text) is not None


@dataclass(frozen=True, eq=False)
class Stamps:
    """`date` (row, 3) has the date's numbers in the order written, and zeros if there is no date.

    `seconds` is the time of day, and NaN for a cell that is no stamp.
    """

    date: Ints
    seconds: Floats


def parse_stamps(cells: NDArray[np.str_]) -> Stamps:
    """Cells that differ only in their digits share one match of the pattern, which makes this quick."""
    codes = np.ascontiguousarray(cells).view(np.uint32).reshape(len(cells), -1)
    shapes = np.where(codes - ord("0") < 10, ord("0"), codes).astype(np.uint16)
    shapes = shapes.view(f"V{2 * codes.shape[1]}").ravel()
    stamps = Stamps(np.zeros((len(cells), 3), dtype=np.int16), np.full(len(cells), np.nan))
    left = np.arange(len(cells))
    for _ in range(_MOST_SHAPES):
        if not len(left):
            break
        alike = shapes[left] == shapes[left[0]]
        rows = left[alike]
        left = left[~alike]
        text = str(cells[rows[0]])
        if is_stamp(text.strip()):
            stamps.date[rows], stamps.seconds[rows] = _parse_alike(text, codes[rows])
    return stamps


def _parse_alike(text: str, codes: Ints) -> tuple[Ints, Floats]:
    def number(start: int, end: int) -> Ints:
        value = np.zeros(len(codes), dtype=np.int64)
        for place in range(start, end):
            value = 10 * value + (codes[:, place].astype(np.int64) - ord("0"))
        return value

    stamp = _STAMP.fullmatch(text, len(text) - len(text.lstrip()), len(text.rstrip()))
    assert stamp is not None
    date = np.zeros((len(codes), 3), dtype=np.int64)
    seconds = np.zeros(len(codes))
    if stamp["date"]:
        parts = list(re.compile(r"\d+|[A-Za-z]+").finditer(text, *stamp.span("date")))
        if parts[1][0].isdigit():
            date = np.column_stack([number(*part.span()) for part in parts])
        else:
            month = _MONTHS.index(parts[1][0].lower()) + 1 if parts[1][0].lower() in _MONTHS else 0
            year = number(*parts[2].span())
            date = np.column_stack([year + 2000 * (year < 100), np.full(len(codes), month), number(*parts[0].span())])
    if stamp["time"]:
        time = _TIME_PARTS.match(text, stamp.start("time"))
        assert time is not None
        hour, minute, second = (number(*time.span(name)) for name in ("hour", "minute", "second"))
        if not time["second"] and time["fraction"]:  # Excel shows a stamp with fractions as minutes and seconds
            hour, minute, second = second, hour, minute
        if time["half"]:
            hour = hour % 12 + (12 if time["half"].lower() == "pm" else 0)
        fraction = number(*time.span("fraction")) / 10 ** len(time["fraction"] or "")
        zone = 3600 * number(*time.span("zone_hour")) + 60 * number(*time.span("zone_minute"))
        seconds = 3600 * hour + 60 * minute + second + fraction + (zone if time["sign"] == "-" else -zone)
    return date, seconds


def days_of(date: Ints) -> Floats | None:
    """Days since 2000, or None if the numbers are no dates.

    Where the day and the month could be swapped, the shorter record is taken, which cannot lengthen a life.
    """
    starts = np.flatnonzero(np.append(True, np.any(date[1:] != date[:-1], axis=1)))
    distinct = date[starts].astype(np.int64)
    readings = []
    for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        year, month, day = distinct[:, order].T
        if month.min() >= 1 and month.max() <= 12 and day.min() >= 1 and day.max() <= 31:
            months = (12 * (np.where(year < 100, year + 2000, year) - 1970) + month - 1).astype("datetime64[M]")
            readings.append((months.astype("datetime64[D]") - _EPOCH).astype(float) + day - 1)
    if not readings:
        return None
    return np.repeat(min(readings, key=np.ptp), np.diff(starts, append=len(date)))
