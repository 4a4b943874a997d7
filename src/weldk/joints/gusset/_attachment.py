"""The gusset and its boxing weld, as faces standing on the plate.

The toe arc is tangent to the plate, and the crack's mouth is tangent to the toe where that turns the
corner. Both tangencies would give elements of zero angle. So Gmsh gets a solid in which the foot of
the arc is pressed flat into the plate's face, and `lift` raises the surface nodes to the true shape
before the volume is filled. The mouth then always lies on one flat face, wherever the crack ends.
"""

import math

import numpy as np

from weldk._types import Floats
from weldk.geometry._weld import Weld, arc_point, onto_profile, own_angle, profile_controls
from weldk.joints._joint import Joint
from weldk.joints.plate._recipe import Attachment
from weldk.mesh._shapes import Shapes


def _pressed_slope(weld: Weld) -> float:
    return min(math.radians(35), 0.8 * own_angle(weld))


def pressed_width(weld: Weld) -> float:
    """How much of the arc, in mm behind the toe, belongs to the plate's face."""
    return weld.toe_radius * math.sin(_pressed_slope(weld))


def _pressed_by(weld: Weld, distance: Floats) -> Floats:
    """How far the surface is pressed down at this distance from the gusset."""
    edge_distance, edge_height = arc_point(weld, _pressed_slope(weld))
    behind_toe = np.clip(weld.leg_plate - distance, 0, weld.toe_radius)
    on_arc = weld.toe_radius - np.sqrt(weld.toe_radius**2 - behind_toe**2)
    return np.asarray(np.where(distance > edge_distance, on_arc, edge_height * distance / edge_distance))


def distance_from_gusset(joint: Joint, weld: Weld, points: Floats) -> Floats:
    ahead, aside = points[:, 0] + weld.leg_plate, points[:, 1] - joint.gusset_thickness / 2
    return np.asarray(np.hypot(ahead.clip(0), aside.clip(0)))


def lift(joint: Joint, weld: Weld, points: Floats, height: Floats) -> Floats:
    """How far to raise points that are `height` above the attachment's face of the plate."""
    distance = distance_from_gusset(joint, weld, points)
    # Below the surface the lift dies out above the 45° line from the toe, so no crack is moved.
    reach = np.clip(weld.leg_plate - distance, 1e-12, 0.45 * joint.plate_thickness)
    return np.asarray(_pressed_by(weld, distance) * np.clip(1 + height / reach, 0, 1))


def onto_surface(joint: Joint, weld: Weld, level: float, up: int, points: Floats) -> Floats:
    """The nearest points of the face z = `level` and of the weld that stands on it, pointing along `up`."""
    outward = (points[:, :2] - [-weld.leg_plate, joint.gusset_thickness / 2]).clip(0)
    distance = np.hypot(*outward.T)
    section = onto_profile(weld, np.column_stack([distance, up * (points[:, 2] - level)]))
    plan = points[:, :2] + outward * ((section[:, 0] - distance) / np.maximum(distance, 1e-12))[:, None]
    return np.column_stack([plan, level + up * section[:, 1]])


def add_attachment(shapes: Shapes, joint: Joint, weld: Weld, level: float, up: float) -> Attachment:
    """Add the attachment on the face z = `level`, pointing along `up` (1 or -1)."""
    end, side = -weld.leg_plate, joint.gusset_thickness / 2
    middle = end - joint.gusset_length / 2
    controls, weights = profile_controls(weld, _pressed_slope(weld))
    edge_distance, edge_height = controls[0]
    heights = controls[:, 1] - edge_height * controls[:, 0] / edge_distance
    positions = zip(end + controls[:, 0], level + up * heights, strict=True)
    points = [shapes.point(x, 0, z) for x, z in positions]
    # Knots at the pieces' lengths keep the parameter near the arc length.
    lengths = np.linalg.norm(np.diff(controls[::2], axis=0), axis=1)
    knots = np.concatenate([[0], np.cumsum(lengths)])
    profile = shapes.occ.addBSpline(points, -1, 2, weights, knots, [3, 2, 2, 3])
    shapes.join(points[0], points[-1], profile)

    across = shapes.occ.extrude([(1, profile)], 0, side, 0)
    corner = shapes.occ.revolve(across[:1], end, side, 0, 0, 0, 1, math.pi / 2)
    along = shapes.occ.extrude(corner[:1], middle - end, 0, 0)
    weld_faces = [swept[1][1] for swept in (across, corner, along)]
    shapes.occ.synchronize()
    for face in weld_faces:
        for _, curve in shapes.model.getBoundary([(2, face)], oriented=False):
            ends = shapes.model.getAdjacencies(1, curve)[1]
            if len(set(ends)) == 2:
                shapes.join(int(ends[0]), int(ends[1]), curve)

    def ends_of(curve: int) -> list[int]:
        tags = [int(tag) for tag in shapes.model.getAdjacencies(1, curve)[1]]
        return sorted(tags, key=lambda tag: up * shapes.model.getValue(0, tag, [])[2])

    stations = [ends_of(curve) for curve in (profile, across[0][1], corner[0][1], along[0][1])]
    foot, crown = [station[0] for station in stations], [station[1] for station in stations]
    plan = [(end, 0.0), (end, side), (middle, side), (middle, 0.0)]
    top = [shapes.point(x, y, level + up * joint.gusset_height) for x, y in plan]
    root = [shapes.point(x, y, level) for x, y in plan]
    gusset_faces = [
        shapes.face(crown[0], crown[1], top[1], top[0]),
        shapes.face(crown[2], crown[3], top[2], top[1]),
        shapes.face(*top),
    ]
    return Attachment(
        other_faces=gusset_faces,
        weld_faces=weld_faces,
        foot=foot,
        on_centre_line=[foot[0], crown[0], top[0], top[3], root[3]],
        on_middle=[foot[3], crown[3], top[2], top[3], root[3]],
        root=root,
    )
