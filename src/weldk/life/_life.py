"""The fatigue life of a case."""

import math
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from weldk._messages import caution
from weldk._types import Progress, silent
from weldk.analysis._case import Case, body_of, require_case
from weldk.analysis._faces import face_warnings, residual_stress
from weldk.analysis._limits import shape_warnings
from weldk.analysis._workspace import Workspace, using
from weldk.fatigue._classes import jssc_class, strength_at
from weldk.fatigue._closure import open_range
from weldk.fatigue._codes import sn_lives
from weldk.fatigue._growth import (
    FRACTURE,
    INITIATION,
    INITIATION_DEPTH,
    LEAVING_TOE,
    PENETRATION,
    Path,
    Plan,
    Size,
)
from weldk.fatigue._law import pieces_of, unit_doubt
from weldk.fatigue._spectrum import Spectrum, equivalent_range, origin_of, scaled, years_of
from weldk.life._checks import arrest_warnings, is_within, require_surface_at_rest
from weldk.life._free_k import FreeK
from weldk.life._free_shape import lean_of, leaving_toe, marked_fronts
from weldk.life._growing import Growing, prepared
from weldk.life._plan import constant_rate
from weldk.life._result import Arrest, CrackSize, GrowthPoint, Inspection, Life, Milestones, UpperEdge
from weldk.life._source import KSource, residual_in_life

if TYPE_CHECKING:
    from weldk import FgTable, Profiles


def life(
    case: Case,
    *,
    fg: "Profiles | FgTable | None" = None,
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
        is_found = case.crack is not None and (case.crack.depth or math.inf) > INITIATION_DEPTH
        return life_of(prepared(case, fg, progress, resume), strength, has_class=not is_found)


def life_of(growing: Growing, strength: bool = False, has_class: bool = False) -> Life:
    case, k, spectrum, plans, solids = growing.case, growing.k, growing.spectrum, growing.plans, growing.solids
    plan, rate = plans[0], growing.rate()
    shallow = Inspection(plan.depth, plans[1].depth, growing.path(rate, plans[1]).life) if plans[1:] else None
    path = growing.path(rate, plan)
    warnings = [
        *shape_warnings(body_of(case)),
        *growing.notes,
        *k.fg.notes,
        *_input_warnings(case, plans, path),
        *_residual_warnings(case, path),
        *k.warnings_about(path),
    ]
    critical = None
    if growing.check and solids:
        warnings += solids.warnings_about(path)
        warnings += growing.check.warnings_about(path.sizes, case.load.minimum + max(spectrum.ranges))
        critical = critical_size(case, path)
    arrest = None
    if path.life is None:
        arrest = _arrest(case, k, spectrum, plan, path)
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
        sn_lives=sn_lives(body_of(case).detail_classes, spectrum),
        fronts=marked_fronts(path),
        lean_deg=lean_of(path),
        leaving_toe_length=leaving and 2 * float(np.interp(leaving, np.arange(len(path.cycles)), path.half_length)),
        step_error=k.step_error(path) if isinstance(k, FreeK) else None,
    )


def critical_size(case: Case, path: Path) -> CrackSize | None:
    return crack_size(case, path.sizes[-1]) if path.stopped_by == FRACTURE else None


def crack_size(case: Case, size: Size) -> CrackSize:
    return CrackSize(body_of(case).thickness if size.is_through else size.a, size.b, size.is_through, size.offset)


def _residual_warnings(case: Case, path: Path) -> list[str]:
    residual = residual_in_life(case)
    warnings = face_warnings(case, residual_stress(case, residual))
    if residual and not case.residual:
        warnings.append(caution("residual-assumed", "With no [residual], the yield stress is assumed throughout."))
    if case.law.closure == "none":
        if case.residual and not residual:
            warnings.append(caution("residual-unused", "[residual] changes no life without law.closure or [fracture]."))
        return warnings
    warnings.append(
        caution(
            "closure",
            "With closure, every cycle is taken to rise from load.minimum = {minimum:g} MPa. More dead load, or cycles "
            "that ride on others, would shorten the life.",
            minimum=case.load.minimum,
        )
    )
    if case.weld and case.residual and case.residual.stress:
        warnings.append(
            caution(
                "relief-overstated",
                "In tests, stress relief gained much less strength than closure gives it here. Do not rely on a gain "
                "from low residual stress without tests of your own.",
            )
        )
    if np.any(path.depth[1:] > 0.999 * path.half_length[1:]):
        warnings.append(
            caution(
                "grown-round",
                "The crack's ends lag, and were grown so that it stays round. A real front would bulge below the "
                "surface, and show less than its size.",
            )
        )
    return warnings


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
    def path_at(stress: float) -> Path:
        return k.grow(constant_rate(case.law, stress, case.load.minimum), plan)

    needed = strength_at(lambda stress: path_at(stress).life)
    return needed if needed and is_within(k, path_at(needed)) else None


def _upper_edge(growing: Growing) -> UpperEdge | None:
    spectrum, k = growing.spectrum, growing.k
    if not spectrum.upper_ranges:
        return None
    path = k.grow(growing.rate(Spectrum(ranges=spectrum.upper_ranges, counts=spectrum.counts)), growing.plans[0])
    return UpperEdge(path.life, years_of(spectrum, path.life)) if is_within(k, path) else None


def _arrest(case: Case, k: KSource, spectrum: Spectrum, plan: Plan, path: Path) -> Arrest:
    largest, minimum, size = max(spectrum.ranges), case.load.minimum, path.sizes[-1]
    resting = _history(path, k, largest, plan)[-1]
    k_range = max(resting.k_deepest, resting.k_surface or 0)
    if plan.residual:
        k_range = max(
            float(open_range(unit * minimum + residual, np.array(unit * (minimum + largest) + residual)))
            for unit, residual in zip(k.at(size), plan.residual(size), strict=True)
        )
    arrest = Arrest(largest, k_range, pieces_of(case.law)[0].low)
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
