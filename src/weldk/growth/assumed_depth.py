"""The depth of a crack of which only the length is known."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from weldk.core.errors import InputError
from weldk.cracks.surface.surface_state import COALESCING_RATIO
from weldk.fatigue.law import GrowthLaw
from weldk.growth.history import GrowthLimits
from weldk.growth.integration import grow
from weldk.growth.limits import shape_rate
from weldk.growth.sources.fem import SPACING
from weldk.growth.sources.source import KSource

_FLAW_DEPTH = 0.1  # mm
_FLAWS = {"free": 1.0, "coalescing": COALESCING_RATIO}  # b ÷ a, by the rule that each grows by


def assume_depths(limits: GrowthLimits, sources: Sequence[KSource], law: GrowthLaw) -> list[GrowthLimits]:
    """Limits that start from the deepest shape that any of these sources of K gives, and from the shallowest.

    The shapes are those of a single round flaw and of coalescing flaws, when they have grown to the found length.
    """
    if any(k.fg.surface is None or k.fg.deepest is None for k in sources):
        raise InputError("crack.depth is missing, and cannot be estimated without the depth and surface profiles")
    depths = [_depth_at_length(limits, k, law, shape) for k in sources for shape in _FLAWS]
    starts = (replace(limits.start, depth=min(depth, limits.penetration_depth)) for depth in (max(depths), min(depths)))
    return [replace(limits, start=start) for start in starts]


def _depth_at_length(limits: GrowthLimits, k: KSource, law: GrowthLaw, shape: str) -> float:
    """Infinite if the flaw has penetrated before it is that long."""
    found = limits.start
    depth = min(_FLAW_DEPTH, found.half_length / _FLAWS[shape])
    trial = replace(
        limits,
        start=replace(found, depth=depth, half_length=depth * _FLAWS[shape]),
        shape=shape,
        goes_through=False,
        closure=None,
        stops={"found": lambda size: size.half_length - found.half_length},
    )
    history_of = partial(grow, k, shape_rate(law), trial)
    k.cover(history_of, SPACING)
    history = history_of()
    return float(history.depth[-1]) if history.stopped_by == "found" else math.inf
