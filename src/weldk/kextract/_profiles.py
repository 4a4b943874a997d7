"""What the uncracked field of a plate gives: the three profiles and the stresses that design codes use.

The crack's plane is x = 0, with y across the width and the cracked face at z = 0. Lengths in mm.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from weldk._types import Floats
from weldk.kextract._fg import Profiles, StressProfile
from weldk.kextract._handbook import hot_spot_rule
from weldk.solve._field import Field
from weldk.solve._probe import probe

_EVEN_STEPS, _SMOOTHED_STEPS = 120, 8


def axial_stress(field: Field, points: Floats) -> Floats:
    return probe(field.mesh.points, field.mesh.cells, points)(field.stress[:, 0, 0])


def _in_crack_plane(field: Field, thickness: float, across: Floats, depths: Floats) -> Floats:
    """Axial stress (across, depth). Below a half-thickness model it is the mirror image."""
    if field.mesh.points[:, 2].min() > -0.75 * thickness:
        depths = np.minimum(depths, thickness - depths)
    y, depth = np.meshgrid(across, depths, indexing="ij")
    return axial_stress(field, np.column_stack([np.zeros(y.size), y.ravel(), -depth.ravel()])).reshape(y.shape)


def _depths(thickness: float, count: int) -> Floats:
    """Closest at the faces, where the stress changes fastest."""
    half = np.expm1(np.linspace(0, 1, count) * np.log1p(thickness / 2 / 0.02)) * 0.02
    return np.concatenate([half[:-1], thickness - half[::-1]])


def _smoothed(surface: Floats) -> Floats:
    """Where the steps are even, each value becomes that of a parabola through its neighbours, mirrored at y = 0.

    That takes out the scatter between the elements on the toe, and keeps the fall where the toe turns away.
    """
    steps = np.arange(-_SMOOTHED_STEPS, _SMOOTHED_STEPS + 1)
    weights = np.linalg.pinv(np.vander(steps, 3))[-1]
    even = np.convolve(np.pad(surface[: _EVEN_STEPS + 1], (_SMOOTHED_STEPS, 0), "reflect"), weights, "valid")
    return np.concatenate([even, surface[len(even) :]])


def stress_profiles(field: Field, thickness: float, width: float, weld_reach: float) -> Profiles:
    """Of a field under 1 MPa. Across the width the steps are even as far as the weld reaches, and then widen."""
    turned = min(weld_reach, width / 2.01)
    across = np.concatenate([np.linspace(0, turned, _EVEN_STEPS + 1)[:-1], np.geomspace(turned, width / 2, 31)])
    depths, few_depths = _depths(thickness, 90), _depths(thickness, 33)
    grid = _in_crack_plane(field, thickness, across[::3], few_depths)
    # As the surface is smoothed, by the even parabola through the lines beside it.
    beside = across[: _SMOOTHED_STEPS + 1]
    on_centre_line = np.polyfit(beside**2, _in_crack_plane(field, thickness, beside, depths), 1)[1]
    return Profiles(
        depth=StressProfile(depths, on_centre_line),
        surface=StressProfile(across, _smoothed(_in_crack_plane(field, thickness, across, np.zeros(1))[:, 0])),
        averaged=StressProfile(across[::3], np.asarray(np.trapezoid(grid, few_depths)) / thickness),
    )


def hot_spot_stress(field: Field, thickness: float) -> float:
    """In MPa, extrapolated on the surface ahead of the toe."""
    distances, weights = hot_spot_rule(thickness)
    return float(weights @ axial_stress(field, np.outer(distances, [1, 0, 0])))


def peak_stress(field: Field, notch: Floats | None) -> float:
    """The largest principal stress in MPa among points (round the arc, along the toe, axis), or else the stress at 0.

    Single nodes scatter by a few per cent, and their maximum would be biased high. The true stress
    changes slowly along the toe, so it is first averaged over a quarter of the points along it.
    """
    if notch is None:
        return float(axial_stress(field, np.zeros((1, 3)))[0])
    tensors = probe(field.mesh.points, field.mesh.cells, notch.reshape(-1, 3))(field.stress)
    principal = np.linalg.eigvalsh(tensors)[:, -1].reshape(notch.shape[:2])
    return float(sliding_window_view(principal, notch.shape[1] // 4, axis=1).mean(axis=-1).max())
