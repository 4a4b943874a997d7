"""Each kind of table that weldk takes, through the one reader. Every function also returns its notes."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from weldk._errors import InputError
from weldk._types import Floats
from weldk.fatigue._spectrum import Spectrum
from weldk.files import _roles as roles
from weldk.files._reader import ReadOptions, read_columns
from weldk.files._text import plain
from weldk.kextract._fg import StressProfile

_SECONDS_PER_DAY = 86_400
_YES = re.compile(r"1|y|yes|true|x|ja|run.?out|ro|r|○|〇|◯|→|未破断|はい|打ち?切り?", re.IGNORECASE)
_NO = re.compile(r"0|n|no|false|nein|-|failed|failure|broken|f|破断|いいえ|", re.IGNORECASE)


def read_profile(path: Path, nominal: float, options: ReadOptions) -> tuple[StressProfile, list[str]]:
    table = read_columns(path, (roles.DISTANCE, roles.STRESS), options)
    distance, notes = table.numbers["distance"], table.notes
    if distance.max() <= 0:
        notes.append(f"{path.name}: the distances are negative, and were measured the other way.")
        distance = -distance
    try:
        profile = StressProfile(distance, table.numbers["stress"], nominal)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not 0.5 <= profile.stress[0] <= 20:
        notes.append(f"{path.name}: the stress at 0 is {profile.stress[0]:.3g} times the nominal one; check --nominal.")
    return profile, notes


def read_sn_tests(path: Path, options: ReadOptions) -> tuple[dict[str, Any], list[str]]:
    """The arguments of `fit_sn`."""
    table = read_columns(path, (roles.STRESS_RANGE, roles.CYCLES, roles.GROUP, roles.RUNOUT), options)
    tests: dict[str, Any] = {"stress_range": table.numbers["range"], "cycles": table.numbers["cycles"]}
    if "group" in table.texts:
        tests["groups"] = [" ".join(name.split()) or "(none)" for name in table.texts["group"]]
    if "runout" in table.texts:
        flags = [plain(flag) for flag in table.texts["runout"]]
        if odd := next((flag for flag in flags if not (_YES.fullmatch(flag) or _NO.fullmatch(flag))), None):
            raise InputError(f"{path}: the run-out flag {odd!r} is neither yes nor no")
        tests["runouts"] = [bool(_YES.fullmatch(flag)) for flag in flags]
    return tests, table.notes


def read_histogram(path: Path, days: float | None, options: ReadOptions) -> tuple[Spectrum, list[str]]:
    table = read_columns(path, (roles.STRESS_RANGE, roles.COUNT), options)
    ranges, counts = (table.numbers[name].tolist() for name in ("range", "count"))
    return Spectrum(ranges=ranges, counts=counts, days=days), table.notes


def read_record(
    path: Path, wanted: list[roles.Role], options: ReadOptions
) -> tuple[list[Floats], float | None, list[str]]:
    """The wanted columns in the order of time, and the record's length in days if its time has a unit."""
    table = read_columns(path, (roles.TIME, *wanted), options, is_record=True)
    columns, time, days = [table.numbers[role.name] for role in wanted], table.numbers.get("time"), None
    if time is not None and np.any(np.diff(time) < 0):
        order = np.argsort(time, kind="stable")
        if np.any(np.diff(time[order]) == 0):
            raise InputError(f"{path}: the time runs backwards and repeats; split the file into its records")
        columns = [column[order] for column in columns]
        table.notes.append(f"{path.name}: the rows were put in the order of time.")
    if time is not None and "time" in table.with_units:
        days = float(np.ptp(time)) / _SECONDS_PER_DAY or None
    return columns, days, table.notes


def read_history(path: Path, days: float | None, options: ReadOptions) -> tuple[Spectrum, list[str]]:
    (stress,), own_days, notes = read_record(path, [roles.STRESS], options)
    return Spectrum.from_history(stress, own_days if days is None else days), notes
