"""From a case to where its crack starts, changes and stops."""

import math
from collections.abc import Mapping
from dataclasses import replace

from weldk.case.case import Case, crack_of, joint_of, yield_stress_of
from weldk.case.loading import Loading
from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.reads import assume
from weldk.cracks.keys import Crack
from weldk.cracks.limits import DEEPEST_SHARE, LONGEST_FRACTION
from weldk.cracks.state import CrackState, Stop
from weldk.cracks.surface.surface_state import COALESCING_RATIO
from weldk.fatigue.law import GrowthLaw, pieces_of
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.growth.history import GrowthLimits
from weldk.growth.loads import section_loadings
from weldk.joints.cracked_joint import CrackedJoint

# For a case with no [crack]: PWRI report No. 597 recommends 0.2 mm with a/b from 0.1 to 0.25.
_DEFAULT_STARTS = {
    "free": Crack(depth=0.2, half_length=0.8),
    "coalescing": Crack(depth=0.1, half_length=0.1 * COALESCING_RATIO),
}


def with_starting_crack(case: Case) -> Case:
    if case.crack:
        return case
    crack = _DEFAULT_STARTS[case.growth.shape]
    assume("crack.depth", crack.depth)
    assume("crack.half_length", crack.half_length)
    return replace(case, crack=crack)


def constant_rate(law: GrowthLaw, stress_range: float) -> Rate:
    return mean_rate(law, Spectrum(ranges=[stress_range], counts=[1]))


def shape_rate(law: GrowthLaw) -> Rate:
    """Growth with no threshold, under which the crack's path is the same for every stress range."""
    exponent = pieces_of(law)[-1].exponent
    return lambda k, steady=0.0, opening=1.0: 1e-3 * math.pow(max(k, 0.0), exponent)


def net_section_stress(joint: CrackedJoint, stresses: Mapping[str, float], size: CrackState) -> float:
    # An integrator's trial step may overshoot the plate's edge.
    half_length = min(size.half_length, 0.99 * max(joint.room_across(size.offset), 1e-3))
    lost = replace(size, half_length=half_length).lost_area(joint)
    return joint.net_section_stress(stresses, lost, half_length, size.offset)


def goes_through(case: Case) -> bool:
    """Whether any end is given that a crack may reach only after it has penetrated."""
    return bool(case.growth.final_half_length or case.growth.max_stress or case.fracture)


def _net_section_yield(case: Case, loading: Loading) -> Stop:
    """The stress is convex in the load, so it is largest under the dead load alone or under the peak."""
    joint = joint_of(case)
    yield_stress = yield_stress_of(case)
    assert yield_stress and loading.peak is not None
    states = [carried.under(live) for carried in section_loadings(case, loading) for live in (0, loading.peak)]
    return lambda size: 1 - yield_stress / max(net_section_stress(joint, stresses, size) for stresses in states)


def growth_limits(case: Case, loading: Loading) -> GrowthLimits:
    joint = joint_of(case)
    crack = crack_of(case)
    growth = case.growth
    start = crack.state(joint)
    thickness = joint.thickness
    width = joint.width
    sides = joint.crack_sides
    stops: dict[str, Stop] = {}
    if not crack.breaks_both_faces and (final_depth := growth.final_depth) is not None:
        why = say("from the start to the far face")
        require_range("growth.final_depth", final_depth, crack.front_depth or 0, thickness, why=why)
        stops["final_depth"] = lambda size: size.depth - final_depth
    if (final_length := growth.final_half_length) is not None:
        why = say("from the start to the plate's edges")
        require_range("growth.final_half_length", final_length, crack.half_length, width / 2, why=why)
        stops["final_half_length"] = lambda size: size.half_length - final_length
    if growth.max_stress:
        stops["net_section_yield"] = _net_section_yield(case, loading)
    if crack.breaks_both_faces and not goes_through(case) and not joint.girder:
        raise InputError(
            "a through crack needs growth.final_half_length, growth.yield_stress and max_stress, or [fracture]"
        )
    has_left_toe = crack.half_length >= (joint.leaving_half_length or math.inf)
    shape = "free" if crack.breaks_both_faces or has_left_toe else growth.shape
    if shape == "coalescing" and joint.leaving_half_length is None:
        raise InputError("growth.shape = 'coalescing' needs a weld toe; allowed for a plain plate: free")
    stops["flange" if joint.girder else "plate_width"] = lambda size: (
        size.half_length - LONGEST_FRACTION * joint.room_across(size.offset)
    )
    return GrowthLimits(
        start=start,
        thickness=thickness,
        penetration_depth=thickness / 2 if sides == 2 else DEEPEST_SHARE * thickness,
        leaving_half_length=joint.leaving_half_length,
        shape=shape,
        goes_through=goes_through(case),
        stops=stops,
    )
