"""A plain plate: its limits, symmetry, supports and loads."""

import math
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk._drawing import Panel, View
from weldk._errors import InputError, require_range
from weldk._messages import say
from weldk._types import Floats, Mask
from weldk.geometry._front import EllipticalFront, Front, StraightFront
from weldk.joints._body import Body
from weldk.joints._family import Loads, Traction
from weldk.joints._joint import Joint
from weldk.joints.plate import _sketch
from weldk.joints.plate._recipe import PlateRecipe
from weldk.mesh._mesh import Mesh


class Plate(Body):
    """The crack is in the middle. A family with an attachment overrides what that changes."""

    unused_keys: ClassVar[tuple[str, ...]] = ("gusset_thickness", "gusset_length", "gusset_height", "gusset_sides")
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        "joint.plate_thickness": (6, 80),
        "joint.plate_width": (80, 2000),
    }
    labels: ClassVar[Mapping[str, str]] = {
        "joint.plate_thickness": say("Plate thickness"),
        "joint.plate_width": say("Plate width"),
        "joint.plate_length": say("Plate length"),
    }
    recipe_class: ClassVar[type[PlateRecipe]] = PlateRecipe

    @classmethod
    def check_dimensions(cls, joint: Joint) -> None:
        require_range("joint.plate_thickness", joint.plate_thickness, 2, 300)
        require_range("joint.plate_width", joint.plate_width, 10, 10_000)
        if joint.plate_length is not None:
            require_range("joint.plate_length", joint.plate_length, 10, 50_000)

    def check_fit(self) -> None:
        shortest = self.between_toes + max(self.width, 4 * self.thickness)
        require_range(
            "joint.plate_length", self.length, shortest, 50_000, why=say("the loaded ends must be clear of the joint")
        )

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

    def notch_points(self) -> Floats | None:
        return None

    @property
    def _is_symmetric_in_thickness(self) -> bool:
        is_one_sided = self.crack is not None and not self.crack.through and self.crack_sides == 1
        return self.has_equal_faces and not is_one_sided

    def has_whole_thickness(self, loads: Loads) -> bool:
        return "bending" in loads or not self._is_symmetric_in_thickness

    def recipe(self, fineness: float, loads: Loads) -> PlateRecipe:
        # Bending needs the whole thickness. Mirroring half of it also gives the second of two cracks.
        is_through = self.crack is not None and self.crack.through
        is_mirrored = "bending" in loads and self._is_symmetric_in_thickness and not is_through
        return self.recipe_class(self, fineness, self.has_whole_thickness(loads) and not is_mirrored, is_mirrored)

    def front(self, loads: Loads = ()) -> Front:
        crack = self.crack
        if crack is None:
            raise InputError("the case has no [crack]")
        if crack.through:
            return StraightFront(crack.half_length, self.thickness, self.width / 2, self.has_whole_thickness(loads))
        if crack.depth is None:
            raise InputError("crack.depth is missing; give it, or crack.through = true")
        lean = math.radians(crack.inclination)
        room = (self.toe_to_centre, self.width / 2, self.available_thickness)
        return EllipticalFront(crack.depth / math.cos(lean), crack.half_length, lean, room)

    def supports(self, mesh: Mesh, loads: Loads) -> Mask:
        return symmetry_supports(mesh, self.has_whole_thickness(loads))

    def tractions(self, load: str) -> dict[str, Traction]:
        """σ = 1 for tension, and 1 + 2z/t for bending, which opens the face z = 0."""
        slope = {"tension": 0.0, "bending": 2 / self.thickness}[load]
        return {"end": lambda positions: np.outer(1 + slope * positions[:, 2], [1, 0, 0])}

    def sketch(self) -> list[Panel]:
        return _sketch.panels(self, [], [])

    def view(self) -> View:
        return View((-0.1 * self.thickness, 0, -0.05 * self.thickness), (1, -1.1, 0.7), 0.65 * self.thickness)


def symmetry_supports(mesh: Mesh, whole_thickness: bool) -> Mask:
    """A whole-thickness model is held at one point in z, so its end is free to rotate."""
    fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
    middle = mesh.nodes("middle")
    fixed[middle, 0] = True
    fixed[mesh.nodes("centre"), 1] = True
    if whole_thickness:
        fixed[middle[0], 2] = True
    else:
        fixed[mesh.nodes("back"), 2] = True
    return fixed
