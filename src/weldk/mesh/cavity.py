"""The one operation of which splitting, collapsing and swapping are made: put one node in the place of others.

Tetrahedra, triangles of faces and segments of curves are all rows of four. A triangle ends in its face's label, and a
segment in its curve's twice; labels are negative. So the same substitution keeps all three in step.

Rows are only ever added, and a removed one is all `DEAD`. `links` lists the rows at each node, oldest first. Its first
entry says where its free part begins, and its last ones, counted from the end, are each list's start, end and limit.
A list that is full moves to the free part.
"""

import numpy as np

from weldk.core.kernel import helper, kernel, unsigned
from weldk.core.types import Floats, Ints, Mask
from weldk.mesh.metric import length, quality

DEAD = -1
MOST_NEIGHBOURS = 2048
SPARE = 16  # places in a node's list, beyond twice its rows
_LEAST_COSINE = 0.7  # between a triangle's normals before and after


@helper
def _head(links: Ints, node: int) -> int:
    return unsigned(len(links) - 3 - 3 * node)


@helper
def _drop_dead(rows: Ints, links: Ints, head: int, start: int) -> int:
    """Write a node's list again from `start`. Returns its end."""
    end = np.int64(start)
    for entry in range(links[head], links[head + 1]):
        row = links[unsigned(end)] = links[unsigned(entry)]
        end += rows[row, 0] != DEAD
    links[head], links[head + 1] = start, end
    return int(end)


@helper
def link(rows: Ints, links: Ints, first: int, last: int) -> None:
    for row in range(first, last):
        for slot in range(4):
            if rows[row, slot] >= 0:
                head = _head(links, rows[row, slot])
                if links[head + 1] == links[head + 2]:
                    links[0] = links[head + 2] = 2 * _drop_dead(rows, links, head, links[0]) - links[0] + SPARE
                links[links[head + 1]] = row
                links[head + 1] += 1


@kernel
def compact(old: Ints, is_used: Mask, rows: Ints, links: Ints) -> int:
    """Copy and link the living rows, with the nodes that they use numbered afresh."""
    number, used, count = np.zeros(len(is_used), np.int64), 0, 0
    for row in range(len(old)):
        for slot in range(4):
            if old[row, slot] >= 0:
                number[old[row, slot]] += 1
    links[0] = 1
    for node in range(len(is_used)):
        if number[node]:
            head = _head(links, count)
            links[head] = links[head + 1] = links[0]
            links[0] = links[head + 2] = links[0] + 2 * number[node] + SPARE
            is_used[node], number[node], count = True, count, count + 1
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
    """Put the rows that have both nodes into `found`, newest first, and count them. For one node's, give it twice."""
    head, other = _head(links, a), _head(links, b)
    if links[other + 1] - links[other] < links[head + 1] - links[head]:
        head, b = other, a
    count, start, end = 0, np.int64(links[head]), np.int64(links[head + 1])
    for entry in range(end - 1, start - 1, -1):
        if count == MOST_NEIGHBOURS:
            return 0
        row = found[unsigned(count)] = links[unsigned(entry)]
        count += has(rows, row, b)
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
def grade_of(nodes: Floats, rows: Ints, row: int) -> float:
    return quality(nodes, rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3]) if rows[row, 3] >= 0 else 1.0


@helper
def worst_grade(grades: Floats, found: Ints, count: int) -> float:
    worst = 1.0
    for i in range(count):
        worst = min(worst, grades[found[i]])
    return worst


@helper
def worst_quality(nodes: Floats, rows: Ints, found: Ints, count: int) -> float:
    worst = 1.0
    for i in range(count):
        worst = min(worst, grade_of(nodes, rows, found[i]))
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
        rows[row, 0] = rows[row, 1] = rows[row, 2] = rows[row, 3] = DEAD
    link(rows, links, first, used)
    return used
