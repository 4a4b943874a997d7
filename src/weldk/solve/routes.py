"""The two ways to solve a model: weldk's own, and a cross-check that goes through scikit-fem alone."""

from collections.abc import Sequence
from time import perf_counter

import numpy as np
import skfem
from scipy.sparse.linalg import splu

from weldk.core.errors import InputError
from weldk.core.types import Floats, Mask
from weldk.core.units import STEEL, Elastic
from weldk.mesh.mesh import Mesh
from weldk.solve.solver import Solution, check_equilibrium, solve
from weldk.solve.space import (
    CURVED_ORDER,
    ELEMENT,
    STRAIGHT_ORDER,
    is_curved,
    quadrature_points,
    skfem_mesh,
    stiffness_form,
)

MOST_DIRECT_UNKNOWNS = 300_000  # SuperLU then needs several GB
_CHUNK = 4000  # elements; a vector basis takes 32 kB for each


def solve_by_scikit_fem(mesh: Mesh, fixed: Mask, loads: Sequence[Floats], steel: Elastic = STEEL) -> Solution:
    """Assemble its elasticity form, condense the supports, and solve through it by SuperLU."""
    if mesh.unknowns > MOST_DIRECT_UNKNOWNS:
        raise InputError(
            "the solver scikit-fem takes up to {limit:,} unknowns, and this model has {unknowns:,}; use a lower "
            "mesh.quality",
            limit=MOST_DIRECT_UNKNOWNS,
            unknowns=mesh.unknowns,
        )
    started = perf_counter()
    grid = skfem_mesh(mesh)
    element = skfem.ElementVector(ELEMENT)
    curved = is_curved(mesh)
    numbering = skfem.assembly.Dofs(grid, element)
    parts = []
    for chosen, order in ((np.flatnonzero(~curved), STRAIGHT_ORDER), (np.flatnonzero(curved), CURVED_ORDER)):
        for first in range(0, len(chosen), _CHUNK):
            cells = chosen[first : first + _CHUNK]
            rule = quadrature_points(order)
            parts.append(
                stiffness_form(steel).assemble(
                    skfem.Basis(grid, element, elements=cells, quadrature=rule, dofs=numbering)
                )
            )
    matrix = sum(parts[1:], parts[0])
    assembled = perf_counter()

    held = np.flatnonzero(fixed)
    free_matrix = skfem.condense(matrix, D=held, expand=False)
    # With its default ordering and pivoting, SuperLU takes many times as long on a symmetric matrix.
    factors = splu(free_matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    displacements = []
    figures = []
    for load in loads:
        found = skfem.solve(
            *skfem.condense(matrix, load.ravel(), D=held), solver=lambda _, forces: factors.solve(forces)
        )
        figures.append(check_equilibrium((matrix @ found).reshape(-1, 3), (~fixed).astype(float), load))
        displacements.append(found.reshape(-1, 3))
    residual, imbalance = np.max(figures, axis=0)
    return Solution(displacements, 1, residual, imbalance, assembled - started, perf_counter() - assembled)


ROUTES = {"weldk": solve, "scikit-fem": solve_by_scikit_fem}
