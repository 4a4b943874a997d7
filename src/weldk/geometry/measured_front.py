"""A front that is given as points (across, depth) in mm, such as one sized by ultrasound."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import Places
from weldk.geometry.fourier_front import Loop, crosses_itself

Points = tuple[tuple[float, ...], ...]
_MOST_POINTS = 1000
_ON_THE_FACE = 1e-6  # of the depth, as a sine of π leaves


def checked_points(front: Sequence[Sequence[float]]) -> Points:
    try:
        points = np.array(front, dtype=float)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != 2 or not 2 <= len(points) <= _MOST_POINTS:
        raise InputError("crack.front needs 2 to {most} points, each as [across, depth]", most=_MOST_POINTS)
    points[np.abs(points) < _ON_THE_FACE * np.abs(points[:, 1]).max()] = 0
    for extreme in (np.min, np.max):
        require_range(say("a point of crack.front, across"), float(extreme(points[:, 0])), -5000, 5000)
        require_range(say("a depth of crack.front"), float(extreme(points[:, 1])), 0, 300)
    checked = tuple(map(tuple, points.tolist()))
    places = _open_places(checked)
    if places[0].imag or places[-1].imag or len(places) < 3 or not places[1:-1].imag.all():
        raise InputError(
            "crack.front must be one crack, from depth 0 along its front to depth 0, with `across` measured from its "
            "middle. If no point is below zero across, it is a half, from its middle to its end"
        )
    if not np.ptp(places.real) or crosses_itself(places) or crosses_itself(smooth_loop(checked, 0.0).stations()):
        raise InputError("a smooth line through crack.front crosses itself; give more points, in their order along it")
    return checked


def is_mirrored(front: Sequence[Sequence[float]]) -> bool:
    return min(across for across, _ in front) >= 0


def _open_places(front: Sequence[Sequence[float]]) -> Places:
    """From the +y end to the other."""
    places = np.array(front) @ [1, 1j]
    places = places if places[0].real > places[-1].real else places[::-1]
    if is_mirrored(front):
        places = np.append(places, -places[::-1].conj())
    return np.asarray(places[np.append(True, np.diff(places) != 0)])


def closed_places(front: Sequence[Sequence[float]]) -> Places:
    places = _open_places(front)
    return np.append(places, places[-2:0:-1].conj())


@lru_cache(maxsize=64)
def smooth_loop(front: Points, offset: float) -> Loop:
    return Loop.through(offset + closed_places(front))


def largest_miss(front: Sequence[Sequence[float]]) -> float:
    """How far in mm the smooth front passes from a point, or reaches beyond them all."""
    given = closed_places(front)
    smooth = smooth_loop(tuple(map(tuple, front)), 0.0).at(np.linspace(0, 2 * np.pi, 721))
    starts, spans = smooth[:-1], np.diff(smooth)
    shares = ((given[:, None] - starts) / spans).real.clip(0, 1)
    from_points = np.abs(given[:, None] - starts - shares * spans).min(axis=1).max()
    return float(max(from_points, smooth.imag.max() - given.imag.max()))
