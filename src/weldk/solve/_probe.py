"""Find points in a curved mesh. scikit-fem's own probes assume straight elements."""

from dataclasses import dataclass

import numpy as np

from weldk._errors import AnalysisError
from weldk._types import Floats, Ints
from weldk.solve._kernel import kernel
from weldk.solve._space import ELEMENT, tabulate

# In an element's own coordinates. A point of the true surface can lie this far outside the meshed one.
_OUTSIDE = 0.05
_CANDIDATES = 6


@dataclass(frozen=True, eq=False)
class Probe:
    nodes: Ints
    weights: Floats

    def __call__(self, nodal: Floats) -> Floats:
        return np.asarray(np.einsum("pa,pa...->p...", self.weights, nodal[self.nodes]))


def probe(points: Floats, cells: Ints, targets: Floats) -> Probe:
    """Interpolation at `targets` within `cells`, by Newton's method in the likeliest elements."""
    corners = points[cells[:, :4]]
    low, high = corners.min(axis=1), corners.max(axis=1)
    margin = 0.3 * (high - low).max(axis=1, keepdims=True)
    low, high = low - margin, high + margin
    near = np.all((low <= targets.max(axis=0)) & (high >= targets.min(axis=0)), axis=1)
    cells, corners = cells[near], corners[near]
    if not len(cells):
        raise AnalysisError("the point {point} mm is outside the mesh", point=np.round(targets[0], 3).tolist())
    inverses = np.ascontiguousarray(np.linalg.inv((corners[:, 1:] - corners[:, :1]).swapaxes(1, 2)))
    ranked = np.zeros((len(targets), _CANDIDATES), dtype=np.int64)
    _rank(np.ascontiguousarray(targets), low[near], high[near], corners[:, 0].copy(), inverses, ranked)

    owners, places = ranked[:, 0].copy(), np.zeros_like(targets)
    depths = np.full(len(targets), -np.inf)
    for candidates in ranked.T:
        left = np.flatnonzero(depths < -1e-6)
        if not len(left):
            break
        tried = candidates[left]
        guess = np.einsum("pij,pj->pi", inverses[tried], targets[left] - corners[tried, 0])
        place, depth = _invert(points[cells[tried]], targets[left], guess)
        better = depth > depths[left]
        owners[left[better]], places[left[better]], depths[left[better]] = (tried[better], place[better], depth[better])
    if depths.min() < -_OUTSIDE:
        raise AnalysisError(
            "the point {point} mm is outside the mesh", point=np.round(targets[depths.argmin()], 3).tolist()
        )
    return Probe(cells[owners], tabulate(ELEMENT, places.T)[0])


def _invert(nodes: Floats, targets: Floats, guess: Floats) -> tuple[Floats, Floats]:
    """Reference coordinates, and how far inside the element they are (negative: outside)."""
    # Start off the corners, where a quarter-point element's Jacobian vanishes.
    place = 0.9 * guess.clip(0, 1) + 0.025
    offsets = nodes - targets[:, None]
    for _ in range(30):
        values, gradients = tabulate(ELEMENT, place.T)
        jacobians = offsets.swapaxes(1, 2) @ gradients
        jacobians[np.linalg.det(jacobians) == 0] = np.eye(3)
        step = np.linalg.solve(jacobians, offsets.swapaxes(1, 2) @ values[..., None])[..., 0]
        size = np.abs(step).max(axis=1, keepdims=True)
        place = place - step / np.maximum(1, size / 0.3)
        if size.max() < 1e-7:
            break
    depth = np.minimum(place.min(axis=1), 1 - place.sum(axis=1))
    return place, np.where(size[:, 0] < 1e-4, depth, -np.inf)


@kernel
def _rank(targets: Floats, low: Floats, high: Floats, origins: Floats, inverses: Floats, ranked: Ints) -> None:
    """For each target, the elements in which it lies deepest when they are taken as straight."""
    count = ranked.shape[1]
    for target in range(len(targets)):
        x, y, z = targets[target, 0], targets[target, 1], targets[target, 2]
        depths = np.full(count, -np.inf)
        for cell in range(len(low)):
            if y < low[cell, 1] or y > high[cell, 1] or z < low[cell, 2] or z > high[cell, 2]:
                continue
            u, v, w = x - origins[cell, 0], y - origins[cell, 1], z - origins[cell, 2]
            depth, rest = np.inf, 1.0
            for i in range(3):
                coordinate = inverses[cell, i, 0] * u + inverses[cell, i, 1] * v + inverses[cell, i, 2] * w
                depth, rest = min(depth, coordinate), rest - coordinate
            depth, place = min(depth, rest), count
            while place > 0 and depth > depths[place - 1]:
                place -= 1
                if place + 1 < count:
                    depths[place + 1], ranked[target, place + 1] = depths[place], ranked[target, place]
                depths[place], ranked[target, place] = depth, cell
