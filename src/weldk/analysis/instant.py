"""K and the stress factors with no FE solve."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from weldk.analysis.cautions import (
    load_warnings,
    other_end_warnings,
    other_face_warnings,
    shielding_warnings,
    why_not_jssc,
)
from weldk.analysis.profile_k import jssc_without_fg
from weldk.analysis.result import K_UNIT, TwoPoints
from weldk.analysis.scopes import INSTANT
from weldk.case.case import Case, crack_of, joint_of, require_case
from weldk.case.loading import nominal_stress
from weldk.core.errors import InputError, require_choice
from weldk.core.messages import caution, say
from weldk.core.types import Document, Floats
from weldk.cracks.keys import Crack
from weldk.display.outcome import Outcome, Table
from weldk.kextract.stress_rules import NOTCH_RADIUS
from weldk.surrogate.model import reported_points, shape_of, shipped_model
from weldk.surrogate.terms import (
    JOINT_RANGE,
    NOT_EXTRAPOLATED,
    Shape,
    handbook_k,
    require_all,
    require_crack,
    require_joint,
)

_VARIABLE = ("depth", "half_length", "tension", "bending", *(key.partition(".")[2] for key in JOINT_RANGE))
_AT_ONCE = 4096  # cases, whose numbers then stay in the processor's cache
LARGE_ERRORS = TwoPoints(0.05, 0.1)


@dataclass(frozen=True, eq=False)
class InstantK:
    """K_I in MPa√m, and the errors within which 95 % of FE solves lie. A through crack's deepest is mid-thickness."""

    deepest: Floats
    surface: Floats
    deepest_error: Floats
    surface_error: Floats


def checked_shape(case: Case, **changes: Floats) -> dict[str, Floats]:
    """Its joint is within the instant K's range. Its crack may not be."""
    key = INSTANT.first_outside(
        [case.joint, case.weld, case.girder, case.crack, case.load, case.material, case.own_stress]
    )
    if key is None and joint_of(case).crack_ends != 2:
        key = "crack.ends"
    if key is not None:
        raise InputError(
            "{key} is not at its default, and {reason}; use the FE model", key=key, reason=NOT_EXTRAPOLATED
        )
    shape = shape_of(joint_of(case), **changes)
    require_joint(shape)
    return shape


def instant_k(case: Case, **values: Any) -> InstantK:
    """The 3D K of a gusset's crack, with no solve, from a model that was fitted to weldk's own.

    Any of the case's `depth`, `half_length`, `tension`, `bending`, and its joint's and weld's dimensions can be given
    as an array instead, by the key's last word. They broadcast. Outside the model's range it raises `InputError`.
    """
    require_case(case)
    for name in values:
        require_choice(say("the argument"), name, _VARIABLE)
    if case.crack is None:
        case = replace(case, crack=Crack(half_length=1)) if {"depth", "half_length"} <= values.keys() else case
    if case.crack is None or not (crack_of(case).has_known_size or "depth" in values):
        raise InputError("crack.depth is missing; give it, or crack.through = true")
    if "depth" in values and "depth" not in crack_of(case).dimensions:
        raise InputError("a through crack has no depth")
    given = {"tension": case.load.tension, "bending": case.load.bending} | values
    try:
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in given.values()))
    except (TypeError, ValueError) as fault:
        raise InputError("the arrays must be of numbers, in shapes that broadcast: {reason}", reason=fault) from None
    found = np.empty((4, arrays[0].size))
    if found.size:
        shape = checked_shape(case, **{name: array.ravel() for name, array in zip(given, arrays, strict=True)})
        require_crack(shape)
        for name in ("tension", "bending"):
            require_all(f"load.{name}", shape[name], -5000, 5000, "MPa")
    for first in range(0, found.shape[1], _AT_ONCE):
        part = {name: array[first : first + _AT_ONCE] for name, array in shape.items()}
        k, error = shipped_model().k(part).under(part["tension"], part["bending"])
        points = reported_points(part)
        found[:, first : first + _AT_ONCE] = np.vstack([k[points], error[points]])
    return InstantK(*found.reshape(4, *arrays[0].shape))


@dataclass(frozen=True)
class InstantStress:
    toe: float
    hot_spot: float
    peak: float
    effective_notch: float | None


@dataclass(frozen=True)
class InstantCrack:
    k_instant: TwoPoints
    k_instant_error: TwoPoints
    k_newman_raju: TwoPoints | None
    mk: TwoPoints | None
    fg_needed: TwoPoints | None


@dataclass(frozen=True, eq=False)
class InstantResult(Outcome):
    """Its attributes have the names of the JSON keys. Each error is in its value's unit."""

    case: Case
    stress: InstantStress
    stress_error: InstantStress
    crack: InstantCrack | None
    warnings: tuple[str, ...]

    def _document(self) -> Document:
        parts: dict[str, Any] = {name: getattr(self, name) for name in ("stress", "stress_error", "crack")}
        return {"case": self.case.to_dict(), **{name: part and asdict(part) for name, part in parts.items()}}

    def _summary(self) -> list[Table]:
        names = say("At the toe"), say("Hot spot (IIW)"), say("Peak on the toe arc"), say("Effective notch (1 mm)")
        pairs = zip(names, vars(self.stress).values(), vars(self.stress_error).values(), strict=True)
        nominal = nominal_stress(self.case.load)
        error = say("± error, 95 %")
        rows = [
            (name, value, float(f"{deviation:.2g}"), value * nominal)
            for name, value, deviation in pairs
            if value is not None
        ]
        tables = [Table(say("Stress in the uncracked joint"), (say("Stress"), say("÷ nominal"), error, "MPa"), rows)]
        if (crack := self.crack) is not None:
            at_points = (
                (say("K, instant"), crack.k_instant, K_UNIT),
                (
                    error,
                    TwoPoints(*(float(f"{deviation:.2g}") for deviation in vars(crack.k_instant_error).values())),
                    K_UNIT,
                ),
                (say("K, Newman-Raju (flat plate)"), crack.k_newman_raju, K_UNIT),
                ("Mk", crack.mk, "–"),
                (say("Fg that gives the 3D K"), crack.fg_needed, "–"),
            )
            inner = crack_of(self.case).inner_point
            lines = [(name, pair.deepest, pair.surface, unit) for name, pair, unit in at_points if pair]
            tables.append(Table(say("Crack"), (say("Quantity"), inner, say("Surface"), say("Unit")), lines))
        return tables


def error_warnings(deepest: float, surface: float) -> list[str]:
    """From the errors as shares of K."""
    if deepest <= LARGE_ERRORS.deepest and surface <= LARGE_ERRORS.surface:
        return []
    return [
        caution(
            "instant-error",
            "The instant K may be off by {deepest:.0%} at the deepest point and {surface:.0%} at the surface. Check it "
            "with the FE model.",
            deepest=deepest,
            surface=surface,
        )
    ]


def _factors(case: Case, shape: Shape) -> tuple[InstantStress, InstantStress]:
    shares = (stress / nominal_stress(case.load) for stress in (case.load.tension, case.load.bending))
    both = {name: np.repeat(values, 2) for name, values in shape.items()}
    both["toe_radius"][1] = NOTCH_RADIUS  # which fits every weld of the range
    value, error = (
        InstantStress(*part[[0, 1, 2, 2], [0, 0, 0, 1]].tolist())
        for part in shipped_model().factors(both).under(*shares)
    )
    return value, error


def _crack(case: Case, shape: Shape) -> InstantCrack:
    joint = joint_of(case)
    load = case.load
    found = instant_k(case)
    k = np.array([found.deepest, found.surface])
    has_flat_plate = isinstance(crack_of(case).flat_plate_k(joint, load.tension, load.bending), tuple)
    flat = handbook_k(shape, load.tension, load.bending)[:, 0] if has_flat_plate else None
    return InstantCrack(
        TwoPoints(*k.tolist()),
        TwoPoints(float(found.deepest_error), float(found.surface_error)),
        None if flat is None else TwoPoints(*flat.tolist()),
        None if flat is None else TwoPoints(*(k / flat).tolist()),
        None if why_not_jssc(joint, load) else TwoPoints(*(k / jssc_without_fg(joint, 1.0) / load.tension).tolist()),
    )


def run_instant(case: Case) -> InstantResult:
    shape = checked_shape(case)
    joint = joint_of(case)
    crack = _crack(case, shape) if case.crack else None
    warnings = other_face_warnings(joint, case.load) + other_end_warnings(joint, case.load)
    warnings += load_warnings(joint, case.load)
    if crack and case.crack:
        k, error = (np.abs(list(vars(pair).values())) for pair in (crack.k_instant, crack.k_instant_error))
        warnings += error_warnings(*(error / np.maximum(k, k.max() / 2)).tolist())
        warnings += shielding_warnings(joint, crack_of(case).front_depth, case.crack.half_length)
        if case.residual:
            warnings.append(
                caution(
                    "instant-no-residual", "The instant K has none of the residual stress; the FE model gives that."
                )
            )
    return InstantResult(case, *_factors(case, shape), crack, tuple(warnings))
