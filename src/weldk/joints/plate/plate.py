"""A plain plate, put together from its shape, its mesh, its loads and its sketch."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk.core.types import Floats, Mask
from weldk.display.drawing import Panel
from weldk.geometry.part import Loads, MeshedPart, Traction
from weldk.joints.plate import loads as plate_loads
from weldk.joints.plate import sketch as plate_sketch
from weldk.joints.plate.shape import PlateShape
from weldk.joints.plate.specification import PlateSpecification


class Plate(PlateShape):
    """A family with an attachment overrides what that changes."""

    specification_class: ClassVar[type[PlateSpecification]] = PlateSpecification

    def specification(self, fineness: float, loads: Loads) -> PlateSpecification:
        # Where only the load has no symmetry, half is meshed and mirrored, which also gives the second of two cracks.
        is_open_on_both = self.crack is not None and self.crack.breaks_both_faces
        mirrors_thickness = "bending" in loads and self._is_symmetric_in_thickness and not is_open_on_both
        mirrors_length = "shear" in loads and self.crack is not None and self.crack_ends == 2 and self.has_weld
        return self.specification_class(
            self,
            fineness,
            self.lacks_z_symmetry(loads) and not mirrors_thickness,
            self.lacks_x_symmetry(loads) and not mirrors_length,
            loads,
        )

    def supports(self, mesh: MeshedPart, loads: Loads) -> Mask:
        planes = {plane.face: plane.axis for plane in self.symmetry_planes(loads)}
        if not self.lacks_x_symmetry(loads):  # with no attachment, that face is the far end, and is held as well
            planes["middle"] = 0
        return plate_loads.symmetry_supports(mesh, planes)

    def tractions(self, load: str) -> dict[str, Traction]:
        return plate_loads.tractions(self, load)

    def net_section_stress(
        self, stresses: Mapping[str, float], lost_area: float, half_length: float, offset: float
    ) -> float:
        return plate_loads.net_section_stress(self, stresses, lost_area, half_length, offset)

    def membrane_stress(self, stresses: Mapping[str, float], y: Floats) -> Floats:
        return np.asarray(sum(stress * plate_loads.axial_stress(self, load, y) for load, stress in stresses.items()))

    def sketch(self) -> list[Panel]:
        return plate_sketch.panels(self, [], [])
