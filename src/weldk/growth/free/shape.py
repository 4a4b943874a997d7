"""What is read from the fronts of a crack that grew freely."""

import math

import numpy as np

from weldk.core.types import Floats
from weldk.growth.history import GrowthHistory
from weldk.growth.result import GrownFront
from weldk.joints.cracked_joint import CrackedJoint

INCLINATION_DEPTH = 0.5  # mm, where PWRI report No. 597 measured it
_INCLINATION_SPAN = 0.1  # mm either side
_OFF_THE_TOE = 0.1  # mm
_MARK_EVERY = 3  # fronts


def marked_fronts(history: GrowthHistory) -> list[GrownFront]:
    count = len(history.fronts)
    chosen = sorted({*range(0, count, _MARK_EVERY), count - 1}) if count else []
    return [
        GrownFront(float(history.cycles[index]), (history.fronts[index].round(6) + 0.0).tolist()) for index in chosen
    ]


def section_of(fronts: list[Floats]) -> Floats:
    """The point of each that is half-way along it."""
    return np.array([front[len(front) // 2] for front in fronts])


def inclination_of(history: GrowthHistory) -> float | None:
    """Of the path in section, in degrees under the attachment, if it grew through that depth."""
    if not history.fronts:
        return None
    x, _, z = section_of(history.fronts).T
    if not -z[0] <= INCLINATION_DEPTH - _INCLINATION_SPAN < INCLINATION_DEPTH + _INCLINATION_SPAN <= -z[-1]:
        return None
    above, below = np.interp([INCLINATION_DEPTH - _INCLINATION_SPAN, INCLINATION_DEPTH + _INCLINATION_SPAN], -z, x)
    return math.degrees(math.atan2(above - below, 2 * _INCLINATION_SPAN))


def leaving_toe(joint: CrackedJoint, history: GrowthHistory) -> float | None:
    """Between which fronts both ends are first clear of the toe, as an index with a fraction."""
    if not history.fronts or not joint.has_weld:
        return None
    x, y, _ = np.array([front[[0, -1]] for front in history.fronts]).T
    gaps = np.minimum(x - joint.toe_at(y.ravel()).reshape(y.shape), joint.weld_reach + 1).min(axis=0)
    first = int(np.argmax(gaps > _OFF_THE_TOE))
    return first - float((gaps[first] - _OFF_THE_TOE) / (gaps[first] - gaps[first - 1])) if first else None
