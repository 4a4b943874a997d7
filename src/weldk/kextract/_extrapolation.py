"""K_I from the opening of the crack's faces."""

import math
from dataclasses import dataclass

import numpy as np

from weldk._types import Floats
from weldk._units import PLANE_STRAIN_MODULUS, TO_MPA_ROOT_M, YOUNGS_MODULUS
from weldk.geometry._front import Front
from weldk.solve._field import Field
from weldk.solve._probe import probe

# Fractions of the clearance: from past the quarter-point elements, to where the curve is still straight.
_PATH = np.linspace(0.15, 0.5, 8)


@dataclass(frozen=True, eq=False)
class Extrapolation:
    """For each angle: distances behind the front in mm, the apparent K there, and its limit, in MPa√m."""

    distance: Floats
    apparent: Floats
    k: Floats


def extrapolated_k(field: Field, front: Front, angles: Floats) -> Extrapolation:
    """K = lim (E′ v / 4) √(2π/r) as r → 0, by a straight-line fit, with v half the opening at r.

    E′ = E / (1 − ν²) inside and E at a free surface, as in PWRI report No. 597.
    """
    distance = np.outer(front.clearance(angles), _PATH)
    targets = front.point(angles)[:, None] - distance[..., None] * front.forward(angles)[:, None]
    mesh = field.mesh
    touching = mesh.cells[np.isin(mesh.cells[:, :4], mesh.faces["crack"]).sum(axis=1) >= 3]
    side = mesh.points[touching[:, :4]].mean(axis=1) @ front.normal
    ahead, behind = (
        probe(mesh.points, touching[chosen], targets.reshape(-1, 3))(field.displacement) @ front.normal
        for chosen in (side > 0, side < 0)
    )
    half_opening = (ahead - behind).reshape(distance.shape) / 2
    at_surface = np.isclose(angles[:, None], np.array(front.span)[list(front.free_ends)]).any(axis=1)
    modulus = np.where(at_surface, YOUNGS_MODULUS, PLANE_STRAIN_MODULUS)[:, None]
    apparent = modulus * half_opening / 4 * np.sqrt(2 * math.pi / distance) * TO_MPA_ROOT_M
    return Extrapolation(distance, apparent, np.polyfit(_PATH, apparent.T, 1)[1])
