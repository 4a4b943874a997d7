"""A through crack in its joint."""

from dataclasses import replace
from typing import Self

import numpy as np

from weldk.core.messages import caution, say
from weldk.core.reads import note_read
from weldk.cracks.keys import Crack
from weldk.cracks.model import CrackModel
from weldk.cracks.through.through_state import ThroughState
from weldk.display import drawing
from weldk.display.drawing import Mark, box
from weldk.geometry.crack_face import CrackFace
from weldk.geometry.front import Front, StraightFront
from weldk.geometry.shapes import Shapes
from weldk.joints.crack_site import CrackSite, Extent

IN_A_GIRDER = caution("no-jssc", "The JSSC formulas do not apply to a through crack in a girder.")


class ThroughCrack(CrackModel):
    breaks_both_faces = True
    element_growth = 0.38  # its K comes from a field that is many thicknesses wide
    front_count = 2
    inner_point = say("Mid-thickness")

    @classmethod
    def describes(cls, keys: Crack) -> bool:
        return super().describes(keys) and keys.through

    @property
    def dimensions(self) -> dict[str, float | None]:
        return {"half_length": self.half_length}

    def fronts(self, site: CrackSite, extent: Extent) -> list[Front]:
        sides = (1, -1) if extent.is_full_width else (1,)
        return [self._tip(site, side, extent) for side in sides]

    def _tip(self, site: CrackSite, side: int, extent: Extent) -> StraightFront:
        tip = self.middle + side * self.half_length
        top = float(site.face_height(0.0, np.array([tip]))[0])
        low, high = site.edges
        to_edge = high - tip if side > 0 else tip - low
        room = min(self.half_length, to_edge, site.room_behind)
        return StraightFront(tip, site.thickness + site.toes * top, room, extent.is_full_thickness, side, top)

    def add_face(self, shapes: Shapes, fronts: list[Front], extent: Extent, back_level: float) -> CrackFace:
        """Its corners run from the +y end of the mouth, down that tip, and up the other tip or the centre line."""
        tips = [[shapes.at(*point) for point in front.point(np.array(front.span))] for front in fronts]
        if extent.is_full_width:
            corners = [*tips[0], *tips[1][::-1]]
        else:
            corners = [*tips[0], shapes.at(0, 0, back_level), shapes.at(0, 0, 0)]
        edges = [("surface", shapes.edge(corners[-1], corners[0]))]
        rims = [shapes.edge(top, bottom) for top, bottom in tips]
        if not extent.is_full_width:
            edges.append(("low", shapes.edge(corners[-1], corners[-2])))
        edges.append(("back", shapes.edge(corners[2], corners[1])))
        return CrackFace(shapes.face(corners[-1], *corners[:-1]), rims, edges)

    def marks_in_section(self, site: CrackSite) -> list[Mark]:
        return [drawing.Slit([0, 0], [0, -site.thickness])]

    def marks_in_plane(self, site: CrackSite, shown_depth: float) -> list[Mark]:
        return [box((-self.half_length, self.half_length), (-shown_depth, 0), "crack")]

    def state(self, site: CrackSite) -> ThroughState:
        note_read("crack.through")
        return ThroughState(site.thickness, self.half_length, self.middle)

    def with_size(self, depth: float | None, half_length: float) -> Self:
        return replace(self, keys=replace(self.keys, half_length=half_length))

    def why_not_jssc(self, site: CrackSite) -> str | None:
        return IN_A_GIRDER if site.has_flanges else None
