"""Where a crack's growth starts and ends, and the sizes that it has passed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.state import CrackState, GrowthRules, Stop

FRACTURE = "fracture"
UNSOLVED = "unsolved"
ARREST = "arrest"
# Growth slows without end as K nears the threshold: a crack that needs this long to double has arrested.
ARREST_CYCLES = 1e14


class PointK(NamedTuple):
    """The arguments of a `Rate`, at one point of a front."""

    k: float
    steady: float = 0.0
    opening: float = 1.0


@dataclass(frozen=True, kw_only=True)
class GrowthLimits(GrowthRules):
    """`stops` end growth when their function of the size rises through zero.

    One that may fall again needs a short `longest_step`. Unless the crack `goes_through`, growth also ends where it
    would turn into another model. `closure` gives the K of its control points if the rate depends on more than ΔK.
    """

    start: CrackState
    goes_through: bool = False
    arrest_cycles: float = ARREST_CYCLES
    stops: dict[str, Stop] = field(default_factory=dict)
    longest_step: float = 1.0  # in ln a + ln b
    closure: Callable[[CrackState], Sequence[PointK]] | None = None

    @property
    def has_closure(self) -> bool:
        return self.closure is not None


@dataclass(frozen=True, eq=False)
class GrowthHistory:
    """The `sizes` after these `cycles`. A crack that grew freely also has its `fronts` as (x, y, z)."""

    cycles: Floats
    sizes: list[CrackState]
    milestones: dict[str, float]
    stopped_by: str
    fronts: list[Floats] = field(default_factory=list)

    @property
    def life(self) -> float | None:
        return None if self.stopped_by == ARREST else float(self.cycles[-1])

    @property
    def depth(self) -> Floats:
        return np.array([size.depth for size in self.sizes])

    @property
    def half_length(self) -> Floats:
        return np.array([size.half_length for size in self.sizes])

    @property
    def deepest_front(self) -> float:
        """The greatest depth in mm that a front has had, or 0."""
        return max(size.front_depth or 0 for size in self.sizes)

    def on_fg_curve(self, curve: str) -> "GrowthHistory":
        """The part of it in which the crack's K takes this Fg."""
        chosen = [index for index, size in enumerate(self.sizes) if curve in size.fg_sizes]
        return replace(self, cycles=self.cycles[chosen], sizes=[self.sizes[index] for index in chosen])
