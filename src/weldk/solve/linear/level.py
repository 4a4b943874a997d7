"""A coarser space within a finer one: passing vectors between them, and projecting a matrix."""

from dataclasses import dataclass

import numpy as np

from weldk.core.kernel import in_parallel, kernel, unsigned
from weldk.core.types import Floats, Ints
from weldk.solve.linear.blocks import BlockMatrix, Pattern, add_block, find_entry
from weldk.solve.linear.dissection import Dissection
from weldk.solve.linear.simd import four, spread, three


@dataclass(frozen=True, eq=False)
class Level:
    """Each fine node is a weighted sum of a few coarse ones, which are numbered in the order of their `tree`."""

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
        starts = self.pattern.starts
        columns = self.pattern.columns
        half = np.zeros((len(columns), 9))
        source = (matrix.marks, matrix.columns, matrix.blocks, free, self.parents, self.weights)
        in_parallel(_project_half, coarse.shares, *source, starts, columns, half)
        coarse.by_runs(_add_mirror_image, starts, columns, half, free[self.nodes])
        return coarse


@kernel
def _restrict(parents: Ints, weights: Floats, fine: Floats, coarse: Floats) -> None:
    for node in range(len(fine)):
        for k in range(parents.shape[1]):
            for axis in range(3):
                coarse[parents[node, k], axis] += weights[node, k] * fine[node, axis]


@kernel
def _add_prolonged(parents: Ints, weights: Floats, coarse: Floats, free: Floats, fine: Floats) -> None:
    for node in range(len(fine)):
        for k in range(parents.shape[1]):
            for axis in range(3):
                fine[node, axis] += free[node, axis] * weights[node, k] * coarse[parents[node, k], axis]


@kernel
def _project_half(
    first: int,
    last: int,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    free: Floats,
    parents: Ints,
    weights: Floats,
    half_starts: Ints,
    half_columns: Ints,
    half: Floats,
) -> None:
    """Pᵀ H P, where K = H + Hᵀ and H is zero below the diagonal."""
    entry_of = np.empty(len(half_starts), np.int64)
    for node in range(len(parents)):
        for k in range(parents.shape[1]):
            row, weight = parents[node, k], weights[node, k]
            if weight == 0 or not first <= row < last:
                continue
            for entry in range(half_starts[row], half_starts[row + 1]):
                entry_of[unsigned(half_columns[unsigned(entry)])] = entry
            on_x, on_y, on_z = weight * free[node, 0], weight * free[node, 1], weight * free[node, 2]
            for entry in range(marks[node, 1], marks[node, 3]):
                other = unsigned(columns[unsigned(entry)])
                kept = spread(0.5 if other == node else 1.0) * three(free, 3 * other)
                x, y = spread(on_x) * four(blocks, 9 * entry), spread(on_y) * four(blocks, 9 * entry + 3)
                z = spread(on_z) * three(blocks, 9 * entry + 6)
                for m in range(parents.shape[1]):
                    share = spread(weights[other, m]) * kept
                    add_block(half, 9 * entry_of[unsigned(parents[other, m])], share * x, share * y, share * z)


@kernel
def _add_mirror_image(
    first: int,
    last: int,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    half_starts: Ints,
    half_columns: Ints,
    half: Floats,
    free: Floats,
) -> None:
    for row in range(first, last):
        for entry in range(marks[row, 0], marks[row, 3]):
            column = columns[entry]
            own = find_entry(half_starts[row], half_starts[row + 1], half_columns, column)
            mirror = find_entry(half_starts[column], half_starts[column + 1], half_columns, row)
            for i in range(3):
                for j in range(3):
                    value = half[own, 3 * i + j] + half[mirror, 3 * j + i]
                    blocks[entry, 3 * i + j] = value * free[row, i] * free[column, j]
        for i in range(3):
            blocks[marks[row, 1], 4 * i] += 1 - free[row, i]
