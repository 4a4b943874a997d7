"""What every family of joints tells the stages, which know none of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TypeAlias

from weldk.core.types import Floats, Mask
from weldk.core.units import Elastic
from weldk.display.drawing import Panel, View
from weldk.geometry.specification import Recipe
from weldk.mesh.mesh import Mesh

Loads: TypeAlias = tuple[str, ...]  # the names of unit load cases, each with a nominal stress of 1 MPa
Traction: TypeAlias = Callable[[Floats], Floats]  # from positions (n, 3) in mm to tractions in MPa


class Family(ABC):
    """One joint of a family. It is a frozen value, by which its solves are kept."""

    steel: Elastic

    @abstractmethod
    def recipe(self, fineness: float, loads: Loads) -> Recipe:
        """The solid, with as much symmetry as these loads leave it."""

    @abstractmethod
    def supports(self, mesh: Mesh, loads: Loads) -> Mask:
        """Which (node, axis) are held."""

    @abstractmethod
    def tractions(self, load: str) -> dict[str, Traction]:
        """One unit load case, by the names of the faces that carry it."""

    def true_areas(self) -> dict[str, float]:
        """In mm², of the loaded faces whose curved rims a coarse mesh may not follow. Their force is kept true."""
        return {}

    @abstractmethod
    def toe_line(self) -> Floats:
        """Points along the toe at which a crack would start."""

    @abstractmethod
    def sketch(self) -> list[Panel]: ...

    @abstractmethod
    def view(self) -> View:
        """Of the weld."""
