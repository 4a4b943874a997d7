"""The pipeline: from a case to stress, Fg and K."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import Literal, overload

from weldk.analysis.cautions import load_warnings, other_face_warnings, shape_warnings
from weldk.analysis.cracked import crack_result, fronts_k, governing
from weldk.analysis.faces import face_warnings, loaded_model, own_stress, residual_stress
from weldk.analysis.instant import InstantResult, run_instant
from weldk.analysis.model import Model, solved, start_meshing, uncracked_model
from weldk.analysis.result import Convergence, Models, Result, TwoPoints, UnfusedRoot
from weldk.analysis.uncracked import uncracked, with_effective_notch
from weldk.analysis.workspace import Workspace, using
from weldk.case.accounting import accounted
from weldk.case.case import Case, body_of, require_case
from weldk.case.loading import stresses_of
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.types import Progress, silent
from weldk.geometry.weld import FULL_PENETRATION
from weldk.joints.cracked_joint import Body
from weldk.mesh.generation import fallback_warnings, require_within_limit

_REFINEMENT = 1.5
_MOST_REFINEMENTS = 5


@overload
def run(
    case: Case,
    *,
    notch: bool | None = ...,
    fused: bool = ...,
    progress: Progress = ...,
    workspace: Workspace | None = ...,
    instant: Literal[False] = ...,
) -> Result: ...


@overload
def run(
    case: Case,
    *,
    notch: bool | None = ...,
    fused: bool = ...,
    progress: Progress = ...,
    workspace: Workspace | None = ...,
    instant: Literal[True],
) -> InstantResult: ...


@overload
def run(
    case: Case,
    *,
    notch: bool | None = ...,
    fused: bool = ...,
    progress: Progress = ...,
    workspace: Workspace | None = ...,
    instant: bool,
) -> Result | InstantResult: ...


def run(
    case: Case,
    *,
    notch: bool | None = None,
    fused: bool = False,
    progress: Progress = silent,
    workspace: Workspace | None = None,
    instant: bool = False,
) -> Result | InstantResult:
    """Stress and Fg from the uncracked joint and, if the case has a crack, K from the cracked one.

    The effective notch stress takes one more solve. By default it is made only when there is no crack.
    So does the K that the crack would have with the whole root `fused`.
    `progress` is called with a line of text at each step.

    With `instant` nothing is solved: a gusset's K and stress factors come from the model of `instant_k`.
    """
    require_case(case)
    if instant and fused:
        raise InputError("for the instant K with the root fused, set weld.penetration")
    if instant:
        return accounted(case, lambda: run_instant(case))
    with using(workspace):
        return accounted(case, lambda: _run(case, case.crack is None if notch is None else notch, fused, progress))


def _run(case: Case, notch: bool, fused: bool, progress: Progress) -> Result:
    faces = (residual_stress(case, case.residual), own_stress(case)) if case.crack else ()
    whole, cracked = uncracked_model(case), loaded_model(case, *faces) if case.crack else None
    require_within_limit((cracked or whole).recipe)
    progress(say("Meshing"))
    warnings = shape_warnings(body_of(case)) + other_face_warnings(body_of(case), case.load)
    warnings += load_warnings(body_of(case), case.load) + (face_warnings(case, *faces) if cracked else [])
    convergence = None
    if case.mesh.tolerance is not None and cracked:
        cracked, convergence = _refine(cracked, lambda model: _crack_k(model, case), case.mesh.tolerance, progress)
    elif case.mesh.tolerance is not None:
        whole, convergence = _refine(whole, lambda model: _toe_stress(model, case), case.mesh.tolerance, progress)
    if convergence and not convergence.reached:
        warnings.append(
            caution(
                "tolerance-missed",
                "The tolerance of {tolerance:.2%} was not reached within the limit on refinement.",
                tolerance=case.mesh.tolerance,
            )
        )
    meshing, crack_meshing = start_meshing(whole), start_meshing(cracked) if cracked else None

    progress(say("Solving the uncracked joint"))
    joint = uncracked(whole, case.load, meshing)
    stress, notes = with_effective_notch(joint.stress, whole, case.load, notch)
    warnings += notes + fallback_warnings(joint.solved.mesh)
    crack, models = None, Models(joint.solved.field(stresses_of(case.load)))
    if cracked:
        progress(say("Solving the cracked joint"))
        solution = solved(cracked, crack_meshing)
        crack, front, notes = crack_result(cracked, solution, case.load, joint.profiles)
        models = replace(models, cracked=solution.field(stresses_of(case.load)), front_k=front, model=cracked)
        warnings += notes + fallback_warnings(solution.mesh)
    root, field = None, models.cracked or models.uncracked
    if "root" in field.mesh.faces:
        root = UnfusedRoot(field.closed_share("root"))
        if fused and cracked:
            progress(say("Solving the joint with its root fused"))
            root = replace(root, k_fused=TwoPoints(*_crack_k(_with_root_fused(cracked), case)[1]))
    # The workspace keeps the originals for later runs, which must not see what a caller does to this result.
    fg, profiles, models = deepcopy((joint.fg, joint.profiles, models))
    return Result(case, stress, fg, crack, convergence, tuple(dict.fromkeys(warnings)), profiles, models, root)


def _with_root_fused(model: Model[Body]) -> Model[Body]:
    assert model.body.weld is not None
    body = replace(model.body, weld=replace(model.body.weld, penetration=FULL_PENETRATION))
    return replace(model, body=body, faces=())


def _toe_stress(model: Model[Body], case: Case) -> tuple[int, list[float]]:
    stress = uncracked(model, case.load).stress
    return stress.unknowns, [stress.toe]


def _crack_k(model: Model[Body], case: Case) -> tuple[int, list[float]]:
    solution = solved(model)
    front = governing(fronts_k(model, solution, stresses_of(case.load)))
    return solution.mesh.unknowns, front.k[[front.deepest, front.surface], 0].tolist()


def _refine(
    model: Model[Body], measure: Callable[[Model[Body]], tuple[int, list[float]]], tolerance: float, progress: Progress
) -> tuple[Model[Body], Convergence]:
    """Refine until every measured value changes by less than the tolerance, relative to the largest."""
    steps, change = [measure(model)], None
    while len(steps) <= _MOST_REFINEMENTS and (change is None or change >= tolerance):
        finer = replace(model, fineness=model.fineness * _REFINEMENT)
        progress(say("Refining beyond {unknowns:,} unknowns", unknowns=steps[-1][0]))
        try:
            steps.append(measure(finer))
        except InputError:  # past the limit on unknowns
            break
        model = finer
        (_, before), (_, after) = steps[-2:]
        change = max(abs(new - old) for new, old in zip(after, before, strict=True)) / max(map(abs, after))
    reached = change is not None and change < tolerance
    return model, Convergence([size for size, _ in steps], [values[0] for _, values in steps], change, reached)
