"""A pinned flat bar with a thin middle, and its layered section. Source: Iwai and Yokoyama (2002)."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.types import Floats

LARGEST_ROTATION = 1.2  # radians


@dataclass(frozen=True, kw_only=True)
class Member(Section, name="member", title=say("Member")):
    """Lengths in mm and stresses in MPa. `hardening` is the plastic slope as a fraction of `modulus`.

    The member model takes the arms as rigid; only the FE check uses `arm_thickness`.
    """

    length: float = key(
        say("Member length"), "mm", "L", default=300.0, range=(10, 50_000), help=say("Between the pins.")
    )
    thin_length: float = key(say("Length of the thin part"), "mm", "L₀")
    thickness: float = key(say("Thickness of the thin part"), "mm", "t", default=6.0)
    width: float = key(say("Width"), "mm", range=(0.5, 5000))
    yield_stress: float = key(say("Yield stress"), "MPa", "σ_Y", default=284.0, range=(50, 3000))
    hardening: float = key(
        say("Plastic slope"),
        default=0.001,
        range=(0, 0.1),
        why=say("a fraction of the modulus"),
        help=say("The plastic slope ÷ the modulus."),
    )
    layers: int = key(say("Layers"), default=6, range=(2, 400))
    modulus: float = key(say("Young's modulus"), "MPa", "E", default=205_900.0, range=(5e4, 3e5))
    arm_thickness: float | None = key(
        say("Thickness of the arms"),
        "mm",
        default=None,
        help=say("Only the FE check uses it."),
        otherwise=say("2.5 times the thin part's"),
    )

    def _check(self) -> None:
        require_range("member.thin_length", self.thin_length, self.length / 1000, self.length / 3)
        require_range("member.thickness", self.thickness, 0.5, self.length / 5)
        require_range("member.arm_thickness", arm_thickness(self), self.thickness, self.length)
        if self.layers != int(self.layers):
            raise InputError("member.layers = {layers} must be a whole number", layers=self.layers)


def arm_length(member: Member) -> float:
    return (member.length - member.thin_length) / 2


def arm_thickness(member: Member) -> float:
    # The paper's bar is 15 mm thick about a 6 mm middle.
    return 2.5 * member.thickness if member.arm_thickness is None else member.arm_thickness


def squash_load(member: Member) -> float:
    return member.yield_stress * member.width * member.thickness


def plastic_moment(member: Member) -> float:
    return squash_load(member) * member.thickness / 4


def shortening(member: Member, rotation: float) -> float:
    """U = L − L₀ sin θ / θ − 2 g cos θ in mm, for arms of length g turned by θ radians."""
    return (
        member.thin_length * (1 - float(np.sinc(rotation / math.pi)))
        + 4 * arm_length(member) * math.sin(rotation / 2) ** 2
    )


def deflection(member: Member, rotation: float) -> float:
    """V = g sin θ + L₀ (1 − cos θ) / 2θ in mm, for θ > 0."""
    return arm_length(member) * math.sin(rotation) + member.thin_length * math.sin(rotation / 2) ** 2 / rotation


def layer_heights(layers: int) -> Floats:
    """The middle of each layer ÷ the thickness, starting on the side that bending compresses."""
    return (np.arange(layers) + 0.5) / layers - 0.5


def bilinear_stress(member: Member, strain: Floats, old_strain: Floats, old_stress: Floats) -> Floats:
    """Kinematic hardening: elastic from the last state, within two lines of the plastic slope. Exact for a
    strain that changes one way."""
    centre = member.hardening * member.modulus * strain
    reach = (1 - member.hardening) * member.yield_stress
    trial = old_stress + member.modulus * (strain - old_strain)
    return np.minimum(np.maximum(trial, centre - reach), centre + reach)
