"""What any welded attachment adds to the model of a plate."""

import math
from abc import abstractmethod
from functools import partial

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.front import Front, onto_nearest
from weldk.geometry.part import Loads
from weldk.geometry.specification import Projection, Source
from weldk.joints.plate.piece import Face, Ground
from weldk.joints.plate.specification import PlateRecipe
from weldk.joints.welded.surface import pressed_width
from weldk.joints.welded.welded import WeldedPlate


class WeldedRecipe(PlateRecipe):
    body: WeldedPlate

    @abstractmethod
    def add_attachment(self, ground: Ground) -> Face: ...

    @abstractmethod
    def toe_stations(self) -> list[tuple[Floats, Floats]]:
        """Runs of points along the toe, each with how much larger in mm its elements may be for being far off."""

    @abstractmethod
    def root_sources(self, level: float, leg: float) -> list[Source]:
        """At the near end of the attachment, whose base is at z = `level`. `leg` is the shorter one."""

    @property
    def _has_back_attachment(self) -> bool:
        return self.whole_thickness and self.body.toes == 2

    @property
    def built_fronts(self) -> list[Front]:
        return [front.in_flat_plate(self.body.thickness) for front in self.fronts]

    def add_face(self, ground: Ground) -> Face:
        return self.add_attachment(ground) if ground.up > 0 or self._has_back_attachment else super().add_face(ground)

    def projections(self) -> dict[str, Projection]:
        onto = self.body.footprint.onto_surface
        back = {"back": partial(onto, -self.body.thickness, -1)} if self._has_back_attachment else {}
        return {"surface": partial(onto, 0.0, 1)} | back | super().projections()

    def warp(self, points: Floats) -> Floats:
        footprint, thickness, warped = self.body.footprint, self.body.thickness, points.copy()
        warped[:, 2] += footprint.lift(points, points[:, 2], thickness)
        if self._has_back_attachment:
            warped[:, 2] -= footprint.lift(points, -thickness - points[:, 2], thickness)
        if self.body.girder:
            at_tips = np.isclose(points[:, 2:], self.flange_tips).any(axis=1)
            warped[at_tips] = points[at_tips]
        if self.fronts and (moved := self.fronts[0].from_flat(points)) is not None:
            is_on_crack, heights = moved
            warped[is_on_crack, 2] = heights
        elif self.fronts and not self.body.groove_depth:  # one that leans can come under either weld's lift
            is_within = np.abs(points[:, 2] + thickness / 2) < thickness / 2 - 1e-6
            is_on_crack = is_within & (np.abs(self.fronts[0].beside(points)) < 1e-4)
            warped[is_on_crack] = points[is_on_crack]
        return warped

    def attachment_sources(self) -> list[Source]:
        body, crack = self.body, self.body.crack
        sources = self._weld_sources(0.0, 1, is_resolved=True)
        if crack is None:  # the stress peaks up the arc
            size = body.weld.toe_radius / 8 / self.fineness
            for notch in body.notches(self.loads):
                line = notch[
                    len(notch) // 2, np.linspace(0, notch.shape[1] - 1, 5 if is_turned(self.loads) else 2).astype(int)
                ]
                sources.append(Source(line, np.full(len(line), size), along=np.full(len(line), body.weld.leg_plate)))
        levels = [(0.0, 1), (-body.thickness, -1)][: 1 + self._has_back_attachment]
        if self._has_back_attachment:
            sources += self._weld_sources(*levels[1], is_resolved=bool(crack and crack.breaks_both_faces))
        for level, up in levels if self.whole_length else []:
            sources += [source.mirrored(0, -body.toe_to_centre) for source in self._weld_sources(level, up, False)]
        return sources

    def _weld_sources(self, level: float, up: int, is_resolved: bool) -> list[Source]:
        weld, sources = self.body.weld, []
        leg = min(weld.leg_plate, weld.leg_gusset)
        for toe, slack in self.toe_stations():
            sizes, along = self._cracked_sizes(toe) if self.fronts else self._uncracked_sizes(toe)
            sizes = sizes + (slack if self.fronts else 0.25 * slack) if is_resolved else np.inf * sizes
            sizes, along = (np.minimum(values, leg / 2) / self.fineness for values in (sizes, along))
            sources.append(Source(toe + np.array([0, 0, level]), sizes, along=along))
        return sources + self.root_sources(level + up * weld.groove_depth, leg)

    def _uncracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        """Across and along the toe, at normal quality."""
        weld = self.body.weld
        # A wide arc takes up much of the leg, and the stress along it then changes within less than its radius.
        radius = min(weld.toe_radius, math.sqrt(0.125 * weld.leg_plate * weld.toe_radius))
        return np.minimum(radius / 20 + 0.08 * np.abs(toe[:, 1]), radius / 14), np.full(
            len(toe), self.body.weld.leg_plate
        )

    def _cracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        weld = self.body.weld
        to_front = np.linalg.norm(toe - onto_nearest(self.fronts, toe), axis=1)
        ends = np.vstack([front.point(np.array(front.span)[list(front.free_ends)]) for front in self.fronts])
        to_end = np.linalg.norm(toe[:, None] - ends, axis=2).min(axis=1)
        # The mouth runs beside the weld's edge, and elements must fit between the two.
        return np.minimum(weld.toe_radius / 4 + 0.2 * to_front, 2 * pressed_width(weld)), 0.55 * to_end


def is_turned(loads: Loads) -> bool:
    """Whether the largest nominal stress may be in another direction than along the plate."""
    return "shear" in loads or "transverse" in loads
