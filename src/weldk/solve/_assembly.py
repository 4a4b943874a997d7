"""The compiled stiffness kernel: the same form as `stiffness_form`, block by block."""

import numpy as np

from weldk._errors import AnalysisError
from weldk._kernel import helper, in_parallel, kernel
from weldk._types import Floats, Ints, Mask
from weldk._units import STEEL, Elastic
from weldk.solve._blocks import BlockMatrix, Pattern, find_entry
from weldk.solve._space import CURVED_ORDER, STRAIGHT_ORDER, Rule, rule


def assemble(points: Floats, cells: Ints, curved: Mask, steel: Elastic = STEEL) -> BlockMatrix:
    """K_ab = ∫ λ ∇N_a ⊗ ∇N_b + μ ∇N_b ⊗ ∇N_a + μ (∇N_a · ∇N_b) I dV, in N/mm."""
    matrix = BlockMatrix.zeros(Pattern.of(cells, len(points)))
    folded = np.zeros(1, dtype=np.bool_)
    for chosen, order in ((~curved, STRAIGHT_ORDER), (curved, CURVED_ORDER)):
        quadrature, pattern = rule(order), matrix.pattern
        elements = (points, cells[chosen], quadrature.gradients, quadrature.weights)
        target = (pattern.starts, pattern.columns, matrix.blocks, folded)
        in_parallel(_add_elements, matrix.shares, *elements, steel.lame, steel.shear, *target)
    if folded[0]:
        raise AnalysisError("the mesh has an inverted element")
    _fill_lower(pattern.starts, pattern.starts.copy(), pattern.columns, matrix.blocks)
    return matrix


def shape_gradients(points: Floats, cells: Ints, quadrature: Rule) -> tuple[Floats, Floats]:
    """∇N (element, point, node, axis) in 1/mm, and the volume in mm³ that each point stands for."""
    gradients = np.empty((len(cells), len(quadrature.weights), 10, 3))
    jacobians = np.empty(gradients.shape[:2])
    _map_elements(points, cells.astype(np.int32), quadrature.gradients, gradients, jacobians)
    return gradients, jacobians * quadrature.weights


@helper
def _map_element(points: Floats, nodes: Ints, reference: Floats, gradients: Floats, jacobians: Floats) -> None:
    for q in range(len(reference)):
        a = b = c = d = e = f = g = h = i = 0.0
        for n in range(1, 10):
            # Positions from the first node keep their digits in small elements far from the origin.
            x = points[nodes[n], 0] - points[nodes[0], 0]
            y = points[nodes[n], 1] - points[nodes[0], 1]
            z = points[nodes[n], 2] - points[nodes[0], 2]
            r, s, t = reference[q, n, 0], reference[q, n, 1], reference[q, n, 2]
            a, b, c = a + x * r, b + x * s, c + x * t
            d, e, f = d + y * r, e + y * s, f + y * t
            g, h, i = g + z * r, h + z * s, i + z * t
        jacobians[q] = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)
        scale = 1 / jacobians[q]
        for n in range(10):
            r, s, t = reference[q, n, 0] * scale, reference[q, n, 1] * scale, reference[q, n, 2] * scale
            gradients[q, n, 0] = r * (e * i - f * h) + s * (f * g - d * i) + t * (d * h - e * g)
            gradients[q, n, 1] = r * (c * h - b * i) + s * (a * i - c * g) + t * (b * g - a * h)
            gradients[q, n, 2] = r * (b * f - c * e) + s * (c * d - a * f) + t * (a * e - b * d)


@kernel
def _map_elements(points: Floats, cells: Ints, reference: Floats, gradients: Floats, jacobians: Floats) -> None:
    for cell in range(len(cells)):
        _map_element(points, cells[cell], reference, gradients[cell], jacobians[cell])


@kernel
def _add_elements(
    first: int,
    last: int,
    points: Floats,
    cells: Ints,
    reference: Floats,
    weights: Floats,
    lame: float,
    shear: float,
    starts: Ints,
    columns: Ints,
    blocks: Floats,
    folded: Mask,
) -> None:
    """From the diagonal on. Each thread writes its own rows only, so none needs a lock."""
    gradients, jacobians = np.empty((len(weights), 10, 3)), np.empty(len(weights))
    for cell in range(len(cells)):
        mapped = False
        for a in range(10):
            row = cells[cell, a]
            if not first <= row < last:
                continue
            if not mapped:
                _map_element(points, cells[cell], reference, gradients, jacobians)
                mapped = True
                for q in range(len(weights)):
                    if not jacobians[q] > 0:
                        folded[0] = True
                    jacobians[q] *= weights[q]
            for b in range(10):
                if cells[cell, b] < row:
                    continue
                xx = xy = xz = yx = yy = yz = zx = zy = zz = 0.0
                for q in range(len(weights)):
                    volume = jacobians[q]
                    x, y, z = (gradients[q, a, 0] * volume, gradients[q, a, 1] * volume, gradients[q, a, 2] * volume)
                    u, v, w = gradients[q, b, 0], gradients[q, b, 1], gradients[q, b, 2]
                    xx, xy, xz = xx + x * u, xy + x * v, xz + x * w
                    yx, yy, yz = yx + y * u, yy + y * v, yz + y * w
                    zx, zy, zz = zx + z * u, zy + z * v, zz + z * w
                entry, trace = find_entry(starts, columns, row, cells[cell, b]), shear * (xx + yy + zz)
                blocks[entry, 0] += (lame + shear) * xx + trace
                blocks[entry, 1] += lame * xy + shear * yx
                blocks[entry, 2] += lame * xz + shear * zx
                blocks[entry, 3] += lame * yx + shear * xy
                blocks[entry, 4] += (lame + shear) * yy + trace
                blocks[entry, 5] += lame * yz + shear * zy
                blocks[entry, 6] += lame * zx + shear * xz
                blocks[entry, 7] += lame * zy + shear * yz
                blocks[entry, 8] += (lame + shear) * zz + trace


@kernel
def _fill_lower(starts: Ints, filled: Ints, columns: Ints, blocks: Floats) -> None:
    """By symmetry. Rows are sorted, so each is filled from its start."""
    for row in range(len(starts) - 1):
        for entry in range(filled[row] + 1, starts[row + 1]):
            target = filled[columns[entry]]
            filled[columns[entry]] += 1
            for i in range(3):
                for j in range(3):
                    blocks[target, 3 * i + j] = blocks[entry, 3 * j + i]
