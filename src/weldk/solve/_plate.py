"""Supports and loads of the plate models."""

import numpy as np

from weldk._types import Floats, Mask
from weldk.mesh._mesh import Mesh
from weldk.solve._space import traction_load


def plate_supports(mesh: Mesh, whole_thickness: bool) -> Mask:
    """Symmetry planes. A whole-thickness model is held at one point in z, so its end is free to rotate."""
    fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
    middle = mesh.nodes("middle")
    fixed[middle, 0] = True
    fixed[mesh.nodes("centre"), 1] = True
    if whole_thickness:
        fixed[middle[0], 2] = True
    else:
        fixed[mesh.nodes("back"), 2] = True
    return fixed


def end_load(mesh: Mesh, thickness: float, tension: float, bending: float) -> Floats:
    """Nodal forces of σ = tension + bending (1 + 2z/t), in MPa: positive bending opens the face z = 0."""

    def traction(positions: Floats) -> Floats:
        return np.outer(tension + bending * (1 + 2 * positions[:, 2] / thickness), [1, 0, 0])

    return traction_load(mesh, "end", traction)
