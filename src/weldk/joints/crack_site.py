"""What a joint and its crack know of each other. Neither knows the other's family or model.

Lengths are in mm. x runs along the load from the toe, y across the width, and z out of the cracked face.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Protocol

from weldk.core.types import Floats
from weldk.display.drawing import Mark
from weldk.geometry.crack_face import CrackFace
from weldk.geometry.front import Front
from weldk.geometry.shapes import Shapes


class CrackSite(Protocol):
    """The place of a crack in its joint. `CrackedJoint` says what each of these means."""

    @property
    def thickness(self) -> float: ...

    @property
    def plate_thickness(self) -> float: ...

    @property
    def available_thickness(self) -> float: ...

    @property
    def width(self) -> float: ...

    @property
    def centred_width(self) -> float: ...

    @property
    def edges(self) -> tuple[float, float]: ...

    @property
    def toes(self) -> int: ...

    @property
    def crack_sides(self) -> int: ...

    @property
    def has_equal_faces(self) -> bool: ...

    @property
    def has_flanges(self) -> bool: ...

    @property
    def groove_depth(self) -> float: ...

    @property
    def toe_to_centre(self) -> float: ...

    @property
    def room_behind(self) -> float: ...

    def room_across(self, offset: float = 0.0) -> float: ...

    def face_height(self, x: Floats | float, y: Floats) -> Floats: ...


@dataclass(frozen=True)
class Extent:
    """How much of the joint a model holds. Where it is not full, a plane of symmetry cuts it in half."""

    is_full_width: bool
    is_full_thickness: bool


class CrackShape(ABC):
    """All that a joint needs to build, mesh and sketch a solid with this crack in it."""

    breaks_both_faces: ClassVar[bool] = False
    is_built_before_the_solid: ClassVar[bool] = False
    element_growth: ClassVar[float] = 0.5  # of the element size, for each mm from the front

    @property
    @abstractmethod
    def half_length(self) -> float: ...

    @property
    @abstractmethod
    def front_depth(self) -> float | None:
        """Of the deepest point of its front, if it has one that is known."""

    @property
    @abstractmethod
    def middle(self) -> float:
        """The y half-way between its ends."""

    @property
    @abstractmethod
    def sides(self) -> int | None:
        """How many faces have such a crack. None leaves it to the joint."""

    @property
    @abstractmethod
    def ends(self) -> int | None:
        """How many ends of the attachment have such a crack. None leaves it to the joint."""

    @property
    def is_lopsided(self) -> bool:
        """Whether it is not its own mirror image in y = 0."""
        return self.middle != 0

    @abstractmethod
    def check_fit(self, site: CrackSite) -> None:
        """Refuse a crack that the joint cannot hold."""

    @abstractmethod
    def fronts(self, site: CrackSite, extent: Extent) -> list[Front]:
        """What a model of this extent holds of its fronts, the +y one first."""

    @abstractmethod
    def add_face(self, shapes: Shapes, fronts: list[Front], extent: Extent, back_level: float) -> CrackFace:
        """Build it in Gmsh, up to these fronts. The model's far side is at z = `back_level`."""

    def marks_in_section(self, site: CrackSite) -> list[Mark]:
        """For a sketch in the plane y = 0, as (x, z)."""
        return []

    def marks_in_plane(self, site: CrackSite, shown_depth: float) -> list[Mark]:
        """For a sketch of its own plane down to this depth, as (y from its middle, z)."""
        return []
