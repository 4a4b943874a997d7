"""A front that is given as points (across, depth) in mm, such as one sized by ultrasound."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import FrontNodes
from weldk.geometry.fourier_front import FourierFront, crosses_itself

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
    nodes = _open_nodes(checked)
    if nodes[0].imag or nodes[-1].imag or len(nodes) < 3 or not nodes[1:-1].imag.all():
        raise InputError(
            "crack.front must be one crack, from depth 0 along its front to depth 0, with `across` measured from its "
            "middle. If no point is below zero across, it is a half, from its middle to its end"
        )
    if not np.ptp(nodes.real) or crosses_itself(nodes) or crosses_itself(smooth_outline(checked, 0.0).stations()):
        raise InputError("a smooth line through crack.front crosses itself; give more points, in their order along it")
    return checked


def is_mirrored(front: Sequence[Sequence[float]]) -> bool:
    return min(across for across, _ in front) >= 0


def _open_nodes(front: Sequence[Sequence[float]]) -> FrontNodes:
    """From the +y end to the other."""
    nodes = np.array(front) @ [1, 1j]
    nodes = nodes if nodes[0].real > nodes[-1].real else nodes[::-1]
    if is_mirrored(front):
        nodes = np.append(nodes, -nodes[::-1].conj())
    return np.asarray(nodes[np.append(True, np.diff(nodes) != 0)])


def closed_nodes(front: Sequence[Sequence[float]]) -> FrontNodes:
    nodes = _open_nodes(front)
    return np.append(nodes, nodes[-2:0:-1].conj())


@lru_cache(maxsize=64)
def smooth_outline(front: Points, offset: float) -> FourierFront:
    return FourierFront.through(offset + closed_nodes(front))


def largest_deviation(front: Sequence[Sequence[float]]) -> float:
    """How far in mm the smooth front passes from a point, or reaches beyond them all."""
    given = closed_nodes(front)
    smooth = smooth_outline(tuple(map(tuple, front)), 0.0).at(np.linspace(0, 2 * np.pi, 721))
    starts = smooth[:-1]
    spans = np.diff(smooth)
    shares = ((given[:, None] - starts) / spans).real.clip(0, 1)
    from_points = np.abs(given[:, None] - starts - shares * spans).min(axis=1).max()
    return float(max(from_points, smooth.imag.max() - given.imag.max()))
