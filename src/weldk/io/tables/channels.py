"""MATLAB and TDMS files. Channels that have the same length and rate make one table."""

import io
import logging
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from weldk.core.errors import InputError
from weldk.core.messages import about, caution
from weldk.core.types import Floats
from weldk.io.tables.grid import Channels, Line, Sheet, require_rows
from weldk.io.tables.headings import read_heading
from weldk.io.tables.signatures import TDMS
from weldk.io.tables.unit_names import HERTZ, Quantity, unit_named

_MOST_CHANNELS = 2000
_TIMING_NAME = re.compile(r"(.* )?((fs|f s|(sample|sampling) ?(rate|freq(uency)?))( hz)?|dt)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class _Channel:
    group: str
    name: str
    unit: str
    values: Floats
    interval: float | None = None  # in seconds


def channel_sheets(
    data: bytes, path: Path, kind: str, most_rows: int, listed_rows: int
) -> tuple[list[Sheet], list[str]]:
    """Only the first `listed_rows` become lines. The sheet's channels have them all."""
    notes: list[str] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # about parts of the file that hold no samples
            channels = list(_of_tdms(data, notes) if kind == TDMS else _of_mat(data))
    except MemoryError:
        raise
    except Exception as error:  # both libraries pass on whatever a damaged file makes their parsers raise
        raise InputError(
            "{path} cannot be read as a {kind} file: {reason}", path=path, kind=kind, reason=repr(error)[:200]
        ) from error
    tables = defaultdict(list)
    for channel in channels:
        require_rows(path, len(channel.values), most_rows)
        tables[channel.group, len(channel.values), channel.interval].append(channel)
    if any(len(table) > _MOST_CHANNELS for table in tables.values()):
        raise InputError("{path} has more than the limit of {limit} channels", path=path, limit=_MOST_CHANNELS)
    sheets = [_sheet(table, listed_rows, is_from_logger=kind == TDMS) for table in tables.values()]
    return sheets, [about(path.name, note) for note in notes]


def _sheet(table: list[_Channel], listed_rows: int, is_from_logger: bool) -> Sheet:
    names = [one.name for one in table]
    units = [one.unit for one in table]
    rows = np.column_stack([one.values[:listed_rows] for one in table]).astype(float).tolist()
    channels = Channels(names, units, [one.values for one in table], table[0].interval, is_from_logger)
    title = table[0].group or ", ".join(names[:3])
    return Sheet(title, [Line(number, row) for number, row in enumerate(rows, start=1)], channels=channels)


def _is_series(values: Any) -> bool:
    return isinstance(values, np.ndarray) and values.dtype.kind in "iufb" and values.size > 1


def _of_tdms(data: bytes, notes: list[str]) -> Iterator[_Channel]:
    from nptdms import TdmsFile
    from nptdms.log import log_manager

    log_manager.set_level(logging.CRITICAL)  # what matters of its messages is a warning of ours
    file = TdmsFile.read(io.BytesIO(data))
    if file.file_status.incomplete_final_segment:
        notes.append(caution("file-cut-short", "the file ends in the middle of its samples, and was read up to there."))
    for group in file.groups():
        for channel in group.channels():
            values = np.asarray(channel[:])
            known = channel.properties
            unit = str(known.get("unit_string") or known.get("NI_UnitDescription") or "")
            if values.dtype.kind == "M" and values.size:
                values = (values - np.datetime64("2000-01-01")) / np.timedelta64(1, "s")
                unit = "s"
            if _is_series(values):
                yield _Channel(group.name, channel.name, unit, values, _waveform_interval(known))


def _waveform_interval(known: dict[str, Any]) -> float | None:
    """LabVIEW writes a step of exactly 1 for a waveform that was given no timing."""
    step = known.get("wf_increment")
    stated = known.get("wf_xunit_string")
    unit = unit_named(str(stated or "s"))
    if not isinstance(step, float) or not 0 < step < np.inf or unit is None or unit.quantity is not Quantity.TIME:
        return None
    return None if step == 1 and unit.factor == 1 else step * unit.factor


def _of_mat(data: bytes) -> Iterator[_Channel]:
    from scipy.io import loadmat

    found = loadmat(io.BytesIO(data), simplify_cells=True)
    variables = dict(_variables({name: value for name, value in found.items() if not name.startswith("__")}))
    series = {name: values for name, values in variables.items() if _is_series(values) and values.ndim <= 2}
    for name, values in series.items():
        unit = _unit_beside(name, variables)
        interval = _interval_beside(name, series, variables)
        label = _text_beside(name, "(signal ?)?name", variables) or name
        if values.ndim == 1:
            yield _Channel("", label, unit, values, interval)
            continue
        columns = values.T if len(values) >= values.shape[1] else values
        for number, column in enumerate(columns[: _MOST_CHANNELS + 1], start=1):
            yield _Channel("", f"{label} {number}", unit, column, interval)


def _unit_beside(series: str, variables: dict[str, Any]) -> str:
    """A unit that names no series is that of each one but the times."""
    of_all = (value for name, value in variables.items() if re.fullmatch("units?", name, re.IGNORECASE))
    is_time = read_heading(series).quantity is Quantity.TIME
    lone = next((value for value in of_all if isinstance(value, str) and not is_time), "")
    return _text_beside(series, "units?", variables) or lone


def _interval_beside(own: str, series: dict[str, Floats], variables: dict[str, Any]) -> float | None:
    """The seconds between samples, by the rate or the step in the series' own struct, or else in the file."""
    struct = own.rpartition(" ")[0]
    for prefix in (f"{struct} ", "") if struct else ("",):
        names = (name for name in variables if name.startswith(prefix) and _TIMING_NAME.fullmatch(name))
        intervals = {_seconds_by(name, variables) for name in names}
        # One rate cannot be that of series with several lengths.
        lengths = {max(values.shape) for name, values in series.items() if name.startswith(prefix)}
        if intervals:
            return intervals.pop() if len(intervals) == len(lengths) == 1 else None
    return None


def _seconds_by(name: str, variables: dict[str, Any]) -> float | None:
    """None if its unit is not known. With no unit, a rate is in Hz and a step in seconds."""
    value = variables[name]
    unit = _text_beside(name, "units?", variables).strip().lower()
    if not isinstance(value, int | float) or not 0 < value < np.inf:
        return None
    if name.lower().split()[-1] != "dt":
        return 1 / (value * HERTZ[unit or "hz"]) if (unit or "hz") in HERTZ else None
    time = unit_named(unit or "s")
    return value * time.factor if time and time.quantity is Quantity.TIME else None


def _variables(struct: dict[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """With the fields of any struct, each named by its path."""
    for name, value in struct.items():
        named = f"{path} {name.replace('_', ' ')}".strip()
        if isinstance(value, list):
            value = {str(number): item for number, item in enumerate(value, start=1)}
        yield from _variables(value, named) if isinstance(value, dict) else [(named, value)]


def _text_beside(series: str, pattern: str, variables: dict[str, Any]) -> str:
    """The unit of `strain` is `strain_unit`. That of `ch.data` or `Ch_1_Data` is `ch.unit` or `Ch_1_Header.Unit`."""
    stem = re.escape(re.sub(r" (data|values?)$", "", series, flags=re.IGNORECASE))
    names = (name for name in variables if re.fullmatch(rf"{stem} (header )?{pattern}", name, re.IGNORECASE))
    return next((variables[name] for name in names if isinstance(variables[name], str)), "")
