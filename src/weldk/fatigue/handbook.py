"""K by formula. Lengths in mm, stresses in MPa, K in MPa√m; a is the depth and b the half-length."""

import math
from typing import TypeVar, cast

import numpy as np

from weldk.core.types import Floats
from weldk.core.units import POISSONS_RATIO, TO_MPA_ROOT_M

Size = TypeVar("Size", float, Floats)

# Fitted by PWRI report No. 597 to its own tests: factors on the deepest and on the surface K.
REPORT_INCLINATION = 18.3  # degrees
REPORT_CORRECTION = (math.cos(math.radians(REPORT_INCLINATION)) ** 2 / 1.13, 1 / 1.13)


def elliptic_integral(ratio: float) -> float:
    """E(k) of the second kind with k² = 1 − ratio², by the arithmetic-geometric mean (Gauss).

    Importing SciPy's would take longer than a whole JSSC life.
    """
    arithmetic = 1.0
    geometric = ratio
    weight = 0.5
    deficit = (1 - ratio**2) / 2
    while abs(arithmetic - geometric) > 1e-9:
        weight *= 2
        deficit += weight * ((arithmetic - geometric) / 2) ** 2
        arithmetic, geometric = (arithmetic + geometric) / 2, math.sqrt(arithmetic * geometric)
    return math.pi / (arithmetic + geometric) * (1 - deficit)


def _finite_size(fraction: float) -> float:
    """S(λ) = (1 − 0.025 λ² + 0.06 λ⁴) √sec(πλ/2), for λ < 1."""
    fraction = min(fraction, 0.999)  # an integrator's trial step may overshoot the plate
    return (1 - 0.025 * fraction**2 + 0.06 * fraction**4) / math.sqrt(math.cos(math.pi * fraction / 2))


def jssc_surface_crack(a: float, b: float, thickness: float, width: float) -> tuple[float, float]:
    """K ÷ (Fg σ) at the deepest and the surface point, for a ≤ b under tension.

        deepest   Fe (1 + 0.12 (1 − a/b)) S(a/t) √(πa)
        surface   Fe √(a/b) S(2b/W) √(πa),    Fe = 1 / E(k)

    The JSSC method; its factors are reconstructed from the tables of PWRI report No. 597.
    """
    ratio = a / b
    base = math.sqrt(math.pi * a) / elliptic_integral(ratio) * TO_MPA_ROOT_M
    deepest = base * (1 + 0.12 * (1 - ratio)) * _finite_size(a / thickness)
    return deepest, base * math.sqrt(ratio) * _finite_size(2 * b / width)


def jssc_through_crack(b: float, width: float) -> float:
    """K ÷ (Fg σ) = S(2b/W) √(πb), for 2b < W under tension. The JSSC method."""
    return _finite_size(2 * b / width) * math.sqrt(math.pi * b) * TO_MPA_ROOT_M


def shape_factor(ratio: Size) -> Size:
    """Q = 1 + 1.464 (a/b)^1.65, Newman and Raju's approximation of E(k)² for a ≤ b."""
    return cast(Size, 1 + 1.464 * ratio**1.65)


def newman_raju(
    a: Size, b: Size, thickness: Size, width: Size, tension: float, bending: float, angle: Floats
) -> Floats:
    """K = (σ_t + H σ_b) √(πa/Q) (M1 + M2 u² + M3 u⁴) g f_φ f_w for a surface crack in a flat plate.

    u = a/t, and the angle is in radians from the surface. For a ≤ b, u ≤ 0.8 and 2b/W < 0.5.
    Newman and Raju (1981), taken second-hand.
    """
    u = a / thickness
    r = a / b
    sine = np.sin(angle)
    series = (
        1.13
        - 0.09 * r
        + (0.89 / (0.2 + r) - 0.54) * u**2
        + (0.5 - 1 / (0.65 + r) + 14 * np.maximum(1 - r, 0) ** 24) * u**4
    )
    near_surface = 1 + (0.1 + 0.35 * u**2) * (1 - sine) ** 2
    along_front = (r**2 * np.cos(angle) ** 2 + sine**2) ** 0.25
    finite_width = 1 / np.sqrt(np.cos(math.pi * b * np.sqrt(u) / width))
    h_surface = 1 - 0.34 * u - 0.11 * r * u
    h_deepest = 1 + (-1.22 - 0.12 * r) * u + (0.55 - 1.05 * r**0.75 + 0.47 * r**1.5) * u**2
    stress = tension + bending * (h_surface + (h_deepest - h_surface) * sine ** (0.2 + r + 0.6 * u))
    base = np.sqrt(math.pi * a / shape_factor(r)) * TO_MPA_ROOT_M
    return np.asarray(stress * base * series * near_surface * along_front * finite_width)


def buried_ellipse(a: float, b: float, angle: Floats) -> Floats:
    """K ÷ σ = √(πa) (sin²φ + (a/b)² cos²φ)^¼ / E(k) in an infinite solid, a ≤ b. Exact (Irwin, 1962)."""
    along_front = (np.sin(angle) ** 2 + (a / b * np.cos(angle)) ** 2) ** 0.25
    return np.asarray(math.sqrt(math.pi * a) * along_front / elliptic_integral(a / b) * TO_MPA_ROOT_M)


def buried_inclined_circle(a: float, inclination: float, angle: Floats) -> Floats:
    """(K_I, K_II, K_III) ÷ σ for a circle in an infinite solid, with its normal β radians from the load.

        K_I = (2/π) cos²β √(πa),   K_II = 4 τ cos ω √(πa) / (π (2 − ν)),   K_III = −(1 − ν) K_II tan ω

    τ = sin β cos β, and ω runs along e3 from where the shear on the e2 face points. That is up the
    crack's plane, so ω = angle + π/2, and the shear's part along e3 is −τ sin ω. Exact (Kassir and Sih, 1966).
    """
    base = math.sqrt(math.pi * a) * TO_MPA_ROOT_M / math.pi
    turn = angle + math.pi / 2
    shear = 4 * math.sin(inclination) * math.cos(inclination) / (2 - POISSONS_RATIO)
    opening = np.full(len(angle), 2 * math.cos(inclination) ** 2)
    return np.asarray(
        base * np.column_stack([opening, shear * np.cos(turn), -(1 - POISSONS_RATIO) * shear * np.sin(turn)])
    )


def kink_angle(k1: Floats, k2: Floats) -> Floats:
    """θ = 2 atan(2 K_II / (K_I + √(K_I² + 8 K_II²))) in degrees, positive under the gusset (towards −e2).

    The direction of the largest tangential stress (Erdogan and Sih, 1963), for an open crack.
    """
    return np.asarray(np.degrees(2 * np.arctan2(2 * k2, k1 + np.sqrt(k1**2 + 8 * k2**2))))


def mixed_mode_k(k1: Floats, k2: Floats, k3: Floats) -> Floats:
    """K = K_I/2 + ½ √(K_I² + 4 (1.155 K_II)² + 4 K_III²), the mode I K that drives an open crack as these do.

    Richard's criterion (Richard, Fulland and Sander, 2005), from memory. Any one unit.
    """
    return np.asarray(k1 / 2 + np.sqrt(k1**2 + 4 * (1.155 * k2) ** 2 + 4 * k3**2) / 2)
