"""A tubular joint's model: its supports, its loads and its sketch."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.messages import say, with_unit
from weldk.core.types import Floats, Mask
from weldk.core.units import STEEL, Elastic
from weldk.display.drawing import Area, Callout, Dimension, Mark, Panel, View, box
from weldk.geometry.part import Loads, MeshedPart, SymmetryPlane, Traction
from weldk.joints.family import Family
from weldk.tubular.joint import TubularJoint, brace_sizes, brace_stresses, chord_length, has_like_braces
from weldk.tubular.seams import length_of, seams_of
from weldk.tubular.solid import TubularSpecification
from weldk.tubular.tubes import Tube, braces_of

CHORD_LOAD = "chord"  # it has supports of its own, and so a model of its own


@dataclass(frozen=True)
class Tubular(Family):
    """Its unit loads are "axial", "in-plane" and "out-of-plane", each on every brace's end, and `CHORD_LOAD`."""

    joint: TubularJoint
    steel: Elastic = STEEL

    def specification(self, fineness: float, loads: Loads) -> TubularSpecification:
        return TubularSpecification(self.joint, fineness)

    def symmetry_planes(self, loads: Loads) -> list[SymmetryPlane]:
        return [SymmetryPlane("centre", 1, -1 if "out-of-plane" in loads else 1)]

    def supports(self, mesh: MeshedPart, loads: Loads) -> Mask:
        """The chord's ends are fixed, except for its own load. Out-of-plane bending is antisymmetric about y = 0."""
        fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
        left = mesh.nodes("left")
        if CHORD_LOAD in loads:
            fixed[left, 0] = fixed[left[0], 2] = True
        else:
            fixed[left] = fixed[mesh.nodes("right")] = True
        fixed[mesh.nodes("centre")[:, None], [0, 2] if "out-of-plane" in loads else [1]] = True
        return fixed

    def tractions(self, load: str) -> dict[str, Traction]:
        if load == CHORD_LOAD:
            return {"right": lambda positions: np.tile([1.0, 0, 0], (len(positions), 1))}
        stresses = brace_stresses(self.joint)
        return {brace.name: _on_end(brace, load, stresses[brace.name]) for brace in braces_of(self.joint)}

    def true_areas(self) -> dict[str, float]:
        return {name: size.area / 2 for name, size in brace_sizes(self.joint).items()}

    def toe_line(self) -> Floats:
        return seams_of(self.joint)[0].toes(np.linspace(0, math.pi, 49))[0]

    def sketch(self) -> list[Panel]:
        joint = self.joint
        half = chord_length(self.joint) / 2
        radius = self.joint.chord_diameter / 2
        seams = seams_of(joint)
        sizes = brace_sizes(joint)
        on_chord = seams[: len(sizes)]
        marks = list[Mark]()
        callouts = list[Mark]()
        # A through brace is drawn over those that stand on it.
        for seam in sorted(on_chord, key=lambda seam: sum(other.base is seam.brace for other in seams)):
            brace = seam.brace
            size = sizes[seam.brace.name]
            top = brace.origin + (length_of(brace, on_chord) - 3 * brace.radius) * brace.axis
            tops = top + np.outer([-1, 1], brace.radius * brace.up)
            x, _, z = np.vstack([seam.meeting(np.array([0, math.pi])), tops]).T
            marks.append(Area(x, z, "attachment"))
            label = f"{size.diameter:g} × {size.thickness:g}, {size.angle:g}°"
            if brace.name == "first":
                x, _, z = tops[np.argmax(tops[:, 0])]
                label = label if joint.gap is None else f"{label}, g = {joint.gap:g}"
                callouts.append(Callout((x, z), (x + 0.5 * radius, z), label))
            elif brace.name == "second" and not has_like_braces(joint):
                x, _, z = tops[np.argmin(tops[:, 0])]
                callouts.append(Callout((x, z), (x - 0.35 * half, z), label))
        marks += [
            box((-half, half), (-radius, radius)),
            *callouts,
            Dimension((-half, 0), (half, 0), f"{2 * half:g}"),
            Dimension(
                (1.05 * half, -radius), (1.05 * half, radius), f"{joint.chord_diameter:g} × {joint.chord_thickness:g}"
            ),
        ]
        return [Panel(with_unit(say("Elevation"), "mm"), marks)]

    def view(self) -> View:
        joint = self.joint
        widest = max(size.diameter for size in brace_sizes(joint).values())
        reach = 0.25 * joint.chord_diameter + widest * {"K": 1.4, "TK": 1.9}.get(joint.type, 0.7)
        return View((0, 0.1 * joint.chord_diameter, 0.45 * joint.chord_diameter), (-0.6, 1, 0.55), reach)


def _on_end(brace: Tube, load: str, nominal: float) -> Traction:
    def traction(positions: Floats) -> Floats:
        offset = (positions - brace.origin) / brace.radius
        stress = {"axial": np.ones(len(offset)), "in-plane": offset @ brace.up, "out-of-plane": offset[:, 1]}
        return np.outer(nominal * stress[load], brace.axis)

    return traction
