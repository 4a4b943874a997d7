"""The front of a crack under a face that is not flat, as where a ground toe turns a corner."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from weldk.core.types import Floats, Mask
from weldk.geometry.front import EllipticalFront


@dataclass(frozen=True)
class GroovedFront(EllipticalFront):
    """The half ellipse through both ends of the mouth whose middle is `semi_depth` below the face there.

    `face` gives the face's z from y. Where the ends differ in height, the ellipse is sheared. It is upright.
    """

    face: Callable[[Floats], Floats] = field(kw_only=True)

    @cached_property
    def _axes(self) -> Floats:
        """Its centre, and from there to the +y end and to the deepest point."""
        low, middle, high = self.face(self.offset + self.half_length * np.array([-1.0, 0.0, 1.0]))
        level = (low + high) / 2
        return np.array(
            [[0, self.offset, level], [0, self.half_length, high - level], [0, 0, middle - self.semi_depth - level]]
        )

    @cached_property
    def _upright(self) -> EllipticalFront:
        depth = -self._axes[2, 2]
        room = (*self.room[:2], self.room[2] + self._axes[0, 2])
        return EllipticalFront(depth, self.half_length, 0, room, offset=self.offset, is_full_width=self.is_full_width)

    def in_flat_plate(self, thickness: float) -> EllipticalFront:
        return replace(self._upright, semi_depth=self.semi_depth)

    def _radius(self, angle: Floats) -> Floats:
        return np.asarray(np.column_stack([np.cos(angle), np.sin(angle)]) @ self._axes[1:])

    def point(self, angle: Floats) -> Floats:
        return np.asarray(self._axes[0] + self._radius(angle))

    def speed(self, angle: Floats) -> Floats:
        return np.asarray(np.linalg.norm(self._radius(angle + math.pi / 2), axis=1))

    def forward(self, angle: Floats) -> Floats:
        return np.asarray(np.cross(self.normal, self._radius(angle + math.pi / 2)) / self.speed(angle)[:, None])

    def curvature(self, angle: Floats) -> Floats:
        return self._upright.semi_depth * self.half_length / self.speed(angle) ** 3

    def nearest(self, points: Floats) -> Floats:
        """By Newton's method, from the upright ellipse's."""
        upright = points.copy()
        upright[:, 2] -= self._axes[0, 2] + (points[:, 1] - self.offset) * self._axes[1, 2] / self.half_length
        angle = self._upright.nearest(upright)
        for _ in range(4):
            radius = self._radius(angle)
            tangent = self._radius(angle + math.pi / 2)
            residual = points - self._axes[0] - radius
            square = np.sum(tangent**2, axis=1)
            angle = angle + np.sum(residual * tangent, axis=1) / np.maximum(
                square + np.sum(residual * radius, axis=1), square / 4
            )
        return angle

    def has_cover(self, least: float) -> bool:
        """Whether all of the front lies well within the steel."""
        return bool(self._axes[2, 2] < 0 and self._cover(np.linspace(*self.span, 181)).min() >= least)

    def _cover(self, angle: Floats) -> Floats:
        """The depth of steel over the front ÷ that over the ellipse's long axis."""
        angle = np.clip(np.abs(angle), 0.02, math.pi - 0.02)
        _, y, z = self.point(angle).T
        return np.asarray((self.face(y) - z) / (self._upright.semi_depth * np.sin(angle)))

    def clearance(self, angle: Floats) -> Floats:
        return np.asarray(self._upright.clearance(angle) * np.minimum(self._cover(angle), 1))

    def behind(self, angle: Floats, distance: Floats) -> Floats:
        points = super().behind(angle, distance)
        points[..., 2] = np.minimum(points[..., 2], self.face(points[..., 1].ravel()).reshape(distance.shape))
        return points

    def from_flat(self, points: Floats) -> tuple[Mask, Floats]:
        x, y, z = points.T
        cosine = (y - self.offset) / self.half_length
        is_on_crack = (np.abs(x) < 1e-9) & (z < 1e-9) & (np.hypot(cosine, z / self.semi_depth) < 1 + 1e-7)
        angle = np.arccos(cosine[is_on_crack].clip(-1, 1))
        top = self.face(y[is_on_crack])
        share = (-z[is_on_crack] / np.maximum(self.semi_depth * np.sin(angle), 1e-12)).clip(0, 1)
        return is_on_crack, top + share * (self.point(angle)[:, 2] - top)
