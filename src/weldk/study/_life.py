"""The fatigue life of a case."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Protocol

import numpy as np

from weldk._errors import InputError
from weldk._messages import caution
from weldk._types import Progress, silent
from weldk.fatigue._classes import jssc_class, strength_at
from weldk.fatigue._growth import (
    ARREST_CYCLES,
    INITIATION,
    INITIATION_DEPTH,
    LEAVING_TOE,
    PENETRATION,
    CrackK,
    Path,
    Plan,
    grow,
)
from weldk.fatigue._spectrum import Rate, Spectrum, equivalent_range, mean_rate, origin_of, scaled, years_of
from weldk.kextract._fg import FgCurves, Profiles
from weldk.kextract._handbook import REPORT_CORRECTION, jssc_surface_crack
from weldk.study._case import Case, Load, require_case
from weldk.study._fem_k import SPACING, FemK
from weldk.study._jssc_k import JsscK
from weldk.study._life_checks import arrest_warnings, path_warnings, require_surface_at_rest
from weldk.study._life_result import Arrest, GrowthPoint, Inspection, Life, Milestones, UpperEdge
from weldk.study._limits import other_face_warnings, shape_warnings, why_not_jssc
from weldk.study._meshing import Model
from weldk.study._plan import constant_rate, depths_for_length, growth_plan, shape_rate, with_starting_crack
from weldk.study._run import uncracked_model

_INTERPOLATION_TOLERANCE = 0.03


class FgSource(Protocol):
    def _curves_for(self, case: Case) -> FgCurves: ...


def life(
    case: Case, *, fg: Profiles | FgSource | None = None, strength: bool = False, progress: Progress = silent
) -> Life:
    """Grow the case's crack under its load range, or its service spectrum.

    Fg comes from an FE solve of the uncracked joint, unless `fg` gives your own `Profiles` or an `FgTable`.
    With `strength`, the stress range for 2e6 cycles and its JSSC class are found too. Those are of the growth
    law, by default a mean one, and no design values. A crack deeper than 0.36 mm was found in service, and has no
    class.
    """
    require_case(case)
    is_found = case.crack is not None and (case.crack.depth or math.inf) > INITIATION_DEPTH
    case = with_starting_crack(case)
    spectrum = case.service or Spectrum(ranges=[case.load._nominal], counts=[1])
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for one at rest.
    plan = replace(growth_plan(case), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1])
    reference = jssc_k(case, fg, progress)
    plan, notes = _within_profiles(plan, reference.fg)
    warnings = shape_warnings(case._body) + list(filter(None, [*notes, *reference.fg.notes, case.law._unit_doubt]))
    if case.service and case.service.days is None:
        warnings.append(
            caution("no-days", "For a life in years, give service.days: the time that the spectrum stands for.")
        )
    shallow_plan = None
    if plan.depth is None and case.crack and not case.crack.through:
        plan, shallow_plan = _assume_depths(case, plan, reference)
        warnings.append(
            caution(
                "depth-assumed",
                "The depth is assumed from the length: the deeper of a single flaw and coalescing flaws.",
            )
        )

    k: CrackK = reference
    rate, solves, error = mean_rate(case.law, spectrum), 0, None
    if case.growth.method == "fem":
        k = fem = fem_k(case, reference, progress)
        error, notes = _settle_safely(fem, case, spectrum, [plan, *filter(None, [shallow_plan])])
        solves, warnings = fem.solves, warnings + notes

    def life_under(loading: Spectrum) -> float | None:
        return grow(k, mean_rate(case.law, loading), plan).life

    path, has_surface = grow(k, rate, plan), plan.shape != "fixed"
    _require_within(reference.fg, path)
    warnings += path_warnings(case, path)
    inspection, needed, upper_edge, arrest = None, None, None, None
    if shallow_plan:
        inspection = Inspection(plan.depth, shallow_plan.depth, grow(k, rate, shallow_plan).life)
    if strength:
        needed = strength_at(lambda stress: grow(k, constant_rate(case.law, stress), plan).life)
        if needed is not None and not _covers(reference.fg, grow(k, constant_rate(case.law, needed), plan)):
            needed = None
    if spectrum.upper_ranges:
        upper = grow(k, mean_rate(case.law, Spectrum(ranges=spectrum.upper_ranges, counts=spectrum.counts)), plan)
        if _covers(reference.fg, upper):
            upper_edge = UpperEdge(upper.life, years_of(spectrum, upper.life))
    if path.life is None:
        resting = _history(path, k, max(spectrum.ranges), has_surface)[-1]
        arrest = Arrest(max(spectrum.ranges), max(resting.k_deepest, resting.k_surface or 0), case.law._pieces[0].low)
        if not has_surface and resting.depth_mm:
            a, b = resting.depth_mm, max(resting.depth_mm, resting.half_length_mm)
            sizes = a, b, case.joint.plate_thickness, case.joint.plate_width
            require_surface_at_rest(reference.fg, jssc_surface_crack(*sizes)[1], arrest)
        warnings += arrest_warnings(
            arrest, lambda factor: life_under(scaled(spectrum, min(factor, 5000 / arrest.largest_range)))
        )
    stress_range, origin = equivalent_range(spectrum), origin_of(spectrum)
    return Life(
        case=case,
        cycles=path.life,
        years=years_of(spectrum, path.life),
        stopped_by=path.stopped_by,
        stress_range=stress_range,
        milestones=Milestones(*(path.milestones.get(name) for name in (INITIATION, LEAVING_TOE, PENETRATION))),
        history=_history(path, k, stress_range, has_surface),
        strength_2e6=needed,
        jssc_class=None if needed is None or is_found else jssc_class(needed),
        inspection=inspection,
        cracked_solves=solves,
        interpolation_error=error,
        warnings=(*warnings, *(origin.notes if origin else ())),
        _unknowns=None if fg else _uncracked_profiles(case)[1],
        inputs_read=origin.readings if origin else (),
        upper_edge=upper_edge,
        arrest=arrest,
    )


def _settle_safely(fem: FemK, case: Case, spectrum: Spectrum, plans: list[Plan]) -> tuple[float, list[str]]:
    """Solve what these plans need. Returns the first one's interpolation error, and the warnings."""
    rate, warnings = mean_rate(case.law, spectrum), list[str]()
    error, *_ = [settle(fem, case, rate, plan) for plan in plans]
    path = grow(fem, rate, plans[0])
    if path.life is None and not math.isnan(path.depth[-1]):
        *at_points, largest = fem.at_three_points(path.depth[-1], path.half_length[-1])
        if largest > 1.001 * max(at_points) and rate(largest) > 0:
            fem.by_largest = True
            error, *_ = [settle(fem, case, rate, plan) for plan in plans]
            path = grow(fem, rate, plans[0])
            warnings.append(
                caution(
                    "grown-by-largest-k",
                    "The deepest and the surface point come to rest, but a part of the front between them does not. "
                    "The whole front was grown by its largest K.",
                )
            )
    if case.load.bending < 0 and case._body.crack_sides == 2 and plans[0].depth is not None:
        warnings.append(
            caution("other-face-grown", "The other face has the larger stress, so its crack is the one that was grown.")
        )
    else:
        warnings += other_face_warnings(case._body, case.load)
    if np.any(path.depth > 1.0001 * fem.deepest_solved):
        warnings.append(
            caution(
                "k-extrapolated",
                "Beyond a = {depth:.4g} mm no crack is solved, and K rises as 1/√ligament.",
                depth=fem.deepest_solved,
            )
        )
    if error > _INTERPOLATION_TOLERANCE:
        warnings.append(
            caution(
                "interpolation",
                "The life changes by {change:.1%} when half of the cracked solves are left out.",
                change=error,
            )
        )
    return error, [*fem.warnings.values(), *warnings]


def jssc_k(case: Case, fg: Profiles | FgSource | None = None, progress: Progress = silent) -> JsscK:
    """The K of the JSSC methods, which is also the reference that the FE method's K is divided by."""
    if case.growth.method == "fem":
        if fg is not None:
            raise InputError("growth.method = 'fem' solves its own models, and takes no profiles or Fg table")
    elif reason := why_not_jssc(case._body, case.load):
        raise InputError(f"{reason} Use growth.method = 'fem'.")
    if fg is None:
        progress("Solving the uncracked joint")
        fg, _ = _uncracked_profiles(case)
    curves = fg._curves() if isinstance(fg, Profiles) else fg._curves_for(case)
    return JsscK(case.joint, curves, REPORT_CORRECTION if case.growth.method == "jssc-corrected" else (1.0, 1.0))


@lru_cache(maxsize=16)
def _tension_profiles(model: Model) -> tuple[Profiles, int]:
    from weldk.study._solved import joint_profiles, solved_uncracked

    return joint_profiles(model, Load(tension=1.0)), solved_uncracked(model).mesh.unknowns


def _uncracked_profiles(case: Case) -> tuple[Profiles, int]:
    return _tension_profiles(replace(uncracked_model(case), with_bending=False))


def fem_k(case: Case, reference: JsscK, progress: Progress = silent) -> FemK:
    from weldk.study._solved import unit_load

    assert case.crack is not None
    load = unit_load(case.load)
    if load.bending < 0 and case._body.crack_sides == 2:
        load = replace(load, bending=-load.bending)  # of two equal cracks, the other is the one that fails
    return FemK(uncracked_model(case), case.crack, load, reference, progress)


def settle(fem: FemK, case: Case, rate: Rate, plan: Plan, spacing: float = SPACING) -> float:
    """Solve the sizes that this life needs, and return its interpolation error."""

    def common_path() -> Path:
        return grow(fem, shape_rate(case.law), plan)

    def own_path() -> Path:
        return grow(fem, rate, plan)

    for _ in range(3):
        # The sizes on the common path serve every stress range, and are solved only once.
        fem.cover(common_path, spacing)
        fem.cover(own_path, 1.3 * spacing)
        error = fem.interpolation_error(own_path)
        if error <= _INTERPOLATION_TOLERANCE:
            break
        spacing *= 0.6
    return error


def _assume_depths(case: Case, plan: Plan, reference: JsscK) -> tuple[Plan, Plan]:
    if reference.fg.surface is None or reference.fg.deepest is None:
        raise InputError("crack.depth is missing, and cannot be estimated without the depth and surface profiles")
    depths = depths_for_length(plan, reference, case.law)
    deeper, shallower = (replace(plan, depth=depth or plan.penetration_depth) for depth in depths)
    return deeper, shallower


def _within_profiles(plan: Plan, curves: FgCurves) -> tuple[Plan, list[str]]:
    """Fall back on what the user's profiles can support."""
    notes: list[str] = []
    if curves.deepest is None and (plan.depth is not None or curves.through is None):
        raise InputError("a surface crack needs the depth profile, and a through crack the averaged one")
    if plan.depth is not None and curves.surface is None:
        plan = replace(plan, shape="fixed")
        notes.append(
            caution(
                "shape-fixed",
                "With no surface profile, the crack keeps the shape that it starts with. One that grew "
                "flatter would have a shorter life.",
            )
        )
    if plan.goes_through and curves.through is None:
        if plan.depth is None:
            raise InputError("a through crack needs the thickness-averaged profile")
        plan = replace(plan, goes_through=False)
        notes.append("With no thickness-averaged profile, growth ends at penetration.")
    return plan, notes


def _require_within(curves: FgCurves, path: Path) -> None:
    through = np.isnan(path.depth)
    for curve, key, sizes in (
        (curves.deepest, "the crack's depth (limit it with growth.final_depth)", path.depth[~through]),
        (curves.surface, "the crack's half-length", path.half_length[~through]),
        (curves.through, "the through crack's half-length", path.half_length[through]),
    ):
        if curve is not None and len(sizes):
            curve.require(key, float(sizes[0]))
            curve.require(key, float(sizes[-1]))


def _covers(curves: FgCurves, path: Path) -> bool:
    try:
        _require_within(curves, path)
    except InputError:
        return False
    return True


def _history(path: Path, k: CrackK, stress: float, has_surface: bool) -> list[GrowthPoint]:
    points = []
    for cycles, a, b in zip(path.cycles.tolist(), path.depth.tolist(), path.half_length.tolist(), strict=True):
        if math.isnan(a):
            points.append(GrowthPoint(cycles, None, b, *[stress * k.through_crack(b)] * 2))
        else:
            deepest, surface = k.surface_crack(a, b)
            points.append(GrowthPoint(cycles, a, b, stress * deepest, stress * surface if has_surface else None))
    return points
