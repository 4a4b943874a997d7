"""A plate with transverse stiffeners: its keys, its limits and its toe."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from weldk.core.errors import require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.display.drawing import Callout, Mark, box
from weldk.fatigue.codes import Classes, transverse_classes
from weldk.geometry.part import Loads
from weldk.joints.keys import JOINT_RULES, ONE_OR_TWO, Joint
from weldk.joints.plate import sketch
from weldk.joints.plate.plate import Plate
from weldk.joints.stiffener.specification import StiffenerSpecification
from weldk.joints.welded.surface import Footprint
from weldk.joints.welded.welded import WeldedPlate


@dataclass(frozen=True, kw_only=True)
class StiffenedJoint(Joint):
    """A `Joint` of the type "stiffener". Lengths in mm."""

    type: str = key(say("Type of joint"), default="stiffener", choices=JOINT_RULES)
    stiffener_thickness: float = key(
        say("Stiffener thickness"),
        "mm",
        "t_s",
        range=(2, 200),
        is_basic=True,
        help=say("A stiffener runs across the whole width."),
    )
    stiffener_height: float = key(say("Stiffener height"), "mm", "h", default=150.0, range=(5, 2000), absent_means=150)
    stiffener_sides: int = key(say("Faces with a stiffener"), default=2, choices=ONE_OR_TWO, absent_means=2)


class Stiffener(WeldedPlate):
    """It runs across the whole width. In a girder it is fused to both flanges."""

    dimensions: StiffenedJoint

    keys_class = StiffenedJoint
    specification_class = StiffenerSpecification
    usual_ends = 1  # its two toes are so close that a second crack would shield the first
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        **Plate.tested_range,
        "joint.stiffener_thickness": (6, 40),
        **WeldedPlate.tested_range,
    }
    assumptions = (
        say("Where the face between stiffener and plate is not fused, it has no gap."),
        say("The stiffener carries no load of its own. Its weld is the same all along, and has no scallops."),
    )

    def check_fit(self) -> None:
        super().check_fit()
        why = say("the stiffener must stand above its weld")
        require_range("joint.stiffener_height", self.attachment_height, self.weld.leg_gusset + 1, 2000, why=why)

    @property
    def least_outstand(self) -> float:
        return self.attachment_height + 2

    @property
    def footprint(self) -> Footprint:
        return Footprint(self.weld, self.dimensions.stiffener_thickness, math.inf)

    @property
    def attachment_height(self) -> float:
        return self.dimensions.stiffener_height

    @property
    def toes(self) -> int:
        return self.dimensions.stiffener_sides

    @property
    def leaving_half_length(self) -> float:
        """A crack never leaves this toe."""
        return self.width

    @property
    def toe_runs_on(self) -> bool:
        return True

    @property
    def detail_classes(self) -> Classes:
        return transverse_classes(
            self.between_toes, self.dimensions.stiffener_thickness > self.dimensions.plate_thickness
        )

    def toe_line(self) -> Floats:
        """The stress changes so slowly along it that a short piece stands for all."""
        return np.outer(np.linspace(0, min(4 * self.weld.toe_radius, self.room_across() / 2), 9), [0, 1, 0])

    def notches(self, loads: Loads = ()) -> list[Floats]:
        reach = self.weld_reach
        across = np.linspace(-reach if self.lacks_y_symmetry(loads) else 0, reach, 48)
        return [self.arc_over(np.outer(across, [0, 1, 0]), np.array([1, 0, 0]))]

    def in_plan(self) -> list[Mark]:
        half = self.attachment_length / 2
        above = sketch.plan_edges(self)[1]
        label = f"{self.attachment_length:g} × {self.attachment_height:g}"
        return [
            box((-self.toe_to_centre, self.toe_to_centre), self.edges, "weld"),
            box((-half, half), self.edges, "attachment"),
            Callout((0, above), (0.04 * self.length, above + 0.04 * self.length), label),
        ]
