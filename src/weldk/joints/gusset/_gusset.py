"""A plate with gussets: its limits, its toe and its sketch."""

import math
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk._drawing import Area, Callout, Dimension, Mark, Panel, Slit, View, box
from weldk._errors import InputError, require_choice, require_range
from weldk._messages import say
from weldk._types import Floats
from weldk.geometry._weld import Weld, arc_point, own_angle, profile_points
from weldk.joints._joint import Joint
from weldk.joints.gusset._recipe import GussetRecipe
from weldk.joints.plate import _sketch
from weldk.joints.plate._plate import Plate

_TOE_POINTS = 40  # on the straight part, and again round the corner


class Gusset(Plate):
    weld: Weld

    unused_keys = ()
    has_weld = True
    recipe_class = GussetRecipe
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        **Plate.tested_range,
        "joint.gusset_thickness": (6, 40),
        "joint.gusset_length": (50, 2000),
        "weld.leg_plate": (4, 16),
        "weld.leg_gusset": (4, 16),
        "weld.toe_radius": (0.2, 5),
        "weld.flank_angle": (100, 155),
    }
    labels: ClassVar[Mapping[str, str]] = {
        "joint.gusset_thickness": say("Gusset thickness"),
        "joint.gusset_length": say("Gusset length"),
        "joint.gusset_height": say("Gusset height"),
        "joint.gusset_sides": say("Faces with a gusset"),
    }
    assumptions = (
        say("The face between gusset and plate is not fused, and has no gap."),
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
        super().check_dimensions(joint)
        require_range("joint.gusset_thickness", joint.gusset_thickness, 2, 200)
        require_range("joint.gusset_length", joint.gusset_length, 10, 10_000)
        require_range("joint.gusset_height", joint.gusset_height, 5, 2000)
        require_choice("joint.gusset_sides", joint.gusset_sides, (1, 2))
        if joint.plate_length is not None:
            require_range("joint.plate_length", joint.plate_length, joint.gusset_length, 50_000)

    def check_fit(self) -> None:
        if not self.weld:
            raise InputError("a gusset joint needs [weld], or a joint.preset that fills it")
        why = say("the gusset and its weld must fit on the plate")
        require_range("joint.plate_width", self.width, 2 * self.weld_reach + 2, 10_000, why=why)
        why = say("the gusset must stand above its weld")
        require_range("joint.gusset_height", self.joint.gusset_height, self.weld.leg_gusset + 1, 2000, why=why)
        super().check_fit()

    @property
    def attachment_length(self) -> float:
        return self.joint.gusset_length

    @property
    def toes(self) -> int:
        return self.joint.gusset_sides

    @property
    def leaving_half_length(self) -> float:
        """Real cracks follow the toe round the corner, to a length of the gusset's thickness plus a leg."""
        return (self.joint.gusset_thickness + self.weld.leg_plate) / 2

    def toe_line(self) -> Floats:
        """From the centre line to the end of the corner."""
        side, leg = self.joint.gusset_thickness / 2, self.weld.leg_plate
        straight = side * np.linspace(0, 1, _TOE_POINTS, endpoint=False) ** 2
        turn = np.linspace(0, math.pi / 2, _TOE_POINTS)
        x = np.concatenate([np.zeros(_TOE_POINTS), leg * (np.cos(turn) - 1)])
        return np.column_stack([x, np.concatenate([straight, side + leg * np.sin(turn)]), np.zeros(len(x))])

    def notch_points(self) -> Floats:
        """Across the gusset's end, and short of the arc's top, whose stress is far below the peak."""
        weld, across = self.weld, np.linspace(0, self.joint.gusset_thickness / 2, 48)
        arc = (arc_point(weld, slope) for slope in np.linspace(0, 0.85 * own_angle(weld), 18))
        return np.array([[(distance - weld.leg_plate, y, height) for y in across] for distance, height in arc])

    def sketch(self) -> list[Panel]:
        return _sketch.panels(self, self._in_plan(), self._in_section())

    def _in_plan(self) -> list[Mark]:
        joint, above = self.joint, self.width / 2 + 0.03 * self.length
        half, side = joint.gusset_length / 2, joint.gusset_thickness / 2
        label = f"{joint.gusset_length:g} × {joint.gusset_thickness:g} × {joint.gusset_height:g}"
        return [
            box((-self.toe_to_centre, self.toe_to_centre), (-self.weld_reach, self.weld_reach), "weld"),
            box((-half, half), (-side, side), "attachment"),
            Dimension((-half, above), (half, above), label),
        ]

    def _in_section(self) -> list[Mark]:
        weld, (left, right), marks = self.weld, _sketch.section_ends(self), list[Mark]()
        leg, rise, profile = weld.leg_plate, weld.leg_gusset, profile_points(weld)
        for level, up in _sketch.faces(self)[: self.toes]:
            marks.append(box((left, -leg), (level, level + up * 1.5 * rise), "attachment"))
            marks.append(Area([*(profile[:, 0] - leg), -leg], level + up * np.append(profile[:, 1], 0), "weld"))
            marks.append(Slit([left, -leg], [level, level], is_crack=False))
        return [
            *marks,
            Dimension((-leg, 1.15 * rise), (0, 1.15 * rise), f"{leg:g}"),
            Dimension((-1.2 * leg, 0), (-1.2 * leg, rise), f"{rise:g}", -1),
            Callout((0, 0), (0.4 * right, 0.6 * rise), f"ρ = {weld.toe_radius:g}\nθ = {weld.flank_angle:g}°"),
        ]

    def view(self) -> View:
        leg, thickness = self.weld.leg_plate, self.joint.gusset_thickness
        return View((-0.2 * leg, thickness / 3, -0.1 * leg), (1, -1.1, 0.7), 1.3 * leg + thickness / 4)
