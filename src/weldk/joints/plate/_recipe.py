"""The 1/8 and 1/4 models of a plate with its crack."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from weldk.geometry._front import Front
from weldk.mesh._recipe import Outline, Projection, Recipe, Sizing, Slit, Source, front_source, growth_rate, line_source
from weldk.mesh._shapes import Shapes

if TYPE_CHECKING:
    from weldk.joints.plate._plate import Plate


@dataclass(frozen=True)
class Attachment:
    """Gmsh's tags of what stands on one face. Each list of points runs from the plate inward or upward."""

    foot: list[int]  # its edge on the plate, from y = 0 round to the model's middle
    on_centre_line: list[int]
    on_middle: list[int]
    weld_faces: list[int] = field(default_factory=list)
    other_faces: list[int] = field(default_factory=list)
    root: list[int] = field(
        default_factory=list
    )  # an unfused face's corners, as in `foot`, then the one on both planes


@dataclass(frozen=True)
class _Face:
    """Gmsh's tags for one face of the plate and what stands on it."""

    skin: list[int]
    toe: int
    rim: list[int]
    attachment: Attachment

    @property
    def on_centre_line(self) -> list[int]:
        return [self.rim[0], self.toe, *self.attachment.on_centre_line]

    @property
    def on_middle(self) -> list[int]:
        return [self.rim[2], *self.attachment.on_middle]


@dataclass(frozen=True)
class PlateRecipe(Recipe):
    """Half the length and half the width; also half the thickness, unless `whole_thickness`.

    Faces: "middle" (x symmetry), "centre" (y symmetry), "back" (the far face or z symmetry),
    "end" (loaded), "edge", "surface" (the plate's near face and its weld), "attachment", "crack" and "root".
    """

    body: "Plate"
    fineness: float
    whole_thickness: bool
    will_be_mirrored: bool = False

    @property
    def mirror(self) -> tuple[str, int] | None:
        return ("back", 2) if self.will_be_mirrored else None

    @property
    def front(self) -> Front:
        return self.body.front(("bending",) if self.whole_thickness else ())

    def add_attachment(self, shapes: Shapes, level: float, up: int) -> Attachment:
        """On the face z = `level`, pointing along `up`. A bare face has only its corner on the two planes."""
        corner = shapes.point(-self.body.toe_to_centre, 0, level)
        return Attachment([corner], [corner], [corner])

    def projections(self) -> dict[str, Projection]:
        return {"crack": self.front.project} if self.body.crack else {}

    def attachment_sources(self) -> list[Source]:
        return []

    @property
    def toe_reach(self) -> float:
        """How far across, in mm, the toe lies in the crack's plane."""
        return 0.0

    @property
    def noded_reach(self) -> float:
        """How far across an uncracked model has nodes on the crack's line, which give a smooth surface profile."""
        return 1.0

    def build(self, gmsh: Any) -> Outline:
        shapes, body = Shapes(gmsh), self.body
        near = self._add_face(shapes, 0.0, 1)
        back = self._add_face(shapes, -body.thickness / (1 if self.whole_thickness else 2), -1)
        surfaces = {
            "surface": near.skin,
            "back": back.skin,
            "end": [shapes.face(*near.rim[:2], *back.rim[1::-1])],
            "edge": [shapes.face(*near.rim[1:], *back.rim[:0:-1])],
            "middle": [shapes.face(*near.on_middle, *back.on_middle[::-1])],
            "centre": [shapes.face(*near.on_centre_line, *back.on_centre_line[::-1])],
        }
        if near.attachment.other_faces:
            surfaces["attachment"] = near.attachment.other_faces + back.attachment.other_faces
        outer = [tag for tags in surfaces.values() for tag in tags]
        slits: list[Slit] = []
        inner_edges: list[tuple[str, int]] = []
        for name, root in (("root", near.attachment.root), ("back_root", back.attachment.root)):
            if root:
                end, corner, side, centre = root
                surfaces[name] = [shapes.face(*root)]
                slits.append(Slit(name, np.array([0.0, 0.0, 1.0]), shapes.edges(end, corner, side)))
                inner_edges += [("centre", shapes.edge(end, centre)), ("middle", shapes.edge(side, centre))]
        if body.crack is None:
            inner_edges.append(("surface", shapes.edge(near.toe, shapes.point(0, self.noded_reach, 0))))
        else:
            front = self.front
            mouth_end, far_end = (shapes.point(*point) for point in front.point(np.array(front.span)))
            inner_edges.append(("surface", shapes.edge(near.toe, mouth_end)))
            shapes.along_front(front, mouth_end, far_end, front.span)
            if front.is_through:
                surfaces["crack"] = [shapes.face(near.toe, mouth_end, far_end, back.toe)]
                inner_edges += [("centre", shapes.edge(near.toe, back.toe)), ("back", shapes.edge(back.toe, far_end))]
            else:
                surfaces["crack"] = [shapes.face(near.toe, mouth_end, far_end)]
                inner_edges.append(("centre", shapes.edge(near.toe, far_end)))
            slits.append(Slit("crack", front.normal, [shapes.edge(mouth_end, far_end)]))
        volume = shapes.solid(outer)
        for name, edge in inner_edges:
            gmsh.model.mesh.embed(1, [edge], 2, surfaces[name][0])
        for slit in slits:
            gmsh.model.mesh.embed(2, surfaces[slit.name], 3, volume)
        return Outline(surfaces, slits)

    def _add_face(self, shapes: Shapes, level: float, up: int) -> _Face:
        end, middle, edge = self.body.toe_to_end, -self.body.toe_to_centre, self.body.width / 2
        toe = shapes.point(0, 0, level)
        rim = [shapes.point(x, y, level) for x, y in ((end, 0), (end, edge), (middle, edge))]
        attachment = self.add_attachment(shapes, level, up)
        return _Face([shapes.face(toe, *rim, *attachment.foot[::-1]), *attachment.weld_faces], toe, rim, attachment)

    def sizing(self) -> Sizing:
        body = self.body
        sources = [front_source(self.front, self.fineness)] if body.crack else []
        sources += self.attachment_sources()
        if self.whole_thickness or self.will_be_mirrored:
            # The plate bends. Elements much wider than it is thick lock in shear, which moves K by several
            # per cent and shows in no check near the front.
            reach = max(self.toe_reach, body.crack.half_length if body.crack else 1.0)
            sources.append(line_source([0, 0, 0], [0, reach, 0], 0.6 * body.thickness / self.fineness, slowness=3.6))
        largest = min(body.width / 3, 40 * body.thickness) / self.fineness**0.5
        # A stress at a point needs finer elements round it than K, which is an integral.
        return Sizing(sources, growth_rate(self.fineness, 0.5 if body.crack else 0.44), largest)
