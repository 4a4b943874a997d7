"""The finite element space and forms, which scikit-fem defines."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np
import skfem
from skfem.models.elasticity import linear_elasticity
from skfem.quadrature import get_quadrature

from weldk.core.types import Floats, Ints, Mask
from weldk.core.units import STEEL, Elastic
from weldk.mesh.mesh import CELL_EDGES, Mesh

ELEMENT = skfem.ElementTetP2()
# Order 2 is exact for straight elements; curved and quarter-point ones need more.
STRAIGHT_ORDER = 2
CURVED_ORDER = 5


@dataclass(frozen=True, eq=False)
class Rule:
    """Shape functions (point, node) and their gradients (point, node, axis) at quadrature points."""

    weights: Floats
    values: Floats
    gradients: Floats


def stiffness_form(steel: Elastic = STEEL) -> Any:
    return linear_elasticity(steel.lame, steel.shear)


def tabulate(element: Any, points: Floats) -> tuple[Floats, Floats]:
    """Shape functions and gradients at reference `points` (axis, point)."""
    pairs = [element.lbasis(points, node) for node in range(len(element.doflocs))]
    values = np.array([value for value, _ in pairs]).T
    gradients = np.array([gradient for _, gradient in pairs]).transpose(2, 0, 1)
    return np.ascontiguousarray(values), np.ascontiguousarray(gradients)


def quadrature_points(order: int, element: Any = ELEMENT) -> tuple[Floats, Floats]:
    """scikit-fem's rule, but for tetrahedra at order 5 the classical 14 interior points.

    Its own has points on the edges, where a quarter-point element's Jacobian is zero.
    """
    if element is not ELEMENT or order != 5:
        points, weights = get_quadrature(element.refdom, order)
        return points, weights
    a = 0.3108859192633006
    b = 0.0927352503108912
    c = 0.0455037041256496
    orbits = {
        (a, a, a, 1 - 3 * a): 0.0187813209530026,
        (b, b, b, 1 - 3 * b): 0.0122488405193937,
        (c, c, 0.5 - c, 0.5 - c): 0.0070910034628469,
    }
    weighted = {point: weight for orbit, weight in orbits.items() for point in permutations(orbit)}
    return np.array(list(weighted)).T[:3], np.array(list(weighted.values()))


@cache
def rule(order: int, element: Any = ELEMENT) -> Rule:
    points, weights = quadrature_points(order, element)
    return Rule(weights, *tabulate(element, points))


def skfem_mesh(mesh: Mesh, kind: Any = skfem.MeshTet2) -> Any:
    return kind(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells[:, :4].T))


def element_nodes(mesh: Mesh) -> Ints:
    """scikit-fem's scalar degrees of freedom of each element. Node n has the vector ones 3n to 3n + 2."""
    # The mesh stage has already found the edges, in scikit-fem's order. Its own search takes a tenth of a solve.
    known = {"edges": mesh.edges.T, "t2e": mesh.cells[:, 4:].T - (len(mesh.points) - len(mesh.edges))}
    topology = skfem_mesh(mesh, type("MeshWithEdges", (skfem.MeshTet2,), known))
    return np.ascontiguousarray(skfem.assembly.Dofs(topology, ELEMENT).element_dofs.T, dtype=np.int32)


def is_curved(mesh: Mesh) -> Mask:
    ends = mesh.points[mesh.edges]
    side = slice(len(mesh.points) - len(mesh.edges), None)
    offset = mesh.points[side] - (ends[:, 0] + ends[:, 1]) / 2
    span = ends[:, 0] - ends[:, 1]
    bowed = np.einsum("ij,ij->i", offset, offset) > 1e-16 * np.einsum("ij,ij->i", span, span)
    return np.asarray(bowed[mesh.cells[:, -len(CELL_EDGES) :] - side.start].any(axis=1))


_TRIANGLE = skfem.ElementTriP2()


def triangle_rule() -> Rule:
    return rule(6, _TRIANGLE)


@cache
def _quartered_rule() -> Rule:
    """Order 6 in each quarter of a triangle, for a stress that changes within an element."""
    points, weights = quadrature_points(6, _TRIANGLE)
    quarters = [points / 2 + np.array(corner)[:, None] for corner in ((0, 0), (0.5, 0), (0, 0.5))] + [0.5 - points / 2]
    return Rule(np.tile(weights / 4, 4), *tabulate(_TRIANGLE, np.hstack(quarters)))


def on_triangles(mesh: Mesh, triangles: Ints, quadrature: Rule) -> tuple[Floats, Floats]:
    """The positions (triangle, point, axis) of the quadrature points, and their outward areas in mm².

    scikit-fem's FacetBasis inverts the element map, which fails for small elements far from the
    origin, so its triangle is mapped to the face directly.
    """
    nodes = mesh.points[triangles]
    tangents = np.einsum("fai,qaj->fqji", nodes, quadrature.gradients)
    return quadrature.values @ nodes, np.cross(tangents[:, :, 0], tangents[:, :, 1]) * quadrature.weights[:, None]


def traction_load(mesh: Mesh, face: str, traction: Callable[[Floats], Floats]) -> Floats:
    """Nodal forces in N from a traction in MPa, given as a function of positions (n, 3)."""
    triangles = mesh.faces[face]
    quadrature = triangle_rule()
    positions, areas = on_triangles(mesh, triangles, quadrature)
    tractions = traction(positions.reshape(-1, 3)).reshape(positions.shape)
    forces = np.zeros_like(mesh.points)
    np.add.at(forces, triangles, quadrature.values.T @ (np.linalg.norm(areas, axis=-1, keepdims=True) * tractions))
    return forces


@dataclass(frozen=True, eq=False)
class FaceLoad:
    """Forces (triangle, point, axis) in N at `positions` on the crack's faces, whose outward `areas` are in mm².

    `shapes` (point, node) shares each out among the nodes of its triangle.
    """

    triangles: Ints
    shapes: Floats
    positions: Floats
    areas: Floats
    forces: Floats

    def nodal(self, mesh: Mesh) -> Floats:
        forces = np.zeros_like(mesh.points)
        np.add.at(forces, self.triangles, self.shapes.T @ self.forces)
        return forces


def face_load(mesh: Mesh, stress: Callable[[Floats], Floats]) -> FaceLoad:
    """What frees the crack's faces of the stress (n, 3, 3) in MPa that the uncracked body has at positions (n, 3).

    By superposition it gives the K of that stress (Bueckner, 1958).
    """
    triangles = mesh.faces["crack"]
    quadrature = _quartered_rule()
    positions, areas = on_triangles(mesh, triangles, quadrature)
    forces = -np.einsum("pij,pj->pi", stress(positions.reshape(-1, 3)), areas.reshape(-1, 3))
    return FaceLoad(triangles, quadrature.values, positions, areas, forces.reshape(areas.shape))
