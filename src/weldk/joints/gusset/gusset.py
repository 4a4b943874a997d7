"""A plate with gussets: its limits, its toe and its sketch."""

import math
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk.core.errors import require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.display.drawing import Dimension, Mark, box
from weldk.fatigue.codes import Classes, longitudinal_classes
from weldk.geometry.part import Loads
from weldk.geometry.weld import groove_width
from weldk.joints.gusset.specification import GussetSpecification
from weldk.joints.keys import Joint
from weldk.joints.plate import sketch
from weldk.joints.plate.plate import Plate
from weldk.joints.welded.specification import is_turned
from weldk.joints.welded.surface import Footprint
from weldk.joints.welded.welded import WeldedPlate

_TOE_POINTS = 40  # on the straight part, and again round the corner


class Gusset(WeldedPlate):
    unused_keys = ()
    specification_class = GussetSpecification
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        **Plate.tested_range,
        "joint.gusset_thickness": (6, 40),
        "joint.gusset_length": (50, 2000),
        **WeldedPlate.tested_range,
    }
    assumptions = (
        say("Where the face between gusset and plate is not fused, it has no gap."),
        say(
            "Reconstructed from PWRI report No. 597: the toe is where the arc meets the plate, one leg from the gusset."
        ),
        say(
            "Reconstructed: the specimens' gussets are 150 mm high, and those of the size-effect study 1200 and 2000 "
            "mm long."
        ),
    )

    @classmethod
    def check_dimensions(cls, joint: Joint) -> None:
        if joint.plate_length is not None:
            require_range("joint.plate_length", joint.plate_length, joint.gusset_length, 50_000)

    def check_fit(self) -> None:
        super().check_fit()
        joint = self.dimensions
        why = say("the gusset and its weld must fit on the plate")
        require_range("joint.plate_width", self.width, 2 * self.least_room, 10_000, why=why)
        why = say("the gusset must stand above its weld")
        require_range("joint.gusset_height", joint.gusset_height, self.weld.leg_gusset + 1, 2000, why=why)
        flattest = math.degrees(math.atan2(joint.gusset_height - self.weld.leg_gusset, joint.gusset_length / 2 - 1))
        why = say("the two cut ends must not meet below joint.gusset_height")
        require_range("joint.gusset_end_angle", joint.gusset_end_angle, flattest, 90, "degrees", why)

    @property
    def least_room(self) -> float:
        return self.weld_reach + groove_width(self.weld) + 1

    @property
    def footprint(self) -> Footprint:
        return Footprint(self.weld, self.dimensions.gusset_length, self.dimensions.gusset_thickness / 2)

    @property
    def attachment_height(self) -> float:
        return self.dimensions.gusset_height

    @property
    def end_slope(self) -> float:
        return math.tan(math.radians(90 - self.dimensions.gusset_end_angle))

    @property
    def toes(self) -> int:
        return self.dimensions.gusset_sides

    @property
    def leaving_half_length(self) -> float:
        """Real cracks follow the toe round the corner, to a length of the gusset's thickness plus a leg."""
        return (self.dimensions.gusset_thickness + self.weld.leg_plate) / 2

    @property
    def detail_classes(self) -> Classes:
        return longitudinal_classes(self.dimensions.gusset_length)

    def toe_line(self) -> Floats:
        """From the centre line to the end of the corner."""
        side = self.dimensions.gusset_thickness / 2
        leg = self.weld.leg_plate
        straight = side * np.linspace(0, 1, _TOE_POINTS, endpoint=False) ** 2
        turn = np.linspace(0, math.pi / 2, _TOE_POINTS)
        x = np.concatenate([np.zeros(_TOE_POINTS), leg * (np.cos(turn) - 1)])
        return np.column_stack([x, np.concatenate([straight, side + leg * np.sin(turn)]), np.zeros(len(x))])

    def notches(self, loads: Loads = ()) -> list[Floats]:
        """Across the gusset's end and, if the stress may come from aside, round its corner."""
        side = self.footprint.side
        leg = self.weld.leg_plate
        patches = [self.arc_over(np.outer(np.linspace(0, side, 48), [0, 1, 0]), np.array([1, 0, 0]))]
        if is_turned(loads):
            turn = np.linspace(0, math.pi / 2, 48)
            outward = np.column_stack([np.cos(turn), np.sin(turn), np.zeros(len(turn))])
            patches.append(self.arc_over(leg * outward + [-leg, side, 0], outward))
        return patches + ([patch * [1, -1, 1] for patch in patches] if self.lacks_y_symmetry(loads) else [])

    def in_plan(self) -> list[Mark]:
        joint = self.dimensions
        above = sketch.plan_edges(self)[1] + 0.03 * self.length
        half = joint.gusset_length / 2
        side = joint.gusset_thickness / 2
        label = f"{joint.gusset_length:g} × {joint.gusset_thickness:g} × {joint.gusset_height:g}"
        if self.end_slope:
            label += f", {joint.gusset_end_angle:g}°"
        return [
            box((-self.toe_to_centre, self.toe_to_centre), (-self.weld_reach, self.weld_reach), "weld"),
            box((-half, half), (-side, side), "attachment"),
            Dimension((-half, above), (half, above), label),
        ]
