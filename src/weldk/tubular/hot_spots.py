"""Extrapolate a solved tubular joint's stress and strain to the welds' toes."""

import numpy as np
from scipy.signal import savgol_filter

from weldk.core.types import Floats
from weldk.solve.field import Field
from weldk.solve.probe import probe
from weldk.tubular.toes import Toe, stretches

DEGREES = np.arange(0.0, 181)
_SMOOTHING, _SHORTEST = 41, 5  # degrees


def along_toe(toe: Toe, field: Field, is_antisymmetric: bool = False) -> Floats:
    """The stress and E × strain square to the toe, and the stress and the shear along it, at each of `DEGREES`.

    They are NaN where there is no toe, or no room.
    """
    degrees = toe.seam.degrees
    values = np.full((4, len(DEGREES)), np.nan)
    for part in stretches(toe.has_room(np.radians(degrees)), _SHORTEST):
        azimuth = np.radians(degrees[part])
        near, far = toe.distances(azimuth)
        at_near, at_far = (_along_path(field, toe, azimuth, distance) for distance in (near, far))
        at_toe = at_near + (at_near - at_far) * near / (far - near)
        crowns = (degrees[part][0] == 0, degrees[part][-1] == 180)
        smoothed = _smoothed(at_toe[:3], (False, False) if is_antisymmetric else crowns)
        values[:, degrees[part].astype(int)] = np.vstack([smoothed, _smoothed(at_toe[3:], (False, False))])
    return values


def _smoothed(values: Floats, is_mirrored: tuple[bool, bool]) -> Floats:
    """Extrapolation magnifies the scatter between elements. A running parabola removes it, and keeps a peak."""
    count = values.shape[1]
    before, after = ((count - 1) * flag for flag in is_mirrored)
    padded = np.pad(values, ((0, 0), (before, after)), mode="reflect")
    window = min(_SMOOTHING, padded.shape[1] - 1 + padded.shape[1] % 2)
    return np.asarray(savgol_filter(padded, window, 2, mode="interp")[:, before : before + count])


def _along_path(field: Field, toe: Toe, azimuth: Floats, distance: Floats) -> Floats:
    points = toe.path(azimuth, distance)
    direction = toe.path(azimuth, distance + 1e-3) - points
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    tensor = probe(field.mesh.points, field.mesh.cells, points)(field.stress)
    along = np.cross(toe.tube.normal(points), direction)
    stress, parallel, shear = (
        np.einsum("pi,pij,pj->p", one, tensor, other)
        for one, other in ((direction, direction), (along, along), (direction, along))
    )
    poisson = field.steel.poissons_ratio
    return np.array([stress, (1 + poisson) * stress - poisson * np.einsum("pii->p", tensor), parallel, shear])


def principal_across(values: Floats) -> Floats:
    """In size, the larger principal stress if it is within 60° of square to the toe, and else the other (IIW)."""
    square, _, parallel, shear = values
    mean = (square + parallel) / 2
    radius = np.hypot((square - parallel) / 2, shear)
    sign = np.where(mean < 0, -1, 1)
    is_across = sign * (square - parallel) / 2 >= -radius / 2  # cos 2φ ≥ cos 120°
    return np.asarray(np.where(is_across, np.abs(mean) + radius, np.abs(np.abs(mean) - radius)))
