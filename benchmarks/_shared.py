"""What the benchmarks share."""

import compileall
import io
import platform
import statistics
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

import weldk
from weldk.analysis.model import cracked_model
from weldk.case.loading import stresses_of
from weldk.core.process import usable_cores
from weldk.core.units import STEEL
from weldk.mesh.generation import at_fineness
from weldk.solve.static import nodal_forces, supports

CASE = weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2, sides=2))
CRACK_FLAGS = ["--set", "crack.depth=4", "--set", "crack.half_length=18.2"]
WELDK = [sys.executable, "-m", "weldk"]
# The fineness at which CASE has about 78,000 unknowns, the size at which the solvers are compared.
FIXED_FINENESS = 1.46
FIRST_RELEASE, SECOND_RELEASE = "aacbba6", "0107843"


def run(command) -> None:
    subprocess.run(command, check=True, capture_output=True)


@contextmanager
def release(commit: str):
    """The command that runs a release from git's history, with its kernels compiled."""
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=Path(__file__).parents[1])
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        for source in (Path(folder) / "src", Path(weldk.__file__).parent):  # as installing does
            compileall.compile_dir(source, quiet=1)
        start = (
            f"import sys; sys.path.insert(0, {str(Path(folder) / 'src')!r}); from weldk.cli._main import main; main()"
        )
        command = [sys.executable, "-c", start]
        run([*command, "run", "T25L4", *CRACK_FLAGS])
        yield command


def machine() -> str:
    info = Path("/proc/cpuinfo")
    names = [line for line in info.read_text().splitlines() if "model name" in line] if info.exists() else []
    processor = names[0].partition(":")[2].strip() if names else platform.processor()
    return f"{processor}, {usable_cores()} cores, Python {platform.python_version()}"


def problem(fineness, case=CASE):
    """The mesh, its supports and its nodal forces."""
    model = replace(cracked_model(case), fineness=fineness)
    mesh = at_fineness(model.solid, model.fineness)
    return mesh, supports(mesh), nodal_forces(mesh, stresses_of(case.load))


def ngsolve_mesh(mesh):
    """The same elements, with straight edges."""
    import ngsolve as ng
    from netgen.meshing import Mesh

    ng.SetNumThreads(usable_cores())
    made = Mesh(dim=3)
    made.AddPoints(np.ascontiguousarray(mesh.points[: mesh.cells[:, :4].max() + 1]))
    made.AddElements(3, made.AddRegion("steel", 3), mesh.cells[:, [0, 2, 1, 3]].astype(np.int32))
    for name in ("middle", "centre", "back", "end"):
        made.AddElements(2, made.AddRegion(name, 2), mesh.faces[name][:, :3].astype(np.int32))
    return ng.Mesh(made)


def ngsolve_form(grid, order, extra_order=0):
    """The space, the stiffness form and the load of an eighth model under 80 MPa."""
    import ngsolve as ng

    space = ng.VectorH1(grid, order=order, dirichletx="middle", dirichlety="centre", dirichletz="back")
    u, v = space.TnT()
    strain, virtual = ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v))
    energy = 2 * STEEL.shear * ng.InnerProduct(strain, virtual) + STEEL.lame * ng.div(u) * ng.div(v)
    form = ng.BilinearForm(energy * ng.dx(bonus_intorder=extra_order), symmetric=True)
    return space, form, ng.LinearForm(80 * v[0] * ng.ds("end")).Assemble()


def seconds(work) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def median_seconds(work, repeats: int) -> float:
    return statistics.median(seconds(work) for _ in range(repeats))


def medians_in_turn(works, repeats: int) -> list[float]:
    """Taking turns makes a busy spell of the machine fall on all alike."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(command) -> float:
    """The largest resident size of any one process of a command. Linux only."""
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", measure, *command])) / 1024
