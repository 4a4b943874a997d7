"""Crack fronts as curves in space, for the mesher and for both K methods.

A front is parametrised by an angle in radians: 0 at the surface, π/2 at the deepest point and, in a model of the
whole width, π at the other end. Its local axes are e1, forward in the crack's plane;
e2, the plane's normal, away from the attachment; e3 = e1 × e2.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldk.core.types import Floats, Mask

_ACROSS = np.array([0.0, 1.0, 0.0])


class Front(ABC):
    is_flat = True

    @property
    @abstractmethod
    def span(self) -> tuple[float, float]:
        """The first and last angle in the model."""

    @property
    @abstractmethod
    def free_ends(self) -> tuple[bool, bool]:
        """Whether each end is on a free surface. If not, it is on a plane of symmetry."""

    @property
    @abstractmethod
    def normal(self) -> Floats:
        """e2 or, if the crack is curved, a direction on that side of all of it."""

    @property
    @abstractmethod
    def symmetry_faces(self) -> tuple[str, ...]:
        """The mesh's faces of symmetry on which it ends."""

    @property
    def deepest_angle(self) -> float:
        return math.pi / 2

    def in_flat_plate(self, thickness: float) -> "Front":
        """As it is built, in a solid whose grooves are pressed flat."""
        return self

    def from_flat(self, points: Floats) -> tuple[Mask, Floats] | None:
        """Which points lie on the crack as it is built, and their true z. None if they move with the solid."""
        return None

    def conic_corner(self, start: float, end: float) -> Floats | None:
        """Of an ellipse, where the tangents at two angles a right angle apart meet."""
        return None

    @abstractmethod
    def point(self, angle: Floats) -> Floats: ...

    @abstractmethod
    def forward(self, angle: Floats) -> Floats:
        """e1."""

    @abstractmethod
    def speed(self, angle: Floats) -> Floats:
        """Length of front per radian, in mm."""

    @abstractmethod
    def curvature(self, angle: Floats) -> Floats: ...

    @abstractmethod
    def nearest(self, points: Floats) -> Floats:
        """The angle of the point of the front that is nearest to each of `points`."""

    @abstractmethod
    def clearance(self, angle: Floats) -> Floats:
        """The radius in mm within which the field is that of this piece of front alone."""

    def spin(self, angle: Floats) -> Floats:
        """How fast the axes turn about e1, e2 and e3, in radians for each mm along e3."""
        return np.outer(self.curvature(angle), [0, -1, 0])

    def onto_faces(self, points: Floats) -> Floats:
        """From near the crack's surface onto it, along x."""
        return np.asarray(points - np.outer(self.beside(points), [1, 0, 0]))

    def beside(self, points: Floats) -> Floats:
        """How far along x each point is from the crack's surface, carried on beyond the front."""
        return np.asarray(points @ self.normal / self.normal[0])

    def project(self, points: Floats) -> Floats:
        return self.point(self.nearest(points))

    def behind(self, angle: Floats, distance: Floats) -> Floats:
        """Points (angle, step, axis) of the crack's faces, at distances (angle, step) behind the front."""
        return np.asarray(self.point(angle)[:, None] - distance[..., None] * self.forward(angle)[:, None])

    def length_scale(self, angle: Floats) -> Floats:
        """The clearance or, if shorter, 30° of the front. Element sizes are fractions of it."""
        return np.asarray(np.minimum(self.clearance(angle), self.speed(angle) * math.radians(30)))

    def window(self, angle: Floats) -> Floats:
        """The half-width, 5° to 10°, over which K is averaged to even out the scatter between elements.

        It is widest where K changes slowly: far from a free surface and from a tight bend.
        """
        least = math.radians(5)
        to_surface = np.abs(angle[:, None] - np.where(self.free_ends, self.span, np.inf)).min(axis=1)
        flatness = self.speed(angle) / self.speed(np.array([0, math.pi / 2])).max()
        return np.asarray(least * (1 + flatness**2 * np.clip((to_surface / least - 1) / 4, 0, 1)))

    def axes(self, angle: Floats) -> Floats:
        """e1, e2 and e3 as the rows of one matrix for each angle."""
        forward = self.forward(angle)
        normal = np.broadcast_to(self.normal, forward.shape)
        return np.stack([forward, normal, np.cross(forward, normal)], axis=1)


@dataclass(frozen=True)
class EllipticalFront(Front):
    """An ellipse about y = `offset`, with `semi_depth` measured in its own plane. Unless `is_full_width`, its +y half.

    `room` is the distance from its centre to the nearest boundary along -x, ±y and -z.
    """

    semi_depth: float
    half_length: float
    inclination: float
    room: tuple[float, float, float]
    buried: bool = False
    offset: float = 0.0
    is_full_width: bool = False

    @property
    def span(self) -> tuple[float, float]:
        return (-math.pi / 2 if self.buried else 0.0, math.pi if self.is_full_width else math.pi / 2)

    @property
    def free_ends(self) -> tuple[bool, bool]:
        return (not self.buried, self.is_full_width)

    @property
    def normal(self) -> Floats:
        return np.array([math.cos(self.inclination), 0.0, -math.sin(self.inclination)])

    @property
    def symmetry_faces(self) -> tuple[str, ...]:
        return () if self.is_full_width else ("centre",)

    def conic_corner(self, start: float, end: float) -> Floats:
        return np.asarray(self.point(np.array([start, end])).sum(axis=0) - self.offset * _ACROSS)

    @property
    def down(self) -> Floats:
        return np.array([-math.sin(self.inclination), 0.0, -math.cos(self.inclination)])

    def point(self, angle: Floats) -> Floats:
        across = self.offset + self.half_length * np.cos(angle)
        down = self.semi_depth * np.sin(angle)
        return np.asarray(np.outer(across, _ACROSS) + np.outer(down, self.down))

    def forward(self, angle: Floats) -> Floats:
        speed = self.speed(angle)
        across = self.semi_depth * np.cos(angle) / speed
        down = self.half_length * np.sin(angle) / speed
        return np.outer(across, _ACROSS) + np.outer(down, self.down)

    def speed(self, angle: Floats) -> Floats:
        return np.hypot(self.half_length * np.sin(angle), self.semi_depth * np.cos(angle))

    def curvature(self, angle: Floats) -> Floats:
        return self.semi_depth * self.half_length / self.speed(angle) ** 3

    def nearest(self, points: Floats) -> Floats:
        a = self.semi_depth
        b = self.half_length
        down = points @ self.down
        across = points[:, 1] - self.offset
        pull_down = a * np.abs(down)
        pull_across = b * np.abs(across)

        def slope(tangent: Floats) -> Floats:
            """Of tan(angle/2), which needs no trigonometry. A quadrant holds just one root."""
            sine = 2 * tangent
            cosine = 1 - tangent * tangent
            return np.asarray(
                (b * b - a * a) * sine * cosine + (pull_down * cosine - pull_across * sine) * (2 - cosine)
            )

        tangent = np.full(len(points), 0.5)
        step = 0.5
        for _ in range(13):
            step /= 2
            tangent += np.copysign(step, slope(tangent))
        low, high = slope(tangent - step), slope(tangent + step)  # a secant doubles the digits
        tangent += step * np.clip((low + high) / np.maximum(low - high, 1e-300), -1, 1)
        angle = np.copysign(2 * np.arctan(tangent), down)
        return np.asarray(np.where(across < 0, math.pi - angle, angle) if self.is_full_width else angle)

    def clearance(self, angle: Floats) -> Floats:
        a = self.semi_depth
        b = self.half_length
        to_long_axis = min(a / b, b / a) * self.speed(angle) * (1 if self.buried else math.cos(self.inclination))
        x, y, z = self.point(angle).T
        to_boundary = np.array(self.room) - np.column_stack([-x, np.abs(y - self.offset), -z])
        return np.asarray(np.minimum(to_long_axis, to_boundary.min(axis=1)))


@dataclass(frozen=True)
class StraightFront(Front):
    """The front at y = `tip` of a through crack that lies on the other `side` (1 or -1) of it.

    The angle runs evenly from 0 on the face z = `top` to π on the other. `room` is the distance to the nearest
    edge or other front.
    """

    tip: float
    thickness: float
    room: float
    is_full_thickness: bool
    side: int = 1
    top: float = 0.0

    @property
    def span(self) -> tuple[float, float]:
        return (0.0, math.pi if self.is_full_thickness else math.pi / 2)

    @property
    def free_ends(self) -> tuple[bool, bool]:
        return (True, self.is_full_thickness)

    @property
    def normal(self) -> Floats:
        return np.array([1.0, 0.0, 0.0])

    @property
    def symmetry_faces(self) -> tuple[str, ...]:
        return () if self.is_full_thickness else ("back",)

    def in_flat_plate(self, thickness: float) -> Front:
        return replace(self, thickness=thickness, top=0.0)

    def point(self, angle: Floats) -> Floats:
        return np.asarray(np.outer(angle, [0, 0, -self.thickness / math.pi]) + np.array([0, self.tip, self.top]))

    def forward(self, angle: Floats) -> Floats:
        return np.tile(self.side * _ACROSS, (len(angle), 1))

    def speed(self, angle: Floats) -> Floats:
        return np.full(len(angle), self.thickness / math.pi)

    def curvature(self, angle: Floats) -> Floats:
        return np.zeros(len(angle))

    def nearest(self, points: Floats) -> Floats:
        return math.pi * (self.top - points[:, 2]) / self.thickness

    def clearance(self, angle: Floats) -> Floats:
        # Near a face the field changes over the distance to that face.
        to_face = self.thickness * (0.1 + np.minimum(angle, math.pi - angle).clip(0) / (2 * math.pi))
        return np.asarray(np.minimum(to_face, self.room))


def onto_nearest(fronts: Sequence[Front], points: Floats) -> Floats:
    candidates = np.stack([front.project(points) for front in fronts])
    nearest = np.sum((candidates - points) ** 2, axis=2).argmin(axis=0)
    return np.asarray(candidates[nearest, np.arange(len(points))])
