"""What the solve of a cracked joint gives: K along the front, beside the handbooks'."""

import math
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from weldk._messages import caution
from weldk.analysis._case import Load, nominal_stress, stresses_of
from weldk.analysis._limits import jssc_warnings, newman_raju_applies, why_not_jssc
from weldk.analysis._model import Model, Solved
from weldk.analysis._profile_k import fg_at_crack, jssc_without_fg
from weldk.analysis._result import CrackResult, FrontPoint, Seconds, TwoPoints
from weldk.joints._body import Body
from weldk.kextract._fg import Profiles
from weldk.kextract._handbook import kink_angle, newman_raju

if TYPE_CHECKING:
    from weldk.kextract._along_front import FrontK

LARGE_DOMAIN_SPREAD, LARGE_METHOD_SPREAD = 0.02, 0.03


def front_k(model: Model[Body], solved: Solved, load: Load) -> "FrontK":
    from weldk.kextract._along_front import k_along_front  # late, as the solver is

    return k_along_front(solved.field(stresses_of(load)), model.body.front(model.loads), model.fineness)


def accuracy_warnings(front: "FrontK") -> list[str]:
    warnings: list[str] = []
    if not front.domain_spread <= LARGE_DOMAIN_SPREAD:
        warnings.append(
            caution(
                "domain-spread",
                "K differs by {spread:.1%} between integration domains. Use a higher mesh.quality or a mesh.tolerance.",
                spread=front.domain_spread,
            )
        )
    if not front.method_spread <= LARGE_METHOD_SPREAD:
        warnings.append(
            caution(
                "method-spread",
                "K differs by {spread:.1%} between the two methods. Use a higher mesh.quality or a mesh.tolerance.",
                spread=front.method_spread,
            )
        )
    if front.closed_fraction > 1e-3 or front.k[:, 0].min() < 0:
        warnings.append(
            caution(
                "faces-close",
                "The crack's faces would close over {share:.1%} of their area. Contact is not modelled, so K holds "
                "only if other stress keeps the crack open.",
                share=front.closed_fraction,
            )
        )
    return warnings


def crack_result(
    model: Model[Body], solved: Solved, load: Load, profiles: Profiles
) -> tuple[CrackResult, "FrontK", list[str]]:
    body, started = model.body, perf_counter()
    front = front_k(model, solved, load)
    k, extrapolated, deepest = front.k, front.extrapolation.k, front.deepest
    kinks = [float(kink) if k1 > 0 else None for kink, k1 in zip(kink_angle(k[:, 0], k[:, 1]), k[:, 0], strict=True)]
    points = [
        FrontPoint(float(angle), float(extrapolated[i]), k1, k2, k3, kinks[i], front.by_domain[i, :, 0].tolist())
        for i, (angle, (k1, k2, k3)) in enumerate(zip(front.degrees, k.tolist(), strict=True))
    ]
    integral = TwoPoints(points[deepest].k1, points[0].k1)
    warnings = accuracy_warnings(front)
    on_deepest, on_surface = fg_at_crack(body, profiles)
    assert on_deepest is not None and on_surface is not None
    jssc = needed = None
    if reason := why_not_jssc(body, load):
        warnings.append(reason)
    else:
        without_fg = TwoPoints(*jssc_without_fg(body, nominal_stress(load)))
        jssc = TwoPoints(without_fg.deepest * on_deepest, without_fg.surface * on_surface)
        needed = _ratio(integral, without_fg)
        warnings += jssc_warnings(body)
    flat_plate = _flat_plate(body, load)
    if flat_plate is None and body.crack and not body.crack.through:
        warnings.append(
            caution(
                "no-newman-raju",
                "There is no Newman-Raju K or Mk: they need a ≤ b, a ≤ 0.8 t, 2b < W/2 and no inclination.",
            )
        )
    solution = solved.solution
    result = CrackResult(
        fg_deepest=on_deepest,
        k_jssc=jssc,
        k_extrapolated=TwoPoints(points[deepest].k1_extrapolated, points[0].k1_extrapolated),
        k_integral=integral,
        k_newman_raju=flat_plate,
        mk=flat_plate and _ratio(integral, flat_plate),
        fg_needed=needed,
        kink_deg=kinks[deepest],
        domain_spread=front.domain_spread,
        method_spread=front.method_spread,
        front=points,
        unknowns=solved.mesh.unknowns,
        solver_steps=solution.steps,
        seconds=Seconds(
            solved.mesh_seconds, solution.assemble_seconds, solution.solve_seconds, perf_counter() - started
        ),
    )
    return result, front, warnings


def _ratio(one: TwoPoints, other: TwoPoints) -> TwoPoints:
    return TwoPoints(one.deepest / other.deepest, one.surface / other.surface)


def _flat_plate(body: Body, load: Load) -> TwoPoints | None:
    crack = body.crack
    if not (newman_raju_applies(body) and crack and crack.depth):
        return None
    sizes = crack.depth, crack.half_length, body.thickness, body.width
    return TwoPoints(*newman_raju(*sizes, load.tension, load.bending, np.array([math.pi / 2, 0])).tolist())
