"""Multifrontal Cholesky factorisation of the coarse matrix, on LAPACK.

SciPy's SuperLU is several times slower and does not scale. cvxopt's CHOLMOD has wheels and factorises as fast, but
it is under the GPL, and takes 1.7 times as long for the back-substitution that every step needs.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from weldk._errors import AnalysisError
from weldk._kernel import helper, kernel
from weldk._types import Floats, Ints
from weldk.solve._blocks import BlockMatrix
from weldk.solve._dissection import Dissection


@dataclass(frozen=True, eq=False)
class Cholesky:
    """Each group of nodes has a dense panel of L, column by column, over itself and its border.

    Single precision halves the memory traffic, and L Lᵀ stays positive definite whatever is rounded.
    """

    node_starts: Ints
    border_starts: Ints
    borders: Ints
    panels: Floats

    def solve(self, load: Floats) -> Floats:
        solution = load.copy()
        _substitute(self.node_starts, self.border_starts, self.borders, self.panels, solution.reshape(-1))
        return solution


def factorise(matrix: BlockMatrix, tree: Dissection) -> Cholesky:
    """Factorise a matrix whose nodes are already numbered in the tree's order."""
    starts, columns = matrix.pattern.starts, matrix.pattern.columns
    node_starts = np.array([0, *tree.ends])
    borders = _borders(matrix, tree)
    own_sizes, border_sizes = 3 * np.diff(node_starts), 3 * np.array([len(border) for border in borders])
    panel_ends = np.cumsum(own_sizes * (own_sizes + 1) // 2 + own_sizes * border_sizes)
    panels = np.empty(panel_ends[-1], dtype=np.float32)
    place = np.empty(node_starts[-1], dtype=np.int64)
    # Fresh memory for each front would cost as much in page faults as the arithmetic does.
    scratch = np.empty(np.max(own_sizes * (own_sizes + border_sizes)))
    depths, offsets, heights = _stack_layout(tree.children, (border_sizes**2).tolist())
    stacks = [np.empty(height) for height in heights]
    pending: list[tuple[Ints, Floats]] = []
    for group, border in enumerate(borders):
        first, last, own, rest = *node_starts[group : group + 2], own_sizes[group], border_sizes[group]
        place[first:last] = np.arange(0, own, 3)
        place[border] = np.arange(own, own + rest, 3)
        # Transposed, these are the column-major lower triangles that LAPACK works on in place.
        pivot, coupling = _zeroed(scratch, 0, own, own), _zeroed(scratch, own * own, own, rest)
        update = _zeroed(stacks[depths[group] % 2], offsets[group], rest, rest)
        _add_rows(first, last, starts, columns, matrix.blocks, place, pivot, coupling)
        for _ in range(tree.children[group]):
            child_border, child_update = pending.pop()
            _add_update(place[child_border], child_update, pivot, coupling, update)
        if own and dpotrf(pivot.T, lower=1, overwrite_a=1, clean=0)[1]:
            raise AnalysisError("the stiffness matrix is singular: the model is free to move")
        if own and rest:
            dtrsm(1.0, pivot.T, coupling.T, side=1, lower=1, trans_a=1, overwrite_b=1)
            dsyrk(-1.0, coupling.T, beta=1.0, c=update.T, lower=1, overwrite_c=1)
        _store_panel(pivot, coupling, panels[panel_ends[group - 1] if group else 0 :])
        pending.append((border, update))
    border_starts = np.concatenate([[0], np.cumsum(border_sizes // 3)])
    return Cholesky(node_starts, border_starts, np.concatenate(borders), panels)


def _zeroed(memory: Floats, offset: int, rows: int, columns: int) -> Floats:
    block = memory[offset : offset + rows * columns]
    block.fill(0)
    return block.reshape(rows, columns)


def _stack_layout(children: list[int], sizes: list[int]) -> tuple[list[int], list[int], list[int]]:
    """Each update's depth in the tree and its offset, and the heights of two stacks.

    Even and odd depths use one each, so that a parent is never written over its children.
    """
    depths, expected = [], [0]
    for count in reversed(children):
        depths.append(expected.pop())
        expected += [depths[-1] + 1] * count
    depths.reverse()
    offsets, tops, heights = [], ([0], [0]), [0, 0]
    for depth, count, size in zip(depths, children, sizes, strict=True):
        own, other = tops[depth % 2], tops[1 - depth % 2]
        offsets.append(own[-1])
        own.append(own[-1] + size)
        heights[depth % 2] = max(heights[depth % 2], own[-1])
        del other[len(other) - count :]
    return depths, offsets, heights


def _borders(matrix: BlockMatrix, tree: Dissection) -> list[Ints]:
    """For each group, the later nodes that it touches once its subtrees are eliminated."""
    starts, columns = matrix.pattern.starts, matrix.pattern.columns
    borders: list[Ints] = []
    pending: list[Ints] = []
    for first, last, children in zip([0, *tree.ends], tree.ends, tree.children, strict=False):
        inherited = [pending.pop() for _ in range(children)]
        touched = np.concatenate([columns[starts[first] : starts[last]], *inherited])
        later = np.sort(touched[touched >= last])
        borders.append(np.concatenate([later[:1], later[1:][later[1:] != later[:-1]]]))  # np.unique is slower
        pending.append(borders[-1])
    return borders


@kernel
def _add_rows(
    first: int, last: int, starts: Ints, columns: Ints, blocks: Floats, place: Ints, pivot: Floats, coupling: Floats
) -> None:
    own = len(pivot)
    for node in range(first, last):
        for entry in range(starts[node], starts[node + 1]):
            other = columns[entry]
            if other >= node:
                target, column = (pivot, place[other]) if other < last else (coupling, place[other] - own)
                for i in range(3):
                    for j in range(3):
                        target[place[node] + i, column + j] = blocks[entry, 3 * i + j]


@kernel
def _add_update(places: Ints, child: Floats, pivot: Floats, coupling: Floats, update: Floats) -> None:
    own = len(pivot)
    for source in range(len(child)):
        row = places[source // 3] + source % 3
        for node in range(source // 3, len(places)):
            column = places[node]
            for j in range(3):
                value = child[source, 3 * node + j]
                if row >= own:
                    update[row - own, column - own + j] += value
                elif column >= own:
                    coupling[row, column - own + j] += value
                else:
                    pivot[row, column + j] += value


@kernel
def _store_panel(pivot: Floats, coupling: Floats, panel: Floats) -> None:
    at = 0
    for column in range(len(pivot)):
        for value in pivot[column, column:]:
            panel[at] = value
            at += 1
        for value in coupling[column]:
            panel[at] = value
            at += 1


@helper
def _gather(first: int, own: int, border: Ints, vector: Floats, work: Floats) -> None:
    for i in range(own):
        work[i] = vector[first + i]
    for i in range(3 * len(border)):
        work[own + i] = vector[3 * border[i // 3] + i % 3]


@kernel
def _substitute(node_starts: Ints, border_starts: Ints, borders: Ints, panels: Floats, vector: Floats) -> None:
    work, at, groups = np.empty(len(vector)), 0, len(node_starts) - 1
    for step in range(2 * groups):
        forward = step < groups
        group = step if forward else 2 * groups - 1 - step
        first, own = 3 * node_starts[group], 3 * (node_starts[group + 1] - node_starts[group])
        border = borders[border_starts[group] : border_starts[group + 1]]
        size = own + 3 * len(border)
        _gather(first, own, border, vector, work)
        if forward:
            for column in range(own):
                value = vector[first + column] = work[column] / panels[at]
                below, rest = panels[at + 1 : at + size - column], work[column + 1 : size]
                for i in range(len(rest)):
                    rest[i] -= below[i] * value
                at += size - column
            for i in range(3 * len(border)):
                vector[3 * border[i // 3] + i % 3] = work[own + i]
        else:
            for column in range(own - 1, -1, -1):
                at -= size - column
                below, rest = panels[at + 1 : at + size - column], work[column + 1 : size]
                total = 0.0
                for i in range(len(rest)):
                    total += below[i] * rest[i]
                work[column] = vector[first + column] = (work[column] - total) / panels[at]
