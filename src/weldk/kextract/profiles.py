"""What the uncracked field of a plate gives: the three profiles and the stresses that design codes use.

The crack's plane is x = 0, with y across the width and the cracked face at z = 0. Lengths in mm.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.geometry.part import CrackPlane
from weldk.geometry.solid import part_of
from weldk.kextract.fg import Profiles, StressProfile
from weldk.kextract.stress_rules import hot_spot_rule
from weldk.mesh.mesh import solid_of
from weldk.solve.field import Field, require_field
from weldk.solve.probe import probe

_EVEN_STEPS = 120
_SMOOTHED_STEPS = 8


def axial_stress(field: Field, points: Floats) -> Floats:
    """The mesh rounds off the outer edge of a groove, and a toe where that is far from the crack."""
    return probe(field.mesh.points, field.mesh.cells, points, at_blunted_edge=True)(field.stress[:, 0, 0])


def _in_crack_plane(field: Field, plane: CrackPlane, across: Floats, depths: Floats, is_ahead: bool = False) -> Floats:
    """Axial stress (across, depth). Beyond a plane of symmetry it is the mirror image.

    A line that `is_ahead` stays clear of the elements on the toe, which grow with the distance from the centre line.
    """
    thickness = plane.thickness
    _, lowest_y, lowest_z = field.mesh.points.min(axis=0)
    if lowest_z > -0.75 * thickness:
        depths = np.minimum(depths, thickness - depths)
    y, depth = (
        grid.ravel() for grid in np.meshgrid(across if lowest_y < -1e-6 else np.abs(across), depths, indexing="ij")
    )
    x = thickness + np.abs(y) / 2 if is_ahead else np.zeros(len(y))
    z = plane.face(x, y) * (1 - plane.grooved_faces * depth / thickness) - depth
    return axial_stress(field, np.column_stack([x, y, z])).reshape(len(across), -1)


def _depths(thickness: float, count: int) -> Floats:
    """Closest at the faces, where the stress changes fastest."""
    half = np.expm1(np.linspace(0, 1, count) * np.log1p(thickness / 2 / 0.02)) * 0.02
    return np.concatenate([half[:-1], thickness - half[::-1]])


def _surface_stress(field: Field, plane: CrackPlane, across: Floats, nominal: float) -> Floats:
    """Where the steps are even, each value becomes that of a parabola through its neighbours.

    That takes out the scatter between the elements on the toe, and keeps the fall where the toe turns away.
    """
    steps = np.arange(-_SMOOTHED_STEPS, _SMOOTHED_STEPS + 1)
    on_face = np.zeros(1)
    found = _in_crack_plane(field, plane, np.concatenate([-across[_SMOOTHED_STEPS:0:-1], across]), on_face)[:, 0]
    even = np.convolve(found[: _SMOOTHED_STEPS + _EVEN_STEPS + 1], np.linalg.pinv(np.vander(steps, 3))[-1], "valid")
    if not plane.runs_on:
        return np.concatenate([even, found[_SMOOTHED_STEPS + len(even) :]])
    # Coarse elements would miss the toe's stress, so it is carried on in proportion to the stress ahead of the toe.
    ahead = _in_crack_plane(field, plane, across, on_face, is_ahead=True)[:, 0]
    return np.asarray(even.mean() * (ahead / ahead[0] if abs(ahead[0]) > 0.1 * nominal else np.ones(len(ahead))))


def stress_profiles(field: Field, nominal: float) -> Profiles:
    """The stress ÷ `nominal` where the crack will be, from the field of an uncracked joint. Each gives Fg by `fg`.

    `nominal` is the nominal stress of that field, in MPa. It is not checked, so a wrong one gives a wrong Fg.
    """
    require_field(field)
    require_range(say("the nominal stress"), nominal, 1e-6, 1e4, "MPa")
    solid = solid_of(field.mesh)
    plane = part_of(solid).crack_plane
    if plane is None or solid.is_cracked:
        raise InputError("Fg needs the field of a gusset, stiffener or plate with no crack")
    # Across the width the steps are even as far as the weld reaches, and then widen.
    turned = min(plane.reach, plane.edge / 1.005)
    thickness = plane.thickness
    across = np.concatenate([np.linspace(0, turned, _EVEN_STEPS + 1)[:-1], np.geomspace(turned, plane.edge, 31)])
    depths = _depths(thickness, 90)
    few_depths = _depths(thickness, 33)
    # Coarse elements on a toe that runs on would miss a part of the force, which is much the same ahead of it.
    grid = _in_crack_plane(field, plane, across[::3], few_depths, is_ahead=plane.runs_on)
    if plane.runs_on:
        grid *= 1 + plane.grooved_faces * plane.face(thickness, np.zeros(1)) / thickness
    # As the surface is smoothed, by the parabola through the lines beside it.
    beside = across[_EVEN_STEPS // 2 if plane.runs_on else _SMOOTHED_STEPS] * np.linspace(
        -1, 1, 2 * _SMOOTHED_STEPS + 1
    )
    on_centre_line = np.polyfit(beside, _in_crack_plane(field, plane, beside, depths), 0 if plane.runs_on else 2)[-1]
    return Profiles(
        depth=StressProfile(depths, on_centre_line, nominal),
        surface=StressProfile(across, _surface_stress(field, plane, across, nominal), nominal),
        averaged=StressProfile(across[::3], np.asarray(np.trapezoid(grid, few_depths)) / thickness, nominal),
    )


def hot_spot_stress(field: Field, thickness: float) -> float:
    """In MPa, extrapolated on the flat surface ahead of the toe."""
    distances, weights = hot_spot_rule(thickness)
    return float(weights @ axial_stress(field, np.outer(distances, [1, 0, 0])))


def linearised_stress(profile: StressProfile) -> float:
    """σ_m + σ_b = ∫ σ (4 − 6 z/t) dz / t: the hot-spot stress from the force and moment through the thickness (IIW)."""
    share = profile.distance / profile.distance[-1]
    return float(np.trapezoid(profile.stress * (4 - 6 * share), share))


def peak_stress(field: Field, notches: list[Floats]) -> float:
    """The largest principal stress in MPa in patches (round the arc, along the toe, axis), or else the stress at 0.

    Single nodes scatter by a few per cent, and their maximum would be biased high. The true stress
    changes slowly along the toe, so it is first averaged over a quarter of the points along it.
    """
    peaks = []
    for notch in notches:
        tensors = probe(field.mesh.points, field.mesh.cells, notch.reshape(-1, 3), at_blunted_edge=True)(field.stress)
        principal = np.linalg.eigvalsh(tensors)[:, -1].reshape(notch.shape[:2])
        peaks.append(sliding_window_view(principal, notch.shape[1] // 4, axis=1).mean(axis=-1).max())
    return float(max(peaks) if peaks else axial_stress(field, np.zeros((1, 3)))[0])
