"""After installing, a second process compiles the solver's kernels while the first compiles the mesher's."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import skfem

from weldk.core.kernel import awaits_compiling
from weldk.core.process import child_environment, thread_count
from weldk.mesh.mesh import CELL_FACES, Mesh
from weldk.mesh.quadratic import LinearMesh, quadratic_mesh
from weldk.solve.assembly import shape_gradients
from weldk.solve.linear.blocks import multiply_rows
from weldk.solve.probe import probe
from weldk.solve.solver import solve
from weldk.solve.space import STRAIGHT_ORDER, rule


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """If the child fails, the kernels are compiled here when they are needed."""
    if thread_count() == 1 or not awaits_compiling(multiply_rows):
        yield
        return
    silent = subprocess.DEVNULL
    command = [sys.executable, "-P", "-m", __name__]
    with subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent, env=child_environment()) as child:
        try:
            yield
            cube = _cube()  # the child has the longer task, so there is time for the kernels that read a field
            probe(cube.points, cube.cells, np.full((1, 3), 0.5))
            shape_gradients(cube.points, cube.cells, rule(STRAIGHT_ORDER))
        except BaseException:
            child.kill()
            raise


def _cube() -> Mesh:
    cube = skfem.MeshTet().refined(2).oriented()
    cells = cube.t.T.astype(np.int64)
    none = np.empty((0, 3), dtype=np.int64)
    faces = cells[:, CELL_FACES[:, :3]].reshape(-1, 3)
    base = {"base": faces[(cube.p[2, faces] == 0).all(axis=1)]}
    return quadratic_mesh(LinearMesh(cube.p.T.copy(), cells, base, {}, none[:, :2], np.empty((0, 3))))


def _solve_a_cube() -> None:
    mesh = _cube()
    solve(mesh, np.tile(mesh.points[:, 2:] == 0, 3), [np.ones_like(mesh.points)])


if __name__ == "__main__":
    _solve_a_cube()
