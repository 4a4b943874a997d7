"""The fatigue life of a case."""

import math
from dataclasses import replace
from os import PathLike

import numpy as np

from weldk.analysis.cautions import shape_warnings
from weldk.analysis.workspace import Workspace, using
from weldk.case.accounting import accounted
from weldk.case.case import Case, body_of, crack_of, require_case
from weldk.core.types import Progress, silent
from weldk.cracks.state import LEAVING_TOE, PENETRATION, CrackState
from weldk.cracks.surface.surface_state import INITIATION, INITIATION_DEPTH
from weldk.display.outcome import amended
from weldk.fatigue.classes import jssc_class, strength_at
from weldk.fatigue.closure import effective_range
from weldk.fatigue.codes import sn_lives
from weldk.fatigue.law import pieces_of, threshold_form_of
from weldk.fatigue.spectrum import Spectrum, at_upper_edges, equivalent_range, origin_of, scaled, years_of
from weldk.growth.cautions import (
    equal_crack_warnings,
    input_warnings,
    residual_warnings,
    threshold_form_warnings,
    unseen_traffic_warnings,
)
from weldk.growth.checks import arrest_warnings, is_within, require_surface_at_rest
from weldk.growth.free.shape import lean_of, leaving_toe, marked_fronts
from weldk.growth.history import FRACTURE, GrowthHistory, GrowthLimits
from weldk.growth.limits import constant_rate
from weldk.growth.loads import detail_stress, loading_warnings
from weldk.growth.problem import Growing, prepared
from weldk.growth.result import Arrest, CrackSize, GrowthPoint, Inspection, Life, Milestones, UpperEdge
from weldk.growth.sources.source import FgSource, KSource
from weldk.kextract.fg import Profiles


def life(
    case: Case,
    *,
    fg: Profiles | FgSource | None = None,
    strength: bool = False,
    progress: Progress = silent,
    workspace: Workspace | None = None,
    resume: "str | PathLike[str] | None" = None,
) -> Life:
    """Grow the case's crack under its load range, or its service spectrum.

    Fg comes from an FE solve of the uncracked joint, unless `fg` gives your own `Profiles` or an `FgTable`.
    With `strength`, the stress range for 2e6 cycles and its JSSC class are found too. Those are of the growth
    law, by default a mean one, and no design values. A crack deeper than 0.36 mm was found in service, and has no
    class. With `fracture` the life can also end at the critical size, which the 3D K always decides.

    Free growth keeps each solve in the folder `resume`, and takes those that it finds there.
    """
    require_case(case)
    with using(workspace):
        return accounted(case, lambda: _life(case, fg, strength, progress, resume))


def _life(case: Case, fg: object, strength: bool, progress: Progress, resume: "str | PathLike[str] | None") -> Life:
    is_found = case.crack is not None and (crack_of(case).front_depth or math.inf) > INITIATION_DEPTH
    faces = prepared(case, fg, progress, resume)
    lives = [life_of(growing, strength, has_class=not is_found) for growing in faces]
    shortest = min(lives, key=severity)
    weakest = min(lives, key=lambda one: one.strength_2e6 or math.inf)
    shortest = replace(shortest, strength_2e6=weakest.strength_2e6, jssc_class=weakest.jssc_class)
    is_shielded = is_found and (faces[0].solids or faces[0].k.sees_other_cracks)
    return amended(shortest, equal_crack_warnings(case) if is_shielded else [])


def severity(life: Life) -> tuple[float, float]:
    """Least for the shortest life or, among cracks at rest, for the one that is nearest to growing."""
    return math.inf if life.cycles is None else life.cycles, -life.arrest.k_range if life.arrest else 0.0


def life_of(growing: Growing, strength: bool = False, has_class: bool = False) -> Life:
    case, k, loading, plans, solids = growing.case, growing.k, growing.loading, growing.plans, growing.solids
    spectrum, plan, rate = loading.spectrum, plans[0], growing.rate()
    shallow = (
        Inspection(plan.start.depth, plans[1].start.depth, growing.path(rate, plans[1]).life) if plans[1:] else None
    )
    path = growing.path(rate, plan)
    warnings = [
        *shape_warnings(body_of(case)),
        *growing.notes,
        *k.fg.notes,
        *loading_warnings(case, loading),
        *input_warnings(case, plans, path),
        *residual_warnings(case, loading, path),
        *threshold_form_warnings(growing, path),
        *k.warnings_about(path),
    ]
    critical = None
    if growing.check and solids:
        warnings += solids.warnings_about(path)
        warnings += growing.check.warnings_about(path.sizes)
        critical = critical_size(path)
    arrest = None
    if path.life is None:
        arrest = _arrest(case, k, spectrum, plan, path)
        warnings += unseen_traffic_warnings(growing)
        warnings += arrest_warnings(arrest, lambda factor: k.grow(growing.rate(scaled(spectrum, factor)), plan).life)
    leaving = leaving_toe(body_of(case), path)
    needed = _strength(case, k, plan) if strength else None
    stress_range, origin = equivalent_range(spectrum), origin_of(spectrum)
    return Life(
        case=case,
        cycles=path.life,
        years=years_of(spectrum, path.life),
        stopped_by=path.stopped_by,
        stress_range=stress_range,
        milestones=Milestones(*(path.milestones.get(name) for name in (INITIATION, LEAVING_TOE, PENETRATION))),
        history=_history(path, k, stress_range, plan),
        strength_2e6=needed,
        jssc_class=jssc_class(needed) if needed and has_class else None,
        inspection=shallow,
        cracked_solves=solids.solves if solids else 0,
        interpolation_error=k.effort.interpolation_error,
        warnings=tuple(dict.fromkeys([*warnings, *(origin.notes if origin else ())])),
        _unknowns=k.effort.unknowns,
        inputs_read=origin.readings if origin else (),
        upper_edge=_upper_edge(growing),
        arrest=arrest,
        critical=critical,
        sn_lives=sn_lives(body_of(case).detail_classes, spectrum, detail_stress(case, loading), case.sn),
        threshold_form=threshold_form_of(case.law),
        fronts=marked_fronts(path),
        lean_deg=lean_of(path),
        leaving_toe_length=leaving and 2 * float(np.interp(leaving, np.arange(len(path.cycles)), path.half_length)),
        step_error=k.step_error(path),
    )


def critical_size(path: GrowthHistory) -> CrackSize | None:
    return crack_size(path.sizes[-1]) if path.stopped_by == FRACTURE else None


def crack_size(size: CrackState) -> CrackSize:
    return CrackSize(size.depth, size.half_length, size.front_depth is None, size.offset)


def _strength(case: Case, k: KSource, plan: GrowthLimits) -> float | None:
    def path_at(stress: float) -> GrowthHistory:
        return k.grow(constant_rate(case.law, stress), plan)

    needed = strength_at(lambda stress: path_at(stress).life)
    return needed if needed and is_within(k, path_at(needed)) else None


def _upper_edge(growing: Growing) -> UpperEdge | None:
    spectrum, k = growing.loading.spectrum, growing.k
    if not spectrum.upper_ranges:
        return None
    path = k.grow(growing.rate(at_upper_edges(spectrum)), growing.plans[0])
    return UpperEdge(path.life, years_of(spectrum, path.life)) if is_within(k, path) else None


def _arrest(case: Case, k: KSource, spectrum: Spectrum, plan: GrowthLimits, path: GrowthHistory) -> Arrest:
    largest = max(spectrum.ranges)
    resting = _history(path, k, largest, plan)[-1]
    k_range = max(resting.k_deepest, resting.k_surface or 0)
    if plan.closure:
        unit, steady, opening = np.array(plan.closure(path.sizes[-1])).T
        k_range = float(effective_range(largest * unit, steady, opening).max())
    arrest = Arrest(largest, k_range, pieces_of(case.law)[0].low)
    if resting.k_surface is None:
        require_surface_at_rest(body_of(case), k.fg, resting, arrest)
    return arrest


def _history(path: GrowthHistory, k: KSource, stress: float, plan: GrowthLimits) -> list[GrowthPoint]:
    points = []
    for cycles, size in zip(path.cycles.tolist(), path.sizes, strict=True):
        deepest, plus, minus = (stress * value for value in size.reported(k.at(size)))
        point = GrowthPoint(cycles, size.front_depth, size.half_length, deepest, None, size.offset)
        if plan.shape != "fixed" or "surface" not in size.fg_sizes:  # else the ends have no Fg
            point = replace(point, k_surface=max(plus, minus), k_plus_end=plus, k_minus_end=minus)
        points.append(point)
    return points
