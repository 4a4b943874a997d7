"""A through crack as it grows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from weldk.core.types import Floats
from weldk.cracks.keys import Crack
from weldk.cracks.limits import LONGEST_FRACTION
from weldk.cracks.state import STATIONS, ControlPoint, CrackState, ReportedK, Speeds
from weldk.fatigue.fracture import through_reference_stress
from weldk.fatigue.handbook import jssc_through_crack
from weldk.joints.crack_site import CrackSite


@dataclass(frozen=True)
class ThroughState(CrackState):
    """Its `depth` is the plate's thickness. Each tip grows by its largest K, since a mean would let bending cancel."""

    control_points = (
        ControlPoint("+y tip", slice(STATIONS), "through"),
        ControlPoint("-y tip", slice(STATIONS, None), "through", mirror_of=0),
    )
    front_count = 2
    grows_by_largest_k = True

    def resized(self, sizes: Sequence[float], offset: float) -> Self:
        _, half_length = sizes
        return type(self)(self.depth, half_length, offset)

    def rates(self, speeds: Speeds) -> Sequence[float]:
        plus, minus = speeds
        return 0.0, (plus + minus) / 2 / self.half_length, (plus - minus) / 2

    # Its length counts twice, so that K rises with the path as it does for a surface crack.

    def area_rate(self, speeds: Speeds) -> float:
        return 2 * self.rates(speeds)[1]

    def area_growth_from(self, earlier: CrackState) -> float:
        return 2 * math.log(self.half_length / earlier.half_length)

    @property
    def front_depth(self) -> None:
        return None

    def reported(self, k: Sequence[float]) -> ReportedK:
        plus, minus = k
        return ReportedK(max(plus, minus), plus, minus)

    @property
    def fg_sizes(self) -> dict[str, float]:
        return {"through": self.half_length}

    def handbook_k(self, thickness: float, width: float) -> Sequence[float]:
        k = jssc_through_crack(self.half_length, width)
        return k, k

    def as_keys(self, template: Crack) -> Crack:
        return Crack(half_length=self.half_length, through=True, offset=self.offset, ends=template.ends)

    def solvable(self, site: CrackSite) -> Self:
        return replace(self, half_length=min(self.half_length, LONGEST_FRACTION * site.room_across(self.offset)))

    def depth_coordinate(self, site: CrackSite) -> float:
        return 0.0

    def front_length(self) -> float:
        return 2 * self.depth

    def reference_stress(self, site: CrackSite, membrane: Floats, bending: Floats, width: float) -> Floats:
        return through_reference_stress(membrane, bending, self.half_length, width)

    def lost_area(self, site: CrackSite) -> float:
        return 2 * self.half_length * site.plate_thickness
