"""The model of a plate with its crack: as much of it as its symmetry needs, and the sizes of its elements."""

import math
from typing import Any

from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import (
    MeshSizes,
    NamedFaces,
    Projection,
    SizeField,
    crack_projections,
    front_size_field,
    growth_rate,
    line_size_field,
)
from weldk.joints.plate.piece import PlatePiece
from weldk.joints.plate.solid import build

_UNCRACKED_GROWTH = 0.44


class PlateSpecification(PlatePiece):
    """With the sizes of its elements."""

    def projections(self) -> dict[str, Projection]:
        return crack_projections(self.fronts)

    def attachment_size_fields(self) -> list[SizeField]:
        return []

    @property
    def toe_reach(self) -> float:
        """How far across, in mm, the toe has fine elements in the crack's plane."""
        return 0.0

    def build(self, gmsh: Any) -> NamedFaces:
        return build(self, Shapes(gmsh))

    def sizing(self) -> MeshSizes:
        joint = self.joint
        crack = self.joint.crack
        size_fields = [front_size_field(front, self.fineness) for front in self.fronts] + self.attachment_size_fields()
        if joint.lacks_z_symmetry(self.loads):
            # The plate bends. Elements much wider than it is thick lock in shear, which moves K by several
            # per cent and shows in no check near the front.
            middle, half = (crack.middle, crack.half_length) if crack else (0.0, 1.0)
            low = min(-self.toe_reach, middle - half) if self.is_full_width else 0.0
            high = max(self.toe_reach, middle + half)
            size = 0.6 * joint.thickness / self.fineness
            # An attachment draws a moment by its stiffness, against that of the plate far round it.
            slowness = 8.0 if joint.has_weld and "bending" in self.loads else 3.6
            size_fields.append(line_size_field([0, low, 0], [0, high, 0], size, slowness))
        largest = min(joint.width / 3, 40 * joint.thickness) / self.fineness**0.5
        if joint.girder and "shear" in self.loads:  # its moment changes along it, which wide thin elements lock under
            largest /= 2
        # A stress at a point needs finer elements round it than K, which is an integral.
        growth = _UNCRACKED_GROWTH if crack is None else crack.element_growth
        return MeshSizes(
            size_fields, growth_rate(self.fineness, growth), largest, 2 * joint.thickness if joint.girder else math.inf
        )

    @property
    def mirrors(self) -> list[tuple[str, int]]:
        lacks = {
            ("back", 2): self.joint.lacks_z_symmetry(self.loads) and not self.is_full_thickness,
            ("middle", 0): self.joint.lacks_x_symmetry(self.loads) and not self.is_full_length,
        }
        return [plane for plane, is_lacking in lacks.items() if is_lacking]

    @property
    def is_sprawling(self) -> bool:
        return self.joint.has_weld and (self.is_full_width or self.is_full_length or self.joint.toe_runs_on)
