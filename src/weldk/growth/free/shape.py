"""What is read from the fronts of a crack that grew freely."""

import math

import numpy as np

from weldk.core.types import Floats
from weldk.growth.history import GrowthHistory
from weldk.growth.result import GrownFront
from weldk.joints.cracked_joint import Body

LEAN_DEPTH = 0.5  # mm, where PWRI report No. 597 measured it
_LEAN_SPAN = 0.1  # mm either side
_OFF_THE_TOE = 0.1  # mm
_MARK_EVERY = 3  # fronts


def marked_fronts(path: GrowthHistory) -> list[GrownFront]:
    count = len(path.fronts)
    chosen = sorted({*range(0, count, _MARK_EVERY), count - 1}) if count else []
    return [GrownFront(float(path.cycles[index]), (path.fronts[index].round(6) + 0.0).tolist()) for index in chosen]


def section_of(fronts: list[Floats]) -> Floats:
    """The point of each that is half-way along it."""
    return np.array([front[len(front) // 2] for front in fronts])


def lean_of(path: GrowthHistory) -> float | None:
    """Of the path in section, in degrees under the attachment, if it grew through that depth."""
    if not path.fronts:
        return None
    x, _, z = section_of(path.fronts).T
    if not -z[0] <= LEAN_DEPTH - _LEAN_SPAN < LEAN_DEPTH + _LEAN_SPAN <= -z[-1]:
        return None
    above, below = np.interp([LEAN_DEPTH - _LEAN_SPAN, LEAN_DEPTH + _LEAN_SPAN], -z, x)
    return math.degrees(math.atan2(above - below, 2 * _LEAN_SPAN))


def leaving_toe(body: Body, path: GrowthHistory) -> float | None:
    """Between which fronts both ends are first clear of the toe, as an index with a fraction."""
    if not path.fronts or not body.has_weld:
        return None
    x, y, _ = np.array([front[[0, -1]] for front in path.fronts]).T
    gaps = np.minimum(x - body.toe_at(y.ravel()).reshape(y.shape), body.weld_reach + 1).min(axis=0)
    first = int(np.argmax(gaps > _OFF_THE_TOE))
    return first - float((gaps[first] - _OFF_THE_TOE) / (gaps[first] - gaps[first - 1])) if first else None
