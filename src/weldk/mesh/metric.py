"""The element that is wanted at each point: its size, and by how much it may be stretched along which direction.

A node is a row of x, y, z, size, stretch and that direction. Lengths and shapes are measured in these terms, so
that the ideal element is regular, with edges of length one.
"""

import math

import numpy as np

from weldk.core.kernel import helper, kernel, unsigned
from weldk.core.types import Floats
from weldk.geometry.specification import MOST_STRETCH, MeshSizes

SIZE, STRETCH, DIRECTION, WIDTH = 3, 4, 5, 8  # columns of a node
_REGULAR = 12 * math.sqrt(3)  # (Σ edge²)^1.5 ÷ (6 × volume) of a regular tetrahedron


class Metric:
    def __init__(self, sizing: MeshSizes) -> None:
        rows = [np.empty((0, 12))]
        for size_field in sizing.size_fields:
            spans = np.diff(size_field.points, axis=0)
            lengths = np.linalg.norm(spans, axis=1)
            along = size_field.sizes if size_field.along is None else np.maximum(size_field.along, size_field.sizes)
            ends = [size_field.sizes[:-1], size_field.sizes[1:], along[:-1], along[1:]]
            growth = np.full(len(spans), sizing.growth / size_field.slowness)
            rows.append(np.column_stack([size_field.points[:-1], spans / lengths[:, None], lengths, *ends, growth]))
        self._segments = np.vstack(rows)
        self._sizing = sizing

    def nodes(self, points: Floats) -> Floats:
        nodes = np.empty((len(points), WIDTH))
        nodes[:, :3] = points
        _measure(self._segments, float(self._sizing.largest), MOST_STRETCH, nodes)
        return nodes


@kernel
def _measure(segments: Floats, largest: float, most_stretch: float, nodes: Floats) -> None:
    """The segment that wants the smallest size gives the direction. Along it, every segment has its say."""
    wanted = np.empty((len(segments), 2))
    for node in range(len(nodes)):
        size, u, v, w = largest, 0.0, 1.0, 0.0
        for i in range(len(segments)):
            x, y, z = nodes[node, 0] - segments[i, 0], nodes[node, 1] - segments[i, 1], nodes[node, 2] - segments[i, 2]
            reach = x * segments[i, 3] + y * segments[i, 4] + z * segments[i, 5]
            within = min(max(reach, 0.0), segments[i, 6])
            x, y, z = x - within * segments[i, 3], y - within * segments[i, 4], z - within * segments[i, 5]
            share, grown = within / segments[i, 6], segments[i, 11] * math.sqrt(x * x + y * y + z * z)
            wanted[i, 0] = segments[i, 7] + share * (segments[i, 8] - segments[i, 7]) + grown
            wanted[i, 1] = segments[i, 9] + share * (segments[i, 10] - segments[i, 9]) + grown
            if wanted[i, 0] < size:
                size, u, v, w = wanted[i, 0], segments[i, 3], segments[i, 4], segments[i, 5]
        density = 1 / min(largest, most_stretch * size) ** 2
        for i in range(len(segments)):
            parallel = (u * segments[i, 3] + v * segments[i, 4] + w * segments[i, 5]) ** 2
            density = max(density, parallel / wanted[i, 1] ** 2 + (1 - parallel) / wanted[i, 0] ** 2)
        nodes[node, SIZE], nodes[node, STRETCH] = size, 1 / (size * math.sqrt(density))
        nodes[node, DIRECTION], nodes[node, DIRECTION + 1], nodes[node, DIRECTION + 2] = u, v, w


@helper
def _square(nodes: Floats, judge: int, x: float, y: float, z: float) -> float:
    """A vector's square in mm², with its part along the judging node's direction shrunk by the stretch."""
    along = x * nodes[judge, DIRECTION] + y * nodes[judge, DIRECTION + 1] + z * nodes[judge, DIRECTION + 2]
    return float(x * x + y * y + z * z - along * along * (1 - 1 / nodes[judge, STRETCH] ** 2))


@helper
def length_from(nodes: Floats, a: int, b: int) -> float:
    """Of the edge from `a` to `b`, in elements of the kind that `a` wants."""
    x, y, z = nodes[b, 0] - nodes[a, 0], nodes[b, 1] - nodes[a, 1], nodes[b, 2] - nodes[a, 2]
    return float(math.sqrt(_square(nodes, a, x, y, z)) / nodes[a, SIZE])


@helper
def length(nodes: Floats, a: int, b: int) -> float:
    return math.sqrt(length_from(nodes, a, b) * length_from(nodes, b, a))


@helper
def judge_of(nodes: Floats, a: int, b: int, c: int, d: int) -> int:
    """An element is measured by the node that wants the smallest size."""
    first, second = a if nodes[a, SIZE] <= nodes[b, SIZE] else b, c if nodes[c, SIZE] <= nodes[d, SIZE] else d
    return first if nodes[first, SIZE] <= nodes[second, SIZE] else second


@helper
def volume_and_squares(nodes: Floats, judge: int, a: int, b: int, c: int, d: int) -> tuple[float, float]:
    """Six times the volume in mm³, and the sum of the six edges' squares as `_square` gives them."""
    bx, by, bz = nodes[b, 0] - nodes[a, 0], nodes[b, 1] - nodes[a, 1], nodes[b, 2] - nodes[a, 2]
    cx, cy, cz = nodes[c, 0] - nodes[a, 0], nodes[c, 1] - nodes[a, 1], nodes[c, 2] - nodes[a, 2]
    dx, dy, dz = nodes[d, 0] - nodes[a, 0], nodes[d, 1] - nodes[a, 1], nodes[d, 2] - nodes[a, 2]
    volume = bx * (cy * dz - cz * dy) + by * (cz * dx - cx * dz) + bz * (cx * dy - cy * dx)
    # They follow from the three at one corner and their sum.
    squares = _square(nodes, judge, bx, by, bz) + _square(nodes, judge, cx, cy, cz) + _square(nodes, judge, dx, dy, dz)
    return volume, 4 * squares - _square(nodes, judge, bx + cx + dx, by + cy + dy, bz + cz + dz)


@helper
def quality(nodes: Floats, a: int, b: int, c: int, d: int) -> float:
    """1 for the ideal shape, 0 for a flat one, and negative inside out."""
    a, b, c, d = unsigned(a), unsigned(b), unsigned(c), unsigned(d)
    judge = judge_of(nodes, a, b, c, d)
    volume, squares = volume_and_squares(nodes, judge, a, b, c, d)
    return float(_REGULAR * volume / (nodes[judge, STRETCH] * squares * math.sqrt(squares)))
