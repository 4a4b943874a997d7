"""The instant K of one joint under one loading, for each crack model that it was fitted to.

A life asks for thousands of sizes one at a time, so they are read from a grid that the networks fill at once.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from weldk.case.loading import Loading, Stresses
from weldk.core.types import Floats
from weldk.cracks.limits import DEEPEST_SHARE, LONGEST_FRACTION, SMALLEST_DEPTH, TESTED_ASPECTS
from weldk.cracks.state import CrackState
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.cracks.through.through_state import ThroughState
from weldk.growth.front_k import LoadedFront, in_first_mode
from weldk.growth.history import PointK
from weldk.joints.cracked_joint import CrackedJoint
from weldk.surrogate.model import Estimate, shipped_model
from weldk.surrogate.terms import SHORTEST_THROUGH, Shape

_ACROSS, _DOWN = 120, 70  # lines of the grid, between which K is within 0.2 %


def _under(estimate: Estimate, stresses: Stresses) -> tuple[Floats, Floats]:
    return estimate.under(stresses.get("tension", 0), stresses.get("bending", 0))


def _cells(lines: Floats) -> Callable[[float], tuple[int, float]]:
    """From a value to its cell among even lines, and its share of that."""
    first = float(lines[0])
    step = float(lines[1] - lines[0])
    count = len(lines) - 1

    def cell(value: float) -> tuple[int, float]:
        place = min(max((value - first) / step, 0.0), count - 1e-9)
        return int(place), place % 1

    return cell


class Grid(ABC):
    """`joint_shape` is the shape of the joint, with no crack."""

    def __init__(self, joint: CrackedJoint, joint_shape: Shape, loading: Loading) -> None:
        self._joint = joint
        self._joint_shape = joint_shape
        self._loading = loading
        self._deepest = DEEPEST_SHARE * joint.available_thickness
        self._longest = LONGEST_FRACTION * joint.width / 2

    def shapes(self, **values: Floats) -> dict[str, Floats]:
        given = {**self._joint_shape, **values}
        return dict(zip(given, (array.ravel() for array in np.broadcast_arrays(*given.values())), strict=True))

    def _signed(self, shape: Shape, faces: Sequence[Loading]) -> Floats:
        """K (load, point, case) of the live load and of the dead load, with the points of each face in turn."""
        estimate = shipped_model().k(shape)
        return np.hstack([[_under(estimate, stresses)[0] for stresses in (face.live, face.dead)] for face in faces])

    @abstractmethod
    def as_asked(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        """The dimensions at which the networks are asked for these sizes, which may lie outside their range."""

    @abstractmethod
    def nearest(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        """The same, within their range."""

    @abstractmethod
    def ranges(self, shape: Shape) -> tuple[Floats, Floats]:
        """ΔK and its error (control point, case), straight from the networks."""

    @abstractmethod
    def at(self, size: CrackState) -> Sequence[float]: ...

    @abstractmethod
    def closure_at(self, size: CrackState, residual: Sequence[float]) -> Sequence[PointK]: ...


class SurfaceGrid(Grid):
    def as_asked(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        depth, half_length = np.array([size.sizes for size in sizes]).T
        return {"depth": depth.clip(max=self._deepest), "half_length": half_length.clip(max=self._longest)}

    def nearest(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        return self._within_range(*np.array([size.sizes for size in sizes]).T)

    def _within_range(self, depth: Floats, half_length: Floats) -> dict[str, Floats]:
        """An integrator's trial step may leave it. The path itself is checked."""
        flattest, tallest = TESTED_ASPECTS
        depth = depth.clip(SMALLEST_DEPTH, self._deepest)
        half_length = half_length.clip(depth / tallest, depth / flattest).clip(max=self._longest)
        return {"depth": depth, "half_length": half_length}

    def ranges(self, shape: Shape) -> tuple[Floats, Floats]:
        k, error = _under(shipped_model().k(shape), self._loading.live)
        points = [0, 1, 1]  # both ends are the surface point
        return np.abs(k[points]), error[points]

    @cached_property
    def _interpolate(self) -> Callable[[float, float], list[float]]:
        """From a and b to the live load's K at the deepest and the surface point, and then the dead load's."""
        available = self._joint.available_thickness

        def stretched(depth: float) -> float:  # as the ligament closes
            return math.log(depth / (available - depth))

        down = np.linspace(stretched(SMALLEST_DEPTH), stretched(self._deepest), _DOWN)
        across = np.linspace(math.log(SMALLEST_DEPTH / TESTED_ASPECTS[1]), math.log(self._longest), _ACROSS)
        sizes = self._within_range(available / (1 + np.exp(-down[:, None])), np.exp(across))
        k = self._signed(self.shapes(**sizes), [self._loading])
        grid = k.reshape(4, _DOWN, _ACROSS).transpose(1, 2, 0).tolist()
        on_down = _cells(down)
        on_across = _cells(across)

        def at(depth: float, half_length: float) -> list[float]:
            row, s = on_down(stretched(depth))
            column, t = on_across(math.log(half_length))
            corners = zip(*grid[row][column : column + 2], *grid[row + 1][column : column + 2], strict=True)
            return [(1 - s) * (p + t * (q - p)) + s * (u + t * (v - u)) for p, q, u, v in corners]

        return at

    def _live_and_dead(self, size: CrackState) -> list[float]:
        """As `_interpolate`, at any depth."""
        within, (on_deepest, on_ends, _) = size.short_of_the_ligament(self._joint)
        k = self._interpolate(within.depth, within.half_length)
        return [one * factor for one, factor in zip(k, (on_deepest, on_ends) * 2, strict=True)]

    def at(self, size: CrackState) -> Sequence[float]:
        deepest, surface, _, _ = self._live_and_dead(size)
        return abs(deepest), abs(surface), abs(surface)

    def closure_at(self, size: CrackState, residual: Sequence[float]) -> Sequence[PointK]:
        k = self._live_and_dead(size)
        deepest, surface = (PointK(abs(k[i]), k[i + 2] + residual[i], math.copysign(1, k[i])) for i in (0, 1))
        return deepest, surface, surface


class ThroughGrid(Grid):
    """Both tips have the largest K of the front."""

    def as_asked(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        return {"half_length": np.array([size.half_length for size in sizes]).clip(max=self._longest)}

    def nearest(self, sizes: Sequence[CrackState]) -> dict[str, Floats]:
        return {"half_length": self.as_asked(sizes)["half_length"].clip(SHORTEST_THROUGH * self._joint.thickness)}

    def ranges(self, shape: Shape) -> tuple[Floats, Floats]:
        k, error = _under(shipped_model().k(shape), self._loading.live)
        largest = np.tile(np.abs(k).argmax(axis=0), (2, 1))
        return np.abs(np.take_along_axis(k, largest, 0)), np.take_along_axis(error, largest, 0)

    @cached_property
    def _interpolate(self) -> Callable[[float], Floats]:
        """From b to K (load, station)."""
        faces = [self._loading]
        if self._joint.has_equal_faces:  # the fit is not quite its own mirror image
            faces.append(self._loading.on_other_face())
        across = np.linspace(math.log(SHORTEST_THROUGH * self._joint.thickness), math.log(self._longest), 4 * _ACROSS)
        grid = self._signed(self.shapes(half_length=np.exp(across)), faces).transpose(2, 0, 1)
        on_across = _cells(across)

        def at(half_length: float) -> Floats:
            row, share = on_across(math.log(half_length))
            return np.asarray(grid[row] + share * (grid[row + 1] - grid[row]))

        return at

    def at(self, size: CrackState) -> Sequence[float]:
        return [float(np.abs(self._interpolate(size.half_length)[0]).max())] * 2

    def closure_at(self, size: CrackState, residual: Sequence[float]) -> Sequence[PointK]:
        live, dead = self._interpolate(size.half_length)
        front = LoadedFront(in_first_mode(live), in_first_mode(dead), np.full(len(live), residual[0]))
        return [front.fastest(max(self._loading.spectrum.ranges))] * 2


GRIDS: dict[type[CrackState], type[Grid]] = {SurfaceState: SurfaceGrid, ThroughState: ThroughGrid}
