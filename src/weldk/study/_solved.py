"""Solved models, kept for a while: loads share a solve, and cracks share the uncracked joint's."""

from dataclasses import dataclass
from functools import lru_cache

from weldk.kextract._fg import Profiles
from weldk.kextract._profiles import stress_profiles
from weldk.mesh._mesh import Mesh
from weldk.solve._field import Field
from weldk.solve._plate import end_load, plate_supports
from weldk.solve._solver import Solution, solve
from weldk.study._case import Load
from weldk.study._meshing import Model, mesh_of


@dataclass(frozen=True, eq=False)
class Solved:
    """Displacements for 1 MPa of tension and, if the model has it, of bending."""

    mesh: Mesh
    solution: Solution
    mesh_seconds: float

    def field(self, load: Load) -> Field:
        parts = zip((load.tension, load.bending), self.solution.displacements, strict=False)
        first, *rest = (stress * unit for stress, unit in parts)
        return Field(self.mesh, sum(rest, first))


def _solve(model: Model) -> Solved:
    mesh, seconds = mesh_of(model)
    unit_loads = [(1, 0), (0, 1)] if model.with_bending else [(1, 0)]
    loads = [end_load(mesh, model.body.joint.plate_thickness, *stresses) for stresses in unit_loads]
    return Solved(mesh, solve(mesh, plate_supports(mesh, model.whole_thickness), loads), seconds)


solved_uncracked = lru_cache(maxsize=3)(_solve)
solved_cracked = lru_cache(maxsize=1)(_solve)


def unit_load(load: Load) -> Load:
    """The same mix of tension and bending, with a nominal stress of 1 MPa."""
    bending = round(load.bending / load._nominal, 12)
    return Load(tension=1 - bending, bending=bending)


@lru_cache(maxsize=2)
def unit_field(model: Model, load: Load) -> Field:
    return solved_uncracked(model).field(load)


@lru_cache(maxsize=4)
def joint_profiles(model: Model, load: Load) -> Profiles:
    return stress_profiles(unit_field(model, load), model.body, nominal=1.0)
