"""A front of any smooth outline, on a flat or a curved surface."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from weldk.core.types import Floats, FrontNodes
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import ANGLES, FourierFront
from weldk.geometry.front import Front

_TABLE = np.radians(np.arange(-135.0, 226.0))  # every span, and some way beyond its ends
_FASTEST_WIDENING = 1.0  # of the clearance, for each mm along the front


def seen_at(nodes: FrontNodes) -> Floats:
    """(y, z)."""
    return np.column_stack([nodes.real, -nodes.imag])


def plane_under(outline: FourierFront, inclination: float, is_buried: bool = False) -> CrackSurface:
    seen = seen_at(outline.stations())
    low, high = (edge(seen, axis=0) + sign * np.ptp(seen, axis=0) / 4 for edge, sign in ((np.min, -1), (np.max, 1)))
    return CrackSurface.plane(inclination, low, high * [1, is_buried])


@dataclass(frozen=True, eq=False)
class FreeFront(Front):
    """Unless `is_full_width`, the part at y ≥ 0.

    `walls` are the x behind it, the y either side and the depth below it.
    """

    outline: FourierFront
    surface: CrackSurface
    walls: tuple[float, float, float, float]
    buried: bool = False
    is_full_width: bool = False

    is_flat = False

    @property
    def span(self) -> tuple[float, float]:
        return (-math.pi / 2 if self.buried else 0.0, math.pi if self.is_full_width else math.pi / 2)

    @property
    def free_ends(self) -> tuple[bool, bool]:
        return (not self.buried, self.is_full_width)

    @property
    def normal(self) -> Floats:
        return np.array([1.0, 0.0, 0.0])

    @property
    def symmetry_faces(self) -> tuple[str, ...]:
        return () if self.is_full_width else ("centre",)

    @property
    def deepest_angle(self) -> float:
        """Along a level front, the one nearest its middle."""
        angles = ANGLES[self.span[1] + 1e-9 >= ANGLES]
        depths = self.outline.at(angles).imag
        return float(min(angles[depths > 0.999 * depths.max()], key=lambda angle: abs(angle - math.pi / 2)))

    @cached_property
    def _tables(self) -> dict[str, Any]:
        from scipy.interpolate import CubicSpline

        seen = seen_at(self.outline.at(_TABLE))
        points = np.column_stack([self.surface.x(seen), seen])
        curve = CubicSpline(_TABLE, points)
        speed = np.linalg.norm(curve(_TABLE, 1), axis=1)
        tangent = curve(_TABLE, 1) / speed[:, None]
        normal = np.insert(-self.surface.gradients(seen), 0, 1, axis=1)
        forward = np.cross(normal, tangent)
        forward /= np.linalg.norm(forward, axis=1, keepdims=True)
        axes = np.stack([forward, np.cross(tangent, forward), tangent], axis=1)
        turning = CubicSpline(_TABLE, axes)
        spin = np.sum(turning(_TABLE, 1)[:, [1, 2, 0]] * axes[:, [2, 0, 1]], axis=2) / speed[:, None]
        return {"point": curve, "axes": turning, "spin": CubicSpline(_TABLE, spin), "speed": speed}

    @cached_property
    def _clearances(self) -> Floats:
        """The largest circle that touches the outline there and nowhere else, on either side, within the walls."""
        nodes = self.outline.at(_TABLE)
        along = self.outline.at(_TABLE, 1)
        chords = self.outline.at(np.radians(np.arange(0.5, 360, 2))) - nodes[:, None]
        aside = np.abs((chords * (along.conj() / np.abs(along))[:, None]).imag)
        radii = np.min(np.abs(chords) ** 2 / np.maximum(2 * aside, 1e-300), axis=1)
        x, y, z = self.point(_TABLE).T
        rear, low, high, bottom = self.walls
        radii = np.min([radii, x - rear, y - low, high - y, z + bottom], axis=0)
        length = np.cumsum(self._tables["speed"]) * (_TABLE[1] - _TABLE[0])
        return np.asarray(np.min(radii + _FASTEST_WIDENING * np.abs(length - length[:, None]), axis=1))

    def point(self, angle: Floats) -> Floats:
        return np.asarray(self._tables["point"](angle))

    def axes(self, angle: Floats) -> Floats:
        return np.asarray(self._tables["axes"](angle))

    def forward(self, angle: Floats) -> Floats:
        return self.axes(angle)[:, 0]

    def speed(self, angle: Floats) -> Floats:
        return np.asarray(np.interp(angle, _TABLE, self._tables["speed"]))

    def spin(self, angle: Floats) -> Floats:
        return np.asarray(self._tables["spin"](angle))

    def curvature(self, angle: Floats) -> Floats:
        return np.asarray(np.linalg.norm(self.spin(angle)[:, :2], axis=1))

    def clearance(self, angle: Floats) -> Floats:
        return np.interp(angle, _TABLE, self._clearances)

    def nearest(self, points: Floats) -> Floats:
        """By Newton's method, from the nearest of some points along it."""
        first, last = self.span
        curve = self._tables["point"]
        starts = np.linspace(first, last, round(math.degrees(last - first) / 3) + 1)
        marks = curve(starts)
        angle = starts[np.argmax(points @ marks.T - np.sum(marks**2, axis=1) / 2, axis=1)]
        for _ in range(3):
            residual = points - curve(angle)
            tangent = curve(angle, 1)
            square = np.einsum("pi,pi->p", tangent, tangent)
            bend = np.maximum(square - np.einsum("pi,pi->p", residual, curve(angle, 2)), square / 4)
            angle = angle + (np.einsum("pi,pi->p", residual, tangent) / bend).clip(-0.06, 0.06)
        return np.asarray(angle)

    def beside(self, points: Floats) -> Floats:
        return np.asarray(points[:, 0] - self.surface.x(points[:, 1:]))

    def behind(self, angle: Floats, distance: Floats) -> Floats:
        points = super().behind(angle, distance)
        tangent = self.axes(angle)[:, None, 2]
        if not self.buried:  # a path that would leave the plate is moved along the front, which keeps its distance
            rise = tangent[..., 2:]
            points -= tangent * points[..., 2:].clip(0) * rise / np.maximum(rise**2, 0.05)
            points[..., 2] = np.minimum(points[..., 2], 0)
        return self.onto_faces(points.reshape(-1, 3)).reshape(points.shape)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_tables"}
