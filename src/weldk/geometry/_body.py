"""A joint, its weld and its crack, checked against each other."""

import math
from dataclasses import dataclass

from weldk._errors import InputError, require_range
from weldk.geometry._crack import ASPECT_RANGE, SMALLEST_CRACK, Crack
from weldk.geometry._front import EllipticalFront, Front, StraightFront
from weldk.geometry._joint import Joint
from weldk.geometry._weld import Weld

DEEPEST_FRACTION = 0.95  # of the available thickness
LONGEST_FRACTION = 0.95  # of the width


@dataclass(frozen=True)
class Body:
    joint: Joint
    weld: Weld | None = None
    crack: Crack | None = None

    def __post_init__(self) -> None:
        joint, weld = self.joint, self.weld
        attached = 0.0
        if joint.type == "gusset":
            if weld is None:
                raise InputError("a gusset joint needs [weld], or a joint.preset that fills it")
            narrowest = joint.gusset_thickness + 2 * weld.leg_plate + 2
            why = "the gusset and its weld must fit on the plate"
            require_range("joint.plate_width", joint.plate_width, narrowest, 10_000, why=why)
            why = "the gusset must stand above its weld"
            require_range("joint.gusset_height", joint.gusset_height, weld.leg_gusset + 1, 2000, why=why)
            attached = joint.gusset_length + 2 * weld.leg_plate
        shortest = attached + max(joint.plate_width, 4 * joint.plate_thickness)
        why = "the loaded ends must be clear of the joint"
        require_range("joint.plate_length", joint._length, shortest, 50_000, why=why)
        if self.crack is not None:
            self._check_crack(self.crack)

    def _check_crack(self, crack: Crack) -> None:
        longest = LONGEST_FRACTION * self.joint.plate_width / 2
        why = "the crack must end within the plate's width"
        require_range("crack.half_length", crack.half_length, SMALLEST_CRACK, longest, why=why)
        if crack.through:
            return
        if self.crack_sides == 2 and not self.joint._has_equal_faces:
            raise InputError("crack.sides = 2 needs a toe on both faces; allowed with one gusset: 1")
        if crack.depth is None:
            return
        why = f"crack.sides = {self.crack_sides} leaves {self.available_thickness:g} mm for a crack"
        deepest = DEEPEST_FRACTION * self.available_thickness
        require_range("crack.depth", crack.depth, SMALLEST_CRACK, deepest, why=why)
        flattest, tallest = ASPECT_RANGE
        why = f"depth ÷ half_length must be {flattest:g} to {tallest:g}"
        shortest, longest = crack.depth / tallest, min(longest, crack.depth / flattest)
        require_range("crack.half_length", crack.half_length, shortest, longest, why=why)
        steepest = math.degrees(math.atan(0.9 * self.toe_to_centre / crack.depth))
        why = "the crack must not reach the middle of the gusset"
        require_range("crack.inclination", crack.inclination, 0, steepest, "degrees", why)

    @property
    def crack_sides(self) -> int:
        if self.crack is not None and self.crack.sides is not None:
            return self.crack.sides
        return self.joint.gusset_sides if self.weld else 1

    @property
    def available_thickness(self) -> float:
        """How deep a crack can grow before it meets the far face or its twin, in mm."""
        return self.joint.plate_thickness / self.crack_sides

    @property
    def toe_to_centre(self) -> float:
        """From the crack plane back to the model's plane of symmetry, in mm."""
        if self.weld is None:
            return self.joint._length / 2
        return self.weld.leg_plate + self.joint.gusset_length / 2

    @property
    def toe_to_end(self) -> float:
        """From the crack plane to the loaded end, in mm."""
        half = self.joint._length / 2
        return half if self.weld is None else half - self.toe_to_centre

    @property
    def is_symmetric_in_thickness(self) -> bool:
        one_sided = self.crack is not None and not self.crack.through and self.crack_sides == 1
        return self.joint._has_equal_faces and not one_sided

    def front(self, whole_thickness: bool = True) -> Front:
        """The crack's front. That of a through crack ends at mid-thickness in a half-thickness model."""
        crack, half_width = self.crack, self.joint.plate_width / 2
        if crack is None:
            raise InputError("the case has no [crack]")
        if crack.through:
            return StraightFront(crack.half_length, self.joint.plate_thickness, half_width, whole_thickness)
        if crack.depth is None:
            raise InputError("crack.depth is missing; give it, or crack.through = true")
        lean = math.radians(crack.inclination)
        room = (self.toe_to_centre, half_width, self.available_thickness)
        return EllipticalFront(crack.depth / math.cos(lean), crack.half_length, lean, room)
