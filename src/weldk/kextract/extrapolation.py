"""K_I from the opening of the crack's faces."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.types import Floats, Mask
from weldk.core.units import TO_MPA_ROOT_M
from weldk.geometry.front import Front
from weldk.solve.field import Field
from weldk.solve.probe import probe

# The path in the front's length scales, at normal quality: from the edge of the quarter-point elements to
# where the curve is still straight.
_PATH = (0.085, 0.5)
_LOADED_END = 0.38
_FAN = np.linspace(-0.7, 0.7, 8)  # paths either side of each angle, as fractions of the front's window


@dataclass(frozen=True, eq=False)
class Extrapolation:
    """For each angle: distances behind the front in mm, the apparent K there, and its limit, in MPa√m.

    `fitted` is the fit at the same distances, and `slope` that of its straight part in MPa√m per mm.
    """

    distance: Floats
    apparent: Floats
    fitted: Floats
    k: Floats
    slope: Floats


def extrapolated_k(
    field: Field, front: Front, angles: Floats, fineness: float, remote: Field | None = None
) -> Extrapolation:
    """K = lim (E′ v / 4) √(2π/r) as r → 0, with v half the opening at r behind the front.

    E′ = E / (1 − ν²) inside and E at a free surface (PWRI report No. 597). A meshed crack is a little
    too stiff at its tip, so it opens like one shorter by δ. The apparent K is therefore fitted by
    (K + B r)(1 − δ/2r), with one δ ÷ element size for the whole front.

    Stress on the faces bends that curve. A shorter piece is then fitted, with a term in r² too, and δ is that of a
    `remote` load on the same mesh.
    """
    at_surface = np.isclose(angles[:, None], np.array(front.span)[list(front.free_ends)]).any(axis=1)
    path = np.linspace(_PATH[0] / fineness, _PATH[1] / fineness**0.5, 16)
    degree = 1
    apparent = _apparent_k(remote or field, front, angles, at_surface, path)
    level, _, deficit = np.linalg.lstsq(path[:, None] ** [0, 1, -1], apparent[~at_surface].T)[0]
    if remote is not None:
        path = np.linspace(path[0], _LOADED_END / fineness**0.5, len(path))
        degree = 2
        apparent = _apparent_k(field, front, angles, at_surface, path)
    tip_factor = 1 + (level @ deficit) / (level @ level or 1) / path  # a crack may not open at all
    # The scatter between elements falls as 1/r.
    terms = np.polyfit(path, (apparent / tip_factor).T, degree, w=path)
    *_, slope, k = terms
    fitted = (np.vander(path, degree + 1) @ terms).T * tip_factor
    scale = front.length_scale(angles)
    return Extrapolation(np.outer(scale, path), apparent, fitted, k, slope / scale)


def _apparent_k(field: Field, front: Front, angles: Floats, at_surface: Mask, path: Floats) -> Floats:
    first, last = front.span
    fan = (angles[:, None] + np.outer(front.window(angles) * ~at_surface, _FAN)).ravel()
    fan = last - np.abs(last - first - np.abs(fan - first))  # reflected in the planes of symmetry
    distance = np.outer(front.length_scale(fan), path)
    targets = front.behind(fan, distance)
    gaps = _gaps(field, front, targets.reshape(-1, 3)).reshape(targets.shape)
    opening = np.einsum("asi,ai->as", gaps, front.axes(fan)[:, 1]) / 2
    apparent = (opening / 4 * np.sqrt(2 * math.pi / distance)).reshape(len(angles), len(_FAN), -1).mean(axis=1)
    return np.asarray(
        apparent * np.where(at_surface, field.steel.modulus, field.steel.plane_strain)[:, None] * TO_MPA_ROOT_M
    )


def _gaps(field: Field, front: Front, targets: Floats) -> Floats:
    """From the crack's face behind to the one ahead."""
    mesh = field.mesh
    triangles = field.mesh.faces["crack"]
    one, other, third = mesh.points[triangles[:, :3].T]
    is_ahead = np.cross(other - one, third - one) @ front.normal < 0
    owners = (np.isin(mesh.cells[:, 4:], triangles[side, 3:]).sum(axis=1) >= 3 for side in (is_ahead, ~is_ahead))
    ahead, behind = (probe(mesh.points, mesh.cells[chosen], targets)(field.displacement) for chosen in owners)
    return np.asarray(ahead - behind)
