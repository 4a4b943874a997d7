"""Sparse symmetric matrices of 3 × 3 blocks, one row and column of blocks for each node.

Work on them waits for memory, so a block is held once, and serves its mirror image while it is in the cache. Each
thread has a run of rows, and writes to no other: the few blocks that couple two runs are held by both.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.core.kernel import helper, in_parallel, kernel, row_shares, unsigned
from weldk.core.types import Floats, Ints
from weldk.solve.linear.simd import four, packed, prefetch, spread, store_three, three, total, unpacked, zeros

_AHEAD = 1024  # numbers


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
    """A row's `marks` are its first entry, its diagonal, its first entry in a later run, and its end."""

    marks: Ints
    columns: Ints
    blocks: Floats  # (entry, 9)
    shares: list[int]  # the bounds of the runs

    @classmethod
    def zeros(cls, pattern: Pattern) -> "BlockMatrix":
        shares = row_shares(pattern.starts)
        marks, columns = _halve(pattern.starts, pattern.columns, np.array(shares))
        return cls(marks, columns, np.zeros((len(columns), 9)), shares)

    def by_runs(self, function: Callable[..., None], *arguments: Any) -> None:
        in_parallel(function, self.shares, self.marks, self.columns, self.blocks, *arguments)

    def __matmul__(self, vector: Floats) -> Floats:
        product = np.zeros_like(vector)
        self.by_runs(multiply_rows, vector, product)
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
    starts, seen_from = np.zeros(size + 1, np.int64), np.full(size, -1, np.int32)
    unsorted, count = np.empty(len(groups_of) * groups.shape[1] + 1, np.int32), 0
    for node in range(size):
        for place in range(first_group[node], first_group[node + 1]):
            for member in range(groups.shape[1]):
                other = groups[unsigned(groups_of[place]), member]
                other = unsorted[unsigned(count)] = unsigned(other if other >= 0 else node)
                count += seen_from[other] != node
                seen_from[other] = node
        starts[node + 1] = count
    # Writing each node into its neighbours' rows, in order, leaves the rows sorted.
    columns, filled = np.empty(count, np.int32), starts.copy()
    for node in range(size):
        for entry in range(starts[node], starts[node + 1]):
            other = unsigned(unsorted[unsigned(entry)])
            columns[unsigned(filled[other])] = node
            filled[other] += 1
    return starts, columns


@kernel
def _halve(starts: Ints, columns: Ints, shares: Ints) -> tuple[Ints, Ints]:
    marks, kept, count = np.empty((len(starts) - 1, 4), np.int64), np.empty(len(columns) + 1, np.int32), 0
    for run in range(len(shares) - 1):
        for row in range(shares[run], shares[run + 1]):
            earlier = later = 0
            marks[row, 0] = count
            for entry in range(starts[row], starts[row + 1]):
                column = kept[unsigned(count)] = columns[unsigned(entry)]
                earlier, later = earlier + (column < shares[run]), later + (column >= shares[run + 1])
                count += (column < shares[run]) | (column >= row)
            marks[row, 1], marks[row, 2], marks[row, 3] = marks[row, 0] + earlier, count - later, count
    return marks, kept[:count]


@helper
def find_entry(first: int, last: int, columns: Ints, column: int) -> int:
    """Among a row's entries."""
    low, count = first, last - first
    while count > 1:
        half = count >> 1
        low += half if columns[unsigned(low + half)] <= column else 0
        count -= half
    return int(low)


@helper
def add_to(array: Floats, at: int, value: Any) -> None:
    store_three(array, at, three(array, at) + value)


@helper
def add_block(blocks: Floats, at: int, x: Any, y: Any, z: Any) -> None:
    """Add three SIMD vectors to the rows of the block that starts at this index."""
    add_to(blocks, at, x)
    add_to(blocks, at + 3, y)
    add_to(blocks, at + 6, z)


@helper
def row_product(first: int, last: int, columns: Ints, blocks: Floats, vector: Floats) -> Any:
    """The sum of block × vector over a run of entries, as a SIMD vector."""
    x = y = z = zeros()
    for entry in range(first, last):
        values = three(vector, 3 * columns[unsigned(entry)])
        x += four(blocks, 9 * entry) * values
        y += four(blocks, 9 * entry + 3) * values
        z += three(blocks, 9 * entry + 6) * values
    return packed(total(x), total(y), total(z))


@helper
def add_mirrored(
    first: int, last: int, columns: Ints, blocks: Floats, value: Any, target: Floats, direction: int
) -> None:
    """Add blockᵀ × the SIMD vector `value` to the target at each entry's column.

    Meanwhile later rows are fetched, or earlier ones if the `direction` is -1.
    """
    x, y, z = unpacked(value)
    for entry in range(first, last):
        prefetch(blocks, 9 * entry + direction * _AHEAD)
        prefetch(blocks, 9 * entry + direction * _AHEAD + 4)
        part = spread(x) * four(blocks, 9 * entry) + spread(y) * four(blocks, 9 * entry + 3)
        add_to(target, 3 * columns[unsigned(entry)], part + spread(z) * three(blocks, 9 * entry + 6))


@kernel
def multiply_rows(
    first: int, last: int, marks: Ints, columns: Ints, blocks: Floats, vector: Floats, product: Floats
) -> None:
    for row in range(first, last):
        add_to(product, 3 * row, row_product(marks[row, 0], marks[row, 3], columns, blocks, vector))
        add_mirrored(marks[row, 1] + 1, marks[row, 2], columns, blocks, three(vector, 3 * row), product, 1)
