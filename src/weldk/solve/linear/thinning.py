"""A third level for large models, whose factorisation would otherwise grow as the square of their size.

It keeps nodes that are not neighbours. Each of the others is placed in a tetrahedron of those, so that rigid motions
and uniform strains pass between the levels exactly.
"""

import numpy as np

from weldk.core.kernel import helper, kernel
from weldk.core.types import Floats, Ints, Mask
from weldk.solve.linear.blocks import Pattern
from weldk.solve.linear.dissection import dissect
from weldk.solve.linear.level import Level
from weldk.solve.probe import determinant

_CANDIDATES = 8  # the nearest kept nodes, among which the tetrahedron is sought
_MOST_WEIGHT = 3.0  # the sum of the weights' sizes, which is 1 inside the tetrahedron


def thinned(points: Floats, graph: Pattern, must_stay: Mask, on_boundary: Mask) -> Level:
    is_cached = must_stay.copy()
    count = len(points)
    parents = np.repeat(np.arange(count, dtype=np.int32)[:, None], 4, axis=1)
    weights = np.zeros((count, 4))
    # The boundary first, or the nodes on it would lie outside every tetrahedron.
    _keep_apart(np.argsort(~on_boundary, kind="stable"), graph.starts, graph.columns, is_cached)
    _place(points, graph.starts, graph.columns, is_cached, parents, weights)
    rows = np.repeat(np.arange(count), np.diff(graph.starts))
    pairs = np.column_stack([rows, graph.columns])[rows < graph.columns]
    nodes = np.flatnonzero(is_cached)
    number = np.empty(count, dtype=np.int32)
    number[nodes] = np.arange(len(nodes))
    tree = dissect(points[nodes], Pattern.of(number[parents][pairs].reshape(-1, 8), len(nodes)))
    nodes = nodes[tree.order]
    number[nodes] = np.arange(len(nodes))
    return Level(nodes, number[parents], weights, Pattern.of(number[parents][pairs].reshape(-1, 8), len(nodes)), tree)


@kernel
def _keep_apart(order: Ints, starts: Ints, columns: Ints, is_cached: Mask) -> None:
    for node in order:
        has_kept_neighbour = False
        for entry in range(starts[node], starts[node + 1]):
            has_kept_neighbour |= is_cached[columns[entry]]
        is_cached[node] |= not has_kept_neighbour


@kernel
def _place(points: Floats, starts: Ints, columns: Ints, is_cached: Mask, parents: Ints, weights: Floats) -> None:
    """Candidates are sought along edges, so that none is across a crack. A node that none will hold is kept."""
    near, offsets = np.empty(_CANDIDATES + 1, np.int32), np.empty((_CANDIDATES + 1, 4))
    seen_from = np.full(len(points), -1, np.int32)
    for node in range(len(points)):
        count = 0
        for entry in range(starts[node], starts[node if is_cached[node] else node + 1]):
            for further in range(starts[columns[entry]], starts[columns[entry] + 1]):
                other = columns[further]
                if is_cached[other] and seen_from[other] != node:
                    seen_from[other] = node
                    count = _insert(points, node, other, count, near, offsets)
        if not _weigh(count, near, offsets, parents[node], weights[node]):
            is_cached[node], weights[node, 0] = True, 1


@helper
def _insert(points: Floats, node: int, other: int, count: int, near: Ints, offsets: Floats) -> int:
    """Among the nearest so far, each with its offset from the node and that squared. Returns their number."""
    x, y, z = points[other, 0] - points[node, 0], points[other, 1] - points[node, 1], points[other, 2] - points[node, 2]
    place, square = count, x * x + y * y + z * z
    while place and offsets[place - 1, 3] > square:
        near[place] = near[place - 1]
        for column in range(4):
            offsets[place, column] = offsets[place - 1, column]
        place -= 1
    near[place], offsets[place, 0], offsets[place, 1], offsets[place, 2], offsets[place, 3] = other, x, y, z, square
    return min(count + 1, _CANDIDATES)


@helper
def _weigh(count: int, near: Ints, offsets: Floats, parents: Ints, weights: Floats) -> bool:
    """Take the tetrahedron with the least Σ |weight| × distance², which bounds the error of interpolation."""
    least = np.inf
    for d in range(count):
        for c in range(d):
            for b in range(c):
                for a in range(b):
                    p, q = determinant(offsets, b, c, d), -determinant(offsets, a, c, d)
                    r, s = determinant(offsets, a, b, d), -determinant(offsets, a, b, c)
                    volume = p + q + r + s
                    error = abs(p) * offsets[a, 3] + abs(q) * offsets[b, 3] + abs(r) * offsets[c, 3]
                    error += abs(s) * offsets[d, 3]
                    is_sound = abs(p) + abs(q) + abs(r) + abs(s) < _MOST_WEIGHT * abs(volume)
                    if is_sound and error < least * abs(volume) and volume**2 > 1e-12 * offsets[d, 3] ** 3:
                        least = error / abs(volume)
                        parents[0], parents[1], parents[2], parents[3] = near[a], near[b], near[c], near[d]
                        weights[0], weights[1], weights[2], weights[3] = p / volume, q / volume, r / volume, s / volume
    return bool(least < np.inf)
