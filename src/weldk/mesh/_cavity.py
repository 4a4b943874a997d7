"""The one operation of which splitting, collapsing and swapping are made: put one node in the place of others.

Tetrahedra, triangles of faces and segments of curves are all rows of four. A triangle ends in its face's label, and a
segment in its curve's twice; labels are negative. So the same substitution keeps all three in step.

`links` lists the rows at each node: entry 4 × row + slot leads to the next, and the last entries, counted from the
end, are the nodes' first. Rows are only ever added; a removed one starts with `DEAD`.
"""

import numpy as np

from weldk._kernel import helper, kernel
from weldk._types import Floats, Ints, Mask
from weldk.mesh._metric import length, quality

DEAD = NONE = -1
MOST_NEIGHBOURS = 2048
_LEAST_COSINE = 0.7  # between a triangle's normals before and after


@helper
def link(rows: Ints, links: Ints, first: int, last: int) -> None:
    for row in range(first, last):
        for slot in range(4):
            if rows[row, slot] >= 0:
                head = len(links) - 1 - rows[row, slot]
                links[4 * row + slot], links[head] = links[head], 4 * row + slot


@kernel
def compact(old: Ints, is_used: Mask, rows: Ints, links: Ints) -> int:
    """Copy and link the living rows, with the nodes that they use numbered afresh."""
    number, used = np.empty(len(is_used), np.int64), 0
    for row in range(len(old)):
        for slot in range(0 if old[row, 0] == DEAD else 4):
            if old[row, slot] >= 0:
                is_used[old[row, slot]] = True
    for node in range(len(is_used)):
        number[node] = (number[node - 1] if node else -1) + is_used[node]
    for row in range(len(old)):
        if old[row, 0] != DEAD:
            for slot in range(4):
                rows[used, slot] = number[old[row, slot]] if old[row, slot] >= 0 else old[row, slot]
            used += 1
    link(rows, links, 0, used)
    return used


@helper
def has(rows: Ints, row: int, node: int) -> bool:
    return bool((rows[row, 0] == node) | (rows[row, 1] == node) | (rows[row, 2] == node) | (rows[row, 3] == node))


@helper
def gather(rows: Ints, links: Ints, a: int, b: int, found: Ints) -> int:
    """Put the rows that have both nodes into `found`, and count them. For one node's, give it twice."""
    count, previous = 0, len(links) - 1 - a
    while links[previous] != NONE:
        entry = links[previous]
        if rows[entry >> 2, 0] == DEAD:
            links[previous] = links[entry]
            continue
        if has(rows, entry >> 2, b):
            if count == MOST_NEIGHBOURS:
                return 0
            found[count] = entry >> 2
            count += 1
        previous = entry
    return count


@helper
def dimension_of(rows: Ints, row: int) -> int:
    return int(1 + (rows[row, 2] >= 0) + (rows[row, 3] >= 0))


@helper
def lowest_dimension(rows: Ints, found: Ints, count: int) -> int:
    lowest = 3
    for i in range(count):
        lowest = min(lowest, dimension_of(rows, found[i]))
    return lowest


@helper
def worst_quality(nodes: Floats, rows: Ints, found: Ints, count: int) -> float:
    worst = 1.0
    for i in range(count):
        row = found[i]
        if rows[row, 3] >= 0:
            worst = min(worst, quality(nodes, rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3]))
    return worst


@helper
def normal_of(nodes: Floats, a: int, b: int, c: int) -> tuple[float, float, float]:
    x, y, z = nodes[b, 0] - nodes[a, 0], nodes[b, 1] - nodes[a, 1], nodes[b, 2] - nodes[a, 2]
    u, v, w = nodes[c, 0] - nodes[a, 0], nodes[c, 1] - nodes[a, 1], nodes[c, 2] - nodes[a, 2]
    return y * w - z * v, z * u - x * w, x * v - y * u


@helper
def quality_after(
    nodes: Floats, rows: Ints, found: Ints, count: int, old: int, new: int, least: float, longest: float
) -> float:
    """The worst quality with `new` in the place of `old`, leaving out the rows that have `new` already.

    It is -1 if that is no better than `least`, if an edge to `new` is over `longest`, or if a face is turned.
    """
    worst = 2.0
    for i in range(count):
        row = found[i]
        if has(rows, row, new) or rows[row, 2] < 0:
            continue
        a, b = new if rows[row, 0] == old else rows[row, 0], new if rows[row, 1] == old else rows[row, 1]
        c, d = new if rows[row, 2] == old else rows[row, 2], new if rows[row, 3] == old else rows[row, 3]
        if d >= 0:
            worst = min(worst, quality(nodes, a, b, c, d))
            if not worst > least:
                return -1.0
        elif longest < np.inf:  # a split brings a face nearer to its true shape, however it turns it
            x, y, z = normal_of(nodes, a, b, c)
            u, v, w = normal_of(nodes, rows[row, 0], rows[row, 1], rows[row, 2])
            if x * u + y * v + z * w <= _LEAST_COSINE * np.sqrt((x * x + y * y + z * z) * (u * u + v * v + w * w)):
                return -1.0
    for i in range(count if longest < np.inf else 0):
        if not has(rows, found[i], new):
            for slot in range(4):
                other = rows[found[i], slot]
                if other >= 0 and other != old and length(nodes, new, other) > longest:
                    return -1.0
    return worst if worst < 2 else -1.0


@helper
def substitute(rows: Ints, links: Ints, used: int, found: Ints, count: int, a: int, b: int, new: int) -> int:
    """Replace each row by one with `new` for `a` and, if `b` is another node, one with `new` for `b`."""
    first = used
    for i in range(count):
        row = found[i]
        for turn in range(0 if has(rows, row, new) else 1 + (a != b)):
            for slot in range(4):
                rows[used, slot] = new if rows[row, slot] == (b if turn else a) else rows[row, slot]
            used += 1
        rows[row, 0] = DEAD
    link(rows, links, first, used)
    return used
