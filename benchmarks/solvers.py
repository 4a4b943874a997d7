"""weldk, CalculiX, NGSolve and scikit-fem's stock route on one mesh, in one sitting.

Needs `ccx` on the PATH (Debian's calculix-ccx) and `pip install ngsolve`.
"""

import argparse
import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import skfem
from _shared import (
    CASE,
    CRACK_FLAGS,
    FIXED_FINENESS,
    WELDK,
    machine,
    median_seconds,
    medians_in_turn,
    ngsolve_form,
    ngsolve_mesh,
    peak_megabytes,
    problem,
)

from weldk.core.process import usable_cores
from weldk.io.fields import write_inp
from weldk.solve.solver import solve
from weldk.solve.space import ELEMENT, skfem_mesh, stiffness_form


def calculix(folder, mesh, fixed, forces):
    """The whole process, asked for no output, so that only its analysis counts."""
    deck = Path(folder) / "model.inp"
    write_inp(deck, "benchmark", mesh, fixed, forces, CASE.material)
    deck.write_text(deck.read_text().partition("*NODE PRINT")[0] + "*END STEP\n")
    environment = os.environ | {"OMP_NUM_THREADS": str(usable_cores())}

    def work():
        done = subprocess.run(["ccx", "model"], cwd=folder, env=environment, capture_output=True, check=True)
        assert b"Job finished" in done.stdout and b"ERROR" not in done.stdout

    return work


def stock(mesh, fixed, forces):
    def work():
        matrix = stiffness_form().assemble(skfem.Basis(skfem_mesh(mesh), skfem.ElementVector(ELEMENT)))
        return skfem.solve(*skfem.condense(matrix, forces.ravel(), D=np.flatnonzero(fixed)))

    return work


def ngsolve_routes(mesh):
    """Order 2 on the same elements. It takes them with straight edges, which only makes its work lighter."""
    import ngsolve as ng

    grid = ngsolve_mesh(mesh)

    def route(method):
        with ng.TaskManager():
            space, form, load = ngsolve_form(grid, 2)
            preconditioner = ng.Preconditioner(form, "bddc") if method == "bddc" else None
            form.Assemble()
            solution = ng.GridFunction(space)
            if preconditioner is None:
                inverse = form.mat.Inverse(space.FreeDofs(), inverse=method)
            else:
                inverse = ng.CGSolver(form.mat, preconditioner.mat, tol=1e-9, maxiter=2000, printrates=False)
            solution.vec.data = inverse * load.vec
            return ng.InnerProduct(solution.vec, load.vec)

    return {method: (lambda method=method: route(method)) for method in ("sparsecholesky", "bddc")}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--stock-repeats", type=int, default=3, help="each takes about a minute")
    options = parser.parse_args()
    mesh, fixed, forces = problem(FIXED_FINENESS)
    print(f"{machine()}\n{mesh.unknowns:,} unknowns, medians of {options.repeats} runs taken in turn")
    work_done = np.vdot(forces, solve(mesh, fixed, [forces]).displacements[0])
    whole_run = [*WELDK, "run", "T25L4", *CRACK_FLAGS, "--json"]
    # The same command with the cracked mesh made as large as the fixed one.
    enlarge = f"from weldk.mesh.settings import FINENESS as F; F['normal'] = {FIXED_FINENESS}"
    equal_run = [WELDK[0], "-c", f"{enlarge}; from weldk.cli.main import main; main()", *whole_run[3:]]
    with TemporaryDirectory() as folder, TemporaryDirectory() as normal_folder:
        routes = {
            "weldk, assemble and solve": lambda: solve(mesh, fixed, [forces]),
            "CalculiX": calculix(folder, mesh, fixed, forces),
            "CalculiX on the normal mesh": calculix(normal_folder, *problem(1.0)),
            "weldk run, whole process": lambda: subprocess.run(whole_run, capture_output=True, check=True),
            "weldk run on the fixed mesh": lambda: subprocess.run(equal_run, capture_output=True, check=True),
        }
        for method, work in ngsolve_routes(mesh).items():
            assert abs(work() / work_done - 1) < 0.01, "NGSolve has solved another problem"
            routes[f"NGSolve, {method}"] = work
        times = dict(zip(routes, medians_in_turn(routes.values(), options.repeats), strict=True))
    if options.stock_repeats:
        times["scikit-fem's stock route"] = median_seconds(stock(mesh, fixed, forces), options.stock_repeats)
    for name, taken in times.items():
        print(f"{name:32}{taken:8.2f} s{taken / times['weldk, assemble and solve']:8.1f} × ours")
    for run, peer in (
        ("weldk run, whole process", "CalculiX"),
        ("weldk run, whole process", "CalculiX on the normal mesh"),
        ("weldk run on the fixed mesh", "CalculiX"),
    ):
        print(f"{run} ÷ {peer}: {times[run] / times[peer]:.2f}")
    print(f"Peak memory of weldk run: {peak_megabytes(whole_run):.0f} MB")


if __name__ == "__main__":
    main()
