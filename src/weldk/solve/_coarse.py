"""The coarse space of the two-level preconditioner.

It holds the corner nodes, and every node of an element that is flat, needle-shaped or spans a wall.
Neither smoothing nor linear elements reach the soft modes of those (a thin plate's bending above all),
so leaving them to the direct solve keeps the step count bounded.
"""

from dataclasses import dataclass

import numpy as np

from weldk._kernel import in_parallel, kernel
from weldk._types import Floats, Ints
from weldk.mesh._mesh import CELL_EDGES, Mesh
from weldk.solve._blocks import BlockMatrix, Pattern, find_entry
from weldk.solve._dissection import Dissection, dissect

_POOR_SHAPE = 0.33  # volume ÷ that of a regular tetrahedron with the same r.m.s. edge


@dataclass(frozen=True, eq=False)
class CoarseSpace:
    """Each fine node is a weighted sum of two coarse ones.

    Fine nodes are taken in `fine_order`, which follows the dissection: neighbours then lie close in
    memory, and the threads' runs of rows touch each other little.
    """

    fine_order: Ints
    nodes: Ints  # the fine node that each coarse one is
    parents: Ints
    weights: Floats
    pattern: Pattern
    tree: Dissection

    def restrict(self, fine: Floats) -> Floats:
        coarse = np.zeros((len(self.nodes), 3))
        _restrict(self.parents, self.weights, fine, coarse)
        return coarse

    def add_prolonged(self, coarse: Floats, free: Floats, fine: Floats) -> None:
        _add_prolonged(self.parents, self.weights, coarse, free, fine)

    def project(self, matrix: BlockMatrix, free: Floats) -> BlockMatrix:
        """Pᵀ K P over the free degrees of freedom, with a unit diagonal on the fixed ones."""
        coarse = BlockMatrix.zeros(self.pattern)
        source = (matrix.pattern.starts, matrix.pattern.columns, matrix.blocks, free, self.parents, self.weights)
        target = (self.pattern.starts, self.pattern.columns, coarse.blocks, free[self.nodes])
        in_parallel(_project, coarse.shares, *source, *target)
        return coarse


def coarse_space(mesh: Mesh) -> CoarseSpace:
    points, count = mesh.points, len(mesh.points)
    corner_count = count - len(mesh.edges)
    start, span = points[mesh.edges[:, 0]], points[mesh.edges[:, 1]] - points[mesh.edges[:, 0]]
    square_lengths = np.einsum("ij,ij->i", span, span)
    first, second, third = (points[mesh.cells[:, corner]] - points[mesh.cells[:, 0]] for corner in (1, 2, 3))
    volumes = np.einsum("ij,ij->i", first, np.cross(second, third))
    shape = np.sqrt(2) * volumes / square_lengths[mesh.cells[:, -len(CELL_EDGES) :] - corner_count].mean(axis=1) ** 1.5
    if mesh.stretches is not None:  # stretched along a front or a toe, an element has no soft modes
        shape *= ((mesh.stretches**2 + 2) / 3) ** 1.5 / mesh.stretches
    is_coarse = np.arange(count) < corner_count
    on_boundary = np.zeros(count, dtype=np.bool_)
    for triangles in mesh.faces.values():
        on_boundary[triangles] = True
    spans_wall = on_boundary[mesh.cells[:, :4]].all(axis=1)
    is_coarse[mesh.cells[(shape < _POOR_SHAPE) | spans_wall]] = True

    nodes = np.flatnonzero(is_coarse)
    number = np.full(count, -1, dtype=np.int32)
    number[nodes] = np.arange(len(nodes))
    tree = dissect(points[nodes], Pattern.of(number[mesh.cells], len(nodes)))
    nodes = nodes[tree.order]
    number[nodes] = np.arange(len(nodes))

    parents, weights = np.column_stack([number, number]), np.tile([1.0, 0.0], (count, 1))
    middles = np.flatnonzero(~is_coarse)
    edges = middles - corner_count
    # Weights follow the node's place on its edge, which is a quarter beside the crack front.
    along = np.einsum("ij,ij->i", points[corner_count:] - start, span) / square_lengths
    parents[middles] = number[mesh.edges[edges]]
    weights[middles] = np.column_stack([1 - along[edges], along[edges]])
    order = np.argsort(2 * np.minimum(*parents.T) + ~is_coarse, kind="stable")
    pattern = Pattern.of(number[mesh.cells], len(nodes))
    return CoarseSpace(order, np.argsort(order)[nodes], parents[order], weights[order], pattern, tree)


@kernel
def _restrict(parents: Ints, weights: Floats, fine: Floats, coarse: Floats) -> None:
    for node in range(len(fine)):
        for k in range(2):
            for axis in range(3):
                coarse[parents[node, k], axis] += weights[node, k] * fine[node, axis]


@kernel
def _add_prolonged(parents: Ints, weights: Floats, coarse: Floats, free: Floats, fine: Floats) -> None:
    for node in range(len(fine)):
        for k in range(2):
            for axis in range(3):
                fine[node, axis] += free[node, axis] * weights[node, k] * coarse[parents[node, k], axis]


@kernel
def _project(
    first: int,
    last: int,
    starts: Ints,
    columns: Ints,
    blocks: Floats,
    free: Floats,
    parents: Ints,
    weights: Floats,
    coarse_starts: Ints,
    coarse_columns: Ints,
    coarse_blocks: Floats,
    coarse_free: Floats,
) -> None:
    entry_of = np.empty(len(coarse_free), np.int64)
    for node in range(len(parents)):
        for k in range(2):
            row = parents[node, k]
            if weights[node, k] == 0 or not first <= row < last:
                continue
            for entry in range(coarse_starts[row], coarse_starts[row + 1]):
                entry_of[coarse_columns[entry]] = entry
            for entry in range(starts[node], starts[node + 1]):
                other = columns[entry]
                for m in range(1 + (weights[other, 1] != 0)):
                    weight, target = weights[node, k] * weights[other, m], entry_of[parents[other, m]]
                    for i in range(3):
                        kept = weight * free[node, i]
                        for j in range(3):
                            coarse_blocks[target, 3 * i + j] += kept * free[other, j] * blocks[entry, 3 * i + j]
    for row in range(first, last):
        for entry in range(coarse_starts[row], coarse_starts[row + 1]):
            for i in range(3):
                for j in range(3):
                    coarse_blocks[entry, 3 * i + j] *= coarse_free[row, i] * coarse_free[coarse_columns[entry], j]
        for i in range(3):
            coarse_blocks[find_entry(coarse_starts, coarse_columns, row, row), 4 * i] += 1 - coarse_free[row, i]
