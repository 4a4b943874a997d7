"""Start a model in Gmsh, and read its nodes and elements."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from weldk.core.types import Floats, Ints
from weldk.geometry.specification import MeshSpecification, NamedFaces

LINE, TRIANGLE, TETRAHEDRON, TRIANGLE6 = 1, 2, 4, 9  # Gmsh's types of element


def elements_of(mesher: Any, kind: int, width: int, tags: list[int]) -> Ints:
    nodes = [mesher.getElementsByType(kind, tag)[1] for tag in tags]
    return np.concatenate(nodes).astype(np.int64).reshape(-1, width)


def node_positions(mesher: Any) -> Floats:
    """Positions in the rows that the nodes' tags name."""
    tags, coordinates, _ = mesher.getNodes(returnParametricCoord=False)
    positions = np.zeros((int(tags.max()) + 1, 3))
    positions[tags] = coordinates.reshape(-1, 3)
    return positions


def start_model(gmsh: Any, specification: MeshSpecification, options: Mapping[str, float]) -> NamedFaces:
    """Build the solid, with these options of Gmsh beside those that always hold."""
    always = {
        "General.Terminal": 0,
        "General.NumThreads": 1,  # so that a case always gives the same mesh
        "Geometry.OCCAutoFix": 0,  # healing would replace the faces whose tags we hold
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.LcIntegrationPrecision": 1e-3,
        "Mesh.RandomFactor": 1e-11,  # of the model's size, which can be a million elements long
        "Mesh.MinimumCurveNodes": 2,
        "Mesh.OptimizeThreshold": 0.4,
        "Mesh.Renumber": 0,
    }
    for name, value in {**always, **options}.items():
        gmsh.option.setNumber(name, value)
    return specification.build(gmsh)
