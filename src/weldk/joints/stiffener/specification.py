"""A stiffener and its two welds as faces standing on the plate, and where they need small elements."""

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.specification import SizeField, line_size_field
from weldk.joints.plate.piece import Face, Ground, Root
from weldk.joints.welded.specification import WeldedSpecification
from weldk.joints.welded.surface import add_profile, foot_and_crown, record_edges

_BESIDE = 3.0  # thicknesses


class StiffenerSpecification(WeldedSpecification):
    @property
    def toe_reach(self) -> float:
        return self.joint.weld_reach

    @property
    def noded_reach(self) -> float:
        return self.toe_reach

    def add_attachment(self, ground: Ground) -> Face:
        joint = self.joint
        shapes = ground.shapes
        low, high = ground.across
        far, near = joint.footprint.ends
        weld_faces = []
        profiles = []
        welds = [(near, 1), (far, -1)] if self.is_full_length else [(near, 1)]
        for x, outward in welds:
            start = add_profile(ground, joint.weld, x, low, outward)
            (_, end), (_, face), *_ = shapes.occ.extrude([(1, start)], 0, high - low, 0)
            weld_faces.append(face)
            profiles.append((start, end))
        record_edges(ground, weld_faces)
        # At the low and at the high side, each from the near toe to the rear.
        overs, bases = zip(
            *(self._section(ground, y, [pair[y == high] for pair in profiles]) for y in (low, high)), strict=True
        )
        corners = [ground.at(ground.rear, y, 0 if self.is_full_length else joint.groove_depth) for y in (low, high)]

        skins = [shapes.face(*ground.start[::-1], ground.ahead, overs[1][0], overs[0][0])]
        if self.is_full_length:
            skins.append(shapes.face(overs[0][-1], overs[1][-1], corners[1], corners[0]))
        walls = range(1, 4 if self.is_full_length else 3)
        other_faces = [shapes.face(*overs[0][i : i + 2], *overs[1][i : i + 2][::-1]) for i in walls]
        sides = []
        kinds = self._kinds_of_sides()
        for first, over, base, corner, kind in zip(
            (ground.start, [ground.ahead]), overs, bases, corners, kinds, strict=True
        ):
            if kind == "edge":  # the plate's edge is loaded, and the stiffener's end is not
                other_faces.append(shapes.face(*over, *base[::-1]))
            sides.append(list(dict.fromkeys([*first, *(base if kind == "edge" else over), corner])))
        rear = corners[::-1] if self.is_full_length else [corners[1], overs[1][-1], overs[0][-1], corners[0]]
        return Face(
            skins + weld_faces, sides[0], sides[1], rear, other_faces, self._add_root(ground), not self.is_full_length
        )

    def _kinds_of_sides(self) -> tuple[str, str]:
        """What the stiffener meets at its low and its high side."""
        high = "flange" if self.joint.girder else "edge"
        return high if self.is_full_width else "centre", high

    def _section(self, ground: Ground, y: float, profiles: list[int]) -> tuple[list[int], list[int]]:
        """Its points over the top, and those along its base."""
        joint = self.joint
        inset = self.joint.root_inset
        far, near = joint.footprint.ends
        top = joint.attachment_height + joint.groove_depth
        level = joint.groove_depth
        halves = []
        for profile, x, inward in zip(profiles, (near, far), (-1, 1), strict=False):
            foot, crown = foot_and_crown(ground, profile)
            base = [foot]
            if self._kinds_of_sides()[y > 0] == "edge":
                base += [ground.at(x, y), *([] if inset is None else [ground.at(x + inward * inset, y, level)])]
            halves.append(([foot, crown, ground.at(x, y, top)], base))
        if not self.is_full_length:
            halves.append(([ground.at(ground.rear, y, top)], [ground.at(ground.rear, y, level)]))
        (over, base), (far_over, far_base) = halves
        return over + far_over[::-1], base + far_base[::-1]

    def _add_root(self, ground: Ground) -> Root | None:
        joint = self.joint
        inset = self.joint.root_inset
        if inset is None:
            return None
        far, near = joint.footprint.ends
        low, high = ground.across
        near = near - inset
        rear = far + inset if self.is_full_length else ground.rear
        corners = [
            ground.at(x, y, joint.groove_depth) for x, y in ((near, low), (near, high), (rear, high), (rear, low))
        ]
        at_end, at_high, at_rear, at_low = ground.shapes.edges(*corners, corners[0])
        rims = [at_end]
        in_sides = []
        if self.is_full_length:
            rims.append(at_rear)
        else:
            in_sides.append(("rear", at_rear))
        if joint.girder:
            rims += [at_low, at_high]
        elif not self.is_full_width:
            in_sides.append(("low", at_low))
        return Root(corners, rims, in_sides)

    def _across(self) -> Floats:
        """Where the toe matters: about the centre line, or beside the crack and closest at its ends."""
        joint = self.joint
        crack = self.joint.crack
        if crack is None:
            across = joint.toe_line()[:, 1]
            return np.union1d(across, -across) if self.is_full_width else across
        beyond = max(joint.weld.leg_plate, min(crack.front_depth or joint.thickness, crack.half_length))
        steps = np.geomspace(joint.weld.toe_radius / 2, max(crack.half_length, beyond), 7)
        half = np.concatenate([[0], crack.half_length + np.concatenate([-steps, [0], steps.clip(max=beyond)])]).clip(0)
        low = joint.edges[0] if self.is_full_width else 0
        high = joint.edges[1]
        return np.unique(np.clip(crack.middle + np.concatenate([-half, half]), low, high).round(6))

    def toe_stations(self) -> list[tuple[Floats, Floats]]:
        across = self._across()
        return [(np.outer(across, [0, 1, 0]), np.zeros(len(across)))]

    def root_size_fields(self, level: float, leg: float) -> list[SizeField]:
        joint = self.joint
        inset = self.joint.root_inset
        across = self._across()
        near = joint.footprint.ends[1] - (inset or 0)
        low = joint.edges[0] if self.is_full_width else 0
        size_fields = [line_size_field([near, low, level], [near, joint.edges[1], level], 4 * leg / self.fineness**0.5)]
        # Coarse elements along the weld are stiff, and would draw the load away from the fine ones beside them.
        beside = np.clip(across[[0, -1]] + _BESIDE * joint.thickness * np.array([-1, 1]), low, joint.edges[1])
        size = min(leg / 3, joint.thickness / 6) / self.fineness
        for x in (0,) if inset is None else (0, near):
            line = np.array([[x, y, level] for y in beside])
            size_fields.append(SizeField(line, np.full(2, size), along=np.full(2, 5 * size)))
        if inset is not None:
            size = min(leg / 5, joint.attachment_length / 3) / self.fineness
            ends = across[[0, -1]]
            size_fields.append(
                SizeField(np.array([[near, y, level] for y in ends]), np.full(2, size), along=np.full(2, 5 * size))
            )
        return size_fields
