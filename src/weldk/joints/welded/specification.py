"""What any welded attachment adds to the model of a plate."""

import math
from abc import abstractmethod
from functools import partial

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.front import Front, onto_nearest
from weldk.geometry.part import Loads
from weldk.geometry.specification import Projection, SizeField
from weldk.joints.plate.piece import Face, Ground
from weldk.joints.plate.specification import PlateSpecification
from weldk.joints.welded.surface import pressed_width
from weldk.joints.welded.welded import WeldedPlate


class WeldedSpecification(PlateSpecification):
    joint: WeldedPlate

    @abstractmethod
    def add_attachment(self, ground: Ground) -> Face: ...

    @abstractmethod
    def toe_stations(self) -> list[tuple[Floats, Floats]]:
        """Runs of points along the toe, each with how much larger in mm its elements may be for being far off."""

    @abstractmethod
    def root_size_fields(self, level: float, leg: float) -> list[SizeField]:
        """At the near end of the attachment, whose base is at z = `level`. `leg` is the shorter one."""

    @property
    def _has_back_attachment(self) -> bool:
        return self.is_full_thickness and self.joint.toes == 2

    @property
    def built_fronts(self) -> list[Front]:
        return [front.in_flat_plate(self.joint.thickness) for front in self.fronts]

    def add_face(self, ground: Ground) -> Face:
        return self.add_attachment(ground) if ground.up > 0 or self._has_back_attachment else super().add_face(ground)

    def projections(self) -> dict[str, Projection]:
        onto = self.joint.footprint.onto_surface
        back = {"back": partial(onto, -self.joint.thickness, -1)} if self._has_back_attachment else {}
        return {"surface": partial(onto, 0.0, 1)} | back | super().projections()

    def warp(self, points: Floats) -> Floats:
        footprint = self.joint.footprint
        thickness = self.joint.thickness
        warped = points.copy()
        warped[:, 2] += footprint.lift(points, points[:, 2], thickness)
        if self._has_back_attachment:
            warped[:, 2] -= footprint.lift(points, -thickness - points[:, 2], thickness)
        if self.joint.girder:
            at_tips = np.isclose(points[:, 2:], self.flange_tips).any(axis=1)
            warped[at_tips] = points[at_tips]
        if self.fronts and (moved := self.fronts[0].from_flat(points)) is not None:
            is_on_crack, heights = moved
            warped[is_on_crack, 2] = heights
        elif self.fronts and not self.joint.groove_depth:  # an inclined one can come under either weld's lift
            is_within = np.abs(points[:, 2] + thickness / 2) < thickness / 2 - 1e-6
            is_on_crack = is_within & (np.abs(self.fronts[0].beside(points)) < 1e-4)
            warped[is_on_crack] = points[is_on_crack]
        return warped

    def attachment_size_fields(self) -> list[SizeField]:
        joint = self.joint
        crack = self.joint.crack
        size_fields = self._weld_size_fields(0.0, 1, is_resolved=True)
        if crack is None:  # the stress peaks up the arc
            size = joint.weld.toe_radius / 8 / self.fineness
            for notch in joint.notches(self.loads):
                line = notch[
                    len(notch) // 2, np.linspace(0, notch.shape[1] - 1, 5 if is_turned(self.loads) else 2).astype(int)
                ]
                size_fields.append(
                    SizeField(line, np.full(len(line), size), along=np.full(len(line), joint.weld.leg_plate))
                )
        levels = [(0.0, 1)]  # of each toe, with the way out of the plate
        if self._has_back_attachment:
            levels.append((-joint.thickness, -1))
            size_fields += self._weld_size_fields(*levels[1], is_resolved=bool(crack and crack.breaks_both_faces))
        for level, up in levels if self.is_full_length else []:
            size_fields += [
                size_field.mirrored(0, -joint.toe_to_centre) for size_field in self._weld_size_fields(level, up, False)
            ]
        return size_fields

    def _weld_size_fields(self, level: float, up: int, is_resolved: bool) -> list[SizeField]:
        weld = self.joint.weld
        size_fields = []
        leg = min(weld.leg_plate, weld.leg_gusset)
        for toe, slack in self.toe_stations():
            sizes, along = self._cracked_sizes(toe) if self.fronts else self._uncracked_sizes(toe)
            sizes = sizes + (slack if self.fronts else 0.25 * slack) if is_resolved else np.inf * sizes
            sizes, along = (np.minimum(values, leg / 2) / self.fineness for values in (sizes, along))
            size_fields.append(SizeField(toe + np.array([0, 0, level]), sizes, along=along))
        return size_fields + self.root_size_fields(level + up * weld.groove_depth, leg)

    def _uncracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        """Across and along the toe, at normal quality."""
        weld = self.joint.weld
        # A wide arc takes up much of the leg, and the stress along it then changes within less than its radius.
        radius = min(weld.toe_radius, math.sqrt(0.125 * weld.leg_plate * weld.toe_radius))
        return np.minimum(radius / 20 + 0.08 * np.abs(toe[:, 1]), radius / 14), np.full(
            len(toe), self.joint.weld.leg_plate
        )

    def _cracked_sizes(self, toe: Floats) -> tuple[Floats, Floats]:
        weld = self.joint.weld
        to_front = np.linalg.norm(toe - onto_nearest(self.fronts, toe), axis=1)
        ends = np.vstack([front.point(np.array(front.span)[list(front.free_ends)]) for front in self.fronts])
        to_end = np.linalg.norm(toe[:, None] - ends, axis=2).min(axis=1)
        # The mouth runs beside the weld's edge, and elements must fit between the two.
        return np.minimum(weld.toe_radius / 4 + 0.2 * to_front, 2 * pressed_width(weld)), 0.55 * to_end


def is_turned(loads: Loads) -> bool:
    """Whether the largest nominal stress may be in another direction than along the plate."""
    return "shear" in loads or "transverse" in loads
