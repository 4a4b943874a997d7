"""A finished mesh: arrays with named boundaries."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from weldk.core.errors import InputError
from weldk.core.types import Floats, Ints
from weldk.geometry.solid import Solid

# Node order of VTK, Abaqus and scikit-fem alike: four corners, then the middles of these edges.
CELL_EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])
# Three corners, anticlockwise from outside, then the middles of edges 01, 12 and 20.
CELL_FACES = np.array([(0, 2, 1, 6, 5, 4), (0, 1, 3, 4, 8, 7), (1, 2, 3, 5, 9, 8), (0, 3, 2, 7, 9, 6)])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Ten-node tetrahedra, with the corner nodes numbered first and the others in their edges' order.

    `faces` holds six-node triangles by name, and `front` the crack front's edges (end, end, middle).
    `straightened` lists the middle nodes that had to leave the true surface to keep an element valid.
    `failed_attempts` says why each of the algorithms that were tried before gave no mesh.
    `stretches` says how many times longer than wide each element is meant to be, if any is.
    `solid` is what was meshed, and every element size was divided by `fineness`. Lengths are in mm.
    """

    points: Floats
    cells: Ints
    faces: dict[str, Ints]
    front: Ints = field(default_factory=lambda: np.empty((0, 3), dtype=np.int64))
    straightened: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    failed_attempts: tuple[str, ...] = ()
    stretches: Floats | None = None
    solid: Solid | None = None
    fineness: float = 1.0

    @property
    def unknowns(self) -> int:
        return 3 * len(self.points)

    @cached_property
    def edges(self) -> Ints:
        """The two corners of each middle node, in the middle nodes' order."""
        corner_count = int(self.cells[:, :4].max()) + 1
        edges = np.empty((len(self.points) - corner_count, 2), dtype=np.int64)
        edges[self.cells[:, 4:] - corner_count] = self.cells[:, CELL_EDGES]
        return edges

    def nodes(self, name: str) -> Ints:
        return np.unique(self.faces[name])

    def outer_faces(self) -> Ints:
        """Every face that belongs to one element only, crack faces included."""
        faces = self.cells[:, CELL_FACES].reshape(-1, 6)
        middles = np.sort(faces[:, 3:], axis=1).astype(np.int64)
        # Two edges identify a triangle.
        keys = middles[:, 0] * len(self.points) + middles[:, 1]
        _, first, count = np.unique(keys, return_index=True, return_counts=True)
        return np.asarray(faces[first[count == 1]])

    def to_meshio(self) -> Any:
        """A `meshio.Mesh`, with the nodes of each named face as a point set."""
        import meshio

        sets = {name: self.nodes(name) for name in self.faces}
        return meshio.Mesh(self.points.copy(), [("tetra10", self.cells.copy())], point_sets=sets)

    def to_pyvista(self) -> Any:
        """A `pyvista.UnstructuredGrid`."""
        import pyvista

        return pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: self.cells}, self.points.copy())

    def to_skfem(self) -> Any:
        """A `skfem.MeshTet2` with the same nodes in the same order, and each named outer face as a boundary."""
        import skfem

        grid = skfem.MeshTet2(np.ascontiguousarray(self.points.T), np.ascontiguousarray(self.cells[:, :4].T))
        outer = grid.boundary_facets()
        by_corners = dict(zip(map(frozenset, grid.facets[:, outer].T.tolist()), outer.tolist(), strict=True))
        boundaries = {}
        for name, triangles in self.faces.items():
            facets = (by_corners.get(frozenset(corners)) for corners in triangles[:, :3].tolist())
            boundaries[name] = np.array([facet for facet in facets if facet is not None], dtype=np.int32)
        return grid.with_boundaries(boundaries)


def solid_of(mesh: Mesh) -> Solid:
    if not isinstance(mesh, Mesh) or mesh.solid is None:
        raise InputError("this needs a mesh from weldk.mesh.generate")
    return mesh.solid


def edge_keys(pairs: Ints) -> Ints:
    """One sortable number for each pair of nodes, whichever way round it is given."""
    first = pairs[..., 0].astype(np.int64)
    second = pairs[..., 1].astype(np.int64)
    return np.asarray(np.minimum(first, second) << 32 | np.maximum(first, second))


def renumbered(mesh: Mesh) -> Mesh:
    """The same mesh without unused nodes, numbered as `Mesh` promises."""
    keys = np.full(len(mesh.points), -2)  # which sort the unused nodes first, then the corners
    keys[mesh.cells[:, :4]] = -1
    keys[mesh.cells[:, 4:]] = edge_keys(mesh.cells[:, CELL_EDGES])
    kept = np.argsort(keys, kind="stable")[np.count_nonzero(keys == -2) :]
    number = np.full(len(mesh.points), -1)
    number[kept] = np.arange(len(kept))
    faces = {name: number[nodes] for name, nodes in mesh.faces.items()}
    nodes = number[mesh.cells], faces, number[mesh.front], number[mesh.straightened]
    return Mesh(mesh.points[kept], *nodes, mesh.failed_attempts, mesh.stretches)


def mirrored(mesh: Mesh, plane: str, axis: int) -> Mesh:
    """The mesh joined to its mirror image in the named face, which becomes "mirror". The front is not doubled."""
    count = len(mesh.points)
    shared = mesh.nodes(plane)
    image = mesh.points.copy()
    image[:, axis] = 2 * mesh.points[shared[0], axis] - image[:, axis]
    mirrored_nodes = np.arange(count) + count
    mirrored_nodes[shared] = shared
    # Swapping two corners turns a mirrored element or face right side out again.
    cells = np.vstack([mesh.cells, mirrored_nodes[mesh.cells][:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]])
    faces = {
        name: np.vstack([nodes, mirrored_nodes[nodes][:, [0, 2, 1, 5, 4, 3]]])
        for name, nodes in mesh.faces.items()
        if name != plane
    }
    faces["mirror"] = mesh.faces[plane]
    stretches = None if mesh.stretches is None else np.tile(mesh.stretches, 2)
    return renumbered(
        replace(mesh, points=np.vstack([mesh.points, image]), cells=cells, faces=faces, stretches=stretches)
    )
