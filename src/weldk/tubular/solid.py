"""Half of a tubular joint as a solid with its welds, for the common mesher."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import (
    MeshSizes,
    MeshSpecification,
    NamedFaces,
    SizeField,
    growth_rate,
    line_size_field,
)
from weldk.tubular.joint import TubularJoint, chord_length, weld_leg
from weldk.tubular.seams import Seam, length_of, seams_of
from weldk.tubular.toes import stretches, toes_of, toes_to_read
from weldk.tubular.tubes import Tube

Solids: TypeAlias = list[tuple[int, int]]
_WELD_SECTIONS = 28
_PAST_CROWN = 0.15  # of azimuth, by which a weld is built beyond the plane that cuts the model


@dataclass(frozen=True)
class TubularSpecification(MeshSpecification):
    """Faces: "centre" (y = 0), "left" and "right" (the chord's ends), each brace's end by its name, and "skin"."""

    joint: TubularJoint
    fineness: float
    with_braces: bool = True

    @cached_property
    def _seams(self) -> list[Seam]:
        return seams_of(self.joint) if self.with_braces else []

    @cached_property
    def _lengths(self) -> dict[Tube, float]:
        return {seam.brace: length_of(seam.brace, self._seams) for seam in self._seams if seam.is_on_chord}

    def build(self, gmsh: Any) -> NamedFaces:
        occ = gmsh.model.occ
        joint = self.joint
        shapes = Shapes(gmsh)
        length = chord_length(joint)
        radius = joint.chord_diameter / 2
        gmsh.option.setNumber("Geometry.OCCAutoFix", 1)  # lofted solids need their faces turned outward

        def chord(size: float) -> Solids:
            return _cylinder(occ, [-length / 2, 0, 0], [length, 0, 0], size)

        def rod(brace: Tube, inset: float, longer: float = 1.1) -> Solids:
            span = self._lengths[brace] * brace.axis
            return _cylinder(occ, brace.origin, longer * span, brace.radius - inset)

        solid = chord(radius)
        # A through brace comes before any that stands on it.
        for brace in sorted(self._lengths, key=lambda brace: sum(seam.brace is brace for seam in self._seams)):
            on_chord, *on_braces = (seam for seam in self._seams if seam.brace is brace)
            bore = rod(brace, brace.wall)
            tube = occ.cut(rod(brace, 0, longer=1), bore)[0]
            tube = occ.cut(tube, chord(radius - joint.chord_thickness / 2))[0]
            weld = _weld(shapes, on_chord) if on_braces else []
            for base in (seam.base for seam in on_braces):
                tube, weld = (occ.cut(part, rod(base, base.wall / 2))[0] for part in (tube, weld))
            # An inclined tube's lower end can stick out through the far wall.
            solid = occ.fuse(solid, [_largest(occ, tube), *(weld or _weld(shapes, on_chord))])[0]
        for seam in self._seams[len(self._lengths) :]:
            solid = occ.fuse(solid, _weld(shapes, seam))[0]
        solid = occ.cut(solid, chord(radius - joint.chord_thickness))[0]
        far = length + 20 * radius + sum(self._lengths.values())
        occ.intersect(solid, [(3, occ.addBox(-far, 0, -far, 2 * far, far, 2 * far))])
        occ.synchronize()
        return NamedFaces(self._name_faces(gmsh))

    def _name_faces(self, gmsh: Any) -> dict[str, list[int]]:
        half = chord_length(self.joint) / 2
        planes = {"centre": ([0, 1, 0], 0.0), "left": ([1, 0, 0], -half), "right": ([1, 0, 0], half)}
        for brace, length in self._lengths.items():
            planes[brace.name] = (brace.axis.tolist(), float(brace.origin @ brace.axis + length))
        # Parallel braces end in one plane.
        ends = {brace.name: brace for brace in self._lengths}
        surfaces: dict[str, list[int]] = {}
        for _, tag in gmsh.model.getEntities(2):
            name = "skin"
            if gmsh.model.getType(2, tag) == "Plane":
                centre = np.array(gmsh.model.occ.getCenterOfMass(2, tag))
                within = (key for key, (normal, at) in planes.items() if abs(centre @ normal - at) < 1e-3)
                name = next(
                    (key for key in within if key not in ends or ends[key].distance(centre) < ends[key].radius), name
                )
            surfaces.setdefault(name, []).append(tag)
        return surfaces

    def estimated_unknowns(self) -> float:
        """The three lines along each toe share most of their elements."""
        return self.sizes.estimated_unknowns() / 3

    def sizing(self) -> MeshSizes:
        joint = self.joint
        size_fields = list[SizeField]()
        # A wall's bending dies out over √(radius × thickness), which is also as long as a curved element may be.
        on_chord = math.sqrt(joint.chord_diameter / 2 * joint.chord_thickness) / self.fineness**0.5
        # Extrapolation magnifies the errors at its two points, so both are resolved.
        for toe in toes_to_read(joint) if self.with_braces else []:
            for azimuth in (_stations(toe.seam)[part] for part in stretches(toe.exists(_stations(toe.seam)))):
                near, far = toe.distances(azimuth)
                size_fields.append(
                    SizeField(toe.path(azimuth, near), np.minimum(near / 4, (far - near) / 3) / self.fineness)
                )
                size_fields.append(SizeField(toe.path(azimuth, far), (far - near) / 3 / self.fineness))
        for toe in toes_of(joint) if self.with_braces else []:
            azimuth = _stations(toe.seam)
            tube = toe.tube
            size = min(toe.distances(azimuth)[0][0] / 2.5, *(each.wall / 4 for each in toe.seam.tubes))
            line = toe.seam.toes(azimuth)[toe.member]
            size_fields += [
                SizeField(line[part], np.full(len(line), size / self.fineness)[part])
                for part in stretches(toe.exists(azimuth))
            ]
            if toe.seam.is_on_chord and not toe.is_on_chord:
                length = next(length for brace, length in self._lengths.items() if brace.name == tube.name)
                ends = tube.origin + length * tube.axis + tube.radius * tube.outward(azimuth)
                on_brace = math.sqrt(tube.radius * tube.wall) / self.fineness**0.5
                size_fields += [
                    line_size_field(start, end, on_brace) for start, end in zip(line[::8], ends[::8], strict=True)
                ]
        return MeshSizes(size_fields, growth_rate(self.fineness, 0.45), on_chord)


def _stations(seam: Seam) -> Floats:
    return np.linspace(math.radians(seam.degrees[0]), math.radians(seam.degrees[-1]), 49)


def _cylinder(occ: Any, start: Any, span: Any, radius: float) -> Solids:
    tag = occ.addCylinder(0, 0, 0, 0, 0, np.linalg.norm(span), radius)
    # The seam goes to y < 0, which is cut away.
    occ.rotate([(3, tag)], 0, 0, 0, 0, 0, 1, -math.pi / 2)
    occ.rotate([(3, tag)], 0, 0, 0, 0, 1, 0, math.atan2(span[0], span[2]))
    occ.translate([(3, tag)], *start)
    return [(3, tag)]


def _largest(occ: Any, pieces: Solids) -> tuple[int, int]:
    largest = max(pieces, key=lambda piece: occ.getMass(*piece))
    occ.remove([piece for piece in pieces if piece != largest], recursive=True)
    return largest


def _weld(shapes: Shapes, seam: Seam) -> Solids:
    """A triangle swept along the seam. It reaches into both walls, so that it cuts them cleanly at the toes."""
    start, end = seam.degrees[[0, -1]]
    base, brace = seam.tubes
    azimuth = np.linspace(
        math.radians(start) - _PAST_CROWN * (start == 0), math.radians(end) + _PAST_CROWN * (end == 180), _WELD_SECTIONS
    )
    on_base, on_brace = seam.toes(azimuth)
    overlap = 0.2 * min(brace.wall, base.wall, weld_leg(seam.joint))
    face = (on_brace - on_base) / np.linalg.norm(on_brace - on_base, axis=1, keepdims=True)
    if seam.has_plain_legs:
        inside = brace.leaving(base, azimuth, -1.5 * overlap) - 1.5 * overlap * brace.axis
    else:
        meeting = seam.meeting(azimuth)
        one = base.normal(meeting)
        other = brace.normal(meeting)
        inside = meeting - 1.5 * overlap * (one + other) / (1 + np.sum(one * other, axis=1, keepdims=True))
    wires = []
    for corners in zip(on_base - overlap * face, on_brace + overlap * face, inside, strict=True):
        tags = [shapes.point(*corner) for corner in corners]
        wires.append(shapes.occ.addWire(shapes.edges(*tags, tags[0])))
    solid: Solids = shapes.occ.addThruSections(wires, makeSolid=True, maxDegree=5)
    shapes.discard_edges()
    return solid
