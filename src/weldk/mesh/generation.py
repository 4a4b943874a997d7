"""The second stage: from a solid to a valid mesh."""

from dataclasses import replace

from weldk.core.errors import AnalysisError, InputError, reason_of, require_choice
from weldk.core.messages import caution, joined
from weldk.geometry.gmsh_process import AttemptFailed, run_in_gmsh
from weldk.geometry.solid import Solid, part_of
from weldk.geometry.specification import MeshSpecification
from weldk.mesh.by_gmsh import Attempt, coarse_mesh, whole_mesh
from weldk.mesh.mesh import Mesh, mirrored
from weldk.mesh.quadratic import quadratic_mesh
from weldk.mesh.settings import FINENESS

MOST_UNKNOWNS = 4_000_000

_FRONTAL = 6
_MESH_ADAPT = 1
_DELAUNAY_2D = 5
_HXT = 10
_DELAUNAY_3D = 1
_BOUNDARY_ONLY = 3
_ADAPTED = (
    Attempt(_FRONTAL, _BOUNDARY_ONLY, 1.0, coarser=6),
    Attempt(_MESH_ADAPT, _DELAUNAY_3D, 1.0, coarser=3),
    Attempt(_FRONTAL, _DELAUNAY_3D, 1.0, coarser=2),
)
_BY_GMSH_ALONE = (
    Attempt(_FRONTAL, _DELAUNAY_3D, 1.0),
    Attempt(_MESH_ADAPT, _DELAUNAY_3D, 0.96),
    Attempt(_FRONTAL, _HXT, 0.9),
    Attempt(_DELAUNAY_2D, _DELAUNAY_3D, 0.87),
)


def generate(solid: Solid, quality: str = "normal") -> Mesh:
    """Ten-node tetrahedra, finest at the toe and along any crack front. `quality` is "draft", "normal" or "fine"."""
    if not isinstance(solid, Solid):
        raise InputError("this needs a solid from weldk.geometry.build")
    require_choice("quality", quality, FINENESS)
    return at_fineness(solid, FINENESS[quality])


def at_fineness(solid: Solid, fineness: float) -> Mesh:
    mesh = mesh_of(part_of(solid).specification(fineness, solid.unit_loads))
    return replace(mesh, solid=solid, fineness=fineness)


def mesh_of(specification: MeshSpecification, seconds: float | None = None) -> Mesh:
    """The mesh from the first attempt that gives a valid one, with `seconds` for Gmsh in each."""
    estimate = require_within_limit(specification)
    failures: list[str] = []
    # Grown from its boundary alone, a sprawling solid passes through several times too many elements.
    adapted = (*_ADAPTED[1:], _ADAPTED[0]) if specification.is_sprawling else _ADAPTED
    for attempt in _BY_GMSH_ALONE if specification.projections() is None else adapted + _BY_GMSH_ALONE:
        try:
            mesh = _mesh(specification, attempt, seconds or 60 + estimate / 4000)
        except AttemptFailed as error:
            failures.append(reason_of(error))
            continue
        for face, axis in specification.mirrors:
            mesh = mirrored(mesh, face, axis)
        _require_unknowns(mesh.unknowns)
        # Every coarse mesh is adapted to the same sizes, so only one by Gmsh alone is another kind of mesh.
        return mesh if attempt.coarser else replace(mesh, failed_attempts=tuple(failures))
    raise AnalysisError("Gmsh could not mesh this shape: {reasons}", reasons=joined(dict.fromkeys(failures), "; "))


def _mesh(specification: MeshSpecification, attempt: Attempt, seconds: float) -> Mesh:
    made = run_in_gmsh(coarse_mesh if attempt.coarser else whole_mesh, (specification, attempt), seconds)
    try:
        if attempt.coarser:
            from weldk.mesh.adapt import adapted  # late, as Numba is slow to load

            made = adapted(made, specification.sizes, specification.projections() or {})
        return quadratic_mesh(made)
    except AnalysisError as error:
        raise AttemptFailed(reason_of(error)) from None


def fallback_warnings(mesh: Mesh) -> list[str]:
    if not mesh.failed_attempts:
        return []
    return [
        caution(
            "fallback-mesh",
            "The usual way of meshing failed ({reason}), so the mesh is that of attempt {attempt}. It passed the same "
            "checks.",
            reason=mesh.failed_attempts[0],
            attempt=len(mesh.failed_attempts) + 1,
        )
    ]


def require_within_limit(specification: MeshSpecification) -> float:
    """Refuse a model that is too large before any memory is taken. Returns the estimate of its unknowns."""
    estimate = specification.estimated_unknowns()
    _require_unknowns(estimate)
    return estimate


def _require_unknowns(unknowns: float) -> None:
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            "this model needs about {unknowns:,.0f} unknowns, and the limit is {limit:,}; use a lower mesh.quality, a "
            "larger toe radius or a rounder crack",
            unknowns=unknowns,
            limit=MOST_UNKNOWNS,
        )
