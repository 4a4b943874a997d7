"""The shape of a plain plate: its limits, its lengths and its symmetry."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk.core.errors import require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.display.drawing import View
from weldk.geometry.front import Front
from weldk.geometry.part import Loads, SymmetryPlane
from weldk.joints.crack_site import Extent
from weldk.joints.cracked_joint import CrackedJoint


class PlateShape(CrackedJoint):
    """The crack is in the middle."""

    unused_keys: ClassVar[tuple[str, ...]] = (
        "gusset_thickness",
        "gusset_length",
        "gusset_height",
        "gusset_sides",
        "gusset_end_angle",
    )
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        "joint.plate_thickness": (6, 80),
        "joint.plate_width": (80, 2000),
    }

    def check_fit(self) -> None:
        shortest = self.between_toes + max(self.width, 4 * self.thickness)
        require_range(
            "joint.plate_length", self.length, shortest, 50_000, why=say("the loaded ends must be clear of the joint")
        )
        if self.girder:
            why = say("the flanges must stand out from the web")
            least = self.dimensions.plate_thickness + 2 * self.least_outstand
            require_range("girder.flange_width", self.girder.flange_width, least, 3000, why=why)
            why = say("the joint must be clear of the flange, and on the tension side of the neutral axis")
            require_range(
                "girder.gusset_offset", self.girder.gusset_offset, self.least_room, 0.48 * self.width, why=why
            )

    @property
    def least_outstand(self) -> float:
        """Of a flange from the web's face, in mm."""
        return 5.0

    @property
    def least_room(self) -> float:
        """From the centre line to an edge or a flange, in mm."""
        return 5.0

    @property
    def attachment_length(self) -> float:
        """Along the load, in mm."""
        return 0.0

    @property
    def between_toes(self) -> float:
        return self.attachment_length + 2 * self.weld.leg_plate if self.weld else 0.0

    @property
    def length(self) -> float:
        if self.dimensions.plate_length is not None:
            return self.dimensions.plate_length
        return self.attachment_length + max(1200.0, 3 * self.width)

    @property
    def toe_to_centre(self) -> float:
        return self.weld.leg_plate + self.attachment_length / 2 if self.weld else self.length / 2

    @property
    def toe_to_end(self) -> float:
        """From the crack plane to the loaded end, in mm."""
        return self.length / 2 - self.toe_to_centre if self.weld else self.length / 2

    @property
    def toes(self) -> int:
        return 0

    @property
    def leaving_half_length(self) -> float | None:
        return None

    def toe_line(self) -> Floats:
        return np.array([[0.0, 0.0, 0.0], [0.0, 1.0, 0.0]])

    def notches(self, loads: Loads = ()) -> list[Floats]:
        return []

    @property
    def _is_symmetric_in_thickness(self) -> bool:
        is_one_sided = self.crack is not None and not self.crack.breaks_both_faces and self.crack_sides == 1
        return self.has_equal_faces and not is_one_sided

    def lacks_z_symmetry(self, loads: Loads) -> bool:
        return "bending" in loads or not self._is_symmetric_in_thickness

    def lacks_y_symmetry(self, loads: Loads) -> bool:
        is_off_centre = self.crack is not None and self.crack.is_lopsided
        return is_off_centre or self.girder is not None or not {"in_plane_bending", "shear"}.isdisjoint(loads)

    def lacks_x_symmetry(self, loads: Loads) -> bool:
        return "shear" in loads or (self.crack is not None and self.crack_ends == 1)

    def symmetry_planes(self, loads: Loads) -> list[SymmetryPlane]:
        is_cut = {
            SymmetryPlane("middle", 0): self.has_weld and not self.lacks_x_symmetry(loads),
            SymmetryPlane("centre", 1): not self.lacks_y_symmetry(loads),
            SymmetryPlane("back", 2): not self.lacks_z_symmetry(loads),
        }
        return [plane for plane, cuts in is_cut.items() if cuts]

    def fronts(self, loads: Loads = ()) -> list[Front]:
        if self.crack is None:
            return []
        return self.crack.fronts(self, Extent(self.lacks_y_symmetry(loads), self.lacks_z_symmetry(loads)))

    def view(self) -> View:
        return View((-0.1 * self.thickness, 0, -0.05 * self.thickness), (1, -1.1, 0.7), 0.65 * self.thickness)
