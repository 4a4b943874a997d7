"""Drive Gmsh from a recipe to straight tetrahedra inside a curved surface mesh."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk._types import Floats, Ints
from weldk.mesh._quadratic import LinearMesh
from weldk.mesh._recipe import Recipe, Sizing, Source

_LINE, _TRIANGLE, _TETRAHEDRON, _TRIANGLE6 = 1, 2, 4, 9
_SIZE_STEP = 1.2  # a source is cut into pieces whose sizes differ by no more than this


@dataclass(frozen=True)
class Attempt:
    """Gmsh's algorithms, and a factor on all sizes that gives the next attempt other nodes."""

    surface_algorithm: int
    volume_algorithm: int
    size_factor: float


def run_gmsh(gmsh: Any, recipe: Recipe, attempt: Attempt) -> LinearMesh:
    options = {
        "General.Terminal": 0,
        "General.NumThreads": 1,  # so that a case always gives the same mesh
        "Geometry.OCCAutoFix": 0,  # healing would replace the faces whose tags we hold
        "Mesh.Algorithm": attempt.surface_algorithm,
        "Mesh.Algorithm3D": attempt.volume_algorithm,
        "Mesh.MeshSizeFactor": attempt.size_factor,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.LcIntegrationPrecision": 1e-3,
        "Mesh.RandomFactor": 1e-11,  # of the model's size, which can be a million elements long
        "Mesh.MinimumCurveNodes": 2,
        "Mesh.OptimizeThreshold": 0.4,
        "Mesh.Renumber": 0,
    }
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    outline = recipe.build(gmsh)
    _apply_sizing(gmsh, recipe.sizing())
    mesher = gmsh.model.mesh

    def elements(kind: int, width: int, tags: list[int]) -> Ints:
        nodes = [mesher.getElementsByType(kind, tag)[1] for tag in tags]
        return np.concatenate(nodes).astype(np.int64).reshape(-1, width)

    mesher.generate(2)
    mesher.setOrder(2)
    curved = elements(_TRIANGLE6, 6, [-1])
    built = _node_positions(mesher)
    true = recipe.warp(built)
    mesher.setOrder(1)
    corners = np.unique(curved[:, :3])
    for node in corners[np.any(true[corners] != built[corners], axis=1)]:
        mesher.setNode(node, true[node], [])
    mesher.generate(3)
    return LinearMesh(
        points=_node_positions(mesher),
        cells=elements(_TETRAHEDRON, 4, [-1]),
        faces={name: elements(_TRIANGLE, 3, tags) for name, tags in outline.surfaces.items()},
        slits={slit.name: (slit.normal, elements(_LINE, 2, slit.front)) for slit in outline.slits},
        surface_edges=curved[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2),
        surface_middles=true[curved[:, 3:].ravel()],
    )


def _node_positions(mesher: Any) -> Floats:
    """Positions in the rows that the nodes' tags name."""
    tags, coordinates, _ = mesher.getNodes(returnParametricCoord=False)
    positions = np.zeros((int(tags.max()) + 1, 3))
    positions[tags] = coordinates.reshape(-1, 3)
    return positions


def _pieces(source: Source) -> list[tuple[Floats, float, float]]:
    pieces, start, last = [], 0, len(source.sizes) - 1
    for end in range(1, last + 1):
        sizes = source.sizes[start : end + 1]
        if end == last or sizes.max() > _SIZE_STEP * sizes.min():
            size = min(math.sqrt(sizes.min() * sizes.max()), _SIZE_STEP * sizes.min())
            pieces.append((source.points[start : end + 1], size, source.slowness))
            start = end
    return pieces


def _apply_sizing(gmsh: Any, sizing: Sizing) -> None:
    geo, fields = gmsh.model.geo, gmsh.model.mesh.field
    for dimension in (0, 1):
        geo.setMaxTag(dimension, gmsh.model.occ.getMaxTag(dimension))
    thresholds, guides = [], []
    for points, size, slowness in (piece for source in sizing.sources for piece in _pieces(source)):
        # Gmsh measures distance to samples of a curve: space them evenly, closer than the size.
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
        even = np.linspace(0, along[-1], min(2 * len(points) - 2, 48))
        stations = np.column_stack([np.interp(even, along, column) for column in points.T])
        guides.append(geo.addPolyline([geo.addPoint(*station) for station in stations]))
        distance, threshold = fields.add("Distance"), fields.add("Threshold")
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
