"""Sparse matrices of 3 × 3 blocks, one row and column of blocks for each node."""

from dataclasses import dataclass

import numpy as np

from weldk._kernel import helper, in_parallel, kernel, row_shares
from weldk._types import Floats, Ints
from weldk.solve._quads import four, three, total, zeros


@dataclass(frozen=True, eq=False)
class Pattern:
    """Compressed rows with sorted columns."""

    starts: Ints
    columns: Ints

    @classmethod
    def of(cls, groups: Ints, size: int) -> "Pattern":
        """Couple the nodes within each row of `groups`. Negative entries are padding."""
        return cls(*_couple(np.ascontiguousarray(groups, dtype=np.int32), size))


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    pattern: Pattern
    blocks: Floats  # (entry, 9)
    shares: list[int]

    @classmethod
    def zeros(cls, pattern: Pattern) -> "BlockMatrix":
        return cls(pattern, np.zeros((len(pattern.columns), 9)), row_shares(pattern.starts))

    def __matmul__(self, vector: Floats) -> Floats:
        product = np.empty_like(vector)
        in_parallel(multiply_rows, self.shares, self.pattern.starts, self.pattern.columns, self.blocks, vector, product)
        return product


@kernel
def _couple(groups: Ints, size: int) -> tuple[Ints, Ints]:
    first_group = np.zeros(size + 2, np.int64)
    for listed in groups.ravel():
        if listed >= 0:
            first_group[listed + 2] += 1
    for node in range(size):
        first_group[node + 2] += first_group[node + 1]
    groups_of = np.empty(first_group[-1], np.int32)
    for group in range(len(groups)):
        for listed in groups[group]:
            if listed >= 0:
                groups_of[first_group[listed + 1]] = group
                first_group[listed + 1] += 1
    starts = np.zeros(size + 2, np.int64)
    columns = np.empty(0, np.int32)
    # Count, then fill. Writing each node into its neighbours' rows, in order, leaves the rows sorted.
    for filling in range(2):
        seen_from = np.full(size, -1, np.int32)
        for node in range(size):
            for place in range(first_group[node], first_group[node + 1]):
                for member in range(groups.shape[1]):
                    other = groups[groups_of[place], member]
                    if other >= 0 and seen_from[other] != node:
                        seen_from[other] = node
                        if filling:
                            columns[starts[other + 1]] = node
                        starts[other + 2 - filling] += 1
        if not filling:
            for node in range(size):
                starts[node + 2] += starts[node + 1]
            columns = np.empty(starts[-1], np.int32)
    return starts[:-1], columns


@helper
def find_entry(starts: Ints, columns: Ints, row: int, column: int) -> int:
    low, count = starts[row], starts[row + 1] - starts[row]
    while count > 1:
        half = count >> 1
        low += half if columns[low + half] <= column else 0
        count -= half
    return int(low)


@helper
def row_product(first: int, last: int, columns: Ints, blocks: Floats, vector: Floats) -> tuple[float, float, float]:
    """The sum of block × vector over a run of entries."""
    x = y = z = zeros()
    # Unsigned indices spare Numba its test for negative ones.
    for entry in range(first, last):
        values = three(vector, 3 * columns[np.uint64(entry)])
        x += four(blocks, 9 * entry) * values
        y += four(blocks, 9 * entry + 3) * values
        z += three(blocks, 9 * entry + 6) * values
    return total(x), total(y), total(z)


@kernel
def multiply_rows(
    first: int, last: int, starts: Ints, columns: Ints, blocks: Floats, vector: Floats, product: Floats
) -> None:
    for row in range(first, last):
        x, y, z = row_product(starts[row], starts[row + 1], columns, blocks, vector)
        product[row, 0], product[row, 1], product[row, 2] = x, y, z
