"""The third stage: from a mesh to a field."""

from collections.abc import Mapping, Sequence

import numpy as np

from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.types import Floats, Mask
from weldk.core.units import LARGEST_STRESS
from weldk.geometry.solid import Solid, part_of
from weldk.mesh.mesh import Mesh, solid_of
from weldk.solve.field import Field
from weldk.solve.routes import ROUTES
from weldk.solve.solver import Solution
from weldk.solve.space import traction_load


def supports(mesh: Mesh) -> Mask:
    """Which (node, axis) are held at zero."""
    solid = solid_of(mesh)
    return part_of(solid).supports(mesh, solid.unit_loads)


def nodal_forces(mesh: Mesh, stresses: Mapping[str, float] | None = None) -> Floats:
    """(node, axis) in N, for these nominal stresses in MPa by the names of their keys, or else for the case's own."""
    solid = solid_of(mesh)
    part = part_of(solid)
    true_shares = {
        face: area / float(traction_load(mesh, face, np.ones_like)[:, 0].sum())
        for face, area in part.true_areas().items()
    }
    first, *others = (
        stress * true_shares.get(face, 1) * traction_load(mesh, face, traction)
        for load, stress in _checked(solid, stresses).items()
        for face, traction in part.tractions(load).items()
    )
    return sum(others, first)


def _checked(solid: Solid, stresses: Mapping[str, float] | None) -> Mapping[str, float]:
    """Another kind of stress may break the symmetry by which the solid was cut."""
    stresses = solid.stresses if stresses is None else stresses
    if not isinstance(stresses, Mapping) or not any(stresses.values()):
        raise InputError(
            "give the nominal stresses by name, such as {example}", example=dict.fromkeys(solid.unit_loads, 80)
        )
    for name, stress in stresses.items():
        if name not in solid.unit_loads and str(name).lower() in solid.unit_loads:
            require_choice("stresses", name, solid.unit_loads)
        if name not in solid.unit_loads:
            raise InputError(
                "this solid takes only {loads}; for {name}, build it from a case that has that stress",
                loads=", ".join(solid.unit_loads),
                name=name,
            )
        require_range(name, stress, -LARGEST_STRESS, LARGEST_STRESS, "MPa")
    return stresses


def solve(mesh: Mesh, stresses: Mapping[str, float] | None = None, solver: str = "weldk") -> Field:
    """The elastic field under these nominal stresses in MPa, such as {"tension": 80}, or else under the case's own.

    `solver` is "weldk", or "scikit-fem" for a slow cross-check.
    """
    require_choice("solver", solver, ROUTES)
    steel = solid_of(mesh).steel
    (displacement,) = ROUTES[solver](mesh, supports(mesh), [nodal_forces(mesh, stresses)], steel).displacements
    return Field(mesh, displacement, steel)


def solve_unit_loads(mesh: Mesh, solver: str, further: Sequence[Floats] = ()) -> Solution:
    """For 1 MPa of each of the solid's unit loads, and then for these further nodal forces."""
    solid = solid_of(mesh)
    forces = [nodal_forces(mesh, {load: 1.0}) for load in solid.unit_loads]
    return ROUTES[solver](mesh, supports(mesh), [*forces, *further], solid.steel)
