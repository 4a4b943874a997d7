"""Stress histories: one or several files of a campaign, from one gauge or from one on each face."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from weldk.core.errors import InputError, concerning
from weldk.core.messages import caution
from weldk.core.reading import Origin, Reading
from weldk.core.types import Floats
from weldk.fatigue.rainflow import count_cycles
from weldk.fatigue.spectrum import Spectrum
from weldk.io.readers.record import read_record
from weldk.io.readers.stress_unit import Conversion, record_stress, stress_unit
from weldk.io.readers.timeline import GAP, Timeline, find_clock
from weldk.io.tables import roles
from weldk.io.tables.clock import SECONDS_PER_DAY
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.numbers import to_number
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.unit_names import Quantity, Unit

_OTHER_NAMES = ("strain", "front")  # of the role "stress"
_FACES = r"front|back|top|bottom|inner|outer|inside|outside|near|far|表|裏|vorn|hinten"
_OUTLINE_BINS = 800
_LEAST_CORRELATION = 0.95
_MOST_STRETCH = 1.5


@dataclass(frozen=True, eq=False)
class _Part:
    """One file in MPa. `back` is the face opposite the crack."""

    path: Path
    stress: Floats
    back: Floats | None
    is_strain: bool
    timeline: Timeline


def read_history(
    intake: Intake,
    paths: Sequence[Path],
    days: float | None,
    conversion: Conversion,
    options: ReadOptions | None = None,
) -> tuple[Spectrum, float | None, Origin]:
    """The counted cycles of the cracked face, the share of them that is bending if both faces were read, and their
    origin.
    """
    notes_before = len(intake.notes)
    readings_before = len(intake.readings)
    parts = _in_order([_read_part(intake, path, conversion, days is None, options) for path in paths])
    if len({(part.is_strain, part.back is None) for part in parts}) > 1:
        raise InputError("the files of one history must all hold stress or all hold strain, on the same faces")
    stress = parts[0].stress if len(parts) == 1 else np.concatenate([part.stress for part in parts])
    seconds = _duration(intake, parts)
    if days is None and seconds:
        days = seconds / SECONDS_PER_DAY
    elif days is not None and seconds:
        _warn_if_stretched(intake, days, parts, seconds)
    with concerning(", ".join(path.name for path in paths[:3])):
        spectrum = Spectrum.from_history(stress, days)
    backs = [part.back for part in parts if part.back is not None]
    bending = _bending_share(intake, stress, np.concatenate(backs)) if backs else None
    origin = Origin(
        tuple(intake.readings[readings_before:]),
        tuple(intake.notes[notes_before:]),
        conversion.scale or 1,
        conversion.modulus if parts[0].is_strain else None,
        _outline(stress, seconds),
        bool(seconds),
    )
    return spectrum, bending, origin


def _read_part(
    intake: Intake, path: Path, conversion: Conversion, needs_time: bool, options: ReadOptions | None
) -> _Part:
    table = Columns(intake, "history", path, ["time", "stress", "back", *_OTHER_NAMES], options)
    for given in (table.named, table.given_units):
        for name in given.keys() & _OTHER_NAMES:
            given["stress"] = given.pop(name)
    if "stress" in table.given_units:
        table.given_units.setdefault("back", table.given_units["stress"])
    with concerning(path):
        table.find_rows(1)
        wanted = [roles.HISTORY] if table.take(roles.BACK) is None else [roles.HISTORY, roles.BACK]
        clock = find_clock(table, _take_signal(table))
        _take_only_signal(table, conversion)
        record = read_record(table, clock, [role.name for role in wanted], needs_time)
        faces = []
        quantities = set()
        for role in wanted:
            column = table.taken[role.name]
            values = record.values[role.name]
            unit = stress_unit(table, role, column, values, conversion)
            _check_signal(table, column, values)
            _require_no_larger_strain(table, column, unit, conversion)
            record_stress(table, role.name, column, values, unit)
            faces.append(values * unit.factor)
            quantities.add(unit.quantity)
        if len(quantities) > 1:
            raise InputError("the two faces must both be stress or both be strain")
    _record_stated_rate(table, record.timeline, len(faces[0]))
    return _Part(path, faces[0], faces[1] if len(faces) > 1 else None, Quantity.STRAIN in quantities, record.timeline)


def _take_signal(table: Columns) -> int | None:
    # TOA5 says under each column whether it is a sample, or such as the largest of an interval.
    for column in table.open:
        if table.header.setting("processing", column).lower() not in ("", "smp", "avg"):
            table.taken[f"statistic {column}"] = column
    best = table.best(roles.HISTORY)
    if "stress" not in table.named and len(best) == 2 and all(table.heading(column).says(_FACES) for column in best):
        raise InputError(
            "two columns look like the plate's two faces ({columns}); give --column stress=N for the cracked face, "
            "and --column back=N for the other",
            columns=table.listed(best),
        )
    return table.take(roles.HISTORY)


def _take_only_signal(table: Columns, conversion: Conversion) -> None:
    """A load or a voltage serves if it is all there is, since --scale can turn it into stress."""
    spare = [i for i in table.open if i in table.numeric and table.heading(i).quantity is not Quantity.INDEX]
    if "stress" not in table.taken and len(spare) == 1:
        heading = table.heading(spare[0])
        in_volts = heading.unit is not None and "V" in heading.unit.name and not heading.says("batt")
        if (heading.quantity is Quantity.FORCE and (heading.unit or conversion.scale)) or in_volts:
            table.taken["stress"] = spare[0]
    table.take_the_rest([roles.HISTORY])


def _require_no_larger_strain(table: Columns, column: int, unit: Unit, conversion: Conversion) -> None:
    """A column of stress is preferred to one of strain, as if both were of one gauge. Their spans must show that."""

    def span(of: int) -> float:
        numbers = [to_number(cell, ".") or to_number(cell, ",") for cell in table.cells(of)]
        return float(np.ptp([number for number in numbers if number and np.isfinite(number)] or [0]))

    if "stress" in table.named or unit.quantity is not Quantity.STRESS:
        return
    for other in table.best(roles.HISTORY):
        strain = table.heading(other).unit
        if strain is None or strain.quantity is not Quantity.STRAIN:
            continue
        if (
            span(other) * strain.factor * conversion.modulus * (conversion.scale or 1)
            > 1.25 * span(column) * unit.factor
        ):
            raise InputError(
                "several columns could be the {role} ({columns}); choose with --column {role}=N",
                role="stress",
                columns=table.listed([column, other]),
            )


def _check_signal(table: Columns, column: int, values: Floats) -> None:
    steps = np.diff(values)
    if len(values) > 3 and "stress" not in table.named and (np.all(steps > 0) or np.all(steps < 0)):
        raise InputError(
            "column {name!r} never turns back, as a time does; if it is the stress, give --column stress={number}",
            name=table.name_of(column),
            number=column + 1,
        )
    processing = table.header.setting("processing", column).lower()
    if processing not in ("", "smp") or table.heading(column).says(r"\b(avg|average|mean)\b|平均"):
        table.note(
            caution(
                "averaged-record",
                "column {name!r} holds a statistic of each interval. The cycles within an interval are lost, so the "
                "life may be too long.",
                name=table.name_of(column),
            )
        )


def _in_order(parts: list[_Part]) -> list[_Part]:
    """By their times, if those say which comes first."""
    if len({part.path.resolve() for part in parts}) < len(parts):
        raise InputError("a file of the history is given twice")
    spans = [part.timeline.span for part in parts if part.timeline.span]
    if len(spans) < len(parts) or len({part.timeline.is_dated for part in parts}) > 1:
        return [replace(part, timeline=replace(part.timeline, span=None)) for part in parts]
    ordered = sorted(zip(spans, parts, strict=True), key=lambda pair: pair[0])
    for ((_, end), first), ((start, _), second) in pairwise(ordered):
        if start < end and first.timeline.is_dated:
            raise InputError(
                "{first} and {second} overlap in time; a history is one gauge's, with each moment once",
                first=first.path,
                second=second.path,
            )
        if start < end:
            return parts  # each has its own clock
    return [part for _, part in ordered]


def _duration(intake: Intake, parts: list[_Part]) -> float | None:
    """The time between files counts only where one carries on from the other."""
    durations = [part.timeline.duration for part in parts if part.timeline.duration]
    if len(durations) < len(parts):
        return None
    total = sum(durations)
    breaks = 0
    for earlier, later in pairwise(part.timeline for part in parts):
        between = later.span[0] - earlier.span[1] if earlier.span and later.span else -1.0
        if 0 <= between <= GAP * (earlier.step or 0):
            total += between
        elif between > 0:
            breaks += 1
    if breaks:
        intake.notes.append(
            caution(
                "gaps-left-out",
                "The time between the history's files is left out of its length ({count} gaps). If nothing happened "
                "in them, give --days.",
                count=breaks,
            )
        )
    return total


def _warn_if_stretched(intake: Intake, days: float, parts: list[_Part], seconds: float) -> None:
    """Days that are given hold, but the record's own clock must not speak against them in silence."""
    spans = [part.timeline.span for part in parts if part.timeline.span]
    with_gaps = max(seconds, max(end for _, end in spans) - min(start for start, _ in spans) if spans else 0)
    if days * SECONDS_PER_DAY > _MOST_STRETCH * with_gaps:
        intake.notes.append(
            caution(
                "days-differ",
                "The history lasts {hours:.3g} hours by its own times, but is taken to hold all the cycles of {days:g} "
                "days. If it does not, the life in years is {times:.3g} times too long.",
                hours=with_gaps / 3600,
                days=days,
                times=days * SECONDS_PER_DAY / with_gaps,
            )
        )


def _bending_share(intake: Intake, front: Floats, back: Floats) -> float:
    """1 − the tension's cube-mean range ÷ the cracked face's, where tension = (front + back) / 2.

    That is exact while the two are in proportion. Otherwise all the tension's cycles count as if they came with the
    face's, which is the safe side, since tension drives a crack deeper than bending does.
    """
    tension = (front + back) / 2
    if np.ptp(tension) <= 1e-6 * np.ptp(front):
        return 1.0
    damage = [counts @ ranges**3 for ranges, counts in (count_cycles(tension), count_cycles(front))]
    correlation = float(np.corrcoef(tension, front)[0, 1])
    share = float(np.cbrt(damage[0] / damage[1])) * (-1 if correlation < -_LEAST_CORRELATION else 1)
    if abs(correlation) < _LEAST_CORRELATION:
        intake.notes.append(
            caution(
                "faces-out-of-step",
                "Tension and bending are not in proportion (correlation {correlation:.2f}). One mix, on the safe "
                "side, stands for all cycles.",
                correlation=correlation,
            )
        )
    return round(1 - share, 4)


def _outline(stress: Floats, seconds: float | None) -> Floats:
    """Every sample of a short record, and the lowest and highest of each stretch of a long one."""
    places = np.arange(min(len(stress), 2 * _OUTLINE_BINS))
    if len(stress) > len(places):
        edges = np.linspace(0, len(stress), _OUTLINE_BINS + 1).astype(int)
        extremes = [
            start + find(stress[start:end]) for start, end in pairwise(edges) for find in (np.argmin, np.argmax)
        ]
        places = np.unique(extremes)
    return np.column_stack([places * (seconds / (len(stress) - 1) if seconds else 1), stress[places]])


def _record_stated_rate(table: Columns, timeline: Timeline, rows: int) -> None:
    """With no column of times, the rate alone gives the record's length, and must be seen as well."""
    file = str(table.path)
    readings = table.intake.readings
    if timeline.step and not any(one.file == file and one.role == "time" for one in readings):
        rate = f"{1 / timeline.step:.6g} Hz"
        readings.append(Reading(table.kind, file, "time", rate, "s", rows, 0.0, timeline.duration, 1.0, "s"))
