"""The reference stress of a cracked section, which says how near it is to plastic collapse."""

import numpy as np

from weldk.case.loading import Loading
from weldk.core.types import Floats
from weldk.fatigue.fracture import surface_reference_stress, through_reference_stress
from weldk.growth.integration import Size
from weldk.joints.cracked_joint import Body


def reference_stress(body: Body, size: Size, loading: Loading, dead_shares: Floats, live_stresses: Floats) -> Floats:
    """In MPa, under each of these shares of the dead load with its nominal live stress.

    It is that of the strip which reaches the nearer edge or flange, under the stress at the crack's more stressed end.
    Shear and transverse stress are added by von Mises. Both rules are ours.
    """
    width = 2 * max(body.room_across(size.offset), 1e-3)
    b = min(size.b, 0.495 * width)
    thinned = body.joint.plate_thickness / body.thickness

    def stress(name: str) -> Floats:
        return dead_shares * loading.dead.get(name, 0) + live_stresses * loading.live.get(name, 0)

    def raised(membrane: Floats, bending: Floats) -> Floats:
        if size.is_through:
            return through_reference_stress(membrane * thinned, bending * thinned**2, b, width)
        sizes = size.a, b, body.available_thickness, width
        return surface_reference_stress(membrane * thinned, bending * thinned**2, *sizes)

    ends = size.offset + np.array([-b, b])
    dead, live = (body.membrane_stress(load, ends) for load in (loading.under(0), loading.live))
    membrane = np.outer(dead, dead_shares) + np.outer(live, live_stresses)
    axial = raised(membrane, np.abs(stress("bending")))
    shear = raised(stress("shear"), np.zeros(1))
    # Transverse stress of the same sign as the axial one would delay yield, and is not relied on.
    across = np.where(membrane < 0, -1, 1) * stress("transverse")
    return np.asarray(np.sqrt(axial**2 + np.maximum(across**2 - axial * across, 0) + 3 * shear**2).max(axis=0))
