"""Where the tubes lie. The chord's axis is x, the braces lie in y = 0, and the model is y ≥ 0.

An azimuth round a brace is 0 at the crown's toe (the obtuse side), π/2 at the saddle and π at the heel.
"""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.types import Floats
from weldk.tubular.joint import TubularJoint, brace_sizes

_ACROSS = np.array([0.0, 1.0, 0.0])
_ALONG_CHORD = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class Tube:
    """`origin` is on its axis, and on the chord's. `up` points from the axis to the azimuth 0."""

    name: str
    origin: Floats
    axis: Floats
    up: Floats
    radius: float
    wall: float

    def outward(self, azimuth: Floats) -> Floats:
        return np.asarray(np.outer(np.cos(azimuth), self.up) + np.outer(np.sin(azimuth), _ACROSS))

    def off_axis(self, points: Floats) -> Floats:
        return self._square_to_axis(points - self.origin)

    def _square_to_axis(self, vectors: Floats) -> Floats:
        return np.asarray(vectors - np.multiply.outer(vectors @ self.axis, self.axis))

    def distance(self, points: Floats) -> Floats:
        """From its axis."""
        return np.asarray(np.linalg.norm(self.off_axis(points), axis=-1))

    def normal(self, points: Floats) -> Floats:
        return self.off_axis(points) / self.distance(points)[:, None]

    def unrolled(self, points: Floats) -> Floats:
        """Lengths along and round it."""
        offset = points - self.origin
        return np.column_stack([offset @ self.axis, self.radius * np.arctan2(offset[:, 1], offset @ self.up)])

    def rolled(self, places: Floats) -> Floats:
        along, around = places.T
        return np.asarray(self.origin + np.outer(along, self.axis) + self.radius * self.outward(around / self.radius))

    def leaving(self, base: "Tube", azimuth: Floats, aside: Floats | float = 0.0) -> Floats:
        """Where a line along it, `aside` off its outer surface, leaves the base's outer surface."""
        start = self.origin + self.outward(azimuth) * np.reshape(self.radius + aside, (-1, 1))
        offset = base.off_axis(start)
        slope = base._square_to_axis(self.axis)
        nearest = -(offset @ slope) / (slope @ slope)
        beyond = np.sqrt(np.maximum(base.radius**2 - offset[:, 1] ** 2, 0) / (slope @ slope))
        return np.asarray(start + np.outer(nearest + beyond, self.axis))


def chord_of(joint: TubularJoint) -> Tube:
    up = np.array([0.0, 0.0, 1.0])
    return Tube("chord", np.zeros(3), _ALONG_CHORD, up, joint.chord_diameter / 2, joint.chord_thickness)


def braces_of(joint: TubularJoint) -> list[Tube]:
    """The first leans toward +x, and the second away from it. The gap, or the middle brace, is centred on x = 0."""
    braces = []
    clear = (joint.gap or 0) / 2 + (joint.brace_diameter / 2 if joint.type == "TK" else 0)
    for name, size in brace_sizes(joint).items():
        sine = size.sine
        cosine = round(math.cos(math.radians(size.angle)), 15)
        axis = np.array([cosine, 0, sine])
        up = np.array([-sine, 0, cosine])
        # Along the chord, from a brace's origin to the middle of its footprint on the crown.
        lead = joint.chord_diameter / 2 * cosine / sine
        if joint.type == "X":
            along = 0.0
            flip = np.full(3, -1.0 if name == "second" else 1.0)
        elif joint.type in ("K", "TK") and name != "middle":
            along = clear + size.footprint / 2 - lead
            flip = np.array([-1.0 if name == "second" else 1.0, 1, 1])
        else:
            along = -lead
            flip = np.ones(3)
        braces.append(
            Tube(name, along * _ALONG_CHORD * flip, axis * flip, up * flip, size.diameter / 2, size.thickness)
        )
    return braces
