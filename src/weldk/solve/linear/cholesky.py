"""A sparse Cholesky factor, and solving with it."""

from dataclasses import dataclass

import numpy as np

from weldk.core.kernel import helper, kernel
from weldk.core.types import Floats, Ints
from weldk.solve.linear.simd import prefetch, store_three, three

_AHEAD = 4096  # numbers


@dataclass(frozen=True, eq=False)
class Cholesky:
    """Each group of nodes has a dense panel of L over itself and its border: for each node three columns, from its
    own rows down.

    Single precision halves the memory traffic, and L Lᵀ stays positive definite whatever is rounded.
    """

    node_starts: Ints
    border_starts: Ints
    borders: Ints
    panels: Floats

    def solve(self, load: Floats) -> Floats:
        solution = load.copy()
        _substitute(self.node_starts, self.border_starts, self.borders, self.panels, solution)
        return solution


@helper
def _fetch(panels: Floats, first: int, count: int) -> None:
    """The processor does not foresee three short columns that are read side by side."""
    for at in range(first, first + count, 16):
        prefetch(panels, at)


@helper
def _forward(panel: Floats, work: Floats) -> None:
    """Through one node's columns, with `work` from its rows down."""
    size = len(work)
    first, second, third = panel[:size], panel[size : 2 * size], panel[2 * size :]
    x = work[0] = work[0] / first[0]
    y = work[1] = (work[1] - first[1] * x) / second[1]
    z = work[2] = (work[2] - first[2] * x - second[2] * y) / third[2]
    for i in range(np.uint64(3), np.uint64(size)):
        work[i] -= first[i] * x + second[i] * y + third[i] * z


@helper
def _backward(panel: Floats, work: Floats) -> None:
    size = len(work)
    first, second, third = panel[:size], panel[size : 2 * size], panel[2 * size :]
    x, y, z = work[0], work[1], work[2]
    for i in range(np.uint64(3), np.uint64(size)):
        x, y, z = x - first[i] * work[i], y - second[i] * work[i], z - third[i] * work[i]
    z = work[2] = z / third[2]
    y = work[1] = (y - second[2] * z) / second[1]
    work[0] = (x - first[1] * y - first[2] * z) / first[0]


@kernel
def _substitute(node_starts: Ints, border_starts: Ints, borders: Ints, panels: Floats, vector: Floats) -> None:
    work, nodes, at, groups = np.empty(vector.size), np.empty(len(vector), np.uint32), 0, len(node_starts) - 1
    for step in range(2 * groups):
        group = step if step < groups else 2 * groups - 1 - step
        own = node_starts[group + 1] - node_starts[group]
        count = own + border_starts[group + 1] - border_starts[group]
        for i in range(count):
            nodes[i] = node_starts[group] + i if i < own else borders[border_starts[group] + i - own]
            store_three(work, 3 * i, three(vector, 3 * nodes[i]))
        for i in range(own):
            if step < groups:
                _fetch(panels, at + _AHEAD, 9 * (count - i))
                _forward(panels[at:], work[3 * i : 3 * count])
                at += 9 * (count - i)
            else:
                at -= 9 * (count - own + 1 + i)
                _fetch(panels, at - _AHEAD, 9 * (count - own + 1 + i))
                _backward(panels[at:], work[3 * (own - 1 - i) : 3 * count])
        for i in range(count):
            store_three(vector, 3 * nodes[i], three(work, 3 * i))
