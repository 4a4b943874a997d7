"""A joint of circular tubes."""

import math
from dataclasses import dataclass

from weldk.core.errors import InputError, require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section

LOADS = ("axial", "in-plane", "out-of-plane")
MEMBERS = {"chord": say("chord"), "brace": say("brace")}
BRACES = {"first": say("first brace"), "second": say("second brace"), "middle": say("middle brace")}
_PROFILES = ("equal-legs", "dihedral")
_A_RATIO = say("it is a ratio to the first brace's nominal stress")
_ONLY_IN = {
    "gap": ("K", "TK"),
    "second_angle": ("K", "TK"),
    "second_diameter": ("K", "TK"),
    "second_thickness": ("K", "TK"),
    "middle_stress_ratio": ("TK",),
}


@dataclass(frozen=True, kw_only=True)
class TubularJoint(Section, name="tubular", title=say("Tubular joint")):
    """A T, Y, X, K or TK joint under one kind of brace load. Lengths in mm, angles in degrees.

    The second brace of a K or TK joint is like the first, except as the `second_` keys say. `gap` is that of a K joint,
    or the two gaps of a TK joint added, and is negative for an overlap. The `_stress_ratio` keys are the nominal stress
    of the chord and of a TK joint's square brace ÷ the first brace's. `chord_length` defaults to five diameters, and
    `weld_leg` to half the thinnest brace's wall and at least 4 mm. `weld_profile` is "equal-legs", or "dihedral" for
    legs that follow the angle between the walls.
    """

    type: str = key(say("Type of joint"), default="T", choices=("T", "Y", "X", "K", "TK"))
    chord_diameter: float = key(
        say("Chord diameter"), "mm", "D", range=(20, 20_000), help=say("Diameters are outside ones.")
    )
    chord_thickness: float = key(say("Chord wall"), "mm", "T")
    chord_length: float | None = key(
        say("Chord length"),
        "mm",
        "L",
        default=None,
        help=say("Between its fixed ends."),
        otherwise=say("five diameters"),
    )
    brace_diameter: float = key(say("Brace diameter"), "mm", "d")
    brace_thickness: float = key(say("Brace wall"), "mm", "t")
    angle: float = key(say("Brace angle"), "°", "θ", default=90.0, help=say("Between the brace and the chord."))
    gap: float | None = key(
        say("Gap"),
        "mm",
        "g",
        default=None,
        help=say(
            "Between the braces of a K joint, or the two gaps of a TK joint added. It is negative for an overlap."
        ),
    )
    load: str = key(say("Kind of load"), default="axial", choices=LOADS)
    weld_leg: float | None = key(
        say("Weld leg"),
        "mm",
        default=None,
        help=say("On both the chord and the brace."),
        otherwise=say("half the thinnest brace's wall, and at least 4 mm"),
    )
    second_angle: float | None = key(
        say("Second brace's angle"),
        "°",
        "θ₂",
        default=None,
        absent_means=None,
        help=say("Of the other diagonal in a K or TK joint. The square brace of a TK joint has the first's sizes."),
        otherwise=say("that of the first brace"),
    )
    second_diameter: float | None = key(
        say("Second brace's diameter"),
        "mm",
        "d₂",
        default=None,
        absent_means=None,
        otherwise=say("that of the first brace"),
    )
    second_thickness: float | None = key(
        say("Second brace's wall"),
        "mm",
        "t₂",
        default=None,
        absent_means=None,
        otherwise=say("that of the first brace"),
    )
    chord_stress_ratio: float = key(
        say("Chord stress ÷ first brace's"),
        default=0.0,
        range=(-10, 10),
        why=_A_RATIO,
        absent_means=0,
        help=say("An axial stress in the chord, in step with that of the first brace."),
    )
    middle_stress_ratio: float = key(
        say("Middle brace's stress ÷ first brace's"),
        default=0.0,
        range=(-10, 10),
        why=_A_RATIO,
        absent_means=0,
        help=say("The same for the square brace of a TK joint."),
    )
    weld_profile: str = key(
        say("Weld profile"),
        default="equal-legs",
        choices=_PROFILES,
        absent_means="equal-legs",
        see="tubular.md#the-welds-profile",
    )

    def _prepare(self) -> None:
        object.__setattr__(self, "type", str(self.type).upper())

    def _check(self) -> None:
        for name, types in _ONLY_IN.items():
            if self.type not in types and (value := getattr(self, name)):
                raise InputError(
                    "tubular.{key} = {value} has no meaning in a {type} joint; allowed: {types}",
                    key=name,
                    value=value,
                    type=self.type,
                    types=", ".join(types),
                )
        diameter = self.chord_diameter
        require_range("tubular.chord_thickness", self.chord_thickness, diameter / 400, diameter / 4)
        if self.type == "T":
            require_range("tubular.angle", self.angle, 90, 90, "degrees", say("an inclined brace makes a Y joint"))
        sizes = _given_sizes(self)
        for name, (across, wall, angle) in sizes.items():
            keys = size_keys(name)
            why = say("the brace must stand on the chord")
            require_range(keys[0], across, diameter / 50, diameter, why=why)
            require_range(keys[1], wall, across / 400, across / 3)
            require_range(keys[2], angle, 15, 90, "degrees")
        require_range("tubular.chord_length", chord_length(self), diameter, 200 * diameter)
        require_range("tubular.weld_leg", weld_leg(self), 1, max(4, diameter / 5))
        if self.type in ("K", "TK"):
            footprints = [across / math.sin(math.radians(angle)) for across, _, angle in sizes.values()]
            require_range("tubular.gap", self.gap, -min(footprints) * (len(sizes) - 1), 10 * diameter)


def size_keys(brace: str) -> tuple[str, str, str]:
    """Those of a brace's diameter, wall and angle."""
    if brace == "second":
        return "tubular.second_diameter", "tubular.second_thickness", "tubular.second_angle"
    return "tubular.brace_diameter", "tubular.brace_thickness", "tubular.angle"


def _given_sizes(joint: TubularJoint) -> dict[str, tuple[float, float, float]]:
    sizes = {"first": (joint.brace_diameter, joint.brace_thickness, joint.angle)}
    if joint.type not in ("T", "Y"):
        sizes["second"] = (
            joint.brace_diameter if joint.second_diameter is None else joint.second_diameter,
            joint.brace_thickness if joint.second_thickness is None else joint.second_thickness,
            joint.angle if joint.second_angle is None else joint.second_angle,
        )
    if joint.type == "TK":
        sizes["middle"] = (joint.brace_diameter, joint.brace_thickness, 90.0)
    return sizes


@dataclass(frozen=True)
class BraceSize:
    diameter: float
    thickness: float
    angle: float

    @property
    def sine(self) -> float:
        return math.sin(math.radians(self.angle))

    @property
    def footprint(self) -> float:
        """Its length along the chord's crown."""
        return self.diameter / self.sine

    @property
    def area(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)


def brace_sizes(joint: TubularJoint) -> dict[str, BraceSize]:
    return {name: BraceSize(*sizes) for name, sizes in _given_sizes(joint).items()}


def brace_stresses(joint: TubularJoint) -> dict[str, float]:
    """Each brace's nominal stress ÷ the first's.

    Under axial load the second of a K or TK joint balances the others square to the chord: Σ σ A sin θ = 0. Moments
    act as mirror images, with the same nominal stress.
    """
    sizes = brace_sizes(joint)
    stresses = {name: joint.middle_stress_ratio if name == "middle" else 1.0 for name in sizes}
    if joint.type in ("K", "TK") and joint.load == "axial":
        square = {name: stresses[name] * size.area * size.sine for name, size in sizes.items()}
        stresses["second"] = -(square["first"] + square.get("middle", 0)) / square["second"]
    elif (joint.type, joint.load) == ("X", "in-plane"):
        stresses["second"] = -1.0
    return stresses


def reference_stresses(joint: TubularJoint) -> dict[str, float]:
    """What each brace's factors multiply, ÷ the first's nominal stress.

    It is the brace's own, except in a TK joint, where that may be zero.
    """
    return {name: 1.0 if joint.type == "TK" else abs(stress) for name, stress in brace_stresses(joint).items()}


def chord_length(joint: TubularJoint) -> float:
    return 5 * joint.chord_diameter if joint.chord_length is None else joint.chord_length


def weld_leg(joint: TubularJoint) -> float:
    thinnest = min(size.thickness for size in brace_sizes(joint).values())
    return max(4.0, thinnest / 2) if joint.weld_leg is None else joint.weld_leg


def overlaps(joint: TubularJoint) -> bool:
    return joint.type in ("K", "TK") and (joint.gap or 0) <= 0


def has_like_braces(joint: TubularJoint) -> bool:
    """The middle one aside."""
    sizes = brace_sizes(joint)
    return sizes["first"] == sizes.get("second", sizes["first"])


def is_symmetric(joint: TubularJoint) -> bool:
    """Whether the first brace's hot spots are those of every brace."""
    if joint.type in ("T", "Y"):
        return True
    return joint.type != "TK" and has_like_braces(joint) and not overlaps(joint) and not joint.chord_stress_ratio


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
    def of(cls, joint: TubularJoint, brace: BraceSize) -> "Ratios":
        diameter = joint.chord_diameter
        return cls(
            alpha=2 * chord_length(joint) / diameter,
            beta=brace.diameter / diameter,
            gamma=diameter / (2 * joint.chord_thickness),
            tau=brace.thickness / joint.chord_thickness,
            zeta=(joint.gap or 0) / diameter,
            sine=brace.sine,
        )
