"""A solved model: stress recovery, and values at any point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldk.core.types import Floats, Ints
from weldk.core.units import STEEL, Elastic
from weldk.mesh.mesh import CELL_EDGES, Mesh
from weldk.solve.assembly import shape_gradients
from weldk.solve.space import STRAIGHT_ORDER, FaceLoad, rule

_CHUNK = 20_000  # elements at a time, to bound the memory


def hooke(gradient: Floats, steel: Elastic) -> Floats:
    """σ = λ tr(ε) I + 2 μ ε in MPa, from displacement gradients (..., 3, 3)."""
    trace = np.einsum("...ii->...", gradient)[..., None, None]
    return np.asarray(steel.shear * (gradient + gradient.swapaxes(-1, -2)) + steel.lame * trace * np.eye(3))


def chunks(cells: Ints) -> list[Ints]:
    return [cells[first : first + _CHUNK] for first in range(0, len(cells), _CHUNK)]


@dataclass(frozen=True, eq=False)
class Field:
    mesh: Mesh
    displacement: Floats
    steel: Elastic = STEEL
    on_faces: FaceLoad | None = None

    @cached_property
    def stress(self) -> Floats:
        """Nodal stress (node, 3, 3): each element's linear fit through its Gauss points, averaged."""
        quadrature, count = rule(STRAIGHT_ORDER), len(self.mesh.points)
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

    def closed_share(self, slit: str) -> float:
        """The share of a slit's area over which its faces pass through each other."""
        triangles = self.mesh.faces[slit]
        corners = self.mesh.points[triangles[:, :3]]
        # Facing triangles have the very same corners, so sorting by them pairs the two sides.
        one, other = np.lexsort(np.sort(corners, axis=1).sum(axis=1).T).reshape(-1, 2).T
        outward = np.cross(corners[one, 1] - corners[one, 0], corners[one, 2] - corners[one, 0])
        moved = self.displacement[triangles[:, 3:]].mean(axis=1)
        overlap = np.einsum("fi,fi->f", moved[one] - moved[other], outward)
        areas = np.linalg.norm(outward, axis=1)
        return float(areas[overlap > 0].sum() / areas.sum())
