"""Build a solid face by face in Gmsh's OpenCASCADE kernel. No Boolean operation can then fail."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from weldk.geometry.front import Front


class Shapes:
    """Points and straight edges are shared between the faces that name them."""

    def __init__(self, gmsh: Any) -> None:
        self.model = gmsh.model
        self.occ = gmsh.model.occ
        self._edges: dict[frozenset[int], int] = {}
        self._points: dict[tuple[float, ...], int] = {}

    def point(self, *position: float) -> int:
        return int(self.occ.addPoint(*position))

    def at(self, *position: float) -> int:
        """The same point each time for one position."""
        key = tuple(round(coordinate, 9) for coordinate in position)
        if key not in self._points:
            self._points[key] = self.point(*position)
        return self._points[key]

    def share(self, point: int, *position: float) -> None:
        """Make `at` give this point."""
        self._points[position] = point

    def join(self, start: int, end: int, curve: int) -> int:
        """Record a curved edge, so that faces through its two ends use it."""
        self._edges[frozenset((start, end))] = curve
        return curve

    def edge(self, start: int, end: int) -> int:
        known = self._edges.get(frozenset((start, end)))
        return known or self.join(start, end, self.occ.addLine(start, end))

    def edges(self, *points: int) -> list[int]:
        return [self.edge(start, end) for start, end in pairwise(points) if start != end]

    def discard_edges(self) -> None:
        """Remove the edges that only served to build something else, or Gmsh would mesh them too."""
        self.occ.remove([(1, edge) for edge in self._edges.values()], recursive=True)
        self._edges.clear()

    def face(self, *points: int) -> int:
        """The flat face round these points, of which any may be given twice running."""
        return self.face_with_holes(points)

    def face_with_holes(self, *loops: Sequence[int]) -> int:
        """The first loop of points is the outer one."""
        return int(self.occ.addPlaneSurface([self.occ.addCurveLoop(self.edges(*loop, loop[0])) for loop in loops]))

    def solid(self, faces: list[int]) -> int:
        volume = int(self.occ.addVolume([self.occ.addSurfaceLoop(faces)]))
        self.occ.synchronize()
        return volume

    def along_front(self, front: Front, start: int, end: int, angles: tuple[float, float]) -> int:
        """The piece of front between two of its points, which are at these angles."""
        corner = front.conic_corner(*angles)
        if corner is None:
            return self.edge(start, end)
        controls = [start, self.point(*corner), end]
        return self.join(start, end, self.occ.addBSpline(controls, degree=2, weights=[1, 0.5**0.5, 1]))
