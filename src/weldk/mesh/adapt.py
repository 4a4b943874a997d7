"""From Gmsh's coarse mesh to the wanted one, by splitting, collapsing and swapping edges and moving nodes.

Gmsh's elements are as short along a crack front or a weld toe as across it, where the field changes many times
faster. These are stretched along any smooth curve, and take a fraction of the time to make.
"""

from collections.abc import Mapping

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.types import Floats, Ints, Mask
from weldk.geometry.specification import MeshSizes, Projection, rim_of
from weldk.mesh import passes
from weldk.mesh.by_gmsh import Coarse
from weldk.mesh.cavity import DEAD, SPARE, compact
from weldk.mesh.metric import SIZE, STRETCH, Metric
from weldk.mesh.passes import DIMENSION, IS_OFF, LONG, SHAPE, SHORT
from weldk.mesh.quadratic import LinearMesh

_MOST_ROUNDS = 30
_FINISHING_ROUNDS = 2
_MENDING_ROUNDS = 6
_GROWING, _SETTLED = 0.4, 0.15  # shares of the nodes that are new in a round
_POOR, _FAIR = 0.25, 0.55  # qualities below which swaps are tried, while growing and when finishing
_CROWDED = 0.55  # a split makes no edge shorter than this
_OVERSTEP = 1.8  # Newton's step is short, since all of a node's elements stiffen it
# What the finished mesh must meet: its longest edge, worst element and farthest stray, as `_metric` measures them.
_LONGEST = 4.0
_WORST = 1e-4
_FARTHEST = 0.05
_WORST_INSIDE = 0.02  # a thin wall forces flat elements, but among inner nodes they only spoil the strain


def adapted(coarse: Coarse, sizing: MeshSizes, projections: Mapping[str, Projection]) -> LinearMesh:
    mesh = _Adapting(coarse, sizing, projections)
    mesh.swap(0.2)
    for _ in range(_MOST_ROUNDS):
        edges, lengths = mesh.edges()
        mesh.collapse(edges, lengths, lengths[:, 0] < SHORT)
        added = mesh.split(edges, lengths, lengths[:, 0] > LONG)
        mesh.swap(_POOR)
        if added <= _GROWING * len(mesh.nodes):
            mesh.smooth()
        if added <= _SETTLED * len(mesh.nodes) and lengths[:, 0].max() < 0.9 * _LONGEST:
            break
    for _ in range(_FINISHING_ROUNDS):
        edges, lengths = mesh.edges()
        mesh.collapse(edges, lengths, lengths[:, 0] < SHORT)
        mesh.swap(_FAIR)
        mesh.smooth()
    for _ in range(_MENDING_ROUNDS):
        edges, lengths = mesh.edges()
        mesh.split(edges, lengths, lengths[:, 0] > 2 * LONG)
        if not mesh.strays().any() and not mesh.is_flat_inside():
            break
        mesh.smooth()
        edges, lengths = mesh.edges()
        mesh.collapse(edges, lengths, np.logical_or(*mesh.strays()[edges[:, :2].T]))
        mesh.swap(_POOR)
    return mesh.finished()


class _Adapting:
    def __init__(self, coarse: Coarse, sizing: MeshSizes, projections: Mapping[str, Projection]) -> None:
        self.coarse = coarse
        self.metric = Metric(sizing)
        self.flat_beyond = sizing.flat_beyond
        # Shapes count from 1, with a slit's rim last, since where it lies in a face it is the rim that decides.
        rims = {rim_of(name): labels for name, (_, labels) in coarse.rims.items()}
        labelled = {name: coarse.faces[name] for name in projections if name not in rims} | rims
        self.projections = [projections.get(name, np.asarray) for name in labelled]
        self.first_rim = len(labelled) - len(rims) + 1
        self.shapes = np.zeros(1 - coarse.rows.min(), dtype=np.int64)  # by label
        for number, labels in enumerate(labelled.values(), start=1):
            self.shapes[labels] = number
        places = np.tile([3, 0, 0], (len(coarse.points), 1))
        for dimension in (2, 1):
            rows = coarse.rows[(coarse.rows >= 0).sum(axis=1) == dimension + 1]
            places[rows[:, : dimension + 1], DIMENSION] = dimension
            np.maximum.at(places[:, SHAPE], rows[:, : dimension + 1], self.shapes[-rows[:, 3:]])
        places[coarse.corners, DIMENSION] = 0
        offsets = np.linalg.norm(self._on_shapes(coarse.points, places[:, SHAPE]) - coarse.points, axis=1)
        places[:, IS_OFF] = (offsets > 1e-9) & (places[:, DIMENSION] > 0)
        self._hold(self.metric.nodes(coarse.points), places, coarse.rows.astype(np.int32))

    def _hold(self, nodes: Floats, places: Ints, rows: Ints) -> Mask:
        """Take these, without the rows and nodes that are gone, and with room for the passes of one round."""
        room = 12 * len(rows)
        is_used = np.zeros(len(nodes), dtype=np.bool_)
        self.rows = np.empty((room, 4), dtype=np.int32)
        self.grades = np.empty(room)
        most_nodes = len(nodes) + 8 * len(rows)
        self.links = np.empty(16 * room + (SPARE + 4) * most_nodes, dtype=np.uint32)  # the most that can be used
        self.links[-3 * most_nodes :] = 0
        self.used = compact(rows, is_used, self.rows, self.links)
        self.nodes = nodes[is_used]
        self.places = places[is_used]
        passes.grade(self.nodes, self.rows[: self.used], self.grades)
        return is_used

    def edges(self) -> tuple[Ints, Floats]:
        edges = np.empty((6 * self.used, 4), dtype=np.int64)
        lengths = np.empty((6 * self.used, 2))
        count = passes.list_edges(self.nodes, self.rows, self.links, self.shapes, edges, lengths)
        return edges[:count], lengths[:count]

    def _on_shapes(self, points: Floats, shapes: Ints) -> Floats:
        points = points.copy()
        for number, project in enumerate(self.projections, start=1):
            if len(chosen := np.flatnonzero(shapes == number)):
                points[chosen] = project(points[chosen])
        return points

    def _between(self, edges: Ints, shares: Floats | float) -> Floats:
        start = self.nodes[edges[:, 0], :3]
        end = self.nodes[edges[:, 1], :3]
        return np.asarray(start + shares * (end - start))

    def split(self, edges: Ints, lengths: Floats, is_long: Mask) -> int:
        """Also every edge that cuts across a slit's rim, and would hold it shut. Returns how many nodes are new."""
        is_chord = self.chords(edges)
        chosen = np.flatnonzero(is_long | is_chord)
        if not len(chosen):
            return 0
        chosen = chosen[np.argsort(-lengths[chosen, 0], kind="stable")]
        edges = edges[chosen]
        first_new = len(self.nodes)
        straight = self._between(edges, lengths[chosen, 1:])
        spans = lengths[chosen, 0]
        self.nodes = np.vstack([self.nodes, self.metric.nodes(self._on_shapes(straight, edges[:, 3]))])
        self.places = np.vstack([self.places, np.pad(edges[:, 2:], ((0, 0), (0, 1)))])
        crowded = np.where(is_chord[chosen] | (spans > 2 * LONG), 0.0, _CROWDED)
        self.used = passes.split(self.nodes, self.rows, self.links, self.used, edges, self.places, straight, crowded)
        is_used = self._hold(self.nodes, self.places, self.rows[: self.used])
        return int(np.count_nonzero(is_used[first_new:]))

    def collapse(self, edges: Ints, lengths: Floats, is_chosen: Mask) -> None:
        chosen = np.flatnonzero(is_chosen)
        edges = edges[chosen[np.argsort(lengths[chosen, 0], kind="stable")]]
        self.used = passes.collapse(self.nodes, self.rows, self.links, self.grades, self.used, edges, self.places)

    def swap(self, good: float) -> None:
        self.used = passes.swap(self.nodes, self.rows, self.links, self.grades, self.used, good)

    def smooth(self) -> None:
        moves = np.zeros((len(self.nodes), 3))
        passes.propose_moves(self.nodes, self.rows[: self.used], self.places, moves)
        # A step that is a small part of an element gains nothing.
        is_off = self.places[:, IS_OFF] > 0
        movers = np.flatnonzero(is_off | (np.abs(moves).max(axis=1) > 0.03 * self.nodes[:, SIZE]))
        targets = self.nodes[movers, :3] + np.where(is_off[movers, None], 0, _OVERSTEP * moves[movers])
        targets = self.metric.nodes(self._on_shapes(targets, self.places[movers, SHAPE]))
        passes.move(self.nodes, self.rows, self.links, self.places, movers, targets)
        passes.grade(self.nodes, self.rows[: self.used], self.grades)

    def chords(self, edges: Ints) -> Mask:
        one, other = self.places[edges[:, :2].T, SHAPE]
        return np.asarray((one == other) & (one >= self.first_rim) & (edges[:, 2] > 1))

    def strays(self) -> Mask:
        """The nodes that are too far off their true shape."""
        rows = self.rows[: self.used]
        is_stray = np.zeros(len(self.nodes), dtype=np.bool_)
        off = np.flatnonzero(self.places[:, IS_OFF])
        if len(off):
            off = off[np.isin(off, rows[rows[:, 0] != DEAD])]
            offsets = self._on_shapes(self.nodes[off, :3], self.places[off, SHAPE]) - self.nodes[off, :3]
            allowed = np.where(self.places[off, SHAPE] < self.first_rim, _FARTHEST, 1e-6) * self.nodes[off, SIZE]
            is_stray[off] = np.linalg.norm(offsets, axis=1) > allowed
        return is_stray

    def is_flat_inside(self) -> bool:
        is_inner = (self.places[:, DIMENSION] == 3) & (self.nodes[:, SIZE] < self.flat_beyond)
        rows = self.rows[np.flatnonzero(self.grades[: self.used] < _WORST_INSIDE)]
        return bool(is_inner[rows[rows[:, 0] != DEAD]].all(axis=1).any())

    def finished(self) -> LinearMesh:
        edges, lengths = self.edges()
        is_alive = self.rows[: self.used, 0] != DEAD
        rows = self.rows[: self.used][is_alive].astype(np.int64)
        worst = self.grades[: self.used][is_alive].min()
        counts = 2 + (rows[:, 2] >= 0) + (rows[:, 3] >= 0)
        cells, triangles, segments = (rows[counts == count] for count in (4, 3, 2))
        if (
            not (lengths[:, 0].max() <= _LONGEST and worst >= _WORST)
            or self.is_flat_inside()
            or self.strays().any()
            or self.chords(edges).any()
        ):
            raise AnalysisError("the elements did not reach their sizes and shapes")
        curved = edges[edges[:, 3] > 0]
        return LinearMesh(
            points=self.nodes[:, :3],
            cells=cells,
            faces={name: triangles[np.isin(-triangles[:, 3], tags), :3] for name, tags in self.coarse.faces.items()},
            slits={
                name: (normal, segments[np.isin(-segments[:, 3], tags), :2])
                for name, (normal, tags) in self.coarse.rims.items()
            },
            stretches=self.nodes[cells, STRETCH].max(axis=1),
            surface_edges=curved[:, :2],
            surface_middles=self._on_shapes(self._between(curved, 0.5), curved[:, 3]),
        )
