"""What a family of joints must tell the mesher."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.front import Front, onto_nearest

Projection: TypeAlias = Callable[[Floats], Floats]  # from points to the nearest ones of a true shape

MOST_STRETCH = 5.0
_UNKNOWNS_FACTOR = 85  # measured
_ELEMENTS_IN_SCALE = 12.5  # across the front, at normal quality
_MOST_TURN = math.radians(5)  # of the front within one element


@dataclass(frozen=True, eq=False)
class SizeField:
    """A polyline, with the element size in mm wanted at each of its points."""

    points: Floats
    sizes: Floats
    slowness: float = 1.0  # sizes grow this many times more slowly from it than from the others
    along: Floats | None = None  # the elements' length along it, if that may be more than their size

    @property
    def lengths(self) -> Floats:
        return self.sizes if self.along is None else np.clip(self.along, self.sizes, MOST_STRETCH * self.sizes)

    def mirrored(self, axis: int, plane: float) -> "SizeField":
        points = self.points.copy()
        points[:, axis] = 2 * plane - points[:, axis]
        return replace(self, points=points)


@dataclass(frozen=True, eq=False)
class MeshSizes:
    """Sizes grow from every source by `growth` times the distance, up to `largest`.

    Where thin walls meet, elements that are larger than `flat_beyond` are flat even between inner nodes.
    """

    size_fields: list[SizeField]
    growth: float
    largest: float
    flat_beyond: float = math.inf

    def estimated_unknowns(self) -> float:
        """Near a line, elements number about length ÷ (their length along it × growth²)."""
        count = 0.0
        for size_field in self.size_fields:
            lengths = np.sqrt(size_field.sizes * size_field.lengths)  # further out they are stretched less
            count += float(np.sum(np.linalg.norm(np.diff(size_field.points, axis=0), axis=1) / lengths[1:]))
        return _UNKNOWNS_FACTOR * count / self.growth**2


@dataclass(frozen=True, eq=False)
class Slit:
    """An inner face whose two sides get separate nodes, except along its `front` curves. `normal` tells them apart."""

    name: str
    normal: Floats
    front: list[int]


@dataclass(frozen=True, eq=False)
class NamedFaces:
    """Gmsh's tags for the surfaces that need a name. The slit named "crack" is the crack."""

    surfaces: dict[str, list[int]]
    slits: list[Slit] = field(default_factory=list)


class MeshSpecification(ABC):
    """A frozen description of a solid. It is sent to the child process that runs Gmsh."""

    @abstractmethod
    def build(self, gmsh: Any) -> NamedFaces:
        """Create the solid in Gmsh's current model."""

    @abstractmethod
    def sizing(self) -> MeshSizes: ...

    @cached_property
    def sizes(self) -> MeshSizes:
        return self.sizing()

    @property
    def mirrors(self) -> list[tuple[str, int]]:
        """The faces, with their axes, in which the meshed solid is mirrored to give the model."""
        return []

    @property
    def is_sprawling(self) -> bool:
        """Whether its small elements lie in several places, or far from any corner of the solid."""
        return False

    def estimated_unknowns(self) -> float:
        return self.sizes.estimated_unknowns() * (1 << len(self.mirrors))

    def projections(self) -> dict[str, Projection] | None:
        """Onto each curved face by its name, and each slit's curved rim by `rim_of` that.

        Without them Gmsh makes the whole mesh.
        """
        return None

    def warp(self, points: Floats) -> Floats:
        """Move surface nodes from the solid that was built to the true one, where the two differ."""
        return points


def rim_of(slit: str) -> str:
    return f"{slit} rim"


def crack_projections(fronts: Sequence[Front]) -> dict[str, Projection]:
    """They come after those of the faces that the crack ends in, and so decide where it does."""
    if not fronts:
        return {}
    curved = {} if fronts[0].is_flat else {"crack": fronts[0].onto_faces}
    return {**curved, rim_of("crack"): partial(onto_nearest, fronts)}


def growth_rate(fineness: float, at_normal: float = 0.5) -> float:
    return float(at_normal / fineness**0.6)


def front_size_field(front: Front, fineness: float) -> SizeField:
    """Along the front, elements span a third of the window over which K is averaged, and little more in a draft."""
    angle = np.linspace(*front.span, 721)
    scale = front.length_scale(angle)
    # As few points as follow both the curve and its sizes.
    turn = (1 + front.curvature(angle) * front.speed(angle))[1:] * np.diff(angle)
    change = np.concatenate([[0], np.cumsum(turn / 0.3 + np.abs(np.diff(np.log(scale))) / 0.5)])
    angle = np.interp(np.linspace(0, change[-1], math.ceil(change[-1]) + 1), change, angle)
    to_surface = np.abs(angle[:, None] - np.where(front.free_ends, front.span, np.inf)).min(axis=1)
    along = front.speed(angle) * front.window(angle) / 3
    along = np.minimum(along, _MOST_TURN / np.maximum(front.curvature(angle), 1e-12))
    across = front.length_scale(angle) / _ELEMENTS_IN_SCALE * np.interp(to_surface, [0.17, 0.4], [0.8, 1])
    return SizeField(front.point(angle), across / fineness, along=along / max(fineness, 0.85))


def line_size_field(
    start: Floats | list[float], end: Floats | list[float], size: float, slowness: float = 1.0
) -> SizeField:
    return SizeField(np.array([start, end], dtype=float), np.full(2, size), slowness)
