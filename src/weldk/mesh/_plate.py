"""The 1/8 and 1/4 models of a plate with its gussets and crack."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk._types import Floats
from weldk.geometry._body import Body
from weldk.geometry._front import EllipticalFront
from weldk.geometry._weld import Weld
from weldk.mesh._attachment import add_attachment, lift, pressed_width
from weldk.mesh._recipe import Outline, Recipe, Sizing, Slit, Source, front_source, growth_rate, line_source
from weldk.mesh._shapes import Shapes


@dataclass(frozen=True)
class PlateRecipe(Recipe):
    """Half the length and half the width; also half the thickness, unless `whole_thickness`.

    Faces: "middle" (x symmetry), "centre" (y symmetry), "back" (the far face or z symmetry),
    "end" (loaded), "edge", "surface" (the plate's near face and its weld), "gusset", "crack" and "root".
    """

    body: Body
    fineness: float
    whole_thickness: bool
    will_be_mirrored: bool = False

    @property
    def copies(self) -> int:
        return 2 if self.will_be_mirrored else 1

    @property
    def _has_back_gusset(self) -> bool:
        return self.whole_thickness and self.body.weld is not None and self.body.joint.gusset_sides == 2

    def build(self, gmsh: Any) -> Outline:
        shapes, body, joint = Shapes(gmsh), self.body, self.body.joint
        back_level = -joint.plate_thickness / (1 if self.whole_thickness else 2)
        near = _add_face(shapes, body, 0.0, 1, body.weld)
        back = _add_face(shapes, body, back_level, -1, body.weld if self._has_back_gusset else None)
        surfaces = {
            "surface": near.skin,
            "back": back.skin,
            "end": [shapes.face(*near.rim[:2], *back.rim[1::-1])],
            "edge": [shapes.face(*near.rim[1:], *back.rim[:0:-1])],
            "middle": [shapes.face(*near.on_middle, *back.on_middle[::-1])],
            "centre": [shapes.face(*near.on_centre_line, *back.on_centre_line[::-1])],
        }
        if near.gusset:
            surfaces["gusset"] = near.gusset + back.gusset
        outer = [tag for tags in surfaces.values() for tag in tags]
        slits: list[Slit] = []
        inner_edges: list[tuple[str, int]] = []
        for name, face in (("root", near), ("back_root", back)):
            if face.root:
                end, corner, side, centre = face.root
                surfaces[name] = [shapes.face(*face.root)]
                slits.append(Slit(name, np.array([0.0, 0.0, 1.0]), shapes.edges(end, corner, side)))
                inner_edges += [("centre", shapes.edge(end, centre)), ("middle", shapes.edge(side, centre))]
        if body.crack is None:
            # Nodes along the toe give a smooth surface profile.
            reach = joint.gusset_thickness / 2 + body.weld.leg_plate / 2 if body.weld else 1.0
            inner_edges.append(("surface", shapes.edge(near.toe, shapes.point(0, reach, 0))))
        else:
            front = body.front(self.whole_thickness)
            mouth_end, far_end = (shapes.point(*point) for point in front.point(np.array(front.span)))
            inner_edges.append(("surface", shapes.edge(near.toe, mouth_end)))
            if isinstance(front, EllipticalFront):
                shapes.quadrant(front, mouth_end, far_end, math.pi / 2)
                surfaces["crack"] = [shapes.face(near.toe, mouth_end, far_end)]
                inner_edges.append(("centre", shapes.edge(near.toe, far_end)))
            else:
                surfaces["crack"] = [shapes.face(near.toe, mouth_end, far_end, back.toe)]
                inner_edges.append(("centre", shapes.edge(near.toe, back.toe)))
                inner_edges.append(("back", shapes.edge(back.toe, far_end)))
            slits.append(Slit("crack", front.normal, [shapes.edge(mouth_end, far_end)]))
        volume = shapes.solid(outer)
        for name, edge in inner_edges:
            gmsh.model.mesh.embed(1, [edge], 2, surfaces[name][0])
        for slit in slits:
            gmsh.model.mesh.embed(2, surfaces[slit.name], 3, volume)
        return Outline(surfaces, slits)

    def warp(self, points: Floats) -> Floats:
        joint, weld = self.body.joint, self.body.weld
        if weld is None:
            return points
        warped = points.copy()
        warped[:, 2] += lift(joint, weld, points, points[:, 2])
        if self._has_back_gusset:
            warped[:, 2] -= lift(joint, weld, points, -joint.plate_thickness - points[:, 2])
        return warped

    def sizing(self) -> Sizing:
        body, joint = self.body, self.body.joint
        sources = []
        if body.crack is not None:
            sources.append(front_source(body.front(self.whole_thickness), self.fineness))
        if body.weld is not None:
            sources += self._weld_sources(body.weld, 0.0, self._toe_sizes(body.weld))
            if self._has_back_gusset:
                through = body.crack is not None and body.crack.through
                sizes = self._toe_sizes(body.weld) if through else np.full(_TOE_POINTS, np.inf)
                sources += self._weld_sources(body.weld, -joint.plate_thickness, sizes)
        if self.whole_thickness or self.will_be_mirrored:
            # The plate bends. Elements much wider than it is thick lock in shear, which moves K by several
            # per cent and shows in no check near the front.
            reach = max(joint.gusset_thickness / 2, body.crack.half_length if body.crack else 1.0)
            size = 0.6 * joint.plate_thickness / self.fineness
            sources.append(line_source([0, 0, 0], [0, reach, 0], size, slowness=3))
        largest = min(joint.plate_width / 3, 40 * joint.plate_thickness) / self.fineness**0.5
        return Sizing(sources, growth_rate(self.fineness), largest)

    def _toe_sizes(self, weld: Weld) -> Floats:
        """Sizes at normal quality along `_toe_line`."""
        toe = _toe_line(self.body, weld, 0.0)
        # Past the corner the toe leaves the crack plane, and matters less and less.
        away = -toe[:, 0]
        if self.body.crack is None:
            return np.asarray(np.minimum(weld.toe_radius / 14 + 0.08 * toe[:, 1], weld.toe_radius / 5) + 0.3 * away)
        front = self.body.front(self.whole_thickness)
        to_front = np.linalg.norm(toe - front.point(front.nearest(toe)), axis=1)
        # The mouth runs beside the weld's edge, and elements must fit between the two.
        return np.asarray(np.minimum(weld.toe_radius / 5 + 0.15 * to_front, 2 * pressed_width(weld)) + away)

    def _weld_sources(self, weld: Weld, level: float, toe_sizes: Floats) -> list[Source]:
        leg, side = min(weld.leg_plate, weld.leg_gusset), self.body.joint.gusset_thickness / 2
        corner = [-weld.leg_plate, side, level]
        toe_sizes = np.minimum(toe_sizes, leg / 2.5)
        return [
            Source(_toe_line(self.body, weld, level), toe_sizes / self.fineness),
            line_source([-weld.leg_plate, 0, level], corner, min(leg / 5, side / 2) / self.fineness),
            line_source(corner, [-self.body.toe_to_centre, side, level], 4 * leg / self.fineness**0.5),
        ]


_TOE_POINTS = 80


def _toe_line(body: Body, weld: Weld, level: float) -> Floats:
    """The toe from the centre line to the end of the corner."""
    side, half = body.joint.gusset_thickness / 2, _TOE_POINTS // 2
    straight = side * np.linspace(0, 1, half, endpoint=False) ** 2
    turn = np.linspace(0, math.pi / 2, half)
    x = np.concatenate([np.zeros(half), weld.leg_plate * (np.cos(turn) - 1)])
    y = np.concatenate([straight, side + weld.leg_plate * np.sin(turn)])
    return np.column_stack([x, y, np.full(_TOE_POINTS, level)])


@dataclass(frozen=True)
class _PlateFace:
    """Gmsh's tags for one face of the plate and what stands on it."""

    skin: list[int]
    gusset: list[int]
    toe: int
    rim: list[int]
    on_centre_line: list[int]
    on_middle: list[int]
    root: list[int]


def _add_face(shapes: Shapes, body: Body, level: float, up: float, weld: Weld | None) -> _PlateFace:
    end, middle, edge = body.toe_to_end, -body.toe_to_centre, body.joint.plate_width / 2
    toe = shapes.point(0, 0, level)
    rim = [shapes.point(x, y, level) for x, y in ((end, 0), (end, edge), (middle, edge))]
    if weld is None:
        corner = shapes.point(middle, 0, level)
        flat = shapes.face(toe, *rim, corner)
        return _PlateFace([flat], [], toe, rim, [rim[0], toe, corner], [rim[2], corner], [])
    attachment = add_attachment(shapes, body.joint, weld, level, up)
    flat = shapes.face(toe, *rim, *attachment.foot[::-1])
    return _PlateFace(
        skin=[flat, *attachment.weld_faces],
        gusset=attachment.gusset_faces,
        toe=toe,
        rim=rim,
        on_centre_line=[rim[0], toe, *attachment.on_centre_line],
        on_middle=[rim[2], *attachment.on_middle],
        root=attachment.root,
    )
