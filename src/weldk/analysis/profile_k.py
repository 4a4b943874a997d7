"""Fg, and the JSSC K, from stress profiles that were computed elsewhere."""

import warnings
from dataclasses import dataclass, replace

from weldk.analysis.cautions import jssc_warnings, why_not_jssc
from weldk.case.accounting import accounted
from weldk.case.case import Case, crack_in, crack_of, joint_of, require_case
from weldk.case.loading import nominal_stress
from weldk.core.errors import InputError
from weldk.core.messages import say, with_unit
from weldk.core.types import Document
from weldk.cracks.state import ControlPoint, CrackState
from weldk.display.outcome import Outcome, Table
from weldk.joints.cracked_joint import CrackedJoint
from weldk.kextract.fg import Profiles, profile_for, standard_sizes


def k_jssc(case: Case, profiles: Profiles) -> tuple[float | None, float | None]:
    """The JSSC K in MPa√m at the deepest point and at the surface, or None where the profile is missing."""
    found = _k_jssc(case, profiles)
    for warning in jssc_warnings(joint_of(case)):
        warnings.warn(warning, stacklevel=2)
    return found


def _k_jssc(case: Case, profiles: Profiles) -> tuple[float | None, float | None]:
    require_case(case)
    if case.crack is None or not crack_of(case).has_known_size:
        raise InputError("the JSSC K needs a [crack] with its depth, or a through crack")
    if reason := why_not_jssc(joint_of(case), case.load):
        raise InputError(reason)
    pairs = zip(
        fg_at_crack(joint_of(case), profiles), jssc_without_fg(joint_of(case), nominal_stress(case.load)), strict=True
    )
    deepest, surface = (None if fg is None else fg * k for fg, k in pairs)
    return deepest, surface


def _state_in(joint: CrackedJoint) -> CrackState:
    crack = crack_in(joint)
    assert crack is not None
    return crack.state(joint)


def fg_at_crack(joint: CrackedJoint, profiles: Profiles, is_held: bool = False) -> tuple[float | None, float | None]:
    """In the middle of the front and at the surface, or None where the profile is missing.

    With `is_held`, a crack that is longer than its profile takes the Fg at the profile's end.
    """
    size = _state_in(joint)

    def fg_at(point: ControlPoint) -> float | None:
        if (profile := profile_for(profiles, point.fg)) is None:
            return None
        reach = size.fg_sizes[point.fg]
        return profile.fg(min(reach, profile.distance[-1]) if is_held else reach)

    return fg_at(size.control_points[0]), fg_at(size.control_points[-1])


def jssc_without_fg(joint: CrackedJoint, stress: float) -> tuple[float, float]:
    size = _state_in(joint)
    deepest, surface, _ = size.reported(size.handbook_k(joint.thickness, joint.centred_width))
    return stress * deepest, stress * surface


@dataclass(frozen=True, eq=False)
class ProfileFg(Outcome):
    """What `weldk fg` prints."""

    profiles: Profiles
    depth_mm: list[float]
    fg: list[float]
    k: tuple[float | None, float | None] | None
    warnings: tuple[str, ...]

    def _document(self) -> Document:
        k = self.k and dict(zip(("deepest", "surface"), self.k, strict=True))
        return {"depth_mm": self.depth_mm, "fg": self.fg, "k_jssc": k}

    def _summary(self) -> list[Table]:
        tables = [
            Table.of_columns(
                "Fg", {with_unit(say("Depth"), "mm"): self.depth_mm, "Fg": [f"{fg:.6f}" for fg in self.fg]}
            )
        ]
        if self.k:
            tables.append(
                Table(
                    say("Crack"),
                    (say("Quantity"), say("Deepest"), say("Surface"), say("Unit")),
                    [(say("K, JSSC"), *self.k, "MPa√m")],
                )
            )
        return tables

    def _exports(self) -> dict[str, Table]:
        return {"fg": Table.of_columns("", {"depth_mm": self.depth_mm, "fg": self.fg})}


def profile_fg(profiles: Profiles, depths: list[float] | None, case: Case | None) -> ProfileFg:
    """With no `depths`, every second of the standard ones."""
    assert profiles.depth is not None
    deepest = float(profiles.depth.distance[-1])
    depths = depths or [min(size, deepest) for size in standard_sizes(deepest)[::-2][::-1].tolist()]
    found = ProfileFg(profiles, depths, [profiles.depth.fg(size) for size in depths], None, ())
    if case is None:
        return found
    warnings = tuple(jssc_warnings(joint_of(case)))
    return accounted(case, lambda: replace(found, k=_k_jssc(case, profiles), warnings=warnings))
