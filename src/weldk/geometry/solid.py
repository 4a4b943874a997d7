"""The first stage: from a joint to a solid."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from weldk.core.errors import InputError
from weldk.core.types import Floats, Ints
from weldk.core.units import Elastic
from weldk.geometry.front import Front
from weldk.geometry.gmsh_model import TRIANGLE, elements_of, node_positions, start_model
from weldk.geometry.gmsh_process import run_in_gmsh
from weldk.geometry.part import Loads, Part
from weldk.geometry.specification import MeshSpecification

_MESH_ADAPT = 1  # the algorithm that best takes long thin triangles
_NODES_ON_CURVES = {"Mesh.MinimumCurveNodes": 17, "Mesh.MinimumCircleNodes": 48, "Mesh.MinimumLineNodes": 2}
_SECONDS = 60


@dataclass(frozen=True)
class Solid:
    """As much of a joint as its symmetry needs, with its crack, its supports and its loads. Lengths in mm.

    x runs along the load from the weld's toe, y across the plate, and z out of the cracked face. `unit_loads` are the
    kinds of stress that it can be solved for, and `stresses` are the case's own in MPa. `steel` has the elastic moduli.
    """

    _part: Part = field(repr=False)
    unit_loads: Loads
    steel: Elastic
    stresses: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def symmetry_planes(self) -> tuple[str, ...]:
        """The faces that cut it from the whole joint. With three it is an eighth, and with two a quarter."""
        return tuple(plane.face for plane in self._part.symmetry_planes(self.unit_loads))

    @property
    def is_cracked(self) -> bool:
        return bool(fronts_of(self))

    def to_pyvista(self) -> Any:
        """Its faces as a `pyvista.MultiBlock`, by their names."""
        import pyvista

        points, faces = run_in_gmsh(_triangulated, (self._part.specification(1.0, self.unit_loads),), _SECONDS)
        blocks = {
            name: pyvista.PolyData.from_regular_faces(points, triangles).clean() for name, triangles in faces.items()
        }
        return pyvista.MultiBlock(blocks)


def part_of(solid: Solid) -> Part:
    return solid._part


def fronts_of(solid: Solid) -> list[Front]:
    return solid._part.fronts(solid.unit_loads)


def build(case: Any) -> Solid:
    """The solid of a `Case` or a `TubularCase`, with the case's crack if it has one."""
    if not hasattr(case, "_solid"):
        raise InputError("this needs a gusset, stiffener or plate case, with a [joint]")
    solid: Solid = case._solid()
    return solid


def _triangulated(gmsh: Any, specification: MeshSpecification) -> tuple[Floats, dict[str, Ints]]:
    """Only fine enough to show its shape."""
    options = {"Mesh.Algorithm": _MESH_ADAPT, "Mesh.MeshSizeMax": specification.sizes.largest}
    outline = start_model(gmsh, specification, options | _NODES_ON_CURVES)
    mesher = gmsh.model.mesh
    mesher.generate(2)
    faces = {name: elements_of(mesher, TRIANGLE, 3, tags) for name, tags in outline.surfaces.items()}
    return specification.warp(node_positions(mesher)), faces
