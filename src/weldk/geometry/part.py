"""What the four stages need of a joint. They know no family of joints and no crack model."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeAlias

from weldk.core.types import Floats, Ints, Mask
from weldk.core.units import Elastic
from weldk.geometry.front import Front
from weldk.geometry.specification import MeshSpecification

Loads: TypeAlias = tuple[str, ...]  # the names of unit load cases, each with a nominal stress of 1 MPa
Traction: TypeAlias = Callable[[Floats], Floats]  # from positions (n, 3) in mm to tractions in MPa


class MeshedPart(Protocol):
    """Enough of a mesh to say which of its nodes are held."""

    @property
    def points(self) -> Floats: ...

    @property
    def faces(self) -> Mapping[str, Ints]: ...

    def nodes(self, name: str) -> Ints: ...


class SymmetryPlane(NamedTuple):
    """The named `face` is square to `axis`. The field beyond it is its mirror image, times `sign`."""

    face: str
    axis: int
    sign: int = 1


@dataclass(frozen=True)
class CrackPlane:
    """A plate in the plane x = 0 of its crack. `face` gives the z of its cracked face from x and y. Lengths in mm.

    `thickness` is that at the toe, and `grooved_faces` of the two rise with `face` beside it. Profiles run to y =
    `edge`. The toe has fine elements to y = `reach`, beyond which it turns away, unless it `runs_on`.
    """

    thickness: float
    grooved_faces: int
    face: Callable[[Floats | float, Floats], Floats]
    edge: float
    reach: float
    runs_on: bool


class Part(ABC):
    """One joint. It is a frozen value, by which its solves are cached."""

    steel: Elastic

    @abstractmethod
    def specification(self, fineness: float, loads: Loads) -> MeshSpecification:
        """How to build and mesh it, with as much symmetry as these loads leave it."""

    @abstractmethod
    def symmetry_planes(self, loads: Loads) -> list[SymmetryPlane]:
        """Those by which that model is cut from the whole joint."""

    @abstractmethod
    def supports(self, mesh: MeshedPart, loads: Loads) -> Mask:
        """Which (node, axis) are held."""

    @abstractmethod
    def tractions(self, load: str) -> dict[str, Traction]:
        """One unit load case, by the names of the faces that carry it."""

    def true_areas(self) -> dict[str, float]:
        """In mm², of the loaded faces whose curved rims a coarse mesh may not follow. Their force is kept true."""
        return {}

    def fronts(self, loads: Loads = ()) -> list[Front]:
        """What the model for these loads holds of its crack's fronts, the +y one first."""
        return []

    @property
    def crack_plane(self) -> CrackPlane | None:
        """Where its stress profiles are read, if it has any."""
        return None
