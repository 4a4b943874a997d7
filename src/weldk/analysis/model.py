"""A joint with its unit load cases, meshed and solved.

The solver is imported late, since that takes about as long as Gmsh does and can go on while it works.
"""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from time import perf_counter
from typing import TYPE_CHECKING, Generic, TypeVar

from weldk.analysis.workspace import cached, is_cached
from weldk.case.case import Case, joint_of
from weldk.case.given_stress import FaceStress
from weldk.case.loading import stresses_of
from weldk.core.process import thread_count
from weldk.core.reads import note_read
from weldk.core.section import read_whole
from weldk.core.units import Elastic
from weldk.geometry.part import Loads, Part
from weldk.geometry.solid import Solid
from weldk.geometry.specification import MeshSpecification
from weldk.joints.cracked_joint import CrackedJoint
from weldk.mesh.generation import at_fineness, require_within_limit
from weldk.mesh.mesh import Mesh
from weldk.mesh.settings import FINENESS

if TYPE_CHECKING:
    from weldk.solve.field import Field
    from weldk.solve.solver import Solution
    from weldk.solve.space import FaceLoad

AnyJoint = TypeVar("AnyJoint", bound=Part, covariant=True)
Meshing = Future[tuple[Mesh, float]]


@dataclass(frozen=True)
class Model(Generic[AnyJoint]):
    """All that decides a mesh and its solution. `faces` are further load cases, on the faces of the joint's crack."""

    joint: AnyJoint
    fineness: float = 1.0
    loads: Loads = ("tension",)
    solver: str = "weldk"
    faces: tuple[FaceStress, ...] = ()

    @cached_property
    def specification(self) -> MeshSpecification:
        return self.joint.specification(self.fineness, self.loads)

    @property
    def solid(self) -> Solid:
        return Solid(self.joint, self.loads, self.joint.steel)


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


def _mesh(model: Model[Part]) -> tuple[Mesh, float]:
    started = perf_counter()
    return at_fineness(model.solid, model.fineness), perf_counter() - started


def start_meshing(model: Model[Part]) -> Meshing | None:
    """In the background, if the model is not solved yet and there is a core for it."""
    require_within_limit(model.specification)
    if is_cached(model) or thread_count() == 1:
        return None
    pool = ThreadPoolExecutor(1)
    meshing = pool.submit(_mesh, model)
    pool.shutdown(wait=False)
    return meshing


def solved(model: Model[Part], meshing: Meshing | None = None) -> Solved:
    """`meshing` is what `start_meshing` gave for this model."""

    def solve_it() -> Solved:
        from weldk.solve.space import face_load
        from weldk.solve.static import solve_unit_loads
        from weldk.solve.warm_up import compiling_meanwhile

        with compiling_meanwhile():
            mesh, seconds = meshing.result() if meshing else _mesh(model)
        on_faces = {face.section: face_load(mesh, partial(face.tensors, model.joint)) for face in model.faces}
        on_faces = {name: load for name, load in on_faces.items() if load.forces.any()}
        solution = solve_unit_loads(mesh, model.solver, [load.nodal(mesh) for load in on_faces.values()])
        return Solved(mesh, model.loads, solution, seconds, model.joint.steel, on_faces)

    return cached(model, solve_it)


def cracked_model(case: Case, loads: Loads | None = None) -> Model[CrackedJoint]:
    """With these unit load cases, or else those of the case's load."""
    read_whole(case.joint, case.weld, case.crack, case.girder)
    note_read("material.poissons_ratio")
    return Model(joint_of(case), FINENESS[case.mesh.quality], loads or tuple(stresses_of(case.load)), case.mesh.solver)


def uncracked_model(case: Case, loads: Loads | None = None) -> Model[CrackedJoint]:
    return cracked_model(replace(case, crack=None), loads)
