"""The cross-section of the fillet weld. Heights are from the toe, which in a groove is its bottom."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.types import Floats

FLANK_LENGTH = 1.0  # mm of straight flank above the toe arc
FULL_PENETRATION = 100.0  # mm, which fuses the thickest attachment
BULGE = 0.025  # of the chord of the weld's face
_LEAST_FACE = 0.2  # mm of each leg that must be left for the face
_DEEPEST_GROOVE = 0.3  # of its radius, at which its wall is 45° steep


@dataclass(frozen=True, kw_only=True)
class Weld(Section, name="weld", title=say("Weld")):
    """A boxing weld. Lengths in mm.

    `flank_angle` is the angle in air between plate and flank, in degrees. A value below 90 is taken
    as the weld's own angle and kept as 180 minus it. The root is fused for `penetration` from each of its edges.
    A toe that is ground has a groove `groove_depth` deep, whose radius is `toe_radius`.
    """

    leg_plate: float = key(say("Leg on the plate"), "mm", "s_p", range=(2, 50), is_basic=True)
    leg_gusset: float = key(say("Leg on the gusset"), "mm", "s_g", range=(2, 50), is_basic=True)
    toe_radius: float = key(
        say("Toe radius"),
        "mm",
        "ρ",
        is_basic=True,
        help=say("From 0.05 mm to the largest arc that fits within both legs."),
    )
    flank_angle: float = key(
        say("Flank angle"),
        "°",
        "θ",
        range=(15, 165),
        is_basic=True,
        help=say("It is measured in air. A value below 90° is the weld's own angle."),
    )
    penetration: float = key(
        say("Root penetration"),
        "mm",
        "p",
        default=0.0,
        range=(0, FULL_PENETRATION),
        absent_means=0,
        help=say("The root is fused this far from each edge. Half the attachment's thickness fuses all of it."),
    )
    groove_depth: float = key(
        say("Depth of the groove"),
        "mm",
        "d",
        default=0.0,
        absent_means=0,
        help=say("Of a ground toe. The toe radius is then that of the burr."),
    )

    def _check(self) -> None:
        if self.flank_angle < 90:
            object.__setattr__(self, "flank_angle", round(180 - self.flank_angle, 10))
        largest = float(largest_toe_radius(self.leg_plate, self.leg_gusset, own_angle(self)))
        why = say("the toe arc and 1 mm of flank must fit within both legs")
        require_range("weld.toe_radius", self.toe_radius, 0.05, min(largest, 30), why=why)
        why = say("with a ground toe, weld.toe_radius is the burr's, and the groove is at most 0.3 of that deep")
        require_range("weld.groove_depth", self.groove_depth, 0, _DEEPEST_GROOVE * self.toe_radius, why=why)


def largest_toe_radius(leg_plate: Floats | float, leg_gusset: Floats | float, slope: Floats | float) -> Floats:
    """In mm, whose arc fits within both legs, with the flank at the slope θ in radians.

    ρ ≤ (s_p − f − l cos θ) / sin θ and ρ ≤ (s_g − f − l sin θ) / (1 − cos θ), with l the flank and f the least face.
    """
    along = (leg_plate - _LEAST_FACE - FLANK_LENGTH * np.cos(slope)) / np.sin(slope)
    return np.asarray(
        np.minimum(along, (leg_gusset - _LEAST_FACE - FLANK_LENGTH * np.sin(slope)) / (1 - np.cos(slope)))
    )


def own_angle(weld: Weld) -> float:
    """The slope of the flank, in radians."""
    return math.radians(180 - weld.flank_angle)


def groove_width(weld: Weld) -> float:
    """√(d (2ρ − d)) in mm: from the toe to where the groove meets the plate's face."""
    return math.sqrt(weld.groove_depth * (2 * weld.toe_radius - weld.groove_depth))


def height_beyond_toe(weld: Weld, distance: Floats) -> Floats:
    """Of the groove's outer wall and then of the plate, at these distances from the attachment."""
    beyond = np.clip(distance - weld.leg_plate, 0, weld.toe_radius)
    # Both are squared alike: Python's power can differ from NumPy's in the last bit, and leave less than zero.
    below_centre = np.sqrt(np.square(weld.toe_radius) - np.square(beyond))
    return np.asarray(np.minimum(weld.toe_radius - below_centre, weld.groove_depth))


def arc_point(weld: Weld, slope: float) -> Floats:
    """(distance from the gusset, height) in mm of the point where the toe arc has this slope."""
    radius = weld.toe_radius
    return np.array([weld.leg_plate - radius * math.sin(slope), radius * (1 - math.cos(slope))])


def profile_controls(weld: Weld, start_slope: float = 0.0) -> tuple[Floats, Floats]:
    """Control points (7, 2) and weights of the profile as three rational quadratic Bézier pieces.

    The pieces are the toe arc from `start_slope` (radians), the straight flank, and the face: the
    parabola through the point that stands out from its chord. Source: PWRI report No. 597.
    """
    slope = own_angle(weld)
    half_turn = (slope - start_slope) / 2
    start = arc_point(weld, start_slope)
    arc_end = arc_point(weld, slope)
    tangent = np.array([-math.cos(start_slope), math.sin(start_slope)])
    arc_corner = start + weld.toe_radius * math.tan(half_turn) * tangent
    flank_end = arc_end + FLANK_LENGTH * np.array([-math.cos(slope), math.sin(slope)])
    top = np.array([0.0, weld.leg_gusset + weld.groove_depth])
    chord = top - flank_end
    # A parabola passes half-way between its chord and its middle control point.
    face_corner = (top + flank_end) / 2 + 2 * BULGE * np.array([chord[1], -chord[0]])
    points = [start, arc_corner, arc_end, (arc_end + flank_end) / 2, flank_end, face_corner, top]
    return np.array(points), np.array([1, math.cos(half_turn), 1, 1, 1, 1, 1])


def profile_points(weld: Weld, per_piece: int = 16) -> Floats:
    """Points (distance from the gusset, height) in mm along the profile, from the toe upward."""
    points, weights = profile_controls(weld)
    along = np.linspace(0, 1, per_piece)[:, None]
    bernstein = np.hstack([(1 - along) ** 2, 2 * along * (1 - along), along**2])
    pieces = []
    for first in (0, 2, 4):
        blend = bernstein * weights[first : first + 3]
        pieces.append(blend @ points[first : first + 3] / blend.sum(axis=1, keepdims=True))
    return np.vstack(pieces)


def onto_profile(weld: Weld, section: Floats) -> Floats:
    """The nearest points of the plate's face and the weld to `section`, both as (distance from the gusset, height)."""
    centre = np.array([weld.leg_plate, weld.toe_radius])
    radius = weld.toe_radius
    slope = np.arctan2(*(centre - section).T).clip(0, own_angle(weld))
    on_arc = centre - radius * np.column_stack([np.sin(slope), np.cos(slope)])
    # Beyond the toe a point moves straight up or down, which keeps a crack's mouth in its plane.
    is_beyond = section[:, 0] > weld.leg_plate
    on_arc[is_beyond] = np.column_stack([section[is_beyond, 0], height_beyond_toe(weld, section[is_beyond, 0])])
    # The flank is straight, and the face so nearly that two Newton steps from its chord find the point.
    arc_end, _, start, corner, top = profile_controls(weld)[0][2:]
    on_flank = arc_end + np.outer(_share_along(section - arc_end, start - arc_end), start - arc_end)
    share = _share_along(section - start, top - start)[:, None]
    for _ in range(3):
        on_face = (1 - share) ** 2 * start + 2 * share * (1 - share) * corner + share**2 * top
        tangent = 2 * ((1 - share) * (corner - start) + share * (top - corner))
        step = np.sum((section - on_face) * tangent, axis=1) / np.sum(tangent**2, axis=1)
        share = (share + step[:, None]).clip(0, 1)
    candidates = np.stack([on_arc, on_flank, on_face])
    nearest = np.sum((candidates - section) ** 2, axis=2).argmin(axis=0)
    return np.asarray(candidates[nearest, np.arange(len(section))])


def _share_along(offsets: Floats, span: Floats) -> Floats:
    return np.asarray((offsets @ span / (span @ span)).clip(0, 1))
