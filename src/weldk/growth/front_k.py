"""K with its sign along a crack's front, for each part of the loading. Loads add up before any size is taken."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldk.core.types import Floats
from weldk.fatigue.closure import effective_range
from weldk.fatigue.handbook import mixed_mode_k
from weldk.growth.history import PointK

MODES = 3


def in_first_mode(k: Floats) -> Floats:
    """(mode, station), with no K_II and no K_III."""
    return np.array([k, np.zeros(len(k)), np.zeros(len(k))])


@dataclass(frozen=True, eq=False)
class LoadedFront:
    """K in MPa√m. `live` is that of a nominal 1 MPa. It and `dead` are (mode, station), and `residual` is (station)."""

    live: Floats
    dead: Floats
    residual: Floats

    @cached_property
    def ranges(self) -> Floats:
        """ΔK for a nominal range of 1 MPa. A K below zero has a range as well."""
        opening, sliding, tearing = self.live
        return mixed_mode_k(np.abs(opening), sliding, tearing)

    @cached_property
    def _for_closure(self) -> Floats:
        """The fields of a `PointK`, at each station."""
        opening = self.live[0] / np.maximum(self.ranges, 1e-300)
        return np.array([self.ranges, self.dead[0] + self.residual, opening])

    def fastest(self, stress_range: float, stations: slice = slice(None)) -> PointK:
        """Of these stations, the one that a cycle of this nominal range opens most."""
        part = self._for_closure[:, stations]
        k, steady, opening = part
        return PointK(*part[:, effective_range(stress_range * k, steady, opening).argmax()].tolist())

    def primary(self, dead_shares: Floats, live_stresses: Floats) -> Floats:
        """K (state, station) under these shares of the dead load and nominal live stresses. Where shut, K_I is zero."""
        opening, sliding, tearing = (
            np.outer(dead_shares, dead) + np.outer(live_stresses, live)
            for dead, live in zip(self.dead, self.live, strict=True)
        )
        return mixed_mode_k(opening.clip(0), sliding, tearing)
