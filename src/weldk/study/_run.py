"""The pipeline: from a case to stress, Fg and K."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace

from weldk._errors import InputError
from weldk._types import Progress, silent
from weldk.geometry._body import Body
from weldk.mesh._generate import fallback_warnings, require_within_limit
from weldk.mesh._recipe import FINENESS
from weldk.study._case import Case, require_case
from weldk.study._limits import other_face_warnings, shape_warnings
from weldk.study._meshing import Model, start_meshing
from weldk.study._result import Convergence, Result

_REFINEMENT = 1.5
_MOST_REFINEMENTS = 5


def uncracked_model(case: Case) -> Model:
    return Model(Body(case.joint, case.weld), FINENESS[case.mesh.quality], bool(case.load.bending))


def run(case: Case, *, notch: bool | None = None, progress: Progress = silent) -> Result:
    """Stress and Fg from the uncracked joint and, if the case has a crack, K from the cracked one.

    The effective notch stress takes one more solve. By default it is made only when there is no crack.
    `progress` is called with a line of text at each step.
    """
    require_case(case)
    whole = uncracked_model(case)
    cracked = replace(whole, body=case._body) if case.crack else None
    for model in filter(None, (cracked, whole)):
        require_within_limit(model.recipe)
    progress("Meshing")
    for model in filter(None, (whole, cracked)):
        start_meshing(model)
    # These imports take about as long as Gmsh does, and so come after it has been started.
    from weldk.study._analysis import crack_result, cracked_k, fg_values, stress_factors
    from weldk.study._solved import joint_profiles, solved_uncracked, unit_load

    def toe_stress(model: Model) -> tuple[int, list[float]]:
        stress, _ = stress_factors(model, case.load, notch=False)
        return stress.unknowns, [stress.toe]

    def crack_k(model: Model) -> tuple[int, list[float]]:
        field, front = cracked_k(model, case.load)
        return field.mesh.unknowns, front.k[[front.deepest, 0], 0].tolist()

    warnings, convergence = shape_warnings(case._body) + other_face_warnings(case._body, case.load), None
    if (tolerance := case.mesh.tolerance) is not None:
        if cracked:
            cracked, convergence = _refine(cracked, crack_k, tolerance, progress)
        else:
            whole, convergence = _refine(whole, toe_stress, tolerance, progress)
        if not convergence.reached:
            warnings.append(f"The tolerance of {tolerance:.2%} was not reached within the limit on refinement.")

    progress("Solving the uncracked joint")
    stress, notes = stress_factors(whole, case.load, cracked is None if notch is None else notch)
    profiles = joint_profiles(whole, unit_load(case.load))
    uncracked_field = solved_uncracked(whole).field(case.load)
    crack = field = front = None
    if cracked:
        progress("Solving the cracked joint")
        crack, field, front, crack_notes = crack_result(cracked, case.load, profiles)
        notes += crack_notes
    fg = fg_values(profiles)
    notes += [warning for solved in (uncracked_field, field) if solved for warning in fallback_warnings(solved.mesh)]
    # The solves are kept for later runs, which must not see what a caller does to this result.
    own = deepcopy((profiles, uncracked_field, field, front))
    return Result(case, stress, fg, crack, convergence, tuple(dict.fromkeys([*warnings, *notes])), *own)


def _refine(
    model: Model, measure: Callable[[Model], tuple[int, list[float]]], tolerance: float, progress: Progress
) -> tuple[Model, Convergence]:
    """Refine until every measured value changes by less than the tolerance, relative to the largest."""
    steps, change = [measure(model)], None
    while len(steps) <= _MOST_REFINEMENTS and (change is None or change >= tolerance):
        finer = replace(model, fineness=model.fineness * _REFINEMENT)
        progress(f"Refining beyond {steps[-1][0]:,} unknowns")
        try:
            steps.append(measure(finer))
        except InputError:  # past the limit on unknowns
            break
        model, (_, before), (_, after) = finer, *steps[-2:]
        change = max(abs(new - old) for new, old in zip(after, before, strict=True)) / max(map(abs, after))
    reached = change is not None and change < tolerance
    return model, Convergence([size for size, _ in steps], [values[0] for _, values in steps], change, reached)
