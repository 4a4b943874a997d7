"""A plain plate: its limits, symmetry, supports and loads."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import Floats, Mask
from weldk.display.drawing import Panel, View
from weldk.geometry.front import Front
from weldk.geometry.solid import Loads, Traction
from weldk.joints.crack_site import Extent
from weldk.joints.cracked_joint import Body
from weldk.joints.plate import loads as plate_loads
from weldk.joints.plate import sketch as plate_sketch
from weldk.joints.plate.specification import PlateRecipe
from weldk.mesh.mesh import Mesh


class Plate(Body):
    """The crack is in the middle. A family with an attachment overrides what that changes."""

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
    recipe_class: ClassVar[type[PlateRecipe]] = PlateRecipe

    def check_fit(self) -> None:
        shortest = self.between_toes + max(self.width, 4 * self.thickness)
        require_range(
            "joint.plate_length", self.length, shortest, 50_000, why=say("the loaded ends must be clear of the joint")
        )
        if self.girder:
            why = say("the flanges must stand out from the web")
            least = self.joint.plate_thickness + 2 * self.least_outstand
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
        if self.joint.plate_length is not None:
            return self.joint.plate_length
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

    def has_whole_thickness(self, loads: Loads) -> bool:
        return "bending" in loads or not self._is_symmetric_in_thickness

    def has_whole_width(self, loads: Loads) -> bool:
        is_off_centre = self.crack is not None and self.crack.is_lopsided
        return is_off_centre or self.girder is not None or not {"in_plane_bending", "shear"}.isdisjoint(loads)

    def has_whole_length(self, loads: Loads) -> bool:
        return "shear" in loads or (self.crack is not None and self.crack_ends == 1)

    def recipe(self, fineness: float, loads: Loads) -> PlateRecipe:
        # Where only the load has no symmetry, half is meshed and mirrored, which also gives the second of two cracks.
        is_open_on_both = self.crack is not None and self.crack.breaks_both_faces
        mirrors_thickness = "bending" in loads and self._is_symmetric_in_thickness and not is_open_on_both
        mirrors_length = "shear" in loads and self.crack is not None and self.crack_ends == 2 and self.has_weld
        return self.recipe_class(
            self,
            fineness,
            self.has_whole_thickness(loads) and not mirrors_thickness,
            self.has_whole_length(loads) and not mirrors_length,
            loads,
        )

    def fronts(self, loads: Loads = ()) -> list[Front]:
        if self.crack is None:
            raise InputError("the case has no [crack]")
        return self.crack.fronts(self, Extent(self.has_whole_width(loads), self.has_whole_thickness(loads)))

    def supports(self, mesh: Mesh, loads: Loads) -> Mask:
        wholes = self.has_whole_length(loads), self.has_whole_width(loads), self.has_whole_thickness(loads)
        planes = {face: axis for axis, face in enumerate(("middle", "centre", "back")) if not wholes[axis]}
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

    def view(self) -> View:
        return View((-0.1 * self.thickness, 0, -0.05 * self.thickness), (1, -1.1, 0.7), 0.65 * self.thickness)
