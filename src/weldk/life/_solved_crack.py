"""What a life needs of one cracked solve."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from weldk._types import Floats
from weldk.analysis._case import Load, stresses_of
from weldk.analysis._cracked import accuracy_warnings, faces_k, fronts_k
from weldk.analysis._faces import OWN_STRESS, RESIDUAL
from weldk.analysis._model import Model, solved
from weldk.geometry._crack import GrownCrack
from weldk.joints._body import Body
from weldk.kextract._handbook import kink_angle, mixed_mode_k
from weldk.mesh._generate import fallback_warnings

if TYPE_CHECKING:
    from weldk.kextract._along_front import FrontK

DEGREES = np.arange(0, 181, 5)
STATIONS, DEEPEST = len(DEGREES), len(DEGREES) // 2


@dataclass(frozen=True, eq=False)
class SolvedCrack:
    """K in MPa√m. `ranges` is ΔK at the deepest point, at the +y and the -y end, and the largest along the front.

    `applied` and `residual` are at `DEGREES` along the front, or along the +y and then the -y tip of a through crack.
    A crack that grew freely also has its `kink` angle there, in radians.
    """

    ranges: list[float]
    applied: Floats
    residual: Floats
    warnings: tuple[str, ...] = ()
    kink: Floats = field(default_factory=lambda: np.empty(0))


def _all_round(fronts: Sequence["FrontK"], is_through: bool, mode: int = 0) -> Floats:
    """With the parts that symmetry leaves out of the model."""
    parts = [fronts[0], fronts[-1]] if is_through else fronts
    halves = (front.k[:, mode] for front in parts)
    return np.concatenate([k if len(k) == STATIONS else np.append(k, k[-2::-1]) for k in halves])


def solve_crack(model: Model[Body], load: Load) -> SolvedCrack:
    """A K below zero has a range as well, and all of it drives the crack.

    Each tip of a through crack grows as a whole by its largest, since a mean would let bending cancel.
    """
    solution, is_through = solved(model), bool(model.body.crack and model.body.crack.through)
    if any(face.section == OWN_STRESS for face in model.faces):
        fronts, warnings = faces_k(model, solution, OWN_STRESS)
    else:
        fronts = fronts_k(model, solution, stresses_of(load))
        warnings = accuracy_warnings(fronts)
    zeros = np.zeros(STATIONS * (1 + is_through))
    applied = _all_round(fronts, is_through) if fronts else zeros
    kink: Floats = np.empty(0)
    if isinstance(model.body.crack, GrownCrack):
        second, third = (_all_round(fronts, False, mode) if fronts else zeros for mode in (1, 2))
        sign, opening = np.where(applied < 0, -1, 1), np.abs(applied)
        applied, kink = sign * mixed_mode_k(opening, second, third), np.radians(kink_angle(opening, sign * second))
    elif load.shear:
        sheared = fronts_k(model, solution, {"shear": load.shear})
        applied = mixed_mode_k(np.abs(applied), *(_all_round(sheared, is_through, mode) for mode in (1, 2)))
    stressed, notes = faces_k(model, solution, RESIDUAL)
    k = np.abs(applied)
    ranges = [k.max(), k[:STATIONS].max(), k[STATIONS:].max()] if is_through else k[[DEEPEST, 0, -1]]
    return SolvedCrack(
        [float(value) for value in (*ranges, k.max())],
        applied,
        _all_round(stressed, is_through) if stressed else zeros,
        (*warnings, *notes, *fallback_warnings(solution.mesh)),
        kink,
    )
