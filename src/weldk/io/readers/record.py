"""A record: columns of samples in the order of time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from weldk.core.errors import InputError, concerning
from weldk.core.messages import caution
from weldk.core.types import Floats
from weldk.io.readers.faults import sound_samples
from weldk.io.readers.samples import read_samples
from weldk.io.readers.timeline import Clock, Timeline, find_clock, read_timeline
from weldk.io.tables import roles
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.numbers import as_text
from weldk.io.tables.options import ReadOptions

_USUAL_UNITS = {"shortening": ("mm", (0.5, 1e5)), "strain": ("mm/mm", (0, 0.5))}
_POSSIBLE = {"shortening": (0.01, 1e5), "strain": (1e-5, 1.5)}  # of the largest value


@dataclass(frozen=True, eq=False)
class Record:
    """The measured samples by role, in the file's own units. The timeline's duration is theirs alone."""

    values: dict[str, Floats]
    timeline: Timeline


def read_record(table: Columns, clock: Clock, wanted: Sequence[str], needs_time: bool) -> Record:
    _check_other_columns(table)
    columns = {role: table.taken[role] for role in wanted}
    samples = read_samples(table, list(dict.fromkeys([*columns.values(), *clock.numeric])), clock.stamps)
    timeline = read_timeline(table, clock, samples, columns[wanted[0]], needs_time)
    order = slice(None) if timeline.order is None else timeline.order
    values = {role: samples.values[column][order] for role, column in columns.items()}
    lines = samples.lines[order]
    sound = np.all([sound_samples(table, columns[role], own, lines) for role, own in values.items()], axis=0)
    if sound.sum() < 2:
        raise InputError("a record needs two or more samples")
    if not sound.all():
        values = {role: own[sound] for role, own in values.items()}
        share = (sound.sum() - 1) / (len(sound) - 1)
        timeline = replace(timeline, duration=timeline.duration and float(timeline.duration * share))
    return Record(values, replace(timeline, order=None))


def _check_other_columns(table: Columns) -> None:
    """Some loggers write a row for each channel in turn, and some mark the samples that they doubt."""
    for column in table.open:
        names = {as_text(cell) for cell in table.block.cells(column)}
        if (
            table.heading(column).says(r"^(ch|channel|sensor|gau?ge|測点|チャンネル)( ?(id|no|name|名|番号))?$")
            and len(names) > 1
        ):
            raise InputError(
                "its rows are of several channels (column {name!r}); keep those of one gauge",
                name=table.name_of(column),
            )
        if table.heading(column).says(r"flag|status|quality|\bqc\b|valid|状態|フラグ") and len(names) > 1:
            table.note(
                caution(
                    "flags-ignored",
                    "column {name!r} marks some samples apart from the others; all were counted.",
                    name=table.name_of(column),
                )
            )


def read_member_record(
    intake: Intake, path: Path, wanted: Sequence[roles.Role], options: ReadOptions | None = None
) -> list[Floats]:
    """The shortening of a member in mm, or its load in any unit and its strain as a fraction."""
    names = [role.name for role in wanted]
    table = Columns(intake, "record", path, ["time", *names], options)
    with concerning(path):
        table.find_rows(len(wanted))
        for role in wanted:
            table.take(role)
        clock = find_clock(table, None) if len(table.numeric) > len(wanted) or table.stamped else Clock(None, [], None)
        table.take_the_rest(wanted)
        record = read_record(table, clock, names, needs_time=False)
        found = []
        for role in wanted:
            column = table.taken[role.name]
            values = record.values[role.name]
            unit = None  # only the sign of a load matters
            if role.name in _USUAL_UNITS:
                name, plausible = _USUAL_UNITS[role.name]
                unit = table.unit(role, column) or table.assume(role, name, values, plausible)
                table.require_plausible(role, unit, values, _POSSIBLE[role.name])
            table.record(role.name, column, values, unit or table.heading(column).unit)
            found.append(values * unit.factor if unit else values)
    return found
