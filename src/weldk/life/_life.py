"""The fatigue life of a case."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from weldk._messages import caution
from weldk._types import Progress, silent
from weldk.analysis._case import Case, body_of, nominal_stress, require_case
from weldk.analysis._limits import shape_warnings
from weldk.analysis._workspace import Workspace, using
from weldk.fatigue._classes import jssc_class, strength_at
from weldk.fatigue._growth import (
    ARREST_CYCLES,
    INITIATION,
    INITIATION_DEPTH,
    LEAVING_TOE,
    PENETRATION,
    Path,
    Plan,
    grow,
)
from weldk.fatigue._law import pieces_of, unit_doubt
from weldk.fatigue._spectrum import Spectrum, equivalent_range, mean_rate, origin_of, scaled, years_of
from weldk.life._checks import arrest_warnings, is_within, require_surface_at_rest, require_within, within_profiles
from weldk.life._fem_k import FemK
from weldk.life._jssc_k import CorrectedJsscK, JsscK
from weldk.life._plan import assume_depths, constant_rate, growth_plan, with_starting_crack
from weldk.life._result import Arrest, GrowthPoint, Inspection, Life, Milestones, UpperEdge
from weldk.life._source import KSource

if TYPE_CHECKING:
    from weldk import FgTable, Profiles

# By growth.method.
SOURCES: dict[str, Callable[[Case, object, Progress], KSource]] = {
    "jssc": JsscK,
    "jssc-corrected": CorrectedJsscK,
    "fem": FemK,
}


def life(
    case: Case,
    *,
    fg: "Profiles | FgTable | None" = None,
    strength: bool = False,
    progress: Progress = silent,
    workspace: Workspace | None = None,
) -> Life:
    """Grow the case's crack under its load range, or its service spectrum.

    Fg comes from an FE solve of the uncracked joint, unless `fg` gives your own `Profiles` or an `FgTable`.
    With `strength`, the stress range for 2e6 cycles and its JSSC class are found too. Those are of the growth
    law, by default a mean one, and no design values. A crack deeper than 0.36 mm was found in service, and has no
    class.
    """
    require_case(case)
    with using(workspace):
        return _life(case, fg, strength, progress)


def _life(case: Case, fg: object, strength: bool, progress: Progress) -> Life:
    is_found = case.crack is not None and (case.crack.depth or math.inf) > INITIATION_DEPTH
    case = with_starting_crack(case)
    spectrum = case.service or Spectrum(ranges=[nominal_stress(case.load)], counts=[1])
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for one at rest.
    plan = replace(growth_plan(case), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1])
    k = SOURCES[case.growth.method](case, fg, progress)
    plan, notes = within_profiles(plan, k.fg)
    plans = assume_depths(case, plan, k)
    k.prepare(spectrum, plans)
    plan, rate = plans[0], mean_rate(case.law, spectrum)
    path = grow(k, rate, plan)
    require_within(k.fg, path)

    warnings = [
        *shape_warnings(body_of(case)),
        *notes,
        *k.fg.notes,
        *_input_warnings(case, plans, path),
        *k.warnings_about(path),
    ]
    arrest = None
    if path.life is None:
        arrest = _arrest(case, k, spectrum, plan, path)
        warnings += arrest_warnings(
            arrest, lambda factor: grow(k, mean_rate(case.law, scaled(spectrum, factor)), plan).life
        )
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
        jssc_class=None if needed is None or is_found else jssc_class(needed),
        inspection=Inspection(plan.depth, plans[1].depth, grow(k, rate, plans[1]).life) if plans[1:] else None,
        cracked_solves=k.effort.cracked_solves,
        interpolation_error=k.effort.interpolation_error,
        warnings=tuple(dict.fromkeys([*warnings, *(origin.notes if origin else ())])),
        _unknowns=k.effort.unknowns,
        inputs_read=origin.readings if origin else (),
        upper_edge=_upper_edge(case, k, spectrum, plan),
        arrest=arrest,
    )


def _input_warnings(case: Case, plans: list[Plan], path: Path) -> list[str]:
    warnings = unit_doubt(case.law)
    if case.service and case.service.days is None:
        warnings.append(
            caution("no-days", "For a life in years, give service.days: the time that the spectrum stands for.")
        )
    if len(plans) > 1:
        warnings.append(
            caution(
                "depth-assumed",
                "The depth is assumed from the length: the deeper of a single flaw and coalescing flaws.",
            )
        )
    if path.stopped_by == PENETRATION and case.growth.final_depth:
        warnings.append(caution("penetrates-first", "The crack penetrates before it reaches growth.final_depth."))
    return warnings


def _strength(case: Case, k: KSource, plan: Plan) -> float | None:
    needed = strength_at(lambda stress: grow(k, constant_rate(case.law, stress), plan).life)
    return needed if needed and is_within(k.fg, grow(k, constant_rate(case.law, needed), plan)) else None


def _upper_edge(case: Case, k: KSource, spectrum: Spectrum, plan: Plan) -> UpperEdge | None:
    if not spectrum.upper_ranges:
        return None
    path = grow(k, mean_rate(case.law, Spectrum(ranges=spectrum.upper_ranges, counts=spectrum.counts)), plan)
    return UpperEdge(path.life, years_of(spectrum, path.life)) if is_within(k.fg, path) else None


def _arrest(case: Case, k: KSource, spectrum: Spectrum, plan: Plan, path: Path) -> Arrest:
    largest = max(spectrum.ranges)
    resting = _history(path, k, largest, plan)[-1]
    arrest = Arrest(largest, max(resting.k_deepest, resting.k_surface or 0), pieces_of(case.law)[0].low)
    if resting.k_surface is None:
        require_surface_at_rest(body_of(case), k.fg, resting, arrest)
    return arrest


def _history(path: Path, k: KSource, stress: float, plan: Plan) -> list[GrowthPoint]:
    points = []
    for cycles, size in zip(path.cycles.tolist(), path.sizes, strict=True):
        deepest, plus, minus = (stress * value for value in k.at(size))
        point = GrowthPoint(cycles, None if size.is_through else size.a, size.b, deepest, None, size.offset)
        if size.is_through or plan.shape != "fixed":
            point = replace(point, k_surface=max(plus, minus), k_plus_end=plus, k_minus_end=minus)
        points.append(point)
    return points
