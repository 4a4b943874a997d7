"""Drive Gmsh from a specification to straight tetrahedra inside a curved surface mesh."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.types import Floats, Ints
from weldk.geometry.gmsh_model import LINE, TETRAHEDRON, TRIANGLE, TRIANGLE6, elements_of, node_positions, start_model
from weldk.geometry.specification import MeshSizes, MeshSpecification, NamedFaces, SizeField
from weldk.mesh.quadratic import LinearMesh

_SIZE_STEP = 1.2  # a source is cut into pieces whose sizes differ by no more than this
_OVERSIZE = 1.2  # of the edges that Gmsh makes for a size, against those of `_adapt`
_COARSE_GROWTH = 1.2
_COARSE_SIZE_STEP = 3.0


@dataclass(frozen=True)
class Attempt:
    """Gmsh's algorithms, and a factor on all sizes that gives the next attempt other nodes.

    With `coarser`, Gmsh's elements at the sources are that many times too large, and `_adapt` makes the others.
    """

    surface_algorithm: int
    volume_algorithm: int
    size_factor: float
    coarser: float | None = None


@dataclass(frozen=True, eq=False)
class Coarse:
    """A mesh that only has the right shape, in the rows of `_cavity`.

    `faces` gives the labels of each named face, and `rims` each slit's normal and the labels of its rim.
    """

    points: Floats
    rows: Ints
    corners: Ints
    faces: dict[str, list[int]]
    rims: dict[str, tuple[Floats, list[int]]]


def _start(gmsh: Any, specification: MeshSpecification, attempt: Attempt) -> NamedFaces:
    options = {
        "Mesh.Algorithm": attempt.surface_algorithm,
        "Mesh.Algorithm3D": attempt.volume_algorithm,
        "Mesh.MeshSizeFactor": attempt.size_factor,
    }
    return start_model(gmsh, specification, options)


def _move_nodes(mesher: Any, nodes: Ints, built: Floats, true: Floats) -> None:
    for node in nodes[np.any(true[nodes] != built[nodes], axis=1)]:
        mesher.setNode(node, true[node], [])


def coarse_mesh(gmsh: Any, specification: MeshSpecification, attempt: Attempt) -> Coarse:
    outline = _start(gmsh, specification, attempt)
    mesher = gmsh.model.mesh
    sizing = specification.sizes
    curves, surfaces = ([tag for _, tag in gmsh.model.getEntities(dimension)] for dimension in (1, 2))
    size_fields = [
        replace(size_field, sizes=(attempt.coarser or 1) * size_field.sizes, slowness=1)
        for size_field in sizing.size_fields
    ]
    _apply_sizing(gmsh, MeshSizes(size_fields, _COARSE_GROWTH, 3 * sizing.largest), _COARSE_SIZE_STEP)
    gmsh.option.setNumber("Mesh.MinimumCurveNodes", 3)
    gmsh.option.setNumber("Mesh.MinimumLineNodes", 2)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-2)
    mesher.generate(2)
    built = node_positions(mesher)
    _move_nodes(mesher, np.unique(elements_of(mesher, TRIANGLE, 3, [-1])), built, specification.warp(built))
    mesher.generate(3)
    cells = elements_of(mesher, TETRAHEDRON, 4, [-1])
    first_curve = max(surfaces)
    if not len(cells):
        raise AnalysisError("Gmsh left the volume empty")
    rows = [cells]
    for kind, width, tags, offset in ((TRIANGLE, 3, surfaces, 0), (LINE, 2, curves, first_curve)):
        for tag in tags:
            nodes = elements_of(mesher, kind, width, [tag])
            rows.append(np.hstack([nodes, np.full((len(nodes), 4 - width), -tag - offset)]))
    rims = {slit.name: (slit.normal, [first_curve + tag for tag in slit.front]) for slit in outline.slits}
    corners = mesher.getNodes(0, returnParametricCoord=False)[0].astype(np.int64)
    return Coarse(node_positions(mesher), np.vstack(rows), corners, outline.surfaces, rims)


def whole_mesh(gmsh: Any, specification: MeshSpecification, attempt: Attempt) -> LinearMesh:
    outline = _start(gmsh, specification, attempt)
    mesher = gmsh.model.mesh
    _apply_sizing(gmsh, specification.sizes, _SIZE_STEP)
    if specification.projections() is not None:
        gmsh.option.setNumber("Mesh.MeshSizeFactor", attempt.size_factor / _OVERSIZE)
    elements = partial(elements_of, mesher)
    mesher.generate(2)
    mesher.setOrder(2)
    curved = elements(TRIANGLE6, 6, [-1])
    built = node_positions(mesher)
    true = specification.warp(built)
    mesher.setOrder(1)
    _move_nodes(mesher, np.unique(curved[:, :3]), built, true)
    mesher.generate(3)
    return LinearMesh(
        points=node_positions(mesher),
        cells=elements(TETRAHEDRON, 4, [-1]),
        faces={name: elements(TRIANGLE, 3, tags) for name, tags in outline.surfaces.items()},
        slits={slit.name: (slit.normal, elements(LINE, 2, slit.front)) for slit in outline.slits},
        surface_edges=curved[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2),
        surface_middles=true[curved[:, 3:].ravel()],
    )


def _pieces(size_field: SizeField, step: float) -> list[tuple[Floats, float, float]]:
    pieces = []
    start = 0
    last = len(size_field.sizes) - 1
    for end in range(1, last + 1):
        sizes = size_field.sizes[start : end + 1]
        if end == last or sizes.max() > step * sizes.min():
            size = min(math.sqrt(sizes.min() * sizes.max()), step * sizes.min())
            pieces.append((size_field.points[start : end + 1], size, size_field.slowness))
            start = end
    return pieces


def _apply_sizing(gmsh: Any, sizing: MeshSizes, step: float) -> None:
    geo = gmsh.model.geo
    fields = gmsh.model.mesh.field
    for dimension in (0, 1):
        geo.setMaxTag(dimension, gmsh.model.occ.getMaxTag(dimension))
    thresholds = []
    guides = []
    for points, size, slowness in (piece for size_field in sizing.size_fields for piece in _pieces(size_field, step)):
        # Gmsh measures distance to samples of a curve: space them evenly, closer than the size.
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
        even = np.linspace(0, along[-1], min(2 * len(points) - 2, 48))
        stations = np.column_stack([np.interp(even, along, column) for column in points.T])
        guides.append(geo.addPolyline([geo.addPoint(*station) for station in stations]))
        distance = fields.add("Distance")
        threshold = fields.add("Threshold")
        fields.setNumbers(distance, "CurvesList", guides[-1:])
        fields.setNumber(distance, "Sampling", 4 + math.ceil(2 * along[-1] / size))
        largest = max(sizing.largest, 2 * size)
        settings = {"InField": distance, "SizeMin": size, "SizeMax": largest}
        settings |= {"DistMin": 0, "DistMax": (largest - size) / sizing.growth * slowness}
        for name, value in settings.items():
            fields.setNumber(threshold, name, value)
        thresholds.append(threshold)
    geo.synchronize()
    for guide in guides:
        gmsh.model.mesh.setTransfiniteCurve(guide, 2)
    gmsh.option.setNumber("Mesh.MeshSizeMax", sizing.largest)
    if thresholds:
        smallest = fields.add("Min")
        fields.setNumbers(smallest, "FieldsList", thresholds)
        fields.setAsBackgroundMesh(smallest)
