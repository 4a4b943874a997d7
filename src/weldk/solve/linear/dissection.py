"""Nested dissection by planes, each then thinned: the elimination order for the coarse factorisation.

METIS would cut a little better, but has no wheel for Windows.
"""

from dataclasses import dataclass

import numpy as np

from weldk.core.kernel import helper, kernel, unsigned
from weldk.core.types import Floats, Ints
from weldk.solve.linear.blocks import Pattern

_LEAF_NODES = 32
_THINNED_FROM = 600  # nodes; the separators of smaller parts cost less than thinning them would
_SLANTED_FROM = 150  # nodes; smaller parts are cut square to an axis
_DIAGONALS = [(1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), (0, 1, 1), (0, 1, -1)]
_DIRECTIONS = np.vstack([np.eye(3), _DIAGONALS])


@dataclass(frozen=True, eq=False)
class Dissection:
    """Nodes in their order of elimination, as groups that each follow the subtrees of their `children`."""

    order: Ints
    ends: list[int]
    children: list[list[int]]


def dissect(points: Floats, graph: Pattern, is_rough: bool = False) -> Dissection:
    """A rough one only brings neighbours together."""
    groups: list[Ints] = []
    children: list[list[int]] = []
    rank = np.full(len(points), -1, dtype=np.int32)
    directions, leaf_nodes = (_DIRECTIONS[:3], 16 * _LEAF_NODES) if is_rough else (_DIRECTIONS, _LEAF_NODES)
    whole: Ints = np.argsort(directions @ points.T, axis=1, kind="stable").astype(np.int32)
    pending = [(whole, list[int]())]
    while pending:  # from the top down and the later half first, which is the order of elimination backwards
        by_direction, siblings = pending.pop()
        siblings.insert(0, len(groups))
        children.append([])
        if by_direction.shape[1] <= leaf_nodes:
            groups.append(by_direction[0])
            continue
        tried = by_direction if by_direction.shape[1] > _SLANTED_FROM else by_direction[:3]
        *halves, separator = _best_cut(tried, graph.starts, graph.columns, rank)
        groups.append(separator)
        pending += [(half, children[-1]) for half in halves if half.shape[1]]
    groups.reverse()
    children = [[len(groups) - 1 - child for child in own] for own in reversed(children)]
    return Dissection(np.concatenate(groups), np.cumsum([len(group) for group in groups]).tolist(), children)


@helper
def _neighbours_on(node: int | np.integer, starts: Ints, columns: Ints, side: Ints, which: int) -> int:
    count = 0
    for entry in range(starts[node], starts[node + 1]):
        count += side[unsigned(columns[unsigned(entry)])] == which
    return count


@kernel
def _thin_separator(nodes: Ints, starts: Ints, columns: Ints, side: Ints, into: int) -> bool:
    """Move separator nodes (side 2) into one side, which draws in their neighbours from the other.

    Moves that make it worse are tried for a while, and undone if nothing better follows
    (Fiduccia and Mattheyses, 1982). Returns whether the separator shrank.
    """
    other, size, room = 1 - into, 0, 0
    separator, cost = np.empty(len(nodes), np.int32), np.empty(len(side), np.int32)
    for node in nodes:
        room += side[node] == other
        if side[node] == 2:
            separator[size], cost[node] = node, _neighbours_on(node, starts, columns, side, other)
            size += 1
    # A plane's place was chosen for balance, so the other side may lose only a part of itself.
    room = min(room // 4, room - len(nodes) // 6)
    moved, listed, moves = np.empty(len(nodes), np.int32), size, 0
    best_size, best_moves, best_listed, first_listed = size, 0, listed, listed
    while moves - best_moves < min(3 * best_size, 300) and listed - first_listed < room:
        choice = -1
        for place in range(listed):
            if side[separator[place]] == 2 and (choice < 0 or cost[separator[place]] <= cost[separator[choice]]):
                choice = place
        if choice < 0:
            break
        moved[moves], side[separator[choice]] = separator[choice], into
        moves, size = moves + 1, size - 1
        for entry in range(starts[separator[choice]], starts[separator[choice] + 1]):
            drawn = columns[entry]
            if side[drawn] == other:
                side[drawn], separator[listed] = 2, drawn
                listed, size = listed + 1, size + 1
                for near in columns[starts[drawn] : starts[drawn + 1]]:
                    cost[near] -= 1
                cost[drawn] = _neighbours_on(drawn, starts, columns, side, other)
        if size < best_size:
            best_size, best_moves, best_listed = size, moves, listed
    for node in moved[best_moves:moves]:
        side[node] = 2
    for node in separator[best_listed:listed]:
        side[node] = other
    return best_moves > 0


@kernel
def _best_cut(by_direction: Ints, starts: Ints, columns: Ints, rank: Ints) -> tuple[Ints, Ints, Ints]:
    """Try every plane along every direction. Each row of `by_direction` is the nodes sorted along one."""
    directions, count = by_direction.shape
    best_cost, side = np.inf, np.zeros(count, np.int8)
    best = 0
    reach = np.empty((2, count), np.int32)
    for direction in range(directions):
        nodes = by_direction[direction]
        for place in range(count):
            rank[nodes[place]] = place
        # A node separates every cut that falls between it and its farthest neighbour.
        change = np.zeros((2, count + 1), np.int32)
        for place in range(count):
            lowest = highest = place
            for entry in range(starts[nodes[place]], starts[nodes[place] + 1]):
                other = rank[unsigned(columns[unsigned(entry)])]
                highest = max(highest, other)
                lowest = min(lowest, other if other >= 0 else place)
            reach[0, place], reach[1, place] = highest, lowest
            change[0, place + 1] += 1
            change[0, highest + 1] -= 1
            change[1, lowest + 1] += 1
            change[1, place + 1] -= 1
        chosen_cut, chosen_from = -1, 0
        for taken_from in range(2):
            size = 0
            for cut in range(1, count):
                size += change[taken_from, cut]
                before, after = cut - size * (1 - taken_from), count - cut - size * taken_from
                cost = (size + 1) / (before * after + 1)
                if cost < best_cost and count <= 5 * cut <= 4 * count:
                    best_cost, best, chosen_cut, chosen_from = cost, direction, cut, taken_from
        if chosen_cut >= 0:
            for place in range(count):
                if place < chosen_cut:
                    side[place] = 2 if chosen_from == 0 and reach[0, place] >= chosen_cut else 0
                else:
                    side[place] = 2 if chosen_from == 1 and reach[1, place] < chosen_cut else 1
    for place in range(count):
        rank[by_direction[best, place]] = side[place]
    fruitless, turn = 0, 0
    while count > _THINNED_FROM and fruitless < 2:
        fruitless = 0 if _thin_separator(by_direction[0], starts, columns, rank, turn % 2) else fruitless + 1
        turn += 1
    sizes = np.zeros(3, np.int64)
    for node in by_direction[0]:
        sizes[rank[node]] += 1
    parts = [np.empty((directions, size), np.int32) for size in sizes]
    for direction in range(directions):
        sizes[:] = 0
        for node in by_direction[direction]:
            parts[rank[node]][direction, sizes[rank[node]]] = node
            sizes[rank[node]] += 1
    for node in by_direction[0]:
        rank[node] = -1
    return parts[0], parts[1], parts[2][0]
