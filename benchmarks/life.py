"""A JSSC life against one FE solve."""

from dataclasses import replace

from _shared import CASE, machine, median_seconds, problem

import weldk
from weldk.analysis.model import cracked_model
from weldk.mesh.generation import mesh_of
from weldk.solve.solver import solve


def main():
    print(machine())
    case = weldk.preset("T25L4")
    profiles = weldk.run(case).profiles
    mesh, fixed, forces = problem(1.0)
    solving = median_seconds(lambda: solve(mesh, fixed, [forces]), 5)
    meshing = median_seconds(lambda: mesh_of(cracked_model(CASE).specification), 5)
    print(f"One cracked model at normal quality: {meshing:.2f} s to mesh, {solving:.2f} s to assemble and solve")
    for name, growth in (("penetration", case.growth), ("yield", weldk.Growth(yield_stress=390, max_stress=160))):
        grown = replace(case, growth=growth)
        taken = median_seconds(lambda grown=grown: weldk.life(grown, fg=profiles), 101)
        shares = f"1/{(meshing + solving) / taken:.0f} of that model, 1/{solving / taken:.0f} without its meshing"
        print(f"A life from 0.2 mm to {name}: {1000 * taken:.1f} ms, {shares}")


if __name__ == "__main__":
    main()
