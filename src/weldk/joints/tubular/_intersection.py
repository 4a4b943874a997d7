"""Where a brace meets the chord. The chord's axis is x, the braces lie in y = 0, and the model is y ≥ 0.

An azimuth round a brace is 0 at the crown's toe (the obtuse side), π/2 at the saddle and π at the heel.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from weldk._errors import InputError, require_range
from weldk._messages import say
from weldk._types import Floats
from weldk.joints.tubular._joint import TubularJoint, chord_length, weld_leg

LEAST_SPREAD = 1.5  # the far extrapolation point ÷ the near one
_ACROSS = np.array([0.0, 1.0, 0.0])
_ALONG_CHORD = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class Brace:
    """`origin` is on the brace's axis within the chord, and `to_toe` points from the axis to the crown's toe."""

    joint: TubularJoint
    origin: Floats
    axis: Floats
    to_toe: Floats

    @property
    def radius(self) -> float:
        return self.joint.brace_diameter / 2

    @property
    def length(self) -> float:
        """To the loaded end, three diameters past the heel."""
        heel = self.on_chord(np.array([math.pi]), self.radius)[0]
        return float((heel - self.origin) @ self.axis + 6 * self.radius)

    def outward(self, azimuth: Floats) -> Floats:
        return np.asarray(np.outer(np.cos(azimuth), self.to_toe) + np.outer(np.sin(azimuth), _ACROSS))

    def on_chord(self, azimuth: Floats, radius: Floats | float) -> Floats:
        """Where a line along the brace, `radius` from its axis, leaves the chord's outer surface."""
        start = self.origin + self.outward(azimuth) * np.reshape(radius, (-1, 1))
        height = np.sqrt(np.maximum((self.joint.chord_diameter / 2) ** 2 - start[:, 1] ** 2, 0))
        return np.asarray(start + np.outer((np.sign(self.axis[2]) * height - start[:, 2]) / self.axis[2], self.axis))

    def toes(self, azimuth: Floats) -> tuple[Floats, Floats]:
        """The weld's toes on the chord and on the brace, each one leg from where the surfaces meet."""
        meeting, leg = self.on_chord(azimuth, self.radius), weld_leg(self.joint)
        aside, step = np.full(len(azimuth), leg / 2), leg / 4
        for _ in range(40):
            reach = np.linalg.norm(self.on_chord(azimuth, self.radius + aside) - meeting, axis=1)
            aside, step = aside + np.copysign(step, leg - reach), step / 2
        return self.on_chord(azimuth, self.radius + aside), meeting + leg * self.axis


def braces_of(joint: TubularJoint) -> list[Brace]:
    angle = math.radians(joint.angle)
    sine, cosine = math.sin(angle), round(math.cos(angle), 15)
    axis, to_toe = np.array([cosine, 0, sine]), np.array([-sine, 0, cosine])
    # Along the chord, from a brace's origin to the middle of its footprint on the crown.
    lead = joint.chord_diameter / 2 * cosine / sine
    if joint.type == "X":
        return [Brace(joint, np.zeros(3), sign * axis, sign * to_toe) for sign in (1, -1)]
    if joint.type == "K":
        origin = ((joint.gap or 0) / 2 + joint.brace_diameter / 2 / sine - lead) * _ALONG_CHORD
        return [Brace(joint, origin * flip, axis * flip, to_toe * flip) for flip in (np.ones(3), np.array([-1, 1, 1]))]
    return [Brace(joint, -lead * _ALONG_CHORD, axis, to_toe)]


def ecsc_distances(joint: TubularJoint, azimuth: Floats) -> tuple[float, Floats, Floats]:
    """From the toe in mm: the near point, and the far point on the chord and on the brace (ECSC).

    Near: 0.2 √(r t), at least 4 mm. Far: 0.65 √(r t) on the brace; on the chord 0.4 (r t R T)^¼ at the crown
    and 5° of arc at the saddle, interpolated by angle between them (our rule).
    """
    brace = math.sqrt(joint.brace_diameter / 2 * joint.brace_thickness)
    chord = math.sqrt(joint.chord_diameter / 2 * joint.chord_thickness)
    crown, saddle = 0.4 * math.sqrt(brace * chord), math.radians(5) * joint.chord_diameter / 2
    on_chord = np.interp(azimuth, [0, math.pi / 2, math.pi], [crown, saddle, crown])
    return max(4.0, 0.2 * brace), on_chord, np.full(len(azimuth), 0.65 * brace)


def path_from_toe(brace: Brace, member: int, azimuth: Floats) -> Callable[[Floats], Floats]:
    """Points at given distances from the toe, square to it and straight on the unrolled tube."""
    if member == 0:
        origin: Floats
        axis: Floats
        up: Floats
        origin, axis, up = np.zeros(3), np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
        radius = brace.joint.chord_diameter / 2
    else:
        origin, axis, up, radius = brace.origin, brace.axis, brace.to_toe, brace.radius

    def unrolled(points: Floats) -> Floats:
        offset = points - origin
        return np.column_stack([offset @ axis, radius * np.arctan2(offset[:, 1], offset @ up)])

    # Just short of the crowns, where the angle round the brace would wrap.
    azimuth = azimuth.clip(2e-6, math.pi - 2e-6)
    before, toe, after = (unrolled(brace.toes(azimuth + shift)[member]) for shift in (-1e-6, 0, 1e-6))
    away = (after - before)[:, ::-1] * [1, -1]
    away /= np.linalg.norm(away, axis=1, keepdims=True)
    away *= np.sign(np.sum(away * (toe - unrolled(brace.on_chord(azimuth, brace.radius))), axis=1, keepdims=True))

    def path(distance: Floats) -> Floats:
        along, around = (toe + away * distance[:, None]).T
        ring = np.outer(np.cos(around / radius), up) + np.outer(np.sin(around / radius), [0, 1, 0])
        return np.asarray(origin + np.outer(along, axis) + radius * ring)

    return path


def require_meshable(joint: TubularJoint) -> None:
    if joint.type == "TK":
        raise InputError("tubular.type = 'TK' has no FE model; allowed with the FE model: T, Y, X, K")
    diameter, why = joint.chord_diameter, say("for the FE model")
    widest = min(0.9 * diameter, diameter * math.cos(2 * weld_leg(joint) / diameter + 0.2))
    require_range("tubular.brace_diameter", joint.brace_diameter, 0.1 * diameter, widest, why=why)
    require_range("tubular.angle", joint.angle, 30, 90, "degrees", why)
    near, on_chord, _ = ecsc_distances(joint, np.zeros(1))
    if joint.type == "K":
        why = say("the FE model needs room between the welds for the extrapolation points")
        require_range(
            "tubular.gap",
            joint.gap,
            2 * weld_leg(joint) + near + max(on_chord[0], LEAST_SPREAD * near),
            10 * diameter,
            why=why,
        )
    reach = np.abs(braces_of(joint)[0].toes(np.array([0, math.pi]))[0][:, 0]).max()
    why = say("the chord's ends must be clear of the welds")
    require_range("tubular.chord_length", chord_length(joint), 2 * reach + diameter / 2, 40 * diameter, why=why)
