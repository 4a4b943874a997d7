"""From solved models to the parts of a result."""

import math
from dataclasses import replace
from time import perf_counter

import numpy as np

from weldk._errors import InputError
from weldk._messages import caution
from weldk.geometry._body import DEEPEST_FRACTION, LONGEST_FRACTION, Body
from weldk.kextract._along_front import FrontK, k_along_front
from weldk.kextract._fg import Profiles, standard_sizes
from weldk.kextract._handbook import NOTCH_RADIUS, TOE_DEPTH, kink_angle, newman_raju
from weldk.kextract._profiles import hot_spot_stress, peak_stress
from weldk.solve._field import Field
from weldk.study._case import Load
from weldk.study._limits import jssc_warnings, newman_raju_applies, why_not_jssc
from weldk.study._meshing import Model
from weldk.study._profile_k import fg_at_crack, jssc_without_fg
from weldk.study._result import CrackResult, FgValues, FrontPoint, Seconds, Stress, TwoPoints
from weldk.study._solved import joint_profiles, solved_cracked, unit_field, unit_load

LARGE_DOMAIN_SPREAD, LARGE_METHOD_SPREAD = 0.02, 0.03


def stress_factors(model: Model, load: Load, notch: bool) -> tuple[Stress, list[str]]:
    load, body = unit_load(load), model.body
    field, depth = unit_field(model, load), joint_profiles(model, load).depth
    assert depth is not None
    effective_notch, warnings = None, []
    if body.weld is not None and (notch or body.weld.toe_radius == NOTCH_RADIUS):
        try:
            rounded = replace(body, weld=replace(body.weld, toe_radius=NOTCH_RADIUS))
        except InputError:
            warnings.append("There is no effective notch stress: a 1 mm toe radius does not fit this weld.")
        else:
            effective_notch = peak_stress(unit_field(replace(model, body=rounded), load), rounded)
    stress = Stress(
        toe=float(np.interp(TOE_DEPTH, depth.distance, depth.stress)),
        thickness_average=float(np.trapezoid(depth.stress, depth.distance) / depth.distance[-1]),
        peak=peak_stress(field, body),
        hot_spot=hot_spot_stress(field, body.joint.plate_thickness),
        below_toe_1mm=float(np.interp(1.0, depth.distance, depth.stress)),
        effective_notch=effective_notch,
        unknowns=field.mesh.unknowns,
    )
    return stress, warnings


def fg_values(profiles: Profiles) -> FgValues:
    assert profiles.depth and profiles.surface and profiles.averaged
    depths = standard_sizes(DEEPEST_FRACTION * profiles.depth.distance[-1])
    lengths = standard_sizes(LONGEST_FRACTION * profiles.surface.distance[-1])
    columns = (
        depths,
        profiles.depth._fg(depths),
        lengths,
        profiles.surface._fg(lengths),
        profiles.averaged._fg(lengths),
    )
    return FgValues(*(column.tolist() for column in columns))


def cracked_k(model: Model, load: Load) -> tuple[Field, FrontK]:
    field = solved_cracked(model).field(load)
    return field, k_along_front(field, model.body.front(model.whole_thickness), model.fineness)


def accuracy_warnings(front: FrontK) -> list[str]:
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
                "The crack's faces would close over {share:.1%} of their area. Contact is not modelled, so "
                "K holds only "
                "if other stress keeps the crack open.",
                share=front.closed_fraction,
            )
        )
    return warnings


def crack_result(model: Model, load: Load, profiles: Profiles) -> tuple[CrackResult, Field, FrontK, list[str]]:
    body, solved = model.body, solved_cracked(model)
    started = perf_counter()
    field, front = cracked_k(model, load)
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
        without_fg = TwoPoints(*jssc_without_fg(body, load._nominal))
        jssc = TwoPoints(without_fg.deepest * on_deepest, without_fg.surface * on_surface)
        needed = _ratio(integral, without_fg)
        warnings += jssc_warnings(body)
    flat_plate = _flat_plate(body, load)
    if flat_plate is None and body.crack and not body.crack.through:
        warnings.append("There is no Newman-Raju K or Mk: they need a ≤ b, a ≤ 0.8 t, 2b < W/2 and no inclination.")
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
    return result, field, front, warnings


def _ratio(one: TwoPoints, other: TwoPoints) -> TwoPoints:
    return TwoPoints(one.deepest / other.deepest, one.surface / other.surface)


def _flat_plate(body: Body, load: Load) -> TwoPoints | None:
    crack, joint = body.crack, body.joint
    if not (newman_raju_applies(body) and crack and crack.depth):
        return None
    sizes = crack.depth, crack.half_length, joint.plate_thickness, joint.plate_width
    return TwoPoints(*newman_raju(*sizes, load.tension, load.bending, np.array([math.pi / 2, 0])).tolist())
