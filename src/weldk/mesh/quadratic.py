"""From Gmsh's straight tetrahedra to a valid curved mesh with open slits and quarter points."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.types import Floats, Ints, Mask
from weldk.mesh.mesh import CELL_EDGES, CELL_FACES, Mesh, edge_keys, renumbered

_LEAST_JACOBIAN = 0.1  # of the Jacobian of the same element with straight edges


@dataclass(frozen=True, eq=False)
class LinearMesh:
    """`slits` gives each slit's normal and front edges; `surface_middles` the true middle of each edge."""

    points: Floats
    cells: Ints
    faces: dict[str, Ints]
    slits: dict[str, tuple[Floats, Ints]]
    surface_edges: Ints
    surface_middles: Floats
    stretches: Floats | None = None


def quadratic_mesh(linear: LinearMesh) -> Mesh:
    if not len(linear.cells):
        raise AnalysisError("Gmsh left the volume empty")
    owners = _face_owners(linear)
    original, corners = _open_slits(linear, owners)
    keys, cell_edges = np.unique(edge_keys(corners[:, CELL_EDGES]), return_inverse=True)
    ends = np.column_stack([keys >> 32, keys & 0xFFFFFFFF])
    cells = np.hstack([corners, len(original) + cell_edges.reshape(-1, 6)])
    uncut_ends = original[ends]
    start = linear.points[uncut_ends[:, 0]]
    end = linear.points[uncut_ends[:, 1]]

    straight = (start + end) / 2
    bow = np.zeros_like(straight)
    if len(linear.surface_edges):
        found, on_surface = _find(edge_keys(linear.surface_edges), edge_keys(uncut_ends))
        bow[on_surface] = linear.surface_middles[found[on_surface]] - straight[on_surface]
    bow[np.linalg.norm(bow, axis=1) < 1e-7 * np.linalg.norm(end - start, axis=1)] = 0
    front_edges = np.empty(0, dtype=np.int64)
    if "crack" in linear.slits:
        front = linear.slits["crack"][1]
        front_edges = np.flatnonzero(np.isin(keys, edge_keys(front)))
        on_front = np.isin(ends, front)
        # A middle node a quarter of the way from the front gives the strain its 1/√r.
        towards_end = on_front[:, 1].astype(float) - on_front[:, 0]
        straight += towards_end[:, None] * (end - start) / 4
        bow[towards_end != 0] /= 4
        if np.count_nonzero(on_front.all(axis=1)) > len(front):
            raise AnalysisError("an element edge cuts across the crack front")

    points, straightened = _curve(linear.points[original], straight, bow, cells)
    faces = {name: cells[owner[:, None] // 4, CELL_FACES[owner % 4]] for name, owner in owners.items()}
    front_nodes = np.column_stack([ends[front_edges], len(original) + front_edges])
    return renumbered(Mesh(points, cells, faces, front_nodes, len(original) + straightened, stretches=linear.stretches))


def _find(table: Ints, wanted: Ints) -> tuple[Ints, Mask]:
    order = np.argsort(table)
    found = order[np.searchsorted(table, wanted, sorter=order).clip(max=len(table) - 1)]
    return found, table[found] == wanted


def _face_keys(triangles: Ints) -> Ints:
    return np.asarray(np.sort(triangles, axis=1) @ np.array([1 << 42, 1 << 21, 1]))


def _face_owners(linear: LinearMesh) -> dict[str, Ints]:
    """For each name, 4 × element + side of the element faces that lie in it."""

    named = np.concatenate([_face_keys(triangles) for triangles in linear.faces.values()])
    name_of = np.repeat(np.arange(len(linear.faces)), [len(triangles) for triangles in linear.faces.values()])
    is_on_face = np.zeros(len(linear.points), dtype=np.bool_)
    is_on_face[np.concatenate(list(linear.faces.values()))] = True
    cell_faces = linear.cells[:, CELL_FACES[:, :3]].reshape(-1, 3)
    candidates = np.flatnonzero(is_on_face[cell_faces].all(axis=1))
    found, is_named = _find(named, _face_keys(cell_faces[candidates]))
    owners: dict[str, Ints] = {}
    for number, (name, triangles) in enumerate(linear.faces.items()):
        owners[name] = candidates[is_named & (name_of[found] == number)]
        if len(owners[name]) != len(triangles) * (2 if name in linear.slits else 1):
            raise AnalysisError("the elements do not match the face '{name}'", name=name)
    return owners


def _open_slits(linear: LinearMesh, owners: dict[str, Ints]) -> tuple[Ints, Ints]:
    """Give one side of each slit its own nodes. Returns each node's original, and the new elements."""
    original = np.arange(len(linear.points))
    cells = linear.cells.copy()
    for name, (normal, front) in linear.slits.items():
        inside = np.setdiff1d(linear.faces[name], front)
        facing = np.arange(len(original))
        facing[inside] = len(original) + np.arange(len(inside))
        ahead = _cells_ahead(linear, owners[name], inside, normal)
        cells[ahead] = facing[cells[ahead]]
        original = np.concatenate([original, inside])
    return original, cells


def _cells_ahead(linear: LinearMesh, owners: Ints, inside: Ints, normal: Floats) -> Ints:
    """Those at a slit's `inside` nodes that are on its normal's side. It may be curved, so they are walked to."""
    from scipy.sparse import coo_array, csgraph  # late, as the solver is

    is_inside = np.zeros(len(linear.points), dtype=np.bool_)
    is_inside[inside] = True
    touching = np.flatnonzero(is_inside[linear.cells].any(axis=1))
    sides = (4 * touching[:, None] + np.arange(4)).ravel()
    faces = linear.cells[touching][:, CELL_FACES[:, :3]].reshape(-1, 3)
    is_slit = np.isin(sides, owners)
    doors = np.flatnonzero(is_inside[faces].any(axis=1) & ~is_slit)
    _, first, which = np.unique(_face_keys(faces[doors]), return_index=True, return_inverse=True)
    walks = coo_array((np.ones(len(doors)), (doors // 4, doors[first[which]] // 4)), shape=(len(touching),) * 2)
    regions = csgraph.connected_components(walks, directed=False)[1]
    one, other, third = linear.points[faces[is_slit].T]
    looks_back = np.cross(other - one, third - one) @ normal < 0
    at_slit = regions[np.flatnonzero(is_slit) // 4]
    if np.isin(at_slit[looks_back], at_slit[~looks_back]).any():
        raise AnalysisError("the elements did not reach their sizes and shapes")
    return np.asarray(touching[np.isin(regions, at_slit[looks_back])])


def _curve(corners: Floats, straight: Floats, bow: Floats, cells: Ints) -> tuple[Floats, Ints]:
    """Bow the edges out to the true surface, backing off where that would fold an element."""
    uncurved = np.vstack([corners, straight])
    edges = cells[:, 4:] - len(corners)
    spans = corners[cells[:, 1:4]] - corners[cells[:, :1]]
    volumes = np.einsum("ei,ei->e", spans[:, 0], np.cross(spans[:, 1], spans[:, 2]))
    if np.any(volumes <= 1e-12 * np.abs(spans).max(axis=(1, 2)) ** 3):
        raise AnalysisError("an element has no volume")
    kept = np.ones(len(bow))
    suspect = np.any(bow != 0, axis=1)[edges].any(axis=1)
    while True:
        points = np.vstack([corners, straight + kept[:, None] * bow])
        checked = np.flatnonzero(suspect)
        ratio = jacobians(points[cells[checked]]) / jacobians(uncurved[cells[checked]])
        folded = np.unique(edges[checked[ratio.min(axis=1) < _LEAST_JACOBIAN]])
        if not len(folded):
            return points, np.flatnonzero((kept < 1) & np.any(bow != 0, axis=1))
        kept[folded] = np.maximum(kept[folded] - 0.25, 0)
        suspect = np.isin(edges, folded).any(axis=1)


@cache
def _sample_gradients() -> Floats:
    """Shape-function gradients (axis, node, point) on a lattice drawn just inside the element.

    A quarter-point element's Jacobian is zero on the front by design, so its boundary is left out.
    """
    lattice = np.array([point for point in product(range(4), repeat=4) if sum(point) == 3]) / 3
    weights = 0.88 * lattice + 0.03
    gradients = np.vstack([-np.ones(3), np.eye(3)])
    first, second = CELL_EDGES.T
    at_corners = (4 * weights - 1)[:, :, None] * gradients
    at_middles = 4 * (weights[:, first, None] * gradients[second] + weights[:, second, None] * gradients[first])
    return np.ascontiguousarray(np.concatenate([at_corners, at_middles], axis=1).T)


def jacobians(element_points: Floats) -> Floats:
    """The Jacobian's determinant at twenty points of each element (n, 10, 3)."""
    (a, b, c), (d, e, f), (g, h, i) = element_points.transpose(2, 0, 1)[:, None] @ _sample_gradients()
    return np.asarray(a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g))
