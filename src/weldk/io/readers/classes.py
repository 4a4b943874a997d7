"""The stress ranges of a histogram's rows: single values, classes with edges, or cycles from one level to another."""

import re
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.types import Floats
from weldk.io.tables import roles
from weldk.io.tables.cells import class_edges, level_edges
from weldk.io.tables.clock import is_stamp
from weldk.io.tables.columns import Columns, not_a_number
from weldk.io.tables.numbers import Cell, as_text, is_number

_CLASS = r"^(class|bin|level|klasse|stufe|階級|クラス|レベル)$"
OPEN_TOP = re.compile(r"more|over(flow)?|above|次の級|それ以上|以上|超過?|オーバー", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Classes:
    """In the unit of `column`. `upper` is None where the ranges are exact. `is_open` marks a top class with no edge."""

    role: roles.Role
    column: int
    middle: Floats
    upper: Floats | None = None
    is_open: bool = False


def take_range_columns(table: Columns) -> None:
    """The user's choice comes first, then a pair of edges or levels, then a single column."""
    chosen = table.named.keys() & {"range", "amplitude"}
    if not chosen and _take_pair(table):
        return
    written_as_classes = [i for i in table.open if i in table.numeric and _has_classes(table.cells(i))]
    if not chosen and len(written_as_classes) == 1:
        table.taken["range"] = written_as_classes[0]
        return
    for role in (roles.RANGE, roles.AMPLITUDE, roles.PLAIN_STRESS):
        if (role.name in chosen or not chosen) and (column := table.take(role)) is not None:
            # One heading over the cells 10, ~ and 20, or over 10 and 20.
            beside = next((i for i in table.numeric if i > column), column)
            is_unnamed = not any(table.heading(i).text.strip("~〜-") for i in range(column + 1, beside + 1))
            if not chosen and "count" in table.taken and beside in table.open and is_unnamed:
                table.taken |= {"low": table.taken.pop(role.name), "high": beside}
            return


def _take_pair(table: Columns) -> bool:
    named = table.named.keys() & {"low", "high", "from", "to"}
    edges = rf"from|\bto\b|min|max|{roles.LOWER_EDGE}|{roles.UPPER_EDGE}"
    # Beside a column of ranges, the start and end of a cycle add nothing.
    has_range = any(not table.heading(column).says(edges) for column in table.best(roles.RANGE))
    for pair in ((roles.LOW, roles.HIGH), (roles.FROM, roles.TO), (roles.LOW, roles.TO), (roles.FROM, roles.HIGH)):
        candidates = [[table.named_column(role.name)] if role.name in named else table.best(role) for role in pair]
        if (
            named <= {role.name for role in pair}
            and all(candidates)
            and candidates[0] != candidates[1]
            and (named or not has_range)
        ):
            first, second = (table.take(role) for role in pair)
            names = ("from", "to") if pair == (roles.FROM, roles.TO) else ("low", "high")
            if first is not None and second is not None:
                table.taken = {role: i for role, i in table.taken.items() if i not in (first, second)}
                table.taken |= dict(zip(names, (first, second), strict=True))
                return True
    return False


def _has_classes(cells: list[Cell]) -> bool:
    return any(not is_number(cell) and class_edges(as_text(cell)) for cell in cells)


def read_classes(table: Columns, counts: dict[int, list[Cell]]) -> tuple[Classes, dict[int, Floats]]:
    """The classes, and the numbers of the columns of `counts`, which share their decimal mark."""
    if (name := next((name for name in ("range", "amplitude") if name in table.taken), None)) is not None:
        return _from_one_column(table, table.taken[name], counts)
    are_levels = "from" in table.taken
    first, second = (table.taken[name] for name in (("from", "to") if are_levels else ("low", "high")))
    if are_levels and any(level_edges(as_text(cell)) for cell in table.cells(first)):
        return _between_classes(table, first, second, counts)
    lows = [_edge(cell) for cell in table.cells(first)]
    highs = table.cells(second)
    is_open = np.array([_is_open(cell) for cell in highs])
    highs = [low if lacks_edge else _edge(high) for low, high, lacks_edge in zip(lows, highs, is_open, strict=True)]
    numbers = table.numbers({first: lows, second: highs, **counts})
    low = numbers[first]
    high = numbers[second]
    column = _column_with_unit(table, first, second)
    if are_levels and not _levels_are_classes(table, low, np.where(is_open, np.inf, high)):
        table.numbers({second: table.cells(second)})  # only a class can be open
        return Classes(roles.RANGE, column, np.abs(high - low)), numbers
    return _of_edges(table, column, low, np.where(is_open, np.inf, high)), numbers


def _between_classes(
    table: Columns, first: int, second: int, counts: dict[int, list[Cell]]
) -> tuple[Classes, dict[int, Floats]]:
    """Cycles from one class of levels to another.

    Their range is that between the middles, and at most that between the far edges.
    """
    edges = []
    for column in (first, second):
        own = [level_edges(as_text(cell)) for cell in table.cells(column)]
        for row, cell, pair in zip(table.block.rows, table.cells(column), own, strict=True):
            if pair is None:
                raise not_a_number(row.number, column, cell)
        edges.append(np.array(own))
    start, end = edges
    middle = np.abs(end.mean(axis=1) - start.mean(axis=1))
    upper = np.ptp(np.hstack(edges), axis=1)
    return Classes(roles.RANGE, _column_with_unit(table, first, second), middle, upper), table.numbers(counts)


def _column_with_unit(table: Columns, first: int, second: int) -> int:
    factors = {unit.factor for column in (first, second) if (unit := table.heading(column).unit)}
    if len(factors) > 1 and "range" not in table.given_units:
        problem = say("columns {columns} are in different units", columns=table.listed([first, second]))
        raise table.needs_unit(roles.RANGE, problem)
    return first if table.heading(first).unit or table.heading(first).unknown else second


def _edge(cell: Cell) -> Cell:
    return cell.strip("<>=≤≥≦≧~ ") if isinstance(cell, str) else cell


def _is_open(cell: Cell) -> bool:
    return as_text(cell).lower() in ("", "-", "~", "inf", "infinity", "∞") or bool(OPEN_TOP.fullmatch(as_text(cell)))


def _levels_are_classes(table: Columns, low: Floats, high: Floats) -> bool:
    """ "From" and "to" head both the edges of classes and the two levels of a cycle."""
    order = np.argsort(low)
    low = low[order]
    high = high[order]
    is_cycles = any(table.heading(table.taken[name]).says("peak|valley|trough") for name in ("from", "to"))
    if (
        "from" in table.named
        or is_cycles
        or len(low) < 2
        or low[0] < 0
        or np.any(high <= low)
        or np.any(low[1:] < high[:-1])
    ):
        return False
    if not np.allclose(low[1:], high[:-1], atol=0.11 * (high[0] - low[0])):
        first = table.taken["from"] + 1
        second = table.taken["to"] + 1
        raise InputError(
            "its rows could be classes of range, or cycles between two levels; give --column low={first} --column "
            "high={second}, or --column from={first} --column to={second}",
            first=first,
            second=second,
        )
    table.note(
        caution(
            "levels-as-classes",
            "its rows follow on from each other, and were taken as classes of range; --column from=N --column to=N "
            "takes them as cycles between two levels.",
        )
    )
    return True


def _from_one_column(table: Columns, column: int, counts: dict[int, list[Cell]]) -> tuple[Classes, dict[int, Floats]]:
    cells = table.cells(column)
    heading = table.heading(column)
    for row, cell in zip(table.block.rows, cells, strict=True):
        if (is_stamp(as_text(cell)) and "." not in as_text(cell)) or re.fullmatch(
            r"[A-Za-z]{3}-\d+|\d+-[A-Za-z]{3}|\d+月\d+日", as_text(cell)
        ):
            raise InputError(
                "line {line} has {cell!r}: a spreadsheet has turned the class into a date; write it as 10~20",
                line=row.number,
                cell=cell,
            )
    edges = [(cell, cell) if is_number(cell) else class_edges(as_text(cell)) or (cell, cell) for cell in cells]
    is_more = np.array([bool(OPEN_TOP.fullmatch(as_text(cell))) for cell in cells])
    edges = [(None, None) if more else pair for pair, more in zip(edges, is_more, strict=True)]
    low = table.numbers({column: [0.0 if low is None else low for low, _ in edges], **counts})[column]
    numbers = table.numbers({column: [0.0 if high is None else high for _, high in edges], **counts})
    high = np.where([high is None for _, high in edges], np.inf, numbers[column])
    is_single = low == high
    if is_single.any():
        low[is_single], high[is_single] = _round_single_values(table, column, low[is_single])
    low[is_more] = high[np.isfinite(high)].max(initial=0)
    only_numbers_them = is_single.all() and np.array_equal(numbers[column], numbers[column][0] + np.arange(len(cells)))
    if only_numbers_them and heading.says(_CLASS) and not heading.unit and "range" not in table.named:
        raise InputError(
            "column {name!r} only numbers the classes; add their ranges, or give --column range={number} with --scale "
            "as the width of a class",
            name=heading.text,
            number=column + 1,
        )
    if np.all(low == high):
        return Classes(roles.RANGE, column, low), numbers
    return _of_edges(table, column, low, high), numbers


def _round_single_values(table: Columns, column: int, values: Floats) -> tuple[Floats, Floats]:
    """The edges of classes that are given by one value each, where the heading or the values show which it is."""
    heading = table.heading(column)
    distinct = np.unique(values)
    steps = np.diff(distinct)
    if not len(steps):
        return values, values
    place = np.searchsorted(distinct, values)
    is_cumulative = table.heading(table.taken.get("count", column)).says(roles.CUMULATIVE)
    if heading.says(roles.LOWER_EDGE + r"|\bfrom\b|\bmin\b") or (is_cumulative and distinct[0] == 0):
        return values, np.append(distinct[1:], distinct[-1] + steps[-1])[place]
    if heading.says(roles.UPPER_EDGE):
        return np.append(max(distinct[0] - steps[0], 0), distinct[:-1])[place], values
    width = steps.min()
    multiples = distinct / width
    if len(distinct) > 2 and (np.allclose(multiples % 1, 0.5) or heading.says(r"mid|cent|中央|中心|階級値")):
        return (values - width / 2).clip(0), values + width / 2
    if len(distinct) > 2 and distinct[0] == 0 and np.allclose(steps, width):
        table.note(
            caution(
                "classes-from-zero",
                "its ranges start at 0, and were taken as they stand. If they are the lower edges of classes the life "
                "is too long: head the column 'lower edge'.",
            )
        )
    return values, values


def _of_edges(table: Columns, column: int, low: Floats, high: Floats) -> Classes:
    """An open top class is taken as wide as the one below it."""
    is_open = np.isinf(high)
    if np.any(high < low) or np.any(low < 0):
        line = table.block.rows[int(np.argmax((high < low) | (low < 0)))].number
        raise InputError("line {line}: a class of range must run upward from 0 or more", line=line)
    if is_open.all() or np.any(low[is_open] < low.max()):
        raise InputError(
            "only the top class can be open; if each row counts all the cycles above it, head the counts 'cumulative'"
        )
    # Whole-number classes such as 0-9 and 10-19 each reach up to the next.
    shortfalls = np.sort(low)[1:] - np.sort(high)[:-1]
    if len(shortfalls) and np.allclose(shortfalls, shortfalls[0]) and 0 < shortfalls[0] <= 0.25 * np.min(high - low):
        high = high + shortfalls[0]
    if is_open.any():
        closed = np.flatnonzero(~is_open)
        below = closed[np.argmax(high[closed])]
        width = high[below] - low[below] or np.diff(np.unique(low[closed])[-2:]).sum()
        high = np.where(is_open, low + width, high)
    return Classes(roles.RANGE, column, (low + high) / 2, high, bool(is_open.any()))
