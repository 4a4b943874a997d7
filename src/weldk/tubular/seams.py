"""The welds: one round each brace on the chord, and one where a brace stands on another."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldk.core.types import Floats
from weldk.tubular.joint import TubularJoint, overlaps, weld_leg
from weldk.tubular.tubes import Tube, braces_of, chord_of

FLATTEST = 160.0  # degrees between two walls, beyond which a weld has no toe to speak of
_STEP = 1e-6  # of azimuth, for a tangent


def dihedral_legs(dihedral: Floats, wall: float, fillet: float) -> tuple[Floats, Floats]:
    """The legs in mm on the base and on the brace, for an angle ψ in degrees between the walls, from 30 to 160.

    A groove of half the angle ψ, with its root at the brace's inner face, reaches t / sin ψ up the brace. The weld
    comes down one `fillet` F beyond the foot of that point. On the obtuse side F halves by 135°, and the brace's leg
    falls from t there to F at 160°. Up to 90° it follows AWS D1.1's grooves, from memory; the rest is ours.
    """
    acute = np.radians(np.minimum(dihedral, 90))
    groove = np.maximum(wall / np.maximum(np.sin(acute), 0.5), fillet)
    on_base = groove * np.cos(acute) + np.interp(dihedral, [90, 135], [fillet, fillet / 2])
    return on_base, fillet + (groove - fillet) * np.interp(dihedral, [135, FLATTEST], [1, 0])


@dataclass(frozen=True, eq=False)
class Seam:
    """The weld of `brace` to `base`. Azimuths are the brace's, and pairs are for the base and then the brace."""

    joint: TubularJoint
    base: Tube
    brace: Tube

    @property
    def is_on_chord(self) -> bool:
        return self.base.name == "chord"

    @property
    def tubes(self) -> tuple[Tube, Tube]:
        return self.base, self.brace

    @property
    def has_plain_legs(self) -> bool:
        return self.is_on_chord and self.joint.weld_profile == "equal-legs"

    def meeting(self, azimuth: Floats) -> Floats:
        """Of the two outer surfaces."""
        return self.brace.leaving(self.base, azimuth)

    def dihedral(self, azimuth: Floats) -> Floats:
        """In degrees, outside the walls."""
        on_base, on_brace = (tube.normal(self.meeting(azimuth)) for tube in self.tubes)
        return np.asarray(np.degrees(np.arccos(-np.sum(on_base * on_brace, axis=1).clip(-1, 1))))

    def toes(self, azimuth: Floats) -> tuple[Floats, Floats]:
        meeting = self.meeting(azimuth)
        leg = weld_leg(self.joint)
        if self.has_plain_legs:  # which lie in a plane through the brace's axis
            aside = np.full(len(azimuth), leg / 2)
            step = leg / 4
            for _ in range(40):
                reach = np.linalg.norm(self.brace.leaving(self.base, azimuth, aside) - meeting, axis=1)
                aside = aside + np.copysign(step, leg - reach)
                step = step / 2
            return self.brace.leaving(self.base, azimuth, aside), meeting + leg * self.brace.axis
        legs = np.full((2, len(azimuth)), leg)
        if self.joint.weld_profile == "dihedral":
            legs[:] = dihedral_legs(self.dihedral(azimuth), self.brace.wall, leg)
        toes = []
        for tube, other, length in zip(self.tubes, self.tubes[::-1], legs, strict=True):
            # Along this wall, square to the seam and out of the other tube.
            own = tube.normal(meeting)
            out = other.normal(meeting)
            away = out - own * np.sum(own * out, axis=1, keepdims=True)
            away *= (length / np.linalg.norm(away, axis=1))[:, None]
            around = np.cross(tube.axis, own) * np.sign(np.cross(tube.axis, tube.up)[1])
            toes.append(
                tube.rolled(tube.unrolled(meeting) + np.column_stack([away @ tube.axis, np.sum(away * around, 1)]))
            )
        return toes[0], toes[1]

    def away(self, member: int, azimuth: Floats) -> tuple[Floats, Floats]:
        """On the unrolled base (0) or brace (1): the toe, and the direction square to it that leads off the weld."""
        tube = self.tubes[member]
        azimuth = azimuth.clip(2 * _STEP, math.pi - 2 * _STEP)  # short of where the angle round the tube would wrap
        before, toe, after = (tube.unrolled(self.toes(azimuth + shift)[member]) for shift in (-_STEP, 0, _STEP))
        away = (after - before)[:, ::-1] * [1, -1]
        away /= np.linalg.norm(away, axis=1, keepdims=True)
        return toe, away * np.sign(np.sum(away * (toe - tube.unrolled(self.meeting(azimuth))), axis=1, keepdims=True))

    @cached_property
    def degrees(self) -> Floats:
        """Its whole degrees of azimuth. One between braces runs from its crown until both toes are inside the chord."""
        degrees = np.arange(0.0, 181)
        chord = chord_of(self.joint)
        if self.is_on_chord:
            return degrees
        if self.base.axis @ self.brace.up < 0:  # the base leans away from the azimuth 0, and so stands at π
            degrees = degrees[::-1]
        with np.errstate(invalid="ignore", divide="ignore"):  # far down, the walls of like braces become tangent
            heights = np.max([chord.distance(toe) - chord.radius for toe in self.toes(np.radians(degrees))], axis=0)
        return np.sort(degrees[: 1 + int(np.argmax(np.append(~(heights[:-1] > 0), True)))])


def seams_of(joint: TubularJoint) -> list[Seam]:
    """Those on the chord come first. Of two braces that overlap, the larger, thicker or earlier one runs through."""
    chord = chord_of(joint)
    braces = braces_of(joint)
    seams = [Seam(joint, chord, brace) for brace in braces]
    if overlaps(joint):
        for pair in [braces] if joint.type == "K" else [[diagonal, braces[2]] for diagonal in braces[:2]]:
            seams.append(Seam(joint, *sorted(pair, key=lambda brace: (-brace.radius, -brace.wall))))
    return seams


def length_of(brace: Tube, seams: list[Seam]) -> float:
    """To its loaded end, three diameters past its last weld."""
    crowns = np.vstack([seam.meeting(np.radians(seam.degrees[[0, -1]])) for seam in seams if brace in seam.tubes])
    return float(((crowns - brace.origin) @ brace.axis).max() + 6 * brace.radius)
