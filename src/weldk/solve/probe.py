"""Find points in a curved mesh. scikit-fem's own probes assume straight elements."""

from dataclasses import dataclass

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.kernel import helper, kernel
from weldk.core.types import Floats, Ints, Mask
from weldk.mesh.mesh import CELL_EDGES
from weldk.solve.space import ELEMENT, tabulate

# In an element's own coordinates. A point of the true surface can lie this far outside the meshed one.
_OUTSIDE = 0.2
_BLUNTED = 1.5
# The same for a user's point: this many mm, plus this share of the element's size.
_IN_THE_AIR = 0.05
_IN_THE_AIR_SHARE = 0.005
_CANDIDATES = 8
_FIRST, _SECOND = (tuple(ends) for ends in CELL_EDGES.T.tolist())


@dataclass(frozen=True, eq=False)
class Probe:
    nodes: Ints
    weights: Floats

    def __call__(self, nodal: Floats) -> Floats:
        return np.asarray(np.einsum("pa,pa...->p...", self.weights, nodal[self.nodes]))


def probe(points: Floats, cells: Ints, targets: Floats, at_blunted_edge: bool = False) -> Probe:
    """Interpolation at `targets` within `cells`, by Newton's method in the likeliest elements.

    A target `at_blunted_edge` may lie on a sharp edge that the mesh rounds off, and takes its element's nearest value.
    """
    nodes, places, depths = _search(points, cells, targets)
    if at_blunted_edge:
        is_off = (depths < -_OUTSIDE) & (depths > -_BLUNTED)
        places[is_off] = _onto_element(places[is_off])
        depths[is_off] = 0
    if depths.min() < -_OUTSIDE:
        raise AnalysisError(
            "the point {point} mm is outside the mesh", point=np.round(targets[depths.argmin()], 3).tolist()
        )
    return Probe(nodes, tabulate(ELEMENT, places.T)[0])


def probe_within(points: Floats, cells: Ints, targets: Floats) -> tuple[Probe, Mask]:
    """For a user's points, with which of them lie in the steel. A large element must not reach far into the air."""
    nodes, places, depths = _search(points, cells, targets)
    nearest = Probe(nodes, tabulate(ELEMENT, _onto_element(places).T)[0])(points)
    sizes = np.ptp(points[nodes], axis=1).max(axis=1)
    is_near = np.linalg.norm(nearest - targets, axis=1) <= _IN_THE_AIR + _IN_THE_AIR_SHARE * sizes
    return Probe(nodes, tabulate(ELEMENT, places.T)[0]), is_near & (depths >= -_OUTSIDE)


def _onto_element(places: Floats) -> Floats:
    weights = np.column_stack([1 - places.sum(axis=1), places]).clip(0)
    return np.asarray(weights[:, 1:] / weights.sum(axis=1, keepdims=True))


def _search(points: Floats, cells: Ints, targets: Floats) -> tuple[Ints, Floats, Floats]:
    """The nodes of each target's element, its coordinates in that, and how far inside it is."""
    places = np.zeros_like(targets)
    depths = np.full(len(targets), -np.inf)
    corners = points[cells[:, :4]]
    low = corners.min(axis=1)
    high = corners.max(axis=1)
    margin = 0.3 * (high - low).max(axis=1, keepdims=True)
    low = low - margin
    high = high + margin
    near = np.all((low <= targets.max(axis=0)) & (high >= targets.min(axis=0)), axis=1)
    if not near.any():
        return np.tile(cells[0], (len(targets), 1)), places, depths
    cells = cells[near]
    corners = corners[near]
    inverses = np.ascontiguousarray(np.linalg.inv((corners[:, 1:] - corners[:, :1]).swapaxes(1, 2)))
    ranked = np.zeros((len(targets), _CANDIDATES), dtype=np.int64)
    _rank(np.ascontiguousarray(targets), low[near], high[near], corners[:, 0].copy(), inverses, ranked)

    owners = ranked[:, 0].copy()
    _locate(points, cells.astype(np.int64), np.ascontiguousarray(targets), inverses, ranked, owners, places, depths)
    return cells[owners], places, depths


@kernel
def _locate(
    points: Floats,
    cells: Ints,
    targets: Floats,
    inverses: Floats,
    ranked: Ints,
    owners: Ints,
    places: Floats,
    depths: Floats,
) -> None:
    """Each target's element, its coordinates in that, and how far inside it is (negative: outside)."""
    weights, work = np.empty(4), np.empty((5, 3))
    for target in range(len(targets)):
        for rank in range(ranked.shape[1]):
            cell = ranked[target, rank]
            weights[0] = 1
            for i in range(3):
                straight = 0.0
                for axis in range(3):
                    straight += inverses[cell, i, axis] * (targets[target, axis] - points[cells[cell, 0], axis])
                # Start off the corners, where a quarter-point element's Jacobian vanishes.
                weights[i + 1] = 0.9 * min(max(straight, 0.0), 1.0) + 0.025
                weights[0] -= weights[i + 1]
            if _invert(points, cells[cell], targets[target], weights, work):
                depth = min(weights[0], weights[1], weights[2], weights[3])
                if depth > depths[target]:
                    owners[target], depths[target] = cell, depth
                    places[target, 0], places[target, 1], places[target, 2] = weights[1], weights[2], weights[3]
            if depths[target] >= -1e-6:
                break


@helper
def _invert(points: Floats, nodes: Ints, target: Floats, weights: Floats, work: Floats) -> bool:
    """Improve the corners' `weights` until they give the target. `work` holds ∂x/∂weight, then x − target."""
    size = np.inf
    for _ in range(30):
        for axis in range(3):
            work[4, axis] = 0
            for corner in range(4):
                offset, weight = points[nodes[corner], axis] - target[axis], weights[corner]
                work[corner, axis] = (4 * weight - 1) * offset
                work[4, axis] += weight * (2 * weight - 1) * offset
            for edge in range(6):
                offset, a, b = 4 * (points[nodes[4 + edge], axis] - target[axis]), _FIRST[edge], _SECOND[edge]
                work[a, axis] += weights[b] * offset
                work[b, axis] += weights[a] * offset
                work[4, axis] += weights[a] * weights[b] * offset
            for corner in range(1, 4):
                work[corner, axis] -= work[0, axis]
        scale = 1 / determinant(work, 1, 2, 3)  # Cramer's rule
        u, v, w = (
            determinant(work, 4, 2, 3) * scale,
            determinant(work, 1, 4, 3) * scale,
            determinant(work, 1, 2, 4) * scale,
        )
        size = max(abs(u), abs(v), abs(w))
        damping = max(1.0, size / 0.3)
        weights[1] -= u / damping
        weights[2] -= v / damping
        weights[3] -= w / damping
        weights[0] += (u + v + w) / damping
        if size < 1e-7:
            break
    return bool(size < 1e-4)


@helper
def determinant(rows: Floats, a: int, b: int, c: int) -> float:
    x = rows[b, 1] * rows[c, 2] - rows[b, 2] * rows[c, 1]
    y = rows[b, 2] * rows[c, 0] - rows[b, 0] * rows[c, 2]
    z = rows[b, 0] * rows[c, 1] - rows[b, 1] * rows[c, 0]
    return float(rows[a, 0] * x + rows[a, 1] * y + rows[a, 2] * z)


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
