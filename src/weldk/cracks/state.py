"""A crack as it grows: its size, the points whose K drives it, and what it turns into. Lengths in mm."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self, TypeAlias

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.keys import Crack
from weldk.joints.crack_site import CrackSite

PENETRATION = "penetration"
LEAVING_TOE = "leaving_toe"
DEGREES = np.arange(0, 181, 5)  # the stations of a front, from its +y end
STATIONS = len(DEGREES)
Stop: TypeAlias = Callable[["CrackState"], float]  # it rises through zero where something happens
Speeds: TypeAlias = Sequence[float]  # mm/cycle, at each control point


class ControlPoint(NamedTuple):
    """It grows by the largest K of these `stations`. `fg` names the Fg curve that belongs to it.

    In a model that is symmetric about y = 0, it is the mirror image of the point with the index `mirror_of`.
    """

    name: str
    stations: slice
    fg: str
    mirror_of: int | None = None


class ReportedK(NamedTuple):
    """The three values that results show, whatever a crack's control points are."""

    deepest: float
    plus_end: float
    minus_end: float


@dataclass(frozen=True, kw_only=True)
class GrowthRules:
    """What a crack needs to know of its joint and its case in order to grow."""

    penetration_depth: float
    thickness: float = math.inf
    leaving_half_length: float | None = None
    shape: str = "free"  # or "coalescing" or "fixed"

    @property
    def has_closure(self) -> bool:
        return False


class Stage(NamedTuple):
    """Growth under one `rule`, from the points' own speeds to those that the shape allows.

    The next stage starts where `until` rises through zero, and that moment is the `milestone`.
    """

    rule: Callable[["CrackState", Speeds], Speeds] = lambda _, speeds: speeds
    until: Stop | None = None
    milestone: str | None = None


class Transition(NamedTuple):
    """Where `stop` rises through zero, the crack becomes one like `successor`, which takes over its `sizes`."""

    name: str
    stop: Stop
    successor: "CrackState"


@dataclass(frozen=True)
class CrackState(ABC):
    """`depth` is how far it reaches into the plate, and `offset` is the y of its middle."""

    depth: float
    half_length: float
    offset: float = 0.0

    control_points: ClassVar[tuple[ControlPoint, ...]]
    front_count: ClassVar[int] = 1
    grows_by_largest_k: ClassVar[bool] = False  # whether its control points leave no station out

    # How it grows

    @property
    def sizes(self) -> Sequence[float]:
        """Those whose logarithms are integrated."""
        return self.depth, self.half_length

    def resized(self, sizes: Sequence[float], offset: float) -> Self:
        depth, half_length = sizes
        return type(self)(depth, half_length, offset)

    @abstractmethod
    def rates(self, speeds: Speeds) -> Sequence[float]:
        """How much the logarithm of each of its `sizes`, and then its offset, changes in a cycle."""

    def at_start(self, rules: GrowthRules) -> Self:
        """With any change that a rule makes before the first cycle."""
        return self

    def stages(self, rules: GrowthRules) -> list[Stage]:
        return [Stage()]

    def milestones(self, rules: GrowthRules) -> dict[str, Stop]:
        leaving = rules.leaving_half_length
        return {} if leaving is None else {LEAVING_TOE: lambda size: size.half_length - leaving}

    def transition(self, rules: GrowthRules) -> Transition | None:
        return None

    # How far along its path it is, by the logarithm of its area

    def area_rate(self, speeds: Speeds) -> float:
        """The rise of ln a + ln b in a cycle."""
        deepening, lengthening, _ = self.rates(speeds)
        return lengthening + deepening

    def area_growth_from(self, earlier: "CrackState") -> float:
        return math.log(self.half_length / earlier.half_length) + math.log(self.depth / earlier.depth)

    def halfway_from(self, earlier: "CrackState") -> Self:
        sizes = [math.sqrt(before * now) for before, now in zip(earlier.sizes, self.sizes, strict=True)]
        return self.resized(sizes, (earlier.offset + self.offset) / 2)

    def scaled(self, factor: float) -> Self:
        return self.resized([factor * size for size in self.sizes], self.offset)

    # What results show of it

    @property
    def front_depth(self) -> float | None:
        """Of the deepest point of its front, if that has one."""
        return self.depth

    @abstractmethod
    def reported(self, k: Sequence[float]) -> ReportedK:
        """From the K at its control points."""

    # Its handbook K

    @property
    @abstractmethod
    def fg_sizes(self) -> dict[str, float]:
        """The size at which each of its Fg curves is read."""

    @abstractmethod
    def handbook_k(self, thickness: float, width: float) -> Sequence[float]:
        """K ÷ (Fg σ) in √m at its control points, in a flat plate under tension."""

    def effective_stresses(self, depths: Sequence[float], stresses: Sequence[float]) -> Sequence[float]:
        """The uniform stress that gives each control point the K of this profile. The largest is on the safe side."""
        largest = float(np.interp(np.minimum(depths, self.depth), depths, stresses).max())
        return [largest] * len(self.control_points)

    # Its 3D K

    @abstractmethod
    def as_keys(self, template: Crack) -> Crack:
        """The [crack] of this size, with its other keys from the template."""

    def solvable(self, site: CrackSite) -> Self:
        """The nearest size that can be meshed."""
        return self

    def short_of_the_ligament(self, site: CrackSite) -> tuple[Self, Sequence[float]]:
        """No crack is solved in the last of its ligament. This gives one that is, and the factors on its K."""
        return self, [1.0] * len(self.control_points)

    def along_stations(self, k: Sequence[float]) -> Floats:
        """A smooth course along its fronts, through these values at its control points."""
        return np.full(self.front_count * STATIONS, max(k))

    def depth_coordinate(self, site: CrackSite) -> float:
        """One in which the 3D K ÷ the handbook's changes about evenly."""
        return math.log(self.depth)

    # Its check against fracture and yield

    def for_fracture(self, site: CrackSite) -> Self:
        """The size at which it is judged."""
        return self

    def front_length(self) -> float:
        """As the correction of the toughness counts it."""
        return 2 * self.half_length

    @abstractmethod
    def reference_stress(self, site: CrackSite, membrane: Floats, bending: Floats, width: float) -> Floats:
        """In MPa, in a strip of this width about its middle."""

    @abstractmethod
    def lost_area(self, site: CrackSite) -> float:
        """What it takes from the section, in mm², with any equal crack on the opposite face."""
