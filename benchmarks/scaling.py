"""Time and memory against size, step counts on hard models, and the use of memory bandwidth."""

import sys
from dataclasses import replace

import numba
import numpy as np
from _shared import CASE, FIXED_FINENESS, machine, medians_in_turn, peak_megabytes, problem

import weldk
from weldk.core.kernel import in_parallel
from weldk.core.process import thread_count
from weldk.solve.assembly import assemble
from weldk.solve.linear.coarse import coarse_levels
from weldk.solve.solver import solve
from weldk.solve.space import is_curved

LARGE_FINENESS = 4.08  # about ten times the unknowns


@numba.njit(nogil=True, fastmath=True)
def _read(first, last, values, totals):
    """Four streams at once, since one alone does not fill the bus."""
    quarter, total = (last - first) // 4, 0.0
    a, b, c, d = values[first:], values[first + quarter :], values[first + 2 * quarter :], values[first + 3 * quarter :]
    for i in range(quarter):
        total += a[i] + b[i] + c[i] + d[i]
    totals[0] = total


def bandwidth(mesh):
    order = coarse_levels(mesh)[0]
    matrix = assemble(mesh.points[order], np.argsort(order).astype(np.int32)[mesh.cells], is_curved(mesh))
    vector, values = np.ones_like(mesh.points), np.ones(2**27)
    moved = matrix.blocks.nbytes + matrix.columns.nbytes + matrix.marks.nbytes + 2 * vector.nbytes
    shares = [len(values) * part // thread_count() for part in range(thread_count() + 1)]
    works = (lambda: in_parallel(_read, shares, values, np.zeros(1)), lambda: matrix @ vector)
    peak, ours = np.divide([values.nbytes, moved], medians_in_turn(works, 21)) / 1e9
    print(f"Matrix × vector: {ours:.1f} GB/s, {ours / peak:.0%} of the {peak:.1f} GB/s of a plain read")


def solved(fineness, case=CASE):
    mesh, fixed, forces = problem(fineness, case)
    return mesh, lambda: solve(mesh, fixed, [forces])


def main():
    print(machine())
    (small, solve_small), (mesh, solve_large) = solved(FIXED_FINENESS), solved(LARGE_FINENESS)
    steps, times = (solve_small().steps, solve_large().steps), medians_in_turn((solve_small, solve_large), 7)
    for model, taken, count in zip((small, mesh), times, steps, strict=True):
        print(f"{model.unknowns:9,} unknowns: {taken:.2f} s, {count} steps")
    print(f"{mesh.unknowns / small.unknowns:.1f} × the unknowns take {times[1] / times[0]:.1f} × the time")
    memory = peak_megabytes([sys.executable, __file__, "large"]) / 1024
    print(f"Peak memory of the whole process: {memory / mesh.unknowns * 1e6:.2f} GB for each million unknowns")
    bandwidth(mesh)
    one_sided, bending = replace(CASE.crack, sides=1), weldk.Load(bending=80)
    thin = replace(CASE.joint, plate_thickness=6, plate_width=2000, gusset_length=2000)
    for name, case in {
        "one-sided crack": replace(CASE, crack=one_sided),
        "bending": replace(CASE, load=bending),
        "6 × 2000 mm plate, one-sided crack": replace(CASE, joint=thin, crack=one_sided),
        "6 × 2000 mm plate, bending": replace(CASE, joint=thin, crack=one_sided, load=bending),
    }.items():
        print(f"{name}: {solved(1.0, case)[1]().steps} steps")


if __name__ == "__main__":
    solved(LARGE_FINENESS)[1]() if sys.argv[1:] == ["large"] else main()
