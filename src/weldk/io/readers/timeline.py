"""When a record's samples were taken, and how much time they stand for."""

import math
import re
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.types import Floats, Ints
from weldk.io.readers.samples import Samples
from weldk.io.tables.clock import SECONDS_PER_DAY, days_of
from weldk.io.tables.columns import Columns
from weldk.io.tables.numbers import as_text, to_number
from weldk.io.tables.roles import TIME
from weldk.io.tables.unit_names import Quantity, Unit

GAP = 1.75  # steps: in an even record, one missing sample is a gap, and a clock's jitter is not
_RATE_TOLERANCE = 0.05
_QUICK_STEPS = (1e-4, 0.05)
_UNITS_OF_TIME = (1e-9, 1e-6, 1e-3, 1, 60, 3600, SECONDS_PER_DAY, 1 / 60)  # the last for mm:ss that was read as hh:mm


@dataclass(frozen=True)
class Clock:
    """The columns that tell the time: a `counter` of any unit, or else `stamps` with any column of milliseconds."""

    counter: int | None
    stamps: list[int]
    milliseconds: int | None

    @property
    def numeric(self) -> list[int]:
        return [column for column in (self.counter, self.milliseconds) if column is not None]


@dataclass(frozen=True, eq=False)
class Timeline:
    """`order` sorts the rows, where they need it. `span` is the first and last time, on the calendar if `is_dated`.

    `duration` is in seconds without the gaps, and `step` the usual time between samples; both are None if not known.
    """

    order: Ints | None = None
    duration: float | None = None
    step: float | None = None
    span: tuple[float, float] | None = None
    is_dated: bool = False


def find_clock(table: Columns, signal: int | None) -> Clock:
    """Of several time columns, a channel's own is the nearest on its left."""
    counters = table.best(TIME)
    milliseconds = next((i for i in counters if table.stamped and table.heading(i).words in ("ms", "msec")), None)
    counters = [column for column in counters if column != milliseconds]
    stamps = table.stamped
    if "time" in table.named:
        named = table.named_column("time")
        counters = [] if named is None or named in stamps else [named]
        stamps = stamps if named in stamps else []
    elif not counters and not stamps:
        counters = _rising_columns(table)
    for column in counters:
        table.taken[f"time {column}"] = column
    on_the_left = [column for column in counters if signal is None or column < signal]
    counter = on_the_left[-1] if on_the_left else next(iter(counters), None)
    if milliseconds is not None:
        table.taken["milliseconds"] = milliseconds
    if counter is not None and (not stamps or table.heading(counter).unit or "time" in table.given_units):
        return Clock(counter, [], None)
    # A date and a time of day may have a column each.
    is_split = len(stamps) > 1 and sum(":" in as_text(table.block.cells(column)[0]) for column in stamps[:2]) == 1
    return Clock(None, stamps[: 2 if is_split else 1], milliseconds if stamps else None)


def _rising_columns(table: Columns) -> list[int]:
    """Leading columns with no telling name that only rise: a sample's number or its time."""
    found = []
    for column in table.numeric[:-1]:
        heading = table.heading(column)
        if heading.quantity is Quantity.INDEX:
            continue
        cells = table.block.cells(column)
        values = np.array([to_number(cell, ".") or to_number(cell, ",") or 0 for cell in cells])
        if column not in table.open or heading.quantity is not None or not np.all(np.diff(values) > 0):
            break
        found.append(column)
    return found


def read_timeline(table: Columns, clock: Clock, samples: Samples, signal: int, is_needed: bool) -> Timeline:
    """`is_needed` is false where the user gave the days, so that a doubtful unit of time changes nothing."""
    rate = table.options.rate
    count = len(samples.lines)
    stated = [1 / rate] if rate else table.header.sampling_intervals(signal)
    if clock.counter is None and not clock.stamps:
        return _by_rate_alone(stated, count, None, is_needed)
    if clock.counter is not None:
        time = samples.values[clock.counter]
        is_dated = False
        _require_times(time, samples.lines)
        unit = _unit_of_time(table, clock.counter, is_needed and not rate, bool(stated))
        table.record("time", clock.counter, time, unit)
        factor = unit.factor if unit else None
    else:
        time, is_dated = _stamped_time(table, clock, samples)
        factor = _unit_of_stamps(table, clock, is_dated, is_needed and not stated)
    order = _order_of(table, time, samples.lines, may_restart=bool(stated) or not is_needed)
    time = time if order is None else time[order]
    steps = np.diff(time)
    step, length, gaps = _without_gaps(steps) if steps.any() else (0.0, 0.0, np.empty(0, dtype=np.int64))
    if not step:
        return _by_rate_alone(stated, count, order, is_needed)
    if stated and factor is None:
        factor = _unit_by_rate(table, stated, step, int(np.count_nonzero(steps)), is_needed)
    elif stated and factor is not None:
        factor *= _checked_against_rate(table, stated, step * factor, steps)
    elif factor is None and is_needed and table.header.channels and _QUICK_STEPS[0] <= step <= _QUICK_STEPS[1]:
        # A MATLAB array has no unit. In ms this step is too quick for a gauge, and any other unit lengthens the life.
        factor = table.assume(TIME, "s", steps, (0, math.inf)).factor
    if factor is None:
        return Timeline(order)
    if len(gaps):
        table.note(
            caution(
                "gaps-left-out",
                "{count} gaps in time, {seconds:.4g} s in all, are left out of its length; the first is before line "
                "{line}. If nothing happened in them, give --days.",
                count=len(gaps),
                seconds=np.clip(steps[gaps] - step, 0, None).sum() * factor,
                line=samples.lines[gaps[0] + 1 if order is None else order[gaps[0] + 1]],
            )
        )
    return Timeline(order, length * factor, step * factor, (time[0] * factor, time[-1] * factor), is_dated)


def _by_rate_alone(stated: list[float], count: int, order: Ints | None, is_needed: bool) -> Timeline:
    if len(stated) > 1 and is_needed:
        raise InputError(
            "its header gives several times between samples ({intervals} s); give the samples in a second as --rate HZ",
            intervals=", ".join(f"{interval:.4g}" for interval in stated),
        )
    return Timeline(order, stated[0] * (count - 1), stated[0]) if len(stated) == 1 else Timeline(order)


def _agreeing(stated: list[float], step: float, ticks: int) -> float | None:
    """The stated interval that this step in seconds bears out. A clock that seldom ticks shows the step roughly."""
    nearest = min(stated, key=lambda interval: abs(math.log(interval / step)))
    return nearest if abs(math.log(nearest / step)) <= _RATE_TOLERANCE + 1 / ticks else None


def _unit_by_rate(table: Columns, stated: list[float], step: float, ticks: int, is_needed: bool) -> float | None:
    """The seconds in a time column's unknown unit. By the stated rate it must be a unit, or count the samples."""
    if table.options.rate or (len(stated) == 1 and math.isclose(step, 1)):
        return stated[0] / step
    found = {_agreeing(stated, step * unit, ticks) for unit in _UNITS_OF_TIME} - {None}
    if len(found) == 1 and (interval := found.pop()):
        return interval / step
    if not is_needed:
        return None
    raise InputError(
        "its time has no unit and steps by {step:.4g}, which does not fit the header's {interval:.4g} s; give --unit "
        "time=s or another unit, or the samples in a second as --rate HZ",
        step=step,
        interval=stated[0],
    )


def _checked_against_rate(table: Columns, stated: list[float], step: float, steps: Floats) -> float:
    """The factor on a time column's seconds. A header's rate only refines times that are rounded."""
    interval = _agreeing(stated, step, int(np.count_nonzero(steps)))
    if interval is not None:
        return interval / step if table.options.rate or not steps.all() else 1.0
    if table.options.rate:
        warning = caution(
            "rate-differs",
            "the time column steps by {step:.4g} s and --rate by {interval:.4g} s; --rate was used.",
            step=step,
            interval=stated[0],
        )
        table.note(warning)
        return stated[0] / step
    table.note(
        caution(
            "rate-differs",
            "the time column steps by {step:.4g} s and the header by {interval:.4g} s; the column was used.",
            step=step,
            interval=stated[0],
        )
    )
    return 1.0


def _require_times(time: Floats, lines: Ints) -> None:
    if not np.isfinite(time).all():
        raise InputError(
            "line {line} has no readable time; mend it, or give --column time=none and --days",
            line=lines[np.argmin(np.isfinite(time))],
        )


def _unit_of_time(table: Columns, column: int, is_needed: bool, has_rate: bool) -> Unit | None:
    try:
        unit = table.unit(TIME, column)
    except InputError:
        if is_needed or "time" in table.given_units:
            raise
        return None
    is_labview = table.heading(column).words == "x value" and table.header.is_from_logger
    return unit or (Unit("s", Quantity.TIME) if is_labview and not has_rate else None)


def _stamped_time(table: Columns, clock: Clock, samples: Samples) -> tuple[Floats, bool]:
    """Seconds, and whether they are on the calendar."""
    parts = [samples.stamps[column] for column in clock.stamps]
    time = sum((part.seconds for part in parts[1:]), parts[0].seconds)
    if clock.milliseconds is not None:
        time = time + samples.values[clock.milliseconds] / 1000
    _require_times(time, samples.lines)
    date = next((part.date for part in parts if part.date.any()), None)
    if date is None:
        period = 3600 if time.max() < 3600 else SECONDS_PER_DAY
        time = time + period * np.append(0, np.cumsum(np.diff(time) < -period / 2))
    elif (days := days_of(date)) is None:
        raise InputError("its dates cannot be read; give --column time=none and --days")
    else:
        time = time + days * SECONDS_PER_DAY
    table.record("time", clock.stamps[-1], time - time.min(), Unit("s", Quantity.TIME))
    return time, date is not None


def _unit_of_stamps(table: Columns, clock: Clock, is_dated: bool, is_needed: bool) -> float | None:
    """10:00 alone is ten hours or ten minutes. The unit is that of its last part."""
    column = clock.stamps[0]
    if is_dated or not re.fullmatch(r"\d+:\d\d", as_text(table.block.cells(column)[0])):
        return 1.0
    if "time" in table.given_units and (unit := table.unit(TIME, column)):
        return unit.factor / 60
    text = table.heading(column).text.lower()
    if "h:mm" in text or "m:ss" in text:
        return 1.0 if "h:mm" in text else 1 / 60
    if is_needed:
        raise table.needs_unit(TIME, say("its times could be hours and minutes (min) or minutes and seconds (s)"))
    return None


def _order_of(table: Columns, time: Floats, lines: Ints, may_restart: bool) -> Ints | None:
    backward = time[1:] < time[:-1]
    if not backward.any():
        return None
    order = np.argsort(time, kind="stable")
    if not np.any(time[1:] > time[:-1]):
        order = np.arange(len(time))[::-1]
    elif np.any(np.diff(time[order]) == 0):
        if may_restart and backward.mean() < 0.25:
            return None
        raise InputError(
            "the time runs backwards at line {line}, and repeats; split the file into its records, or give --column "
            "time=none and --days",
            line=lines[np.argmax(backward) + 1],
        )
    table.note(caution("rows-sorted", "the rows were put in the order of time."))
    return order


def _without_gaps(steps: Floats) -> tuple[float, float, Ints]:
    """The usual step, the record's length with each gap cut to that, and where the gaps are.

    Time in which nothing was measured must not count as time with no traffic. A clock that restarts makes a gap too.
    """
    ticks = np.flatnonzero(steps)
    moves = steps[ticks]
    forward = moves[moves > 0]
    usual = float(np.quantile(forward[:1_000_000], 0.5, method="lower"))
    is_even = np.mean(np.abs(forward - usual) < 0.5 * usual) >= 0.6
    longest = GAP * usual if is_even else 10 * float(np.quantile(forward, 0.75, method="lower"))
    is_gap = (moves > longest) | (moves < 0)
    moves = np.where(is_gap, usual, moves)
    if len(ticks) > 0.9 * len(steps):
        step = float(moves.mean())
        return step, float(moves.sum()), ticks[is_gap]
    # The clock is coarser than the samples, and only the rows between two ticks show their rate.
    step = float(moves[1:].sum() / (ticks[-1] - ticks[0])) if len(ticks) > 1 else 0.0
    return step, step * len(steps), ticks[is_gap]
