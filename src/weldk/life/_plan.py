"""From a case to where its crack starts, changes and stops."""

import math
from collections.abc import Mapping
from dataclasses import replace

from weldk._errors import InputError, require_range
from weldk._messages import say
from weldk.analysis._case import Case, body_of, stresses_of, unit_load, yield_stress_of
from weldk.fatigue._growth import COALESCING_RATIO, CrackK, Plan, Size, Stop, grow
from weldk.fatigue._law import GrowthLaw, pieces_of
from weldk.fatigue._spectrum import Rate, Spectrum, mean_rate
from weldk.geometry._crack import Crack, middle_of
from weldk.joints._body import DEEPEST_SHARE, LONGEST_FRACTION, Body
from weldk.life._source import KSource

# For a case with no [crack]: PWRI report No. 597 recommends 0.2 mm with a/b from 0.1 to 0.25.
_DEFAULT_STARTS = {
    "free": Crack(depth=0.2, half_length=0.8),
    "coalescing": Crack(depth=0.1, half_length=0.1 * COALESCING_RATIO),
}


def with_starting_crack(case: Case) -> Case:
    return case if case.crack else replace(case, crack=_DEFAULT_STARTS[case.growth.shape])


def constant_rate(law: GrowthLaw, stress_range: float, minimum: float = 0.0) -> Rate:
    return mean_rate(law, Spectrum(ranges=[stress_range], counts=[1]), minimum)


def shape_rate(law: GrowthLaw) -> Rate:
    """Growth with no threshold, under which the crack's path is the same for every stress range."""
    exponent = pieces_of(law)[-1].exponent
    return lambda k, residual=0.0: 1e-3 * math.pow(max(k, 0.0), exponent)


def net_section_stress(body: Body, stresses: Mapping[str, float], size: Size) -> float:
    b = min(size.b, 0.99 * max(body.room_across(size.offset), 1e-3))  # an integrator's trial step may overshoot
    lost = 2 * b * body.joint.plate_thickness
    if not size.is_through:
        lost = min(lost, body.crack_sides * (math.pi * size.a * b / 2 + 2 * b * body.groove_depth))
    return body.net_section_stress(stresses, lost, b, size.offset)


def growth_plan(case: Case) -> Plan:
    body, crack, growth = body_of(case), case.crack, case.growth
    assert crack is not None
    thickness, width, sides = body.thickness, body.width, body.crack_sides
    stops: dict[str, Stop] = {}
    if (final_depth := growth.final_depth) is not None and not crack.through:
        why = say("from the start to the far face")
        require_range("growth.final_depth", final_depth, crack.depth or 0, thickness, why=why)
        stops["final_depth"] = lambda size: (thickness if size.is_through else size.a) - final_depth
    if (final_length := growth.final_half_length) is not None:
        why = say("from the start to the plate's edges")
        require_range("growth.final_half_length", final_length, crack.half_length, width / 2, why=why)
        stops["final_half_length"] = lambda size: size.b - final_length
    if growth.max_stress and (yield_stress := yield_stress_of(case)):
        peak = {name: growth.max_stress * share for name, share in stresses_of(unit_load(case.load)).items()}
        stops["net_section_yield"] = lambda size: 1 - yield_stress / net_section_stress(body, peak, size)
    goes_through = bool(stops.keys() - {"final_depth"}) or case.fracture is not None
    if crack.through and not goes_through and not body.girder:
        raise InputError(
            "a through crack needs growth.final_half_length, growth.yield_stress and max_stress, or [fracture]"
        )
    if growth.shape == "coalescing" and body.leaving_half_length is None:
        raise InputError("growth.shape = 'coalescing' needs a weld toe; allowed for a plain plate: free")
    stops["flange" if body.girder else "plate_width"] = lambda size: (
        size.b - LONGEST_FRACTION * body.room_across(size.offset)
    )
    return Plan(
        depth=crack.depth,
        half_length=crack.half_length,
        offset=middle_of(crack),
        penetration_depth=thickness / 2 if sides == 2 else DEEPEST_SHARE * thickness,
        leaving_half_length=body.leaving_half_length,
        shape=growth.shape,
        depth_per_advance=math.cos(math.radians(crack.inclination)),
        goes_through=goes_through,
        stops=stops,
    )


def assume_depths(case: Case, plan: Plan, k: KSource) -> list[Plan]:
    """The plan itself or, for a crack of which only the length is known, one for a deep and one for a shallow shape."""
    if plan.depth is not None or case.crack is None or case.crack.through:
        return [plan]
    if k.fg.surface is None or k.fg.deepest is None:
        raise InputError("crack.depth is missing, and cannot be estimated without the depth and surface profiles")
    return [replace(plan, depth=depth or plan.penetration_depth) for depth in _depths_for_length(plan, k, case.law)]


def _depths_for_length(plan: Plan, k: CrackK, law: GrowthLaw) -> tuple[float | None, float | None]:
    """The depth of a crack of the plan's length, grown from a single round flaw and from coalescing ones.

    The deeper comes first. None is a crack that has penetrated by then.
    """
    depths: list[float | None] = []
    for shape, ratio in (("free", 1.0), ("coalescing", COALESCING_RATIO)):
        start = min(0.1, plan.half_length / ratio)
        trial = replace(plan, depth=start, half_length=start * ratio, shape=shape, goes_through=False, residual=None)
        path = grow(k, shape_rate(law), replace(trial, stops={"found": lambda size: size.b - plan.half_length}))
        depths.append(float(path.depth[-1]) if path.stopped_by == "found" else None)
    deeper, shallower = sorted(depths, key=lambda depth: -(depth or math.inf))
    return deeper, shallower
