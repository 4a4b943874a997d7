"""Solve an elastic model: conjugate gradients with a multigrid preconditioner, then the checks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import perf_counter

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.kernel import blas_threads
from weldk.core.types import Floats, Mask
from weldk.core.units import STEEL, Elastic
from weldk.mesh.mesh import Mesh
from weldk.solve.assembly import assemble
from weldk.solve.linear.blocks import BlockMatrix
from weldk.solve.linear.coarse import coarse_levels
from weldk.solve.linear.level import Level
from weldk.solve.linear.multifrontal import factorise
from weldk.solve.linear.smoother import Smoother
from weldk.solve.space import element_nodes, is_curved

# In the energy norm. The error falls as fast at a small crack as elsewhere, and leaves K within about 1e-5.
_TOLERANCE = 1e-6
_MOST_STEPS = 400
# Rounding alone leaves 1e-6 of the load in a long thin plate that bends.
_WORST_RESIDUAL = 1e-4


@dataclass(frozen=True, eq=False)
class Solution:
    """One displacement field (node, axis) in mm for each load case, with the worst figures of any."""

    displacements: list[Floats]
    steps: int
    residual: float
    imbalance: float
    assemble_seconds: float
    solve_seconds: float


def solve(mesh: Mesh, fixed: Mask, loads: Sequence[Floats], steel: Elastic = STEEL) -> Solution:
    """Displacements under each set of nodal forces, with the `fixed` (node, axis) held at zero."""
    with blas_threads(1):
        started = perf_counter()
        order, levels = coarse_levels(mesh)
        number = np.argsort(order).astype(np.int32)
        cells = number[element_nodes(mesh)]
        by_first_node = np.argsort(cells.min(axis=1))
        matrix = assemble(mesh.points[order], cells[by_first_node], is_curved(mesh)[by_first_node], steel)
        assembled = perf_counter()

        free = (~fixed[order]).astype(float)
        precondition = _cycle(matrix, levels, free)
        displacements = []
        figures = []
        for load in (load[order] for load in loads):
            displacement, steps = _conjugate_gradients(matrix, precondition, free, load)
            figures.append((steps, *check_equilibrium(matrix @ displacement, free, load)))
            displacements.append(displacement[number])
    steps, residual, imbalance = np.max(figures, axis=0)
    return Solution(displacements, int(steps), residual, imbalance, assembled - started, perf_counter() - assembled)


def _cycle(matrix: BlockMatrix, levels: Sequence[Level], free: Floats) -> Callable[[Floats], Floats]:
    """Smooth, correct on the next level, and smooth again. The last level is solved directly."""
    level, *coarser = levels
    smoother = Smoother(matrix, free)
    coarse = level.project(matrix, free)
    coarse_free = free[level.nodes]
    solve_coarse = _cycle(coarse, coarser, coarse_free) if coarser else factorise(coarse, level.tree).solve

    def precondition(residual: Floats) -> Floats:
        correction, remainder = smoother.before(residual)
        level.add_prolonged(solve_coarse(level.restrict(remainder) * coarse_free), free, correction)
        smoother.after(residual, correction)
        return correction

    return precondition


def _conjugate_gradients(
    matrix: BlockMatrix, precondition: Callable[[Floats], Floats], free: Floats, load: Floats
) -> tuple[Floats, int]:
    """SciPy's `cg` stops on the plain residual, which the few largest elements of a graded mesh decide."""
    solution = np.zeros_like(load)
    residual = load * free
    direction = precondition(residual)
    energy = first_energy = np.vdot(residual, direction)
    allowed = 0.3 * _WORST_RESIDUAL * np.linalg.norm(load)
    for step in range(_MOST_STEPS):
        if abs(energy) <= _TOLERANCE**2 * first_energy and np.linalg.norm(residual) <= allowed:
            return solution, step
        response = matrix @ direction
        response *= free
        length = energy / np.vdot(direction, response)
        solution += length * direction
        residual -= length * response
        correction = precondition(residual)
        previous = energy
        energy = np.vdot(residual, correction)
        direction *= energy / previous
        direction += correction
    raise AnalysisError("the linear solver did not converge in {most_steps} steps", most_steps=_MOST_STEPS)


def check_equilibrium(internal: Floats, free: Floats, load: Floats) -> tuple[float, float]:
    """The residual, and the sum of loads and reactions, each as a fraction of the load."""
    excess = internal - load
    residual = float(np.linalg.norm(excess * free) / np.linalg.norm(load))
    reactions = excess * (1 - free)
    imbalance = float(np.abs((load + reactions).sum(axis=0)).max() / np.abs(load).sum())
    if not (residual <= _WORST_RESIDUAL and imbalance <= _WORST_RESIDUAL):
        raise AnalysisError(
            "the solution is not in equilibrium: residual {residual:.1e}, force imbalance {imbalance:.1e}",
            residual=residual,
            imbalance=imbalance,
        )
    return residual, imbalance
