"""Stress profiles and the stress-gradient factor Fg."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.geometry.limits import SMALLEST_CRACK

_SIZES_PER_DECADE = 80  # linear interpolation between these is within 0.05 % at Fg's sharpest bend
_STEPS = (np.arange(400) + 0.5) / 400
_SURFACE_WEIGHTS = (1 - _STEPS**2) ** 1.6


@dataclass(frozen=True, eq=False)
class FgCurve:
    """Fg against crack size in mm, interpolated in log size. `origin` names it in messages."""

    sizes: Floats
    values: Floats
    origin: str

    def __call__(self, size: float) -> float:
        """The end values hold beyond the range, for an integrator's trial steps: see `require`."""
        return float(np.interp(math.log(size), self._log_sizes, self.values))

    @cached_property
    def _log_sizes(self) -> Floats:
        return np.log(self.sizes)

    def require(self, key: str, size: float) -> None:
        why = say("{origin} is not extrapolated", origin=self.origin)
        require_range(key, size, self.sizes[0] * (1 - 1e-6), self.sizes[-1] * (1 + 1e-6), why=why)


@dataclass(frozen=True, eq=False)
class FgCurves:
    """Fg at the deepest point against depth; at the surface and for a through crack against half-length."""

    deepest: FgCurve | None
    surface: FgCurve | None = None
    through: FgCurve | None = None
    notes: tuple[str, ...] = ()


class StressProfile:
    """Stress ÷ nominal stress in the crack's plane, linear between points.

    `distance` is in mm from the crack's centre, in any order, and must start at 0. `stress` is divided
    by `nominal`.
    """

    def __init__(
        self, distance: Sequence[float] | Floats, stress: Sequence[float] | Floats, nominal: float = 1.0
    ) -> None:
        require_range(say("the nominal stress"), nominal, 1e-6, 1e4, "MPa")
        if len(distance) != len(stress) or not (np.isfinite(distance).all() and np.isfinite(stress).all()):
            raise InputError("a stress profile needs one finite stress for each finite distance")
        points = np.unique(np.column_stack([distance, stress]).astype(float), axis=0)
        if len(points) < 2:
            raise InputError("a stress profile needs at least two points")
        repeated = points[1:, 0][np.diff(points[:, 0]) == 0]
        if len(repeated):
            raise InputError(
                "the profile has two different stresses at {repeated:g} mm; average them first", repeated=repeated[0]
            )
        if abs(points[0, 0]) > 1e-7 * points[-1, 0]:
            raise InputError(
                "the profile starts at {start:g} mm; it must start at 0, the centre of the crack's mouth",
                start=points[0, 0],
            )
        points[0, 0] = 0
        points.flags.writeable = False
        self.distance: Floats = points[:, 0]
        self.stress: Floats = points[:, 1] / nominal
        self._cached: tuple[tuple[bytes, bytes], FgCurve] | None = None

    def fg(self, size: float) -> float:
        """Fg(c) = (2/π) ∫₀ᶜ s(x) / √(c² − x²) dx, for a crack size c in mm within the profile.

        It is exact for the piecewise-linear s. Source: the JSSC method, as used in PWRI report No. 597.
        """
        why = say("the crack must lie within the profile")
        require_range(say("the crack size"), size, 0.01, self.distance[-1], why=why)
        return float(fg_at(self, np.array([size]))[0])

    @property
    def _curve(self) -> FgCurve:
        """Cached for as long as the caller leaves the arrays as they are."""
        content = self.distance.tobytes(), self.stress.tobytes()
        if self._cached is None or self._cached[0] != content:
            self._cached = content, self._new_curve()
        return self._cached[1]

    def _new_curve(self) -> FgCurve:
        smallest = min(SMALLEST_CRACK, self.distance[-1] / 10)
        largest = self.distance[-1]
        sizes = np.geomspace(smallest, largest, int(_SIZES_PER_DECADE * math.log10(largest / smallest)))
        return FgCurve(sizes, fg_at(self, sizes), say("the stress profile"))


def fg_at(profile: StressProfile, sizes: Floats) -> Floats:
    """`StressProfile.fg` for many sizes, unchecked."""
    slope = np.diff(profile.stress) / np.diff(profile.distance)
    level = profile.stress[:-1] - slope * profile.distance[:-1]
    reached = (np.minimum(profile.distance / size, 1) for size in sizes)
    integrals = [
        np.diff(np.arcsin(part)) @ level - size * np.diff(np.sqrt(1 - part**2)) @ slope
        for size, part in zip(sizes, reached, strict=True)
    ]
    return np.asarray(np.array(integrals) * 2 / math.pi)


def effective_stresses(depths: Sequence[float], stresses: Sequence[float], a: float) -> tuple[float, float]:
    """The uniform stresses that give the K of this one at the deepest and at the surface point of a crack a deep.

    They are its means over the depth x, with the weights 1/√(a² − x²), as in Fg, and (1 − x/a)^1.6 / √x. The second is
    ours: it gives Shiratori's f1, f2 and f3 ÷ f0 at the surface within 10 %, for a/b ≥ 0.2 and a/t ≤ 0.6.
    """
    deepest = np.interp(a * np.sin(math.pi / 2 * _STEPS), depths, stresses).mean()
    return float(deepest), float(np.interp(a * _STEPS**2, depths, stresses) @ _SURFACE_WEIGHTS / _SURFACE_WEIGHTS.sum())


@dataclass(frozen=True)
class Profiles:
    """The three profiles that feed Fg.

    `depth` runs down the thickness on the centre line. `surface` and `averaged` run across the width from
    the centre line, on the surface and averaged over the thickness.
    """

    depth: StressProfile | None = None
    surface: StressProfile | None = None
    averaged: StressProfile | None = None


def profile_for(profiles: Profiles, curve: str) -> StressProfile | None:
    """The one that gives this curve of `FgCurves`."""
    return {"deepest": profiles.depth, "surface": profiles.surface, "through": profiles.averaged}[curve]


def curves_of(profiles: Profiles) -> FgCurves:
    depth, surface, averaged = (p._curve if p else None for p in (profiles.depth, profiles.surface, profiles.averaged))
    return FgCurves(depth, surface, averaged)


def standard_sizes(largest: float) -> Floats:
    """The crack sizes of printed tables, in mm: the R20 preferred numbers from 0.02, then `largest`."""
    decade = [1, 1.12, 1.25, 1.4, 1.6, 1.8, 2, 2.24, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9]
    sizes = np.outer(10.0 ** np.arange(-2, 4), decade).ravel().round(6)
    return np.append(sizes[(sizes >= SMALLEST_CRACK) & (sizes < 0.999 * largest)], round(largest, 6))
