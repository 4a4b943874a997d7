"""What a gusset and its weld add to the model of a plate."""

from typing import TYPE_CHECKING

import numpy as np

from weldk._types import Floats
from weldk.joints.gusset._attachment import add_attachment, lift, pressed_width
from weldk.joints.plate._recipe import Attachment, PlateRecipe
from weldk.mesh._recipe import Source, line_source
from weldk.mesh._shapes import Shapes

if TYPE_CHECKING:
    from weldk.joints.gusset._gusset import Gusset


class GussetRecipe(PlateRecipe):
    body: "Gusset"

    @property
    def _has_back_gusset(self) -> bool:
        return self.whole_thickness and self.body.toes == 2

    @property
    def toe_reach(self) -> float:
        return self.body.joint.gusset_thickness / 2

    @property
    def noded_reach(self) -> float:
        return self.toe_reach + self.body.weld.leg_plate / 2

    def add_attachment(self, shapes: Shapes, level: float, up: int) -> Attachment:
        if up < 0 and not self._has_back_gusset:
            return super().add_attachment(shapes, level, up)
        return add_attachment(shapes, self.body.joint, self.body.weld, level, up)

    def warp(self, points: Floats) -> Floats:
        joint, weld, warped = self.body.joint, self.body.weld, points.copy()
        warped[:, 2] += lift(joint, weld, points, points[:, 2])
        if self._has_back_gusset:
            warped[:, 2] -= lift(joint, weld, points, -joint.plate_thickness - points[:, 2])
        return warped

    def attachment_sources(self) -> list[Source]:
        crack, sizes = self.body.crack, self._toe_sizes()
        sources = self._weld_sources(0.0, sizes)
        if self._has_back_gusset:
            sources += self._weld_sources(-self.body.thickness, sizes if crack and crack.through else np.inf * sizes)
        return sources

    def _toe_sizes(self) -> Floats:
        """Sizes at normal quality along the toe line."""
        toe, weld = self.body.toe_line(), self.body.weld
        # Past the corner the toe leaves the crack plane, and matters less and less.
        away = -toe[:, 0]
        if self.body.crack is None:
            return np.asarray(np.minimum(weld.toe_radius / 14 + 0.08 * toe[:, 1], weld.toe_radius / 5) + 0.3 * away)
        to_front = np.linalg.norm(toe - self.front.point(self.front.nearest(toe)), axis=1)
        # The mouth runs beside the weld's edge, and elements must fit between the two.
        return np.asarray(np.minimum(weld.toe_radius / 5 + 0.15 * to_front, 2 * pressed_width(weld)) + away)

    def _weld_sources(self, level: float, toe_sizes: Floats) -> list[Source]:
        weld, side = self.body.weld, self.toe_reach
        leg, corner = min(weld.leg_plate, weld.leg_gusset), [-weld.leg_plate, side, level]
        toe = self.body.toe_line() + np.array([0, 0, level])
        return [
            Source(toe, np.minimum(toe_sizes, leg / 2.5) / self.fineness),
            line_source([-weld.leg_plate, 0, level], corner, min(leg / 5, side / 2) / self.fineness),
            line_source(corner, [-self.body.toe_to_centre, side, level], 4 * leg / self.fineness**0.5),
        ]
