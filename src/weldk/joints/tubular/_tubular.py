"""A tubular joint's model: its supports, its loads and its sketch."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from weldk._drawing import Area, Callout, Dimension, Mark, Panel, View, box
from weldk._messages import say, with_unit
from weldk._types import Floats, Mask
from weldk._units import STEEL, Elastic
from weldk.joints._family import Family, Loads, Traction
from weldk.joints.tubular._intersection import Brace, braces_of
from weldk.joints.tubular._joint import TubularJoint, chord_length
from weldk.joints.tubular._solid import TubularRecipe
from weldk.mesh._mesh import Mesh


@dataclass(frozen=True)
class Tubular(Family):
    """Its unit loads are "axial", "in-plane" and "out-of-plane", each on every brace's end."""

    joint: TubularJoint
    steel: Elastic = STEEL

    labels: ClassVar[Mapping[str, str]] = {
        "tubular.type": say("Type of joint"),
        "tubular.chord_diameter": say("Chord diameter"),
        "tubular.chord_thickness": say("Chord wall"),
        "tubular.chord_length": say("Chord length"),
        "tubular.brace_diameter": say("Brace diameter"),
        "tubular.brace_thickness": say("Brace wall"),
        "tubular.angle": say("Brace angle"),
        "tubular.gap": say("Gap"),
        "tubular.load": say("Kind of load"),
        "tubular.weld_leg": say("Weld leg"),
    }

    def recipe(self, fineness: float, loads: Loads) -> TubularRecipe:
        return TubularRecipe(self.joint, fineness)

    def supports(self, mesh: Mesh, loads: Loads) -> Mask:
        """The chord's ends are fixed. Out-of-plane bending is antisymmetric about the plane of the joint."""
        fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
        fixed[mesh.nodes("left")] = fixed[mesh.nodes("right")] = True
        fixed[mesh.nodes("centre")[:, None], [0, 2] if "out-of-plane" in loads else [1]] = True
        return fixed

    def tractions(self, load: str) -> dict[str, Traction]:
        # In a K joint one brace pulls and the other pushes; in an X joint the moments mirror each other.
        is_opposed = (self.joint.type, load) in (("K", "axial"), ("X", "in-plane"))
        signs = zip((1, -1 if is_opposed else 1), braces_of(self.joint), strict=False)
        return {f"brace{index}": _on_end(brace, load, sign) for index, (sign, brace) in enumerate(signs)}

    def toe_line(self) -> Floats:
        return braces_of(self.joint)[0].toes(np.linspace(0, math.pi, 49))[0]

    def sketch(self) -> list[Panel]:
        joint, half, radius = self.joint, chord_length(self.joint) / 2, self.joint.chord_diameter / 2
        marks: list[Mark] = []
        for brace in self._braces_in_sketch():
            feet = brace.on_chord(np.array([0, math.pi]), brace.radius)
            tops = (
                brace.origin
                + (brace.length - 3 * brace.radius) * brace.axis
                + np.outer([-1, 1], brace.radius * brace.to_toe)
            )
            x, _, z = np.vstack([feet, tops]).T
            marks.append(Area(x, z, "attachment"))
        x, _, z = tops[np.argmax(tops[:, 0])]
        label = f"{joint.brace_diameter:g} × {joint.brace_thickness:g}, {joint.angle:g}°"
        marks += [
            box((-half, half), (-radius, radius)),
            Callout((x, z), (x + 0.5 * radius, z), label if joint.gap is None else f"{label}, g = {joint.gap:g}"),
            Dimension((-half, 0), (half, 0), f"{2 * half:g}"),
            Dimension(
                (1.05 * half, -radius), (1.05 * half, radius), f"{joint.chord_diameter:g} × {joint.chord_thickness:g}"
            ),
        ]
        return [Panel(with_unit(say("Elevation"), "mm"), marks)]

    def _braces_in_sketch(self) -> list[Brace]:
        """A TK joint has no model, and is a K joint with a square brace in its gap."""
        if self.joint.type != "TK":
            return braces_of(self.joint)[::-1]
        sizes = {key: value for key, value in vars(self.joint).items() if key not in ("type", "angle", "gap")}
        gap = (self.joint.gap or 0) + self.joint.brace_diameter
        outer = TubularJoint(type="K", angle=self.joint.angle, gap=min(gap, 10 * self.joint.chord_diameter), **sizes)
        return [*braces_of(TubularJoint(**sizes)), *braces_of(outer)[::-1]]

    def view(self) -> View:
        joint = self.joint
        reach = 0.25 * joint.chord_diameter + joint.brace_diameter * (1.4 if joint.type == "K" else 0.7)
        return View((0, 0.1 * joint.chord_diameter, 0.45 * joint.chord_diameter), (-0.6, 1, 0.55), reach)


def _on_end(brace: Brace, load: str, sign: int) -> Traction:
    def traction(positions: Floats) -> Floats:
        offset = (positions - brace.origin) / brace.radius
        stress = {"axial": np.ones(len(offset)), "in-plane": offset @ brace.to_toe, "out-of-plane": offset[:, 1]}
        return np.outer(sign * stress[load], brace.axis)

    return traction
