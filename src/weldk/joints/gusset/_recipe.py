"""What a gusset and its weld add to the model of a plate."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from weldk._types import Floats
from weldk.joints.gusset._attachment import add_attachment, lift, onto_surface, pressed_width
from weldk.joints.plate._recipe import Attachment, PlateRecipe
from weldk.mesh._recipe import Projection, Source, line_source
from weldk.mesh._shapes import Shapes

if TYPE_CHECKING:
    from weldk.joints.gusset._gusset import Gusset

_TOE_STATIONS = 24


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

    def projections(self) -> dict[str, Projection]:
        onto = partial(onto_surface, self.body.joint, self.body.weld)
        back = {"back": partial(onto, -self.body.thickness, -1)} if self._has_back_gusset else {}
        return super().projections() | {"surface": partial(onto, 0.0, 1)} | back

    def warp(self, points: Floats) -> Floats:
        joint, weld, warped = self.body.joint, self.body.weld, points.copy()
        warped[:, 2] += lift(joint, weld, points, points[:, 2])
        if self._has_back_gusset:
            warped[:, 2] -= lift(joint, weld, points, -joint.plate_thickness - points[:, 2])
        return warped

    def attachment_sources(self) -> list[Source]:
        crack, toe = self.body.crack, self.body.toe_line()
        toe = toe[np.linspace(0, len(toe) - 1, _TOE_STATIONS).round().astype(int)]
        sizes, along = self._uncracked_sizes(toe) if crack is None else self._cracked_sizes(toe)
        sources = self._weld_sources(toe, 0.0, sizes, along)
        if crack is None:  # the stress peaks up the arc
            arc = self.body.notch_points()
            arc = arc[len(arc) // 2, [0, -1]]
            sources.append(Source(arc, np.full(2, self.body.weld.toe_radius / 8 / self.fineness), along=along[:2]))
        if self._has_back_gusset:
            sizes = sizes if crack and crack.through else np.inf * sizes
            sources += self._weld_sources(toe, -self.body.thickness, sizes, along)
        return sources

    def _uncracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        """Across and along the toe, at normal quality.

        Past the corner it leaves the crack's plane, and matters less.
        """
        radius, away = self.body.weld.toe_radius, -toe[:, 0]
        sizes = np.minimum(radius / 20 + 0.08 * toe[:, 1], radius / 14) + 0.25 * away
        return sizes, np.full(len(toe), self.body.weld.leg_plate)

    def _cracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        weld, away = self.body.weld, -toe[:, 0]
        to_front = np.linalg.norm(toe - self.front.project(toe), axis=1)
        to_end = np.linalg.norm(toe - self.front.point(np.zeros(1)), axis=1)
        # The mouth runs beside the weld's edge, and elements must fit between the two.
        sizes = np.minimum(weld.toe_radius / 4 + 0.2 * to_front, 2 * pressed_width(weld)) + away
        return sizes, 0.55 * to_end

    def _weld_sources(self, toe: Floats, level: float, sizes: Floats, along: Floats) -> list[Source]:
        weld, side = self.body.weld, self.toe_reach
        leg, corner = min(weld.leg_plate, weld.leg_gusset), [-weld.leg_plate, side, level]
        sizes, along = (np.minimum(values, leg / 2) / self.fineness for values in (sizes, along))
        root, size = np.array([[-weld.leg_plate, 0, level], corner]), min(leg / 7, side / 2) / self.fineness
        return [
            Source(toe + np.array([0, 0, level]), sizes, along=along),
            Source(root, np.full(2, size), along=np.array([4 * size, size])),
            line_source(corner, [-self.body.toe_to_centre, side, level], 4 * leg / self.fineness**0.5),
        ]
