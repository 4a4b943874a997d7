"""Half of a tubular joint as a solid with its welds, for the common mesher."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldk.joints.tubular._intersection import LEAST_SPREAD, Brace, braces_of, ecsc_distances, path_from_toe
from weldk.joints.tubular._joint import TubularJoint, chord_length, weld_leg
from weldk.mesh._recipe import Outline, Recipe, Sizing, Source, growth_rate, line_source
from weldk.mesh._shapes import Shapes

_WELD_SECTIONS = 28


@dataclass(frozen=True)
class TubularRecipe(Recipe):
    """Faces: "centre" (y = 0), "left" and "right" (the chord's ends), "brace0", "brace1" (their ends), "skin"."""

    joint: TubularJoint
    fineness: float
    with_braces: bool = True

    @property
    def braces(self) -> list[Brace]:
        return braces_of(self.joint) if self.with_braces else []

    def build(self, gmsh: Any) -> Outline:
        occ, joint, shapes = gmsh.model.occ, self.joint, Shapes(gmsh)
        length, radius = chord_length(joint), joint.chord_diameter / 2
        gmsh.option.setNumber("Geometry.OCCAutoFix", 1)  # lofted solids need their faces turned outward

        def cylinder(start: Any, span: Any, size: float) -> list[tuple[int, int]]:
            tag = occ.addCylinder(0, 0, 0, 0, 0, np.linalg.norm(span), size)
            # The seam goes to y < 0, which is cut away.
            occ.rotate([(3, tag)], 0, 0, 0, 0, 0, 1, -math.pi / 2)
            occ.rotate([(3, tag)], 0, 0, 0, 0, 1, 0, math.atan2(span[0], span[2]))
            occ.translate([(3, tag)], *start)
            return [(3, tag)]

        def chord(size: float) -> list[tuple[int, int]]:
            return cylinder([-length / 2, 0, 0], [length, 0, 0], size)

        solid = chord(radius)
        for brace in self.braces:
            span = brace.length * brace.axis
            bore = cylinder(brace.origin, 1.1 * span, brace.radius - joint.brace_thickness)
            tube = occ.cut(cylinder(brace.origin, span, brace.radius), bore)[0]
            tube = occ.cut(tube, chord(radius - joint.chord_thickness / 2))[0]
            # An inclined tube's lower end can stick out through the far wall.
            outermost = max(tube, key=lambda piece: occ.getMass(*piece))
            occ.remove([piece for piece in tube if piece != outermost], recursive=True)
            solid = occ.fuse(solid, [outermost, *_weld(shapes, brace)])[0]
        solid = occ.cut(solid, chord(radius - joint.chord_thickness))[0]
        far = length + 20 * radius + sum(brace.length for brace in self.braces)
        occ.intersect(solid, [(3, occ.addBox(-far, 0, -far, 2 * far, far, 2 * far))])
        occ.synchronize()
        return Outline(self._name_faces(gmsh))

    def _name_faces(self, gmsh: Any) -> dict[str, list[int]]:
        half = chord_length(self.joint) / 2
        planes = {"centre": ([0, 1, 0], 0.0), "left": ([1, 0, 0], -half), "right": ([1, 0, 0], half)}
        for index, brace in enumerate(self.braces):
            planes[f"brace{index}"] = (brace.axis.tolist(), float(brace.origin @ brace.axis + brace.length))
        surfaces: dict[str, list[int]] = {}
        for _, tag in gmsh.model.getEntities(2):
            name = "skin"
            if gmsh.model.getType(2, tag) == "Plane":
                centre = np.array(gmsh.model.occ.getCenterOfMass(2, tag))
                name = next((key for key, (normal, at) in planes.items() if abs(centre @ normal - at) < 1e-3), name)
            surfaces.setdefault(name, []).append(tag)
        return surfaces

    def sizing(self) -> Sizing:
        joint, azimuth = self.joint, np.linspace(0, math.pi, 49)
        # A wall's bending dies out over √(radius × thickness), which is also as long as a curved element may be.
        on_chord = math.sqrt(joint.chord_diameter / 2 * joint.chord_thickness) / self.fineness**0.5
        on_brace = math.sqrt(joint.brace_diameter / 2 * joint.brace_thickness) / self.fineness**0.5
        near, *far_points = ecsc_distances(joint, azimuth)
        sources = []
        # Only the first brace is read. Extrapolation magnifies the errors at its two points, so both are resolved.
        for member, far in enumerate(far_points if self.with_braces else []):
            path, far = path_from_toe(self.braces[0], member, azimuth), np.maximum(far, LEAST_SPREAD * near)
            nearer = np.minimum(near / 4, (far - near) / 3)
            sources.append(Source(path(np.full(len(far), near)), nearer / self.fineness))
            sources.append(Source(path(far), (far - near) / 3 / self.fineness))
        at_toe = min(near / 2.5, joint.brace_thickness / 4, joint.chord_thickness / 4)
        for brace in self.braces:
            toes = brace.toes(azimuth)
            sources += [Source(toe, np.full(len(azimuth), at_toe / self.fineness)) for toe in toes]
            ends = brace.origin + brace.length * brace.axis + brace.radius * brace.outward(azimuth)
            sources += [line_source(start, end, on_brace) for start, end in zip(toes[1][::8], ends[::8], strict=True)]
        return Sizing(sources, growth_rate(self.fineness, 0.45), on_chord)


def _weld(shapes: Shapes, brace: Brace) -> list[tuple[int, int]]:
    """A triangle swept round the brace. It reaches into both walls, so that it cuts them cleanly at the toes."""
    joint = brace.joint
    azimuth = np.linspace(-0.15, math.pi + 0.15, _WELD_SECTIONS)
    on_chord, on_brace = brace.toes(azimuth)
    overlap = 0.2 * min(joint.brace_thickness, joint.chord_thickness, weld_leg(joint))
    face = (on_brace - on_chord) / np.linalg.norm(on_brace - on_chord, axis=1, keepdims=True)
    inside = brace.on_chord(azimuth, brace.radius - 1.5 * overlap) - 1.5 * overlap * brace.axis
    wires = []
    for corners in zip(on_chord - overlap * face, on_brace + overlap * face, inside, strict=True):
        tags = [shapes.point(*corner) for corner in corners]
        wires.append(shapes.occ.addWire(shapes.edges(*tags, tags[0])))
    solid: list[tuple[int, int]] = shapes.occ.addThruSections(wires, makeSolid=True, maxDegree=5)
    shapes.discard_edges()
    return solid
