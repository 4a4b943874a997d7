"""K_I, K_II and K_III along a curved front, by the interaction integral in domain form.

With auxiliary near-tip fields (σᵃ, uᵃ) of unit K in the front's local axes, v = ∂uᵃ/∂x₁, and any weight q
that vanishes on the outer boundary,

    F_j = (σᵃ : ∇u) δ_1j − σ_ij v_i − σᵃ_ij u_i,1
    ∫ I q ds = −∫ (F · ∇q + q div F) dV
    I = 2 K_I / E′,  2 K_II / E′  or  K_III / μ, for the three auxiliary fields.

div F is zero for a straight front. Where its axes turn at the rate ω, a tensor T changes along e3 at the rate
D T = (ω × T − ω₃ ∂T/∂θ) / (1 + ω₁ x₂ − ω₂ x₁), and

    div F = (σᵃ : ∇u) (D e1)₃ − σ_i3 (D v)_i − (D σᵃ)_i3 u_i,1 − σᵃ_i3 u_i,k (D e1)_k.

A flat crack has ω₂ alone, which is minus its curvature (Gosz and Moran, 2002). A traction t on the crack's faces adds
−∫ t · v q dS. Curved faces leave the plane of the auxiliary fields, which are carried on past θ = ±π to reach them,
and add ∫ σᵃ_ij (u_i,j n₁ − u_i,1 n_j) q dS.
"""

import math

import numpy as np

from weldk.core.types import Floats, Ints, Mask
from weldk.core.units import (
    STEEL,
    TO_MPA_ROOT_M,
    Elastic,
)
from weldk.geometry.front import Front
from weldk.solve.assembly import shape_gradients
from weldk.solve.field import Field, chunks
from weldk.solve.space import (
    CURVED_ORDER,
    STRAIGHT_ORDER,
    FaceLoad,
    Rule,
    is_curved,
    on_triangles,
    rule,
    triangle_rule,
)

DOMAINS = (0.3, 0.45, 0.6)  # radii, as fractions of the front's clearance


def interaction_k(field: Field, front: Front, angles: Floats) -> Floats:
    """K (angle, domain, mode) in MPa√m. Each is a weighted mean over ± 5° to ± 10° of the front."""
    mesh = field.mesh
    node_angles = front.nearest(mesh.points)
    distance = np.linalg.norm(mesh.points - front.point(node_angles), axis=1)
    reach = distance / np.maximum(front.clearance(node_angles), 1e-12)
    reach[_free_surface_nodes(field, front)] = np.inf
    forces = _nodal_forces(field, front, reach < max(DOMAINS))

    nodes = np.flatnonzero(reach < max(DOMAINS))
    radial = np.array([np.clip(1.5 * (1 - reach[nodes] / radius), 0, 1) for radius in DOMAINS])
    windows = front.window(angles)[:, None]
    speeds = front.speed(node_angles[nodes])

    def bell(centres: Floats) -> Floats:
        # A kink would distort the long elements that it crosses. Dividing by the speed makes the weight even
        # in angle, not in length.
        offsets = np.minimum(np.abs(node_angles[nodes] - centres[:, None]) / windows, 1)
        return np.asarray((1 - offsets**2) ** 2 / speeds)

    # What reaches past a plane of symmetry is folded back: modes I and II are even about it, and III is odd.
    planes = [end for end, is_free in zip(front.span, front.free_ends, strict=True) if not is_free]
    direct = bell(angles)
    folded = sum(bell(2 * plane - angles) for plane in planes)
    along = direct + folded
    by_mode = np.stack([along, along, direct - folded], axis=-1) * forces[nodes]
    integrals = radial @ by_mode

    # Simpson's rule is exact for the weight on the front's quadratic edges.
    ends = mesh.points[mesh.front[:, :2]]
    node_lengths = np.outer(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), [1 / 6, 1 / 6, 2 / 3])
    lengths = along @ np.bincount(mesh.front.ravel(), node_lengths.ravel(), len(reach))[nodes]
    k_per_integral = np.array([field.steel.plane_strain / 2, field.steel.plane_strain / 2, field.steel.shear])
    return np.asarray(integrals / lengths[:, None, None] * k_per_integral * TO_MPA_ROOT_M)


def _free_surface_nodes(field: Field, front: Front) -> Ints:
    """Nodes where the weight must vanish. The crack's faces and the planes of symmetry add no flux."""
    faces = field.mesh.faces
    exempt = ("crack", *front.symmetry_faces)
    return np.concatenate([nodes.ravel() for name, nodes in faces.items() if name not in exempt])


def _nodal_forces(field: Field, front: Front, weighted: Mask) -> Floats:
    """The integral (node, mode) for a weight that is one node's shape function. Any q is a sum of these."""
    mesh = field.mesh
    inside = weighted[mesh.cells].any(axis=1)
    curved = is_curved(mesh)
    forces = np.zeros((len(mesh.points), 3))
    for chosen, order in ((inside & ~curved, STRAIGHT_ORDER), (inside & curved, CURVED_ORDER)):
        for cells in chunks(mesh.cells[chosen]):
            by_mode = _element_forces(field, front, cells, rule(order)).reshape(-1, 3).T
            forces += np.column_stack([np.bincount(cells.ravel(), part, len(forces)) for part in by_mode])
    if field.on_faces is not None:
        is_near = np.asarray(weighted[field.on_faces.triangles].any(axis=1))
        np.add.at(forces, field.on_faces.triangles[is_near], _face_forces(field.on_faces, is_near, front, field.steel))
    if not front.is_flat:
        triangles = mesh.faces["crack"][weighted[mesh.faces["crack"]].any(axis=1)]
        np.add.at(forces, triangles, _curved_face_forces(field, front, triangles))
    return forces


def _on_its_side(turn: Floats, side: Floats) -> Floats:
    """θ beyond ±π, for a point that is past the tangent plane but on this `side` (1 or -1) of the crack."""
    return np.asarray(np.where(turn * side < -0.75 * math.pi, turn + 2 * math.pi * side, turn))


def _polar_on_faces(front: Front, positions: Floats, areas: Floats, least: float) -> tuple[Floats, Floats, Floats]:
    """The local axes, r and θ of points on the crack's faces, at `least` this many length scales behind the front.

    Where the front is hollow, the edge of a quarter-point triangle folds a little, and so passes it.
    """
    angles = front.nearest(positions)
    axes = front.axes(angles)
    ahead, above, _ = np.einsum("pij,pj->ip", axes, positions - front.point(angles))
    ahead = np.minimum(-np.abs(ahead), -least * front.length_scale(angles))
    return axes, np.hypot(ahead, above), _on_its_side(np.arctan2(above, ahead), -np.sign(areas @ front.normal))


def _curved_face_forces(field: Field, front: Front, triangles: Ints) -> Floats:
    """(triangle, node, mode). In j the bracket is (u_i,r x_,s − u_i,s x_,r) × e1, for a triangle's axes r and s."""
    quadrature = triangle_rule()
    positions, areas = (values.reshape(-1, 3) for values in on_triangles(field.mesh, triangles, quadrature))
    axes, radius, turn = _polar_on_faces(front, positions, areas, 2e-3)  # this integrand has no peak to lose
    dx, du = (
        np.einsum(
            "pij,pjr->rip", axes, np.einsum("fai,qar->fqir", nodal[triangles], quadrature.gradients).reshape(-1, 3, 2)
        )
        for nodal in (field.mesh.points, field.displacement)
    )
    swept = du[0][:, None] * dx[1] - du[1][:, None] * dx[0]
    work = [
        np.sum(aux[:, 1] * swept[:, 2] - aux[:, 2] * swept[:, 1], axis=0)
        for aux, _ in near_tip_fields(radius, turn, field.steel)
    ]
    return np.asarray((quadrature.values.T * quadrature.weights) @ np.column_stack(work).reshape(len(triangles), -1, 3))


def _face_forces(load: FaceLoad, chosen: Mask, front: Front, steel: Elastic) -> Floats:
    """(triangle, node, mode). v goes as 1/√r, which the quarter-point triangles' own areas cancel."""
    positions, forces, areas = (values[chosen].reshape(-1, 3) for values in (load.positions, load.forces, load.areas))
    axes, radius, turn = _polar_on_faces(front, positions, areas, 1e-5)
    local = np.einsum("pij,pj->ip", axes, forces)
    work = [np.sum(local * slope, axis=0) for _, slope in near_tip_fields(radius, turn, steel)]
    return np.asarray(-load.shapes.T @ np.column_stack(work).reshape(-1, len(load.shapes), 3))


def _element_forces(field: Field, front: Front, cells: Ints, quadrature: Rule) -> Floats:
    """(element, node, mode). The points are the last axis throughout, along which NumPy is quickest."""
    by_point, volumes = shape_gradients(field.mesh.points, cells, quadrature)
    gradients = by_point.transpose(0, 2, 1, 3).reshape(len(cells), 10, -1)  # (element, node, point and axis)
    positions = (quadrature.values @ field.mesh.points[cells]).reshape(-1, 3)
    angles = front.nearest(positions)
    axes = np.ascontiguousarray(front.axes(angles).transpose(1, 2, 0))
    ahead, above, _ = np.einsum("ijp,pj->ip", axes, positions - front.point(angles))
    gradient: Floats = (field.displacement[cells].swapaxes(1, 2) @ gradients).reshape(len(cells), 3, -1, 3)
    gradient = np.ascontiguousarray(gradient.transpose(1, 3, 0, 2)).reshape(3, 3, -1)
    gradient = np.einsum("ikp,jkp->ijp", np.einsum("ijp,jkp->ikp", axes, gradient), axes)
    spin = front.spin(angles).T
    radius = np.hypot(ahead, above)
    turn = np.arctan2(above, ahead)
    spin = spin / np.maximum(1 + spin[0] * above - spin[1] * ahead, 0.1)
    if not front.is_flat:
        sides = np.sign(front.beside(positions).reshape(len(cells), -1).sum(axis=1))
        turn = _on_its_side(turn, np.repeat(sides, len(quadrature.weights)))
    flux, divergence = _flux(gradient, radius, turn, field.steel)
    divergence *= -spin[1]
    if not front.is_flat:
        divergence += _out_of_plane_divergence(gradient, radius, turn, spin, field.steel)
    flux = (np.einsum("mip,ijp->jmp", flux, axes) * volumes.ravel()).transpose(2, 0, 1).reshape(len(cells), -1, 3)
    divergence = (divergence * volumes.ravel()).T.reshape(len(cells), -1, 3)
    return np.asarray(-gradients @ flux - quadrature.values.T @ divergence)


def _stress_of(du: Floats, steel: Elastic) -> Floats:
    stress = steel.shear * (du + du.swapaxes(0, 1))
    stress[range(3), range(3)] += steel.lame * np.trace(du)
    return np.asarray(stress)


def _out_of_plane_divergence(du: Floats, radius: Floats, angle: Floats, spin: Floats, steel: Elastic) -> Floats:
    """The terms (mode, point) of div F in ω₁ and ω₃."""
    stress = _stress_of(du, steel)[2]
    step = 1e-5
    terms = []
    fields = zip(near_tip_fields(radius, angle, steel), near_tip_fields(radius, angle + step, steel), strict=True)
    for (aux, v), (next_aux, next_v) in fields:
        bent = stress[1] * v[2] - stress[2] * v[1]
        bent -= aux[0, 1] * du[0, 0] + (aux[1, 1] - aux[2, 2]) * du[1, 0] + 2 * aux[1, 2] * du[2, 0]
        twisted = stress[0] * v[1] - stress[1] * v[0] + aux[1, 2] * du[0, 0] - aux[0, 2] * du[1, 0]
        twisted += np.sum(
            (stress * (next_v - v) + (next_aux[2] - aux[2]) * du[:, 0]) / step - aux[2] * du[:, 1], axis=0
        )
        terms.append(spin[0] * bent + spin[2] * twisted)
    return np.array(terms)


def _flux(du: Floats, radius: Floats, angle: Floats, steel: Elastic) -> tuple[Floats, Floats]:
    """F (mode, axis, point) in local axes, and the factor (mode, point) of −ω₂ in div F, from ∇u (3, 3, point)."""
    stress = _stress_of(du, steel)
    flux = np.empty((3, 3, len(radius)))
    divergence = np.empty((3, len(radius)))
    for mode, (aux, slope) in enumerate(near_tip_fields(radius, angle, steel)):
        energy = np.einsum("ijp,ijp->p", aux, du)
        flux[mode] = -np.einsum("ijp,ip->jp", stress, slope) - np.einsum("ijp,ip->jp", aux, du[:, 0])
        flux[mode, 0] += energy
        divergence[mode] = (
            energy
            - (stress[2, 2] * slope[0] - stress[0, 2] * slope[2])
            - ((aux[0, 0] - aux[2, 2]) * du[0, 0] + aux[0, 1] * du[1, 0] + 2 * aux[0, 2] * du[2, 0])
            - np.einsum("ip,ip->p", aux[:, 2], du[:, 2])
        )
    return flux, divergence


def near_tip_fields(radius: Floats, angle: Floats, steel: Elastic = STEEL) -> list[tuple[Floats, Floats]]:
    """Williams' plane-strain σ (3, 3, point) and ∂u/∂x₁ (3, point) for a K of 1 MPa√mm in each mode."""
    scale = 1 / np.sqrt(2 * math.pi * radius)
    zero = np.zeros_like(radius)
    kappa = 3 - 4 * steel.poissons_ratio
    s = np.sin(angle / 2)
    c = np.cos(angle / 2)
    s3, c3 = s * (3 - 4 * s * s), c * (4 * c * c - 3)  # of 3/2 of the angle

    def in_plane(xx: Floats, yy: Floats, xy: Floats) -> list[list[Floats]]:
        return [[xx, xy, zero], [xy, yy, zero], [zero, zero, steel.poissons_ratio * (xx + yy)]]

    stresses = [
        in_plane(c * (1 - s * s3), c * (1 + s * s3), s * c * c3),
        in_plane(-s * (2 + c * c3), s * c * c3, c * (1 - s * s3)),
        [[zero, zero, -s], [zero, zero, c], [-s, c, zero]],
    ]
    gradients = [
        [c * (kappa - 1 - 2 * s * s3), s * (2 * c * c3 - kappa - 1), zero],
        [-s * (kappa + 1 + 2 * c * c3), -c * (kappa - 1 + 2 * s * s3), zero],
        [zero, zero, -4 * s],
    ]
    pairs = zip(stresses, gradients, strict=True)
    return [(np.array(stress) * scale, np.array(slope) * (scale / (4 * steel.shear))) for stress, slope in pairs]
