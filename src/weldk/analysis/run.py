"""From a case to stress, Fg and K, through the four stages."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Literal, overload

from weldk.analysis.cautions import load_warnings, other_end_warnings, other_face_warnings, shape_warnings
from weldk.analysis.cracked import crack_result, fronts_k, governing
from weldk.analysis.faces import face_warnings, loaded_model, own_stress, residual_stress
from weldk.analysis.instant import InstantResult, run_instant
from weldk.analysis.model import Meshing, Model, Solved, solved, start_meshing, uncracked_model
from weldk.analysis.result import Convergence, Result, TwoPoints, UnfusedRoot
from weldk.analysis.uncracked import uncracked, with_effective_notch
from weldk.analysis.workspace import Workspace, using
from weldk.case.accounting import accounted
from weldk.case.case import Case, joint_of, require_case
from weldk.case.given_stress import FaceStress
from weldk.case.loading import stresses_of
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import unrecorded
from weldk.core.types import Progress, silent
from weldk.display.outcome import amended
from weldk.geometry.weld import FULL_PENETRATION
from weldk.joints.cracked_joint import CrackedJoint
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


@dataclass(frozen=True)
class _Models:
    """The joint with no crack and, if the case has one, with it. `convergence` says how one of them was refined."""

    uncracked: Model[CrackedJoint]
    cracked: Model[CrackedJoint] | None
    convergence: Convergence | None = None


def _run(case: Case, notch: bool, fused: bool, progress: Progress) -> Result:
    models = _geometry(case)
    models, meshes = _mesh(case, models, progress)
    solutions = _solve(models, meshes, progress)
    result = _extract(case, models, solutions, notch)
    return _with_root(result, models.cracked if fused else None, progress)


def _geometry(case: Case) -> _Models:
    cracked = loaded_model(case, *_face_stresses(case)) if case.crack else None
    models = _Models(uncracked_model(case), cracked)
    require_within_limit((cracked or models.uncracked).specification)
    return models


def _face_stresses(case: Case) -> tuple[FaceStress | None, ...]:
    return residual_stress(case, case.residual), own_stress(case)


def _mesh(case: Case, models: _Models, progress: Progress) -> tuple[_Models, list[Meshing | None]]:
    """Both at once, in the background. With a mesh.tolerance, the model that it is about is first refined."""
    progress(say("Meshing"))
    tolerance = case.mesh.tolerance
    if tolerance is not None and models.cracked:
        refined, convergence = _refine(models.cracked, lambda model: _crack_k(model, case), tolerance, progress)
        models = _Models(models.uncracked, refined, convergence)
    elif tolerance is not None:
        refined, convergence = _refine(models.uncracked, lambda model: _toe_stress(model, case), tolerance, progress)
        models = _Models(refined, None, convergence)
    return models, [start_meshing(model) for model in (models.uncracked, models.cracked) if model]


def _solve(models: _Models, meshes: list[Meshing | None], progress: Progress) -> list[Solved]:
    progress(say("Solving the uncracked joint"))
    solutions = [solved(models.uncracked, meshes[0])]
    if models.cracked:
        progress(say("Solving the cracked joint"))
        solutions.append(solved(models.cracked, meshes[1]))
    return solutions


def _extract(case: Case, models: _Models, solutions: list[Solved], notch: bool) -> Result:
    """Stress and Fg from the uncracked field, and K from the cracked one."""
    from weldk.solve.field import for_the_user  # late, as the solver is

    stresses = stresses_of(case.load)
    with unrecorded():  # no number of the result depends on it
        modulus = case.material.modulus
    fields = [for_the_user(solution.field(stresses), modulus, stresses) for solution in solutions]
    joint = uncracked(models.uncracked, case.load, solutions[0])
    stress, notes = with_effective_notch(joint.stress, models.uncracked, case.load, notch)
    warnings = _case_warnings(case, models.convergence) + notes + fallback_warnings(solutions[0].mesh)
    # The workspace has the originals for later runs, which must not see what a caller does to this result.
    fg, profiles = deepcopy((joint.fg, joint.profiles))
    result = Result(case, stress, fg, None, models.convergence, (), profiles, field=fields[0])
    if models.cracked:
        crack, front_k, notes = crack_result(models.cracked, solutions[1], case.load, joint.profiles)
        result = replace(result, crack=crack, cracked_field=fields[1], front_k=front_k)
        warnings += notes + fallback_warnings(solutions[1].mesh)
    return amended(result, warnings)


def _case_warnings(case: Case, convergence: Convergence | None) -> list[str]:
    joint = joint_of(case)
    warnings = shape_warnings(joint) + other_face_warnings(joint, case.load) + load_warnings(joint, case.load)
    if case.crack:
        warnings += other_end_warnings(joint, case.load) + face_warnings(case, *_face_stresses(case))
    if convergence and not convergence.reached:
        warnings.append(
            caution(
                "tolerance-missed",
                "The tolerance of {tolerance:.2%} was not reached within the limit on refinement.",
                tolerance=case.mesh.tolerance,
            )
        )
    return warnings


def _with_root(result: Result, to_fuse: Model[CrackedJoint] | None, progress: Progress) -> Result:
    """If any of the root is unfused: how much of it is pressed shut, and the K of this model with all of it fused."""
    field = result.cracked_field or result.field
    if "root" not in field.mesh.faces:
        return result
    root = UnfusedRoot(field.closed_share("root"))
    if to_fuse:
        progress(say("Solving the joint with its root fused"))
        root = replace(root, k_fused=TwoPoints(*_crack_k(_with_root_fused(to_fuse), result.case)[1]))
    return replace(result, root=root)


def _with_root_fused(model: Model[CrackedJoint]) -> Model[CrackedJoint]:
    assert model.joint.weld is not None
    joint = replace(model.joint, weld=replace(model.joint.weld, penetration=FULL_PENETRATION))
    return replace(model, joint=joint, faces=())


def _toe_stress(model: Model[CrackedJoint], case: Case) -> tuple[int, list[float]]:
    stress = uncracked(model, case.load).stress
    return stress.unknowns, [stress.toe]


def _crack_k(model: Model[CrackedJoint], case: Case) -> tuple[int, list[float]]:
    solution = solved(model)
    front = governing(fronts_k(solution, stresses_of(case.load)))
    return solution.mesh.unknowns, front.k[[front.deepest, front.surface], 0].tolist()


def _refine(
    model: Model[CrackedJoint],
    measure: Callable[[Model[CrackedJoint]], tuple[int, list[float]]],
    tolerance: float,
    progress: Progress,
) -> tuple[Model[CrackedJoint], Convergence]:
    """Refine until every measured value changes by less than the tolerance, relative to the largest."""
    steps = [measure(model)]
    change = None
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
