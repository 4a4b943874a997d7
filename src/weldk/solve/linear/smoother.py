"""Symmetric block Gauss-Seidel smoothing, with each thread sweeping its own run of rows.

Couplings between runs are lagged, and half their absolute sum is added to the diagonal, which keeps the
sweep convergent on any number of threads (the l1 smoother of Baker, Falgout, Kolev and Yang, 2011).
"""

from typing import Any

import numpy as np

from weldk.core.kernel import helper, kernel
from weldk.core.types import Floats, Ints
from weldk.solve.linear.blocks import BlockMatrix, add_mirrored, add_to, row_product
from weldk.solve.linear.simd import packed, store_three, three, total, zeros


class Smoother:
    def __init__(self, matrix: BlockMatrix, free: Floats) -> None:
        self._matrix = matrix
        self._free = free
        self._inverses = np.empty((len(free), 9))
        self._rows = matrix.marks, matrix.columns, matrix.blocks
        matrix.by_runs(_invert_diagonal, free, self._inverses)

    def before(self, load: Floats) -> tuple[Floats, Floats]:
        """One sweep from zero: the solution, and what is left of the load."""
        solution = np.empty_like(load)
        remainder = np.empty_like(load)
        self._matrix.by_runs(_sweep_up, self._inverses, load, solution, remainder)
        _subtract_other_runs(*self._rows, solution, remainder)
        remainder *= self._free
        return solution, remainder

    def after(self, load: Floats, solution: Floats) -> None:
        remainder = load.copy()
        _subtract_other_runs(*self._rows, solution, remainder)
        self._matrix.by_runs(_sweep_down, self._inverses, remainder, solution)


@kernel
def _invert_diagonal(
    first: int, last: int, marks: Ints, columns: Ints, blocks: Floats, free: Floats, inverses: Floats
) -> None:
    block = np.empty((3, 3))
    for row in range(first, last):
        block[:] = 0
        for entry in range(marks[row, 0], marks[row, 3]):
            if not first <= columns[entry] < last:
                for k in range(9):
                    block[k // 3, k // 3] += 0.5 * abs(blocks[entry, k])
        for i in range(3):
            for j in range(3):
                block[i, j] = (block[i, j] + blocks[marks[row, 1], 3 * i + j]) * free[row, i] * free[row, j]
            block[i, i] += 1 - free[row, i]
        for i in range(3):
            for j in range(3):
                a, b, c, d = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
                inverses[row, 3 * i + j] = block[a, c] * block[b, d] - block[a, d] * block[b, c]
        determinant = block[0, 0] * inverses[row, 0] + block[0, 1] * inverses[row, 1] + block[0, 2] * inverses[row, 2]
        for k in range(9):
            inverses[row, k] *= free[row, k // 3] * free[row, k % 3] / determinant


@helper
def _times(blocks: Floats, entry: int, value: Any) -> Any:
    x, y, z = three(blocks, 9 * entry), three(blocks, 9 * entry + 3), three(blocks, 9 * entry + 6)
    return packed(total(x * value), total(y * value), total(z * value))


@kernel
def _sweep_up(
    first: int,
    last: int,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    inverses: Floats,
    load: Floats,
    solution: Floats,
    remainder: Floats,
) -> None:
    for row in range(last - 1, first - 1, -1):
        diagonal, end = marks[row, 1], marks[row, 2]
        rest = three(load, 3 * row) - row_product(diagonal + 1, end, columns, blocks, solution)
        value = _times(inverses, row, rest)
        store_three(solution, 3 * row, value)
        store_three(remainder, 3 * row, rest - _times(blocks, diagonal, value))
        add_mirrored(diagonal + 1, end, columns, blocks, zeros() - value, remainder, -1)


@kernel
def _subtract_other_runs(marks: Ints, columns: Ints, blocks: Floats, solution: Floats, remainder: Floats) -> None:
    for row in range(len(marks)):
        for mark in (0, 2):
            if marks[row, mark] < marks[row, mark + 1]:
                product = row_product(marks[row, mark], marks[row, mark + 1], columns, blocks, solution)
                add_to(remainder, 3 * row, zeros() - product)


@kernel
def _sweep_down(
    first: int, last: int, marks: Ints, columns: Ints, blocks: Floats, inverses: Floats, load: Floats, solution: Floats
) -> None:
    """It uses the load up."""
    for row in range(first, last):
        diagonal, end = marks[row, 1], marks[row, 2]
        rest = three(load, 3 * row) - row_product(diagonal, end, columns, blocks, solution)
        value = three(solution, 3 * row) + _times(inverses, row, rest)
        store_three(solution, 3 * row, value)
        add_mirrored(diagonal + 1, end, columns, blocks, zeros() - value, load, 1)
