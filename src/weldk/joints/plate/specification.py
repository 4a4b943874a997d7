"""The model of a plate with its crack: as much of it as its symmetry needs, and the sizes of its elements."""

import math
from typing import Any

from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import (
    Outline,
    Projection,
    Sizing,
    Source,
    crack_projections,
    front_source,
    growth_rate,
    line_source,
)
from weldk.joints.plate.piece import PlatePiece
from weldk.joints.plate.solid import build

_UNCRACKED_GROWTH = 0.44


class PlateRecipe(PlatePiece):
    """With the sizes of its elements."""

    def projections(self) -> dict[str, Projection]:
        return crack_projections(self.fronts)

    def attachment_sources(self) -> list[Source]:
        return []

    @property
    def toe_reach(self) -> float:
        """How far across, in mm, the toe has fine elements in the crack's plane."""
        return 0.0

    def build(self, gmsh: Any) -> Outline:
        return build(self, Shapes(gmsh))

    def sizing(self) -> Sizing:
        body, crack = self.body, self.body.crack
        sources = [front_source(front, self.fineness) for front in self.fronts] + self.attachment_sources()
        if body.has_whole_thickness(self.loads):
            # The plate bends. Elements much wider than it is thick lock in shear, which moves K by several
            # per cent and shows in no check near the front.
            middle, half = (crack.middle, crack.half_length) if crack else (0.0, 1.0)
            low = min(-self.toe_reach, middle - half) if self.whole_width else 0.0
            high, size = max(self.toe_reach, middle + half), 0.6 * body.thickness / self.fineness
            # An attachment draws a moment by its stiffness, against that of the plate far round it.
            slowness = 8.0 if body.has_weld and "bending" in self.loads else 3.6
            sources.append(line_source([0, low, 0], [0, high, 0], size, slowness))
        largest = min(body.width / 3, 40 * body.thickness) / self.fineness**0.5
        if body.girder and "shear" in self.loads:  # its moment changes along it, which wide thin elements lock under
            largest /= 2
        # A stress at a point needs finer elements round it than K, which is an integral.
        growth = _UNCRACKED_GROWTH if crack is None else crack.element_growth
        return Sizing(
            sources, growth_rate(self.fineness, growth), largest, 2 * body.thickness if body.girder else math.inf
        )

    @property
    def mirrors(self) -> list[tuple[str, int]]:
        lacks = {
            ("back", 2): self.body.has_whole_thickness(self.loads) and not self.whole_thickness,
            ("middle", 0): self.body.has_whole_length(self.loads) and not self.whole_length,
        }
        return [plane for plane, is_lacking in lacks.items() if is_lacking]

    @property
    def is_sprawling(self) -> bool:
        return self.body.has_weld and (self.whole_width or self.whole_length or self.body.toe_runs_on)
