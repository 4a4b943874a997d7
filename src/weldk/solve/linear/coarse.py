"""The coarse levels of the preconditioner.

The first holds the corner nodes, and every node of an element that is flat, needle-shaped or spans a wall.
Neither smoothing nor linear elements reach the soft modes of those (a thin plate's bending above all),
so leaving them to the direct solve keeps the step count bounded.
"""

import numpy as np

from weldk.core.types import Ints
from weldk.mesh.mesh import CELL_EDGES, Mesh
from weldk.solve.linear.blocks import Pattern
from weldk.solve.linear.dissection import dissect
from weldk.solve.linear.level import Level
from weldk.solve.linear.thinning import thinned

_POOR_SHAPE = 0.33  # volume ÷ that of a regular tetrahedron with the same r.m.s. edge
_THINNED_FROM = 5000  # nodes that need not stay; factorising fewer costs less than a third level's further steps


def coarse_levels(mesh: Mesh) -> tuple[Ints, list[Level]]:
    """The order in which to take the mesh's nodes, and the one or two levels below them.

    It follows the dissection: neighbours then lie close in memory, and the threads' runs of rows touch little.
    """
    points = mesh.points
    count = len(mesh.points)
    corner_count = count - len(mesh.edges)
    start = points[mesh.edges[:, 0]]
    span = points[mesh.edges[:, 1]] - points[mesh.edges[:, 0]]
    square_lengths = np.einsum("ij,ij->i", span, span)
    first, second, third = (points[mesh.cells[:, corner]] - points[mesh.cells[:, 0]] for corner in (1, 2, 3))
    volumes = np.einsum("ij,ij->i", first, np.cross(second, third))
    shape = np.sqrt(2) * volumes / square_lengths[mesh.cells[:, -len(CELL_EDGES) :] - corner_count].mean(axis=1) ** 1.5
    if mesh.stretches is not None:  # stretched along a front or a toe, an element has no soft modes
        shape *= ((mesh.stretches**2 + 2) / 3) ** 1.5 / mesh.stretches
    on_boundary, must_stay = np.zeros((2, count), dtype=np.bool_)
    for triangles in mesh.faces.values():
        on_boundary[triangles] = True
    spans_wall = on_boundary[mesh.cells[:, :4]].all(axis=1)
    must_stay[mesh.cells[(shape < _POOR_SHAPE) | spans_wall]] = True
    is_coarse = must_stay | (np.arange(count) < corner_count)

    nodes = np.flatnonzero(is_coarse)
    number = np.full(count, -1, dtype=np.int32)
    number[nodes] = np.arange(len(nodes))
    is_large = np.count_nonzero(~must_stay[nodes]) > _THINNED_FROM
    tree = dissect(points[nodes], Pattern.of(number[mesh.cells], len(nodes)), is_rough=bool(is_large))
    nodes = nodes[tree.order]
    number[nodes] = np.arange(len(nodes))

    parents = np.column_stack([number, number])
    weights = np.tile([1.0, 0.0], (count, 1))
    middles = np.flatnonzero(~is_coarse)
    edges = middles - corner_count
    # Weights follow the node's place on its edge, which is a quarter beside the crack front.
    along = np.einsum("ij,ij->i", points[corner_count:] - start, span) / square_lengths
    parents[middles] = number[mesh.edges[edges]]
    weights[middles] = np.column_stack([1 - along[edges], along[edges]])
    order = np.argsort(2 * np.minimum(*parents.T) + ~is_coarse, kind="stable")
    pattern = Pattern.of(number[mesh.cells], len(nodes))
    levels = [Level(np.argsort(order)[nodes], parents[order], weights[order], pattern, tree)]
    if is_large:
        levels.append(thinned(points[nodes], pattern, must_stay[nodes], on_boundary[nodes]))
    return order, levels
