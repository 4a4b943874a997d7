"""The unit load cases of a plate or a girder, as tractions on its ends and edges, and its supports."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from weldk.core.types import Floats, Ints, Mask
from weldk.geometry.part import MeshedPart, Traction
from weldk.joints.girder import shear_stress
from weldk.joints.plate.shape import PlateShape


def axial_stress(plate: PlateShape, load: str, y: Floats) -> Floats:
    """Nominal σ_xx in the crack's plane, as a mean through the thickness."""
    if load == "tension":  # a girder's falls to zero at its neutral axis
        return 1 - y / (sum(plate.edges) / 2) if plate.girder else np.ones(len(y))
    return 2 * y / plate.width if load == "in_plane_bending" else np.zeros(len(y))


def tractions(plate: PlateShape, load: str) -> dict[str, Traction]:
    on_faces: dict[str, Traction] = {"end": partial(_on_ends, plate, load, False)}
    if plate.girder:
        on_faces["flange_end"] = partial(_on_ends, plate, load, True)
    if load == "transverse":
        spread = plate.dimensions.plate_thickness / plate.girder.flange_width if plate.girder else 1
        on_faces["edge"] = lambda positions: np.outer(np.sign(positions[:, 1]), [0, spread, 0])
    elif load == "shear" and not plate.girder:
        on_faces["edge"] = lambda positions: np.outer(np.sign(positions[:, 1]), [1, 0, 0])
    return on_faces


def _on_ends(plate: PlateShape, load: str, in_flange: bool, positions: Floats) -> Floats:
    x, y, z = positions.T
    thickness = plate.dimensions.plate_thickness
    axial = axial_stress(plate, load, y)
    shear: Floats = np.zeros(len(y))
    if load == "bending":  # it opens the cracked face; flanges bend sideways with their web
        axial = 1 + 2 / thickness * (z - plate.groove_depth)
    elif load == "shear" and plate.girder:
        shear, axial = shear_stress(plate.girder, plate.width, thickness, y, x, in_flange)
    elif load == "shear":
        shear += 1
    elif load == "transverse" and in_flange:  # they shorten with the web, and so leave it no axial stress
        axial -= plate.steel.poissons_ratio
    return np.asarray(np.column_stack([axial, shear, np.zeros(len(y))]) * np.sign(x)[:, None])


def net_section_stress(
    plate: PlateShape, stresses: Mapping[str, float], lost: float, half_length: float, offset: float
) -> float:
    """The largest von Mises stress in MPa, by beam theory for the section less an area `lost` at y = `offset`.

    Bending out of the plane counts as membrane stress on each face in turn, and shear rises as the web's area falls.
    """
    low, high = plate.edges
    girder = plate.girder
    web = plate.width * plate.dimensions.plate_thickness
    # Each part's area, centre and length along y.
    parts = [(web, (low + high) / 2, plate.width)]
    fibres = np.array([low, high])
    if girder:
        flange = girder.flange_thickness
        parts += [(girder.flange_width * flange, y, flange) for y in (low - flange / 2, high + flange / 2)]
        fibres += [-flange, flange]

    def stiffness(areas: Floats, centres: Floats, lengths: Floats) -> Floats:
        """From σ(0) and dσ/dy to the force, and the moment about y = 0."""
        return np.array([[areas.sum(), areas @ centres], [areas @ centres, areas @ (centres**2 + lengths**2 / 12)]])

    whole, net = (stiffness(*np.array(rows).T) for rows in (parts, [*parts, (-lost, offset, 2 * half_length)]))
    at_zero, at_one = plate.membrane_stress(stresses, np.array([0.0, 1.0]))
    on_faces = at_zero + stresses.get("bending", 0) * np.array([1, -1])
    level, slope = np.linalg.solve(net, whole @ [on_faces, np.full(2, at_one - at_zero)])
    axial = level + np.outer(fibres, slope)
    across = stresses.get("transverse", 0)
    shear = stresses.get("shear", 0) * web / max(web - lost, 1e-3 * web)
    # Tension across the plate would delay yield, and is not relied on.
    return float(np.sqrt(axial**2 + np.maximum(across**2 - axial * across, 0) + 3 * shear**2).max())


def symmetry_supports(mesh: MeshedPart, planes: dict[str, int]) -> Mask:
    """Each face of symmetry is held along its axis. Single nodes stop what motion is left, and carry no force."""
    from scipy.linalg import null_space, qr  # late, as the solver is

    fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
    for face, axis in planes.items():
        fixed[mesh.nodes(face), axis] = True

    def rigid_motions(nodes: Ints, axes: Ints) -> Floats:
        along = np.eye(3)[axes]
        return np.hstack([along, np.cross(mesh.points[nodes] / np.abs(mesh.points).max(), along)])

    held = rigid_motions(*np.nonzero(fixed))
    free = null_space(held.T @ held, rcond=1e-12) if len(held) else np.eye(6)
    if free.size:
        corners = np.unique(mesh.faces["middle" if "middle" in planes else "end"][:, :3])
        nodes = np.repeat(corners, 3)
        axes = np.tile(np.arange(3), len(corners))
        # Pivoting picks those with the longest levers.
        chosen = qr((rigid_motions(nodes, axes) @ free).T, mode="r", pivoting=True)[1][: free.shape[1]]
        fixed[nodes[chosen], axes[chosen]] = True
    return fixed
