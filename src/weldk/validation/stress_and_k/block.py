"""A large block with a buried crack, for which K is known exactly."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.core.types import Floats
from weldk.core.units import STEEL, Elastic
from weldk.geometry.crack_face import CrackFace, add_curved_crack
from weldk.geometry.free_front import FreeFront
from weldk.geometry.front import Front
from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import (
    MeshSizes,
    MeshSpecification,
    NamedFaces,
    Projection,
    Slit,
    crack_projections,
    front_size_field,
    growth_rate,
)
from weldk.joints.plate.loads import symmetry_supports
from weldk.mesh.generation import mesh_of
from weldk.solve.field import Field
from weldk.solve.solver import solve
from weldk.solve.space import traction_load


@dataclass(frozen=True)
class BlockSpecification(MeshSpecification):
    """The y ≥ 0 half of the block that reaches `room` mm from the origin, with faces named as a plate's."""

    front: Front
    room: float
    fineness: float

    def build(self, gmsh: Any) -> NamedFaces:
        shapes = Shapes(gmsh)
        room = self.room
        section = [(0, -room), (room, -room), (room, room), (0, room)]
        middle, end = ([shapes.point(x, y, z) for y, z in section] for x in (-room, room))
        sides = [shapes.face(middle[i - 1], middle[i], end[i], end[i - 1]) for i in range(4)]
        crack = add_curved_crack(shapes, self.front) if isinstance(self.front, FreeFront) else self._ellipse(shapes)
        surfaces = {"middle": [shapes.face(*middle)], "end": [shapes.face(*end)], "centre": sides[:1]}
        surfaces["edge"] = sides[1:]
        volume = shapes.solid(sides + surfaces["middle"] + surfaces["end"])
        gmsh.model.mesh.embed(1, [edge for _, edge in crack.edges], 2, sides[0])
        gmsh.model.mesh.embed(2, [crack.face], 3, volume)
        return NamedFaces(surfaces | {"crack": [crack.face]}, [Slit("crack", self.front.normal, crack.rims)])

    def _ellipse(self, shapes: Shapes) -> CrackFace:
        top, tip, bottom = (shapes.point(*point) for point in self.front.point(np.radians([-90, 0, 90])))
        rims = [
            shapes.along_front(self.front, tip, end, (0, sign * math.pi / 2)) for end, sign in ((top, -1), (bottom, 1))
        ]
        return CrackFace(shapes.face(top, tip, bottom), rims, [("low", shapes.edge(top, bottom))])

    def projections(self) -> dict[str, Projection]:
        return crack_projections([self.front])

    def sizing(self) -> MeshSizes:
        size_field = front_size_field(self.front, self.fineness)
        return MeshSizes([size_field], growth_rate(self.fineness), self.room / 2)


def buried_field(front: Front, room: float, stress: Floats, steel: Elastic = STEEL) -> Field:
    """Under these normal stresses in MPa along x, y and z."""
    mesh = mesh_of(BlockSpecification(front, room, 1.0))

    def traction(positions: Floats) -> Floats:
        return np.asarray(stress * np.sign(positions) * np.isclose(np.abs(positions), room))

    forces = traction_load(mesh, "end", traction) + traction_load(mesh, "edge", traction)
    solution = solve(mesh, symmetry_supports(mesh, {"middle": 0, "centre": 1}), [forces], steel)
    return Field(mesh, solution.displacements[0], steel)
