"""Symmetric block Gauss-Seidel smoothing, with each thread sweeping its own run of rows.

Couplings between runs are lagged, and half their absolute sum is added to the diagonal, which keeps the
sweep convergent on any number of threads (the l1 smoother of Baker, Falgout, Kolev and Yang, 2011).
"""

import numpy as np

from weldk._kernel import in_parallel, kernel
from weldk._types import Floats, Ints
from weldk.solve._blocks import BlockMatrix, row_product
from weldk.solve._quads import four, three, total, zeros


class Smoother:
    def __init__(self, matrix: BlockMatrix, free: Floats) -> None:
        self._shares, self._free = matrix.shares, free
        # Where each row's entries pass: its start, the thread's first column, the diagonal, the thread's last.
        marks = np.empty((len(free), 5), dtype=np.int64)
        self._inverses = np.empty((len(free), 9))
        columns = matrix.pattern.columns
        in_parallel(_prepare, self._shares, matrix.pattern.starts, marks, columns, matrix.blocks, free, self._inverses)
        # A sweep waits for memory, and a preconditioner needs few digits.
        self._rows = (marks, columns, matrix.blocks.astype(np.float32))

    def forward(self, load: Floats) -> tuple[Floats, Floats]:
        """One sweep from zero: the solution, and what is left of the load."""
        solution, remainder = np.empty_like(load), np.empty_like(load)
        in_parallel(_forward, self._shares, *self._rows, self._inverses, load, solution, remainder)
        in_parallel(_finish_residual, self._shares, *self._rows, self._free, solution, remainder)
        return solution, remainder

    def backward(self, load: Floats, solution: Floats) -> None:
        in_parallel(_backward, self._shares, *self._rows, self._inverses, load, solution.copy(), solution)


@kernel
def _prepare(
    first: int, last: int, starts: Ints, marks: Ints, columns: Ints, blocks: Floats, free: Floats, inverses: Floats
) -> None:
    block = np.empty((3, 3))
    for row in range(first, last):
        for mark in range(4):
            marks[row, mark] = starts[row]
        marks[row, 4] = starts[row + 1]
        block[:] = 0
        for entry in range(starts[row], starts[row + 1]):
            column = columns[entry]
            marks[row, 1] += column < first
            marks[row, 2] += column < row
            marks[row, 3] += column < last
            if not first <= column < last:
                for k in range(9):
                    block[k // 3, k // 3] += 0.5 * abs(blocks[entry, k])
        for i in range(3):
            for j in range(3):
                block[i, j] = (block[i, j] + blocks[marks[row, 2], 3 * i + j]) * free[row, i] * free[row, j]
            block[i, i] += 1 - free[row, i]
        for i in range(3):
            for j in range(3):
                a, b, c, d = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
                inverses[row, 3 * i + j] = block[a, c] * block[b, d] - block[a, d] * block[b, c]
        determinant = block[0, 0] * inverses[row, 0] + block[0, 1] * inverses[row, 1] + block[0, 2] * inverses[row, 2]
        for k in range(9):
            inverses[row, k] *= free[row, k // 3] * free[row, k % 3] / determinant


@kernel
def _forward(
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
    for row in range(first, last):
        x, y, z = row_product(marks[row, 1], marks[row, 2], columns, blocks, solution)
        x, y, z = load[row, 0] - x, load[row, 1] - y, load[row, 2] - z
        remainder[row, 0], remainder[row, 1], remainder[row, 2] = x, y, z
        for i in range(3):
            solution[row, i] = inverses[row, 3 * i] * x + inverses[row, 3 * i + 1] * y + inverses[row, 3 * i + 2] * z


@kernel
def _finish_residual(
    first: int, last: int, marks: Ints, columns: Ints, blocks: Floats, free: Floats, solution: Floats, remainder: Floats
) -> None:
    for row in range(first, last):
        x, y, z = row_product(marks[row, 0], marks[row, 1], columns, blocks, solution)
        u, v, w = row_product(marks[row, 2], marks[row, 4], columns, blocks, solution)
        remainder[row, 0] = (remainder[row, 0] - x - u) * free[row, 0]
        remainder[row, 1] = (remainder[row, 1] - y - v) * free[row, 1]
        remainder[row, 2] = (remainder[row, 2] - z - w) * free[row, 2]


@kernel
def _backward(
    first: int,
    last: int,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    inverses: Floats,
    load: Floats,
    lagged: Floats,
    solution: Floats,
) -> None:
    for row in range(last - 1, first - 1, -1):
        on_x = on_y = on_z = zeros()
        # Backwards within the row too, since memory is fetched ahead only if it is read in one direction.
        for entry in range(marks[row, 4] - 1, marks[row, 0] - 1, -1):
            node = columns[np.uint64(entry)]
            values = three(solution, 3 * node) if first <= node < last else three(lagged, 3 * node)
            on_x += four(blocks, 9 * entry) * values
            on_y += four(blocks, 9 * entry + 3) * values
            on_z += three(blocks, 9 * entry + 6) * values
        x, y, z = load[row, 0] - total(on_x), load[row, 1] - total(on_y), load[row, 2] - total(on_z)
        for i in range(3):
            solution[row, i] += inverses[row, 3 * i] * x + inverses[row, 3 * i + 1] * y + inverses[row, 3 * i + 2] * z
