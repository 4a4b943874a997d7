"""Multifrontal Cholesky factorisation of the coarse matrix, on LAPACK.

SciPy's SuperLU is several times slower and does not scale. cvxopt's CHOLMOD has wheels, but it is under the GPL,
and slower in the back-substitution that every step needs.
"""

import ctypes
from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np
from numba.extending import get_cython_function_address

from weldk.core.errors import AnalysisError
from weldk.core.kernel import blas_threads, helper, in_parallel, kernel, unsigned
from weldk.core.process import thread_count
from weldk.core.types import Floats, Ints
from weldk.solve.linear.blocks import BlockMatrix, add_to
from weldk.solve.linear.cholesky import Cholesky
from weldk.solve.linear.dissection import Dissection
from weldk.solve.linear.simd import store_three, three

_NODE, _BORDER, _PANEL, _UPDATE, _CHILDREN = range(5)  # columns of a layout: where each group's start, and two children
_LARGE_FRONT = 1500  # unknowns; below this, threads only slow LAPACK down


def factorise(matrix: BlockMatrix, tree: Dissection) -> Cholesky:
    """Factorise a matrix whose nodes are already numbered in the tree's order."""
    borders = _borders(matrix, tree)
    threads = thread_count()
    own = 3 * np.diff([0, *tree.ends])
    rest = 3 * np.array([len(border) for border in borders])
    owners = _share_out(tree, (own * (own + rest) ** 2.0).tolist(), threads)
    offsets, height = _stack_layout(tree, owners, (rest**2).tolist())
    layout = np.full((len(borders) + 1, _CHILDREN + 2), -1)
    layout[0, :_UPDATE] = 0
    layout[1:, :_UPDATE] = np.column_stack([own // 3, rest // 3, own * (own + 3) // 2 + own * rest]).cumsum(axis=0)
    layout[:-1, _UPDATE] = offsets
    for group, children in enumerate(tree.children):
        layout[group, _CHILDREN : _CHILDREN + len(children)] = children
    panels = np.empty(layout[-1, _PANEL], dtype=np.float32)
    factor = Cholesky(layout[:, _NODE].copy(), layout[:, _BORDER].copy(), np.concatenate(borders), panels)
    updates = np.empty(height)

    def eliminate(owner: int, _: int) -> None:
        groups = np.flatnonzero(np.equal(owners, owner))
        # Fresh memory for each front would cost as much in page faults as the arithmetic does.
        scratch = np.empty(np.max((own * (own + rest))[groups], initial=0))
        rows = matrix.marks, matrix.columns, matrix.blocks
        if not _eliminate(groups, layout, factor.borders, *rows, scratch, updates, panels, *_lapack()):
            raise AnalysisError("the stiffness matrix is singular: the model is free to move")

    in_parallel(eliminate, list(range(threads + 1)))
    with blas_threads(threads if np.max(own + rest) > _LARGE_FRONT else 1):
        eliminate(-1, 0)
    return factor


@cache
def _lapack() -> list[Any]:
    """SciPy's routines by their addresses, as its wrappers would keep other threads waiting."""
    routines = ("lapack", "dpotrf", 5), ("blas", "dtrsm", 11), ("blas", "dsyrk", 10)
    return [
        ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * count)(
            get_cython_function_address(f"scipy.linalg.cython_{library}", name)
        )
        for library, name, count in routines
    ]


def _share_out(tree: Dissection, costs: list[float], threads: int) -> list[int]:
    """The thread of each group, with whole subtrees of about equal cost for each. Those above them have -1."""
    firsts: list[int] = []
    for group, children in enumerate(tree.children):
        costs[group] += sum(costs[child] for child in children)
        firsts.append(firsts[children[0]] if children else group)
    roots = [len(costs) - 1]
    while True:
        owners = [-1] * len(costs)
        loads = [0.0] * threads
        roots.sort(key=lambda root: -costs[root])
        for root in roots:
            thread = loads.index(min(loads))
            loads[thread] += costs[root]
            owners[firsts[root] : root + 1] = [thread] * (root + 1 - firsts[root])
        if max(loads) <= 1.15 * sum(loads) / threads or not tree.children[roots[0]]:
            return owners
        roots += tree.children[roots.pop(0)]


def _stack_layout(tree: Dissection, owners: list[int], sizes: list[int]) -> tuple[list[int], int]:
    """Where each group's update lies, and the room for all.

    Each owner has a stack for even depths and one for odd, so that a parent is never written over its children.
    """
    depths = [0] * len(sizes)
    for group in reversed(range(len(sizes))):
        for child in tree.children[group]:
            depths[child] = depths[group] + 1
    stacks = [(owner, depth % 2) for owner, depth in zip(owners, depths, strict=True)]
    tops = defaultdict[Any, int](int)
    heights = defaultdict[Any, int](int)
    offsets = []
    for stack, size, children in zip(stacks, sizes, tree.children, strict=True):
        offsets.append(tops[stack])
        tops[stack] += size
        heights[stack] = max(heights[stack], tops[stack])
        for child in children:
            tops[stacks[child]] -= sizes[child] if stacks[child][0] == stack[0] else 0
    bases = dict(zip(heights, np.cumsum([0, *heights.values()]).tolist(), strict=False))
    return [bases[stack] + offset for stack, offset in zip(stacks, offsets, strict=True)], sum(heights.values())


def _borders(matrix: BlockMatrix, tree: Dissection) -> list[Ints]:
    """For each group, the later nodes that it touches once its subtrees are eliminated."""
    starts = np.append(matrix.marks[:, 0], len(matrix.columns))
    borders = list[Ints]()
    for first, last, children in zip([0, *tree.ends], tree.ends, tree.children, strict=False):
        touched = np.concatenate(
            [matrix.columns[starts[first] : starts[last]], *(borders[child] for child in children)]
        )
        later = np.sort(touched[touched >= last])
        borders.append(np.concatenate([later[:1], later[1:][later[1:] != later[:-1]]]))  # np.unique is slower
    return borders


@kernel
def _eliminate(
    groups: Ints,
    layout: Ints,
    borders: Ints,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    scratch: Floats,
    updates: Floats,
    panels: Floats,
    dpotrf: Any,
    dtrsm: Any,
    dsyrk: Any,
) -> bool:
    """Whether every pivot was positive.

    A front is the lower triangle over a group and its border, column by column: the group's own columns in
    `scratch`, and the rest in its update.
    """
    place, whole, letters, signs = (
        np.empty(len(marks), np.int64),
        np.empty(4, np.int32),
        np.empty(4, np.uint8),
        np.empty(2),
    )
    letters[0], letters[1], letters[2], letters[3], signs[0], signs[1] = ord("L"), ord("R"), ord("T"), ord("N"), 1, -1
    lower, right, turned, plain = letters.ctypes, letters[1:].ctypes, letters[2:].ctypes, letters[3:].ctypes
    n, m, stride, failure = whole.ctypes, whole[1:].ctypes, whole[2:].ctypes, whole[3:].ctypes
    for group in groups:
        first, last = layout[group, _NODE], layout[group + 1, _NODE]
        border = borders[layout[group, _BORDER] : layout[group + 1, _BORDER]]
        own, rest = 3 * (last - first), 3 * len(border)
        size, update = own + rest, updates[layout[group, _UPDATE] :]
        for i in range(size // 3):
            place[first + i if 3 * i < own else border[i - own // 3]] = 3 * i
        _zero_lower(own, size, scratch)
        _zero_lower(rest, rest, update)
        for node in range(first, last):
            for entry in range(marks[node, 1], marks[node, 3]):
                for axis in range(3):
                    at = (place[node] + axis) * size + place[columns[entry]]
                    store_three(scratch, at, three(blocks, 9 * entry + 3 * axis))
        for child in layout[group, _CHILDREN:]:
            if child >= 0:
                nodes = borders[layout[child, _BORDER] : layout[child + 1, _BORDER]]
                _add_update(nodes, updates[layout[child, _UPDATE] :], place, own, size, scratch, update)
        whole[0], whole[1], whole[2], whole[3] = own, rest, size, 0
        if own:
            dpotrf(lower, n, scratch.ctypes, stride, failure)
        if whole[3]:
            return False
        if own and rest:
            below = scratch[own:].ctypes
            dtrsm(right, lower, turned, plain, m, n, signs.ctypes, scratch.ctypes, stride, below, stride)
            dsyrk(lower, plain, m, n, signs[1:].ctypes, below, stride, signs.ctypes, update.ctypes, m)
        _store_panel(own, size, scratch, panels[layout[group, _PANEL] :])
    return True


@helper
def _zero_lower(count: int, size: int, front: Floats) -> None:
    for column in range(count):
        for at in range(np.uint64(column * size + column - column % 3), np.uint64((column + 1) * size)):
            front[at] = 0


@helper
def _add_update(nodes: Ints, child: Floats, place: Ints, own: int, size: int, scratch: Floats, update: Floats) -> None:
    for source in range(3 * len(nodes)):
        column = place[nodes[source // 3]] + source % 3
        target, start = (scratch, column * size) if column < own else (update, (column - own) * (size - own) - own)
        for i in range(source // 3, len(nodes)):
            at = start + place[unsigned(nodes[unsigned(i)])]
            add_to(target, at, three(child, 3 * (source * len(nodes) + i)))


@helper
def _store_panel(own: int, size: int, scratch: Floats, panel: Floats) -> None:
    at = 0
    for column in range(own):
        source, target = scratch[column * size + column - column % 3 : (column + 1) * size], panel[at:]
        for i in range(len(source)):
            target[i] = source[i]
        at += len(source)
