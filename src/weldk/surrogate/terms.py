"""The instant K's range, and the dimensionless terms in which it is fitted. Arrays run over the cases."""

import math
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from weldk.core.errors import require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.core.units import TO_MPA_ROOT_M
from weldk.cracks.limits import DEEPEST_SHARE, LONGEST_FRACTION, SMALLEST_DEPTH, TESTED_ASPECTS
from weldk.fatigue.handbook import newman_raju
from weldk.geometry.weld import FLANK_LENGTH, largest_toe_radius
from weldk.joints.gusset.gusset import Gusset

# By the last word of each key. `gusset_sides`, `sides` and `fused` are numbers too, and a through crack has no `depth`.
Shape: TypeAlias = Mapping[str, Floats]

JOINT_RANGE = {**Gusset.tested_range, "joint.gusset_height": (75.0, 300.0)}
SHORTEST_THROUGH = 0.25  # b ÷ t
POINTS = np.array([[math.pi / 2], [0.0]])  # the deepest and the surface one
NOT_EXTRAPOLATED = say("the instant K is not extrapolated")


def require_all(key: str, values: Floats, low: Floats | float, high: Floats | float, unit: str = "mm") -> None:
    values, low, high = np.broadcast_arrays(values, low, high)
    for index in np.flatnonzero(~((values >= low) & (values <= high)))[:1]:
        require_range(key, float(values.flat[index]), low.flat[index], high.flat[index], unit, NOT_EXTRAPOLATED)


def require_joint(shape: Shape) -> None:
    for key, bounds in JOINT_RANGE.items():
        require_all(key, shape[key.partition(".")[2]], *bounds, "°" if key.endswith("angle") else "mm")
    require_all("weld.toe_radius", shape["toe_radius"], JOINT_RANGE["weld.toe_radius"][0], widest_radius(shape))


def widest_radius(shape: Shape) -> Floats:
    return largest_toe_radius(shape["leg_plate"], shape["leg_gusset"], np.radians(180 - shape["flank_angle"]))


def require_crack(shape: Shape) -> None:
    thickness = shape["plate_thickness"]
    length = shape["half_length"]
    longest = LONGEST_FRACTION * shape["plate_width"] / 2
    if "depth" not in shape:
        require_all("crack.half_length", length, SHORTEST_THROUGH * thickness, longest)
        return
    require_all("crack.depth", shape["depth"], SMALLEST_DEPTH, DEEPEST_SHARE * thickness / shape["sides"])
    require_all(
        "crack.half_length",
        length,
        shape["depth"] / TESTED_ASPECTS[1],
        np.minimum(shape["depth"] / TESTED_ASPECTS[0], longest),
    )


def joint_terms(shape: Shape) -> list[Floats]:
    return [*_attachment_terms(shape), *_weld_terms(shape), shape["gusset_sides"], shape["fused"]]


def _attachment_terms(shape: Shape) -> list[Floats]:
    thickness = shape["plate_thickness"]
    length = shape["gusset_length"]
    wall = shape["gusset_thickness"]
    # What carries load is bounded by the gusset's length, as well as by its height and the plate's width.
    height, width = (
        1 / np.hypot(1 / shape[key], lag / length) for key, lag in (("gusset_height", 4), ("plate_width", 1.5))
    )
    return [
        *(np.log(size / thickness) for size in (shape["plate_width"], wall, length, height, width)),
        np.log1p(wall * height * shape["gusset_sides"] / (width * thickness)),
        np.log(length / shape["plate_width"]),
    ]


def _weld_terms(shape: Shape) -> list[Floats]:
    thickness, wall, leg, upright, radius = (
        shape[key] for key in ("plate_thickness", "gusset_thickness", "leg_plate", "leg_gusset", "toe_radius")
    )
    slope = np.radians(180 - shape["flank_angle"])
    # Of the toe's arc and the flank together.
    run = radius * np.sin(slope) + FLANK_LENGTH * np.cos(slope)
    rise = radius * (1 - np.cos(slope)) + FLANK_LENGTH * np.sin(slope)
    return [
        *(np.log(size / thickness) for size in (leg, upright, radius, wall + 2 * leg)),
        *(np.log(size / leg) for size in (upright, radius, run, wall)),
        np.log(radius / run),
        slope,
        np.arctan2(upright - rise, leg - run),
        (1 - shape["fused"]) * np.log1p(wall / leg),
    ]


def crack_terms(shape: Shape) -> list[Floats]:
    """Those that the stress under the crack depends on."""
    length = shape["half_length"]
    leg = shape["leg_plate"]
    side = shape["gusset_thickness"] / 2
    gap = np.hypot(leg, np.maximum(length - side, 0)) - leg  # from the crack's end to the toe, which has turned away
    terms = [
        np.log(length / shape["plate_thickness"]),
        np.arcsinh((length - side) / leg),
        2 * length / shape["plate_width"],
    ]
    terms += [np.log1p(gap / scale) for scale in (0.2 * shape["toe_radius"], 0.2 * leg)]
    if "depth" not in shape:
        return [*terms, side / (side + length)]
    depth = shape["depth"]
    share = depth / shape["plate_thickness"]
    return [*terms, np.log(share), share, np.log1p(depth / shape["toe_radius"]), np.log1p(gap / (0.1 * depth))]


def ligament_terms(shape: Shape) -> list[Floats]:
    """Those that only the crack's own stiffness depends on."""
    beside = np.log1p(-2 * shape["half_length"] / shape["plate_width"])
    if "depth" not in shape:
        return [beside]
    depth = shape["depth"]
    is_two_sided = shape["sides"] - 1
    below = np.log1p(-depth * shape["sides"] / shape["plate_thickness"])
    return [
        beside,
        below,
        is_two_sided * below,
        is_two_sided * depth / shape["plate_thickness"],
        depth / shape["half_length"],
    ]


def handbook_k(shape: Shape, tension: float, bending: float) -> Floats:
    """(point, case) in MPa√m of the flat plate: Newman and Raju's, or Feddersen's σ √(πb sec(πb/W)) if it is through.

    Beyond their ranges they are only smooth functions to divide by.
    """
    length = shape["half_length"]
    width = shape["plate_width"]
    if "depth" in shape:
        return newman_raju(shape["depth"], length, shape["plate_thickness"], width, tension, bending, POINTS)
    return np.asarray(tension * TO_MPA_ROOT_M * np.sqrt(math.pi * length / np.cos(math.pi * length / width)))[None]
