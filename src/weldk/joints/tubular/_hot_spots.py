"""Extrapolate a solved tubular joint's stress and strain to the weld's toes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.signal import savgol_filter

from weldk._messages import caution
from weldk._types import Floats
from weldk.joints.tubular._intersection import LEAST_SPREAD, braces_of, ecsc_distances, path_from_toe
from weldk.joints.tubular._joint import MEMBERS, TubularJoint
from weldk.solve._field import Field
from weldk.solve._probe import probe

_SMOOTHING, _STATIONS = 41, 5  # degrees


@dataclass(frozen=True, eq=False)
class HotSpots:
    """Stress, and E × strain, square to the toe and ÷ nominal, at each of `degrees` round the first brace."""

    degrees: Floats
    stress: dict[str, Floats]
    strain: dict[str, Floats]
    warnings: list[str]


def hot_spots(joint: TubularJoint, field: Field) -> HotSpots:
    """Of a field under a nominal stress of 1 MPa."""
    degrees = np.arange(0.0, 181)
    azimuth, brace = np.radians(degrees), braces_of(joint)[0]
    near, *far_points = ecsc_distances(joint, azimuth)
    stress, strain, warnings = {}, {}, list[str]()
    for index, (member, far) in enumerate(zip(MEMBERS, far_points, strict=True)):
        if far.min() < LEAST_SPREAD * near:
            far = np.maximum(far, LEAST_SPREAD * near)
            warnings.append(
                caution(
                    "ecsc-point-moved",
                    "On the {member} the ECSC points lie too close; the far one is moved to {far:.3g} mm.",
                    member=MEMBERS[member],
                    far=far.min(),
                )
            )
        path = path_from_toe(brace, index, azimuth)
        at_near, at_far = (_along_path(field, path, distance) for distance in (np.full(len(far), near), far))
        at_toe = at_near + (at_near - at_far) * near / (far - near)
        # Extrapolation magnifies the scatter between elements. A running parabola removes it, and keeps a peak.
        at_crowns = "interp" if joint.load == "out-of-plane" else "mirror"
        stress[member], strain[member] = savgol_filter(at_toe, _SMOOTHING, 2, mode=at_crowns)[:, ::_STATIONS]
    return HotSpots(degrees[::_STATIONS], stress, strain, warnings)


def _along_path(field: Field, path: Callable[[Floats], Floats], distance: Floats) -> Floats:
    """The stress along the path, and E × the strain along it."""
    points = path(distance)
    direction = path(distance + 1e-3) - points
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    tensor = probe(field.mesh.points, field.mesh.cells, points)(field.stress)
    stress = np.einsum("pi,pij,pj->p", direction, tensor, direction)
    poisson = field.steel.poissons_ratio
    return np.array([stress, (1 + poisson) * stress - poisson * np.einsum("pii->p", tensor)])
