"""What a family of joints must tell the mesher."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from weldk._errors import require_choice, require_range
from weldk._messages import say
from weldk._types import Floats
from weldk.geometry._front import Front

# Every element size is divided by the fineness.
FINENESS = {"draft": 0.65, "normal": 1.0, "fine": 1.5}


@dataclass(frozen=True, kw_only=True)
class MeshSettings:
    """With a `tolerance`, `run` refines from `quality` until the result changes by less than that.

    `solver` is "weldk", or "scikit-fem" for a slow cross-check that shares none of weldk's assembly and solution.
    """

    quality: str = "normal"
    tolerance: float | None = None
    solver: str = "weldk"

    def __post_init__(self) -> None:
        require_choice("mesh.quality", self.quality, FINENESS)
        require_choice("mesh.solver", self.solver, ("weldk", "scikit-fem"))
        if self.tolerance is not None:
            require_range("mesh.tolerance", self.tolerance, 5e-4, 0.2, "", say("a fraction: 0.005 is 0.5 %"))


@dataclass(frozen=True, eq=False)
class Source:
    """A polyline, with the element size in mm wanted at each of its points."""

    points: Floats
    sizes: Floats
    slowness: float = 1.0  # sizes grow this many times more slowly from it than from the others


@dataclass(frozen=True, eq=False)
class Sizing:
    """Sizes grow from every source by `growth` times the distance, up to `largest`."""

    sources: list[Source]
    growth: float
    largest: float

    def estimated_unknowns(self) -> float:
        """Near a line, elements number about length ÷ (size × growth²); the factor is measured."""
        along = sum(
            float(np.sum(np.linalg.norm(np.diff(source.points, axis=0), axis=1) / source.sizes[1:]))
            for source in self.sources
        )
        return 75 * along / self.growth**2


@dataclass(frozen=True, eq=False)
class Slit:
    """A flat inner face whose two sides get separate nodes, except along its `front` curves."""

    name: str
    normal: Floats
    front: list[int]


@dataclass(frozen=True, eq=False)
class Outline:
    """Gmsh's tags for the surfaces that need a name. The slit named "crack" is the crack."""

    surfaces: dict[str, list[int]]
    slits: list[Slit] = field(default_factory=list)


class Recipe(ABC):
    """A frozen description of a solid. It is sent to the child process that runs Gmsh."""

    @abstractmethod
    def build(self, gmsh: Any) -> Outline:
        """Create the solid in Gmsh's current model."""

    @abstractmethod
    def sizing(self) -> Sizing: ...

    @property
    def mirror(self) -> tuple[str, int] | None:
        """The face, and its axis, in which the meshed solid is mirrored to give the model."""
        return None

    def estimated_unknowns(self) -> float:
        return self.sizing().estimated_unknowns() * (2 if self.mirror else 1)

    def warp(self, points: Floats) -> Floats:
        """Move surface nodes from the solid that was built to the true one, where the two differ."""
        return points


def growth_rate(fineness: float) -> float:
    return float(0.45 / fineness**0.6)


def front_source(front: Front, fineness: float) -> Source:
    angle = np.linspace(*front.span, 361)
    return Source(front.point(angle), front.length_scale(angle) / 12 / fineness)


def line_source(start: Floats | list[float], end: Floats | list[float], size: float, slowness: float = 1.0) -> Source:
    return Source(np.array([start, end], dtype=float), np.full(2, size), slowness)
