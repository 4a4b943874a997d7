"""One pass of each kind over a mesh. Those that change rows return how many are then in use.

`places` gives each node's dimension (0 for a corner, up to 3 inside) the number of the true shape that it belongs on,
and whether it has yet to reach that. `grades` holds each tetrahedron's quality, and 1 for the other rows.
"""

import math

import numpy as np

from weldk.core.kernel import helper, kernel
from weldk.core.types import Floats, Ints
from weldk.mesh.cavity import (
    DEAD,
    MOST_NEIGHBOURS,
    dimension_of,
    gather,
    grade_of,
    has,
    lowest_dimension,
    normal_of,
    quality_after,
    substitute,
    worst_grade,
    worst_quality,
)
from weldk.mesh.metric import DIRECTION, STRETCH, WIDTH, judge_of, length, length_from, volume_and_squares

DIMENSION, SHAPE, IS_OFF = range(3)  # columns of `places`
LONG, SHORT = 1.5, 0.78  # edges beyond these are split and collapsed
_GOOD, _FAIR, _TOLERABLE, _FLAT = 0.5, 0.3, 0.02, 1e-9  # qualities
_MOST_SWAPPED = 6  # few swaps of more elements succeed
_FIRST, _SECOND = (0, 0, 0, 1, 1, 2), (1, 2, 3, 2, 3, 3)  # the ends of an element's edges


@helper
def _graded(nodes: Floats, rows: Ints, grades: Floats, first: int, last: int) -> int:
    for row in range(first, last):
        grades[row] = grade_of(nodes, rows, row)
    return last


@kernel
def list_edges(nodes: Floats, rows: Ints, links: Ints, shapes: Ints, edges: Ints, lengths: Floats) -> int:
    """Each edge's ends, dimension and shape; its length, and how far along it its middle is in those terms."""
    found, entry_of, listed = np.empty(MOST_NEIGHBOURS, np.uint32), np.empty(len(nodes), np.int64), 0
    entry_of[:] = -1
    for a in range(len(nodes)):
        first = listed
        for i in range(gather(rows, links, a, a, found)):
            row = found[i]
            for slot in range(4):
                b = rows[row, slot]
                if b > a and entry_of[b] < first:
                    entry_of[b], there, back = listed, length_from(nodes, a, b), length_from(nodes, b, a)
                    edges[listed, 0], edges[listed, 1], edges[listed, 2], edges[listed, 3] = a, b, 3, 0
                    lengths[listed, 0], lengths[listed, 1] = math.sqrt(there * back), 1 / (1 + math.sqrt(there / back))
                    listed += 1
                if b > a and rows[row, 3] < 0:
                    edges[entry_of[b], 2] = min(edges[entry_of[b], 2], dimension_of(rows, row))
                    edges[entry_of[b], 3] = max(edges[entry_of[b], 3], shapes[-rows[row, 3]])
    return listed


@kernel
def split(
    nodes: Floats, rows: Ints, links: Ints, used: int, edges: Ints, places: Ints, straight: Floats, crowded: Floats
) -> int:
    """Each edge at its new node, one of the last, unless that is nearer than `crowded` to a third one.

    If the node would fold an element on its true shape, it goes on the straight edge for now.
    """
    found = np.empty(MOST_NEIGHBOURS, np.uint32)
    for edge in range(len(edges)):
        a, b, new = edges[edge, 0], edges[edge, 1], len(nodes) - len(edges) + edge
        count, nearest = gather(rows, links, a, b, found), np.inf
        for i in range(count if crowded[edge] else 0):
            for slot in range(4):
                other = rows[found[i], slot]
                if other >= 0 and other != a and other != b:
                    nearest = min(nearest, length(nodes, new, other))
        if used + 2 * count > len(rows) or nearest < crowded[edge]:
            continue
        least = max(_FLAT, 0.1 * worst_quality(nodes, rows, found, count))
        for _ in range(1 + (places[new, SHAPE] > 0)):
            one = quality_after(nodes, rows, found, count, a, new, least, np.inf)
            if one > 0 and quality_after(nodes, rows, found, count, b, new, least, np.inf) > 0:
                used = substitute(rows, links, used, found, count, a, b, new)
                break
            nodes[new, 0], nodes[new, 1], nodes[new, 2] = straight[edge, 0], straight[edge, 1], straight[edge, 2]
            places[new, IS_OFF] = True
    return used


@kernel
def collapse(nodes: Floats, rows: Ints, links: Ints, grades: Floats, used: int, edges: Ints, places: Ints) -> int:
    """Each edge onto the end that leaves better elements. A node moves only within its own curve or face."""
    found = np.empty(MOST_NEIGHBOURS, np.uint32)
    for edge in range(len(edges)):
        count = gather(rows, links, edges[edge, 0], edges[edge, 1], found)
        dimension, best, gone, kept = lowest_dimension(rows, found, count), 0.0, 0, 0
        for end in range(2 if count else 0):
            old, new = edges[edge, end], edges[edge, 1 - end]
            if places[old, DIMENSION] == dimension and places[old, IS_OFF] >= places[new, IS_OFF]:
                count = gather(rows, links, old, old, found)
                least = max(
                    best,
                    _FLAT,
                    min(_TOLERABLE if places[old, IS_OFF] else _FAIR, worst_grade(grades, found, count)),
                )
                after = quality_after(nodes, rows, found, count, old, new, least, 1.06 * LONG)
                if after > best:
                    best, gone, kept = after, old, new
        if best > 0:
            count = gather(rows, links, gone, gone, found)
            if used + count <= len(rows):
                used = _graded(nodes, rows, grades, used, substitute(rows, links, used, found, count, gone, gone, kept))
    return used


@kernel
def swap(nodes: Floats, rows: Ints, links: Ints, grades: Floats, used: int, good: float) -> int:
    """In each element below `good`, remove an edge if the elements round it are then better."""
    found, used_when_tried = np.empty(MOST_NEIGHBOURS, np.uint32), np.zeros(len(rows), np.uint32)
    for row in range(used):
        if not grades[row] < good:
            continue
        for pair in range(6):
            if rows[row, 0] == DEAD:
                break
            a, b = rows[row, _FIRST[pair]], rows[row, _SECOND[pair]]
            count = gather(rows, links, a, b, found)
            if used + 2 * count > len(rows) or (count > _MOST_SWAPPED and grades[row] > _TOLERABLE):
                continue
            has_failed = False  # from another of its elements, and none of them is newer than that try
            for i in range(count if count <= _MOST_SWAPPED else 0):
                has_failed |= used_when_tried[found[i]] > found[0]
            dimension = lowest_dimension(rows, found, count)
            if dimension == 1 or has_failed:
                continue
            best, apex = max(_FLAT, 1.02 * worst_grade(grades, found, count)), -1
            longest = max(1.16 * LONG, length(nodes, a, b))
            for i in range(count):
                for slot in range(4 if dimension_of(rows, found[i]) == dimension else 0):
                    new = rows[found[i], slot]
                    is_tried = (new < 0) | (new == a) | (new == b)
                    for earlier in range(0 if is_tried or dimension == 2 else i):
                        is_tried |= has(rows, found[earlier], new)
                    after = -1.0 if is_tried else quality_after(nodes, rows, found, count, a, new, best, longest)
                    if after > best:
                        after = min(after, quality_after(nodes, rows, found, count, b, new, best, longest))
                    if after > best:
                        best, apex = after, new
            if apex >= 0:
                used = _graded(nodes, rows, grades, used, substitute(rows, links, used, found, count, a, b, apex))
        used_when_tried[row] = used
    return used


@kernel
def propose_moves(nodes: Floats, rows: Ints, places: Ints, moves: Floats) -> None:
    """One Newton step for each node on Σ 1/quality of its elements, kept within its own curve or face.

    Each element draws the node to where it would be the apex of a regular one. `moves` starts as zeros.
    """
    weights = np.zeros(len(nodes))
    for row in range(len(rows)):
        if rows[row, 0] == DEAD or rows[row, 3] < 0:
            continue
        judge = judge_of(nodes, rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3])
        volume, squares = volume_and_squares(nodes, judge, rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3])
        stretch, size = nodes[judge, STRETCH], math.sqrt(squares)
        volume = max(volume, 0.003 * stretch * squares * size)  # a sliver must not throw its nodes far
        weight, height = stretch * size / volume, squares / (9 * volume)
        u, v, w = nodes[judge, DIRECTION], nodes[judge, DIRECTION + 1], nodes[judge, DIRECTION + 2]
        for slot in range(4):
            node, a, b, c = rows[row, slot], rows[row, slot ^ 1], rows[row, slot ^ 3], rows[row, slot ^ 2]
            x, y, z = normal_of(nodes, a, b, c)  # toward the node
            more = (stretch**2 - 1) * (x * u + y * v + z * w)
            rise = (x + more * u, y + more * v, z + more * w)
            for axis in range(3):
                base = (nodes[a, axis] + nodes[b, axis] + nodes[c, axis]) / 3
                moves[node, axis] += weight * (base + height * rise[axis] - nodes[node, axis])
            weights[node] += weight * (1 + height * (x * rise[0] + y * rise[1] + z * rise[2]) / volume)
    for row in range(len(rows)):
        dimension = dimension_of(rows, row)
        for slot in range(dimension + 1 if rows[row, 0] != DEAD else 0):
            node = rows[row, slot]
            if weights[node] == 0 or places[node, DIMENSION] not in (0, dimension):
                continue
            x, y, z = 0.0, 0.0, 0.0
            if dimension == 2:
                x, y, z = normal_of(nodes, rows[row, 0], rows[row, 1], rows[row, 2])
            elif dimension == 1:
                a, b = rows[row, 0], rows[row, 1]
                x, y, z = nodes[b, 0] - nodes[a, 0], nodes[b, 1] - nodes[a, 1], nodes[b, 2] - nodes[a, 2]
            share = (moves[node, 0] * x + moves[node, 1] * y + moves[node, 2] * z) / (x * x + y * y + z * z + 1e-300)
            for axis in range(3):
                part = share * (x, y, z)[axis]
                kept = part if dimension == 1 else moves[node, axis] - part
                moves[node, axis] = kept / weights[node] if places[node, DIMENSION] else 0.0
            weights[node] = 0


@kernel
def move(nodes: Floats, rows: Ints, links: Ints, places: Ints, movers: Ints, targets: Floats) -> None:
    """Each node to its target, unless the elements round it would be poor, and worse than they are.

    One that is off its shape may cost more, and else goes a part of the way.
    """
    found, before = np.empty(MOST_NEIGHBOURS, np.uint32), np.empty(WIDTH)
    for i in range(len(movers)):
        node = movers[i]
        count = gather(rows, links, node, node, found)
        for column in range(WIDTH):
            before[column], nodes[node, column] = nodes[node, column], targets[i, column]
        after = worst_quality(nodes, rows, found, count)
        if after < (_TOLERABLE if places[node, IS_OFF] else _GOOD):
            for column in range(WIDTH):
                nodes[node, column] = before[column]
            worst = worst_quality(nodes, rows, found, count)
            if after < max(worst, _FLAT):
                for column in range(3 if places[node, IS_OFF] else 0):
                    nodes[node, column] += 0.4 * (targets[i, column] - before[column])
                if places[node, IS_OFF] and worst_quality(nodes, rows, found, count) < max(0.3 * worst, _FLAT):
                    nodes[node, 0], nodes[node, 1], nodes[node, 2] = before[0], before[1], before[2]
                continue
            for column in range(WIDTH):
                nodes[node, column] = targets[i, column]
        places[node, IS_OFF] = False


@kernel
def grade(nodes: Floats, rows: Ints, grades: Floats) -> None:
    _graded(nodes, rows, grades, 0, len(rows))
