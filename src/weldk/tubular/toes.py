"""Each weld toe, with the points from which the stress is extrapolated to it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldk.core.messages import say
from weldk.core.types import Floats, Mask
from weldk.tubular.joint import BRACES, MEMBERS, TubularJoint, is_symmetric, overlaps
from weldk.tubular.seams import Seam, seams_of
from weldk.tubular.tubes import Tube

LEAST_SPREAD = 1.5  # the far extrapolation point ÷ the near one


def ecsc_distances(brace: Tube, chord: Tube | None, azimuth: Floats) -> tuple[float, Floats]:
    """The near and the far point in mm from a toe on the chord or, with no chord, on the brace (ECSC).

    Near: 0.2 √(r t), at least 4 mm. Far: 0.65 √(r t) on the brace; on the chord 0.4 (r t R T)^¼ at the crown
    and 5° of arc at the saddle, interpolated by angle between them (our rule).
    """
    decay = math.sqrt(brace.radius * brace.wall)
    far = np.full(len(azimuth), 0.65 * decay)
    if chord is not None:
        crown = 0.4 * math.sqrt(decay * math.sqrt(chord.radius * chord.wall))
        saddle = math.radians(5) * chord.radius
        far = np.interp(azimuth, [0, math.pi / 2, math.pi], [crown, saddle, crown])
    return max(4.0, 0.2 * decay), far


@dataclass(frozen=True, eq=False)
class Toe:
    """That on the seam's base (`member` 0) or on its brace (1). `seams` are all of the joint's."""

    seam: Seam
    member: int
    seams: list[Seam]

    @property
    def tube(self) -> Tube:
        return self.seam.tubes[self.member]

    @property
    def is_on_chord(self) -> bool:
        return self.seam.is_on_chord and self.member == 0

    @property
    def brace(self) -> Tube:
        """The one among whose factors it counts."""
        return self.seam.brace if self.is_on_chord else self.tube

    @property
    def name(self) -> str:
        """Such as "chord", "second_brace", or "first_at_second": on the first brace, of its weld to the second."""
        if not self.seam.is_on_chord:
            return f"{self.tube.name}_at_{self.seam.tubes[1 - self.member].name}"
        return f"{self.brace.name}_{'chord' if self.is_on_chord else 'brace'}".removeprefix("first_")

    def by_the_rule(self, azimuth: Floats) -> tuple[float, Floats]:
        return ecsc_distances(self.brace, self.tube if self.is_on_chord else None, azimuth)

    def distances(self, azimuth: Floats) -> tuple[Floats, Floats]:
        near, far = self.by_the_rule(azimuth)
        return np.full(len(far), near), np.maximum(far, LEAST_SPREAD * near)

    def path(self, azimuth: Floats, distance: Floats | float) -> Floats:
        """Points at this distance from the toe, square to it and straight on the unrolled tube."""
        toe, away = self.seam.away(self.member, azimuth)
        return self.tube.rolled(toe + away * np.reshape(distance, (-1, 1)))

    def exists(self, azimuth: Floats) -> Mask:
        """Not where another weld or wall covers it."""
        return self._clearance(self.path(azimuth, 0)) > 0

    def has_room(self, azimuth: Floats) -> Mask:
        """Whether both points are as far from any other weld as the near one is from their own."""
        near, far = self.distances(azimuth)
        clear = [self._clearance(self.path(azimuth, distance)) >= near for distance in (near, far)]
        return np.asarray(self.exists(azimuth) & clear[0] & clear[1])

    def _clearance(self, points: Floats) -> Floats:
        """From the other welds and walls on its tube, and negative under them."""
        clearance = np.full(len(points), np.inf)
        bases = [seam.base for seam in self.seams if seam.brace is self.seam.brace]
        for other, meeting, legs in self._neighbours:
            outside = (np.linalg.norm(points[:, None] - meeting, axis=2) - legs).min(axis=1)
            depth = other.radius - other.distance(points)
            # A through brace keeps its weld inside the brace that stands on it.
            inside = -depth if other in bases else depth - other.wall
            clearance = np.minimum(clearance, np.where(depth > 0, inside, outside))
        return clearance

    @cached_property
    def _neighbours(self) -> list[tuple[Tube, Floats, Floats]]:
        """For each other seam on its tube: the tube that it joins, where the two meet, and the legs on this one."""
        found = []
        for seam in self.seams if overlaps(self.seam.joint) else []:
            if seam is not self.seam and self.tube in seam.tubes:
                member = seam.tubes.index(self.tube)
                azimuth = np.radians(seam.degrees)
                meeting = seam.meeting(azimuth)
                found.append(
                    (seam.tubes[1 - member], meeting, np.linalg.norm(seam.toes(azimuth)[member] - meeting, axis=1))
                )
        return found


def toe_in_words(name: str) -> str:
    if "_at_" in name:
        own, other = name.split("_at_")
        return say("{own}, at the {other}", own=BRACES[own], other=BRACES[other])
    brace, _, member = name.rpartition("_")
    return (
        BRACES[brace or "first"]
        if member == "brace"
        else say("{own}, at the {other}", own=MEMBERS[member], other=BRACES[brace or "first"])
    )


def toes_of(joint: TubularJoint) -> list[Toe]:
    seams = seams_of(joint)
    return [Toe(seam, member, seams) for seam in seams for member in (0, 1)]


def toes_to_read(joint: TubularJoint) -> list[Toe]:
    return toes_of(joint)[: 2 if is_symmetric(joint) else None]


def stretches(is_in: Mask, shortest: int = 2) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.concatenate([[False], is_in, [False]])))
    return [slice(start, end) for start, end in edges.reshape(-1, 2).tolist() if end - start >= shortest]
