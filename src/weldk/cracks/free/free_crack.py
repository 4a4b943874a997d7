"""A surface crack whose front is any smooth line. It has a surface crack's limits, and starts from its state."""

import math
from dataclasses import dataclass
from typing import Self

from weldk.core.errors import InputError
from weldk.core.messages import caution
from weldk.cracks.keys import Crack
from weldk.cracks.limits import DEEPEST_FRACTION
from weldk.cracks.surface.surface_crack import SurfaceCrack
from weldk.geometry.crack_face import CrackFace, add_curved_crack
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import FourierFront
from weldk.geometry.free_front import FreeFront, plane_under
from weldk.geometry.front import Front
from weldk.geometry.measured_front import Points, closed_nodes, is_mirrored, largest_deviation, smooth_outline
from weldk.geometry.shapes import Shapes
from weldk.joints.crack_site import CrackSite, Extent

_NOTABLE_DEVIATION = 0.02  # of the depth, which moves K by about 1 %
_OVERSHOOT = 1.02  # of a smooth line beyond the deepest of its points


class FreeCrack(SurfaceCrack):
    """A flat one, through the points of crack.front."""

    is_built_before_the_solid = True

    @classmethod
    def describes(cls, keys: Crack) -> bool:
        return type(keys) is Crack and keys.front is not None

    @property
    def _points(self) -> Points:
        assert self.keys.front is not None
        return tuple(map(tuple, self.keys.front))

    @property
    def middle(self) -> float:
        return self.keys.offset + float(closed_nodes(self._points).real.max()) - self.half_length

    @property
    def is_lopsided(self) -> bool:
        return self.keys.offset != 0 or not is_mirrored(self._points)

    def outline(self) -> FourierFront:
        return smooth_outline(self._points, self.keys.offset)

    def _surface(self) -> CrackSurface:
        return plane_under(self.outline(), math.radians(self.keys.inclination))

    def _check_size(self, site: CrackSite, depth: float) -> None:
        if site.groove_depth:
            raise InputError("crack.front cannot be at a ground toe; give crack.depth and crack.half_length")
        if self.outline().stations().imag.max() > _OVERSHOOT * DEEPEST_FRACTION * site.available_thickness:
            raise InputError("a smooth line through crack.front comes too near the far face or the other crack")
        super()._check_size(site, depth)

    def fronts(self, site: CrackSite, extent: Extent) -> list[Front]:
        walls = (-site.room_behind, *site.edges, site.available_thickness)
        return [FreeFront(self.outline(), self._surface(), walls, False, extent.is_full_width)]

    def add_face(self, shapes: Shapes, fronts: list[Front], extent: Extent, back_level: float) -> CrackFace:
        (front,) = fronts
        assert isinstance(front, FreeFront)
        return add_curved_crack(shapes, front)

    def with_size(self, depth: float | None, half_length: float) -> Self:
        return self

    def warnings(self) -> list[str]:
        deviation = largest_deviation(self._points)
        if deviation <= _NOTABLE_DEVIATION * (self.front_depth or 0):
            return []
        return [
            caution(
                "front-smoothed",
                "The smooth front that was solved is up to {miss:.2g} mm from the points of crack.front. A notch in "
                "a real front has a higher K than this one.",
                miss=deviation,
            )
        ]

    def flat_plate_k(self, site: CrackSite, tension: float, bending: float) -> None:
        return None


@dataclass(frozen=True)
class GrownCrack(FreeCrack):
    """One that has grown freely, on a curved `surface`. Its keys have its sizes as they are seen along the load."""

    grown_outline: FourierFront
    surface: CrackSurface
    is_full_width: bool

    turns_freely = True

    @property
    def middle(self) -> float:
        return self.keys.offset

    @property
    def is_lopsided(self) -> bool:
        return self.is_full_width

    def outline(self) -> FourierFront:
        return self.grown_outline

    def _surface(self) -> CrackSurface:
        return self.surface

    def _check_size(self, site: CrackSite, depth: float) -> None:
        """Its growth has kept it within what can be solved."""
