"""What a life needs of one cracked solve."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from weldk.analysis.cracked import accuracy_warnings, faces_k, fronts_k
from weldk.analysis.faces import OWN_STRESS, RESIDUAL
from weldk.analysis.model import Model, solved
from weldk.case.case import crack_in
from weldk.case.loading import Stresses
from weldk.core.types import Floats
from weldk.cracks.state import STATIONS
from weldk.fatigue.handbook import kink_angle, mixed_mode_k
from weldk.growth.front_k import MODES, in_first_mode
from weldk.joints.cracked_joint import CrackedJoint
from weldk.mesh.generation import fallback_warnings

if TYPE_CHECKING:
    from weldk.kextract.along_front import FrontK


@dataclass(frozen=True, eq=False)
class SolvedCrack:
    """K in MPa√m with its sign, at `DEGREES` along each of the crack's fronts in turn.

    `applied` is (mode, station). A crack that grew freely has its equivalent K as the first mode and no other, and its
    `kink` angle in radians.
    """

    applied: Floats
    residual: Floats
    warnings: tuple[str, ...] = ()
    kink: Floats = field(default_factory=lambda: np.empty(0))


def _all_round(fronts: Sequence["FrontK"], count: int) -> Floats:
    """K (mode, station) along so many fronts, with the parts that symmetry leaves out. With none solved it is zero."""
    if not fronts:
        return np.zeros((MODES, STATIONS * count))
    halves = (fronts[min(number, len(fronts) - 1)].k.T for number in range(count))
    return np.hstack([k if k.shape[1] == STATIONS else np.hstack([k, k[:, -2::-1]]) for k in halves])


def solve_crack(model: Model[CrackedJoint], stresses: Stresses) -> SolvedCrack:
    """An upright flat crack takes modes II and III from shear alone. Those of the weld's toe are small beside K_I."""
    solution = solved(model)
    crack = crack_in(model.joint)
    assert crack is not None
    if any(face.section == OWN_STRESS for face in model.faces):
        fronts, warnings = faces_k(model, solution, OWN_STRESS)
    else:
        fronts = fronts_k(solution, stresses)
        warnings = accuracy_warnings(fronts)
    stressed, notes = faces_k(model, solution, RESIDUAL)
    applied = _all_round(fronts, crack.front_count)
    residual = _all_round(stressed, crack.front_count)
    found = (*warnings, *notes, *fallback_warnings(solution.mesh))
    if crack.turns_freely:
        sign = np.where(applied[0] < 0, -1, 1)
        opening = np.abs(applied[0])
        equivalent = sign * mixed_mode_k(opening, applied[1], applied[2])
        kink = np.radians(kink_angle(opening, sign * applied[1]))
        return SolvedCrack(in_first_mode(equivalent), residual[0], found, kink)
    if crack.keys.inclination:
        return SolvedCrack(applied, np.where(residual[0] > 0, mixed_mode_k(*residual), residual[0]), found)
    sheared = fronts_k(solution, {"shear": stresses["shear"]}) if stresses.get("shear") else []
    return SolvedCrack(np.vstack([applied[0], _all_round(sheared, crack.front_count)[1:]]), residual[0], found)
