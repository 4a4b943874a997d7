"""A solved model: stress recovery, and values at any point."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import skfem
from numpy.typing import ArrayLike

from weldk.core.errors import InputError
from weldk.core.types import Floats, Ints
from weldk.core.units import STEEL, Elastic
from weldk.geometry.solid import part_of
from weldk.mesh.mesh import CELL_EDGES, Mesh, solid_of
from weldk.solve.assembly import shape_gradients
from weldk.solve.probe import Probe, probe_within
from weldk.solve.space import ELEMENT, STRAIGHT_ORDER, FaceLoad, rule

_CHUNK = 20_000  # elements at a time, to bound the memory


def hooke(gradient: Floats, steel: Elastic) -> Floats:
    """σ = λ tr(ε) I + 2 μ ε in MPa, from displacement gradients (..., 3, 3)."""
    trace = np.einsum("...ii->...", gradient)[..., None, None]
    return np.asarray(steel.shear * (gradient + gradient.swapaxes(-1, -2)) + steel.lame * trace * np.eye(3))


def chunks(cells: Ints) -> list[Ints]:
    return [cells[first : first + _CHUNK] for first in range(0, len(cells), _CHUNK)]


@dataclass(frozen=True, eq=False)
class Field:
    """The `displacement` (node, axis) of a mesh in mm, and the stress that follows from it."""

    mesh: Mesh
    displacement: Floats
    steel: Elastic = STEEL
    on_faces: FaceLoad | None = None

    def __post_init__(self) -> None:
        if np.shape(self.displacement) != self.mesh.points.shape:
            raise InputError(
                "the displacement must have the shape {shape} of the mesh's points", shape=self.mesh.points.shape
            )
        if not np.isfinite(self.displacement).all():
            raise InputError("the displacement must be finite at every node")
        if self.steel is STEEL and self.mesh.solid is not None:  # none was given
            object.__setattr__(self, "steel", self.mesh.solid.steel)

    @cached_property
    def stress(self) -> Floats:
        """Nodal stress (node, 3, 3): each element's linear fit through its Gauss points, averaged."""
        quadrature = rule(STRAIGHT_ORDER)
        count = len(self.mesh.points)
        linear_at_nodes = np.vstack([np.eye(4), np.eye(4)[CELL_EDGES].mean(axis=1)])
        to_nodes = linear_at_nodes @ np.linalg.inv(quadrature.values @ linear_at_nodes)
        total = np.zeros((count, 9))
        for cells in chunks(self.mesh.cells):
            gradients, _ = shape_gradients(self.mesh.points, cells, quadrature)
            at_points = self.displacement[cells].swapaxes(1, 2)[:, None] @ gradients
            at_nodes = (to_nodes @ at_points.reshape(-1, 4, 9)).reshape(-1, 9)
            total += np.column_stack([np.bincount(cells.ravel(), part, count) for part in at_nodes.T])
        return hooke((total / np.bincount(self.mesh.cells.ravel())[:, None]).reshape(-1, 3, 3), self.steel)

    def principal_stress(self) -> Floats:
        """The largest principal stress in MPa."""
        return np.linalg.eigvalsh(self.stress)[:, -1]

    def stress_at(self, points: ArrayLike) -> Floats:
        """Tensors (point, 3, 3) in MPa, at points (point, 3) in mm anywhere in the whole joint."""
        located, flips, signs = self._locate(points)
        return np.asarray(located(self.stress) * flips[:, :, None] * flips[:, None, :] * signs[:, None, None])

    def displacement_at(self, points: ArrayLike) -> Floats:
        """(point, 3) in mm, likewise. On the crack itself it is that of either face."""
        located, flips, signs = self._locate(points)
        return np.asarray(located(self.displacement) * flips * signs[:, None])

    def _locate(self, points: ArrayLike) -> tuple[Probe, Floats, Floats]:
        """A point beyond a plane of symmetry is read at its mirror image. That flips an axis, and may flip the sign."""
        given = _as_points(points)
        images = given.copy()
        flips = np.ones_like(images)
        signs = np.ones(len(images))
        solid = self.mesh.solid
        for face, axis, sign in part_of(solid).symmetry_planes(solid.unit_loads) if solid else ():
            level = self.mesh.points[self.mesh.faces[face][0, 0], axis]
            is_beyond = images[:, axis] < level  # every model lies on the positive side
            images[is_beyond, axis] = 2 * level - images[is_beyond, axis]
            flips[is_beyond, axis] = -1
            signs[is_beyond] *= sign
        located, is_inside = probe_within(self.mesh.points, self.mesh.cells, images)
        if not is_inside.all():
            raise InputError("the point {point} mm lies in no steel", point=given[is_inside.argmin()].tolist())
        return located, flips, signs

    def _point_data(self) -> dict[str, Floats]:
        return {
            "displacement_mm": self.displacement.copy(),
            "stress_mpa": self.stress[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]],  # VTK's order: xx yy zz xy yz xz
            "principal_stress_mpa": self.principal_stress(),
        }

    def to_meshio(self) -> Any:
        """A `meshio.Mesh` with displacement_mm, stress_mpa (xx, yy, zz, xy, yz, xz) and principal_stress_mpa."""
        import meshio

        return meshio.Mesh(
            self.mesh.points.copy(), [("tetra10", self.mesh.cells.copy())], point_data=self._point_data()
        )

    def to_pyvista(self) -> Any:
        """A `pyvista.UnstructuredGrid` with the same data."""
        grid = self.mesh.to_pyvista()
        grid.point_data.update(self._point_data())
        return grid

    def to_skfem(self) -> tuple[Any, Floats]:
        """A `skfem.Basis`, and the displacement as a vector in it."""
        basis = skfem.Basis(self.mesh.to_skfem(), skfem.ElementVector(ELEMENT), intorder=STRAIGHT_ORDER)
        return basis, self.displacement.flatten()

    def closed_share(self, slit: str) -> float:
        """The share of a slit's area over which its faces pass through each other."""
        _, gaps, areas = openings(self, slit)
        return float(areas[gaps < 0].sum() / areas.sum())


def openings(field: Field, slit: str) -> tuple[Floats, Floats, Floats]:
    """For each pair of a slit's facing triangles: its centre and its opening in mm, and its area in mm²."""
    triangles = field.mesh.faces[slit]
    corners = field.mesh.points[triangles[:, :3]]
    # Facing triangles have the very same corners, so sorting by them pairs the two sides.
    one, other = np.lexsort(np.sort(corners, axis=1).sum(axis=1).T).reshape(-1, 2).T
    outward = np.cross(corners[one, 1] - corners[one, 0], corners[one, 2] - corners[one, 0])
    moved = field.displacement[triangles[:, 3:]].mean(axis=1)
    twice_the_areas = np.linalg.norm(outward, axis=1)
    gaps = np.einsum("fi,fi->f", moved[other] - moved[one], outward) / twice_the_areas
    return corners[one].mean(axis=1), gaps, twice_the_areas / 2


def require_field(field: object) -> None:
    if not isinstance(field, Field):
        raise InputError("this needs a Field, such as solve.solve gives, or result.field and result.cracked_field")


def _as_points(points: ArrayLike) -> Floats:
    try:
        found = np.array(points, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        found = np.empty(0)
    if found.ndim != 2 or found.shape[1] != 3 or not len(found) or not np.isfinite(found).all():
        raise InputError("points must be one or more rows of three finite numbers: x, y and z in mm")
    return found


def for_the_user(field: Field, modulus: float, stresses: Mapping[str, float]) -> Field:
    """A copy that shares nothing with the workspace, with the displacements of steel that has this Young's modulus."""
    steel = replace(field.steel, modulus=modulus)
    solid = replace(solid_of(field.mesh), steel=steel, stresses=dict(stresses))
    mesh = replace(deepcopy(replace(field.mesh, solid=None)), solid=solid)
    return Field(mesh, field.displacement * (field.steel.modulus / modulus), steel)
