"""Solve a tubular joint, and extrapolate its stress and strain to the weld's toes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.signal import savgol_filter

from weldk._types import Floats
from weldk._units import POISSONS_RATIO
from weldk.mesh._generate import fallback_warnings, generate
from weldk.mesh._mesh import Mesh
from weldk.solve._field import Field
from weldk.solve._probe import probe
from weldk.solve._solver import solve
from weldk.solve._space import traction_load
from weldk.tubular._intersection import LEAST_SPREAD, Brace, ecsc_distances, path_from_toe
from weldk.tubular._joint import TubularJoint
from weldk.tubular._solid import TubularRecipe

_SMOOTHING, _STATIONS = 41, 5  # degrees


@dataclass(frozen=True, eq=False)
class HotSpots:
    """Stress, and E × strain, square to the toe and ÷ nominal, at each of `degrees` round the first brace."""

    degrees: Floats
    stress: dict[str, Floats]
    strain: dict[str, Floats]
    field: Field
    warnings: list[str]


@lru_cache(maxsize=4)
def hot_spots(joint: TubularJoint, fineness: float) -> HotSpots:
    recipe = TubularRecipe(joint, fineness)
    field = _solve(generate(recipe), recipe.braces)
    degrees = np.arange(0.0, 181)
    azimuth, brace = np.radians(degrees), recipe.braces[0]
    near, *far_points = ecsc_distances(joint, azimuth)
    stress, strain, warnings = {}, {}, fallback_warnings(field.mesh)
    for index, (member, far) in enumerate(zip(("chord", "brace"), far_points, strict=True)):
        if far.min() < LEAST_SPREAD * near:
            far = np.maximum(far, LEAST_SPREAD * near)
            warnings.append(
                f"On the {member} the ECSC points lie too close; the far one is moved to {far.min():.3g} mm."
            )
        path = path_from_toe(brace, index, azimuth)
        at_near, at_far = (_along_path(field, path, distance) for distance in (np.full(len(far), near), far))
        at_toe = at_near + (at_near - at_far) * near / (far - near)
        # Extrapolation magnifies the scatter between elements. A running parabola removes it, and keeps a peak.
        at_crowns = "interp" if joint.load == "out-of-plane" else "mirror"
        stress[member], strain[member] = savgol_filter(at_toe, _SMOOTHING, 2, mode=at_crowns)[:, ::_STATIONS]
    return HotSpots(degrees[::_STATIONS], stress, strain, field, warnings)


def _solve(mesh: Mesh, braces: list[Brace]) -> Field:
    """The chord's ends are fixed, and each brace's end carries a nominal stress of 1 MPa."""
    joint = braces[0].joint
    fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
    fixed[mesh.nodes("left")] = fixed[mesh.nodes("right")] = True
    # Out-of-plane bending is antisymmetric about the plane of the joint.
    fixed[mesh.nodes("centre")[:, None], [0, 2] if joint.load == "out-of-plane" else [1]] = True
    load = np.zeros_like(mesh.points)
    for index, brace in enumerate(braces):
        # In a K joint one brace pulls and the other pushes; in an X joint the moments mirror each other.
        opposed = index == 1 and (joint.type, joint.load) in (("K", "axial"), ("X", "in-plane"))
        load += (-1 if opposed else 1) * traction_load(mesh, f"brace{index}", _end_traction(brace))
    return Field(mesh, solve(mesh, fixed, [load]).displacements[0])


def _end_traction(brace: Brace) -> Callable[[Floats], Floats]:
    def traction(positions: Floats) -> Floats:
        offset = (positions - brace.origin) / brace.radius
        stress = {"axial": np.ones(len(offset)), "in-plane": offset @ brace.to_toe, "out-of-plane": offset[:, 1]}
        return np.outer(stress[brace.joint.load], brace.axis)

    return traction


def _along_path(field: Field, path: Callable[[Floats], Floats], distance: Floats) -> Floats:
    """The stress along the path, and E × the strain along it."""
    points = path(distance)
    direction = path(distance + 1e-3) - points
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    tensor = probe(field.mesh.points, field.mesh.cells, points)(field.stress)
    stress = np.einsum("pi,pij,pj->p", direction, tensor, direction)
    return np.array([stress, (1 + POISSONS_RATIO) * stress - POISSONS_RATIO * np.einsum("pii->p", tensor)])
