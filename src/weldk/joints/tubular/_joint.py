"""A joint of circular tubes."""

import math
from dataclasses import dataclass

from weldk._errors import InputError, require_choice, require_range
from weldk._messages import say

LOADS = ("axial", "in-plane", "out-of-plane")
MEMBERS = {"chord": say("chord"), "brace": say("brace")}


@dataclass(frozen=True, kw_only=True)
class TubularJoint:
    """A T, Y, X, K or TK joint under one kind of brace load. Lengths in mm, `angle` in degrees.

    The braces of a joint are alike. `gap` is that of a K joint (negative for an overlap), or the two gaps
    of a TK joint added. `chord_length` defaults to five diameters, and `weld_leg` to half the brace's wall
    and at least 4 mm.
    """

    type: str = "T"
    chord_diameter: float
    chord_thickness: float
    chord_length: float | None = None
    brace_diameter: float
    brace_thickness: float
    angle: float = 90.0
    gap: float | None = None
    load: str = "axial"
    weld_leg: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "type", str(self.type).upper())
        require_choice("tubular.type", self.type, ("T", "Y", "X", "K", "TK"))
        require_choice("tubular.load", self.load, LOADS)
        diameter = self.chord_diameter
        require_range("tubular.chord_diameter", diameter, 20, 20_000)
        require_range("tubular.chord_thickness", self.chord_thickness, diameter / 400, diameter / 4)
        why = say("the brace must stand on the chord")
        require_range("tubular.brace_diameter", self.brace_diameter, diameter / 50, diameter, why=why)
        require_range(
            "tubular.brace_thickness", self.brace_thickness, self.brace_diameter / 400, self.brace_diameter / 3
        )
        require_range("tubular.chord_length", chord_length(self), diameter, 200 * diameter)
        require_range("tubular.weld_leg", weld_leg(self), 1, max(4, diameter / 5))
        if self.type == "T":
            require_range("tubular.angle", self.angle, 90, 90, "degrees", say("an inclined brace makes a Y joint"))
        require_range("tubular.angle", self.angle, 15, 90, "degrees")
        if self.type in ("K", "TK"):
            require_range("tubular.gap", self.gap, -self.brace_diameter if self.type == "K" else 0.01, 10 * diameter)
        elif self.gap:
            raise InputError(
                "tubular.gap = {gap:g} has no meaning in a {type} joint; allowed: K, TK", gap=self.gap, type=self.type
            )


def chord_length(joint: TubularJoint) -> float:
    return 5 * joint.chord_diameter if joint.chord_length is None else joint.chord_length


def weld_leg(joint: TubularJoint) -> float:
    return max(4.0, joint.brace_thickness / 2) if joint.weld_leg is None else joint.weld_leg


def overlaps(joint: TubularJoint) -> bool:
    return joint.type == "K" and (joint.gap or 0) <= 0


@dataclass(frozen=True)
class Ratios:
    """α = 2L/D, β = d/D, γ = D/2T, τ = t/T, ζ = g/D, and the sine of the brace's angle."""

    alpha: float
    beta: float
    gamma: float
    tau: float
    zeta: float
    sine: float

    @classmethod
    def of(cls, joint: TubularJoint) -> "Ratios":
        diameter = joint.chord_diameter
        return cls(
            alpha=2 * chord_length(joint) / diameter,
            beta=joint.brace_diameter / diameter,
            gamma=diameter / (2 * joint.chord_thickness),
            tau=joint.brace_thickness / joint.chord_thickness,
            zeta=(joint.gap or 0) / diameter,
            sine=math.sin(math.radians(joint.angle)),
        )
