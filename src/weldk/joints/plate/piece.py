"""The piece of a plate that is built in Gmsh, and the ground on which a family builds its attachment."""

from dataclasses import dataclass, field
from functools import cached_property

from weldk.geometry.front import Front
from weldk.geometry.part import Loads
from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import (
    MeshSpecification,
)
from weldk.joints.plate.shape import PlateShape


@dataclass(frozen=True)
class Ground:
    """A face of the plate at z = `level`, with `up` (1 or -1) out of it.

    Its sides are "low" and "high" in y, the "end" ahead of the toe, and the "rear". `start` has Gmsh's tags of the
    corner (end, low) and, on the centre line, of the toe; `ahead` is the corner (end, high).
    """

    shapes: Shapes
    level: float
    up: int
    rear: float
    across: tuple[float, float]
    start: list[int]
    ahead: int

    def at(self, x: float, y: float, height: float = 0.0) -> int:
        return self.shapes.at(x, y, self.level + self.up * height)


@dataclass(frozen=True)
class Root:
    """An unfused face. Each of its edges is a rim within the steel, lies in a named side, or bounds that."""

    corners: list[int]
    rims: list[int]
    in_sides: list[tuple[str, int]]


@dataclass(frozen=True)
class Face:
    """Gmsh's tags for one face of the plate and what stands on it.

    `low` and `high` are the points of those sides from the end to the rear, and `rear` those from high to low. `skin`
    starts with the face that holds the toe. With `is_buried`, the attachment covers the rear corners.
    """

    skin: list[int]
    low: list[int]
    high: list[int]
    rear: list[int]
    other_faces: list[int] = field(default_factory=list)
    root: Root | None = None
    is_buried: bool = False


def bare_face(ground: Ground) -> Face:
    high, low = (ground.at(ground.rear, y) for y in ground.across[::-1])
    skin = ground.shapes.face(*ground.start[::-1], ground.ahead, high, low)
    return Face([skin], [*ground.start, low], [ground.ahead, high], [high, low])


@dataclass(frozen=True)
class PlatePiece(MeshSpecification):
    """What is meshed is half the thickness and half the length, unless it says whole.

    Faces: "middle" (x symmetry), "centre" (y symmetry), "back" (the far face or z symmetry), "end" and "flange_end"
    (loaded), "edge", "flange", "surface" (the plate's near face and its weld), "attachment", "crack" and "root".
    """

    joint: PlateShape
    fineness: float
    is_full_thickness: bool
    is_full_length: bool = False
    loads: Loads = ()

    @property
    def is_full_width(self) -> bool:
        return self.joint.lacks_y_symmetry(self.loads)

    @property
    def sides_of_centre(self) -> tuple[int, ...]:
        """The signs of y on which it has steel."""
        return (1, -1) if self.is_full_width else (1,)

    @property
    def rear(self) -> float:
        return self.joint.toe_to_end - self.joint.length if self.is_full_length else -self.joint.toe_to_centre

    @property
    def back_level(self) -> float:
        return -self.joint.thickness / (1 if self.is_full_thickness else 2)

    @property
    def flange_tips(self) -> tuple[float, float]:
        """The z between which the model's flanges lie."""
        assert self.joint.girder is not None
        middle = self.joint.groove_depth - self.joint.dimensions.plate_thickness / 2
        half = self.joint.girder.flange_width / 2
        return middle - half if self.is_full_thickness else self.back_level, middle + half

    @cached_property
    def fronts(self) -> list[Front]:
        return self.joint.fronts(self.loads) if self.joint.crack else []

    @property
    def built_fronts(self) -> list[Front]:
        """Those of the solid before it is warped."""
        return self.fronts

    def add_face(self, ground: Ground) -> Face:
        """One face of the plate, with what stands on it."""
        return bare_face(ground)

    @property
    def noded_reach(self) -> float:
        """How far across an uncracked model has nodes on the crack's line, which give a smooth surface profile."""
        return 1.0
