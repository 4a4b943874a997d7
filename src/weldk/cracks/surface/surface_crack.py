"""A surface crack in its joint."""

import math
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import caution, say
from weldk.core.reads import note_read
from weldk.cracks.keys import Crack
from weldk.cracks.limits import (
    ASPECT_RANGE,
    DEEPEST_FRACTION,
    DEEPEST_SHARE,
    SMALLEST_DEPTH,
    TESTED_ASPECTS,
    TESTED_INCLINATIONS,
)
from weldk.cracks.model import CrackModel
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.display import drawing
from weldk.display.drawing import Area, Callout, Dimension, Mark
from weldk.fatigue.handbook import newman_raju
from weldk.geometry.crack_face import CrackFace, add_elliptical_crack
from weldk.geometry.fourier_front import FourierFront
from weldk.geometry.front import EllipticalFront, Front
from weldk.geometry.grooved_front import GroovedFront
from weldk.geometry.limits import SMALLEST_CRACK
from weldk.geometry.shapes import Shapes
from weldk.joints.crack_site import CrackSite, Extent

_LEAST_COVER = 0.3  # of the steel over a front in a groove, against that under a flat face
_BEHIND_THE_TOE = 0.9  # of the way to the middle of the attachment, which an inclined crack may go
_DEEPEST_FOR_NEWMAN_RAJU = 0.8  # of the thickness


class SurfaceCrack(CrackModel):
    @classmethod
    def describes(cls, keys: Crack) -> bool:
        return super().describes(keys) and not keys.through and keys.front is None

    def check_fit(self, site: CrackSite) -> None:
        super().check_fit(site)
        if site.crack_sides == 2 and not site.has_equal_faces:
            raise InputError("crack.sides = 2 needs a toe on both faces; allowed with one gusset: 1")
        if self.keys.inclination and site.groove_depth:
            raise InputError("crack.inclination must be 0 at a ground toe")
        if self.front_depth is not None:
            self._check_size(site, self.front_depth)

    def _check_size(self, site: CrackSite, depth: float) -> None:
        room = site.available_thickness
        why = say("crack.sides = {sides} leaves {room:g} mm for a crack", sides=site.crack_sides, room=room)
        require_range("crack.depth", depth, SMALLEST_CRACK, DEEPEST_FRACTION * room, why=why)
        flattest, tallest = ASPECT_RANGE
        why = say("depth ÷ half_length must be {flattest:g} to {tallest:g}", flattest=flattest, tallest=tallest)
        longest = min(self._longest(site), depth / flattest)
        require_range("crack.half_length", self.half_length, depth / tallest, longest, why=why)
        steepest = math.degrees(math.atan(_BEHIND_THE_TOE * site.toe_to_centre / depth))
        why = say("the crack must not reach the middle of the attachment")
        require_range("crack.inclination", self.keys.inclination, 0, steepest, "°", why)
        if site.groove_depth and not self._in_groove(site, is_full_width=True).has_cover(_LEAST_COVER):
            raise InputError(
                "this crack is so shallow for its length that its front would leave the groove's wall; give a "
                "larger crack.depth, or a shorter crack that stays within the straight toe"
            )

    def fronts(self, site: CrackSite, extent: Extent) -> list[Front]:
        if site.groove_depth:
            return [self._in_groove(site, extent.is_full_width)]
        return [self._ellipse(site, extent.is_full_width)]

    def _ellipse(self, site: CrackSite, is_full_width: bool) -> EllipticalFront:
        if self.front_depth is None:
            raise InputError("crack.depth is missing; give it, or crack.through = true")
        inclination = math.radians(self.keys.inclination)
        room = (site.room_behind, site.room_across(self.middle), site.available_thickness)
        semi_depth = self.front_depth / math.cos(inclination)
        return EllipticalFront(semi_depth, self.half_length, inclination, room, False, self.middle, is_full_width)

    def _in_groove(self, site: CrackSite, is_full_width: bool) -> GroovedFront:
        return GroovedFront(**vars(self._ellipse(site, is_full_width)), face=partial(site.face_height, 0.0))

    def add_face(self, shapes: Shapes, fronts: list[Front], extent: Extent, back_level: float) -> CrackFace:
        return add_elliptical_crack(shapes, fronts[0], extent.is_full_width)

    def outline(self) -> FourierFront:
        assert self.front_depth is not None
        return FourierFront.ellipse(self.front_depth, self.half_length, self.middle)

    def marks_in_section(self, site: CrackSite) -> list[Mark]:
        depth = self.front_depth or 0
        behind = depth * math.tan(math.radians(self.keys.inclination))
        marks: list[Mark] = [drawing.Slit([0, -behind], [0, -depth])]
        if site.crack_sides == 2:
            marks.append(drawing.Slit([0, -behind], [-site.thickness, depth - site.thickness]))
        if self.keys.inclination:
            marks.append(Callout((-behind, -depth), (0.06 * site.thickness, -depth), f"{self.keys.inclination:g}°"))
        return marks

    def marks_in_plane(self, site: CrackSite, shown_depth: float) -> list[Mark]:
        if not (depth := self.front_depth):
            return []
        front = self.outline().at(np.linspace(0, math.pi, 91)) - self.middle
        marks: list[Mark] = [Area(front.real, -front.imag, "crack")]
        if site.crack_sides == 2 and shown_depth == site.thickness:
            marks.append(Area(front.real, front.imag - site.thickness, "crack"))
        beside = 1.08 * self.half_length
        return [*marks, Dimension((beside, -depth), (beside, 0), f"a = {depth:g}")]

    def state(self, site: CrackSite) -> SurfaceState:
        """If its depth is not known, the least one stands in until a depth has been assumed."""
        note_read("crack.through", "crack.front")
        return SurfaceState(self.front_depth or SMALLEST_CRACK, self.half_length, self.middle)

    def with_size(self, depth: float | None, half_length: float) -> Self:
        return replace(self, keys=replace(self.keys, depth=depth, half_length=half_length))

    def tested_range(self, site: CrackSite) -> dict[str, tuple[float, float, float]]:
        tested: dict[str, tuple[float, float, float]] = {
            "crack.inclination": (self.keys.inclination, *TESTED_INCLINATIONS)
        }
        if (depth := self.front_depth) is not None:
            tested["crack.depth"] = (depth, SMALLEST_DEPTH, DEEPEST_SHARE * site.available_thickness)
            tested["crack.depth ÷ crack.half_length"] = (depth / self.half_length, *TESTED_ASPECTS)
        return tested

    def why_not_jssc(self, site: CrackSite) -> str | None:
        if (self.front_depth or 0) > self.half_length:
            return caution("no-jssc", "The JSSC formulas do not apply to a crack deeper than its half-length.")
        return None

    def flat_plate_k(self, site: CrackSite, tension: float, bending: float) -> tuple[float, float] | str | None:
        """By Newman and Raju."""
        depth = self.front_depth
        deepest = min(self.half_length, _DEEPEST_FOR_NEWMAN_RAJU * site.thickness * (1 + 1e-9))
        is_plain = not self.keys.inclination and not self.middle and tension + bending != 0
        if depth is None or depth > deepest or self.half_length >= site.centred_width / 4 or not is_plain:
            return caution(
                "no-newman-raju",
                "There is no Newman-Raju K or Mk: they need a ≤ b, a ≤ 0.8 t, 2b < W/2, and an upright "
                "crack on the centre line under tension or bending.",
            )
        sizes = depth, self.half_length, site.thickness, site.centred_width
        at_deepest, at_surface = newman_raju(*sizes, tension, bending, np.array([math.pi / 2, 0])).tolist()
        return at_deepest, at_surface
