"""The weld's surface, as Gmsh gets it and as it truly is.

The toe arc is tangent to the plate, and the crack's mouth is tangent to the toe where that turns a
corner. Both tangencies would give elements of zero angle. So Gmsh gets a solid in which the foot of
the arc, and all that lies outside a groove, is pressed flat to the level of the toe. `lift` raises the surface
nodes to the true shape before the volume is filled. The mouth then always lies on one flat face, wherever it ends.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.weld import Weld, arc_point, height_beyond_toe, onto_profile, own_angle, profile_controls
from weldk.joints.plate.piece import Ground


def _pressed_slope(weld: Weld) -> float:
    return min(math.radians(35), 0.8 * own_angle(weld))


def pressed_width(weld: Weld) -> float:
    """How much of the arc, in mm behind the toe, belongs to the plate's face."""
    return weld.toe_radius * math.sin(_pressed_slope(weld))


def _pressed_by(weld: Weld, distance: Floats) -> Floats:
    """How far the surface is pressed down at this distance from the attachment."""
    edge_distance, edge_height = arc_point(weld, _pressed_slope(weld))
    behind_toe = np.clip(weld.leg_plate - distance, 0, weld.toe_radius)
    on_arc = weld.toe_radius - np.sqrt(np.square(weld.toe_radius) - np.square(behind_toe))
    return np.asarray(np.where(distance > edge_distance, on_arc, edge_height * distance / edge_distance))


@dataclass(frozen=True)
class Footprint:
    """An attachment `length` long and 2 × `side` wide, in mm, with a weld all round it."""

    weld: Weld
    length: float
    side: float

    @property
    def ends(self) -> tuple[float, float]:
        """The x of its far and its near end."""
        return -self.weld.leg_plate - self.length, -self.weld.leg_plate

    def _outward(self, points: Floats) -> Floats:
        far, near = self.ends
        return np.asarray(points[:, :2] - points[:, :2].clip([far, -self.side], [near, self.side]))

    def distance(self, points: Floats) -> Floats:
        """From the attachment, in plan."""
        return np.asarray(np.hypot(*self._outward(points).T))

    def lift(self, points: Floats, height: Floats, thickness: float) -> Floats:
        """How far to raise points that are `height` above the level of this attachment's toe."""
        weld = self.weld
        distance = self.distance(points)
        # Below the surface the lift dies out above the 45° line from the toe, so no crack is moved.
        reach = np.clip(weld.leg_plate - distance, 1e-12, 0.45 * thickness)
        outside = height_beyond_toe(weld, distance) * np.clip(1 + height / (0.45 * thickness), 0, 1)
        return np.asarray(_pressed_by(weld, distance) * np.clip(1 + height / reach, 0, 1) + outside)

    def onto_surface(self, level: float, up: int, points: Floats) -> Floats:
        """The nearest points of the plate's face and the weld, whose toe is at z = `level`, pointing along `up`."""
        outward = self._outward(points)
        distance = np.hypot(*outward.T)
        section = onto_profile(self.weld, np.column_stack([distance, up * (points[:, 2] - level)]))
        plan = points[:, :2] + outward * ((section[:, 0] - distance) / np.maximum(distance, 1e-12))[:, None]
        return np.column_stack([plan, level + up * section[:, 1]])


def add_profile(ground: Ground, weld: Weld, x: float, y: float, outward: int = 1) -> int:
    """The weld's pressed profile, for an attachment's face at `x` that looks along `outward` (1 or -1)."""
    shapes = ground.shapes
    controls, weights = profile_controls(weld, _pressed_slope(weld))
    edge_distance, edge_height = controls[0]
    heights = controls[:, 1] - edge_height * controls[:, 0] / edge_distance
    positions = zip(x + outward * controls[:, 0], ground.level + ground.up * heights, strict=True)
    points = [shapes.point(along, y, z) for along, z in positions]
    # Knots at the pieces' lengths keep the parameter near the arc length.
    lengths = np.linalg.norm(np.diff(controls[::2], axis=0), axis=1)
    knots = np.concatenate([[0], np.cumsum(lengths)])
    return shapes.join(points[0], points[-1], shapes.occ.addBSpline(points, -1, 2, weights, knots, [3, 2, 2, 3]))


def record_edges(ground: Ground, faces: list[int]) -> None:
    """Of faces that were swept, so that the flat faces beside them share their edges."""
    shapes = ground.shapes
    shapes.occ.synchronize()
    for face in faces:
        for _, curve in shapes.model.getBoundary([(2, face)], oriented=False):
            ends = shapes.model.getAdjacencies(1, curve)[1]
            if len(set(ends)) == 2:
                shapes.join(int(ends[0]), int(ends[1]), curve)


def foot_and_crown(ground: Ground, profile: int) -> list[int]:
    model: Any = ground.shapes.model
    tags = [int(tag) for tag in model.getAdjacencies(1, profile)[1]]
    return sorted(tags, key=lambda tag: ground.up * model.getValue(0, tag, [])[2])
