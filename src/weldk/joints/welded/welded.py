"""What a plate has from any welded attachment: a toe arc, perhaps a groove, a root, and their sketch."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.types import Floats
from weldk.display.drawing import Area, Callout, Dimension, Mark, Panel, Slit, View
from weldk.geometry.weld import Weld, arc_point, groove_width, height_beyond_toe, own_angle, profile_points
from weldk.joints.plate import sketch as plate_sketch
from weldk.joints.plate.plate import Plate
from weldk.joints.welded.surface import Footprint

_NARROWEST_ROOT = 1.0  # mm


class WeldedPlate(Plate):
    weld: Weld

    has_weld = True
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {
        "weld.leg_plate": (4, 16),
        "weld.leg_gusset": (4, 16),
        "weld.toe_radius": (0.2, 5),
        "weld.flank_angle": (100, 155),
    }

    def check_fit(self) -> None:
        if not self.weld:
            raise InputError("a {type} joint needs [weld], or a joint.preset that fills it", type=self.dimensions.type)
        why = say("a groove takes at most a fifth of the plate")
        require_range("weld.groove_depth", self.groove_depth, 0, self.dimensions.plate_thickness / 5, why=why)
        super().check_fit()

    @property
    @abstractmethod
    def footprint(self) -> Footprint: ...

    @property
    @abstractmethod
    def attachment_height(self) -> float: ...

    @property
    def attachment_length(self) -> float:
        return self.footprint.length

    @property
    def root_inset(self) -> float | None:
        """How far the root is fused from each edge, in mm, or None if all of it is. A sliver is widened."""
        half = min(self.footprint.side, self.footprint.length / 2)
        return None if self.weld.penetration >= half else min(self.weld.penetration, half - _NARROWEST_ROOT / 2)

    def face_height(self, x: Floats | float, y: Floats) -> Floats:
        return height_beyond_toe(self.weld, self.footprint.distance(np.column_stack(np.broadcast_arrays(x, y))))

    def arc_over(self, toe: Floats, outward: Floats) -> Floats:
        """Points (round the arc, along the toe, axis), short of the arc's top, whose stress is far below the peak."""
        weld = self.weld
        # In a groove the peak can be at the bottom or just outside it.
        slopes = np.linspace(-0.1 if self.groove_depth > 0.01 * weld.toe_radius else 0, 0.85 * own_angle(weld), 18)
        arc = (arc_point(weld, slope) for slope in slopes)
        return np.array([toe + (distance - weld.leg_plate) * outward + [0, 0, height] for distance, height in arc])

    @property
    def end_slope(self) -> float:
        """How far the attachment's end leans back for each mm of height above the weld."""
        return 0.0

    @abstractmethod
    def in_plan(self) -> list[Mark]: ...

    def sketch(self) -> list[Panel]:
        return plate_sketch.panels(self, self.in_plan(), self._in_section())

    def _in_section(self) -> list[Mark]:
        weld = self.weld
        left, right = plate_sketch.section_ends(self)
        marks = list[Mark]()
        leg = weld.leg_plate
        rise = weld.leg_gusset
        profile = profile_points(weld)
        groove = self.groove_depth
        far, near = self.footprint.ends
        top = 1.5 * rise
        left = max(left, far)
        cut_back = min(self.end_slope * (top - rise), leg)
        outline = np.array([(left, 0), (near, 0), (near, rise), (near - cut_back, top), (left, top)])
        wall = np.linspace(-1, 1, 21) * groove_width(weld)
        for level, up in plate_sketch.faces(self)[: self.toes]:
            marks.append(Area(outline[:, 0], level + up * (groove + outline[:, 1]), "attachment"))
            if groove:
                marks.append(Area(wall, level + up * height_beyond_toe(weld, leg + np.abs(wall)), "air"))
            bead = np.vstack([profile[profile[:, 1] >= groove] - [leg, 0], (near, groove)])
            marks.append(Area(bead[:, 0], level + up * bead[:, 1], "weld"))
            if left == far:
                marks.append(Area(far + near - bead[:, 0], level + up * bead[:, 1], "weld"))
            if (inset := self.root_inset) is not None and near - inset > left:
                marks.append(Slit([max(left, far + inset), near - inset], [level + up * groove] * 2, is_crack=False))
        notes = [f"ρ = {weld.toe_radius:g}", f"θ = {weld.flank_angle:g}°", *([f"d = {groove:g}"] if groove else [])]
        if weld.penetration:
            marks.append(Callout((near, groove), (near - leg, -0.4 * self.thickness), f"p = {weld.penetration:g}"))
        return [
            *marks,
            Dimension((-leg, groove + 1.15 * rise), (0, groove + 1.15 * rise), f"{leg:g}"),
            Dimension((-1.2 * leg, groove), (-1.2 * leg, groove + rise), f"{rise:g}", -1),
            Callout((0, 0), (0.4 * right, 0.6 * rise), "\n".join(notes)),
        ]

    def view(self) -> View:
        leg = self.weld.leg_plate
        side = min(self.footprint.side, 2 * self.weld.leg_plate)
        return View((-0.2 * leg, side / 1.5, -0.1 * leg), (1, -1.1, 0.7), 1.3 * leg + side / 2)
