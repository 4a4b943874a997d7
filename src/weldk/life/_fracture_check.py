"""Where a crack of any size stands on the failure assessment diagram."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from weldk._messages import caution
from weldk._types import Floats
from weldk.analysis._case import Case, body_of, stresses_of, unit_load, yield_stress_of
from weldk.fatigue._fracture import (
    LARGEST_CHI,
    TRANSITION_SHIFT,
    Strength,
    plasticity_correction,
    surface_reference_stress,
    through_reference_stress,
    toughness_by_charpy,
)
from weldk.fatigue._growth import Size
from weldk.joints._body import DEEPEST_FRACTION
from weldk.life._solved_crack import DEGREES, STATIONS
from weldk.life._source import residual_in_life

_TRANSITION_RANGE = 50.0  # °C above T₀, to which the master curve is used (ASTM E1921, from memory)


@dataclass(frozen=True)
class Standing:
    """At the worst point of the front. `limit` is the line at this `lr`, and the stresses and K are under the peak."""

    kr: float
    lr: float
    limit: float
    reference_stress: float
    k_primary: float
    k_secondary: float
    rho: float
    angle_deg: float

    @property
    def acceptable(self) -> bool:
        return self.kr < self.limit


class FractureCheck:
    """`along_front` gives the K of a nominal 1 MPa and the residual K."""

    def __init__(self, case: Case, along_front: Callable[[Size], tuple[Floats, Floats]]) -> None:
        fracture, material, yield_stress = case.fracture, case.material, yield_stress_of(case)
        residual = residual_in_life(case)
        assert fracture and residual and yield_stress and material.tensile_strength
        self._fracture, self._body, self._along_front = fracture, body_of(case), along_front
        self._stresses, self._relaxes = stresses_of(unit_load(case.load)), residual.profile is not None
        self.peak = fracture.max_stress
        self.strength = Strength(yield_stress, material.tensile_strength, material.modulus, fracture.yield_plateau)
        if fracture.charpy_27j_temperature is not None and fracture.temperature is not None:
            temperatures = fracture.temperature, fracture.charpy_27j_temperature
            self.toughness = toughness_by_charpy(*temperatures, case.joint.plate_thickness)
        elif fracture.ctod is not None:
            self.toughness = self.strength.toughness_by_ctod(fracture.ctod, material.poissons_ratio)
        else:
            self.toughness = fracture.toughness or math.nan

    def _reference_stress(self, size: Size) -> float:
        """For a nominal 1 MPa, in the strip that reaches the nearer edge or flange, under its larger end's stress.

        Shear and transverse stress are added by von Mises, which is our rule.
        """
        body, stresses = self._body, self._stresses
        width = 2 * max(body.room_across(size.offset), 1e-3)
        b, thinned = min(size.b, 0.495 * width), body.joint.plate_thickness / body.thickness
        membrane = float(np.abs(body.membrane_stress(stresses, size.offset + np.array([-b, b]))).max())
        bending = abs(stresses.get("bending", 0))

        def raised(membrane: float, bending: float) -> float:
            if size.is_through:
                return through_reference_stress(membrane * thinned, bending * thinned**2, b, width)
            sizes = size.a, b, body.available_thickness, width
            return surface_reference_stress(membrane * thinned, bending * thinned**2, *sizes)

        axial, shear = raised(membrane, bending), raised(stresses.get("shear", 0), 0)
        across = stresses.get("transverse", 0)
        return math.sqrt(axial**2 + max(across**2 - axial * across, 0) + 3 * shear**2)

    def _terms(self, size: Size, peaks: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """L_r (peak, 1); and K_p, K_s and ρ (peak, station)."""
        if not size.is_through:  # a thinner ligament tears, and leaves the through crack that is checked next
            size = Size(min(size.a, DEEPEST_FRACTION * self._body.available_thickness), size.b, size.offset)
        applied, residual = self._along_front(size)
        reference = peaks[:, None] * self._reference_stress(size)
        primary, lr = peaks[:, None] * applied.clip(0), reference / self.strength.yield_stress
        secondary = residual.clip(0) * (self.strength.relaxed_share(reference) if self._relaxes else np.ones_like(lr))
        return lr, primary, secondary, plasticity_correction(secondary * lr / np.maximum(primary, 1e-12), lr)

    def standing(self, size: Size, toughness: float | None = None) -> Standing:
        """K_r = (K_p + K_s) / K_mat + ρ, against L_r = σ_ref / σ_y."""
        lr, primary, secondary, rho = (term[0] for term in self._terms(size, np.array([self.peak])))
        kr = (primary + secondary) / (toughness or self.toughness) + rho
        worst = int(kr.argmax())
        of_section = lr[0], self.strength.line(lr)[0], lr[0] * self.strength.yield_stress
        at_point = primary[worst], secondary[worst], rho[worst], DEGREES[worst % STATIONS]
        return Standing(*map(float, (kr[worst], *of_section, *at_point)))

    def excess(self, size: Size, toughness: float | None = None) -> float:
        """It rises through zero where the crack becomes critical."""
        standing = self.standing(size, toughness)
        return standing.kr - standing.limit

    def toughness_needed(self, size: Size, peaks: Floats) -> Floats:
        """The least in MPa√m that is acceptable under each of these nominal stresses. Near collapse, none is."""
        lr, primary, secondary, rho = self._terms(size, peaks)
        room = self.strength.line(lr) - rho
        return np.asarray(np.where(room > 0, (primary + secondary) / np.maximum(room, 1e-12), np.inf).max(axis=1))

    def warnings_about(self, sizes: list[Size], largest_stress: float) -> list[str]:
        """`largest_stress` is the top of the largest cycle, in MPa."""
        warnings, fracture = list[str](), self._fracture
        standings = [self.standing(size) for size in sizes]
        if largest_stress > 1.001 * self.peak:
            warnings.append(
                caution(
                    "peak-too-low",
                    "The dead load and the largest range add up to {stress:.4g} MPa, which is more than "
                    "fracture.max_stress. If that stress occurs, the crack is critical sooner.",
                    stress=largest_stress,
                )
            )
        if any(one.lr < 1.05 and one.k_secondary * one.lr > LARGEST_CHI * one.k_primary for one in standings):
            warnings.append(
                caution(
                    "rho-beyond-range",
                    "The residual K is so large beside the applied one that ρ is beyond its formula (χ > 4), and may "
                    "be too small.",
                )
            )
        plateau = replace(self.strength, has_plateau=True)
        lines = plateau.line(np.array([one.lr for one in standings]))
        if not fracture.yield_plateau and any(
            one.lr >= 1 and line < one.kr < 1.001 * one.limit for one, line in zip(standings, lines, strict=True)
        ):
            warnings.append(
                caution(
                    "yield-plateau",
                    "The section yields (L_r > 1). If the steel has a yield plateau, as most mild steel does, the "
                    "crack is critical sooner: set fracture.yield_plateau.",
                )
            )
        if fracture.charpy_27j_temperature is not None and fracture.temperature is not None:
            above = fracture.temperature - fracture.charpy_27j_temperature + TRANSITION_SHIFT
            if above > _TRANSITION_RANGE:
                warnings.append(
                    caution(
                        "upper-shelf",
                        "The steel is {above:.0f} °C above its T₀, beyond the master curve's range. Ductile tearing "
                        "may start below the {toughness:.3g} MPa√m that it gives.",
                        above=above,
                        toughness=self.toughness,
                    )
                )
        return warnings
