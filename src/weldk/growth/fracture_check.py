"""Where a crack of any size stands on the failure assessment diagram."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldk.case.case import Case, joint_of, yield_stress_of
from weldk.case.loading import Loading
from weldk.core.messages import caution, say
from weldk.core.reads import assume
from weldk.core.types import Floats
from weldk.cracks.state import DEGREES, STATIONS, CrackState
from weldk.fatigue.fracture import (
    LARGEST_CHI,
    TRANSITION_SHIFT,
    Strength,
    plasticity_correction,
    toughness_by_charpy,
    toughness_of_front,
)
from weldk.growth.front_k import LoadedFront
from weldk.growth.loads import section_loadings
from weldk.growth.reference_stress import reference_stress
from weldk.growth.sources.source import residual_in_life

_TRANSITION_RANGE = 50.0  # °C either side of T₀, within which the master curve is used (ASTM E1921, second-hand)
_USUAL_SPECIMEN = 25.0  # mm
_LOAD_STEPS = np.linspace(0, 1, 9)
_LR_STEP = 0.05
_LARGEST_CHECKED_LR = 1.5
_RELAXES_FROM = 0.4  # σ_ref ÷ the flow stress, beyond which a residual stress at yield falls


@dataclass(frozen=True)
class FadPoint:
    """At the worst point of the front, under the worst of all loads up to the peak.

    `limit` is the FAD curve at this `lr`. `stress` is the nominal stress of that load, in MPa.
    """

    kr: float
    lr: float
    limit: float
    reference_stress: float
    k_primary: float
    k_secondary: float
    rho: float
    angle_deg: float
    stress: float

    @property
    def acceptable(self) -> bool:
        return self.kr < self.limit

    @property
    def excess(self) -> float:
        return self.kr - self.limit


class _States(NamedTuple):
    """Loads in the order in which they are reached. The K and ρ are (state, station), and the rest (state)."""

    dead_share: Floats
    live_stress: Floats
    lr: Floats
    primary: Floats
    secondary: Floats
    rho: Floats


class FractureCheck:
    """More load can raise the margin, since it relaxes the residual stress. So every load up to the peak is checked.

    `toughness` is as given or as found from the case's tests, before any correction for the crack's size.
    """

    def __init__(self, case: Case, loading: Loading, along_front: Callable[[CrackState], LoadedFront]) -> None:
        fracture = case.fracture
        material = case.material
        yield_stress = yield_stress_of(case)
        residual = residual_in_life(case)
        assert fracture and residual and yield_stress and material.tensile_strength and loading.peak is not None
        self._fracture = fracture
        self._joint = joint_of(case)
        self._along_front = along_front
        self._minimum = loading.minimum
        self._peak = loading.peak
        self._carried = section_loadings(case, loading)
        self._relaxes = residual.profile is not None
        self.strength = Strength(yield_stress, material.tensile_strength, material.modulus, fracture.yield_plateau)
        # The margin has a kink or a step at the last four, and is smooth between all of them.
        kinks = [_RELAXES_FROM * self.strength.largest_lr, 1 - 1e-6, 1 + 1e-6, self.strength.largest_lr + 1e-6]
        self._checked_lr = np.append(np.arange(_LR_STEP, _LARGEST_CHECKED_LR, _LR_STEP), kinks)
        self._specimen = None
        if fracture.charpy_27j_temperature is not None and fracture.temperature is not None:
            temperatures = fracture.temperature, fracture.charpy_27j_temperature
            self.toughness = toughness_by_charpy(*temperatures, case.joint.plate_thickness)
            return
        self._specimen = fracture.specimen_thickness
        if self._specimen is None:
            assume("fracture.specimen_thickness", say("none, so the toughness is not corrected for the crack's size"))
        if fracture.ctod is not None:
            self.toughness = self.strength.toughness_by_ctod(fracture.ctod, material.poissons_ratio)
        else:
            self.toughness = fracture.toughness or math.nan

    def toughness_for(self, size: CrackState, toughness: float | None = None) -> float:
        """That of this crack. A front that is shorter than the specimen's gets no credit."""
        given = toughness or self.toughness
        if self._specimen is None:
            return given
        return float(toughness_of_front(given, self._specimen, max(size.front_length(), self._specimen)))

    def _lr(self, size: CrackState, dead_shares: Floats, live_stresses: Floats) -> Floats:
        stresses = [reference_stress(self._joint, size, one, dead_shares, live_stresses) for one in self._carried]
        return np.asarray(np.max(stresses, axis=0) / self.strength.yield_stress)

    def _states(self, size: CrackState, peaks: Floats) -> _States:
        """From no load to the dead load, and on through these peaks of the live load."""
        size = size.for_fracture(self._joint)
        # Along the way, the dead load is put on from -1 to 0. Beyond that, the way is the live stress.
        way = np.unique(np.concatenate([_LOAD_STEPS - 1, _LOAD_STEPS * self._peak, peaks]))
        lr = self._lr(size, 1 + way.clip(max=0), way.clip(0))
        way = np.union1d(way, _crossings(way, lr, self._checked_lr))
        dead_share = 1 + way.clip(max=0)
        live_stress = way.clip(0)
        lr = self._lr(size, dead_share, live_stress)

        front = self._along_front(size)
        column = lr[:, None]
        primary = front.primary(dead_share, live_stress)
        left = (
            self.strength.relaxed_share(column * self.strength.yield_stress) if self._relaxes else np.ones_like(column)
        )
        secondary = front.residual.clip(0) * left
        rho = plasticity_correction(secondary * column / np.maximum(primary, 1e-12), column)
        return _States(dead_share, live_stress, lr, primary, secondary, rho)

    def fad_point(self, size: CrackState, toughness: float | None = None) -> FadPoint:
        """K_r = (K_p + K_s) / K_mat + ρ, against L_r = σ_ref / σ_y."""
        states = self._states(size, np.array([self._peak]))
        kr = (states.primary + states.secondary) / self.toughness_for(size, toughness) + states.rho
        limit = self.strength.fad_curve(states.lr)
        state = int(np.argmax(kr.max(axis=1) - limit))
        station = int(kr[state].argmax())
        return FadPoint(
            kr=float(kr[state, station]),
            lr=float(states.lr[state]),
            limit=float(limit[state]),
            reference_stress=float(states.lr[state] * self.strength.yield_stress),
            k_primary=float(states.primary[state, station]),
            k_secondary=float(states.secondary[state, station]),
            rho=float(states.rho[state, station]),
            angle_deg=float(DEGREES[station % STATIONS]),
            stress=float(states.dead_share[state] * self._minimum + states.live_stress[state]),
        )

    def excess(self, size: CrackState, toughness: float | None = None) -> float:
        """It rises through zero where the crack becomes critical."""
        return self.fad_point(size, toughness).excess

    def toughness_needed(self, size: CrackState, factors: Floats) -> Floats:
        """The least `toughness` that is acceptable with the live load times each factor. Near collapse, none is."""
        peaks = factors * self._peak
        states = self._states(size, peaks)
        room = self.strength.fad_curve(states.lr)[:, None] - states.rho
        needed = np.where(room > 0, (states.primary + states.secondary) / np.maximum(room, 1e-12), np.inf).max(axis=1)
        up_to_peaks = np.maximum.accumulate(needed)[np.searchsorted(states.live_stress, peaks, side="right") - 1]
        if self._specimen is None:
            return np.asarray(up_to_peaks)
        return toughness_of_front(up_to_peaks, max(size.front_length(), self._specimen), self._specimen)

    def warnings_about(self, sizes: list[CrackState]) -> list[str]:
        warnings = self._size_warnings(sizes)
        fracture = self._fracture
        points = [self.fad_point(size) for size in sizes]
        if any(one.lr < 1.05 and one.k_secondary * one.lr > LARGEST_CHI * one.k_primary for one in points):
            warnings.append(
                caution(
                    "rho-beyond-range",
                    "The residual K is so large beside the applied one that ρ is beyond its formula (χ > 4), and may "
                    "be too small.",
                )
            )
        plateau = replace(self.strength, has_plateau=True)
        on_curve = plateau.fad_curve(np.array([one.lr for one in points]))
        if not fracture.yield_plateau and any(
            one.lr >= 1 and limit < one.kr < 1.001 * one.limit for one, limit in zip(points, on_curve, strict=True)
        ):
            warnings.append(
                caution(
                    "yield-plateau",
                    "The section yields (L_r > 1) before the life ends. If the steel has a yield plateau, as most mild "
                    "steel does, the crack is critical sooner: set fracture.yield_plateau.",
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
            if above < -_TRANSITION_RANGE:
                warnings.append(
                    caution(
                        "lower-shelf",
                        "The steel is {below:.0f} °C below its T₀, beyond the master curve's range. Its toughness may "
                        "be less than the {toughness:.3g} MPa√m that the curve gives.",
                        below=-above,
                        toughness=self.toughness,
                    )
                )
        return warnings

    def _size_warnings(self, sizes: list[CrackState]) -> list[str]:
        """Whether a correction for the front's length, where none was made, would make the crack critical sooner."""
        if self._specimen is not None:
            return []
        is_charpy = self._fracture.charpy_27j_temperature is not None
        measured_on = self._joint.dimensions.plate_thickness if is_charpy else _USUAL_SPECIMEN
        for size in sizes:
            length = size.front_length()
            corrected = float(toughness_of_front(self.toughness, measured_on, length))
            if length > measured_on and self.excess(size) < -1e-6 < self.excess(size, corrected):
                return [
                    caution(
                        "toughness-size",
                        "The toughness is not corrected for the length of the crack's front. If it holds for "
                        "{measured_on:g} mm, it is only {corrected:.3g} MPa√m for {length:.3g} mm, and the crack is "
                        "critical sooner. Give a measured toughness with fracture.specimen_thickness.",
                        measured_on=measured_on,
                        corrected=corrected,
                        length=length,
                    )
                ]
        return []


def _crossings(places: Floats, values: Floats, levels: Floats) -> Floats:
    """Where a line through these points passes any of the levels."""
    before = values[:-1] - levels[:, None]
    after = values[1:] - levels[:, None]
    level, step = np.nonzero(before * after < 0)
    share = before[level, step] / (before[level, step] - after[level, step])
    return np.asarray(places[step] + share * np.diff(places)[step])
