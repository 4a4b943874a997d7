"""A large block with a buried elliptical crack, for which K is known exactly."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.geometry._front import EllipticalFront
from weldk.mesh._recipe import Outline, Projection, Recipe, Sizing, Slit, front_source, growth_rate
from weldk.mesh._shapes import Shapes


@dataclass(frozen=True)
class BlockRecipe(Recipe):
    """The y ≥ 0 half of the block that fills the front's `room`, with faces named as a plate's."""

    front: EllipticalFront
    fineness: float

    def build(self, gmsh: Any) -> Outline:
        shapes, (length, width, height) = Shapes(gmsh), self.front.room
        section = [(0, -height), (width, -height), (width, height), (0, height)]
        middle, end = ([shapes.point(x, y, z) for y, z in section] for x in (-length, length))
        sides = [shapes.face(middle[i - 1], middle[i], end[i], end[i - 1]) for i in range(4)]
        angles = np.array([-math.pi / 2, 0, math.pi / 2])
        top, tip, bottom = (shapes.point(*point) for point in self.front.point(angles))
        curves = [
            shapes.along_front(self.front, tip, top, (0, -math.pi / 2)),
            shapes.along_front(self.front, tip, bottom, (0, math.pi / 2)),
        ]
        surfaces = {
            "middle": [shapes.face(*middle)],
            "end": [shapes.face(*end)],
            "centre": sides[:1],
            "crack": [shapes.face(top, tip, bottom)],
        }
        volume = shapes.solid(sides + surfaces["middle"] + surfaces["end"])
        gmsh.model.mesh.embed(1, [shapes.edge(top, bottom)], 2, sides[0])
        gmsh.model.mesh.embed(2, surfaces["crack"], 3, volume)
        return Outline(surfaces, [Slit("crack", self.front.normal, curves)])

    def projections(self) -> dict[str, Projection]:
        return {"crack": self.front.project}

    def sizing(self) -> Sizing:
        source = front_source(self.front, self.fineness)
        return Sizing([source], growth_rate(self.fineness), min(self.front.room) / 2)
