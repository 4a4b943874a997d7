"""Stress that a case gives down the thickness, and that acts on the crack's faces."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.types import Floats
from weldk.geometry.part import Part
from weldk.joints.cracked_joint import CrackedJoint

LARGEST_RESIDUAL = 3000.0  # MPa
_PROFILES = ("yield",)


def _check_points(section: str, values: Any, largest: float) -> None:
    """Leave `depth` and `stress` as tuples, in the order of depth."""
    depth, stress = (np.array(part if part is not None else [], dtype=float) for part in (values.depth, values.stress))
    if depth.ndim != 1 or depth.shape != stress.shape or len(depth) < 2:
        raise InputError("[{section}] needs two or more depths, and a stress for each", section=section)
    for extreme in (np.min, np.max):
        require_range(f"{section}.depth", float(extreme(depth)), 0, 10_000)
        require_range(f"{section}.stress", float(extreme(stress)), -largest, largest, "MPa")
    order = np.argsort(depth)
    if depth.min() > 0 or not np.all(np.diff(depth[order]) > 0):
        raise InputError("{section}.depth must start at 0, and have each depth once", section=section)
    object.__setattr__(values, "depth", tuple(depth[order].tolist()))
    object.__setattr__(values, "stress", tuple(stress[order].tolist()))


@dataclass(frozen=True, kw_only=True)
class Residual(Section, name="residual", title=say("Residual stress"), affects=Affects.K):
    """The residual `stress` in MPa across the crack's plane, at each `depth` in mm below the uncracked toe.

    It is linear between the points, and the same across the width. `profile = "yield"` takes the yield stress
    throughout instead.
    """

    depth: Sequence[float] | None = key(
        say("Depths of the residual stress"), "mm", "z", default=None, absent_means=None
    )
    stress: Sequence[float] | None = key(
        say("Residual stress"),
        "MPa",
        "σ_r",
        default=None,
        absent_means=None,
        see="how-to.md#add-residual-stress",
        help=say("It acts across the crack's plane, and is linear between the depths."),
        otherwise=say("the yield stress, where one is needed"),
    )
    profile: str | None = key(
        say("Residual stress"),
        default=None,
        choices=_PROFILES,
        absent_means=None,
        help=say("It takes the place of the depths and stresses."),
    )

    def _check(self) -> None:
        if self.profile is None:
            _check_points("residual", self, LARGEST_RESIDUAL)
            return
        if self.depth is not None or self.stress is not None:
            raise InputError("[residual] takes one of profile, file, or depth with stress")


@dataclass(frozen=True, kw_only=True)
class OwnStress(Section, name="own_stress", title=say("Your own stress"), affects=Affects.K):
    """The `stress` in MPa at each `depth` in mm below the toe, from your own uncracked model under `nominal` MPa.

    It is scaled to the case's load, and taken to be the same across the width.
    """

    depth: Sequence[float] = key(say("Depths of your own stress"), "mm", "z")
    stress: Sequence[float] = key(
        say("Your own stress"),
        "MPa",
        "σ",
        see="how-to.md#use-stress-from-another-program",
        help=say("From your own model of the uncracked joint."),
    )
    nominal: float = key(say("Its nominal stress"), "MPa", "σ_n", range=(1e-6, 1e4))

    def _check(self) -> None:
        _check_points("own_stress", self, 200 * self.nominal)


@dataclass(frozen=True)
class FaceStress:
    """σ_xx in MPa against the depth in mm below the cracked face or, if it `is_mirrored`, the nearer face."""

    section: str
    depth: tuple[float, ...]
    stress: tuple[float, ...]
    is_mirrored: bool = False

    def down_to(self, depth: float) -> Floats:
        """The stress at its points as far as this depth, and at it."""
        return np.interp(np.minimum(self.depth, depth), self.depth, self.stress)

    def require_reach(self, depth: float) -> None:
        if depth > 1.001 * self.depth[-1]:
            raise InputError(
                "[{section}] ends at a depth of {end:g} mm, and the crack reaches {depth:.4g} mm; extend it",
                section=self.section,
                end=self.depth[-1],
                depth=depth,
            )

    def tensors(self, joint: Part, positions: Floats) -> Floats:
        assert isinstance(joint, CrackedJoint)
        _, y, z = positions.T
        face = joint.face_height(0.0, y)
        depth = np.minimum(face - z, z + joint.thickness + face) if self.is_mirrored else face - z
        return np.asarray(np.multiply.outer(np.interp(depth, self.depth, self.stress), np.diag([1.0, 0, 0])))
