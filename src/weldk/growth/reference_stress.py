"""The reference stress of a cracked section, which says how near it is to plastic collapse."""

from dataclasses import replace

import numpy as np

from weldk.case.loading import Loading
from weldk.core.types import Floats
from weldk.cracks.state import CrackState
from weldk.joints.cracked_joint import CrackedJoint


def reference_stress(
    joint: CrackedJoint, size: CrackState, loading: Loading, dead_shares: Floats, live_stresses: Floats
) -> Floats:
    """In MPa, under each of these shares of the dead load with its nominal live stress.

    It is that of the strip which reaches the nearer edge or flange, under the stress at the crack's more stressed end.
    Shear and transverse stress are added by von Mises. Both rules are ours.
    """
    width = 2 * max(joint.room_across(size.offset), 1e-3)
    b = min(size.half_length, 0.495 * width)
    within = replace(size, half_length=b)
    thinned = joint.dimensions.plate_thickness / joint.thickness

    def stress(name: str) -> Floats:
        return dead_shares * loading.dead.get(name, 0) + live_stresses * loading.live.get(name, 0)

    def raised(membrane: Floats, bending: Floats) -> Floats:
        return within.reference_stress(joint, membrane * thinned, bending * thinned**2, width)

    ends = size.offset + np.array([-b, b])
    dead, live = (joint.membrane_stress(load, ends) for load in (loading.under(0), loading.live))
    membrane = np.outer(dead, dead_shares) + np.outer(live, live_stresses)
    axial = raised(membrane, np.abs(stress("bending")))
    shear = raised(stress("shear"), np.zeros(1))
    # Transverse stress of the same sign as the axial one would delay yield, and is not relied on.
    across = np.where(membrane < 0, -1, 1) * stress("transverse")
    return np.asarray(np.sqrt(axial**2 + np.maximum(across**2 - axial * across, 0) + 3 * shear**2).max(axis=0))
