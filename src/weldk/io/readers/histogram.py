"""Histograms of stress range."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldk.core.errors import InputError, concerning
from weldk.core.messages import caution
from weldk.core.reading import Origin
from weldk.core.types import Floats
from weldk.fatigue.spectrum import Spectrum
from weldk.io.readers.classes import OPEN_TOP, Classes, read_classes, take_range_columns
from weldk.io.readers.matrix import as_list
from weldk.io.readers.periods import basis_in_title, days_of_counts, named_days, other_basis, period_suffix
from weldk.io.readers.stress_unit import Conversion, record_stress, stress_unit
from weldk.io.tables import roles
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.numbers import as_text
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.table import find_table
from weldk.io.tables.unit_names import Quantity, Unit

_SAME_DAYS = 2e-3  # a year may be given as 365 days
_ROLES = ("range", "amplitude", "low", "high", "from", "to", "count")


@dataclass(frozen=True, eq=False)
class _Part:
    """One file, in MPa. `days` is the time that its unit of counts stands for."""

    ranges: Floats
    upper: Floats | None
    counts: Floats
    days: float | None
    is_strain: bool


class _Days(NamedTuple):
    """Those that the user has `given`. If they are not `of_one_file`, a file's own period may be another."""

    given: float | None
    of_one_file: bool


def read_histogram(
    intake: Intake,
    paths: Sequence[Path],
    days: float | None,
    conversion: Conversion,
    options: ReadOptions | None = None,
) -> tuple[Spectrum, Origin]:
    """The counts of several files add up, and `days` is the time of them all."""
    notes_before = len(intake.notes)
    readings_before = len(intake.readings)
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("a file of the histogram is given twice")
    parts = [_read_part(intake, path, _Days(days, len(paths) == 1), conversion, options) for path in paths]
    if len({(part.is_strain, part.days is None) for part in parts}) > 1:
        raise InputError("the files of one histogram must all hold stress or all hold strain, and count alike")
    if len(parts) > 1 and parts[0].days:
        parts = _for_one_time(parts, days)
    has_edges = any(part.upper is not None for part in parts)
    with concerning(", ".join(path.name for path in paths[:3])):
        spectrum = Spectrum(
            ranges=np.concatenate([part.ranges for part in parts]).tolist(),
            counts=np.concatenate([part.counts for part in parts]).tolist(),
            days=days if len(parts) > 1 else parts[0].days or days,
            upper_ranges=np.concatenate([p.ranges if p.upper is None else p.upper for p in parts]).tolist()
            if has_edges
            else None,
        )
    modulus = conversion.modulus if parts[0].is_strain else None
    return spectrum, Origin(
        tuple(intake.readings[readings_before:]), tuple(intake.notes[notes_before:]), conversion.scale or 1, modulus
    )


def _for_one_time(parts: list[_Part], days: float | None) -> list[_Part]:
    """Files with periods of their own may follow each other, as days do, or run side by side, as lanes do."""
    periods = [part.days or 0 for part in parts]
    if days is not None and np.isclose(days, sum(periods), rtol=_SAME_DAYS):
        return parts
    if days is not None and np.isclose(days, periods, rtol=_SAME_DAYS).any():
        return [replace(part, counts=part.counts * days / period) for part, period in zip(parts, periods, strict=True)]
    raise InputError(
        "each file of the histogram has its own period; give --days {period:.6g} if they count at the same time, as "
        "two lanes do, or --days {total:.6g} if they follow each other",
        period=min(periods),
        total=sum(periods),
    )


def _read_part(intake: Intake, path: Path, days: _Days, conversion: Conversion, options: ReadOptions | None) -> _Part:
    table = Columns(intake, "histogram", path, _ROLES, options)
    for name in ("amplitude", "low", "high", "from", "to"):
        if name in table.given_units:
            table.given_units["range"] = table.given_units.pop(name)
    with concerning(path):
        block = as_list(table, table.sheets) or find_table(table.sheets, 2, table.options)
        tops = [line for line in block.strays if OPEN_TOP.fullmatch(as_text(line.cells[0]))]
        table.use(replace(block, rows=block.rows + tops, strays=[line for line in block.strays if line not in tops]))
        count_columns = _take_counts(table)
        take_range_columns(table)
        has_ranges = table.taken.keys() & {"range", "amplitude", "low", "from"}
        table.take_the_rest([roles.COUNT] if has_ranges else [roles.PLAIN_STRESS, roles.COUNT])
        count_columns = count_columns or [table.taken["count"]]
        classes, numbers = read_classes(table, {column: table.cells(column) for column in count_columns})
        unit = stress_unit(table, classes.role, classes.column, classes.middle, conversion)
        doubling = amplitude_factor(table, classes.column)
        record_stress(table, "range", classes.column, classes.middle, unit, doubling)
        counted = [_counts(table, column, numbers[column], classes, days) for column in count_columns]
        counts = np.sum([own for own, _ in counted], axis=0)
        to_mpa = unit.factor * doubling
        _check_order(table, classes, counts)
        if classes.is_open and (beyond := counts[classes.middle.argmax()]):
            table.note(
                caution(
                    "open-top-class",
                    "its top class has no upper edge. Its {count:g} cycles were taken at {stress:.4g} MPa, as if it "
                    "were as wide as the one below; larger ones would shorten the life.",
                    count=beyond,
                    stress=classes.middle.max() * to_mpa,
                )
            )
    upper = None if classes.upper is None else classes.upper * to_mpa
    return _Part(classes.middle * to_mpa, upper, counts, counted[0][1], unit.quantity is Quantity.STRAIN)


def _take_counts(table: Columns) -> list[int]:
    """One column, or one of full cycles and one of half cycles."""
    best = [] if "count" in table.named else table.best(roles.COUNT)
    shares = [column for column in best if _is_share(table, column)]
    if len(shares) < len(best):
        table.taken |= {f"share {column}": column for column in shares}
        best = [column for column in best if column not in shares]
    halves = [column for column in best if table.heading(column).says(roles.HALVES)]
    if (
        len(best) == 2
        and len(halves) == 1
        and any(table.heading(column).says("full|whole|closed|全") for column in best)
    ):
        table.taken |= {"count": best[0], "more counts": best[1]}
        return best
    column = table.take(roles.COUNT)
    return [] if column is None else [column]


def _is_share(table: Columns, column: int) -> bool:
    unit = table.stated_unit(roles.COUNT, column)
    return (unit is not None and unit.name == "%") or table.heading(column).says(
        "percent|relative|fraction|share|probab|割合|相対|率"
    )


def amplitude_factor(table: Columns, column: int) -> float:
    """2 for a column of amplitudes, unless an option that names the file says that it holds ranges."""
    as_range = table.named.get("range")
    is_amplitude = "amplitude" in table.taken or roles.AMPLITUDE.rank(table.heading(column)) is not None
    remark = table.header.remark_that_says(r"(?<!constant.)(?<!variable.)(?<!double.)amplitude|(?<![定動全両])振幅")
    if remark and not is_amplitude and as_range is None and roles.RANGE.rank(table.heading(column)) is None:
        raise InputError(
            "{remark!r} speaks of amplitudes; give --column amplitude={number} or --column range={number}",
            remark=remark[:60],
            number=column + 1,
        )
    if not is_amplitude or (as_range is not None and as_range.names_the_file):
        return 1.0
    table.note(
        caution(
            "amplitudes-doubled",
            "column {name!r} holds amplitudes, which were doubled to ranges; --column {kind}.range={number} takes "
            "them as they are.",
            name=table.name_of(column),
            kind=table.kind,
            number=column + 1,
        )
    )
    return 2.0


def _counts(table: Columns, column: int, values: Floats, classes: Classes, days: _Days) -> tuple[Floats, float | None]:
    """Whole cycles in each class, and the days that their unit stands for."""
    heading = table.heading(column)
    is_given = "count" in table.given_units
    adds_up_to_all = np.any(values % 1) and np.isclose(values.sum(), [1, 100], rtol=2e-3).any()
    is_share = _is_share(table, column) or (adds_up_to_all and heading.unit is None)
    if is_share and not is_given and days.given is not None:
        raise InputError(
            "column {name!r} holds shares, not cycles, so it cannot give years; give --unit {kind}.count='1000 "
            "cycles' with the cycles that 1 in it stands for, or leave out --days",
            name=table.name_of(column),
            kind=table.kind,
        )
    unit = (None if is_share and not is_given else table.unit(roles.COUNT, column)) or Unit("cycles", Quantity.COUNT)
    unit = _with_period(table, column, unit, days)
    if heading.says(roles.HALVES):
        unit = replace(unit, name="half cycles", factor=unit.factor / 2)
        table.note(
            caution("half-cycles", "column {name!r} counts half cycles, and was halved.", name=table.name_of(column))
        )
    table.record("count", column, values, unit)
    pattern = f"{roles.HALVES}|{roles.CUMULATIVE}"
    if (remark := table.header.remark_that_says(pattern)) and not heading.says(pattern):
        table.note(
            caution(
                "counts-as-they-stand",
                "despite {remark!r}, the counts were taken as whole cycles of their own class, which is the safe "
                "side. Head their column 'half cycles' or 'cumulative' if they are not.",
                remark=remark[:60],
            )
        )
    if heading.says(roles.CUMULATIVE):
        values = _differences(table, column, values, classes.middle)
    return values * unit.factor, unit.per_days


def _require_whole_traffic(table: Columns, text: str, unit: Unit, period: float | None) -> None:
    """The advice keeps the heading's multiplier and its period, since the option takes the place of both."""
    in_titles = (basis_in_title(remark) for remark in table.header.remarks)
    if (basis := other_basis(text) or next(filter(None, in_titles), None)) is None:
        return
    is_divided = re.search(r"\d", basis) is not None  # as in "per 1000 trucks", which is no multiplier
    option = f"--unit {table.kind}.count='{1 if is_divided else unit.factor:g} cycles{period_suffix(period)}'"
    raise InputError(
        "column {name!r} counts {basis!r}; give {option}, after you have multiplied its number by the factor that "
        "turns those counts into all that this detail feels",
        name=text,
        basis=basis,
        option=option + (f" --days {period:.6g}" if period and not period_suffix(period) else ""),
    )


def _with_period(table: Columns, column: int, unit: Unit, days: _Days) -> Unit:
    """The unit of the counts, with the time that their heading says they stand for."""
    text = table.heading(column).text
    given = table.given_units.get("count")
    if given is not None and given.names_the_file:
        period = unit.per_days
    else:
        period = unit.per_days or days_of_counts(text)
        if period or days.given:
            _require_whole_traffic(table, text, unit, period)
    titled = next((remark for remark in table.header.remarks if named_days(remark)), None)
    said = period or (named_days(titled) if titled and given is None else None)
    if said and days.given and (days.of_one_file or not period) and not np.isclose(days.given, said, rtol=_SAME_DAYS):
        raise InputError(
            "its counts are in {unit}, but {days:g} days were given; give --days {period:.6g}, or --unit "
            "{kind}.count=cycles if they are the counts of all {days:g} days",
            unit=unit.name if unit.per_days else repr((text if period else titled or "")[:60]),
            period=said,
            days=days.given,
            kind=table.kind,
        )
    if period and not unit.per_days:
        return replace(unit, name=f"{unit.name}/{period:.4g} days".replace("/1 days", "/day"), per_days=period)
    return unit


def _differences(table: Columns, column: int, cumulative: Floats, ranges: Floats) -> Floats:
    """Counts that fall with the range are of the cycles above, and those that rise of the cycles below."""
    order = np.argsort(ranges)
    counts = np.empty_like(cumulative)
    steps = np.diff(cumulative[order])
    if np.all(steps <= 0):
        counts[order] = -np.diff(cumulative[order], append=0)
    elif np.all(steps >= 0):
        counts[order] = np.diff(cumulative[order], prepend=0)
    else:
        raise InputError("column {name!r} is named as cumulative, but both rises and falls", name=table.name_of(column))
    table.note(
        caution(
            "cumulative-counts",
            "column {name!r} is cumulative; its differences were counted.",
            name=table.name_of(column),
        )
    )
    return counts


def _check_order(table: Columns, classes: Classes, counts: Floats) -> None:
    """With no names, counts in even steps beside uneven ranges show that the columns are the other way round."""

    def is_even(values: Floats) -> bool:
        return len(values) > 3 and values[1] != values[0] and np.allclose(np.diff(values), values[1] - values[0])

    is_unnamed = not table.header.headings and not table.named
    if is_unnamed and is_even(counts) and not is_even(classes.middle):
        raise InputError("its second column looks like the ranges; give --column range=N and --column count=N")
