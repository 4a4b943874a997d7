"""Fracture by the failure assessment diagram. Stresses in MPa, lengths in mm, K in MPa√m.

No standard was at hand: every formula is BS 7910's, second-hand.
"""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section, require_given
from weldk.core.types import Floats
from weldk.core.units import TO_MPA_ROOT_M

LEAST_TOUGHNESS = 20.0
CHARPY_FRACTILE = 0.05
TRANSITION_SHIFT = 18.0
LARGEST_CHI = 4.0


@dataclass(frozen=True, kw_only=True)
class Fracture(Section, name="fracture", title=say("Fracture"), affects=Affects.LIFE):
    """`max_stress` is the largest nominal stress in MPa: the dead load and the largest live load.

    The steel has a `toughness` in MPa√m, or a `charpy_27j_temperature` with the lowest service `temperature` in °C,
    or a `ctod` in mm. `yield_plateau` chooses the FAD curve for steel that has one. With the `specimen_thickness` in mm
    of its tests, a toughness or a CTOD is corrected for the length of the crack's front.
    """

    max_stress: float = key(
        say("Largest nominal stress"),
        "MPa",
        "σ_max",
        range=(1, 3000),
        is_basic=True,
        help=say("It includes the dead load."),
    )
    toughness: float | None = key(
        say("Toughness"),
        "MPa√m",
        "K_mat",
        default=None,
        range=(5, 600),
        absent_means=None,
        is_basic=True,
        help=say("Give one of the toughness, the Charpy temperature and the CTOD."),
    )
    charpy_27j_temperature: float | None = key(
        say("Charpy temperature for 27 J"),
        "°C",
        "T_27J",
        default=None,
        range=(-150, 100),
        absent_means=None,
        help=say("It needs the lowest temperature too."),
    )
    temperature: float | None = key(
        say("Lowest temperature"), "°C", "T", default=None, range=(-100, 80), absent_means=None
    )
    ctod: float | None = key(say("Critical CTOD"), "mm", "δ", default=None, range=(0.001, 5), absent_means=None)
    yield_plateau: bool = key(
        say("Yield plateau"),
        default=False,
        absent_means=False,
        help=say("It chooses the FAD curve for steel that has one."),
    )
    specimen_thickness: float | None = key(
        say("Thickness of the toughness specimens"),
        "mm",
        "B",
        default=None,
        range=(2, 300),
        absent_means=None,
        help=say("With it, a toughness or a CTOD is corrected for the length of the crack's front."),
        otherwise=say("no correction"),
    )

    def _check(self) -> None:
        if sum(value is not None for value in (self.toughness, self.charpy_27j_temperature, self.ctod)) != 1:
            raise InputError(
                "[fracture] needs exactly one of toughness, charpy_27j_temperature with temperature, or ctod; no "
                "toughness is assumed"
            )
        if self.charpy_27j_temperature is not None:
            require_given(self, "temperature")


def toughness_by_charpy(temperature: float, charpy_27j_temperature: float, thickness: float) -> float:
    """K_mat = 20 + (11 + 77 exp(0.019 (T − T₀ − 25))) (25/t)^¼ ln(1/(1 − P))^¼, with T₀ = T_27J − 18 and P = 0.05.

    The master curve, in °C, for cleavage of ferritic steel in its transition range.
    """
    scale = 11 + 77 * math.exp(0.019 * (temperature - (charpy_27j_temperature - TRANSITION_SHIFT) - 25))
    return LEAST_TOUGHNESS + scale * math.pow(25 / thickness * -math.log(1 - CHARPY_FRACTILE), 0.25)


def toughness_of_front(toughness: Floats | float, measured_on: float, front_length: float) -> Floats:
    """K_mat = 20 + (K − 20) (B/l)^¼ for a front of length l, from a toughness K that was measured on the thickness B.

    Cleavage starts at the weakest link, so a longer front is more brittle. A toughness below 20 MPa√m is not changed.
    With the lengths swapped, it gives the K that a specimen must show. BS 7910 Annex L, from one second-hand source.
    """
    above_least = np.maximum(toughness - LEAST_TOUGHNESS, 0)
    return np.asarray(np.minimum(toughness, LEAST_TOUGHNESS) + above_least * (measured_on / front_length) ** 0.25)


@dataclass(frozen=True)
class Strength:
    yield_stress: float
    tensile_strength: float
    modulus: float
    has_plateau: bool = False

    @property
    def flow_stress(self) -> float:
        return (self.yield_stress + self.tensile_strength) / 2

    @property
    def largest_lr(self) -> float:
        return self.flow_stress / self.yield_stress

    def toughness_by_ctod(self, ctod: float, poissons_ratio: float) -> float:
        """K_mat = √(m σ_y δ E / (1 − ν²)), with m = 1.517 (σ_y/σ_u)^−0.3188."""
        factor = 1.517 * (self.yield_stress / self.tensile_strength) ** -0.3188
        return math.sqrt(factor * self.yield_stress * ctod * self.modulus / (1 - poissons_ratio**2)) * TO_MPA_ROOT_M

    def fad_curve(self, lr: Floats) -> Floats:
        """The largest acceptable K_r, by Option 1. It is zero from L_r = (σ_y + σ_u) / 2σ_y.

        f = (1 + L_r²/2)^−½ (0.3 + 0.7 exp(−μ L_r⁶)),  μ = min(0.001 E/σ_y, 0.6)      to L_r = 1
        f = (1 + L_r²/2)^−½;  f(1) = (λ + 1/2λ)^−½,  λ = 1 + 0.0375 (1 − σ_y/1000) E/σ_y      with a plateau
        f = f(1) L_r^((N − 1)/2N),  N = 0.3 (1 − σ_y/σ_u)      beyond 1
        """
        elastic = np.minimum(lr, 1)
        stiffness = self.modulus / self.yield_stress
        curve = (1 + elastic**2 / 2) ** -0.5
        if self.has_plateau:
            plateau = 1 + 0.0375 * max(1 - self.yield_stress / 1000, 0) * stiffness
            curve = np.where(lr < 1, curve, (plateau + 1 / (2 * plateau)) ** -0.5)
        else:
            curve = curve * (0.3 + 0.7 * np.exp(-min(0.001 * stiffness, 0.6) * elastic**6))
        hardening = 0.3 * (1 - self.yield_stress / self.tensile_strength)
        return np.where(lr < self.largest_lr, curve * np.maximum(lr, 1) ** ((hardening - 1) / (2 * hardening)), 0)

    def relaxed_share(self, reference_stress: Floats) -> Floats:
        """What is left of a residual stress at yield: min(1, 1.4 − σ_ref/σ_f)."""
        return np.clip(1.4 - reference_stress / self.flow_stress, 0, 1)


def surface_reference_stress(
    membrane: Floats, bending: Floats, a: float, b: float, thickness: float, width: float
) -> Floats:
    """σ_ref = (P_b + √(P_b² + 9 P_m² (1 − α)²)) / 3(1 − α)², with normal restraint against bending.

    α = (a/t)/(1 + t/b) if W ≥ 2(b + t), and else (a/t)(2b/W).
    """
    lost = a / thickness * (b / (b + thickness) if width >= 2 * (b + thickness) else 2 * b / width)
    return np.asarray((bending + np.hypot(bending, 3 * membrane * (1 - lost))) / (3 * (1 - lost) ** 2))


def through_reference_stress(membrane: Floats, bending: Floats, b: float, width: float) -> Floats:
    """σ_ref = (P_b + √(P_b² + 9 P_m²)) / 3(1 − 2b/W), for 2b < W."""
    return np.asarray((bending + np.hypot(bending, 3 * membrane)) / (3 * (1 - 2 * b / width)))


def plasticity_correction(chi: Floats, lr: Floats) -> Floats:
    """ρ = ρ₁ to L_r = 0.8, 4 ρ₁ (1.05 − L_r) to 1.05, then 0;  ρ₁ = 0.1 χ^0.714 − 0.007 χ² + 3e-5 χ⁵.

    χ = K_s L_r / K_p. The formula ends at χ = 4, and keeps its value beyond. Below L_r = 0.05 it falls in a straight
    line to none at no load, where χ is a ratio of two zeros. That is our rule.
    """
    chi = np.minimum(chi, LARGEST_CHI)
    return np.asarray(
        (0.1 * chi**0.714 - 0.007 * chi**2 + 3e-5 * chi**5) * np.interp(lr, [0, 0.05, 0.8, 1.05], [0, 1, 1, 0])
    )
