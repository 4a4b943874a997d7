"""A joint with its unit load cases, meshed and solved.

The solver is imported late, since that takes about as long as Gmsh does and can go on while it works.
"""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from time import perf_counter
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from weldk.analysis.workspace import is_kept, kept
from weldk.case.case import Case, body_of
from weldk.case.given_stress import FaceStress
from weldk.case.loading import stresses_of
from weldk.core.process import thread_count
from weldk.core.reads import note_read
from weldk.core.section import read_whole
from weldk.core.types import Floats, Mask
from weldk.core.units import Elastic
from weldk.geometry.solid import Family, Loads
from weldk.geometry.specification import Recipe
from weldk.joints.cracked_joint import Body
from weldk.mesh.generation import generate, require_within_limit
from weldk.mesh.mesh import Mesh
from weldk.mesh.settings import FINENESS

if TYPE_CHECKING:
    from weldk.solve.field import Field
    from weldk.solve.solver import Solution
    from weldk.solve.space import FaceLoad

AnyJoint = TypeVar("AnyJoint", bound=Family, covariant=True)
Meshing = Future[tuple[Mesh, float]]


@dataclass(frozen=True)
class Model(Generic[AnyJoint]):
    """All that decides a mesh and its solution. `faces` are further load cases, on the faces of the body's crack."""

    body: AnyJoint
    fineness: float = 1.0
    loads: Loads = ("tension",)
    solver: str = "weldk"
    faces: tuple[FaceStress, ...] = ()

    @cached_property
    def recipe(self) -> Recipe:
        return self.body.recipe(self.fineness, self.loads)

    def supports(self, mesh: Mesh) -> Mask:
        return self.body.supports(mesh, self.loads)

    def forces(self, mesh: Mesh, stresses: Mapping[str, float]) -> Floats:
        """Nodal forces in N, for these nominal stresses in MPa of the unit cases."""
        from weldk.solve.space import traction_load

        true_shares = {
            face: area / float(traction_load(mesh, face, np.ones_like)[:, 0].sum())
            for face, area in self.body.true_areas().items()
        }
        first, *others = (
            stress * true_shares.get(face, 1) * traction_load(mesh, face, traction)
            for load, stress in stresses.items()
            for face, traction in self.body.tractions(load).items()
        )
        return sum(others, first)


@dataclass(frozen=True, eq=False)
class Solved:
    """The solution has a displacement field for each of `loads`, and then for each of `on_faces`."""

    mesh: Mesh
    loads: Loads
    solution: "Solution"
    mesh_seconds: float
    steel: Elastic
    on_faces: Mapping[str, "FaceLoad"]

    def face_field(self, name: str) -> "Field | None":
        """None if that stress is zero all over the crack."""
        from weldk.solve.field import Field

        if name not in self.on_faces:
            return None
        displacement = self.solution.displacements[len(self.loads) + list(self.on_faces).index(name)]
        return Field(self.mesh, displacement, self.steel, self.on_faces[name])

    def field(self, stresses: Mapping[str, float]) -> "Field":
        from weldk.solve.field import Field

        units = dict(zip(self.loads, self.solution.displacements, strict=False))
        first, *others = (stress * units[load] for load, stress in stresses.items())
        return Field(self.mesh, sum(others, first), self.steel)


def _mesh(model: Model[Family]) -> tuple[Mesh, float]:
    started = perf_counter()
    return generate(model.recipe), perf_counter() - started


def start_meshing(model: Model[Family]) -> Meshing | None:
    """In the background, if the model is not solved yet and there is a core for it."""
    require_within_limit(model.recipe)
    if is_kept(model) or thread_count() == 1:
        return None
    pool = ThreadPoolExecutor(1)
    meshing = pool.submit(_mesh, model)
    pool.shutdown(wait=False)
    return meshing


def solved(model: Model[Family], meshing: Meshing | None = None) -> Solved:
    """`meshing` is what `start_meshing` gave for this model."""

    def solve_it() -> Solved:
        from weldk.solve.routes import ROUTES
        from weldk.solve.space import face_load
        from weldk.solve.warm_up import compiling_meanwhile

        with compiling_meanwhile():
            mesh, seconds = meshing.result() if meshing else _mesh(model)
        forces = [model.forces(mesh, {load: 1.0}) for load in model.loads]
        on_faces = {face.section: face_load(mesh, partial(face.tensors, model.body)) for face in model.faces}
        on_faces = {name: load for name, load in on_faces.items() if load.forces.any()}
        forces += [load.nodal(mesh) for load in on_faces.values()]
        solution = ROUTES[model.solver](mesh, model.supports(mesh), forces, model.body.steel)
        return Solved(mesh, model.loads, solution, seconds, model.body.steel, on_faces)

    return kept(model, solve_it)


def cracked_model(case: Case, loads: Loads | None = None) -> Model[Body]:
    """With these unit load cases, or else those of the case's load."""
    read_whole(case.joint, case.weld, case.crack, case.girder)
    note_read("material.poissons_ratio")
    return Model(body_of(case), FINENESS[case.mesh.quality], loads or tuple(stresses_of(case.load)), case.mesh.solver)


def uncracked_model(case: Case, loads: Loads | None = None) -> Model[Body]:
    return cracked_model(replace(case, crack=None), loads)
