"""A pinned flat bar with a thin middle, and its layered section. Source: Iwai and Yokoyama (2002)."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.keys import Section
from weldk.core.messages import say
from weldk.core.types import Floats

LARGEST_ROTATION = 1.2  # radians


@dataclass(frozen=True, kw_only=True)
class Member(Section, name="member"):
    """Lengths in mm and stresses in MPa. `hardening` is the plastic slope as a fraction of `modulus`.

    The member model takes the arms as rigid; only the FE check uses `arm_thickness`.
    """

    length: float = 300.0
    thin_length: float
    thickness: float = 6.0
    width: float
    yield_stress: float = 284.0
    hardening: float = 0.001
    layers: int = 6
    modulus: float = 205_900.0
    arm_thickness: float | None = None

    def _check(self) -> None:
        require_range("member.length", self.length, 10, 50_000)
        require_range("member.thin_length", self.thin_length, self.length / 1000, self.length / 3)
        require_range("member.thickness", self.thickness, 0.5, self.length / 5)
        require_range("member.width", self.width, 0.5, 5000)
        require_range("member.yield_stress", self.yield_stress, 50, 3000, "MPa")
        require_range("member.hardening", self.hardening, 0, 0.1, "", say("a fraction of the modulus"))
        require_range("member.layers", self.layers, 2, 400, "")
        require_range("member.modulus", self.modulus, 5e4, 3e5, "MPa")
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
    centre, reach = member.hardening * member.modulus * strain, (1 - member.hardening) * member.yield_stress
    trial = old_stress + member.modulus * (strain - old_strain)
    return np.minimum(np.maximum(trial, centre - reach), centre + reach)
