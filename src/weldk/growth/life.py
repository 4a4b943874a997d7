"""The fatigue life of a case."""

import math
from dataclasses import replace
from os import PathLike

import numpy as np

from weldk.analysis.cautions import shape_warnings
from weldk.analysis.workspace import Workspace, using
from weldk.case.accounting import accounted
from weldk.case.case import Case, crack_of, joint_of, require_case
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
    near_threshold_warnings,
    residual_warnings,
    threshold_form_warnings,
    unseen_traffic_warnings,
)
from weldk.growth.checks import arrest_warnings, is_within, require_surface_arrested
from weldk.growth.free.shape import inclination_of, leaving_toe, marked_fronts
from weldk.growth.history import FRACTURE, GrowthHistory, GrowthLimits
from weldk.growth.limits import constant_rate
from weldk.growth.loads import detail_stress, loading_warnings
from weldk.growth.problem import GrowthProblem, prepared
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
    lives = [life_of(problem, strength, has_class=not is_found) for problem in faces]
    shortest = min(lives, key=severity)
    weakest = min(lives, key=lambda one: one.strength_2e6 or math.inf)
    shortest = replace(shortest, strength_2e6=weakest.strength_2e6, jssc_class=weakest.jssc_class)
    is_shielded = is_found and (faces[0].solids or faces[0].k.sees_other_cracks)
    return amended(shortest, equal_crack_warnings(case) if is_shielded else [])


def severity(life: Life) -> tuple[float, float]:
    """Least for the shortest life or, among arrested cracks, for the one that is nearest to growing."""
    return math.inf if life.cycles is None else life.cycles, -life.arrest.k_range if life.arrest else 0.0


def life_of(problem: GrowthProblem, strength: bool = False, has_class: bool = False) -> Life:
    case = problem.case
    k = problem.k
    loading = problem.loading
    all_limits = problem.all_limits
    solids = problem.solids
    spectrum = loading.spectrum
    limits = all_limits[0]
    rate = problem.rate()
    shallow = (
        Inspection(limits.start.depth, all_limits[1].start.depth, problem.history(rate, all_limits[1]).life)
        if all_limits[1:]
        else None
    )
    history = problem.history(rate, limits)
    warnings = [
        *shape_warnings(joint_of(case)),
        *problem.notes,
        *k.fg.notes,
        *loading_warnings(case, loading),
        *input_warnings(case, all_limits, history),
        *residual_warnings(case, loading, history),
        *threshold_form_warnings(problem, history),
        *near_threshold_warnings(problem, history),
        *k.warnings_about(history),
    ]
    critical = None
    if problem.check and solids:
        warnings += solids.warnings_about(history)
        warnings += problem.check.warnings_about(history.sizes)
        critical = critical_size(history)
    arrest = None
    if history.life is None:
        arrest = _arrest(case, k, spectrum, limits, history)
        warnings += unseen_traffic_warnings(problem)
        warnings += arrest_warnings(arrest, lambda factor: k.grow(problem.rate(scaled(spectrum, factor)), limits).life)
    leaving = leaving_toe(joint_of(case), history)
    needed = _strength(case, k, limits) if strength else None
    stress_range = equivalent_range(spectrum)
    origin = origin_of(spectrum)
    return Life(
        case=case,
        cycles=history.life,
        years=years_of(spectrum, history.life),
        stopped_by=history.stopped_by,
        stress_range=stress_range,
        milestones=Milestones(*(history.milestones.get(name) for name in (INITIATION, LEAVING_TOE, PENETRATION))),
        history=_history(history, k, stress_range, limits),
        strength_2e6=needed,
        jssc_class=jssc_class(needed) if needed and has_class else None,
        inspection=shallow,
        cracked_solves=solids.solves if solids else 0,
        interpolation_error=k.effort.interpolation_error,
        warnings=tuple(dict.fromkeys([*warnings, *(origin.notes if origin else ())])),
        _unknowns=k.effort.unknowns,
        inputs_read=origin.readings if origin else (),
        upper_edge=_upper_edge(problem),
        arrest=arrest,
        critical=critical,
        sn_lives=sn_lives(joint_of(case).detail_classes, spectrum, detail_stress(case, loading), case.sn),
        threshold_form=threshold_form_of(case.law),
        fronts=marked_fronts(history),
        lean_deg=inclination_of(history),
        leaving_toe_length=leaving
        and 2 * float(np.interp(leaving, np.arange(len(history.cycles)), history.half_length)),
        step_error=k.step_error(history),
    )


def critical_size(history: GrowthHistory) -> CrackSize | None:
    return crack_size(history.sizes[-1]) if history.stopped_by == FRACTURE else None


def crack_size(size: CrackState) -> CrackSize:
    return CrackSize(size.depth, size.half_length, size.front_depth is None, size.offset)


def _strength(case: Case, k: KSource, limits: GrowthLimits) -> float | None:
    def history_at(stress: float) -> GrowthHistory:
        return k.grow(constant_rate(case.law, stress), limits)

    needed = strength_at(lambda stress: history_at(stress).life)
    return needed if needed and is_within(k, history_at(needed)) else None


def _upper_edge(problem: GrowthProblem) -> UpperEdge | None:
    spectrum = problem.loading.spectrum
    k = problem.k
    if not spectrum.upper_ranges:
        return None
    history = k.grow(problem.rate(at_upper_edges(spectrum)), problem.all_limits[0])
    return UpperEdge(history.life, years_of(spectrum, history.life)) if is_within(k, history) else None


def _arrest(case: Case, k: KSource, spectrum: Spectrum, limits: GrowthLimits, history: GrowthHistory) -> Arrest:
    largest = max(spectrum.ranges)
    resting = _history(history, k, largest, limits)[-1]
    k_range = max(resting.k_deepest, resting.k_surface or 0)
    if limits.closure:
        unit, steady, opening = np.array(limits.closure(history.sizes[-1])).T
        k_range = float(effective_range(largest * unit, steady, opening).max())
    arrest = Arrest(largest, k_range, pieces_of(case.law)[0].low)
    if resting.k_surface is None:
        require_surface_arrested(joint_of(case), k.fg, resting, arrest)
    return arrest


def _history(history: GrowthHistory, k: KSource, stress: float, limits: GrowthLimits) -> list[GrowthPoint]:
    points = []
    for cycles, size in zip(history.cycles.tolist(), history.sizes, strict=True):
        deepest, plus, minus = (stress * value for value in size.reported(k.at(size)))
        point = GrowthPoint(cycles, size.front_depth, size.half_length, deepest, None, size.offset)
        if limits.shape != "fixed" or "surface" not in size.fg_sizes:  # else the ends have no Fg
            point = replace(point, k_surface=max(plus, minus), k_plus_end=plus, k_minus_end=minus)
        points.append(point)
    return points
