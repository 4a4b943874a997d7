"""A joint, a crack model and a source of K from outside the package. Gmsh's process must be able to import them."""

import math
from dataclasses import dataclass, replace

import numpy as np

import weldk
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.scope import Scope, keys
from weldk.cracks.model import CrackModel
from weldk.cracks.state import ControlPoint, CrackState, ReportedK
from weldk.fatigue.fracture import surface_reference_stress
from weldk.geometry.crack_face import add_elliptical_crack
from weldk.geometry.front import EllipticalFront
from weldk.growth.history import PointK
from weldk.growth.sources.fem import FemK
from weldk.growth.sources.source import OF_GROWTH, KSource
from weldk.joints.plate.plate import Plate

ROUND_FACTOR = 0.7


class Strip(Plate):
    """A family with limits and a load of its own: its tension rises by half towards the edge."""

    assumptions = (say("The stress rises towards the edge."),)

    @classmethod
    def check_dimensions(cls, joint):
        if joint.plate_width > 100:
            raise weldk.InputError("a strip is at most 100 mm wide")

    def tractions(self, load):
        return {"end": lambda points: np.outer(1 + points[:, 1] / self.width, [1, 0, 0])}


@dataclass(frozen=True, kw_only=True)
class RoundKeys(weldk.Crack):
    radius: float = key(say("Radius"), "mm", "r", range=(0.1, 50))

    def _prepare(self):
        object.__setattr__(self, "depth", self.radius)
        object.__setattr__(self, "half_length", self.radius)


class RoundState(CrackState):
    """One size, which grows by the largest K of the front."""

    control_points = (ControlPoint("front", slice(None), "deepest"),)
    grows_by_largest_k = True

    @property
    def sizes(self):
        return [self.depth]

    def resized(self, sizes, offset):
        return RoundState(sizes[0], sizes[0], offset)

    def rates(self, speeds):
        return speeds[0] / self.depth, 0.0

    def reported(self, k):
        return ReportedK(k[0], k[0], k[0])

    @property
    def fg_sizes(self):
        return {"deepest": self.depth}

    def handbook_k(self, thickness, width):
        return [ROUND_FACTOR * math.sqrt(math.pi * self.depth / 1000)]

    def as_keys(self, template):
        return replace(template, radius=self.depth)

    def reference_stress(self, site, membrane, bending, width):
        return surface_reference_stress(membrane, bending, self.depth, self.depth, site.thickness, width)

    def lost_area(self, site):
        return math.pi * self.depth**2 / 2


class RoundCrack(CrackModel):
    """A half circle that stays one."""

    keys_class = RoundKeys

    def fronts(self, site, extent):
        room = (site.room_behind, site.room_across(), site.available_thickness)
        return [EllipticalFront(self.keys.radius, self.keys.radius, 0, room, is_full_width=extent.is_full_width)]

    def add_face(self, shapes, fronts, extent, back_level):
        return add_elliptical_crack(shapes, fronts[0], extent.is_full_width)

    def state(self, site):
        return RoundState(self.keys.radius, self.keys.radius)


ROUND_IN_A_STRIP = Scope(
    ("strip",),
    OF_GROWTH | keys(joint="plate_thickness plate_width", crack="radius depth half_length", load="tension"),
)


class HandbookK(KSource):
    """Each crack model's own formula, with no weld."""

    accepts = ROUND_IN_A_STRIP
    solves_the_joint = False

    def __init__(self, case, loading, fg=None, progress=None):
        self._plate = case.joint.plate_thickness, case.joint.plate_width

    def at(self, size):
        return size.handbook_k(*self._plate)

    def closure_at(self, size):
        return [PointK(k) for k in self.at(size)]


class SolvedK(FemK):
    accepts = ROUND_IN_A_STRIP
