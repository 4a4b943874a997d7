"""The joints that the FE model takes."""

import math
from dataclasses import replace

import numpy as np

from weldk.core.errors import require_range
from weldk.core.messages import say
from weldk.tubular.joint import TubularJoint, brace_sizes, chord_length, overlaps, size_keys, weld_leg
from weldk.tubular.seams import FLATTEST, seams_of
from weldk.tubular.toes import Toe, toes_of

OVERLAPS = (0.2, 0.75)  # shares of the shorter footprint
LEAST_BETWEEN_BRACES = 30.0  # degrees


def require_meshable(joint: TubularJoint) -> None:
    diameter = joint.chord_diameter
    why = say("for the FE model")
    widest = min(0.9 * diameter, diameter * math.cos(2 * weld_leg(joint) / diameter + 0.2))
    for name, size in brace_sizes(joint).items():
        keys = size_keys(name)
        require_range(keys[0], size.diameter, 0.1 * diameter, widest, why=why)
        require_range(keys[2], size.angle, 30, 90, "degrees", why)
    if overlaps(joint):
        why = say("the FE model needs a clear overlap, and walls that cross at a toe")
        require_range("tubular.gap", joint.gap, *overlap_range(joint), why=why)
    elif joint.type in ("K", "TK"):
        why = say("the FE model needs room between the welds for the extrapolation points, or else an overlap")
        require_range("tubular.gap", joint.gap, least_gap(joint), 10 * diameter, why=why)
    crowns = np.array([0, math.pi])
    reach = max(np.abs(seam.toes(crowns)[0][:, 0]).max() for seam in seams_of(joint) if seam.is_on_chord)
    why = say("the chord's ends must be clear of the welds")
    require_range("tubular.chord_length", chord_length(joint), 2 * reach + diameter / 2, 40 * diameter, why=why)


def _require_angle_between_braces(joint: TubularJoint) -> None:
    sizes = brace_sizes(joint)
    why = say("in the FE model, braces that overlap must be 30° apart")
    if joint.type == "TK":
        steepest = dict.fromkeys(("first", "second"), 90 - LEAST_BETWEEN_BRACES)
    elif joint.second_angle is None:
        steepest = {"first": 90 - LEAST_BETWEEN_BRACES / 2}
    else:
        steepest = {"second": min(90, 180 - LEAST_BETWEEN_BRACES - joint.angle)}
    for name, angle in steepest.items():
        require_range(size_keys(name)[2], sizes[name].angle, 30, angle, "degrees", why)


def least_gap(joint: TubularJoint) -> float:
    """That at which each far point is as clear of the other weld as its near point is of its own."""
    crown = np.zeros(1)

    def leg(toe: Toe) -> float:
        return float(np.linalg.norm(toe.path(crown, 0) - toe.seam.meeting(crown)))

    on_chord = [toe for toe in toes_of(joint) if toe.is_on_chord]
    each = 2 * max(map(leg, on_chord)) + max(np.sum(toe.distances(crown)) for toe in on_chord)
    return round((len(on_chord) - 1) * float(each), 6)


def overlap_range(joint: TubularJoint) -> tuple[float, float]:
    """Of `gap`. As like braces overlap more, their walls come to be tangent where they reach the chord."""
    _require_angle_between_braces(joint)
    sizes = brace_sizes(joint).values()
    least, most = (-share * min(size.footprint for size in sizes) for share in OVERLAPS)
    if joint.type == "TK":  # the diagonals must stay apart under the middle brace
        outer = replace(joint, type="K", gap=1, middle_stress_ratio=0)
        least = 2 * least
        most = max(2 * most, least_gap(outer) - joint.brace_diameter)

    def has_toes(gap: float) -> bool:
        between = [seam for seam in seams_of(replace(joint, gap=gap)) if not seam.is_on_chord]
        return all(seam.dihedral(np.radians(seam.degrees)).max() <= FLATTEST for seam in between)

    allowed = next((gap for gap in np.linspace(most, least, 23).tolist() if has_toes(gap)), least)
    return max(allowed, most), least
