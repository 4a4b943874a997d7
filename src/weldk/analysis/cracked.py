"""What the solve of a cracked joint gives: K along the front, beside the handbooks'."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np

from weldk.analysis.cautions import jssc_warnings, why_not_jssc
from weldk.analysis.faces import OWN_STRESS
from weldk.analysis.model import Model, Solved
from weldk.analysis.profile_k import fg_at_crack, jssc_without_fg
from weldk.analysis.result import CrackResult, FaceK, FrontPoint, Seconds, TwoPoints
from weldk.case.case import crack_in
from weldk.case.loading import Load, nominal_stress, stresses_of
from weldk.core.messages import caution
from weldk.core.types import Floats
from weldk.core.units import TO_MPA_ROOT_M
from weldk.fatigue.handbook import kink_angle
from weldk.joints.cracked_joint import CrackedJoint
from weldk.kextract.fg import Profiles

if TYPE_CHECKING:
    from weldk.kextract.along_front import FrontK

LARGE_DOMAIN_SPREAD = 0.02
LARGE_METHOD_SPREAD = 0.03


def fronts_k(solved: Solved, stresses: Mapping[str, float]) -> list["FrontK"]:
    """One for each front of the model."""
    from weldk.kextract.along_front import k_of_near_face  # late, as the solver is

    return k_of_near_face(solved.field(stresses))


def faces_k(model: Model[CrackedJoint], solved: Solved, name: str) -> tuple[list["FrontK"], list[str]]:
    """As `fronts_k`, for one of the stresses on the crack's faces, with warnings. There is none if it is zero."""
    from weldk.kextract.along_front import k_along_front  # late, as the solver is

    field = solved.face_field(name)
    crack = model.joint.crack
    if field is None or crack is None:
        return [], []
    remote = solved.field({"tension": 1.0})
    fronts = [k_along_front(field, front, model.fineness, remote) for front in model.joint.fronts(model.loads)]
    # Where the stress changes sign, K can be near zero all along. It is judged by the K of the peak stress.
    face = next(face for face in model.faces if face.section == name)
    peak = np.abs(face.down_to(crack.front_depth or math.inf)).max()
    least = peak * math.sqrt(math.pi * min(crack.front_depth or math.inf, crack.half_length)) * TO_MPA_ROOT_M
    weight = min(max(float(np.abs(front.k).max()) for front in fronts) / least, 1)
    return fronts, _spread_warnings(*(weight * spread for spread in spreads(fronts)))


def governing(fronts: Sequence["FrontK"]) -> "FrontK":
    return max(fronts, key=lambda front: float(front.k[:, 0].max()))


def spreads(fronts: Sequence["FrontK"]) -> tuple[float, float]:
    """Between the domains and between the methods. A front with little K is judged by the K of the other."""
    sizes = np.array([np.linalg.norm(front.k, axis=1).max() for front in fronts])
    weights = np.minimum(2 * sizes / sizes.max(), 1)
    domain, method = np.max(weights[:, None] * [(front.domain_spread, front.method_spread) for front in fronts], axis=0)
    return float(domain), float(method)


def _spread_warnings(domain_spread: float, method_spread: float) -> list[str]:
    warnings: list[str] = []
    if not domain_spread <= LARGE_DOMAIN_SPREAD:
        warnings.append(
            caution(
                "domain-spread",
                "K differs by {spread:.1%} between integration domains. Use a higher mesh.quality or a mesh.tolerance.",
                spread=domain_spread,
            )
        )
    if not method_spread <= LARGE_METHOD_SPREAD:
        warnings.append(
            caution(
                "method-spread",
                "K differs by {spread:.1%} between the two methods. Use a higher mesh.quality or a mesh.tolerance.",
                spread=method_spread,
            )
        )
    return warnings


def accuracy_warnings(fronts: Sequence["FrontK"]) -> list[str]:
    warnings = _spread_warnings(*spreads(fronts))
    if fronts[0].closed_fraction > 1e-3 or min(front.k[:, 0].min() for front in fronts) < 0:
        warnings.append(
            caution(
                "faces-close",
                "The crack's faces would close over {share:.1%} of their area. Contact is not modelled, so K holds "
                "only if other stress keeps the crack open.",
                share=fronts[0].closed_fraction,
            )
        )
    return warnings


def _points(front: "FrontK") -> list[FrontPoint]:
    k = front.k
    extrapolated = front.extrapolation.k
    kinks = [float(kink) if k1 > 0 else None for kink, k1 in zip(kink_angle(k[:, 0], k[:, 1]), k[:, 0], strict=True)]
    return [
        FrontPoint(float(angle), float(extrapolated[i]), k1, k2, k3, kinks[i], front.by_domain[i, :, 0].tolist())
        for i, (angle, (k1, k2, k3)) in enumerate(zip(front.degrees, k.tolist(), strict=True))
    ]


def plane_k(front: "FrontK", poissons_ratio: float) -> float:
    """√(E Ḡ), with E G = (1 − ν²)(K_I² + K_II²) + (1 + ν) K_III² (Irwin), and Ḡ its mean through the thickness.

    It is the K in MPa√m of a plane-stress solution with the same release of energy.
    """
    return math.sqrt(front.mean(front.k**2 @ [1 - poissons_ratio**2, 1 - poissons_ratio**2, 1 + poissons_ratio]))


def crack_result(
    model: Model[CrackedJoint], solved: Solved, load: Load, profiles: Profiles
) -> tuple[CrackResult, "FrontK", list[str]]:
    joint = model.joint
    started = perf_counter()
    crack = crack_in(joint)
    assert crack is not None
    fronts = fronts_k(solved, stresses_of(load))
    front = governing(fronts)
    tips = [fronts[0], fronts[-1]] if crack.front_count == 2 else []
    points = _points(front)
    deepest = points[front.deepest]
    surface = points[front.surface if joint.lacks_y_symmetry(model.loads) else 0]
    integral = TwoPoints(deepest.k1, surface.k1)
    warnings = accuracy_warnings(fronts)
    # Off centre in a girder, a crack can be longer than the profile.
    on_deepest = fg_at_crack(joint, profiles, is_held=True)[0]
    assert on_deepest is not None
    jssc = needed = None
    if reason := why_not_jssc(joint, load):
        warnings.append(reason)
    else:
        without_fg = TwoPoints(*jssc_without_fg(joint, nominal_stress(load)))
        jssc = TwoPoints(without_fg.deepest * on_deepest, without_fg.surface * (fg_at_crack(joint, profiles)[1] or 0))
        needed = _ratio(integral, without_fg)
        warnings += jssc_warnings(joint)
    flat_plate = None
    if isinstance(handbook := crack.flat_plate_k(joint, load.tension, load.bending), str):
        warnings.append(handbook)
    elif handbook is not None:
        flat_plate = TwoPoints(*handbook)
    solution = solved.solution
    domain_spread, method_spread = spreads(fronts)
    result = CrackResult(
        fg_deepest=on_deepest,
        k_jssc=jssc,
        k_extrapolated=TwoPoints(deepest.k1_extrapolated, surface.k1_extrapolated),
        k_integral=integral,
        k_newman_raju=flat_plate,
        mk=flat_plate and _ratio(integral, flat_plate),
        fg_needed=needed,
        kink_deg=deepest.kink_deg,
        domain_spread=domain_spread,
        method_spread=method_spread,
        front=points,
        unknowns=solved.mesh.unknowns,
        solver_steps=solution.steps,
        seconds=Seconds(
            solved.mesh_seconds, solution.assemble_seconds, solution.solve_seconds, perf_counter() - started
        ),
        k_tips=[tip.mean(tip.k[:, 0]) for tip in tips] or None,
        k_tips_plane=[plane_k(tip, joint.steel.poissons_ratio) for tip in tips] or None,
        other_front=next((_points(other) for other in fronts if other is not front), None),
    )
    for face in model.faces:
        loaded, notes = faces_k(model, solved, face.section)
        scale = nominal_stress(load) if face.section == OWN_STRESS else 1.0
        found: dict[str, Any] = {f"k_{face.section}": _face_result(loaded, scale, front.degrees)}
        result = replace(result, **found)
        warnings = warnings + notes
    return result, front, warnings


def _face_result(fronts: list["FrontK"], scale: float, degrees: Floats) -> FaceK:
    if not fronts:
        return FaceK(0.0, 0.0, TwoPoints(0.0, 0.0), [0.0] * len(degrees))
    front = governing(fronts)
    integral, extrapolated = (scale * k for k in (front.k[:, 0], front.extrapolation.k))
    points = [front.deepest, front.surface]
    deepest, surface = integral[points].tolist()
    return FaceK(deepest, surface, TwoPoints(*extrapolated[points].tolist()), integral.tolist())


def _ratio(one: TwoPoints, other: TwoPoints) -> TwoPoints:
    return TwoPoints(one.deepest / other.deepest, one.surface / other.surface)
