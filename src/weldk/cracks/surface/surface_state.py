"""A surface crack as it grows: a half ellipse, driven by its deepest point and its two ends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.keys import Crack
from weldk.cracks.limits import ASPECT_RANGE, DEEPEST_FRACTION, DEEPEST_SHARE, LONGEST_FRACTION
from weldk.cracks.state import (
    DEGREES,
    LEAVING_TOE,
    PENETRATION,
    STATIONS,
    ControlPoint,
    CrackState,
    GrowthRules,
    ReportedK,
    Speeds,
    Stage,
    Stop,
    Transition,
)
from weldk.cracks.through.through_state import ThroughState
from weldk.fatigue.fracture import surface_reference_stress
from weldk.fatigue.handbook import jssc_surface_crack
from weldk.joints.crack_site import CrackSite
from weldk.kextract.fg import effective_stresses

INITIATION = "initiation"
INITIATION_DEPTH = 0.36  # where the strain 3 mm from the toe has dropped by 5 % (PWRI report No. 597)
COALESCING_RATIO = 10.0  # b ÷ a while small cracks join along the toe
_DEEPEST = STATIONS // 2
_INWARD = np.sin(np.radians(DEGREES)) ** 2
_LIGAMENT_STRETCH = 0.7  # of the depth's coordinate as the ligament closes
_LEAST_LIGAMENT = 1e-3  # of the available thickness


def _shape_held(size: CrackState, speeds: Speeds) -> Speeds:
    """The shape holds, unless the ends would run ahead of it by their own K."""
    deepening, plus, minus = speeds
    least = deepening * size.half_length / size.depth
    return deepening, max(least, plus), max(least, minus)


def _no_taller_than_round(size: CrackState, speeds: Speeds) -> Speeds:
    """Where compression holds the ends shut, a real front bulges below the surface. An ellipse must widen instead."""
    return _shape_held(size, speeds) if size.depth >= size.half_length else speeds


@dataclass(frozen=True)
class SurfaceState(CrackState):
    control_points = (
        ControlPoint("deepest", slice(_DEEPEST, _DEEPEST + 1), "deepest"),
        ControlPoint("+y end", slice(1), "surface"),
        ControlPoint("-y end", slice(-1, None), "surface", mirror_of=1),
    )

    def rates(self, speeds: Speeds) -> Sequence[float]:
        """All the advance of an inclined crack counts as depth, since a real front soon turns square to the load."""
        deepening, plus, minus = speeds
        return deepening / self.depth, (plus + minus) / 2 / self.half_length, (plus - minus) / 2

    def _coalesces_to(self, rules: GrowthRules) -> float | None:
        """The half-length up to which it joins with others along the toe, if it does."""
        leaving = rules.leaving_half_length
        return leaving if rules.shape == "coalescing" and leaving is not None and self.half_length < leaving else None

    def at_start(self, rules: GrowthRules) -> Self:
        if (longest := self._coalesces_to(rules)) is None:
            return self
        return replace(self, half_length=max(self.half_length, min(COALESCING_RATIO * self.depth, longest)))

    def stages(self, rules: GrowthRules) -> list[Stage]:
        free = Stage(_no_taller_than_round) if rules.has_closure else Stage()
        if (longest := self._coalesces_to(rules)) is None:
            return [Stage(_shape_held) if rules.shape == "fixed" else free]

        def off_the_toe(size: CrackState) -> float:
            return size.half_length - longest

        def caught_up(size: CrackState) -> float:
            """A crack that starts longer than the rule grows freely until the rule catches up with it."""
            return max(COALESCING_RATIO * size.depth - size.half_length, off_the_toe(size))

        return [Stage(free.rule, caught_up), Stage(_shape_held, off_the_toe, LEAVING_TOE), free]

    def milestones(self, rules: GrowthRules) -> dict[str, Stop]:
        return super().milestones(rules) | {INITIATION: lambda size: size.depth - INITIATION_DEPTH}

    def transition(self, rules: GrowthRules) -> Transition:
        through = ThroughState(rules.thickness, self.half_length, self.offset)
        return Transition(PENETRATION, lambda size: size.depth - rules.penetration_depth, through)

    def reported(self, k: Sequence[float]) -> ReportedK:
        return ReportedK(*k)

    @property
    def fg_sizes(self) -> dict[str, float]:
        return {"deepest": self.depth, "surface": self.half_length}

    def handbook_k(self, thickness: float, width: float) -> Sequence[float]:
        """The JSSC formulas end at a = b. Growth that passes that is warned about."""
        deepest, surface = jssc_surface_crack(self.depth, max(self.depth, self.half_length), thickness, width)
        return deepest, surface, surface

    def effective_stresses(self, depths: Sequence[float], stresses: Sequence[float]) -> Sequence[float]:
        deepest, surface = effective_stresses(depths, stresses, self.depth)
        return deepest, surface, surface

    def as_keys(self, template: Crack) -> Crack:
        return replace(template, depth=self.depth, half_length=self.half_length, offset=self.offset)

    def _solved_depth(self, site: CrackSite) -> float:
        return min(self.depth, DEEPEST_SHARE * site.available_thickness)

    def solvable(self, site: CrackSite) -> Self:
        depth = self._solved_depth(site)
        flattest, tallest = ASPECT_RANGE
        half_length = min(self.half_length, LONGEST_FRACTION * site.room_across(self.offset))
        return type(self)(depth, min(max(half_length, depth / tallest), depth / flattest), self.offset)

    def short_of_the_ligament(self, site: CrackSite) -> tuple[Self, Sequence[float]]:
        """K rises as 1/√ligament at the deepest point, which is its steepest course, and as √a at the ends."""
        available = site.available_thickness
        within = self._solved_depth(site)
        on_deepest = math.sqrt((available - within) / max(available - self.depth, _LEAST_LIGAMENT * available))
        on_ends = math.sqrt(self.depth / within)
        return type(self)(within, self.half_length, self.offset), (on_deepest, on_ends, on_ends)

    def along_stations(self, k: Sequence[float]) -> Floats:
        deepest, surface, _ = k
        return np.asarray(surface + (deepest - surface) * _INWARD)

    def depth_coordinate(self, site: CrackSite) -> float:
        depth = self._solved_depth(site)
        return math.log(depth) - _LIGAMENT_STRETCH * math.log(1 - depth / site.available_thickness)

    def for_fracture(self, site: CrackSite) -> Self:
        """A thinner ligament tears, and leaves the through crack that is checked next."""
        return replace(self, depth=min(self.depth, DEEPEST_FRACTION * site.available_thickness))

    def reference_stress(self, site: CrackSite, membrane: Floats, bending: Floats, width: float) -> Floats:
        sizes = self.depth, self.half_length, site.available_thickness, width
        return surface_reference_stress(membrane, bending, *sizes)

    def lost_area(self, site: CrackSite) -> float:
        length = 2 * self.half_length
        of_one = math.pi * self.depth * self.half_length / 2 + length * site.groove_depth
        return min(length * site.plate_thickness, site.crack_sides * of_one)
