"""The surface that a free front has left behind it."""

from collections.abc import Sequence
from dataclasses import astuple, replace

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import STATIONS
from weldk.growth.free.advance import ENDS, FrontState, Rules

# The spline's breaks, as shares of the crack's half-length and depth. K feels the surface most near the front.
_ACROSS = np.array([0.0, 0.25, 0.47, 0.65, 0.79, 0.9, 1.0, 1.15])
_DOWN = np.array([0.0, 0.06, 0.17, 0.33, 0.5, 0.67, 0.83, 1.0, 1.2])
_MOUTH_WEIGHT = 20.0
_FRONT_WEIGHT = 2.0


def sheet_behind(states: Sequence[FrontState], rules: Rules, bends: Floats) -> CrackSurface:
    """Through all of them, the first crack's own faces and the mouth. `bends` are the y at which the toe turns."""
    first = states[0]
    last = states[-1]
    depth, half_length, middle = astuple(last.size)
    across = middle + half_length * np.union1d(-_ACROSS, _ACROSS)
    bends = bends[np.abs(bends - middle) < 1.1 * half_length]
    is_clear = np.abs(across[:, None] - bends).min(axis=1, initial=np.inf) > 0.045 * half_length
    across = np.union1d(across[is_clear], bends)
    up = depth * (np.union1d(-_ACROSS, _ACROSS) if rules.toe is None else -_DOWN[::-1])

    centre = first.size.offset
    within = [
        replace(first, nodes=centre + share * (first.nodes - centre), x=share * first.x) for share in (0.2, 0.5, 0.8)
    ]
    fronts = [*within, first, *states[::-2][:-1]]
    count = STATIONS if rules.toe is None else ENDS[1] + 1
    points = [state.points[:count] for state in fronts]
    weights = [np.full(count, _FRONT_WEIGHT if state is last else (state.area / last.area) ** 0.5) for state in fronts]
    if rules.toe is not None:
        x, y, _ = np.array([state.points[ENDS] for state in states]).T
        x, y = (np.concatenate([ends[1, ::-1], ends[0]]) for ends in (x, y))
        along = np.interp(np.arange(0, len(across) - 0.9, 0.25), np.arange(len(across)), across).clip(y[0], y[-1])
        along = np.unique(along)
        points.append(np.column_stack([np.maximum(np.interp(along, y, x), rules.toe(along)), along, 0 * along]))
        weights.append(np.full(len(along), _MOUTH_WEIGHT))
    surface = CrackSurface.fitted(across, up, np.vstack(points), np.concatenate(weights))
    if rules.toe is None or not y[0] < 0 < y[-1]:
        return surface
    # The solid has a corner where the mouth meets the centre line.
    deviation = surface.x(np.zeros((1, 2))) - np.interp(0, y, x)
    return replace(surface, coefficients=surface.coefficients - deviation)
