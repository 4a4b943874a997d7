"""What the uncracked field gives: the three profiles and the stresses that design codes use."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from weldk._types import Floats
from weldk.geometry._body import Body
from weldk.geometry._weld import arc_point, own_angle
from weldk.kextract._fg import Profiles, StressProfile
from weldk.kextract._handbook import hot_spot_rule
from weldk.solve._field import Field
from weldk.solve._probe import probe


def axial_stress(field: Field, points: Floats) -> Floats:
    return probe(field.mesh.points, field.mesh.cells, points)(field.stress[:, 0, 0])


def _in_crack_plane(field: Field, body: Body, across: Floats, depths: Floats) -> Floats:
    """Axial stress (across, depth). Below a half-thickness model it is the mirror image."""
    thickness = body.joint.plate_thickness
    if field.mesh.points[:, 2].min() > -0.75 * thickness:
        depths = np.minimum(depths, thickness - depths)
    y, depth = np.meshgrid(across, depths, indexing="ij")
    return axial_stress(field, np.column_stack([np.zeros(y.size), y.ravel(), -depth.ravel()])).reshape(y.shape)


def _depths(thickness: float, count: int) -> Floats:
    """Closest at the faces, where the stress changes fastest."""
    half = np.expm1(np.linspace(0, 1, count) * np.log1p(thickness / 2 / 0.02)) * 0.02
    return np.concatenate([half[:-1], thickness - half[::-1]])


def stress_profiles(field: Field, body: Body, nominal: float) -> Profiles:
    joint = body.joint
    # Even steps until the toe has turned away from the crack's plane, then widening ones.
    turned = min(joint.gusset_thickness / 2 + (body.weld.leg_plate if body.weld else 1), joint.plate_width / 2.01)
    across = np.concatenate([np.linspace(0, turned, 121)[:-1], np.geomspace(turned, joint.plate_width / 2, 31)])
    depths, few_depths = _depths(joint.plate_thickness, 90), _depths(joint.plate_thickness, 33)
    grid = _in_crack_plane(field, body, across[::3], few_depths)
    return Profiles(
        depth=StressProfile(depths, _in_crack_plane(field, body, np.zeros(1), depths)[0], nominal),
        surface=StressProfile(across, _in_crack_plane(field, body, across, np.zeros(1))[:, 0], nominal),
        averaged=StressProfile(
            across[::3], np.asarray(np.trapezoid(grid, few_depths)) / joint.plate_thickness, nominal
        ),
    )


def hot_spot_stress(field: Field, thickness: float) -> float:
    """In MPa, extrapolated on the surface ahead of the toe."""
    distances, weights = hot_spot_rule(thickness)
    return float(weights @ axial_stress(field, np.outer(distances, [1, 0, 0])))


def peak_stress(field: Field, body: Body) -> float:
    """The largest principal stress in MPa on the toe arc across the gusset's end.

    Single nodes scatter by a few per cent, and their maximum would be biased high. The true stress
    changes slowly along the toe, so it is first averaged over an eighth of the toe's straight length.
    """
    weld = body.weld
    if weld is None:
        return float(axial_stress(field, np.zeros((1, 3)))[0])
    # Short of the arc's top, whose stress is far below the peak.
    arc = np.array([arc_point(weld, slope) for slope in np.linspace(0, 0.85 * own_angle(weld), 18)])
    across = np.linspace(0, body.joint.gusset_thickness / 2, 48)
    points = np.array([(distance - weld.leg_plate, y, height) for distance, height in arc for y in across])
    tensors = probe(field.mesh.points, field.mesh.cells, points)(field.stress)
    principal = np.linalg.eigvalsh(tensors)[:, -1].reshape(len(arc), -1)
    return float(sliding_window_view(principal, len(across) // 4, axis=1).mean(axis=-1).max())
