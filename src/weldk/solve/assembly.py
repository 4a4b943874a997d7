"""The compiled stiffness kernel: the same form as `stiffness_form`, block by block."""

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.kernel import helper, kernel, unsigned
from weldk.core.types import Floats, Ints, Mask
from weldk.core.units import STEEL, Elastic
from weldk.solve.linear.blocks import BlockMatrix, Pattern, add_block, find_entry
from weldk.solve.linear.simd import four, packed, spread, store_three, three, unpacked, zeros
from weldk.solve.space import CURVED_ORDER, STRAIGHT_ORDER, Rule, rule


def assemble(points: Floats, cells: Ints, curved: Mask, steel: Elastic = STEEL) -> BlockMatrix:
    """K_ab = ∫ λ ∇N_a ⊗ ∇N_b + μ ∇N_b ⊗ ∇N_a + μ (∇N_a · ∇N_b) I dV, in N/mm."""
    matrix = BlockMatrix.zeros(Pattern.of(cells, len(points)))
    folded = np.zeros(1, dtype=np.bool_)
    for chosen, order in ((~curved, STRAIGHT_ORDER), (curved, CURVED_ORDER)):
        quadrature = rule(order)
        elements = (np.ascontiguousarray(points), cells[chosen], quadrature.gradients, quadrature.weights)
        matrix.by_runs(_add_elements, *elements, folded)
    if folded[0]:
        raise AnalysisError("the mesh has an inverted element")
    matrix.by_runs(_apply_hooke, steel.lame, steel.shear)
    return matrix


def shape_gradients(points: Floats, cells: Ints, quadrature: Rule) -> tuple[Floats, Floats]:
    """∇N (element, point, node, axis) in 1/mm, and the volume in mm³ that each point stands for."""
    gradients = np.empty((len(cells), len(quadrature.weights), 10, 3))
    jacobians = np.empty(gradients.shape[:2])
    _map_elements(np.ascontiguousarray(points), cells.astype(np.int32), quadrature.gradients, gradients, jacobians)
    return gradients, jacobians * quadrature.weights


@helper
def _map_element(points: Floats, nodes: Ints, reference: Floats, gradients: Floats, jacobians: Floats) -> None:
    origin = three(points, 3 * nodes[0])
    for q in range(len(reference)):
        by_r = by_s = by_t = zeros()
        for n in range(1, 10):
            # Positions from the first node keep their digits in small elements far from the origin.
            offset = three(points, 3 * nodes[n]) - origin
            r, s, t = reference[q, n, 0], reference[q, n, 1], reference[q, n, 2]
            by_r, by_s, by_t = by_r + spread(r) * offset, by_s + spread(s) * offset, by_t + spread(t) * offset
        (a, d, g), (b, e, h), (c, f, i) = unpacked(by_r), unpacked(by_s), unpacked(by_t)
        jacobians[q] = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)
        scale = spread(1 / jacobians[q])
        of_r = scale * packed(e * i - f * h, c * h - b * i, b * f - c * e)
        of_s = scale * packed(f * g - d * i, a * i - c * g, c * d - a * f)
        of_t = scale * packed(d * h - e * g, b * g - a * h, a * e - b * d)
        for n in range(10):
            r, s, t = reference[q, n, 0], reference[q, n, 1], reference[q, n, 2]
            store_three(gradients, 30 * q + 3 * n, spread(r) * of_r + spread(s) * of_s + spread(t) * of_t)


@kernel
def _map_elements(points: Floats, cells: Ints, reference: Floats, gradients: Floats, jacobians: Floats) -> None:
    for cell in range(len(cells)):
        _map_element(points, cells[cell], reference, gradients[cell], jacobians[cell])


@kernel
def _add_elements(
    first: int,
    last: int,
    marks: Ints,
    columns: Ints,
    blocks: Floats,
    points: Floats,
    cells: Ints,
    reference: Floats,
    weights: Floats,
    folded: Mask,
) -> None:
    """∫ ∇N_a ⊗ ∇N_b dV."""
    gradients, volumes = np.zeros((len(weights) + 1, 10, 3)), np.empty(len(weights))  # `four` reads past the last
    nodes, ascending = np.empty(10, np.uint32), np.empty(10, np.uint32)
    for cell in range(len(cells)):
        is_own, earlier = False, 0
        for a in range(10):
            nodes[a] = cells[cell, a]
            is_own |= (first <= nodes[a]) & (nodes[a] < last)
            earlier += nodes[a] < first
        if not is_own:
            continue
        _map_element(points, nodes, reference, gradients, volumes)
        for q in range(len(weights)):
            if not volumes[q] > 0:
                folded[0] = True
            volumes[q] *= weights[q]
        for a in range(10):
            place = 0
            for b in range(10):
                place += nodes[b] < nodes[a]
            ascending[unsigned(place)] = a
        for place in range(10):
            a = ascending[place]
            for turn in range(10 - place + earlier if first <= nodes[a] < last else 0):
                b = ascending[unsigned(turn if turn < earlier else place + turn - earlier)]
                at = 9 * find_entry(marks[nodes[a], 0], marks[nodes[a], 3], columns, nodes[b])
                x = y = z = zeros()
                for q in range(len(weights)):
                    other = spread(volumes[q]) * four(gradients, 30 * q + 3 * b)
                    x += spread(gradients[q, a, 0]) * other
                    y += spread(gradients[q, a, 1]) * other
                    z += spread(gradients[q, a, 2]) * other
                add_block(blocks, at, x, y, z)


@kernel
def _apply_hooke(first: int, last: int, marks: Ints, _: Ints, blocks: Floats, lame: float, shear: float) -> None:
    for row in range(first, last):
        for entry in range(marks[row, 0], marks[row, 3]):
            x, y, z = three(blocks, 9 * entry), three(blocks, 9 * entry + 3), three(blocks, 9 * entry + 6)
            (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = unpacked(x), unpacked(y), unpacked(z)
            trace = xx + yy + zz
            store_three(blocks, 9 * entry, spread(lame) * x + spread(shear) * packed(xx + trace, yx, zx))
            store_three(blocks, 9 * entry + 3, spread(lame) * y + spread(shear) * packed(xy, yy + trace, zy))
            store_three(blocks, 9 * entry + 6, spread(lame) * z + spread(shear) * packed(xz, yz, zz + trace))
