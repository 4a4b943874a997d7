"""Rainflow counting of a record that repeats."""

from itertools import chain

import numpy as np

from weldk.core.errors import InputError
from weldk.core.types import Floats

_PIECE = 100_000  # reversals that are Python objects at one time


def _reversals(values: Floats) -> Floats:
    values = values[np.diff(values, prepend=np.inf) != 0]
    if len(values) < 2:
        raise InputError("the stress history never changes")
    return np.asarray(values[np.concatenate([[True], np.diff(np.diff(values) > 0), [True]])])


def count_cycles(stress: Floats) -> tuple[Floats, Floats]:
    """Ranges, in the stress's unit, and their counts in each repeat of the record.

    A life repeats the record, so it is counted from its highest peak round to that peak again, which leaves no range
    open (ASTM E1049, 5.4.5).
    """
    import rainflow

    turns = _reversals(stress)
    top = int(turns.argmax())
    turns = _reversals(np.concatenate([turns[top:], turns[: top + 1]]))
    series = chain.from_iterable(turns[first : first + _PIECE].tolist() for first in range(0, len(turns), _PIECE))
    cycles = ((cycle[0], cycle[2]) for cycle in rainflow.extract_cycles(series))
    ranges, counts = np.fromiter(cycles, dtype=(float, 2)).T
    return ranges, counts
