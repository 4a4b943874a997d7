"""A sketch as plain values, which a family of joints makes and a report paints. Lengths in mm."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from weldk.core.types import Floats

Point: TypeAlias = tuple[float, float]
Coordinates: TypeAlias = Sequence[float] | Floats
Fill: TypeAlias = Literal["plate", "attachment", "weld", "crack", "air"]


@dataclass(frozen=True, eq=False)
class Area:
    x: Coordinates
    y: Coordinates
    fill: Fill = "plate"


@dataclass(frozen=True, eq=False)
class Slit:
    """A crack or an unfused face, seen edge on."""

    x: Coordinates
    y: Coordinates
    is_crack: bool = True


@dataclass(frozen=True)
class Dimension:
    """Its label is above or to the right, or with `side` -1 below or to the left."""

    start: Point
    end: Point
    label: str
    side: int = 1


@dataclass(frozen=True)
class Callout:
    """A label at `place`, with a line to `target`. With no label it is the arrow of a load."""

    target: Point
    place: Point
    label: str = ""


Mark: TypeAlias = Area | Slit | Dimension | Callout


@dataclass(frozen=True)
class Panel:
    """`room` are points that must be in view too, so that labels fit."""

    title: str
    marks: list[Mark]
    room: list[Point] = field(default_factory=list)
    width: float = 1.0


@dataclass(frozen=True)
class View:
    """A 3D picture is seen from `direction`, with `reach` mm either side of `focus`."""

    focus: tuple[float, float, float]
    direction: tuple[float, float, float]
    reach: float


def box(x: Point, y: Point, fill: Fill = "plate") -> Area:
    return Area([x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]], fill)
