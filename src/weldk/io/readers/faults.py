"""Samples that are no measurement: drop-outs, a logger's error codes, overloads and spikes."""

import re

import numpy as np

from weldk.core.errors import InputError
from weldk.core.messages import caution
from weldk.core.types import Floats, Ints, Mask
from weldk.io.tables.columns import Columns
from weldk.io.tables.numbers import to_number

# Runs of nines, Campbell's 6999 and 7999, the ends of whole-number converters, and catman's million.
_CODE = re.compile(r"9{3,}|[67]999|3276[78]|6553[56]|838860[78]|214748364[78]")
_HUGE = 1e30
_MOST_CODES = 4
_SPIKE = 5  # times the span of all the other samples


def sound_samples(table: Columns, column: int, values: Floats, lines: Ints) -> Mask:
    """Which samples were measured. Any other is refused, unless the option `dropouts` settles it."""
    choice = table.options.dropouts
    overloaded = np.isinf(values)
    missing = np.isnan(values)
    if missing.all() or overloaded.all():
        raise InputError("column {name!r} has no measured value", name=table.name_of(column))
    if choice != "skip" and (missing | overloaded).any():
        first = int(np.argmax(missing | overloaded))
        if overloaded[first]:
            raise InputError(
                "line {line} is an overload, so its peak is not known ({count} samples are not finite); give "
                "--dropouts skip to leave them out, which can overstate the life",
                line=lines[first],
                count=(missing | overloaded).sum(),
            )
        raise InputError(
            "line {line} is a drop-out ({count} samples are not finite); give --dropouts skip to leave them and their "
            "time out",
            line=lines[first],
            count=(missing | overloaded).sum(),
        )
    sound = ~(missing | overloaded)
    if choice != "keep":
        coded = _error_codes(values, sound) | _at_full_scale(table, column, values)
        if coded.any() and choice is None:
            first = int(np.argmax(coded))
            raise InputError(
                "line {line} has {value:g}, which looks like a logger's code for a drop-out or an overload; give "
                "--dropouts skip to leave such samples out, or --dropouts keep if they were measured",
                line=lines[first],
                value=values[first],
            )
        sound &= ~coded
    if not sound.any():
        raise InputError("column {name!r} has no measured value", name=table.name_of(column))
    if not sound.all():
        table.note(
            caution(
                "samples-left-out",
                "{count} drop-outs or overloads were left out with their time, the first on line {line}. Any peak "
                "that they hide would shorten the life.",
                count=(~sound).sum(),
                line=lines[np.argmin(sound)],
            )
        )
        values = values[sound]
        lines = lines[sound]
    _warn_of_spikes_and_clipping(table, values, lines)
    return sound


def _looks_coded(value: float) -> bool:
    digits = f"{abs(value):.10g}".replace(".", "")
    return abs(value) >= _HUGE or abs(value) == 1e6 or (abs(value) > 90 and _CODE.fullmatch(digits) is not None)


def _error_codes(values: Floats, sound: Mask) -> Mask:
    """Extreme values that look like a code and stand clear of all the others."""
    others = sound.copy()
    candidates: list[float] = []
    for _ in range(_MOST_CODES):
        ends = values.min(where=others, initial=np.inf), values.max(where=others, initial=-np.inf)
        found = [float(end) for end in ends if np.isfinite(end) and _looks_coded(end)]
        if not found:
            break
        candidates += found
        others &= ~np.isin(values, found)
    if not candidates or not others.any():
        return np.zeros_like(sound)
    low = values[others].min()
    high = values[others].max()
    # 99.9 is also a likely measurement, and must stand further off.
    clear = [
        code for code in candidates if max(low - code, code - high) > (high - low) * (0.25 if abs(code) > 900 else 1)
    ]
    return np.isin(values, clear) if high > low or len(values) > 3 else np.zeros_like(sound)


def _at_full_scale(table: Columns, column: int, values: Floats) -> Mask:
    """Kyowa's loggers state each channel's range, before its coefficient and offset."""
    full, coefficient = (to_number(table.header.setting(kind, column), ".") for kind in ("range", "coefficient"))
    if not full or coefficient not in (None, 1):
        return np.zeros(len(values), dtype=np.bool_)
    return np.asarray(np.isfinite(values) & (np.abs(values) >= full) & (np.abs(values) <= 1.1 * full))


def _warn_of_spikes_and_clipping(table: Columns, values: Floats, lines: Ints) -> None:
    if len(values) < 8:
        return
    for place in (int(values.argmax()), int(values.argmin())):
        at_peak = values == values[place]
        low = values.min(where=~at_peak, initial=np.inf)
        high = values.max(where=~at_peak, initial=-np.inf)
        if at_peak.sum() == 1 and max(low - values[place], values[place] - high) > _SPIKE * (high - low) > 0:
            warning = caution(
                "spike",
                "line {line} has a lone spike of {value:g}, which was counted.",
                line=lines[place],
                value=values[place],
            )
            table.note(warning)
        flat = at_peak[2:] & at_peak[1:-1] & at_peak[:-2]
        if (
            flat.any()
            and abs(values[place]) >= np.abs(values).max()
            and np.mean(np.diff(values[~at_peak]) == 0) < 0.05 < np.mean(~at_peak)
        ):
            warning = caution(
                "clipped",
                "the record is flat at its peak of {value:g} from line {line}. If the logger clipped it, the life is "
                "too long.",
                value=values[place],
                line=lines[flat.argmax()],
            )
            table.note(warning)
